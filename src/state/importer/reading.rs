//! From a file to its preview, by way of the worker.

use std::collections::BTreeMap;
use std::sync::Arc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::ProcedureId;

use mdl_engine::journal::{Choices, Id, file};
use mdl_engine::study::Kind;
use mdl_engine::study::paste::PastedTable;
use mdl_import::preview::Viewport;
use mdl_import::request::{ImportAs, Request, Step};
use mdl_import::size_limit;
use mdl_worker::{Job, Reply};

use super::{ActiveImport, DIALOG, DialogState, Importer, PASTED};

use crate::browser::dom;
use crate::browser::files::Upload;
use crate::browser::notes::Note;
use crate::browser::worker::Worker;
use crate::state::navigation::Route;

/// The dialog opens after this long. Most files have cells to show by then, so a dialog that only
/// says to wait does not flash by.
const DIALOG_DELAY_MS: u32 = 200;

/// This many bytes are enough to recognize a lab file, which may be larger than any other.
const SNIFFED_BYTES: usize = 64;

impl Importer {
    pub(crate) fn files(self, mut files: Vec<Upload>) {
        if files.is_empty() {
            return;
        }
        let file = files.remove(0);
        self.queue.write_value().waiting = files;
        let number = self.begin(file.name());
        spawn_local(async move {
            if let Err(problem) = self.open_file(number, &file).await {
                self.refuse(number, &problem);
            }
        });
    }

    /// Imports a pasted table. `kind` is the kind of result in the grid that it was pasted into.
    pub(crate) fn pasted(self, table: &str, kind: Option<Kind>) {
        let table = PastedTable::of(table, self.records.today.get_untracked());
        let (number, bytes) = (self.begin(PASTED.into()), table.text.into());
        self.with_active(number, |active| {
            active.is_pasted_into_study = kind.is_some();
        });
        if let Some(kind) = kind.filter(|kind| *kind != Kind::Sample) {
            let procedure = self.open.study.read_untracked().procedure;
            self.with_active(number, |active| {
                let request = &mut active.request;
                request.expected = (kind != Kind::Blank || !table.may_hold_spikes).then_some(kind);
                if procedure != ProcedureId::Replicates {
                    request.steps = vec![Step::ImportAs(ImportAs::Study(procedure))];
                }
                active.preset_steps = request.steps.len();
            });
        }
        spawn_local(async move {
            if let Err(problem) = self.read(number, String::new(), bytes).await {
                self.refuse(number, &problem);
            }
        });
    }

    pub(crate) fn cancel(self) {
        self.queue.write_value().waiting.clear();
        self.end();
    }

    pub(super) fn begin(self, name: String) -> u32 {
        self.editor.finish();
        let mut request = Request::new(self.records.today.get_untracked());
        request.expected = self.is_at_results().then_some(Kind::Sample);
        self.messages.problem.set(None);
        self.grid_view.set(None);
        self.dialog.set(DialogState {
            name: Some(name),
            ..DialogState::default()
        });
        let mut queue = self.queue.write_value();
        queue.number += 1;
        queue.active = Some(ActiveImport {
            request,
            preset_steps: 0,
            history: vec![],
            is_pasted_into_study: false,
            worker: None,
            viewport: Viewport {
                row: 1,
                ..Viewport::default()
            },
            awaited_viewport: None,
            on_landing: None,
            pending_jobs: 1,
            arriving: vec![],
            preview: None,
            tables: Arc::default(),
            planned_against: Id::default(),

            to_keep: None,
            accepted: false,
        });
        let number = queue.number;
        Timeout::new(DIALOG_DELAY_MS, move || self.open_dialog(number)).forget();
        number
    }

    pub(super) fn is_at_results(self) -> bool {
        self.navigation.is_at(Route::Results) || self.navigation.is_at(Route::MonthSheet)
    }

    pub(super) fn open_dialog(self, number: u32) {
        if number == self.current() && !self.dialog.read_untracked().is_in_view() {
            self.dialog.write().progress = "Reading the file".into();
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
        self.queue
            .update_value(|queue| (queue.number, queue.active) = (queue.number + 1, None));
        self.dialog.set(DialogState::default());
        self.grid_view.set(None);
        let waiting = std::mem::take(&mut self.queue.write_value().waiting);
        self.files(waiting);
    }

    pub(super) fn refuse(self, number: u32, problem: &str) {
        if number == self.current() {
            let name = self.dialog.get_untracked().name.unwrap_or_default();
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
            .read(if is_wanted {
                upload.size()
            } else {
                SNIFFED_BYTES
            })
            .await?;
        if is_json || file::looks_like_lab_file(&bytes) {
            return self.offer_lab_file(number, upload).await;
        }
        fits.map_err(|refusal| refusal.to_string())?;
        self.read(number, upload.name(), bytes).await
    }

    async fn read(self, number: u32, name: String, bytes: Vec<u8>) -> Result<(), String> {
        let worker = Worker::start(move |reply| self.receive(number, reply)).await?;
        self.records.all_loaded().await;
        self.with_active(number, |active| {
            let request = &mut active.request;
            request.layouts = self.first_release_layouts();
            self.records.peek(|lab| request.describe(lab));
            worker.send(&Job::Open {
                name,
                bytes,
                request: request.clone(),
            });
            active.worker = Some(worker);
            active.ask_for_cells();
        });
        Ok(())
    }

    /// The first release kept its layouts in the browser, and not in the lab's journal.
    fn first_release_layouts(self) -> BTreeMap<String, Choices> {
        let note = Note::OldMappings.get();
        if note.is_empty() {
            return BTreeMap::new();
        }
        serde_json::from_str(&note).unwrap_or_else(|_| {
            self.messages.warn(
                "The column choices saved by version 1 cannot be read, so they are not used."
                    .into(),
            );
            BTreeMap::new()
        })
    }

    fn receive(self, number: u32, reply: Reply) {
        match reply {
            Reply::Progress(progress) if number == self.current() => {
                if self.dialog.read_untracked().is_in_view() {
                    self.dialog.update(|dialog| dialog.progress = progress);
                }
            }
            Reply::Study(study) => {
                self.with_active(number, |active| active.arriving.push(study));
            }
            Reply::Preview(preview) => {
                self.with_active(number, |active| {
                    active.tables = std::mem::take(&mut active.arriving).into();
                    active.preview = Some(preview.into());
                });
                self.plan_merge(number);
            }
            Reply::GridView(grid_view) if number == self.current() => {
                self.open_dialog(number);
                self.show_cells(grid_view);
            }
            Reply::Landed(place) => self.land(number, place),
            Reply::StepRefused(problem) => self.refuse_step(number, &problem),
            Reply::Refused(problem) => self.refuse(number, &problem),
            Reply::Progress(_) | Reply::GridView(_) | Reply::Exported(_) => {}
        }
    }
}
