//! What the grid knows: the cells in view, the selection, and the cells that a question lights.

use leptos::prelude::*;
use mdl_import::area::Area;
use mdl_import::preview::{GridView, Viewport};
use web_sys::HtmlElement;

use super::geometry::{Geometry, ROW_HEIGHT, Rectangle};
use super::selection::{Place, Selection};
use crate::browser::dom;
use crate::state::Importer;

pub(super) const GRID: &str = "import-cells";
pub(super) const CORNER: &str = "import-corner";
/// The worker's window moves this many rows or columns at a time, and starts as many early.
const WINDOW_STEP: usize = 4;

/// The grid as it now stands on the screen.
pub(super) struct Frame {
    pub(super) element: HtmlElement,
    /// This is the part of the sheet that can be seen beside the letters and numbers.
    pub(super) visible: Rectangle,
    /// That part starts here in the browser's window.
    pub(super) window_x: i32,
    pub(super) window_y: i32,
}

impl Frame {
    pub(super) fn now() -> Option<Self> {
        let (element, corner) = (dom::element(GRID)?, dom::element(CORNER)?);
        let corner = corner.get_bounding_client_rect();
        Some(Self {
            visible: Rectangle {
                left: element.scroll_left(),
                top: element.scroll_top(),
                width: element.client_width() - corner.width() as i32,
                height: element.client_height() - corner.height() as i32,
            },
            window_x: corner.right().round() as i32,
            window_y: corner.bottom().round() as i32,
            element,
        })
    }

    /// Scrolls as little as will show the rectangle, or the start of one that is too large.
    pub(super) fn show(&self, wanted: Rectangle) {
        let Rectangle {
            left,
            top,
            width,
            height,
        } = self.visible;
        let left = left.max(wanted.left + wanted.width - width);
        let top = top.max(wanted.top + wanted.height - height);
        self.element.set_scroll_left(left.min(wanted.left));
        self.element.set_scroll_top(top.min(wanted.top));
    }
}

#[derive(Clone, Copy)]
pub(crate) struct FileGrid {
    pub(super) importer: StoredValue<Importer>,
    view: RwSignal<Option<GridView>>,
    pub(crate) sheet: Memo<usize>,
    pub(super) geometry: Memo<Geometry>,
    /// Only these cells are on the page.
    pub(super) drawn: Memo<Area>,
    pub(crate) selection: RwSignal<Selection>,
    pub(super) lit: RwSignal<Vec<Area>>,
    /// This is the part of the sheet that the browser's whole window could show.
    in_reach: RwSignal<Rectangle>,
    /// These cells are scrolled to as soon as their sheet is in view.
    to_reveal: RwSignal<Option<Area>>,
}

impl FileGrid {
    pub(crate) fn new() -> Self {
        let importer: Importer = expect_context();
        let view = importer.grid_view;
        let sheet = Memo::new(move |_| {
            view.read()
                .as_ref()
                .and_then(|it| it.viewport.sheet)
                .unwrap_or(0)
        });
        let geometry =
            Memo::new(move |_| Geometry::of(view.read().as_ref().unwrap_or(&GridView::default())));
        let in_reach = RwSignal::new(Rectangle::default());
        let drawn = Memo::new(move |_| {
            let (geometry, reach) = (geometry.read(), in_reach.get());
            let first = geometry.place_at(reach.left - 1, reach.top - 2 * ROW_HEIGHT);
            let last = geometry.place_at(reach.left + reach.width, reach.top + reach.height);
            let end = Area::cell(0, last.row, last.column);
            Area {
                sheet: sheet.get(),
                rows: first.row..end.rows.end,
                columns: first.column..end.columns.end,
            }
        });
        let grid = Self {
            importer: StoredValue::new(importer),
            view,
            sheet,
            geometry,
            drawn,
            in_reach,
            selection: RwSignal::default(),
            lit: RwSignal::default(),
            to_reveal: RwSignal::default(),
        };
        // A question can arrive before the first cells do.
        let has_cells = Memo::new(move |_| view.read().is_some());
        Effect::new(move |before: Option<usize>| {
            let sheet = sheet.get();
            if before.is_some_and(|before| before != sheet) {
                grid.selection.set(Selection::default());
                dom::element(GRID).inspect(|cells| cells.scroll_to_with_x_and_y(0.0, 0.0));
            }
            let to_reveal = grid.to_reveal.get().filter(|_| has_cells.get());
            if let Some(area) = to_reveal.filter(|area| area.sheet == sheet) {
                grid.to_reveal.set(None);
                request_animation_frame(move || _ = grid.scroll_to(&area));
            }
            grid.follow_scroll();
            sheet
        });
        grid
    }

