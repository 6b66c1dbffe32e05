//! What the page asks of its worker, and how that is done. Each message travels with some bytes.

use serde::{Deserialize, Serialize};

use crate::Day;
use crate::import::preview::{Preview, Request, View, Window};

#[cfg(feature = "files")]
use crate::{
    evaluate::evaluate_among,
    export::{audit_workbook, ics, month_workbook, workbook},
    import::file::File,
    study::Study,
};

#[derive(Serialize, Deserialize)]
pub enum Job {
    /// The bytes are a file with this name, which is kept for the jobs that follow.
    Open(String, Request),
    Preview(Request),
    Window(View),

    /// The bytes are a JSON list: the study, and then its peers.
    Workbook(Day),
    /// The bytes are the pack's parts as JSON, and this is the end of its period.
    AuditWorkbook(Day),
    /// The bytes are a JSON list of the lab's studies. With the month's first day, and today.
    MonthWorkbook(Day, Day),
    /// The bytes are the reminders as JSON. With today, and the export's revision.
    Calendar(Day, u32),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(String),
    /// The bytes are studies of the preview that follows, packed, and these are their sizes. They
    /// cross a few at a time, so that the page never stalls.
    Studies(Vec<usize>),
    Preview(Preview),
    Window(Window),

    /// The bytes are the file that was asked for.
    File,
    Refused(String),
}

/// What a worker keeps from one job to the next.
#[cfg(feature = "files")]
#[derive(Default)]
pub struct Desk {
    file: Option<File>,
}

#[cfg(feature = "files")]
impl Job {
    pub fn run(
        self,
        bytes: Vec<u8>,
        Desk { file }: &mut Desk,
        send: &dyn Fn(&Reply, &[u8]),
    ) -> Result<(), Box<dyn std::error::Error>> {
        const BYTES_AT_ONCE: usize = 400_000;
        const NO_FILE: &str = "No file is open.";
        let progress = |progress| send(&Reply::Progress(progress), &[]);

        let request = match self {
            Self::Workbook(today) => {
                let studies: Vec<Study> = serde_json::from_slice(&bytes)?;
                let study = studies.first().ok_or("There is no study.")?;
                let evaluation = evaluate_among(study, today, studies.iter());
                send(&Reply::File, &workbook::write(study, &evaluation)?);
                return Ok(());
            }
            Self::AuditWorkbook(end) => {
                send(
                    &Reply::File,
                    &audit_workbook::write(serde_json::from_slice(&bytes)?, end)?,
                );
                return Ok(());
            }
            Self::MonthWorkbook(start, today) => {
                let studies: Vec<_> = serde_json::from_slice(&bytes)?;
                send(
                    &Reply::File,
                    &month_workbook::write(&studies, start, today)?,
                );
                return Ok(());
            }
            Self::Calendar(today, revision) => {
                let reminders: Vec<_> = serde_json::from_slice(&bytes)?;
                send(
                    &Reply::File,
                    ics::write(&reminders, today, revision).as_bytes(),
                );
                return Ok(());
            }

            Self::Window(view) => {
                send(
                    &Reply::Window(file.as_ref().ok_or(NO_FILE)?.window(view)),
                    &[],
                );
                return Ok(());
            }
            Self::Open(name, request) => {
                *file = Some(File::read(&name, &bytes, &progress)?);
                request
            }
            Self::Preview(request) => request,
        };
        drop(bytes);

        progress("Sorting the rows into studies".into());
        let glimpse = |window| send(&Reply::Window(window), &[]);
        let (preview, mut studies) = file.as_mut().ok_or(NO_FILE)?.preview(&request, &glimpse)?;
        let (mut sizes, mut packed) = (Vec::new(), Vec::new());
        for study in &mut studies {
            let start = packed.len();
            study.pack(&mut packed)?;
            sizes.push(packed.len() - start);
            if packed.len() > BYTES_AT_ONCE {
                send(&Reply::Studies(std::mem::take(&mut sizes)), &packed);
                packed.clear();
            }
        }
        send(&Reply::Studies(sizes), &packed);
        send(&Reply::Preview(preview), &[]);

        Ok(())
    }
}
