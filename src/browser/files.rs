//! Files on their way in and out.

use gloo_file::{Blob, ObjectUrl};
use gloo_timers::callback::Timeout;
use js_sys::Uint8Array;
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlAnchorElement;

use super::js::describe;

/// How long a browser is given to start saving a download.
const DOWNLOAD_MILLISECONDS: u32 = 60_000;

pub(crate) fn download(name: &str, bytes: &[u8]) {
    let kind = match name.rsplit('.').next() {
        Some("csv") => "text/csv",
        Some("html") => "text/html",
        Some("ics") => "text/calendar",
        Some("json") => "application/json",
        _ => "application/octet-stream",
    };
    let url = ObjectUrl::from(Blob::new_with_options(bytes, Some(kind)));
    if let Ok(link) = document().create_element("a") {
        let link: HtmlAnchorElement = link.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        Timeout::new(DOWNLOAD_MILLISECONDS, || drop(url)).forget();
    }
}

/// A file that the user picked or dropped.
pub(crate) struct Upload(pub(super) web_sys::File);

impl Upload {
    pub(crate) fn name(&self) -> String {
        self.0.name()
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size() as usize
    }

    /// The time is in milliseconds since 1970.
    pub(crate) fn modified(&self) -> f64 {
        self.0.last_modified()
    }

    /// Reads up to `most` bytes from its start. gloo's reader panics if the browser will not begin.
    pub(crate) async fn read(&self, most: usize) -> Result<Vec<u8>, String> {
        let part = self
            .0
            .slice_with_f64_and_f64(0.0, most as f64)
            .map_err(|error| describe(&error))?;
        let buffer = JsFuture::from(part.array_buffer())
            .await
            .map_err(|error| format!("It could not be opened ({}).", describe(&error)))?;
        Ok(Uint8Array::new(&buffer).to_vec())
    }
}
