//! What a lab file holds, and what can be done with it.

use std::sync::Arc;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::journal::file::FileRemark;
use mdl_engine::words::count;

use crate::state::importer::OfferedLabFile;
use crate::state::{Importer, summarize_remarks};

#[component]
pub(super) fn AboutLabFile(offered: Arc<OfferedLabFile>) -> impl IntoView {
    let holds = format!(
        "This lab file holds {}.",
        count(offered.studies.len(), "study")
    );
    let relation = match (offered.studies_here, offered.is_same_lab) {
        (0, _) => String::new(),
        (studies_here, true) => format!(" This browser holds {studies_here}."),
        (studies_here, false) => format!(
            " This browser holds {studies_here}, and none is in the file, so it may be another lab's."
        ),
    };
    let choice = (offered.studies_here > 0).then(|| {
        view! {
            <p>
                <b>"Merge"</b>
                " keeps everything from both. "
                <b>"Replace"</b>
                " also moves the studies that the file lacks to the archive."
            </p>
        }
    });
    let found = &offered.file.remarks;
    let is_damaged = found.iter().any(FileRemark::is_damage);
    let afterwards = match (offered.is_to_keep, offered.file.copies.is_empty()) {
        (true, false) => {
            Some("It will be written again in today's format, which version 1 cannot open.")
        }
        (true, true) => is_damaged
            .then_some("What is sound in it can be opened. The other lines stay in it, unused."),
        (false, _) => is_damaged
            .then_some("What is sound in it can be opened. The file itself is not changed."),
    };
    let lines = summarize_remarks(found.iter())
        .into_iter()
        .map(|line| view! { <p>{line}</p> });
    view! {
        <p>{holds}{relation}</p>
        <div class="notes" data-altered=is_damaged.then_some("")>
            {lines.collect_view()}
        </div>
        {afterwards.map(|text| view! { <p>{text}</p> })}
        {choice}
    }
}

#[component]
pub(super) fn LabFileButtons(is_lab_empty: bool) -> impl IntoView {
    let importer: Importer = expect_context();
    let merge = move |_| importer.merge_lab_file();
    if is_lab_empty {
        return Either::Left(view! {
            <button type="button" class="primary" on:click=merge>
                "Open"
            </button>
        });
    }
    Either::Right(view! {
        <div class="actions">
            <button type="button" on:click=move |_| importer.replace_with_lab_file()>
                "Replace"
            </button>
            <button type="button" class="primary" on:click=merge>
                "Merge"
            </button>
        </div>
    })
}
