//! The worker holds the file, and the page asks it for the cells in view.

use leptos::prelude::*;
use mdl_import::preview::{GridView, Viewport};
use mdl_worker::Job;
use mdl_worker::jump::Jump;

use super::{ActiveImport, Importer};

impl ActiveImport {
    pub(super) fn ask_for_cells(&mut self) {
        if let Some(worker) = &self.worker {
            worker.send(&Job::GridView(self.viewport));
            self.awaited_viewport = Some(self.viewport);
        }
    }
}

impl Importer {
    /// Moves the grid to another part of the file.
    pub(crate) fn move_viewport(self, change: impl FnOnce(&mut Viewport)) {
        self.with_active(self.current(), |active| {
            let before = active.viewport;
            change(&mut active.viewport);
            if active.viewport != before && active.awaited_viewport.is_none() {
                active.ask_for_cells();
            }
        });
    }

    pub(super) fn show_cells(self, grid_view: GridView) {
        self.with_active(self.current(), |active| {
            let awaited = active.awaited_viewport.take();
            let has_moved = awaited.is_some_and(|awaited| awaited != active.viewport);
            // The first sheet that is shown stays in view, even if a step leaves it out.
            active.viewport.sheet = active.viewport.sheet.or(grid_view.viewport.sheet);
            if has_moved {
                active.ask_for_cells();
            }
        });
        self.grid_view.set(Some(grid_view));
    }

    /// Finds the edge of the data, and gives its row or column to `on_landing`.
    pub(crate) fn jump(self, jump: Jump, on_landing: impl FnOnce(usize) + 'static) {
        self.with_active(self.current(), |active| {
            if let Some(worker) = &active.worker {
                worker.send(&Job::Jump(jump));
                active.on_landing = Some(Box::new(on_landing));
            }
        });
    }

    pub(super) fn land(self, number: u32, place: usize) {
        if let Some(Some(on_landing)) = self.with_active(number, |it| it.on_landing.take()) {
            on_landing(place);
        }
    }
}
