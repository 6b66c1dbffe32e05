//! Reads files and writes workbooks, away from the page. A message is a `Job` or a `Reply` as JSON,
//! and some bytes.

use std::cell::RefCell;

use js_sys::{Array, Uint8Array};
use mdl_engine::jobs::{Desk, Job, Reply};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Quicker and smaller than Rust's own.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

thread_local! {
    static DESK: RefCell<Desk> = RefCell::default();
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply, bytes: &[u8]) {
    let (reply, bytes) = (
        serde_json::to_string(reply).unwrap_or_default(),
        Uint8Array::from(bytes),
    );
    _ = scope().post_message_with_transfer(
        &Array::of2(&reply.into(), &bytes),
        &Array::of1(&bytes.buffer()),
    );
}

fn main() {
    let serve = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message = Array::from(&event.data());
        let bytes = Uint8Array::new(&message.get(1));

        let job = serde_json::from_str::<Job>(&message.get(0).as_string().unwrap_or_default());
        if let Err(problem) = job
            .map_err(Into::into)
            .and_then(|job| DESK.with_borrow_mut(|desk| job.run(bytes.to_vec(), desk, &send)))
        {
            send(&Reply::Refused(problem.to_string()), &[]);
        }
    });
    scope().set_onmessage(Some(serve.into_js_value().unchecked_ref()));
}
