//! The self-check runs published data in the user's own browser.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::examples::self_check::{self, CheckedFigure};
use mdl_engine::{PRODUCT, VERSION};

use crate::components::{Badge, Table, TextCells};
use crate::state::Records;

#[component]
pub(super) fn SelfCheck() -> impl IntoView {
    let lines = self_check::run(expect_context::<Records>().today.get());
    let (agreeing, all) = (
        lines.iter().filter(|line| line.agrees()).count(),
        lines.len(),
    );
    let status = if agreeing == all {
        Status::Pass
    } else {
        Status::Fail
    };
    let about = format!(
        "{PRODUCT} {VERSION} has just run these published data in this browser. The expected \
         values were worked out separately, with SciPy. Wisconsin's guidance prints 0.041 for \
         ammonia and 0.41 for lead because it rounds the standard deviation before \
         multiplying."
    );
    view! {
        <p data-self-check=status.name()>
            <Badge status text=format!("{agreeing} of {all} figures agree") />
        </p>
        <p>{about}</p>
        <Table title="Self-check" headings=&["Study", "Figure", "Expected", "Computed", "Outcome"]>
            {lines.into_iter().map(|line| view! { <SelfCheckRow line /> }).collect_view()}
        </Table>
    }
}

#[component]
fn SelfCheckRow(line: CheckedFigure) -> impl IntoView {
    let (status, text) = if line.agrees() {
        (Status::Pass, "Agrees")
    } else {
        (Status::Fail, "Differs")
    };
    view! {
        <tr>
            <TextCells of=[line.case.into(), line.figure, line.expected.into(), line.computed] />
            <td>
                <Badge status text />
            </td>
        </tr>
    }
}
