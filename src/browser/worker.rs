//! The worker's side: it reads files and writes workbooks. A message is `[Job, bytes]` or `[Reply, bytes]`.

use js_sys::{Array, Uint8Array};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

use super::{listen, member};
use crate::export::workbook;
use crate::import::Book;
use crate::import::preview::{Preview, Request};
use crate::lab::file;
use crate::{Day, procedures};

#[derive(Serialize, Deserialize)]
pub(crate) enum Job {
    /// The bytes are a file with this name, which is kept for the previews that follow.
    Open(String, Request),
    Preview(Request),
    /// The bytes are a lab file: the study, and then its peers.
    Workbook(Day),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    Progress(String),
    /// The bytes are one study of the preview that follows, as JSON.
    Study,
    Preview(Preview),
    /// The bytes are the workbook.
    Workbook,
    Refused(String),
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply, bytes: &[u8]) {
    _ = scope().post_message(&Array::of2(
        &serde_wasm_bindgen::to_value(reply).unwrap_or_default(),
        &Uint8Array::from(bytes),
    ));
}

fn run(job: Job, bytes: Vec<u8>, book: &mut Option<Book>) -> Result<(), String> {
    let request = match job {
        Job::Workbook(today) => {
            let studies = file::read(&bytes)?;
            let study = studies.first().ok_or("There is no study.")?;
            send(
                &Reply::Workbook,
                &workbook::write(
                    study,
                    &procedures::evaluate_among(study, today, studies.iter()),
                )?,
            );
            return Ok(());
        }
        Job::Open(name, request) => {
            *book = Some(Book::read(&name, &bytes, &|progress| {
                send(&Reply::Progress(progress), &[])
            })?);
            request
        }
        Job::Preview(request) => request,
    };
    drop(bytes);
    send(
        &Reply::Progress("Sorting the rows into studies".into()),
        &[],
    );
    let preview = book.as_ref().ok_or("No file is open.")?.preview(&request)?;
    for study in &preview.studies {
        send(&Reply::Study, file::write_study(study).as_bytes());
    }
    send(&Reply::Preview(preview), &[]);
    Ok(())
}

pub fn serve() {
    let mut book = None;
    listen(&scope(), "message", move |event| {
        let message = Array::from(&member(&event, "data"));
        let job = serde_wasm_bindgen::from_value(message.get(0)).map_err(|cause| cause.to_string());
        if let Err(problem) =
            job.and_then(|job| run(job, Uint8Array::new(&message.get(1)).to_vec(), &mut book))
        {
            send(&Reply::Refused(problem), &[]);
        }
    });
}
