//! Selecting with a mouse or a finger. A finger scrolls, so it taps a cell and then drags the handle.

use gloo_timers::callback::Interval;
use leptos::ev::PointerEvent;
use leptos::prelude::*;

use super::selection::{Block, Place, Whole};
use super::state::{FileGrid, Frame};
use crate::browser::events;

const SCROLL_EVERY_MS: u32 = 30;

/// A position in the browser's window.
#[derive(Clone, Copy)]
struct Position {
    x: i32,
    y: i32,
}

impl Position {
    fn of(event: &PointerEvent) -> Self {
        Self {
            x: event.client_x(),
            y: event.client_y(),
        }
    }
}

struct Drag {
    position: Position,
    _scrolling: Interval,
}

#[derive(Clone, Copy)]
pub(super) struct Pointer {
    grid: FileGrid,
    drag: StoredValue<Option<Drag>, LocalStorage>,
}

/// The farther the pointer is outside the cells, the faster they scroll.
fn scroll_step(offset: i32, length: i32) -> i32 {
    let outside = offset - offset.clamp(0, length.max(0));
    outside.signum() * 4 + outside / 2 + outside * outside.abs() / 20
}

impl Pointer {
    pub(super) fn new(grid: FileGrid) -> Self {
        let drag = StoredValue::new_local(None);
        Self { grid, drag }
    }

    pub(super) fn press(self, event: &PointerEvent) {
        let is_dragging = events::is_within(event, ".handle")
            || (event.pointer_type() != "touch" && event.button() == 0 && self.select(event));
        if let Some(frame) = Frame::now().filter(|_| is_dragging) {
            _ = frame.element.set_pointer_capture(event.pointer_id());
            self.drag.set_value(Some(Drag {
                position: Position::of(event),
                _scrolling: Interval::new(SCROLL_EVERY_MS, move || _ = self.scroll()),
            }));
        }
    }

    pub(super) fn drag(self, event: &PointerEvent) {
        if let Some(drag) = self.drag.write_value().as_mut() {
            drag.position = Position::of(event);
        }
        self.extend();
    }

    /// A finger that scrolls is cancelled instead, so this one has tapped.
    pub(super) fn release(self, event: &PointerEvent) {
        if self.drag.read_value().is_none() && event.pointer_type() == "touch" {
            self.select(event);
        }
        self.end();
    }

    pub(super) fn end(self) {
        self.drag.try_set_value(None);
    }

    /// Gives the nearest cell that is in view.
    fn place_at(self, position: Position) -> Option<Place> {
        let frame = Frame::now()?;
        let x = (position.x - frame.window_x).min(frame.visible.width);
        let y = (position.y - frame.window_y).min(frame.visible.height);
        let geometry = self.grid.geometry.read_untracked();
        Some(geometry.place_at(frame.visible.left + x.max(0), frame.visible.top + y.max(0)))
    }

    /// Returns whether dragging from here would extend the selection.
    fn select(self, event: &PointerEvent) -> bool {
        let is_on = |selector| events::is_within(event, selector);
        let place = self.place_at(Position::of(event));
        let Some(place) = place.filter(|_| is_on("[aria-colindex]")) else {
            return false;
        };
        let whole = Whole {
            rows: is_on("[aria-colindex='1']"),
            columns: is_on("[role=columnheader]"),
        };
        let mut selection = self.grid.selection.write();
        if event.shift_key() {
            selection.change(place, |block| (block.end, block.whole) = (place, whole));
        } else if event.ctrl_key() || event.meta_key() {
            return selection.toggle(Block::at(place, whole));
        } else {
            selection.select(Block::at(place, whole));
        }
        true
    }

    fn position(self) -> Option<Position> {
        Some(self.drag.try_read_value()?.as_ref()?.position)
    }

    fn extend(self) -> Option<()> {
        let place = self.place_at(self.position()?)?;
        if self.grid.selection.read_untracked().current()?.end != place {
            let mut selection = self.grid.selection.write();
            selection.change(place, |block| block.end = place);
        }
        Some(())
    }

    /// Whole columns are dragged along their letters, which must not scroll the rows.
    fn scroll(self) -> Option<()> {
        let (position, frame) = (self.position()?, Frame::now()?);
        let whole = self.grid.selection.read_untracked().current()?.whole;
        let across = scroll_step(position.x - frame.window_x, frame.visible.width);
        let down = scroll_step(position.y - frame.window_y, frame.visible.height);
        frame.element.scroll_by_with_x_and_y(
            if whole.rows { 0.0 } else { across.into() },
            if whole.columns { 0.0 } else { down.into() },
        );
        self.extend()
    }
}
