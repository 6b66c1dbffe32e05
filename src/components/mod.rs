//! What several screens share.

mod badge;
mod controls;
mod dialog;
mod example_notice;
mod fields;
mod get_started;
mod grid;
mod header_change;
mod history_table;
mod import;
mod in_force;
mod layout;
mod plot;
mod reason;
mod redraw;
mod study_link;
mod table;
mod verdict;

pub(crate) use badge::{Badge, VerdictBadge};
pub(crate) use controls::{HistoryButton, Select, UndoButton};
pub(crate) use dialog::{Dialog, DialogFooter, TextInput};
pub(crate) use example_notice::ExampleNotice;
pub(crate) use fields::Fields;
pub(crate) use get_started::GetStarted;
pub(crate) use grid::Grids;
pub(crate) use header_change::{ExplainChangeButton, HeaderChangeDialog};
pub(crate) use history_table::HistoryTable;
pub(crate) use import::{FilePicker, ImportButton, ImportDialog};
pub(crate) use in_force::{LimitBadge, LimitFigures, LimitInForce};
pub(crate) use layout::{Card, Fold, Paragraphs};
pub(crate) use plot::PlotFigure;
pub(crate) use reason::ReasonDialog;
pub(crate) use redraw::{EachInPlace, Keyed};
pub(crate) use study_link::StudyLink;
pub(crate) use table::{Table, TextCells, TextTable, TitledTable};
pub(crate) use verdict::{Questions, VerdictBox};
