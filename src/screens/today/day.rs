//! The day that results are being entered for.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::daily_log::{LogDate, Moment};
use mdl_engine::study::short_date;
use mdl_engine::words::count;

use crate::browser::dom;
use crate::state::Records;

pub(super) const DATE_INPUT_ID: &str = "log-day";

#[derive(Clone, Copy)]
pub(super) struct LogDay {
    today: RwSignal<Day>,
    now: Signal<Moment>,
    typed: RwSignal<Option<LogDate>>,
    shown: Memo<String>,
}

impl LogDay {
    pub(super) fn new() -> Self {
        let Records { today, minute, .. } = expect_context();
        let now = Signal::derive(move || Moment {
            day: today.get(),
            seconds: minute.get() * 60,
        });
        let typed = RwSignal::new(None::<LogDate>);
        let shown = Memo::new(move |_| {
            let (typed, now) = (typed.read(), now.get());
            let text = typed.as_ref().and_then(|typed| typed.text(now));
            text.map_or_else(|| now.day.to_string(), Into::into)
        });
        Self {
            today,
            now,
            typed,
            shown,
        }
    }

    fn text(self) -> String {
        self.shown.get()
    }

    fn type_in(self, text: String) {
        let now = self.now.get_untracked();
        self.typed.set(Some(LogDate::typed(text, now)));
    }

    /// Notes that a result is being entered for the day.
    pub(super) fn keep(self) {
        if let Some(typed) = &mut *self.typed.write() {
            typed.keep(self.now.get_untracked());
        }
    }

    /// `None` goes back to today.
    fn set(self, day: Option<Day>) {
        self.type_in(day.unwrap_or(self.today.get_untracked()).to_string());
    }

    fn add_year(self) {
        if let Some(day) = short_date::complete(&self.text(), None, self.today.get()) {
            self.set(Some(day));
        }
    }

    /// Returns `None` while the input holds no date, or one that is yet to come.
    pub(super) fn get(self) -> Option<Day> {
        short_date::read_typed(&self.text(), self.today.get())
            .ok()?
            .filter(|day| *day <= self.today.get())
    }

    pub(super) fn is_today(self) -> bool {
        self.get() == Some(self.today.get())
    }

    /// Says how long ago the day is, which makes a mistyped year obvious.
    fn in_words(self) -> String {
        match self
            .get()
            .map(|day| (day, self.today.get().serial() - day.serial()))
        {
            None => "Enter today's date or an earlier one".into(),
            Some((day, 0)) => day.in_words(),
            Some((day, ago)) => format!("{}, {} ago", day.in_words(), count(ago as usize, "day")),
        }
    }
}

#[component]
pub(super) fn DayBar(log_day: LogDay) -> impl IntoView {
    let step = move |days| {
        log_day.set(
            log_day
                .get()
                .map(|day| day.plus_days(days).min(log_day.today.get())),
        );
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
    view! {
        <div class="actions day" class:past=move || !log_day.is_today()>

            <button type="button" aria-label="The day before" on:click=move |_| step(-1)>
                "‹"
            </button>
            <input
                id=DATE_INPUT_ID
                aria-label="Date"
                aria-describedby="day-in-words"
                aria-invalid=move || log_day.get().is_none().then_some("true")
                autocomplete="off"
                prop:value=move || log_day.text()
                on:input=move |event| log_day.type_in(event_target_value(&event))
                on:change=move |_| log_day.add_year()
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
            <h2 id="day-in-words">{move || log_day.in_words()}</h2>
            <button
                type="button"
                class="link"
                hidden=move || log_day.is_today()
                on:click=move |_| log_day.set(None)
            >
                "Back to today"
            </button>
        </div>
    }
}
