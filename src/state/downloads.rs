//! The files that the user can save.

use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::evaluation::Evaluation;
use mdl_engine::export::parts::{as_csv, month_csv};
use mdl_engine::export::{audit, calendar, csv, file_name, summary};
use mdl_engine::lab::Lab;
use mdl_engine::lab::audit::AuditReport;
use mdl_engine::lab::history::when;
use mdl_engine::procedures::peers;
use mdl_engine::study::{Kind, Study};
use mdl_worker::{Export, Job, Reply};

use super::editor::Editor;
use super::last_file::{How, LastFile};
use super::listings::Listings;
use super::messages::Messages;
use super::months::ReportMonth;
use super::open_study::OpenStudy;
use super::records::Records;

use crate::browser::clock::{self, Pace};
use crate::browser::files::download;
use crate::browser::host;
use crate::browser::worker::Worker;

const NO_SINGLE_FILE: &str =
    "mdl-calculator.html could not be fetched from this site. Try again when you are online.";

#[derive(Clone, Copy)]
pub(crate) struct Downloads {
    messages: Messages,
    records: Records,
    open: OpenStudy,
    last_file: LastFile,
    editor: Editor,
    listings: Listings,
    /// Keeps each worker alive, under its job's number, until it has written its file.
    writers: StoredValue<HashMap<u32, Worker>, LocalStorage>,
    jobs: StoredValue<u32>,
}

impl Downloads {
    pub(super) fn new() -> Self {
        Self {
            messages: expect_context(),
            records: expect_context(),
            open: expect_context(),
            last_file: expect_context(),
            editor: expect_context(),
            listings: expect_context(),
            writers: StoredValue::new_local(HashMap::new()),
            jobs: StoredValue::new(0),
        }
    }

    pub(crate) fn record_csv(study: &Study, evaluation: &Evaluation) {
        download(
            &file_name("MDL", study.name(), "csv"),
            csv::study(study, evaluation).as_bytes(),
        );
    }

    /// An exported study stands alone, so it takes its flows with it.
    fn study_for_reporting(self) -> Arc<Study> {
        let study = self.open.study.get_untracked();
        self.records
            .peek(|lab| lab.for_reporting(&study, &lab.flows()))
    }

    pub(crate) fn study_csv(self) {
        if !self.editor.finish() {
            return;
        }
        Self::record_csv(
            &self.study_for_reporting(),
            &self.open.evaluation.get_untracked(),
        );
    }

    pub(crate) fn results_csv(self) {
        if !self.editor.finish() {
            return;
        }
        let (study, report) = (
            self.open.study.get_untracked(),
            self.open.evaluation.get_untracked(),
        );
        download(
            &file_name("Results", study.name(), "csv"),
            csv::results(&study, &report).as_bytes(),
        );
    }

    pub(crate) fn lab_file(self) {
        if !self.editor.finish() {
            return;
        }
        let name = format!("MDL-lab-{}.json", self.records.today.get_untracked());
        download(&name, self.records.peek(Lab::write_file).as_bytes());
        self.last_file.set(
            self.records.peek(Lab::checksum),
            How::Downloaded(when(&clock::now())),
        );
    }

    pub(crate) fn single_file(self) {
        spawn_local(async move {
            match host::single_file().await {
                Some(bytes) => download("mdl-calculator.html", &bytes),
                None => self.messages.warn(NO_SINGLE_FILE.into()),
            }
        });
    }

    pub(crate) fn unreadable_records(texts: &[String]) {
        download("MDL-unreadable-data.txt", texts.join("\n").as_bytes());
    }

    pub(crate) fn calendar(self) {
        let today = self.records.today.get_untracked();
        let listings: Vec<_> = self
            .records
            .own_studies()
            .iter()
            .map(|study| self.listings.of(study, today))
            .collect();
        let reminders = calendar::reminders(listings.iter().map(Arc::as_ref), today);
        let revision = clock::seconds_since_2020();
        self.export_in_worker(
            "MDL-due-dates.ics".into(),
            Export::Calendar {
                reminders,
                today,
                revision,
            },
        );
    }

    pub(crate) fn audit_csv(pack: AuditReport) {
        let name = file_name("MDL audit", &pack.period.to_string(), "csv");
        download(&name, as_csv(&audit::parts(pack)).as_bytes());
    }

    pub(crate) fn audit_workbook(self, pack: AuditReport) {
        let name = file_name("MDL audit", &pack.period.to_string(), "xlsx");
        let period_end = pack.period.to;
        let parts = audit::parts(pack);
        self.export_in_worker(name, Export::AuditWorkbook { parts, period_end });
    }

    pub(crate) fn month_csv(months: ReportMonth) {
        let name = file_name("Results", &months.start().month_name(), "csv");
        download(&name, month_csv(months.sheet(), &months.flows()).as_bytes());
    }

    pub(crate) fn month_workbook(self, months: ReportMonth) {
        let (start, mut studies) = (months.start(), months.studies());
        studies.retain(|study| study.has(Kind::Sample) || study.test().can_report());
        let export = Export::MonthWorkbook {
            studies,
            flows: months.flows(),
            month_start: start,
            today: self.records.today.get_untracked(),
        };
        self.export_in_worker(file_name("Results", &start.month_name(), "xlsx"), export);
    }

    pub(crate) fn summary_csv(self) {
        let (records, today) = (self.records, self.records.today.get_untracked());
        spawn_local(async move {
            let (mut rows, mut pace) = (Vec::new(), Pace::new());
            for study in records.own_studies() {
                let row = |lab: &Lab| summary::row(&study, today, lab.studies().map(Arc::as_ref));
                rows.push(records.peek(row));
                pace.yield_if_due().await;
            }
            download(
                &format!("MDL-summary-{today}.csv"),
                summary::write(rows).as_bytes(),
            );
        });
    }

    pub(crate) fn workbook(self) {
        if !self.editor.finish() {
            return;
        }
        let (study, today) = (
            self.study_for_reporting(),
            self.records.today.get_untracked(),
        );
        let name = file_name("MDL", study.name(), "xlsx");
        let peers = self.records.peek(|lab| {
            let peers = peers(&study, lab.studies().map(Arc::as_ref));
            peers.into_iter().cloned().collect()
        });
        self.export_in_worker(
            name,
            Export::StudyWorkbook {
                study,
                peers,
                today,
            },
        );
    }

    /// Has a worker write the file, and saves it under this name.
    fn export_in_worker(self, name: String, export: Export) {
        *self.jobs.write_value() += 1;
        let number = self.jobs.get_value();
        let finished = move |reply| {
            match reply {
                Reply::Refused(problem) => self.messages.warn(problem),
                Reply::Exported(bytes) => download(&name, &bytes),
                _ => return,
            }
            self.writers.write_value().remove(&number);
        };
        spawn_local(async move {
            match Worker::start(finished).await {
                Ok(worker) => {
                    worker.send(&Job::Export(export));
                    self.writers.write_value().insert(number, worker);
                }
                Err(problem) => self.messages.warn(problem),
            }
        });
    }
}
