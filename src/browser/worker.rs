//! The page's side of the worker. Each import or export has one of its own, which ends when it is
//! dropped. gloo-worker starts one from an address, which a local file cannot give it.

use std::rc::Rc;

use gloo_events::EventListener;

use mdl_worker::{Job, Reply};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::events::listen;

use super::host::start_worker;
use super::js::{describe, member};

const STOPPED: &str = "The file could not be read to its end. It may be damaged, or too large for this computer. Try a smaller file, or save it again as CSV.";

pub(crate) struct Worker {
    inner: web_sys::Worker,
    on_reply: Rc<dyn Fn(Reply)>,
    _listeners: [EventListener; 2],
}

impl Worker {
    pub(crate) async fn start(on_reply: impl Fn(Reply) + 'static) -> Result<Self, String> {
        let started = JsFuture::from(start_worker()).await.map_err(|error| {
            let cause = describe(&error);
            format!("The file reader could not be loaded ({cause}). Reload the page.")
        });
        let worker: web_sys::Worker = started?.unchecked_into();
        let on_reply = Rc::new(on_reply);
        let (on_message, on_crash) = (on_reply.clone(), on_reply.clone());
        let replies = listen(&worker, "message", move |event| {
            let reply = serde_wasm_bindgen::from_value(member(event, "data"));
            on_message(reply.unwrap_or_else(|cause| Reply::Refused(cause.to_string())));
        });
        let crashes = listen(&worker, "error", move |event| {
            event.prevent_default();
            on_crash(Reply::Refused(STOPPED.into()));
        });
        Ok(Self {
            inner: worker,
            on_reply,
            _listeners: [replies, crashes],
        })
    }

    /// A job that cannot be sent is answered with a refusal.
    pub(crate) fn send(&self, job: &Job) {
        let message = serde_wasm_bindgen::to_value(job).map_err(JsValue::from);
        if message
            .and_then(|message| self.inner.post_message(&message))
            .is_err()
        {
            let on_reply = self.on_reply.clone();
            spawn_local(async move { on_reply(Reply::Refused(STOPPED.into())) });
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.inner.terminate();
    }
}
