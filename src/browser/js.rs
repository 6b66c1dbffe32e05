//! These helpers reach JavaScript values of unknown type, and APIs that web-sys has only as
//! unstable.

use js_sys::{Array, Function, Object, Promise, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

pub(crate) fn member(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

pub(crate) fn object(members: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    for (name, value) in members {
        _ = Reflect::set(&object, &(*name).into(), value);
    }
    object.into()
}

pub(super) fn call(object: &JsValue, method: &str, given: &[JsValue]) -> Result<JsValue, JsValue> {
    let method = member(object, method).dyn_into::<Function>();
    let method = method.map_err(|_| "not supported")?;
    method.apply(object, &given.iter().collect::<Array>())
}

pub(super) async fn call_and_wait(
    object: &JsValue,
    method: &str,
    given: &[JsValue],
) -> Result<JsValue, JsValue> {
    JsFuture::from(Promise::resolve(&call(object, method, given)?)).await
}

pub(super) fn describe(error: &JsValue) -> String {
    member(error, "name")
        .as_string()
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "no reason given".into())
}
