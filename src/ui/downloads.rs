//! The files that the user can save.

use std::cell::RefCell;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::state::{app, lab};
use crate::browser::notes::Note;
use crate::browser::worker::Worker;
use crate::browser::{clock::Pace, files::Bytes, files::download};
use mdl_engine::evaluation::Evaluation;
use mdl_engine::export::{csv, file_name, summary};
use mdl_engine::jobs::{Job, Reply};
use mdl_engine::lab::file;
use mdl_engine::procedures;
use mdl_engine::study::Study;

pub(super) fn study_csv(study: &Study, evaluation: &Evaluation) {
    download(
        &file_name("MDL", study.name(), "csv"),
        csv::study(study, evaluation).as_bytes(),
    );
}

pub(super) fn results_csv() {
    let study = app().study.get_untracked();
    download(
        &file_name("Results", study.name(), "csv"),
        csv::results(&study, &app().evaluation.get_untracked()).as_bytes(),
    );
}

pub(super) fn lab_file() {
    let today = app().today.get_untracked();
    download(
        &format!("MDL-lab-{today}.json"),
        lab(|lab| file::write(lab.studies().map(Arc::as_ref), today)).as_bytes(),
    );
    Note::FileSaved.set(&today.to_string());
    app().mark_file(false);
    super::saving::save();
}

pub(super) fn summary_csv() {
    spawn_local(async {
        let (today, studies) = (
            app().today.get_untracked(),
            lab(|lab| lab.studies().cloned().collect::<Vec<_>>()),
        );
        let (mut rows, mut pace) = (Vec::new(), Pace::new());
        for study in studies {
            rows.push(summary::row(
                &study,
                &lab(|lab| lab.evaluate(&study, today)),
                today,
            ));
            pace.breathe().await;
        }
        download(
            &format!("MDL-summary-{today}.csv"),
            summary::write(rows).as_bytes(),
        );
    });
}

pub(super) fn workbook() {
    thread_local!(static WRITER: RefCell<Option<Worker>> = RefCell::default());
    let (study, today) = (app().study.get_untracked(), app().today.get_untracked());
    let name = file_name("MDL", study.name(), "xlsx");
    let studies = lab(|lab| {
        file::write(
            [&*study]
                .into_iter()
                .chain(procedures::peers(&study, lab.studies().map(Arc::as_ref))),
            today,
        )
    });
    let finished = move |reply, bytes: Bytes| {
        match reply {
            Reply::Refused(problem) => app().problem.set(problem),
            _ => download(&name, &bytes.to_vec()),
        }
        WRITER.take();
    };
    spawn_local(async move {
        match Worker::start(finished).await {
            Ok(worker) => {
                worker.send(&Job::Workbook(today), Some(&Bytes::of(&studies)));
                WRITER.set(Some(worker));
            }
            Err(problem) => app().problem.set(problem),
        }
    });
}
