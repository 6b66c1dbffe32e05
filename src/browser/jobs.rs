//! The page's side of the worker. Each import or export has a worker of its own, which ends when it is dropped.

use std::rc::Rc;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use super::{Bytes, describe, listen, member};
use mdl_engine::jobs::{Job, Reply};

pub(crate) struct Worker(web_sys::Worker);

impl Worker {
    pub(crate) async fn start(on_reply: impl Fn(Reply, Bytes) + 'static) -> Result<Self, String> {
        let started = JsFuture::from(super::start_worker()).await;
        let worker: web_sys::Worker = started
            .map_err(|error| {
                format!(
                    "The file reader could not be loaded ({}). Reload the page.",
                    describe(&error)
                )
            })?
            .unchecked_into();
        let on_reply = Rc::new(on_reply);
        let on_crash = on_reply.clone();
        listen(&worker, "message", move |event| {
            let message = Array::from(&member(&event, "data"));
            let reply = serde_wasm_bindgen::from_value(message.get(0))
                .unwrap_or_else(|cause| Reply::Refused(cause.to_string()));
            on_reply(reply, Bytes(message.get(1).unchecked_into()));
        });
        listen(&worker, "error", move |event| {
            event.prevent_default();
            on_crash(
                Reply::Refused(
                    "The file reader stopped. The file may be damaged, or too large for this computer.".into(),
                ),
                Bytes::of(""),
            );
        });
        Ok(Self(worker))
    }

    pub(crate) fn send(&self, job: &Job, bytes: Option<&Bytes>) {
        let buffer = bytes.map_or_else(
            || Uint8Array::new_with_length(0).buffer(),
            |bytes| bytes.0.buffer(),
        );
        _ = self.0.post_message_with_transfer(
            &Array::of2(
                &serde_wasm_bindgen::to_value(job).unwrap_or_default(),
                &buffer,
            ),
            &Array::of1(&buffer),
        );
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.0.terminate();
    }
}