    /// Reads the cells that the worker last sent.
    pub(crate) fn with_view<T>(self, read: impl FnOnce(&GridView) -> T) -> T {
        read(self.view.read().as_ref().unwrap_or(&GridView::default()))
    }

    /// Draws the cells that have come into view, and asks the worker for them.
    pub(super) fn follow_scroll(self) {
        let (Some(cells), Some(page)) = (dom::element(GRID), document().document_element()) else {
            return;
        };
        self.in_reach.set(Rectangle {
            left: cells.scroll_left(),
            top: cells.scroll_top(),
            width: page.client_width(),
            height: page.client_height(),
        });
        let drawn = self.drawn.get_untracked();
        let early = |first: usize| (first / WINDOW_STEP).saturating_sub(1) * WINDOW_STEP;
        self.importer.get_value().move_viewport(|viewport| {
            viewport.row = early(drawn.rows.start).max(1);
            viewport.column = early(drawn.columns.start);
        });
    }

    pub(crate) fn show_sheet(self, sheet: usize) {
        self.importer.get_value().move_viewport(|viewport| {
            if viewport.sheet != Some(sheet) {
                *viewport = Viewport {
                    sheet: Some(sheet),
                    row: 1,
                    column: 0,
                };
            }
        });
    }

    /// Areas that touch in one column get one outline.
    pub(crate) fn light(self, mut areas: Vec<Area>) {
        areas.sort_by_key(|it| (it.sheet, it.columns.start, it.rows.start));
        areas.dedup_by(|next, joined| {
            let is_joined = (next.sheet, &next.columns) == (joined.sheet, &joined.columns)
                && next.rows.start <= joined.rows.end;
            if is_joined {
                joined.rows.end = joined.rows.end.max(next.rows.end);
            }
            is_joined
        });
        self.lit.set(areas);
    }

    pub(crate) fn reveal(self, area: Area) {
        self.show_sheet(area.sheet);
        self.to_reveal.set(Some(area));
    }

    /// Shows the start of an area, with a few rows around it.
    fn scroll_to(self, area: &Area) -> Option<()> {
        let (frame, geometry) = (Frame::now()?, self.geometry.try_get_untracked()?);
        let top = area.rows.start;
        let margin = (frame.visible.height / ROW_HEIGHT / 4) as usize;
        let rows = top.saturating_sub(margin)..area.rows.end.min(top + margin + 1) + margin;
        let mut wanted = geometry.rectangle(&rows, &area.columns);
        if area.rows == Area::ALL_ROWS {
            wanted.top = frame.visible.top;
        }
        if area.columns == Area::ALL_COLUMNS {
            wanted.left = frame.visible.left;
        }
        frame.show(wanted);
        self.follow_scroll();
        Some(())
    }

    /// Gives the first cell that can be seen whole.
    pub(super) fn first_in_view(self) -> Place {
        let reach = self.in_reach.get_untracked();
        let geometry = self.geometry.read_untracked();
        let mut place = geometry.place_at(reach.left, reach.top + ROW_HEIGHT - 1);
        let is_cut = geometry.cell(place).left < reach.left;
        place.column = (place.column + usize::from(is_cut)).min(geometry.last.column);
        place
    }

    pub(crate) fn focus() {
        dom::focus(GRID);
    }

    pub(crate) fn has_focus() -> bool {
        dom::focused_id().as_deref() == Some(GRID)
    }
}
