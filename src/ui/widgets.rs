//! Small pieces that several screens use. They box their closures, so that each is compiled once.

use leptos::prelude::*;

use crate::browser::dom;
use mdl_engine::evaluation::{Status, Table, Verdict};

pub(super) fn button(label: &str, class: &'static str, action: impl Fn() + 'static) -> AnyView {
    boxed_button(label.into(), class, Box::new(action))
}

fn boxed_button(label: String, class: &'static str, action: Box<dyn Fn()>) -> AnyView {
    view! { <button type="button" class=class on:click=move |_| action()>{label}</button> }
        .into_any()
}

pub(super) fn text(class: &'static str, text: impl Into<String>) -> AnyView {
    paragraph(class, text.into())
}

fn paragraph(class: &'static str, text: String) -> AnyView {
    view! { <p class=class>{text}</p> }.into_any()
}

pub(super) fn group(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub(super) fn card(title: &str, children: Vec<AnyView>) -> AnyView {
    view! { <section class="card"><h2>{title.to_owned()}</h2>{children}</section> }.into_any()
}

pub(super) fn heading(title: &str) -> AnyView {
    view! { <h3>{title.to_owned()}</h3> }.into_any()
}

pub(super) fn nothing() -> AnyView {
    ().into_any()
}

/// A part of the page that is drawn again when what it reads changes.
pub(super) fn live(draw: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    let draw: Box<dyn Fn() -> AnyView + Send + Sync> = Box::new(draw);
    draw.into_any()
}

/// Like a memo, but what reads it is not even woken until it differs. That matters with hundreds of readers.
pub(super) fn follow<T: PartialEq + Send + Sync + 'static>(
    now: impl Fn() -> T + 'static,
) -> ReadSignal<T> {
    let (value, set) = signal(untrack(&now));
    Effect::new(move || {
        let now = now();
        if *value.read_untracked() != now {
            set.set(now);
        }
    });
    value
}

/// Drawn afresh, with state of its own, only when `key` changes. So typing inside it never loses focus.
pub(super) fn keyed<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    draw: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let key = Memo::new(move |_| key());
    afresh(
        Box::new(move || key.with(|_| ())),
        Box::new(move || draw(key.get_untracked())),
    )
}

fn afresh(
    track: Box<dyn Fn() + Send + Sync>,
    draw: Box<dyn Fn() -> AnyView + Send + Sync>,
) -> AnyView {
    let version = Memo::new(move |before: Option<&usize>| {
        track();
        before.map_or(0, |version| version + 1)
    });
    let draw = std::sync::Arc::new(draw);
    each(
        Box::new(move || vec![version.get()]),
        std::sync::Arc::new(move |_| draw()),
    )
}

/// A child for each number, which lives as long as its number is in the list.
pub(super) fn each(
    numbers: Box<dyn Fn() -> Vec<usize> + Send>,
    draw: std::sync::Arc<dyn Fn(usize) -> AnyView + Send + Sync>,
) -> AnyView {
    view! { <For each=numbers key=|number| *number children=move |number| untrack(|| draw(number)) /> }.into_any()
}

pub(super) fn when(
    shown: impl Fn() -> bool + Send + Sync + 'static,
    draw: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    boxed_when(Box::new(shown), Box::new(draw))
}

fn boxed_when(
    shown: Box<dyn Fn() -> bool + Send + Sync>,
    draw: Box<dyn Fn() -> AnyView + Send + Sync>,
) -> AnyView {
    keyed(shown, move |shown| if shown { draw() } else { nothing() })
}

/// A section that costs nothing while it is closed.
pub(super) fn fold(
    title: &str,
    open: bool,
    draw: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let shown = RwSignal::new(open);
    folded(title.into(), shown, when(move || shown.get(), draw))
}

fn folded(title: String, shown: RwSignal<bool>, inside: AnyView) -> AnyView {
    let toggle = move |event: leptos::ev::MouseEvent| {
        event.prevent_default();
        shown.update(|shown| *shown = !*shown);
    };
    view! { <details open=move || shown.get()><summary on:click=toggle>{title}</summary>{inside}</details> }.into_any()
}

