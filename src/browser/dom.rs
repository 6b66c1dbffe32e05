//! The few things that the page needs from the DOM besides rendering.

use std::cell::Cell;

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, HtmlElement, HtmlInputElement};

pub(crate) fn element(id: &str) -> Option<HtmlElement> {
    document().get_element_by_id(id).map(JsCast::unchecked_into)
}

/// Focuses an element and selects its text, as a spreadsheet does. Returns false if there is no
/// such element.
pub(crate) fn focus(id: &str) -> bool {
    element(id)
        .inspect(|element| {
            _ = element.focus();
            element
                .dyn_ref::<HtmlInputElement>()
                .inspect(|input| input.select());
        })
        .is_some()
}

pub(crate) fn focused_id() -> Option<String> {
    Some(document().active_element()?.id())
}

pub(crate) fn drop_focus() {
    focused_id()
        .and_then(|id| element(&id))
        .inspect(|focused| _ = focused.blur());
}

thread_local! {
    static IS_CARRYING_FOCUS: Cell<bool> = const { Cell::new(false) };
}

/// The page draws in microtasks, all of which run before the next key.
async fn until_drawn() {
    for _ in 0..8 {
        leptos::task::tick().await;
    }
}

pub(crate) fn put_caret_at_end(input: &HtmlInputElement) {
    let end = input.value().encode_utf16().count() as u32;
    _ = input.set_selection_range(end, end);
}

/// Focuses a cell that has moved, once it is drawn, with the caret at the end so that typing goes
/// on.
pub(crate) fn carry_focus_to(id: String) {
    wasm_bindgen_futures::spawn_local(async move {
        until_drawn().await;
        if let Some(to) = element(&id).and_then(|to| to.dyn_into::<HtmlInputElement>().ok()) {
            IS_CARRYING_FOCUS.set(true);
            _ = to.focus();
            IS_CARRYING_FOCUS.set(false);
            put_caret_at_end(&to);
        } else {
            drop_focus();
        }
    });
}

/// Tells whether the user really left a cell. Switching windows does not count, and nor does
/// `carry_focus_to`.
pub(crate) fn has_left_cell() -> bool {
    !IS_CARRYING_FOCUS.get() && document().has_focus().unwrap_or(true)
}

/// Selects the focused input's text again once a change to it is drawn, so that typing replaces it.
pub(crate) fn reselect_soon() {
    wasm_bindgen_futures::spawn_local(async {
        until_drawn().await;
        focused_id().inspect(|id| _ = focus(id));
    });
}

/// Focuses an element that is about to be drawn, before the next key can arrive.
pub(crate) fn focus_once_drawn(id: String) {
    wasm_bindgen_futures::spawn_local(async move {
        until_drawn().await;
        focus(&id);
    });
}

/// Moves the focus `step` places among the elements that match, or to the first if it is on none.
/// Returns false if there is no element at that place.
pub(crate) fn focus_among(selector: &str, step: i32) -> bool {
    let Ok(all) = document().query_selector_all(selector) else {
        return false;
    };
    let id_at = |place| Some(all.get(place)?.unchecked_into::<Element>().id());
    let here = (0..all.length()).find(|place| id_at(*place) == focused_id());
    let next = here.map_or(Some(0), |here| here.checked_add_signed(step));
    next.and_then(id_at).is_some_and(|id| focus(&id))
}

/// Focuses once the page has caught up with a change.
pub(crate) fn focus_soon(id: String) {
    wasm_bindgen_futures::spawn_local(async move {
        for delay in [0, 30, 100] {
            TimeoutFuture::new(delay).await;
            if focus(&id) {
                break;
            }
        }
    });
}

/// Scrolls a table's box until a cell is clear of the headings, the first column and the foot. The
/// browser does not allow for those, since they stay in place while the rest scrolls.
pub(crate) fn scroll_clear_of_frozen_rows(box_id: &str, cell_id: &str) {
    let (Some(scroller), Some(cell)) = (element(box_id), element(cell_id)) else {
        return;
    };
    let part = |selector| {
        Some(
            scroller
                .query_selector(selector)
                .ok()??
                .get_bounding_client_rect(),
        )
    };
    let (Some(corner), Some(foot)) = (part("thead th"), part("tfoot")) else {
        return;
    };
    let (frame, cell) = (
        scroller.get_bounding_client_rect(),
        cell.get_bounding_client_rect(),
    );
    let right = frame.left() + f64::from(scroller.client_width());
    let bottom = foot
        .top()
        .min(frame.top() + f64::from(scroller.client_height()));
    let beyond = |before: f64, after: f64| before.min(0.0) + after.max(0.0);
    scroller.scroll_by_with_x_and_y(
        beyond(cell.left() - corner.right(), cell.right() - right),
        beyond(cell.top() - corner.bottom(), cell.bottom() - bottom),
    );
}

pub(crate) fn show_modal(id: &str) {
    element(id).inspect(|dialog| _ = dialog.unchecked_ref::<HtmlDialogElement>().show_modal());
}

pub(crate) fn close_modal(id: &str) {
    element(id).inspect(|dialog| dialog.unchecked_ref::<HtmlDialogElement>().close());
}

pub(crate) fn in_modal() -> bool {
    document()
        .query_selector("dialog[open]")
        .is_ok_and(|found| found.is_some())
}

pub(crate) fn is_narrow() -> bool {
    window()
        .inner_width()
        .ok()
        .and_then(|width| width.as_f64())
        .is_some_and(|width| width < 560.0)
}

pub(crate) fn is_print_media() -> bool {
    window()
        .match_media("print")
        .is_ok_and(|media| media.is_some_and(|media| media.matches()))
}
