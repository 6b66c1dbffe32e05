//! Reads files and writes workbooks, away from the page. A message is `[Job, bytes]` or `[Reply, bytes]`.

use js_sys::{Array, Uint8Array};
use mdl_engine::jobs::{Job, Reply};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply, bytes: &[u8]) {
    let reply = serde_wasm_bindgen::to_value(reply).unwrap_or_default();
    _ = scope().post_message(&Array::of2(&reply, &Uint8Array::from(bytes)));
}

fn main() {
    let mut book = None;
    let serve = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message = Array::from(&event.data());
        let bytes = Uint8Array::new(&message.get(1)).to_vec();
        let done = serde_wasm_bindgen::from_value::<Job>(message.get(0))
            .map_err(|cause| cause.to_string())
            .and_then(|job| job.run(bytes, &mut book, &send));
        if let Err(problem) = done {
            send(&Reply::Refused(problem), &[]);
        }
    });
    scope().set_onmessage(Some(serve.into_js_value().unchecked_ref()));
}
