//! What a lab file holds, and what can be done with it.

use std::sync::Arc;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::journal::file::FileRemark;
use mdl_engine::words::{a_few, count, list};

use crate::components::badge::Badge;
use crate::state::importer::OfferedLabFile;
use crate::state::{Importer, summarize_remarks};

#[component]
pub(super) fn AboutLabFile(offered: Arc<OfferedLabFile>) -> impl IntoView {
    let holds = format!(
        "This lab file holds {}.",
        count(offered.studies.len(), "study")
    );
    let relation = match (offered.only_here.len(), offered.is_same_lab) {
        (0, _) | (_, true) => "",
        _ if offered.is_way_back() => {
            " This browser now has other studies, which came with Replace."
        }
        _ => " None of this browser's studies is in it, so it may be another lab's.",
    };
    let only_here = list(&a_few(offered.only_here.iter().cloned()));
    let merging = if offered.is_to_keep && !offered.is_same_lab && !only_here.is_empty() {
        format!(
            " keeps everything from both, and gives {only_here} to every PC that uses the file. "
        )
    } else {
        " keeps everything from both. ".into()
    };
    let replacing = match only_here.as_str() {
        "" => " does the same here, because this browser has no study that the file lacks.".into(),
        names => format!(" keeps the file's studies, and moves {names} to the archive."),
    };
    let choice = (offered.studies_here > 0).then(|| {
        view! {
            <p>
                <b>"Merge"</b>
                {merging}
            </p>
            <p>
                <b>"Replace"</b>
                {replacing}
            </p>
            <p hidden=!offered
                .is_same_lab>
                "Neither one undoes a change that you made after the file was saved. History has each earlier value."
            </p>
        }
    });
    let removals =
        (!offered.removals.is_empty()).then(|| view! { <AfterReplace offered=offered.clone() /> });
    let found = &offered.file.remarks;
    let is_damaged = found.iter().any(FileRemark::is_damage);
    let afterwards = match (offered.is_to_keep, offered.file.copies.is_empty()) {
        (true, false) => {
            Some("It will be written again in today's format, which version 1 cannot open.")
        }
        (true, true) => is_damaged
            .then_some("Part of this file is damaged. The rest can be opened, and the damaged lines stay in it, unused."),
        (false, _) => is_damaged
            .then_some("Part of this file is damaged. The rest can be opened. The file itself is not changed."),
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
        {removals}
        {choice}
    }
}

#[component]
fn AfterReplace(offered: Arc<OfferedLabFile>) -> impl IntoView {
    let dialog = expect_context::<Importer>().dialog;
    let (question, advice) = if offered.is_way_back() {
        (
            "Go back to this lab?",
            "Choose Replace to go back, with nothing lost.",
        )
    } else {
        (
            "Keep what Replace removed?",
            "Choose Merge, and no PC loses anything.",
        )
    };
    let text = format!(
        "An earlier Replace would take {} from every PC that shares these records. {advice}",
        offered.removals
    );
    let toggle =
        move |event| dialog.write_untracked().deletes_replaced = event_target_checked(&event);
    let may_delete = offered.removals.has_studies() && !offered.is_way_back();
    view! {
        <div class="caution tick">
            <Badge status=Status::Advice text=question />
            <p>{text}</p>
            <Show when=move || may_delete>
                <label>
                    <input type="checkbox" on:change=toggle />
                    "Instead, delete these studies on every PC. They go to the archive."
                </label>
            </Show>
        </div>
    }
}

#[component]
pub(super) fn LabFileButtons(offered: Arc<OfferedLabFile>) -> impl IntoView {
    let importer: Importer = expect_context();
    let merge = move |_| importer.merge_lab_file();
    if offered.studies_here == 0 {
        return Either::Left(view! {
            <button type="button" class="primary" on:click=merge>
                "Open"
            </button>
        });
    }
    let is_way_back = offered.is_way_back();
    Either::Right(view! {
        <div class="actions">
            <button
                type="button"
                class:primary=is_way_back
                on:click=move |_| importer.replace_with_lab_file()
            >
                "Replace"
            </button>
            <button type="button" class:primary=!is_way_back on:click=merge>
                "Merge"
            </button>
        </div>
    })
}
