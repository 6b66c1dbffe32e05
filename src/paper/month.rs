//! The month's sheet on paper.

use leptos::prelude::*;
use mdl_engine::reporting::sheet::MonthSheet;
use mdl_engine::study::Kind;

use super::parts::{Fingerprints, Paper, Remarks, Tables, example_remarks};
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
    let fingerprints = expect_context::<Records>().peek(|lab| {
        let tests = lab.own_studies().filter(|study| study.has(Kind::Sample));
        lab.fingerprints_of_samples(&tests.map(AsRef::as_ref).collect::<Vec<_>>())
    });
    // While an example is open, the sheet holds that example alone.
    let remarks = example_remarks(&expect_context::<OpenStudy>().study.read());
    view! {
        <Paper title=format!("{title}: {lab}").trim_end_matches(": ") basis=notice fingerprint>
            <Remarks of=remarks />
            <div class="month-sheet">
                <Tables tables />
            </div>
            <Fingerprints of=fingerprints />
        </Paper>
    }
}
