//! The browser's services: clock, files, storage and the worker.

pub(crate) mod dom;
pub(crate) mod jobs;
pub(crate) mod notes;
pub(crate) mod store;

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, Event, EventTarget, HtmlAnchorElement, Url};

use leptos::prelude::{document, window};
use mdl_engine::Day;

// Defined in web/boot.js.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = mdlHost, js_name = failed)]
    fn show_failure(cause: &str);
    #[wasm_bindgen(js_namespace = mdlHost, js_name = offerLab)]
    fn offer_lab(lab_file: &JsValue);
    #[wasm_bindgen(js_namespace = mdlHost, js_name = startWorker)]
    fn start_worker() -> Promise;
}

/// After a panic the page says so, and offers `lab_file` if that still works.
pub(crate) fn prepare_for_failure(lab_file: fn() -> Option<String>) {
    std::panic::set_hook(Box::new(|panic| show_failure(&panic.to_string())));
    offer_lab(&Closure::<dyn Fn() -> Option<String>>::new(lab_file).into_js_value());
}

/// The date on the user's own calendar.
pub(crate) fn today() -> Day {
    let now = js_sys::Date::new_0();
    let local_days = (now.get_time() / 60_000.0 - now.get_timezone_offset()) / 1440.0;
    Day::from_unix_days(local_days.floor() as i32)
}

/// Milliseconds since 1970, and a random number.
pub(crate) fn seed() -> (u64, u32) {
    (
        js_sys::Date::now() as u64,
        (js_sys::Math::random() * f64::from(u32::MAX)) as u32,
    )
}

pub(crate) async fn pause(milliseconds: i32) {
    let timer = Promise::new(&mut |done, _| {
        _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&done, milliseconds);
    });
    _ = JsFuture::from(timer).await;
}

/// Lets long work give the page a turn now and then.
pub(crate) struct Pace(f64);

impl Pace {
    pub(crate) fn new() -> Self {
        Self(js_sys::Date::now())
    }

    pub(crate) async fn breathe(&mut self) {
        // A hidden tab has nothing to draw, and its timers are slowed to one a second.
        if js_sys::Date::now() - self.0 > 40.0 && !document().hidden() {
            pause(0).await;
            *self = Self::new();
        }
    }
}

/// Listens for as long as the target lives.
pub(crate) fn listen(target: &EventTarget, event: &str, handler: impl FnMut(Event) + 'static) {
    let handler: Box<dyn FnMut(Event)> = Box::new(handler);
    _ = target.add_event_listener_with_callback(
        event,
        Closure::wrap(handler).into_js_value().unchecked_ref(),
    );
}

pub(crate) fn download(name: &str, bytes: &[u8]) {
    let options = BlobPropertyBag::new();
    options.set_type(match name.rsplit('.').next() {
        Some("csv") => "text/csv",
        Some("ics") => "text/calendar",
        Some("json") => "application/json",
        _ => "application/octet-stream",
    });
    let blob = Blob::new_with_u8_array_sequence_and_options(
        &Array::of1(&Uint8Array::from(bytes)),
        &options,
    );
    if let (Ok(url), Ok(link)) = (
        blob.and_then(|blob| Url::create_object_url_with_blob(&blob)),
        document().create_element("a"),
    ) {
        let link: HtmlAnchorElement = link.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        wasm_bindgen_futures::spawn_local(async move {
            pause(60_000).await;
            _ = Url::revoke_object_url(&url);
        });
    }
}

/// A file that the user picked or dropped.
pub(crate) struct Upload(web_sys::File);

impl Upload {
    pub(crate) fn name(&self) -> String {
        self.0.name()
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size() as usize
    }

    /// Up to `most` bytes from its start.
    pub(crate) async fn read(&self, most: usize) -> Result<Bytes, String> {
        let part = self
            .0
            .slice_with_f64_and_f64(0.0, most as f64)
            .map_err(|error| describe(&error))?;
        let buffer = JsFuture::from(part.array_buffer())
            .await
            .map_err(|error| format!("It could not be opened ({}).", describe(&error)))?;
        Ok(Bytes(Uint8Array::new(&buffer)))
    }
}

/// Bytes held by the browser, outside this module's memory.
pub(crate) struct Bytes(Uint8Array);

impl Bytes {
    pub(crate) fn of(text: &str) -> Self {
        Self(text.as_bytes().into())
    }

    pub(crate) fn to_vec(&self) -> Vec<u8> {
        self.0.to_vec()
    }
}

fn member(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

fn describe(error: &JsValue) -> String {
    member(error, "name")
        .as_string()
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "no reason given".into())
}
