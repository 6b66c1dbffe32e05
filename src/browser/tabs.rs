//! This browser's other tabs.

use js_sys::{Array, Promise};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::BroadcastChannel;

use super::events::listen;
use super::js::{call, call_and_wait, member};

pub(crate) struct Tabs(Option<BroadcastChannel>);

fn locks() -> JsValue {
    member(&window().navigator(), "locks")
}

impl Tabs {
    /// This tab holds a lock in its `name` until it closes.
    pub(crate) fn join(name: &str) -> Self {
        let for_ever = Closure::once_into_js(|| Promise::new(&mut |_, _| {}));
        let ignore = Closure::once_into_js(|| {});
        _ = call(&locks(), "request", &[name.into(), for_ever])
            .and_then(|held| call(&held, "catch", &[ignore]));
        Self(BroadcastChannel::new("mdl-calculator-journal").ok())
    }

    /// Calls `told` whenever another tab has stored entries.
    pub(crate) fn on_told(&self, told: impl Fn() + 'static) {
        if let Some(channel) = &self.0 {
            listen(channel, "message", move |_| told()).forget();
        }
    }

    pub(crate) fn tell(&self) {
        self.0
            .as_ref()
            .inspect(|channel| _ = channel.post_message(&JsValue::NULL));
    }

    /// The names of the open tabs, where the browser can say.
    pub(crate) async fn open() -> Option<Vec<String>> {
        let held = member(&call_and_wait(&locks(), "query", &[]).await.ok()?, "held");
        let held = held.dyn_into::<Array>().ok()?;
        Some(
            held.iter()
                .filter_map(|lock| member(&lock, "name").as_string())
                .collect(),
        )
    }
}
