//! The worker, which reads files and writes workbooks away from the page.

use mdl_worker::{Reply, WorkerState};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// In WebAssembly, talc allocates faster than Rust's own allocator.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// If a reply cannot be sent, the worker stops with an error, which the page reports.
fn send(reply: &Reply) {
    let message = serde_wasm_bindgen::to_value(reply).map_err(JsValue::from);
    if let Err(error) = message.and_then(|message| scope().post_message(&message)) {
        wasm_bindgen::throw_val(error);
    }
}

fn main() {
    let mut state = WorkerState::default();
    let serve = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        match serde_wasm_bindgen::from_value(event.data()) {
            Ok(job) => state.run(job, &|reply| send(&reply)),
            Err(cause) => send(&Reply::Refused(cause.to_string())),
        }
    });
    scope().set_onmessage(Some(serve.into_js_value().unchecked_ref()));
}
