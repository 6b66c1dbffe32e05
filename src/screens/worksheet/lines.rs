//! The lines of Appendix C, and the t table that opens from one of them.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::procedures::{SheetLine, t_table};

use crate::browser::dom;
use crate::components::{Badge, Dialog, EachInPlace, Table};
use crate::state::OpenStudy;

#[component]
pub(super) fn Lines(lines: Memo<Vec<SheetLine>>) -> impl IntoView {
    view! {
        <dl class="lines">
            <EachInPlace items=lines let:line>
                <Line line />
            </EachInPlace>
        </dl>
    }
}

#[component]
fn Line(line: RwSignal<SheetLine>) -> impl IntoView {
    let figure = Memo::new(move |_| line.read().figure.clone());
    let status = Memo::new(move |_| Some(line.read().check.as_ref()?.status));
    let judged = move || status.get().filter(|status| *status != Status::NotRun);
    let value = move || match (figure.get(), judged()) {
        (Some(figure), _) => figure.text,
        (None, Some(_)) => String::new(),
        (None, None) => "–".into(),
    };
    let source = move || judged().and_then(|_| Some(line.read().check.as_ref()?.source.clone()));
    view! {
        <div
            data-check=move || line.read().check.as_ref().map(|check| check.key.clone())
            data-status=move || status.get().map(Status::name)
        >
            <dt>{move || line.read().label}</dt>
            <dd class="value">
                <span
                    data-figure=move || figure.get().map(|figure| figure.key)
                    data-value=move || figure.get().map(|figure| figure.value.to_string())
                >
                    {value}
                    " "
                    <small>{move || figure.get().map(|figure| figure.unit)}</small>
                </span>
                {move || judged().map(|status| view! { <Badge status text=status.word() /> })}
            </dd>
            <dd class="about">
                {move || line.read().note.clone()} " " <cite>{source}</cite>
                {line.read_untracked().has_t_table.then(|| view! { <TTableButton /> })}
            </dd>
        </div>
    }
}

#[component]
fn TTableButton() -> impl IntoView {
    const ID: &str = "t-table";
    let open: OpenStudy = expect_context();
    let is_open = RwSignal::new(false);
    let close = move || {
        dom::close_modal(ID);
        is_open.set(false);
    };
    let rows = move || {
        let lines = t_table(&open.evaluation.read()).into_iter();
        lines
            .map(|line| {
                view! {
                    <tr aria-current=line.is_the_studys.then_some("true")>
                        <td>{line.results} {line.is_the_studys.then_some(" (this study)")}</td>
                        <td>{line.degrees_of_freedom}</td>
                        <td>{format!("{:.3}", line.t)}</td>
                    </tr>
                }
            })
            .collect_view()
    };
    view! {
        <button type="button" class="link" on:click=move |_| is_open.set(true)>
            "t table"
        </button>
        <Show when=move || is_open.get()>
            <Dialog
                id=ID
                title="Student's t, one-sided at 99%"
                on_submit=close
                on_cancel=close
                needs_no_name=true
            >
                <Table
                    title="t table"
                    headings=&["Results", "Degrees of freedom (results − 1)", "t"]
                >
                    {rows}
                </Table>
                <div class="actions">
                    <button type="submit">"Close"</button>
                </div>
            </Dialog>
        </Show>
    }
}
