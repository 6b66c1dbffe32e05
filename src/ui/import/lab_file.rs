//! Opening a lab file, with the choice to merge or replace.

use std::sync::Arc;

use leptos::prelude::*;

use super::{current, end, shown};
use crate::browser::files::Upload;
use crate::browser::notes::Note;
use crate::ui::state::{Route, app, lab};
use crate::ui::widgets::{button, group, nothing};
use mdl_engine::lab::file;
use mdl_engine::study::Study;
use mdl_engine::words::count;

pub(super) async fn open(upload: &Upload, number: u32) -> Result<(), String> {
    if upload.size() > file::MOST_BYTES {
        return Err("It is larger than 250 MB, which is the limit for a lab file.".into());
    }
    let studies = file::read(&upload.read(upload.size()).await?.to_vec())?;
    if number == current() {
        shown().update(|shown| {
            (shown.progress, shown.lab_file) = (String::new(), Some(Arc::new(studies)))
        });
    }
    Ok(())
}

pub(super) fn describe(studies: &[Study]) -> String {
    let holds = format!("This lab file holds {}.", count(studies.len(), "study"));
    match lab(|lab| lab.studies().len()) {
        0 => holds,
        here => format!(
            "{holds} This browser holds {here}. Merge keeps everything from both; Replace keeps only the file's."
        ),
    }
}

pub(super) fn buttons() -> AnyView {
    let Some(studies) = shown().get().lab_file else {
        return nothing();
    };
    let merged = studies.clone();
    let merge = move || {
        let twice = app().change(|lab| lab.merge_with(merged.to_vec()));
        let kept = if twice > 0 {
            format!(
                " {} differed, so both versions are kept.",
                count(twice, "study")
            )
        } else {
            String::new()
        };
        finish(format!("Merged the lab file.{kept}"));
    };
    let replace = move || {
        app().change(|lab| lab.replace_with(studies.to_vec()));
        Note::FileSaved.set(&app().today.get_untracked().to_string());
        app().mark_file(false);
        finish(format!("Opened {}.", count(studies.len(), "study")));
    };
    if lab(|lab| lab.studies().len() == 0) {
        button("Open", "primary", replace)
    } else {
        group(
            "actions",
            vec![
                button("Replace", "", replace),
                button("Merge", "primary", merge),
            ],
        )
    }
}

fn finish(message: String) {
    app().done(message);
    app().go(Route::Studies);
    end();
}
