//! The browser's own SHA-256, which works away from the page and with the processor's help.

use js_sys::{Promise, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::js::{call, member};

/// One that is under way.
pub(crate) struct Hash(Result<JsValue, JsValue>);

impl Hash {
    pub(crate) fn start(text: &str) -> Self {
        let subtle = member(&member(&window(), "crypto"), "subtle");
        let given = ["SHA-256".into(), Uint8Array::from(text.as_bytes()).into()];
        Self(call(&subtle, "digest", &given))
    }

    /// Empty where the browser has none, as on a page that is served without HTTPS.
    pub(crate) async fn bytes(self) -> Vec<u8> {
        let Ok(promise) = self.0 else { return vec![] };
        let hash = JsFuture::from(Promise::resolve(&promise)).await;
        hash.map_or(vec![], |hash| Uint8Array::new(&hash).to_vec())
    }
}
