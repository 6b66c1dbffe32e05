//! One test's row.

use std::fmt::Write;
use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::daily_log::{Action, NextStep, TodayRow};
use mdl_engine::evaluation::Status;
use mdl_engine::stats::number::brief;
use mdl_engine::study::Kind;

use super::day::LogDay;
use super::entries::{EnteredResults, NewResultInput, QueryList, TestState};
use crate::browser::notes::Note;
use crate::components::{
    Badge, BenchChecks, Causes, Fold, Keyed, LimitBadge, LimitFigures, Select, StudyLink,
};
use crate::state::{Editor, OpenStudy, Records, memo_by_pointer};

#[component]
pub(super) fn TestRow(id: String, log_day: LogDay) -> impl IntoView {
    let records: Records = expect_context();
    let id = StoredValue::new(id);
    let study = memo_by_pointer(move || {
        records.watch_entries(|lab| {
            lab.as_entered(&id.read_value())
                .cloned()
                .unwrap_or_default()
        })
    });
    let evaluation = memo_by_pointer(move || {
        let (study, today) = (study.get(), records.today.get());
        Arc::new(records.peek(|lab| lab.evaluate(&study, today)))
    });
    let line = Memo::new(move |_| {
        let today = records.today.get();
        TodayRow::of(
            &study.get(),
            &evaluation.get(),
            log_day.get().unwrap_or(today),
            today,
        )
    });
    let test = TestState {
        id,
        line,
        instrument: RwSignal::new(Note::RunOn(&id.read_value()).get()),
        correcting: RwSignal::default(),
        log_day,
    };
    let facts = move || {
        let TodayRow {
            name,
            method,
            in_force,
            ..
        } = line.get();
        // A fixed limit's own label says all that its badge would.
        let is_fixed =
            in_force.source == LimitSource::Fixed && in_force.badge().status == Status::Pass;
        view! {
            <div class="name">
                <StudyLink id=id.get_value() name />
                <p class="muted">{method}</p>
            </div>
            <div class="limit" data-limit=in_force.status.name() title=in_force.details()>
                <LimitFigures in_force=in_force.clone() />
                {(!is_fixed).then(|| view! { <LimitBadge in_force=in_force.clone() /> })}
            </div>
        }
    };
    let due = move || {
        line.get()
            .next
            .into_iter()
            .map(|next| view! { <NextTask test next /> })
            .collect_view()
    };
    let diagnosis = Signal::derive(move || line.read().diagnosis.clone());
    let warnings = move || {
        let warnings = line.get().warnings.into_iter();
        warnings
            .map(|warning| view! { <Badge status=Status::Advice text=warning.to_string() /> })
            .collect_view()
    };
    view! {
        <div class="test" role="group" aria-label=move || line.read().name.clone()>
            {facts}
            <Keyed
                value=move || Some(line.read().instruments.clone()).filter(|all| !all.is_empty())
                let:names
            >
                <InstrumentSelect test names />
            </Keyed>
            <NewResultInput test kind=Kind::Blank />
            <NewResultInput test kind=Kind::Spike />
            <EnteredResults test kind=Kind::Blank />
            <EnteredResults test kind=Kind::Spike />

            <div class="recent">{move || recent_blanks(&line.read())}</div>
            <div class="due">{due}</div>
            <QueryList test />
            <div class="warnings">{warnings}</div>
            <Show when=move || diagnosis.read().is_some()>
                <div class="diagnosis">
                    <Causes diagnosis />
                    <Fold title="What to check at the bench">
                        <BenchChecks diagnosis />
                    </Fold>
                </div>
            </Show>
        </div>
    }
}

#[component]
fn InstrumentSelect(test: TestState, names: Vec<String>) -> impl IntoView {
    let options = names.into_iter().map(|name| (name.clone(), name)).collect();
    // A PC usually stands beside one meter, so the choice is kept in the browser, not in the lab.
    let choose = move |name: String| {
        Note::RunOn(&test.id.read_value()).set(&name);
        test.instrument.set(name);
    };
    view! {
        <Select
            id=test.element_id("instrument")
            label="Run on"
            options
            chosen=Signal::derive(move || test.instrument())
            on_choose=choose
        />
    }
}

#[component]
fn NextTask(test: TestState, next: NextStep) -> impl IntoView {
    let editor: Editor = expect_context();
    let open: OpenStudy = expect_context();
    let button = next.action().map(|action| {
        let word = match action {
            Action::Adopt => "Adopt",
            Action::Verify => "Verify",
            Action::Open => "Open",
        };
        let act = move |_| {
            editor.open_worksheet(test.id.get_value());
            open.adopting.set(action != Action::Open);
        };
        view! {
            <button
                type="button"
                class:primary=action != Action::Open
                aria-label=format!("{word} {}", test.line.read_untracked().name)
                on:click=act
            >
                {word}
            </button>
        }
    });
    view! {
        <p>
            <Badge status=next.status() text=next.to_string() date=next.date() />
            {button}
        </p>
    }
}

/// Plots the recent blanks against the MDL, which is the dashed line.
fn recent_blanks(line: &TodayRow) -> Option<impl IntoView + use<>> {
    const WIDTH: f64 = 120.0;
    const HEIGHT: f64 = 36.0;
    const DOT_SPACING: f64 = 6.0;
    let (blanks, mdl) = (&line.recent_blanks, line.mdl);
    blanks.first()?;
    let (low, high) = blanks
        .iter()
        .chain(&mdl)
        .fold((0.0, 0.0), |(low, high), value| {
            (value.min(low), value.max(high))
        });
    let y = |value: f64| HEIGHT - (value - low) / (high - low).max(f64::MIN_POSITIVE) * HEIGHT;
    let (mut dots, mut crosses) = (String::new(), String::new());
    for (back, &blank) in blanks.iter().rev().enumerate() {
        let (x, y) = (WIDTH - DOT_SPACING * back as f64, y(blank));
        _ = if mdl.is_some_and(|mdl| blank > mdl) {
            write!(crosses, "M{x} {y:.1}m-3-3l6 6m0-6l-6 6")
        } else {
            write!(dots, "M{x} {y:.1}h0")
        };
    }
    let limit = mdl.map(|mdl| format!("M0 {:.1}H{WIDTH}", y(mdl)));
    let all: Vec<_> = blanks.iter().map(|blank| brief(*blank)).collect();
    Some(view! {
        <svg
            viewBox=format!("0 0 {WIDTH} {HEIGHT}")
            role="img"
            aria-label=format!("Recent blanks: {}", all.join(", "))
        >
            <path class="mark" d=limit />
            <path class="dots" d=dots />
            <path class="crosses" d=crosses />
        </svg>
        <p class="muted">{format!("Last {}", line.last_blank)}</p>
    })
}