/// A labelled list of choices. A `hint` describes it without being part of its name.
pub(super) fn select(
    id: String,
    label: &str,
    hint: &str,
    options: Vec<(String, String)>,
    chosen: Signal<String>,
    choose: Box<dyn Fn(String)>,
) -> AnyView {
    let option = |(value, wording): (String, String)| {
        let own = value.clone();
        view! { <option value=value prop:selected=move || *chosen.read() == own>{wording}</option> }
    };
    let hint_id = format!("{id}-hint");
    view! {
        <div class="field choice">
            <label for=id.clone()>{label.to_owned()}</label>
            <select id=id aria-describedby=hint_id.clone() on:change=move |event| choose(event_target_value(&event))>
                {options.into_iter().map(option).collect::<Vec<_>>()}
            </select>
            <small id=hint_id.clone()>{hint.to_owned()}</small>
        </div>
    }
    .into_any()
}

/// A box whose text is read when its dialog is submitted.
pub(super) fn question(id: &'static str, label: &'static str, value: String) -> AnyView {
    view! { <div class="field"><label for=id>{label}</label><input id=id value=value autocomplete="off" /></div> }
        .into_any()
}

/// A modal dialog, open for as long as it is on the page. Enter submits it, and Escape cancels.
pub(super) fn dialog(
    id: &'static str,
    title: String,
    children: Vec<AnyView>,
    submit: Box<dyn Fn()>,
    cancel: Box<dyn Fn()>,
) -> AnyView {
    Effect::new(move || dom::show_modal(id));
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        submit();
    };
    view! {
        <dialog id=id aria-labelledby=format!("{id}-title") on:cancel=move |_: leptos::ev::Event| cancel()>
            <form on:submit=submit><h2 id=format!("{id}-title")>{title}</h2>{children}</form>
        </dialog>
    }
    .into_any()
}

pub(super) fn submit_button(label: &'static str) -> AnyView {
    view! { <button type="submit" class="primary">{label}</button> }.into_any()
}

/// An icon and a word, never colour alone. The icon is drawn by the style sheet.
pub(super) fn badge(status: Status, word: &str) -> AnyView {
    let class = if status == Status::Needed {
        "needed"
    } else {
        status.name()
    };
    view! { <span class=format!("badge {class}")>{word.to_owned()}</span> }.into_any()
}

pub(super) fn status_of(verdict: Verdict) -> Status {
    match verdict {
        Verdict::Reportable => Status::Pass,
        Verdict::NotReportable => Status::Fail,
        Verdict::Incomplete => Status::Needed,
    }
}

pub(super) fn words(text: &str) -> AnyView {
    text.to_owned().into_any()
}

pub(super) fn table(title: &str, headings: Vec<AnyView>, rows: Vec<Vec<AnyView>>) -> AnyView {
    let row = |cells: Vec<AnyView>| view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect::<Vec<_>>()}</tr> };
    view! {
        <div class="table" role="group" tabindex="0" aria-label=title.to_owned()>
            <table>
                <thead><tr>{headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect::<Vec<_>>()}</tr></thead>
                <tbody>{rows.into_iter().map(row).collect::<Vec<_>>()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

pub(super) fn all_words(cells: &[impl AsRef<str>]) -> Vec<AnyView> {
    cells.iter().map(|cell| words(cell.as_ref())).collect()
}

/// An evaluation's table under its title, without the columns that are empty.
pub(super) fn titled_table(source: &Table) -> AnyView {
    let used = |place: usize| {
        source
            .rows
            .iter()
            .any(|row| row.get(place).is_some_and(|cell| !cell.is_empty()))
    };
    let columns: Vec<_> = (0..source.headings.len())
        .filter(|place| used(*place))
        .collect();
    let cells = |row: &Vec<String>| {
        columns
            .iter()
            .map(|place| words(row.get(*place).map_or("", String::as_str)))
            .collect()
    };
    group(
        "titled",
        vec![
            heading(&source.title),
            table(
                &source.title,
                cells(&source.headings),
                source.rows.iter().map(cells).collect(),
            ),
        ],
    )
}
