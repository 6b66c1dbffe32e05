//! Listening outside the page's own elements, and what an event carries.

use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{DataTransfer, Element, Event, EventTarget, HtmlInputElement};

use super::files::Upload;
use super::js::member;

/// Listens until the result is dropped. The handler may prevent the default.
pub(super) fn listen(
    target: &EventTarget,
    event: &'static str,
    handler: impl FnMut(&Event) + 'static,
) -> EventListener {
    EventListener::new_with_options(
        target,
        event,
        EventListenerOptions::enable_prevent_default(),
        handler,
    )
}

/// Listens for as long as the page is open.
pub(crate) fn on_window(event: &'static str, handler: impl FnMut(&Event) + 'static) {
    listen(&window(), event, handler).forget();
}

/// Calls `handler` with true as printing starts, and false as it ends.
pub(crate) fn on_print(handler: impl Fn(bool) + Copy + 'static) {
    on_window("beforeprint", move |_| handler(true));
    on_window("afterprint", move |_| handler(false));
    if let Ok(Some(media)) = window().match_media("print") {
        let query = media.clone();
        listen(&media, "change", move |_| handler(query.matches())).forget();
    }
}

pub(crate) fn target_id(event: &Event) -> String {
    event
        .target()
        .and_then(|target| target.dyn_ref::<Element>().map(Element::id))
        .unwrap_or_default()
}

/// Whether the event's target matches the selector, or is inside something that does.
pub(crate) fn is_within(event: &Event, selector: &str) -> bool {
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
}

/// Tells whether the left and right arrow keys have anywhere to go within an input's text.
pub(crate) struct CaretEdges {
    pub(crate) at_start: bool,
    pub(crate) at_end: bool,
}

/// Anything but an input has no text to move in, so it counts as being at both edges.
pub(crate) fn caret_at_edges(event: &Event) -> CaretEdges {
    let Some(input) = event
        .target()
        .and_then(|target| target.dyn_into::<HtmlInputElement>().ok())
    else {
        return CaretEdges {
            at_start: true,
            at_end: true,
        };
    };
    let length = input.value().encode_utf16().count() as u32;
    CaretEdges {
        at_start: input.selection_start() == Ok(Some(0)),
        at_end: input.selection_end() == Ok(Some(length)),
    }
}

/// Returns the text of a paste or a drop, or the text that `beforeinput` inserts all at once.
pub(crate) fn carried_text(event: &Event) -> Option<String> {
    let from_transfer = transfer(event).and_then(|data| data.get_data("text/plain").ok());
    from_transfer.or_else(|| {
        member(event, "data")
            .as_string()
            .filter(|text| text.len() > 1)
    })
}

/// Puts this text on the clipboard, in place of what a `copy` event would have put there.
pub(crate) fn copy_instead(event: &Event, text: &str) {
    if transfer(event).is_some_and(|data| data.set_data("text/plain", text).is_ok()) {
        event.prevent_default();
    }
}

fn transfer(event: &Event) -> Option<DataTransfer> {
    ["clipboardData", "dataTransfer"]
        .into_iter()
        .find_map(|name| member(event, name).dyn_into().ok())
}

pub(crate) fn carries_files(event: &Event) -> bool {
    transfer(event).is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

/// Takes the dropped or picked files, and clears the picker so that it can pick the same file
/// again.
pub(crate) fn take_files(event: &Event) -> Vec<Upload> {
    let picker = event
        .target()
        .and_then(|target| target.dyn_into::<HtmlInputElement>().ok())
        .filter(|input| input.type_() == "file");
    let list = transfer(event)
        .and_then(|data| data.files())
        .or_else(|| picker.as_ref()?.files());
    let files = list
        .iter()
        .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
        .map(Upload)
        .collect();
    picker.inspect(|picker| picker.set_value(""));
    files
}
