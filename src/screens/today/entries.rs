//! A test's boxes: for a new result, for those that the day has, and for a note on one.

use leptos::ev::ClipboardEvent;
use leptos::prelude::*;
use mdl_engine::daily_log::{DatedQuery, LoggedResult, Queried, Slot, TodayRow};
use mdl_engine::evaluation::Status;
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::quoted;

use super::analyst::Analyst;
use super::day::LogDay;
use crate::browser::{dom, events};
use crate::components::{Badge, ForRange, Keyed, QueryNotice, StockDialog};
use crate::state::{Editor, Importer, Messages, OpenStudy, Records};

#[derive(Clone, Copy)]
pub(super) struct TestState {
    pub(super) id: StoredValue<String>,
    pub(super) line: Memo<TodayRow>,
    /// This is empty until the user chooses an instrument other than the usual one.
    pub(super) instrument: RwSignal<String>,
    /// A queried result of another day gets a box here, so that the date need not be set back.
    pub(super) correcting: RwSignal<Option<LoggedResult>>,
    pub(super) log_day: LogDay,
}

impl TestState {
    pub(super) fn element_id(self, part: &str) -> String {
        format!("{}-{part}", self.id.read_value())
    }

    fn slot(self, kind: Kind) -> Option<Slot> {
        let line = self.line.read();
        if kind == Kind::Blank {
            line.blank.clone()
        } else {
            line.spike.clone()
        }
    }

    fn correct(self, result: LoggedResult) {
        self.correcting.set(Some(result));
        let column = Column::Result.heading();
        dom::focus_soon(self.element_id(&format!("{}-{column}", result.row)));
    }

    pub(super) fn instrument(self) -> String {
        let chosen = self.instrument.get();
        if self.line.read().instruments.contains(&chosen) {
            return chosen;
        }
        self.slot(Kind::Blank)
            .map(|slot| slot.row.get(Column::Instrument).into())
            .unwrap_or_default()
    }
}

/// The input empties as its result is entered, so that a second batch's blank never replaces the
/// first.
#[component]
pub(super) fn NewResultInput(test: TestState, kind: Kind) -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let open: OpenStudy = expect_context();
    let messages: Messages = expect_context();
    let analyst: Analyst = expect_context();
    let importer = StoredValue::new(expect_context::<Importer>());
    let noun = if kind == Kind::Blank {
        "Blank"
    } else {
        "Spike"
    };
    let typed = Memo::new(move |_| records.watch(|lab| lab.typed_new(&test.id.read_value(), kind)));
    let paste = move |event: ClipboardEvent| {
        let Some(text) =
            events::carried_text(&event).filter(|text| text.trim().contains(['\n', '\t']))
        else {
            return;
        };
        event.prevent_default();
        if text.contains('\t') {
            open.open(test.id.get_value());
            importer.get_value().pasted(&text, Some(kind));
        } else {
            messages.warn("You pasted several results, and this box takes only one. To enter them all, copy them again with their dates in the next column.".into());
        }
    };
    let type_in = move |event| {
        // A keystroke can be the page's first event of a new day.
        records.look_at_the_clock();
        test.log_day.keep();
        if let Some(Slot { row, .. }) = test.slot(kind) {
            let (row, text) = (
                row.with(Column::Instrument, &test.instrument())
                    .with(Column::Analyst, &analyst.name()),
                event_target_value(&event),
            );
            editor.change(|lab| lab.type_new(&test.id.read_value(), &row, &text));
        }
    };
    let beside = move || {
        test.slot(kind)
            .map(|slot| match slot.row.get(Column::Level) {
                "" => slot.units,
                level => format!("at {level}"),
            })
    };
    view! {
        <Show when=move || test.slot(kind).is_some()>
            <div class=format!("new {}", kind.name()) data-noun=noun>
                <input
                    id=test.element_id(kind.name())
                    data-new=kind.name()
                    aria-label=move || format!("{noun} for {}", test.line.read().name)
                    autocomplete="off"
                    spellcheck="false"
                    enterkeyhint="next"
                    disabled=move || test.log_day.get().is_none()
                    prop:value=move || typed.get()
                    on:input=type_in
                    on:paste=paste
                />
                <Show
                    when=move || kind == Kind::Spike && test.line.read().recipe.is_some()
                    fallback=move || view! { <span class="muted">{beside}</span> }
                >
                    <RecipeButton test text=Signal::derive(beside) />
                </Show>
            </div>
        </Show>
    }
}

/// The spike's level opens its recipe.
#[component]
fn RecipeButton(test: TestState, text: Signal<Option<String>>) -> impl IntoView {
    let editor: Editor = expect_context();
    let is_open = RwSignal::new(false);
    let label = move || {
        Some(format!(
            "{}: recipe for {}",
            text.get()?,
            test.line.read().name
        ))
    };
    let dialog = move || {
        let recipe = test.line.read_untracked().recipe.clone()?;
        Some(view! { <StockDialog id=test.id.get_value() recipe is_open /> })
    };
    view! {
        <button
            type="button"
            class="link"
            aria-label=label
            on:click=move |_| is_open.set(editor.finish())
        >
            {text}
        </button>
        <Show when=move || is_open.get()>{dialog()}</Show>
    }
}

