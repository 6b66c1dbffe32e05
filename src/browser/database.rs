//! `IndexedDB`, as futures. Of its crates, `idb` cannot ask for strict durability, and
//! `indexed_db_futures` does not say when the browser closes a database to clear it.

use std::collections::BTreeMap;

use js_sys::{Array, Promise};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbOpenDbRequest, IdbRequest, IdbTransaction};

use super::events::listen;
use super::js::{call, member, object};

/// `create` is called if the database does not exist, or is older than `version`.
pub(super) async fn open(
    name: &str,
    version: Option<u32>,
    create: impl Fn(&IdbOpenDbRequest) + 'static,
) -> Result<IdbDatabase, JsValue> {
    let factory = window().indexed_db()?.ok_or("turned off")?;
    let request = match version {
        Some(version) => factory.open_with_u32(name, version)?,
        None => factory.open(name)?,
    };
    let upgrading = request.clone();
    let _upgrade = listen(&request, "upgradeneeded", move |_| create(&upgrading));
    Ok(finished(&request).await?.unchecked_into())
}

pub(super) async fn finished(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let done = Promise::new(&mut |succeeded, failed| {
        request.set_onsuccess(Some(&succeeded));
        request.set_onerror(Some(&failed));
    });
    match JsFuture::from(done).await {
        Ok(_) => request.result(),
        Err(_) => Err(member(request, "error")),
    }
}

pub(super) fn reading(database: &IdbDatabase, store: &str) -> Result<IdbObjectStore, JsValue> {
    database.transaction_with_str(store)?.object_store(store)
}

/// The transaction is not complete until the operating system says that it is on the disk.
pub(super) fn writing(database: &IdbDatabase, stores: &[&str]) -> Result<IdbTransaction, JsValue> {
    let stores: Array = stores.iter().copied().map(JsValue::from).collect();
    let strict = object(&[("durability", "strict".into())]);
    call(
        database,
        "transaction",
        &[stores.into(), "readwrite".into(), strict],
    )
    .map(JsCast::unchecked_into)
}

pub(super) async fn committed(transaction: &IdbTransaction) -> Result<(), JsValue> {
    let done = Promise::new(&mut |complete, aborted| {
        transaction.set_oncomplete(Some(&complete));
        transaction.set_onabort(Some(&aborted));
    });
    let done = JsFuture::from(done).await;
    done.map(drop).map_err(|_| member(transaction, "error"))
}

/// Gives the result of a finished request for all the keys.
pub(super) fn keys(request: &IdbRequest) -> Result<Vec<String>, JsValue> {
    Ok(Array::from(&request.result()?)
        .iter()
        .filter_map(|key| key.as_string())
        .collect())
}

/// Each key with its value. Requests finish in order, so only the last is waited for.
pub(super) async fn contents(store: &IdbObjectStore) -> Result<BTreeMap<String, JsValue>, JsValue> {
    let (keys, values) = (store.get_all_keys()?, store.get_all()?);
    let values = Array::from(&finished(&values).await?);
    let both = Array::from(&keys.result()?).into_iter().zip(values);
    Ok(both
        .filter_map(|(key, value)| Some((key.as_string()?, value)))
        .collect())
}

pub(super) async fn values(
    store: &IdbObjectStore,
    keys: &[String],
) -> Result<Vec<JsValue>, JsValue> {
    let requests = keys.iter().map(|key| store.get(&key.into()));
    let requests = requests.collect::<Result<Vec<_>, _>>()?;
    if let Some(last) = requests.last() {
        finished(last).await?;
    }
    requests.iter().map(IdbRequest::result).collect()
}
