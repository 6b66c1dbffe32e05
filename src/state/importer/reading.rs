//! From a file to its preview, by way of the worker.

use std::sync::Arc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::ProcedureId;

use mdl_engine::journal::{Id, file};
use mdl_engine::study::{Kind, field};
use mdl_import::preview::{Request, View, Window};
use mdl_import::size_limit;
use mdl_worker::{Job, Reply};

use super::{DESTINATION, DIALOG, Importer, MATCHING, PASTED, Reading, Shown};

use crate::browser::dom;
use crate::browser::files::Upload;
use crate::browser::notes::Note;
use crate::browser::worker::Worker;
use crate::state::navigation::Route;

/// Most files have cells to show by then, so a dialog that only says to wait does not flash by.
const MILLISECONDS_UNSEEN: u32 = 200;

/// So many bytes tell a lab file, which may be larger than any other.
const START: usize = 64;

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
        let (number, bytes) = (self.begin(PASTED.into()), table.into());
        if let Some(kind) = kind.filter(|kind| *kind != Kind::Sample) {
            let procedure = self.open.study.read_untracked().procedure;
            self.with_reading(number, |reading| {
                let answers = &mut reading.request.answers;
                answers.insert("kind".into(), kind.name().into());
                if procedure != ProcedureId::Replicates {
                    answers.insert(Request::PROCEDURE.into(), procedure.name().into());
                }
            });
        }
        spawn_local(async move {
            if let Err(problem) = self.read(number, String::new(), bytes).await {
                self.refuse(number, &problem);
            }
        });
    }

    pub(crate) fn answer(self, key: &str, value: String) {
        let place = value.parse().unwrap_or(0);
        match key {
            Window::TABLE => {
                return self.look(|view| {
                    *view = View {
                        table: Some(place),
                        ..View::default()
                    }
                });
            }
            Window::COLUMNS => return self.look(|view| view.column = place),
            DESTINATION => self.shown.write().destination.clone_from(&value),
            _ => {}
        }
        self.shown.write().progress = "Applying your answer".into();
        self.with_reading(self.current(), |reading| {
            reading.request.answers.insert(key.into(), value);
            reading.unanswered += 1;
            if let Some(worker) = &reading.worker {
                worker.send(&Job::Preview(reading.request.clone()));
                worker.send(&Job::Window(reading.view));
            }
        });
    }

    /// Moves the grid to another part of the file.
    pub(crate) fn look(self, change: impl FnOnce(&mut View)) {
        self.with_reading(self.current(), |reading| {
            let before = reading.view;
            change(&mut reading.view);
            if let Some(worker) = reading.worker.as_ref().filter(|_| reading.view != before) {
                worker.send(&Job::Window(reading.view));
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
        request.samples = self.navigation.is_at(Route::Results);
        self.messages.problem.set(None);
        self.shown.set(Shown {
            name: Some(name),
            samples: request.samples,
            destination: MATCHING.into(),
            ..Shown::default()
        });
        let mut work = self.work.write_value();
        work.number += 1;
        work.reading = Some(Reading {
            request,
            worker: None,
            view: View::default(),
            unanswered: 1,
            arriving: vec![],
            studies: Arc::default(),
            landed_on: Id::default(),

            to_keep: None,
            accepted: false,
        });
        let number = work.number;
        Timeout::new(MILLISECONDS_UNSEEN, move || self.open_dialog(number)).forget();
        number
    }

    pub(super) fn open_dialog(self, number: u32) {
        if number == self.current() && !self.shown.read_untracked().is_in_view() {
            self.shown.write().progress = "Reading the file".into();
        }
    }

    /// Ends this import, and starts on the next of several files.
    pub(super) fn end(self) {
        dom::close_modal(DIALOG);
        self.clear();
    }

    /// Closing the dialog would lay out again a screen that is about to go, and hold up the next.
    pub(super) fn end_at(self, route: Route) {
        let is_there = self.navigation.is_at(route);
        self.navigation.go(route);
        if is_there { self.end() } else { self.clear() }
    }

    fn clear(self) {
        self.work
            .update_value(|work| (work.number, work.reading) = (work.number + 1, None));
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
        let fits = size_limit::check(upload.size());
        let is_wanted = fits.is_ok() && !is_json;
        let bytes = upload
            .read(if is_wanted { upload.size() } else { START })
            .await?;
        if is_json || file::looks_like_one(&bytes) {
            return self.offer_lab_file(number, upload).await;
        }
        fits.map_err(|refusal| refusal.to_string())?;
        self.read(number, upload.name(), bytes).await
    }

    async fn read(self, number: u32, name: String, bytes: Vec<u8>) -> Result<(), String> {
        let worker = Worker::start(move |reply| self.receive(number, reply)).await?;
        self.records.all_loaded().await;
        self.with_reading(number, |reading| {
            let request = &mut reading.request;
            request.layouts = serde_json::from_str(&Note::OldMappings.get()).unwrap_or_default();
            self.records.peek(|lab| {
                request.layouts.extend(lab.layouts());
                request
                    .analytes
                    .extend(lab.studies().map(|study| study.get(&field::ANALYTE).into()));
            });
            worker.send(&Job::Open {
                name,
                bytes,
                request: request.clone(),
            });
            worker.send(&Job::Window(reading.view));
            reading.worker = Some(worker);
        });
        Ok(())
    }

    fn receive(self, number: u32, reply: Reply) {
        match reply {
            Reply::Progress(progress) if number == self.current() => {
                if self.shown.read_untracked().is_in_view() {
                    self.shown.update(|shown| shown.progress = progress);
                }
            }
            Reply::Study(study) => {
                self.with_reading(number, |reading| reading.arriving.push(study));
            }
            Reply::Preview(preview) => {
                self.with_reading(number, |reading| {
                    reading.studies = std::mem::take(&mut reading.arriving).into();
                });
                spawn_local(self.land(number, preview));
            }
            Reply::Window(window) if number == self.current() => {
                self.open_dialog(number);
                self.shown.write().window = Some(window.into());
            }

            Reply::Refused(problem) => self.refuse(number, &problem),
            Reply::Progress(_) | Reply::Window(_) | Reply::Exported(_) => {}
        }
    }
}
