//! The first release's database, which is read and never written.

use std::cell::Cell;
use std::rc::Rc;

use mdl_engine::journal::format1::Stored;
use mdl_storage::FirstReleaseStudy;
use wasm_bindgen::JsValue;

use super::database;
use super::js::member;

/// Gives no studies if there is no such database, which opening must not create.
pub(super) async fn read() -> Result<Vec<FirstReleaseStudy>, JsValue> {
    let is_absent = Rc::new(Cell::new(false));
    let found_absent = is_absent.clone();
    let opening = database::open("mdl-calculator", None, move |request| {
        found_absent.set(true);
        if let Some(creating) = request.transaction() {
            _ = creating.abort();
        }
    });
    let opened = opening.await;
    if is_absent.get() {
        return Ok(vec![]);
    }
    let old = opened?;
    let studies = database::reading(&old, "studies");
    // It closes once the reading is done, and so never holds up that release.
    old.close();
    let records = database::contents(&studies?).await?;
    let study = |(id, record)| FirstReleaseStudy {
        id,
        stored: stored(&record),
        revision: member(&record, "revision").as_string(),
    };
    Ok(records.into_iter().map(study).collect())
}

/// Something that is not even a record is given as its own text, which will not read as a study.
fn stored(record: &JsValue) -> Stored {
    let format = member(record, "format").as_f64();
    let format = format.filter(|format| format.fract() == 0.0 && *format >= 0.0);
    if let (Some(format), Some(json)) = (format, member(record, "json").as_string()) {
        let format = format as u32;
        return Stored { format, json };
    }
    let text = js_sys::JSON::stringify(record).ok();
    Stored {
        format: 1,
        json: text.and_then(|text| text.as_string()).unwrap_or_default(),
    }
}
