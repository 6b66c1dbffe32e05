//! `IndexedDB`: a record for each study, under its id. web/rescue.js reads the same store.

use js_sys::{Array, Promise};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{BroadcastChannel, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

use super::clock::Pace;
use super::events::listen;
use super::js::{describe, member};
use mdl_engine::lab::file::FORMAT;
use mdl_engine::lab::records::{Stored, Write};

const DATABASE: &str = "mdl-calculator";
const STUDIES: &str = "studies";

#[derive(Clone)]
pub(crate) struct Store {
    database: IdbDatabase,
    tabs: Option<BroadcastChannel>,
}

/// Completes "Your work is not being saved, because …".
pub(crate) struct Failure(pub(crate) String);

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        Self(match describe(&error).as_str() {
            "QuotaExceededError" => "this browser's storage is full".into(),
            "VersionError" => {
                "a newer version of MDL Calculator has used this browser's storage".into()
            }
            name => format!("this browser's storage is not available ({name})"),
        })
    }
}

fn finished(request: &IdbRequest) -> impl Future<Output = Result<JsValue, JsValue>> + use<> {
    let done = Promise::new(&mut |succeeded, failed| {
        request.set_onsuccess(Some(&succeeded));
        request.set_onerror(Some(&failed));
    });
    let request = request.clone();
    async move {
        match JsFuture::from(done).await {
            Ok(_) => request.result(),
            Err(_) => Err(member(&request, "error")),
        }
    }
}

fn stored(value: &JsValue) -> Stored {
    if value.is_undefined() {
        return Stored::Nothing;
    }
    let as_text = |_| {
        Stored::Other(
            js_sys::JSON::stringify(value)
                .ok()
                .and_then(|text| text.as_string())
                .unwrap_or_default(),
        )
    };
    serde_wasm_bindgen::from_value(value.clone()).map_or_else(as_text, Stored::Record)
}

impl Store {
    /// `changed` is given the ids that another tab has written.
    pub(crate) async fn open(changed: impl Fn(Vec<String>) + 'static) -> Result<Self, Failure> {
        let request = window()
            .indexed_db()?
            .ok_or_else(|| JsValue::from("turned off"))?
            .open_with_u32(DATABASE, 1)?;
        let upgrading = request.clone();
        let _upgrade = listen(&request, "upgradeneeded", move |_| {
            _ = upgrading.result().and_then(|database| {
                database
                    .unchecked_into::<IdbDatabase>()
                    .create_object_store(STUDIES)
            });
        });
        let database: IdbDatabase = finished(&request).await?.unchecked_into();
        let closing = database.clone();
        listen(&database, "versionchange", move |_| closing.close()).forget();
        let tabs = BroadcastChannel::new(DATABASE).ok();
        if let Some(tabs) = &tabs {
            listen(tabs, "message", move |event| {
                changed(serde_wasm_bindgen::from_value(member(event, "data")).unwrap_or_default());
            })
            .forget();
        }
        Ok(Self { database, tabs })
    }

    fn studies(&self, mode: IdbTransactionMode) -> Result<IdbObjectStore, JsValue> {
        self.database
            .transaction_with_str_and_mode(STUDIES, mode)?
            .object_store(STUDIES)
    }

    pub(crate) async fn ids(&self) -> Result<Vec<String>, Failure> {
        let keys = finished(&self.studies(IdbTransactionMode::Readonly)?.get_all_keys()?).await?;
        Ok(Array::from(&keys)
            .iter()
            .filter_map(|key| key.as_string())
            .collect())
    }

    /// Records are taken one at a time from what this gives, so that they are not all in our memory at once.
    pub(crate) async fn read(
        &self,
        ids: &[String],
    ) -> Result<impl Iterator<Item = Stored> + use<>, Failure> {
        Ok(
            get(&self.studies(IdbTransactionMode::Readonly)?, ids.iter())
                .await?
                .into_iter()
                .map(|value| stored(&value)),
        )
    }

    /// All or nothing. If another tab has written any of these since, nothing is written and their ids are given.
    pub(crate) async fn write(&self, writes: &[Write]) -> Result<Vec<String>, Failure> {
        let (mut records, mut pace) = (Vec::new(), Pace::new());
        for write in writes {
            records.push(
                write
                    .record()
                    .map(|record| serde_wasm_bindgen::to_value(&record))
                    .transpose()
                    .map_err(JsValue::from)?,
            );
            pace.breathe().await;
        }
        let studies = self.studies(IdbTransactionMode::Readwrite)?;
        let transaction = studies.transaction();
        let committed = Promise::new(&mut |complete, aborted| {
            transaction.set_oncomplete(Some(&complete));
            transaction.set_onabort(Some(&aborted));
        });
        let committed = JsFuture::from(committed);
        let found = get(&studies, writes.iter().map(|write| &write.id)).await?;
        let as_expected = |write: &Write, found: &JsValue| match &write.expected {
            Some(revision) => {
                member(found, "revision").as_string().as_ref() == Some(revision)
                    && member(found, "format").as_f64() <= Some(FORMAT.into())
            }
            None => found.is_undefined(),
        };
        let stale: Vec<_> = writes
            .iter()
            .zip(&found)
            .filter(|(write, found)| !as_expected(write, found))
            .map(|(write, _)| write.id.clone())
            .collect();
        if !stale.is_empty() {
            return Ok(stale);
        }
        for (write, record) in writes.iter().zip(records) {
            let id = JsValue::from(&write.id);
            record
                .map_or_else(
                    || studies.delete(&id),
                    |record| studies.put_with_key(&record, &id),
                )
                .inspect_err(|_| _ = transaction.abort())?;
        }
        committed.await.map_err(|_| member(&transaction, "error"))?;
        self.tabs.as_ref().inspect(|tabs| {
            _ = tabs.post_message(
                &writes
                    .iter()
                    .map(|write| JsValue::from(&write.id))
                    .collect::<Array>(),
            );
        });
        Ok(vec![])
    }
}

/// Requests finish in order, so only the last is waited for.
async fn get(
    studies: &IdbObjectStore,
    ids: impl Iterator<Item = &String>,
) -> Result<Vec<JsValue>, JsValue> {
    let requests = ids
        .map(|id| studies.get(&id.into()))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(last) = requests.last() {
        finished(last).await?;
    }
    requests.iter().map(IdbRequest::result).collect()
}

/// Asks the browser not to clear our storage when it runs short of room.
pub(crate) fn ask_to_persist() {
    let storage = member(&window().navigator(), "storage");
    if let Ok(asked) = storage
        .unchecked_into::<web_sys::StorageManager>()
        .persist()
    {
        wasm_bindgen_futures::spawn_local(async move { _ = JsFuture::from(asked).await });
    }
}
