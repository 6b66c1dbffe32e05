//! What several screens share.

mod badge;
mod controls;
mod dialog;
mod events;
mod fields;
mod flow;
mod grid;
mod import;
mod layout;
mod plot;
mod reason;
mod table;
mod verdict;

pub(crate) use badge::{Badge, VerdictBadge};
pub(crate) use controls::{HistoryButton, Select, UndoButton};
pub(crate) use dialog::{Dialog, DialogBox};
pub(crate) use events::EventTable;
pub(crate) use fields::Fields;
pub(crate) use flow::{EachInPlace, Keyed};
pub(crate) use grid::Grids;
pub(crate) use import::{FilePicker, ImportButton, ImportDialog};
pub(crate) use layout::{Card, Fold};
pub(crate) use plot::PlotFigure;
pub(crate) use reason::ReasonDialog;
pub(crate) use table::{Cells, Table, TextTable, TitledTable};
pub(crate) use verdict::{Questions, VerdictBox};
