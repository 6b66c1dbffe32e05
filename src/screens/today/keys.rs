//! Enter and the arrows go down a column of boxes, as on a bench sheet.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::day::{DATE_INPUT_ID, LogDay};
use crate::browser::dom;

pub(super) fn move_focus(event: &KeyboardEvent, log_day: LogDay) {
    let Some(kind) = event_target::<web_sys::Element>(event).get_attribute("data-new") else {
        return;
    };
    let key = event.key();
    let step = match key.as_str() {
        "Enter" if event.shift_key() => -1,
        "Enter" | "ArrowDown" => 1,
        "ArrowUp" => -1,
        _ => return,
    };
    event.prevent_default();
    // When past days are being entered, Enter in the last box goes to the date, ready for the next
    // day.
    if !dom::focus_among(&format!("[data-new={kind}]"), step)
        && (step < 0 || (key == "Enter" && !log_day.is_today()))
    {
        dom::focus(DATE_INPUT_ID);
    }
}
