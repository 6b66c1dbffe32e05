//! The browser's copy of the journal. docs/formats.md describes it, and web/rescue.js reads it too.

use std::cell::RefCell;
use std::collections::HashMap;

use js_sys::{Array, Uint8Array};
use leptos::prelude::window;
use mdl_engine::encoding::UTF_8;
use mdl_storage::{Failure, FileChoice, FirstRelease, Storage, Survey, TAB_PREFIX, TabNote, Write};
use wasm_bindgen::prelude::*;
use web_sys::{IdbDatabase, IdbRequest, IdbTransaction};

use super::events::listen;
use super::handle::Handle;
use super::js::{call_and_wait, describe, member, object};
use super::notes::Note;
use super::tabs::Tabs;
use super::{database, old_store};

const DATABASE: &str = "mdl-calculator-journal";
/// It rises with the format, so that an older release stops rather than misreads newer entries.
const DATABASE_VERSION: u32 = 2;

const PACKS: &str = "packs";
/// Holds each tab's draft, the last study worked on, and the kept file.
const NOTES: &str = "notes";
/// Holds each of the first release's studies, as it was last taken in.
const TAKEN: &str = "taken";
const OBJECT_STORES: [&str; 3] = [PACKS, NOTES, TAKEN];

const KEPT_FILE: &str = "kept-file";
const LAST_STUDY: &str = "last-study";

#[derive(Default)]
pub(crate) struct BrowserStorage {
    connection: RefCell<Option<IdbDatabase>>,
}

impl BrowserStorage {
    /// Runs some requests, and words the browser's error for the user.
    async fn with_database<T>(
        &self,
        requests: impl AsyncFnOnce(IdbDatabase) -> Result<T, JsValue>,
    ) -> Result<T, Failure> {
        let connection = self.connection.borrow().clone();
        let connection = connection.ok_or_else(|| failure("not open".into()))?;
        requests(connection).await.map_err(failure)
    }
}

impl Storage for BrowserStorage {
    type File = Handle;

    async fn connect(&self, on_close: impl Fn() + Clone + 'static) -> Result<(), Failure> {
        if let Some(earlier) = self.connection.take() {
            earlier.close();
        }
        let opening = database::open(DATABASE, Some(DATABASE_VERSION), |request| {
            if let Ok(database) = request.result().map(IdbDatabase::unchecked_from_js) {
                // Creating a store that an earlier version made fails, and leaves it as it is.
                for name in OBJECT_STORES {
                    _ = database.create_object_store(name);
                }
            }
        });
        let connection = opening.await.map_err(failure)?;
        for event in ["versionchange", "close"] {
            let (closing, on_close) = (connection.clone(), on_close.clone());
            listen(&connection, event, move |_| {
                closing.close();
                on_close();
            })
            .forget();
        }
        self.connection.replace(Some(connection));
        Ok(())
    }

    async fn survey(&self) -> Result<Survey<Handle>, Failure> {
        self.with_database(async |connection| {
            let names = Array::of2(&PACKS.into(), &NOTES.into());
            let transaction = connection.transaction_with_str_sequence(&names)?;
            let keys = transaction.object_store(PACKS)?.get_all_keys()?;
            let notes = database::contents(&transaction.object_store(NOTES)?).await?;
            let tab_notes = notes
                .iter()
                .filter(|(name, _)| name.starts_with(TAB_PREFIX));
            let tab_notes = tab_notes.filter_map(|(tab, text)| {
                let (tab, text) = (tab.clone(), text.as_string()?);
                Some(TabNote { tab, text })
            });
            Ok(Survey {
                pack_keys: database::keys(&keys)?,
                tab_notes: tab_notes.collect(),
                last_study: notes.get(LAST_STUDY).and_then(JsValue::as_string),
                file_choice: notes.get(KEPT_FILE).map(file_choice).unwrap_or_default(),
            })
        })
        .await
    }

    async fn read_packs(&self, keys: &[String]) -> Result<Vec<Option<String>>, Failure> {
        self.with_database(async |connection| {
            let values = database::values(&database::reading(&connection, PACKS)?, keys).await?;
            Ok(values.iter().map(pack_text).collect())
        })
        .await
    }

