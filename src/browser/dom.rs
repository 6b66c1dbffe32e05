//! The few things that the page needs from the DOM besides rendering.

use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{DataTransfer, Element, Event, HtmlDialogElement, HtmlElement, HtmlInputElement};

use super::{Upload, member};

pub(crate) fn element(id: &str) -> Option<HtmlElement> {
    document().get_element_by_id(id).map(JsCast::unchecked_into)
}

/// Selects an input's text too, as a spreadsheet does. False if there is no such element.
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

pub(crate) fn focus_next_input(id: &str) {
    let Ok(inputs) = document().query_selector_all("input[id]") else {
        return;
    };
    let mut ids = (0..inputs.length())
        .filter_map(|place| inputs.get(place))
        .map(|input| input.unchecked_into::<Element>().id());
    if let Some(next) = ids.find(|other| other == id).and_then(|_| ids.next()) {
        focus(&next);
    }
}

/// Focuses once the page has caught up with a change.
pub(crate) fn focus_soon(id: String) {
    wasm_bindgen_futures::spawn_local(async move {
        for delay in [0, 30, 100] {
            super::pause(delay).await;
            if focus(&id) {
                break;
            }
        }
    });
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

pub(crate) fn target_id(event: &Event) -> String {
    event
        .target()
        .and_then(|target| target.dyn_ref::<Element>().map(Element::id))
        .unwrap_or_default()
}

pub(crate) fn value(id: &str) -> String {
    element(id)
        .and_then(|input| member(&input, "value").as_string())
        .unwrap_or_default()
}

/// Whether an arrow key has nowhere to go in the text: leftward, and rightward.
pub(crate) fn caret_at_edges(event: &Event) -> (bool, bool) {
    let Some(input) = event
        .target()
        .and_then(|target| target.dyn_into::<HtmlInputElement>().ok())
    else {
        return (true, true);
    };
    let length = input.value().encode_utf16().count() as u32;
    (
        input.selection_start() == Ok(Some(0)),
        input.selection_end() == Ok(Some(length)),
    )
}

/// What a paste or drop carries, or text that is about to be put in all at once.
pub(crate) fn carried_text(event: &Event) -> Option<String> {
    let from_transfer = transfer(event).and_then(|data| data.get_data("text/plain").ok());
    from_transfer.or_else(|| {
        member(event, "data")
            .as_string()
            .filter(|text| text.len() > 1)
    })
}

fn transfer(event: &Event) -> Option<DataTransfer> {
    ["clipboardData", "dataTransfer"]
        .into_iter()
        .find_map(|name| member(event, name).dyn_into().ok())
}

pub(crate) fn carries_files(event: &Event) -> bool {
    transfer(event).is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

/// The files that were dropped or picked. A picker is cleared, so that the same file can be picked again.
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

pub(crate) fn is_narrow() -> bool {
    window()
        .inner_width()
        .ok()
        .and_then(|width| width.as_f64())
        .is_some_and(|width| width < 560.0)
}

/// Calls `handler` with true as printing starts, and false as it ends.
pub(crate) fn on_print(handler: fn(bool)) {
    super::listen(&window(), "beforeprint", move |_| handler(true));
    super::listen(&window(), "afterprint", move |_| handler(false));
    if let Ok(Some(media)) = window().match_media("print") {
        let query = media.clone();
        super::listen(&media, "change", move |_| handler(query.matches()));
    }
}

pub(crate) fn is_print_media() -> bool {
    window()
        .match_media("print")
        .is_ok_and(|media| media.is_some_and(|media| media.matches()))
}
