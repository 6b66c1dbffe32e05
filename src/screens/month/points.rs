//! A tab for each sampling point, and adding or renaming one.

use leptos::prelude::*;
use mdl_engine::reporting::grid::point_name;

use super::rename_point::RenamePointDialog;
use crate::browser::dom;
use crate::components::{Dialog, DialogFooter, TextInput};
use crate::state::ReportMonth;

const DIALOG: &str = "new-point";

#[component]
pub(super) fn PointTabs(points: Memo<Vec<String>>, point: Memo<String>) -> impl IntoView {
    let months: ReportMonth = expect_context();
    let (is_adding, is_renaming) = (RwSignal::new(false), RwSignal::new(false));
    let tab = move |own: String| {
        let (name, own) = (point_name(&own).to_owned(), StoredValue::new(own));
        view! {
            <button
                type="button"
                role="tab"
                aria-selected=move || (*point.read() == *own.read_value()).to_string()
                on:click=move |_| months.choose_point(&own.read_value())
            >
                {name}
            </button>
        }
    };
    view! {
        <div class="points">
            <div role="tablist" aria-label="Sampling points">
                <For each=move || points.get() key=String::clone children=tab />
            </div>
            <button
                type="button"
                class="link"
                aria-label=move || format!("Rename {}", point_name(&point.read()))
                hidden=move || months.shows_example()
                on:click=move |_| is_renaming.set(true)
            >
                "Rename"
            </button>
            <button type="button" class="link" on:click=move |_| is_adding.set(true)>
                "Add a point"
            </button>
            <Show when=move || is_adding.get()>
                <NewPointDialog is_adding />
            </Show>
            <Show when=move || is_renaming.get()>
                <RenamePointDialog
                    point=point.get_untracked()
                    points=points.get_untracked()
                    is_renaming
                />
            </Show>
        </div>
    }
}

#[component]
fn NewPointDialog(is_adding: RwSignal<bool>) -> impl IntoView {
    let months: ReportMonth = expect_context();
    let (name, problem) = (RwSignal::<String>::default(), RwSignal::<String>::default());
    let close = move || {
        dom::close_modal(DIALOG);
        is_adding.set(false);
    };
    let add = move || match name.get_untracked().trim() {
        "" => problem.set("Enter the point's name, as your permit has it.".into()),
        name => {
            months.choose_point(name);
            close();
        }
    };
    view! {
        <Dialog
            id=DIALOG
            title="Add a sampling point"
            on_submit=add
            on_cancel=close
            needs_no_name=true
        >
            <TextInput id="new-point-name" label="Name" text=name placeholder="Outfall 002" />
            <p class="muted">
                "Each point has its own sheet and its own permit limits. A point is kept once you enter a result for it."
            </p>
            <DialogFooter action="Add" problem on_cancel=close />
        </Dialog>
    }
}
