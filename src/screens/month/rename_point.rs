//! Renaming a sampling point, which is also how two tabs for one place are joined.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::lab::LAB_RECORD;
use mdl_engine::reporting::former_points::{FormerPoints, forget};
use mdl_engine::reporting::grid::point_name;
use mdl_engine::words::quoted;

use crate::browser::dom;
use crate::components::{Badge, Dialog, DialogFooter, Keyed, Paragraphs, TextInput};
use crate::state::{Editor, Records, ReportMonth};

const DIALOG: &str = "rename-point";

#[component]
pub(super) fn RenamePointDialog(
    point: String,
    mut points: Vec<String>,
    is_renaming: RwSignal<bool>,
) -> impl IntoView {
    let editor: Editor = expect_context();
    let months: ReportMonth = expect_context();
    let records: Records = expect_context();
    points.retain(|other| *other != point && !other.is_empty());
    let title = match point.as_str() {
        "" => "Name the point of these results".into(),
        named => format!("Rename {named}"),
    };
    let point = StoredValue::new(point);
    let (name, problem) = (RwSignal::<String>::default(), RwSignal::<String>::default());
    let plan = Memo::new(move |_| {
        records.watch_entries(|lab| lab.plan_renaming(&point.read_value(), &name.read()))
    });
    let close = move || {
        dom::close_modal(DIALOG);
        is_renaming.set(false);
    };
    let rename = move || match plan.get_untracked() {
        Ok(plan) => {
            let (from, to) = (point.get_value(), plan.new_name());
            editor.change(|lab| lab.rename_point(&plan));
            months.follow_renaming(&from, to);
            editor.say_edited(format!("{} is now {to}.", point_name(&from)));
            close();
        }
        Err(why) => problem.set(why.to_string()),
    };
    let shown_problem = Signal::derive(move || match *plan.read() {
        Ok(_) => String::new(),
        Err(_) => problem.get(),
    });
    let caution = |text: String| view! { <Badge status=Status::Advice text /> };
    view! {
        <Dialog id=DIALOG title on_submit=rename on_cancel=close>
            <div class="dialog-steps">
                <p class="muted">
                    "If this tab and another are the same place, enter the other tab's name to join them."
                </p>
                <TextInput id="point-name" label="New name" text=name suggestions=points />
                <Keyed value=move || plan.get().ok() let:plan>
                    <Paragraphs of=plan.outcome() />
                    {plan.cautions().into_iter().map(caution).collect_view()}
                </Keyed>
                <FormerNames point=point.get_value() />
            </div>
            <DialogFooter action="Rename" problem=shown_problem on_cancel=close />
        </Dialog>
    }
}

#[component]
fn FormerNames(point: String) -> impl IntoView {
    let editor: Editor = expect_context();
    let records: Records = expect_context();
    let names = move || {
        records.watch_entries(|lab| {
            let studies: Vec<_> = lab.own_studies().cloned().collect();
            FormerPoints::of(lab.record(), &studies).names_of(&point)
        })
    };
    let line = move |name: String| {
        let (shown, name) = (quoted(&name), StoredValue::new(name));
        let forget = move || {
            editor.change(|lab| lab.edit(LAB_RECORD, |record| forget(record, &name.read_value())));
        };
        view! {
            <p class="muted">
                {format!(
                    "Later files that say {shown} will go to this point. To move a result that is here already, click it and choose Details. ",
                )} <button type="button" class="link" on:click=move |_| editor.with_name(forget)>
                    {format!("Forget {shown}")}
                </button>
            </p>
        }
    };
    view! { <For each=names key=String::clone children=line /> }
}
