//! The day that results are being entered for.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::study::dates;

use crate::browser::dom;
use crate::state::Records;

pub(super) const DATE: &str = "log-day";

#[derive(Clone, Copy)]
pub(super) struct LogDay {
    today: RwSignal<Day>,
    typed: RwSignal<String>,
    /// `None` while its box holds no date, or one that is yet to come.
    pub(super) day: Memo<Option<Day>>,
}

impl LogDay {
    pub(super) fn new() -> Self {
        let Records { today, .. } = expect_context();
        let typed = RwSignal::new(today.get_untracked().to_string());
        // The page stays open overnight, and yesterday's date must not be waiting in the morning.
        Effect::new(move || typed.set(today.get().to_string()));
        let day = Memo::new(move |_| {
            dates::read_alone(&typed.read())
                .ok()?
                .filter(|day| *day <= today.get())
        });
        Self { today, typed, day }
    }

    pub(super) fn is_today(self) -> bool {
        self.day.get() == Some(self.today.get())
    }
}

#[component]
pub(super) fn DayBar(log_day: LogDay) -> impl IntoView {
    let LogDay { today, typed, day } = log_day;
    let step = move |days| {
        let from = day.get_untracked().unwrap_or(today.get_untracked());
        typed.set(from.plus_days(days).min(today.get_untracked()).to_string());
    };
    let on_key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "Enter" => _ = dom::focus_among("[data-new=blank]", 1),
            "ArrowUp" => step(1),
            "ArrowDown" => step(-1),
            _ => return,
        }
        event.prevent_default();
    };
    let heading = move || {
        day.get()
            .map_or("Enter a date, up to today".into(), Day::in_words)
    };
    view! {
        <div class="actions day" class:past=move || !log_day.is_today()>
            <h2 id="day-in-words">{heading}</h2>
            <button type="button" aria-label="The day before" on:click=move |_| step(-1)>
                "‹"
            </button>
            <input
                id=DATE
                aria-label="Date"
                aria-describedby="day-in-words"
                aria-invalid=move || day.get().is_none().then_some("true")
                autocomplete="off"
                prop:value=move || typed.get()
                on:input=move |event| typed.set(event_target_value(&event))
                on:keydown=on_key
            />
            <button
                type="button"
                aria-label="The day after"
                disabled=move || log_day.is_today()
                on:click=move |_| step(1)
            >
                "›"
            </button>
            <button
                type="button"
                class="link"
                hidden=move || log_day.is_today()
                on:click=move |_| typed.set(today.get_untracked().to_string())
            >
                "Back to today"
            </button>
        </div>
    }
}