    async fn write(
        &self,
        writes: &[Write<Handle>],
        expected_pack: Option<&str>,
    ) -> Result<bool, Failure> {
        self.with_database(async |connection| {
            let transaction = database::writing(&connection, &OBJECT_STORES)?;
            let packs = transaction.object_store(PACKS)?;
            let count = expected_pack.map(|key| packs.count_with_key(&key.into()));
            let count = count.transpose()?;
            for write in writes {
                // A file's handle that the browser cannot store still works until the page closes.
                if let Err(error) = request(&transaction, write)
                    && describe(&error) != "DataCloneError"
                {
                    _ = transaction.abort();
                    return Err(error);
                }
            }
            database::committed(&transaction).await?;
            Ok(count.is_none_or(|count| count.result().is_ok_and(|count| count.is_truthy())))
        })
        .await
    }

    fn quick_notes(&self) -> Vec<TabNote> {
        let tabs = Note::names()
            .into_iter()
            .filter(|name| name.starts_with(TAB_PREFIX));
        let notes = tabs.filter_map(|tab| {
            let text = Note::Tab(&tab).find()?;
            Some(TabNote { tab, text })
        });
        notes.collect()
    }

    fn set_quick_note(&self, tab: &str, text: &str) -> bool {
        Note::Tab(tab).set(text)
    }

    async fn open_tabs(&self) -> Option<Vec<String>> {
        Tabs::open().await
    }

    async fn first_release(&self) -> Result<FirstRelease, Failure> {
        Ok(FirstRelease {
            studies: old_store::read().await.map_err(failure)?,
            unfinished: Note::OldUnfinished.find(),
            file_saved: Note::OldFileSaved.find(),
            has_changed_since_file: Note::OldChangedSinceFile.find().is_some(),
        })
    }

    async fn carried_over(&self) -> Result<HashMap<String, String>, Failure> {
        self.with_database(async |connection| {
            let marks = database::contents(&database::reading(&connection, TAKEN)?).await?;
            // An unfinished edit's mark has no text.
            let as_text = |(key, json): (_, JsValue)| (key, json.as_string().unwrap_or_default());
            Ok(marks.into_iter().map(as_text).collect())
        })
        .await
    }
}

fn request(transaction: &IdbTransaction, write: &Write<Handle>) -> Result<IdbRequest, JsValue> {
    let put = |store, key: &str, value: JsValue| {
        transaction
            .object_store(store)?
            .put_with_key(&value, &key.into())
    };
    let delete = |store, key: &str| transaction.object_store(store)?.delete(&key.into());
    match write {
        Write::PutPack { key, text } => put(PACKS, key, Uint8Array::from(text.as_bytes()).into()),
        Write::DeletePack { key } => delete(PACKS, key),
        Write::PutTabNote { tab, text } => put(NOTES, tab, text.into()),
        Write::DeleteTabNote { tab } => delete(NOTES, tab),
        Write::LastStudy(id) => put(NOTES, LAST_STUDY, id.into()),
        Write::FileChoice(FileChoice { file, chosen_at }) => {
            let handle = file.clone().map_or(JsValue::NULL, |handle| handle.0);
            let note = object(&[("chosen", (*chosen_at).into()), ("handle", handle)]);
            put(NOTES, KEPT_FILE, note)
        }
        Write::StudyCarriedOver { id, json } => put(TAKEN, id, json.into()),
        Write::EditCarriedOver { key } => put(TAKEN, key, true.into()),
    }
}

fn file_choice(note: &JsValue) -> FileChoice<Handle> {
    FileChoice {
        file: Some(member(note, "handle"))
            .filter(JsValue::is_object)
            .map(Handle),
        chosen_at: member(note, "chosen").as_f64().unwrap_or(0.0),
    }
}

/// A damaged pack is given as whatever text it has, so that the lab reports its lines as altered.
fn pack_text(value: &JsValue) -> Option<String> {
    match value.dyn_ref::<Uint8Array>() {
        Some(bytes) => Some(
            UTF_8
                .decode_without_bom_handling(&bytes.to_vec())
                .0
                .into_owned(),
        ),
        None if value.is_undefined() => None,
        None => Some(value.as_string().unwrap_or_else(|| format!("{value:?}"))),
    }
}

#[expect(clippy::needless_pass_by_value, reason = "it is given to map_err")]
fn failure(error: JsValue) -> Failure {
    Failure(match describe(&error).as_str() {
        "QuotaExceededError" => "this browser's storage is full".into(),
        "VersionError" => {
            "a newer version of MDL Calculator has used this browser's storage".into()
        }
        name => format!("this browser's storage is not available ({name})"),
    })
}

/// Asks the browser not to clear our storage when it runs short of room.
pub(crate) async fn ask_to_persist() {
    _ = call_and_wait(&member(&window().navigator(), "storage"), "persist", &[]).await;
}
