//! The page's side of the worker. Each import or export has one of its own, which ends when it is
//! dropped. gloo-worker starts one from an address, which a local file cannot give it.

use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::{Array, Uint8Array};
use mdl_engine::jobs::{Job, Reply};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use super::events::listen;
use super::files::Bytes;
use super::host::start_worker;
use super::js::{describe, member};

const STOPPED: &str =
    "The file reader stopped. The file may be damaged, or too large for this computer.";

pub(crate) struct Worker {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    pub(crate) async fn start(on_reply: impl Fn(Reply, Bytes) + 'static) -> Result<Self, String> {
        let started = JsFuture::from(start_worker()).await.map_err(|error| {
            let cause = describe(&error);
            format!("The file reader could not be loaded ({cause}). Reload the page.")
        });
        let worker: web_sys::Worker = started?.unchecked_into();
        let on_reply = Rc::new(on_reply);
        let on_crash = on_reply.clone();
        let replies = listen(&worker, "message", move |event| {
            let message = Array::from(&member(event, "data"));
            let reply = serde_json::from_str(&message.get(0).as_string().unwrap_or_default())
                .unwrap_or_else(|cause| Reply::Refused(cause.to_string()));
            on_reply(reply, Bytes(message.get(1).unchecked_into()));
        });
        let crashes = listen(&worker, "error", move |event| {
            event.prevent_default();
            on_crash(Reply::Refused(STOPPED.into()), Bytes::of(""));
        });
        Ok(Self {
            worker,
            _listeners: [replies, crashes],
        })
    }

    pub(crate) fn send(&self, job: &Job, bytes: Option<&Bytes>) {
        let buffer = bytes.map_or_else(
            || Uint8Array::new_with_length(0).buffer(),
            |bytes| bytes.0.buffer(),
        );
        let message = Array::of2(
            &serde_json::to_string(job).unwrap_or_default().into(),
            &buffer,
        );
        _ = self
            .worker
            .post_message_with_transfer(&message, &Array::of1(&buffer));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
