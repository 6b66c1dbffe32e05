//! What the page asks of its worker, and how that is done. Each message travels with some bytes.

use serde::{Deserialize, Serialize};

use crate::Day;
use crate::import::preview::{Preview, Request};
#[cfg(feature = "files")]
use crate::{evaluate::evaluate_among, export::workbook, import::files::Book, study::Study};

#[derive(Serialize, Deserialize)]
pub enum Job {
    /// The bytes are a file with this name, which is kept for the previews that follow.
    Open(String, Request),
    Preview(Request),
    /// The bytes are a JSON list: the study, and then its peers.
    Workbook(Day),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(String),
    /// The bytes are one study of the preview that follows, as JSON.
    Study,
    Preview(Preview),
    /// The bytes are the workbook.
    Workbook,
    Refused(String),
}

#[cfg(feature = "files")]
impl Job {
    /// `book` holds the open file from one job to the next.
    pub fn run(
        self,
        bytes: Vec<u8>,
        book: &mut Option<Book>,
        send: &dyn Fn(&Reply, &[u8]),
    ) -> Result<(), String> {
        let progress = |progress| send(&Reply::Progress(progress), &[]);
        let request = match self {
            Self::Workbook(today) => {
                let studies: Vec<Study> =
                    serde_json::from_slice(&bytes).map_err(|cause| cause.to_string())?;
                let study = studies.first().ok_or("There is no study.")?;
                let evaluation = evaluate_among(study, today, studies.iter());
                send(&Reply::Workbook, &workbook::write(study, &evaluation)?);
                return Ok(());
            }
            Self::Open(name, request) => {
                *book = Some(Book::read(&name, &bytes, &progress)?);
                request
            }
            Self::Preview(request) => request,
        };
        drop(bytes);
        progress("Sorting the rows into studies".into());
        let preview = book.as_ref().ok_or("No file is open.")?.preview(&request)?;
        for study in &preview.studies {
            send(
                &Reply::Study,
                &serde_json::to_vec(study).map_err(|cause| cause.to_string())?,
            );
        }
        send(&Reply::Preview(preview), &[]);
        Ok(())
    }
}
