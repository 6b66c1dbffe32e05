//! The month's sheet on paper.

use leptos::prelude::*;
use mdl_engine::reporting::sheet::MonthSheet;

use super::parts::{Paper, Remarks, Tables, example_remarks};
use crate::state::{OpenStudy, Records};

#[component]
pub(crate) fn MonthPaper(sheet: MonthSheet) -> impl IntoView {
    let MonthSheet {
        title,
        notice,
        tables,
        ..
    } = sheet.for_paper();
    let (lab, fingerprint) =
        expect_context::<Records>().peek(|lab| (lab.name().to_owned(), lab.fingerprint(None)));
    // While an example is open, the sheet holds that example alone.
    let remarks = example_remarks(&expect_context::<OpenStudy>().study.read());
    view! {
        <Paper title=format!("{title}: {lab}").trim_end_matches(": ") basis=notice fingerprint>
            <Remarks of=remarks />
            <div class="month-sheet">
                <Tables tables />
            </div>
        </Paper>
    }
}
