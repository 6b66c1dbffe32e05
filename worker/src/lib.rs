//! What the page asks of its worker, and how that is done.

// Each error's type says what can go wrong.
#![allow(clippy::missing_errors_doc)]

pub mod jump;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use jump::Jump;
use mdl_engine::Day;
use mdl_engine::export::calendar::Reminder;
use mdl_engine::export::parts::ExportPart;
use mdl_engine::reporting::grid::PointFlows;
use mdl_engine::study::Study;
use mdl_engine::{
    evaluate::evaluate_among,
    export::{audit_workbook, ics, month_workbook, workbook},
};
use mdl_import::file::File;
use mdl_import::incoming::Incoming;
use mdl_import::preview::{GridView, Preview, Viewport};
use mdl_import::request::Request;

/// A message from the page to its worker.
#[derive(Serialize, Deserialize)]
pub enum Job {
    /// Reads a file and previews it. The worker keeps the file for the jobs that follow.
    Open {
        name: String,
        #[serde(with = "serde_bytes")]
        bytes: Vec<u8>,
        request: Request,
    },
    /// Previews the open file again, with the user's steps.
    Preview(Request),
    /// Asks for the cells that the grid has in view.
    GridView(Viewport),
    /// Asks where Ctrl and an arrow lead, since the page has only the cells in view.
    Jump(Jump),
    Export(Export),
}

/// A file for the worker to write.
#[derive(Serialize, Deserialize)]
pub enum Export {
    StudyWorkbook {
        study: Arc<Study>,
        peers: Vec<Study>,
        today: Day,
    },
    AuditWorkbook {
        parts: Vec<ExportPart>,
        period_end: Day,
    },
    MonthWorkbook {
        studies: Vec<Arc<Study>>,
        flows: Vec<PointFlows>,
        month_start: Day,
        today: Day,
    },
    Calendar {
        reminders: Vec<Reminder>,
        today: Day,
        revision: u32,
    },
}

/// A message from the worker to the page.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(String),
    /// One study of the preview that follows. They cross one at a time, so that the page can draw between them.
    Study(Incoming),
    Preview(Preview),
    /// Why the user's last step cannot be taken. The file is still open.
    StepRefused(String),
    GridView(GridView),
    /// The row or the column at which a jump ends.
    Landed(usize),
    Exported(#[serde(with = "serde_bytes")] Vec<u8>),
    /// Why the job failed, in words for the user.
    Refused(String),
}

impl Export {
    fn write(self) -> Result<Vec<u8>, String> {
        match self {
            Self::StudyWorkbook {
                study,
                peers,
                today,
            } => workbook::write(&study, &evaluate_among(&study, today, peers.iter())),
            Self::AuditWorkbook { parts, period_end } => audit_workbook::write(parts, period_end),
            Self::MonthWorkbook {
                studies,
                flows,
                month_start,
                today,
            } => month_workbook::write(&studies, &flows, month_start, today),
            Self::Calendar {
                reminders,
                today,
                revision,
            } => Ok(ics::write(&reminders, today, revision).into_bytes()),
        }
    }
}

/// What a worker keeps from one job to the next.
#[derive(Default)]
pub struct WorkerState {
    file: Option<File>,
}

impl WorkerState {
    /// Does the job, and gives each of its replies to `send`.
    pub fn run(&mut self, job: Job, send: &dyn Fn(Reply)) {
        send(
            self.last_reply(job, send)
                .unwrap_or_else(|cause| Reply::Refused(cause.to_string())),
        );
    }

    fn last_reply(
        &mut self,
        job: Job,
        send: &dyn Fn(Reply),
    ) -> Result<Reply, Box<dyn std::error::Error>> {
        Ok(match job {
            Job::Open {
                name,
                bytes,
                request,
            } => {
                self.file = Some(File::read(&name, &bytes, &|progress| {
                    send(Reply::Progress(progress));
                })?);
                drop(bytes);
                Reply::Preview(self.preview(&request, send)?)
            }
            Job::Preview(request) => self
                .preview(&request, send)
                .map_or_else(Reply::StepRefused, Reply::Preview),
            Job::Jump(jump) => {
                let file = self.open_file()?;
                Reply::Landed(jump.landing(|row, column| file.is_filled(jump.sheet, row, column)))
            }
            Job::GridView(viewport) => Reply::GridView(self.open_file()?.grid_view(viewport)),
            Job::Export(export) => Reply::Exported(export.write()?),
        })
    }

    fn preview(&mut self, request: &Request, send: &dyn Fn(Reply)) -> Result<Preview, String> {
        send(Reply::Progress("Sorting the rows into studies".into()));
        let (preview, studies) = self
            .open_file()?
            .preview(request, &|grid_view| send(Reply::GridView(grid_view)))
            .map_err(|refusal| refusal.to_string())?;
        studies.into_iter().map(Reply::Study).for_each(send);
        Ok(preview)
    }

    fn open_file(&mut self) -> Result<&mut File, &'static str> {
        self.file.as_mut().ok_or("No file is open.")
    }
}
