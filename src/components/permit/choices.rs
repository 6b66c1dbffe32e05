//! The lists above a permit's table, and the list of months.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::Influent;
use mdl_engine::reporting::permit_table::PermitTable;
use mdl_engine::study::Field;
use mdl_engine::text::same_name;

use super::form::{PermitForm, point_in_words};
use crate::components::controls::Select;
use crate::components::dialog::TextInput;
use crate::state::Records;

/// A list of months reaches this far to each side of the month in view and of this month.
const MONTHS_AROUND: i32 = 24;

fn month_value(from: Option<Day>) -> String {
    from.map(|day| day.to_string()).unwrap_or_default()
}

pub(super) fn month_in_words(from: Option<Day>) -> String {
    from.map_or("The start".into(), Day::month_in_words)
}

fn month_options(months: impl IntoIterator<Item = Option<Day>>) -> Vec<(String, String)> {
    let option = |from| (month_value(from), month_in_words(from));
    months.into_iter().map(option).collect()
}

/// Chooses a first month. `None` stands for the start, which is offered only `with_start`.
#[component]
pub(super) fn FromMonth(
    id: &'static str,
    from: RwSignal<Option<Day>>,
    #[prop(optional)] with_start: bool,
) -> impl IntoView {
    let now = expect_context::<Records>()
        .today
        .get_untracked()
        .month_start();
    let shown = from.get_untracked().unwrap_or(now);
    let (first, last) = (
        shown.min(now).plus_months(-MONTHS_AROUND),
        shown.max(now).plus_months(MONTHS_AROUND),
    );
    let months = (0..).map(|later| first.plus_months(later));
    let months = months.take_while(|month| *month < last).map(Some);
    view! {
        <Select
            id
            label="From month"
            options=month_options(with_start.then_some(None).into_iter().chain(months))
            chosen=Signal::derive(move || month_value(from.get()))
            on_choose=move |value: String| from.set(Day::from_iso(&value))
        />
    }
}

/// Draws the list for one of a permit's settings, or one of the lab's rules.
#[component]
pub(super) fn SettingChoice(
    #[prop(into)] id: String,
    field: &'static Field,
    #[prop(into)] chosen: Signal<String>,
    #[prop(into)] on_choose: Callback<(String,)>,
) -> impl IntoView {
    let options = field.options().iter();
    let options = options
        .map(|own| (own.stored.into(), own.wording.into()))
        .collect();
    view! { <Select id label=field.label options chosen on_choose /> }
}

/// Showing another point or period would lose what has been typed, so those lists wait for Save.
#[component]
fn UntilChanged(table: RwSignal<PermitTable>, children: Children) -> impl IntoView {
    let is_changed = Memo::new(move |_| table.read().changes().next().is_some());
    view! { <fieldset disabled=is_changed>{children()}</fieldset> }
}

/// A lab that has no points yet gets only the box for a name.
#[component]
pub(super) fn PointChoice(form: PermitForm) -> impl IntoView {
    let PermitForm {
        table, new_name, ..
    } = form;
    let mut points = form.points.get_value();
    let (has_points, opened) = (!points.is_empty(), table.read_untracked().point.clone());
    if !points.iter().any(|own| same_name(own, &opened)) {
        points.push(opened.clone());
    }
    let first = points.iter().position(|own| same_name(own, &opened));
    let chosen = RwSignal::new(first.unwrap_or_default().to_string());
    let names = points
        .iter()
        .map(|point| point_in_words(point))
        .chain(["A new point"]);
    let options = (0..)
        .zip(names)
        .map(|(place, name): (usize, _)| (place.to_string(), name.into()))
        .collect();
    // No real point has this name, so the new point's table starts empty.
    let unused = points.concat() + " (new)";
    let name = RwSignal::new(new_name.get_untracked().unwrap_or_default());
    let choose = move |value: String| {
        let known = value
            .parse()
            .ok()
            .and_then(|place: usize| points.get(place));
        new_name.set(known.is_none().then(|| name.get_untracked()));
        form.show_point(known.unwrap_or(&unused));
        chosen.set(value);
    };
    let list = has_points.then(|| {
        view! {
            <UntilChanged table>
                <Select id="permit-point" label="Sampling point" options chosen on_choose=choose />
            </UntilChanged>
        }
    });
    view! {
        {list}
        <Show when=move || new_name.read().is_some()>
            <TextInput
                id="permit-point-name"
                label="Name of the sampling point"
                text=name
                placeholder="Such as Effluent"
                on:input=move |event| new_name.set(Some(event_target_value(&event)))
            />
        </Show>
    }
}

/// Appears once the point's limits have changed from some month on.
#[component]
pub(super) fn PeriodChoice(
    form: PermitForm,
    #[prop(into)] on_remove: Callback<()>,
) -> impl IntoView {
    let table = form.table;
    let periods = table.read_untracked().periods.clone();
    (periods.len() > 1).then(|| {
        view! {
            <UntilChanged table>
                <Select
                    id="permit-period"
                    label="Limits from"
                    options=month_options(periods)
                    chosen=Signal::derive(move || month_value(table.read().from))
                    on_choose=move |value: String| form.show_period(Day::from_iso(&value))
                />
                <button
                    type="button"
                    hidden=move || table.read().from.is_none()
                    on:click=move |_| on_remove.run(())
                >
                    "Remove this change"
                </button>
            </UntilChanged>
        }
    })
}

/// Appears once the lab has two points, since a removal needs both.
#[component]
pub(super) fn InfluentChoice(form: PermitForm) -> impl IntoView {
    let points = form.points.get_value();
    let stored = expect_context::<Records>().peek(|lab| Influent::of(lab.record()));
    let by_name = Influent::ByName.among(points.iter().map(String::as_str));
    let by_name = by_name.map_or("Not chosen".into(), |point| {
        format!("{point} (by its name)")
    });
    let mut all = vec![(Influent::ByName, by_name)];
    let named = points.iter().filter(|point| !point.is_empty());
    all.extend(named.map(|point| (Influent::At(point.clone()), point.clone())));
    all.push((Influent::NotSampled, "None of these points".into()));
    let first = all.iter().position(|(own, _)| match (own, &stored) {
        (Influent::At(own), Influent::At(chosen)) => same_name(own, chosen),
        (own, chosen) => own == chosen,
    });
    let chosen = RwSignal::new(first.unwrap_or_default().to_string());
    let options = (0..)
        .zip(&all)
        .map(|(place, (_, name)): (usize, _)| (place.to_string(), name.clone()))
        .collect();
    let choose = move |value: String| {
        if let Some((own, _)) = value.parse().ok().and_then(|place: usize| all.get(place)) {
            form.influent.set(Some(own.clone()));
        }
        chosen.set(value);
    };
    (points.len() > 1).then(|| {
        view! {
            <Select
                id="influent"
                label="Influent, for percent removal"
                options
                chosen
                on_choose=choose
            />
        }
    })
}
