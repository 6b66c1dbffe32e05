//! The worksheet: the open study's form beside its result.

mod cell_keys;
mod exclusion;
mod field;
mod grid;
mod row;

use leptos::prelude::*;

pub(super) use field::fields;

use super::state::{Route, app, lab, lab_mut};
use super::widgets::{button, card, fold, group, keyed, live, nothing, text};
use super::{adopted, downloads, import, print, result};
use crate::browser::dom;
use mdl_engine::examples::EXAMPLES;
use mdl_engine::lab::{Edit, Lab};
use mdl_engine::procedures::form::{Form, Section};
use mdl_engine::procedures::{self, MENU, Procedure};
use mdl_engine::study::field::COMMA;

pub(super) fn screen() -> AnyView {
    let actions = vec![
        undo_button(),
        button("New study", "", new_study),
        examples(),
        import::picker(),
        button("Export CSV", "", || {
            downloads::study_csv(
                &app().study.get_untracked(),
                &app().evaluation.get_untracked(),
            );
        }),
        button("Export Excel", "", downloads::workbook),
        print::button(),
    ];
    let sheet = keyed(
        || (app().open.get(), Procedure::of(&app().study.read())),
        |(_, procedure)| sheet(&procedure.form),
    );
    group(
        "",
        vec![
            group("toolbar", vec![procedure_menu(), group("actions", actions)]),
            notice(),
            sheet,
        ],
    )
}

fn sheet(form: &'static Form) -> AnyView {
    static COMMA_SETTING: [&mdl_engine::study::Field; 1] = [&COMMA];
    let mut left = vec![card(
        "Study",
        vec![fields(form.header), fields(form.inputs)],
    )];
    left.extend(grids(form));
    let mut settings: Vec<_> = form
        .sections
        .iter()
        .map(|section| folded(section))
        .collect();
    settings.push(super::widgets::when(
        || !app().study.read().get(&COMMA).is_empty(),
        || fields(&COMMA_SETTING),
    ));
    let entries = group("entries", left);
    group(
        "columns",
        vec![
            entries,
            group("outcome", vec![result::panel(), adopted::history()]),
            group("card settings", settings),
        ],
    )
}

/// Open from the start if it holds something that changes the result.
fn folded(section: &'static Section) -> AnyView {
    let study = app().study.get_untracked();
    let in_use = section.changes_the_result
        && section
            .fields
            .iter()
            .any(|field| !study.typed(field.key).is_empty());
    fold(section.title, in_use && study.adopted.is_empty(), || {
        fields(section.fields)
    })
}

pub(super) fn grids(form: &'static Form) -> Vec<AnyView> {
    let one = |described: &'static procedures::form::Grid| match described.rows {
        0 => group(
            "card settings",
            vec![fold(
                described.title,
                app().study.read_untracked().has(described.kind),
                move || grid::grid(described),
            )],
        ),
        _ => card(described.title, vec![grid::grid(described)]),
    };
    form.grids.iter().map(one).collect()
}

pub(super) fn new_study() {
    app().open_study(lab_mut(Lab::new_id));
    app().go(Route::Worksheet);
    dom::focus_soon("analyte".into());
}

pub(super) fn undo_button() -> AnyView {
    let possible = || {
        app().changed.track();
        lab(|lab| lab.can_undo(&app().open.read()))
    };
    let undo = |_| app().undo();
    view! { <button type="button" disabled=move || !possible() on:click=undo>"Undo edit"</button> }
        .into_any()
}

fn procedure_menu() -> AnyView {
    let option = |procedure: &&'static Procedure| {
        let name = procedure.name;
        view! { <option value=name prop:selected=move || app().procedure.get().name == name>{procedure.title}</option> }
    };
    let groups = MENU.iter().map(|(title, procedures)| view! { <optgroup label=*title>{procedures.iter().map(option).collect::<Vec<_>>()}</optgroup> });
    view! {
        <div class="field choice">
            <label for="procedure">"Procedure"</label>
            <select id="procedure" on:change=|event| app().edit(Edit::Other, |study| study.procedure = event_target_value(&event))>
                {groups.collect::<Vec<_>>()}
            </select>
        </div>
    }
    .into_any()
}

fn notice() -> AnyView {
    let offer = keyed(
        || app().evaluation.read().guidance.offer,
        |offer| {
            offer.map_or_else(nothing, |(label, name)| {
                button(label, "link", move || {
                    app().edit(Edit::Other, |study| procedures::go_on_with(study, name))
                })
            })
        },
    );
    group(
        "notice",
        vec![live(|| text("", app().procedure.get().notice)), offer],
    )
}

/// An example is a study of its own, so it never replaces the user's work.
pub(super) fn load_example(title: &str) {
    let Some(example) = EXAMPLES.iter().find(|example| example.title == title) else {
        return;
    };
    let study = example.study(app().today.get_untracked());
    let same = |other: &&std::sync::Arc<mdl_engine::study::Study>| {
        other.procedure == study.procedure
            && other.fields == study.fields
            && other.adopted.is_empty()
            && other.same_entries(&study)
    };
    let untouched = lab(|lab| lab.studies().find(same).map(|other| other.id.clone()));
    app().open_study(untouched.unwrap_or_else(|| {
        app()
            .change(|lab| lab.apply(Edit::Other, vec![study], &[]))
            .concat()
    }));
    app().go(Route::Worksheet);
}

fn examples() -> AnyView {
    let of = |procedure: &'static Procedure| {
        let titles = EXAMPLES
            .iter()
            .filter(|example| example.procedure == procedure.name)
            .map(|example| view! { <option>{example.title}</option> });
        view! { <optgroup label=procedure.title>{titles.collect::<Vec<_>>()}</optgroup> }
    };
    let reset = Trigger::new();
    let choose = move |event| {
        load_example(&event_target_value(&event));
        reset.notify();
    };
    let selected = move || {
        reset.track();
        ""
    };
    view! {
        <select class="menu" aria-label="Load example" on:change=choose prop:value=selected>
            <option value="">"Load example"</option>
            {Procedure::all().map(of).collect::<Vec<_>>()}
        </select>
    }
    .into_any()
}