#[component]
pub(super) fn EnteredResults(test: TestState, kind: Kind) -> impl IntoView {
    let records: Records = expect_context();
    let rows = move || {
        let slot = test.log_day.get().and(test.slot(kind));
        let mut rows = slot.map(|slot| slot.entered).unwrap_or_default();
        let queried = test.correcting.get().filter(|result| {
            let is_there = records.watch_entries(|lab| {
                let study = lab.as_entered(&test.id.read_value());
                let mut rows = study.into_iter().flat_map(|study| &study.measurements);
                rows.any(|row| row.id == result.row)
            });
            is_there && result.kind == kind && !rows.contains(&result.row)
        });
        rows.extend(queried.map(|result| result.row));
        rows
    };
    let one = move |row| {
        let label = format!(
            "{} {}, as entered",
            test.line.read_untracked().name,
            kind.name()
        );
        let beside = move || {
            let is_one_of_several = !test.line.read().instruments.is_empty();
            let own = records.watch_entries(|lab| {
                lab.typed_in_row(&test.id.read_value(), row, Column::Instrument)
            });
            match test.correcting.get().filter(|result| result.row == row) {
                Some(result) if Some(result.day) != test.log_day.get() => {
                    format!("from {}", result.day.month_and_day())
                }
                _ if is_one_of_several => format!("on {own}"),
                _ => "entered".into(),
            }
        };
        view! {
            <span>
                <RowCell test row column=Column::Result label />
                " "
                <span>{beside}</span>
            </span>
        }
    };
    view! {
        <div class=format!("entered {}", kind.name())>
            <For each=rows key=|row| *row children=one />
        </div>
    }
}

#[component]
fn RowCell(test: TestState, row: u32, column: Column, label: String) -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let typed = Memo::new(move |_| {
        records.watch(|lab| lab.typed_in_row(&test.id.read_value(), row, column))
    });
    let type_in = move |event| {
        let text = event_target_value(&event);
        editor.change(|lab| lab.type_in_row(&test.id.read_value(), row, column, &text));
    };
    view! {
        <input
            class="cell"
            id=test.element_id(&format!("{row}-{}", column.heading()))
            aria-label=label
            autocomplete="off"
            prop:value=move || typed.get()
            on:input=type_in
        />
    }
}

/// Queries never take the focus, so that the user can go on to type the next test's blank.
#[component]
pub(super) fn QueryList(test: TestState) -> impl IntoView {
    let rows = move || {
        test.line
            .read()
            .daily_queries
            .iter()
            .map(|queried| queried.row)
            .collect::<Vec<_>>()
    };
    let editor: Editor = expect_context();
    let open: OpenStudy = expect_context();
    let notice = move |dated: DatedQuery| {
        let sentence = dated.to_string();
        let DatedQuery { query, result } = dated;
        let first = query.rows[0].id;
        let on_correct = move || {
            if let Some(result) = result {
                test.correct(result);
            } else {
                editor.open_worksheet(test.id.get_value());
                open.wanted_row.set(Some(first));
            }
        };
        view! { <QueryNotice study=test.id.get_value() sentence query on_correct /> }
    };
    view! {
        <div class="queries" aria-live="polite">
            <ForRange each=move || 0..test.line.read().queries.len() let:place>
                <Keyed value=move || test.line.read().queries.get(place).cloned() children=notice />
            </ForRange>
            <For each=rows key=|row| *row let:row>
                <DailyQueryNotice test row />
            </For>
        </div>
    }
}

#[component]
fn DailyQueryNotice(test: TestState, row: u32) -> impl IntoView {
    let queried = move || {
        test.line
            .read()
            .daily_queries
            .iter()
            .find(|queried| queried.row == row)
            .cloned()
    };
    let is_of_the_day = move || queried().map(|queried| queried.day) == test.log_day.get();
    let said = move || {
        let Queried {
            kind,
            day,
            result,
            query,
            ..
        } = queried()?;
        let of = if is_of_the_day() {
            String::new()
        } else {
            format!(" from {day:#}")
        };
        let text = format!("The {} {}{of} {query}", kind.name(), quoted(&result));
        Some(view! { <Badge status=Status::Advice text /> })
    };
    let label = format!(
        "What was done about it, {}",
        test.line.read_untracked().name
    );
    let correct = move |_| {
        if let Some(Queried { kind, day, .. }) = queried() {
            test.correct(LoggedResult { row, kind, day });
        }
    };
    view! {
        <div class="query">
            <p>
                {said} " " <button type="button" class="link" on:click=correct>
                    "Correct the number"
                </button>
            </p>
            <label hidden=move || {
                !queried().is_some_and(|queried| queried.query.wants_a_note())
            }>"What was done about it" <RowCell test row column=Column::Comment label /></label>
        </div>
    }
}
