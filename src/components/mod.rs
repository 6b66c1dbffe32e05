//! What several screens share.

mod badge;
mod controls;
mod dialog;
mod events;
mod fields;
mod flow;
mod grid;
mod header_change;
mod import;
mod in_force;
mod invitation;
mod layout;
mod plot;
mod reason;
mod sandbox;
mod study_link;
mod table;
mod verdict;

pub(crate) use badge::{Badge, VerdictBadge};
pub(crate) use controls::{HistoryButton, Select, UndoButton};
pub(crate) use dialog::{Dialog, DialogBox, DialogEnd};
pub(crate) use events::EventTable;
pub(crate) use fields::Fields;
pub(crate) use flow::{EachInPlace, Keyed};
pub(crate) use grid::Grids;
pub(crate) use header_change::{HeaderChangeDialog, OpenChange};
pub(crate) use import::{FilePicker, ImportButton, ImportDialog};
pub(crate) use in_force::{LimitBadge, LimitFigures, LimitInForce};
pub(crate) use invitation::Invitation;
pub(crate) use layout::{Card, Fold, Paragraphs};
pub(crate) use plot::PlotFigure;
pub(crate) use reason::ReasonDialog;
pub(crate) use sandbox::Sandbox;
pub(crate) use study_link::StudyLink;
pub(crate) use table::{Cells, Table, TextTable, TitledTable};
pub(crate) use verdict::{Questions, VerdictBox};
