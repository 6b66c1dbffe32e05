//! These are the bindings to the functions that web/boot.js provides as `mdlHost`.

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = mdlHost, js_name = failed)]
    fn show_failure(cause: &str);
    #[wasm_bindgen(js_namespace = mdlHost, js_name = offerLab)]
    fn offer_lab(lab_file: &JsValue);
    #[wasm_bindgen(js_namespace = mdlHost, js_name = startWorker)]
    pub(super) fn start_worker() -> Promise;
    #[wasm_bindgen(js_namespace = mdlHost, js_name = nextTurn)]
    pub(super) fn next_turn() -> Promise;
    #[wasm_bindgen(js_namespace = mdlHost, js_name = singleFile)]
    fn make_single_file() -> Promise;
}

/// Returns the whole product as one file, exactly as it was released, with none of the lab's data.
pub(crate) async fn single_file() -> Option<Vec<u8>> {
    let buffer = JsFuture::from(make_single_file()).await.ok()?;
    Some(Uint8Array::new(&buffer).to_vec())
}

pub(crate) fn report_panics() {
    std::panic::set_hook(Box::new(|panic| show_failure(&panic.to_string())));
}

/// After a panic the page offers `lab_file`, if that still works.
pub(crate) fn offer_after_failure(lab_file: impl Fn() -> Option<String> + 'static) {
    offer_lab(&Closure::<dyn Fn() -> Option<String>>::new(lab_file).into_js_value());
}
