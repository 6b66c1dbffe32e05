//! The browser's copy of the journal. docs/formats.md describes it, and web/rescue.js reads it too.

use js_sys::Array;
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::IdbDatabase;

use super::database;
use super::events::listen;
use super::js::{call_and_wait, describe, member};

const DATABASE: &str = "mdl-calculator-journal";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Packs,
    /// Each tab's draft, the last study worked on, and the kept file.
    Notes,
    /// Each of the first release's studies, as it was last taken in.
    Taken,
}

impl Part {
    const NAMES: [&str; 3] = ["packs", "notes", "taken"];

    fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// An undefined value deletes the key.
pub(crate) type Write = (Part, String, JsValue);

#[derive(Clone)]
pub(crate) struct Store(IdbDatabase);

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

impl Store {
    /// `closed` is called if it is taken away, as when the user clears the site's data.
    pub(crate) async fn open(closed: impl Fn() + Copy + 'static) -> Result<Self, Failure> {
        let database = database::open(DATABASE, Some(1), |request| {
            if let Ok(database) = request.result().map(IdbDatabase::unchecked_from_js) {
                for name in Part::NAMES {
                    _ = database.create_object_store(name);
                }
            }
        })
        .await?;
        for event in ["versionchange", "close"] {
            let closing = database.clone();
            listen(&database, event, move |_| {
                closing.close();
                closed();
            })
            .forget();
        }
        Ok(Self(database))
    }

    pub(crate) fn close(&self) {
        self.0.close();
    }

    /// The keys of the packs, and the notes, as of one moment.
    pub(crate) async fn survey(&self) -> Result<(Vec<String>, Vec<(String, JsValue)>), Failure> {
        let names = [Part::Packs, Part::Notes].map(Part::name);
        let transaction = self
            .0
            .transaction_with_str_sequence(&Array::of2(&names[0].into(), &names[1].into()))?;
        let keys = transaction.object_store(names[0])?.get_all_keys()?;
        let notes = database::contents(&transaction.object_store(names[1])?).await?;
        Ok((database::keys(&keys)?, notes))
    }

    pub(crate) async fn contents(&self, part: Part) -> Result<Vec<(String, JsValue)>, Failure> {
        Ok(database::contents(&database::reading(&self.0, part.name())?).await?)
    }

    pub(crate) async fn values(
        &self,
        part: Part,
        keys: &[String],
    ) -> Result<Vec<JsValue>, Failure> {
        Ok(database::values(&database::reading(&self.0, part.name())?, keys).await?)
    }

    /// All or nothing, in order. Gives false if the pack that was `expected` to be there was not.
    pub(crate) async fn write(
        &self,
        writes: &[Write],
        expected: Option<&str>,
    ) -> Result<bool, Failure> {
        let transaction = database::writing(&self.0, &Part::NAMES)?;
        let packs = transaction.object_store(Part::Packs.name())?;
        let found = expected
            .map(|key| packs.count_with_key(&key.into()))
            .transpose()?;
        for (part, key, value) in writes {
            let store = transaction.object_store(part.name())?;
            let request = if value.is_undefined() {
                store.delete(&key.into())
            } else {
                store.put_with_key(value, &key.into())
            };
            // A file's handle that the browser cannot store still works until the page closes.
            if let Some(error) = request
                .err()
                .filter(|error| describe(error) != "DataCloneError")
            {
                _ = transaction.abort();
                return Err(error.into());
            }
        }
        database::committed(&transaction).await?;
        Ok(found.is_none_or(|found| found.result().is_ok_and(|count| count.is_truthy())))
    }
}

/// Asks the browser not to clear our storage when it runs short of room.
pub(crate) async fn ask_to_persist() {
    _ = call_and_wait(&member(&window().navigator(), "storage"), "persist", &[]).await;
}
