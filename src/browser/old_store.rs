//! The first release's database, which is read and never written.

use mdl_engine::journal::format1::Stored;
use wasm_bindgen::JsValue;

use super::database;
use super::js::member;

pub(crate) struct OldRecord {
    pub(crate) id: String,
    value: JsValue,
}

impl OldRecord {
    /// The study's JSON, still outside this module's memory.
    pub(crate) fn json(&self) -> JsValue {
        member(&self.value, "json")
    }

    /// Later ones sort higher.
    pub(crate) fn revision(&self) -> Option<String> {
        member(&self.value, "revision").as_string()
    }

    /// Something that is not even a record is given as its own text, which will not read as a study.
    pub(crate) fn stored(&self) -> Stored {
        let format = member(&self.value, "format")
            .as_f64()
            .filter(|format| format.fract() == 0.0 && *format >= 0.0);
        let record = format
            .zip(self.json().as_string())
            .map(|(format, json)| Stored {
                format: format as u32,
                json,
            });
        record.unwrap_or_else(|| {
            let text = js_sys::JSON::stringify(&self.value).ok();
            Stored {
                format: 1,
                json: text.and_then(|text| text.as_string()).unwrap_or_default(),
            }
        })
    }
}

/// Nothing if there is no such database, which opening must not create.
pub(crate) async fn read() -> Option<Vec<OldRecord>> {
    let opened = database::open("mdl-calculator", None, |request| {
        request
            .transaction()
            .inspect(|creating| _ = creating.abort());
    });
    let old = opened.await.ok()?;
    let studies = database::reading(&old, "studies");
    // It closes once the reading is done, and so never holds up that release.
    old.close();
    let found = database::contents(&studies.ok()?).await.ok()?;
    Some(
        found
            .into_iter()
            .map(|(id, value)| OldRecord { id, value })
            .collect(),
    )
}
