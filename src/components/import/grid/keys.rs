//! Selecting with Excel's keys.

use std::collections::VecDeque;

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_worker::jump::{Along, Jump};

use super::geometry::ROW_HEIGHT;
use super::selection::{Block, Place, Selection, Whole};
use super::state::{FileGrid, Frame};

#[derive(Clone, Copy)]
enum Motion {
    Rows(isize),
    Columns(isize),
    Pages(isize),
    EdgeOfData { is_vertical: bool, is_onward: bool },
    RowStart,
    RowEnd,
    SheetStart,
    SheetEnd,
}

#[derive(Clone, Copy)]
enum Command {
    Move {
        motion: Motion,
        is_extending: bool,
    },
    Widen(Whole),
    Deselect,
    /// The letter says what the selected cells are.
    Shortcut(char),
}

fn motion(key: &str, has_ctrl: bool) -> Option<Motion> {
    let is_onward = matches!(key, "ArrowDown" | "ArrowRight" | "PageDown");
    let step = if is_onward { 1 } else { -1 };
    Some(match (key, has_ctrl) {
        ("ArrowUp" | "ArrowDown" | "ArrowLeft" | "ArrowRight", true) => Motion::EdgeOfData {
            is_vertical: matches!(key, "ArrowUp" | "ArrowDown"),
            is_onward,
        },
        ("ArrowUp" | "ArrowDown", false) => Motion::Rows(step),
        ("ArrowLeft" | "ArrowRight", false) => Motion::Columns(step),
        ("PageUp" | "PageDown", false) => Motion::Pages(step),
        ("Home", false) => Motion::RowStart,
        ("End", false) => Motion::RowEnd,
        ("Home", true) => Motion::SheetStart,
        ("End", true) => Motion::SheetEnd,
        _ => return None,
    })
}

fn command(event: &KeyboardEvent) -> Option<Command> {
    let (key, has_shift) = (event.key(), event.shift_key());
    let has_ctrl = event.ctrl_key() || event.meta_key();
    let widen = |rows, columns| Some(Command::Widen(Whole { rows, columns }));
    match key.as_str() {
        _ if event.alt_key() => None,
        " " => widen(has_shift, has_ctrl),
        "a" | "A" if has_ctrl => widen(true, true),
        "Escape" => Some(Command::Deselect),
        "Enter" => Some(Command::Move {
            motion: Motion::Rows(if has_shift { -1 } else { 1 }),
            is_extending: false,
        }),
        "Delete" => Some(Command::Shortcut('N')),
        _ => match key.parse::<char>() {
            Ok(letter) if !has_ctrl => Some(Command::Shortcut(letter.to_ascii_uppercase())),
            _ => Some(Command::Move {
                motion: motion(&key, has_ctrl)?,
                is_extending: has_shift,
            }),
        },
    }
}

#[derive(Clone, Copy)]
pub(super) struct Keys {
    grid: FileGrid,
    on_shortcut: Callback<char>,
    /// While the worker looks for the edge of the data, the keys that follow wait here.
    waiting: StoredValue<Option<VecDeque<Command>>>,
}

impl Keys {
    pub(super) fn new(grid: FileGrid, on_shortcut: Callback<char>) -> Self {
        Self {
            grid,
            on_shortcut,
            waiting: StoredValue::new(None),
        }
    }

    pub(super) fn press(self, event: &KeyboardEvent) {
        match command(event) {
            // With nothing selected, Escape closes the dialog.
            Some(Command::Deselect) if self.current().is_none() => {}
            Some(command) => {
                event.prevent_default();
                self.run(command);
            }
            None => {}
        }
    }

    fn current(self) -> Option<Block> {
        self.grid.selection.read_untracked().current()
    }

    fn run(self, command: Command) {
        if let Some(waiting) = self.waiting.write_value().as_mut() {
            return waiting.push_back(command);
        }
        let (selection, start) = (self.grid.selection, self.grid.first_in_view());
        match command {
            Command::Move {
                motion,
                is_extending,
            } => {
                let corner = |block: Block| {
                    if is_extending {
                        block.end
                    } else {
                        block.anchor
                    }
                };
                self.travel(self.current().map_or(start, corner), motion, is_extending);
            }
            Command::Widen(whole) => selection.write().change(start, |block| {
                block.whole.rows |= whole.rows;
                block.whole.columns |= whole.columns;
            }),
            Command::Deselect => selection.set(Selection::default()),
            Command::Shortcut(letter) => self.on_shortcut.run(letter),
        }
    }

    fn travel(self, from: Place, motion: Motion, is_extending: bool) {
        let (last, mut to) = (self.grid.geometry.read_untracked().last, from);
        match motion {
            Motion::Rows(rows) => to.row = from.row.saturating_add_signed(rows),
            Motion::Columns(columns) => to.column = from.column.saturating_add_signed(columns),
            Motion::Pages(pages) => {
                let Some(frame) = Frame::now() else { return };
                let rows = pages * (frame.visible.height / ROW_HEIGHT) as isize;
                let top = frame.visible.top + rows as i32 * ROW_HEIGHT;
                frame.element.set_scroll_top(top);
                to.row = from.row.saturating_add_signed(rows);
            }
            Motion::RowStart => to.column = 0,
            Motion::RowEnd => to.column = last.column,
            Motion::SheetStart => to = Place { row: 1, column: 0 },
            Motion::SheetEnd => to = last,
            Motion::EdgeOfData {
                is_vertical,
                is_onward,
            } => {
                let farthest = if is_onward {
                    last
                } else {
                    Place { row: 1, column: 0 }
                };
                return self.jump(from, farthest, is_vertical, is_extending);
            }
        }
        (to.row, to.column) = (to.row.clamp(1, last.row), to.column.min(last.column));
        self.arrive(from, to, is_extending);
    }

    fn jump(self, from: Place, farthest: Place, is_vertical: bool, is_extending: bool) {
        let varying = |place: Place| if is_vertical { place.row } else { place.column };
        let jump = Jump {
            sheet: self.grid.sheet.get_untracked(),
            along: if is_vertical {
                Along::Column(from.column)
            } else {
                Along::Row(from.row)
            },
            from: varying(from),
            farthest: varying(farthest),
        };
        self.waiting.set_value(Some(VecDeque::new()));
        self.grid.importer.get_value().jump(jump, move |landing| {
            let to = match jump.along {
                Along::Column(column) => Place {
                    row: landing,
                    column,
                },
                Along::Row(row) => Place {
                    row,
                    column: landing,
                },
            };
            self.arrive(from, to, is_extending);
            let waiting = self.waiting.write_value().take();
            for command in waiting.into_iter().flatten() {
                self.run(command);
            }
        });
    }

    fn arrive(self, from: Place, to: Place, is_extending: bool) {
        self.grid.selection.update(|selection| {
            if is_extending {
                selection.change(from, |block| block.end = to);
            } else {
                selection.select(Block::at(to, Whole::default()));
            }
        });
        let cell = self.grid.geometry.read_untracked().cell(to);
        Frame::now().inspect(|frame| frame.show(cell));
        self.grid.follow_scroll();
    }
}
