//! From a file to its preview, by way of the worker.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::import::absorb::{Absorber, Joining};
use mdl_engine::import::preview::{Preview, Request};
use mdl_engine::import::size;
use mdl_engine::jobs::{Job, Reply};
use mdl_engine::journal::{Id, file};
use mdl_engine::lab::Lab;
use mdl_engine::study::Kind;

use super::{DESTINATION, DIALOG, Importer, PASTED, Reading, Shown};
use crate::browser::clock::Pace;
use crate::browser::dom;
use crate::browser::files::{Bytes, Upload};
use crate::browser::notes::Note;
use crate::browser::worker::Worker;
use crate::state::navigation::Route;

impl Importer {
    pub(crate) fn files(self, mut files: Vec<Upload>) {
        if files.is_empty() {
            return;
        }
        let file = files.remove(0);
        self.work.write_value().waiting = files;
        let number = self.begin(file.name());
        spawn_local(async move {
            if let Err(problem) = self.open_file(number, &file).await {
                self.refuse(number, &problem);
            }
        });
    }

    /// `kind` is that of the grid that it was pasted into.
    pub(crate) fn pasted(self, table: &str, kind: Option<Kind>) {
        let (number, bytes) = (self.begin(PASTED.into()), Bytes::of(table));
        if let Some(kind) = kind.filter(|kind| *kind != Kind::Sample) {
            let procedure = self.open.study.read_untracked().procedure.clone();
            self.with_reading(number, |reading| {
                let answers = &mut reading.request.answers;
                answers.insert("kind".into(), kind.name().into());
                answers
                    .extend((procedure != "replicates").then(|| ("procedure".into(), procedure)));
            });
        }
        spawn_local(async move {
            if let Err(problem) = self.read(number, String::new(), bytes).await {
                self.refuse(number, &problem);
            }
        });
    }

    pub(crate) fn answer(self, key: &str, value: String) {
        self.shown.update(|shown| {
            shown.progress = "Applying your answer".into();
            match key {
                DESTINATION => shown.destination.clone_from(&value),
                "sheet" => shown.destination = MATCHING.into(),
                _ => {}
            }
        });
        self.with_reading(self.current(), |reading| {
            if key == "sheet" {
                reading.request.answers.retain(|key, _| key == "procedure");
            }
            reading.request.answers.insert(key.into(), value);
            reading.unanswered += 1;
            if let Some(worker) = &reading.worker {
                worker.send(&Job::Preview(reading.request.clone()), None);
            }
        });
    }

    pub(crate) fn cancel(self) {
        self.work.write_value().waiting.clear();
        self.end();
    }

    pub(super) fn begin(self, name: String) -> u32 {
        self.editor.finish();
        let mut request = Request::new(self.records.today.get_untracked());
        request.remembered = serde_json::from_str(&Note::Mappings.get()).unwrap_or_default();
        request.samples = self.navigation.is_at(Route::Results);
        self.messages.problem.set(None);
        self.shown.set(Shown {
            name: Some(name),
            progress: "Opening the file".into(),
            samples: request.samples,
            destination: MATCHING.into(),
            ..Shown::default()
        });
        let mut work = self.work.write_value();
        work.number += 1;
        work.reading = Some(Reading {
            request,
            worker: None,
            unanswered: 1,
            arriving: vec![],
            studies: vec![],
            landed_on: Id::default(),
            to_keep: None,
            accepted: false,
        });
        work.number
    }

    /// Ends this import, and starts on the next of several files.
    pub(super) fn end(self) {
        self.work
            .update_value(|work| (work.number, work.reading) = (work.number + 1, None));
        dom::close_modal(DIALOG);
        self.shown.set(Shown::default());
        let waiting = std::mem::take(&mut self.work.write_value().waiting);
        self.files(waiting);
    }

    pub(super) fn refuse(self, number: u32, problem: &str) {
        if number == self.current() {
            let name = self.shown.get_untracked().name.unwrap_or_default();
            self.messages.warn(format!(
                "{name} was not imported, and nothing was changed. {problem}"
            ));
            self.cancel();
        }
    }

    async fn open_file(self, number: u32, upload: &Upload) -> Result<(), String> {
        self.records.all_loaded().await;
        let is_json = upload.name().rsplit('.').next() == Some("json");
        if is_json || file::looks_like_one(&upload.read(64).await?.to_vec()) {
            return self.offer_lab_file(number, upload).await;
        }
        size::check(upload.size())?;
        self.read(number, upload.name(), upload.read(upload.size()).await?)
            .await
    }

    async fn read(self, number: u32, name: String, bytes: Bytes) -> Result<(), String> {
        let worker = Worker::start(move |reply, bytes| self.receive(number, reply, &bytes)).await?;
        self.with_reading(number, |reading| {
            worker.send(&Job::Open(name, reading.request.clone()), Some(&bytes));
            reading.worker = Some(worker);
        });
        Ok(())
    }

    fn receive(self, number: u32, reply: Reply, bytes: &Bytes) {
        match reply {
            Reply::Progress(progress) if number == self.current() => {
                self.shown.update(|shown| shown.progress = progress);
            }
            Reply::Study => match serde_json::from_str(&String::from_utf8_lossy(&bytes.to_vec())) {
                Ok(study) => _ = self.with_reading(number, |reading| reading.arriving.push(study)),
                Err(why) => self.refuse(number, &format!("A study is damaged: {why}.")),
            },
            Reply::Preview(preview) => {
                self.with_reading(number, |reading| {
                    reading.studies = std::mem::take(&mut reading.arriving);
                });
                spawn_local(self.land(number, preview));
            }
            Reply::Refused(problem) => self.refuse(number, &problem),
            Reply::Progress(_) | Reply::Workbook => {}
        }
    }

    /// Works out where each study would go.
    pub(super) async fn land(self, number: u32, preview: Preview) {
        self.records.all_loaded().await;
        let studies = self.with_reading(number, |reading| {
            reading.landed_on = self.records.peek(Lab::tally);
            reading.studies.clone()
        });
        let (existing, today) = (self.records.studies(), self.records.today.get_untracked());
        let on_screen = if self.navigation.is_at(Route::Studies) {
            String::new()
        } else {
            self.open.id.get_untracked()
        };
        let mut absorber = Absorber::new(&existing, &on_screen, today);
        absorber.exported = preview.exported;
        absorber.joining = match self.shown.get_untracked().destination.as_str() {
            "new" => Joining::Never,
            "open" => Joining::OpenStudy,
            "all" => Joining::EveryRow,
            _ => Joining::NewRows,
        };
        let (mut landings, mut pace) = (Vec::new(), Pace::new());
        for study in studies.unwrap_or_default() {
            landings.push(absorber.land(study));
            pace.breathe().await;
        }
        let settled = self.with_reading(number, |reading| {
            reading.unanswered -= 1;
            (reading.unanswered == 0).then(|| std::mem::take(&mut reading.accepted))
        });
        let Some(accepted) = settled.flatten() else {
            return;
        };
        self.shown.update(|shown| {
            shown.progress.clear();
            (shown.preview, shown.landings) = (Some(Arc::new(preview)), Arc::new(landings));
        });
        if accepted {
            self.accept();
        }
    }
}

/// The usual destination.
const MATCHING: &str = "matching";
