//! The open test's months, newest first, each at one sampling point.

use std::cmp::Reverse;

use leptos::prelude::*;
use mdl_engine::reporting::{Compliance, Month, MonthFigure, months};

use crate::components::{Badge, Fold, Paragraphs, PlotFigure, Table, TitledTable};
use crate::state::{OpenStudy, Records};

const PAGE: usize = 24;

#[component]
pub(super) fn MonthCards() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let records: Records = expect_context();
    let shown = RwSignal::new(PAGE);
    let all = Memo::new(move |_| {
        let mut all = months(&open.study.read(), records.today.get());
        all.sort_by_key(|month| Reverse(month.start));
        all
    });
    let names = move || {
        all.read()
            .iter()
            .take(shown.get())
            .map(Month::title)
            .collect::<Vec<_>>()
    };
    let one = move |name: String| {
        // Each month has its own memo, so that typing in one month's sample redraws no other.
        let month = Memo::new(move |_| {
            all.read()
                .iter()
                .find(|month| month.title() == name)
                .cloned()
        });
        view! { <MonthCard month /> }
    };
    view! {
        <For each=names key=String::clone children=one />
        <button
            type="button"
            hidden=move || all.read().len() <= shown.get()
            on:click=move |_| *shown.write() += PAGE
        >
            "Show earlier months"
        </button>
    }
}

#[component]
fn MonthCard(month: Memo<Option<Month>>) -> impl IntoView {
    let part = move |draw: fn(&Month) -> AnyView| move || month.read().as_ref().map(draw);
    let (start, point) = month
        .get_untracked()
        .map(|month| (month.start.month_name(), month.point))?;
    Some(view! {
        <section class="card month" data-month=start data-point=point>
            {part(figures)}
            <Fold title="Plot and calculation">{part(working)}</Fold>
        </section>
    })
}

/// Draws a figure, and under it the reason for its outcome once that is asked for.
#[component]
fn FigureRow(figure: MonthFigure) -> impl IntoView {
    let has_reason =
        figure.needs_explaining() || (figure.id.is_percent() && !figure.why.is_empty());
    let MonthFigure {
        key,
        label,
        value,
        text,
        units,
        limit,
        outcome,
        word,
        why,
        ..
    } = figure;
    let is_open = RwSignal::new(false);
    let units = value.map(|_| {
        view! {
            " "
            <span>{units}</span>
        }
    });
    let button = has_reason.then(|| {
        view! {
            " "
            <button
                type="button"
                class="link"
                aria-label=format!("Why: {label}")
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
            >
                "Why"
            </button>
        }
    });
    view! {
        <tr>
            <td>{label}</td>
            <td
                data-figure=value.map(|_| key)
                data-value=value.map(|value| value.to_string())
                data-outcome=outcome.map(Compliance::name)
            >
                <b>{text}</b>
                {units}
            </td>
            <td>{limit}</td>
            <td>
                {outcome.map(|outcome| view! { <Badge status=outcome.status() text=word /> })}
                {button}
            </td>
        </tr>
        <Show when=move || is_open.get()>
            <tr class="why">
                <td colspan="4">{why.clone()}</td>
            </tr>
        </Show>
    }
}

fn figures(month: &Month) -> AnyView {
    let row = |figure| view! { <FigureRow figure /> };
    let (title, rows) = (
        month.title(),
        month.figures().into_iter().map(row).collect_view(),
    );
    view! {
        <h2>{title.clone()}</h2>
        <Table title=&title headings=&["Figure", "Report as", "Permit limit", "Outcome"]>
            {rows}
        </Table>
        <div class="notes">
            <Paragraphs of=month.remarks() />
        </div>
    }
    .into_any()
}

fn working(month: &Month) -> AnyView {
    let plot = Some(month.plot()).filter(|plot| !plot.series.is_empty());
    view! {
        {plot.map(|plot| view! { <PlotFigure plot=RwSignal::new(plot) /> })}
        <TitledTable table=month.working() />
        <p class="muted">{month.settings_in_words()}</p>
    }
    .into_any()
}
