//! History on paper.

use leptos::prelude::*;

use super::parts::Paper;
use crate::components::HistoryTable;
use crate::state::{HistoryList, OpenStudy, Records};

#[component]
pub(super) fn HistoryPaper(is_of_lab: bool) -> impl IntoView {
    let open = expect_context::<OpenStudy>().study.get();
    let study = (!is_of_lab).then_some(open.id.as_str());
    let listed = expect_context::<HistoryList>().of(study);
    let fingerprint = expect_context::<Records>().peek(|lab| lab.fingerprint(study));
    let title = format!(
        "History: {}",
        if is_of_lab {
            "the whole lab"
        } else {
            open.name()
        }
    );
    let basis = format!(
        "{} Times are by the clock of the PC that was used.",
        listed.caption()
    );
    view! {
        <Paper title basis fingerprint>
            <HistoryTable events=listed.events is_of_lab />
        </Paper>
    }
}
