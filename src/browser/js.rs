//! Looking into JavaScript values whose type is not known.

use wasm_bindgen::JsValue;

pub(super) fn member(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

pub(super) fn describe(error: &JsValue) -> String {
    member(error, "name")
        .as_string()
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "no reason given".into())
}
