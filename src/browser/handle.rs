//! A file that the page may go on reading and writing, by the File System Access API.

use js_sys::{Array, Uint8Array};
use leptos::prelude::window;
use leptos::task::spawn_local;
use mdl_storage::{FileVersion, KeptFile, PreparedWrite, Unreachable};
use wasm_bindgen::{JsCast, JsValue};

use super::files::Upload;
use super::js::{call_and_wait, describe, member, object};

#[derive(Clone)]
pub(crate) struct Handle(pub(crate) JsValue);

#[expect(clippy::needless_pass_by_value, reason = "it is given to map_err")]
fn unreachable(error: JsValue) -> Unreachable {
    match describe(&error).as_str() {
        "NotFoundError" => Unreachable::Missing,
        // Chromium on Windows gives these for writing and for reading a file that is in use.
        "InvalidStateError" | "NotReadableError" => Unreachable::Locked,
        "NoModificationAllowedError" => Unreachable::ReadOnlyOrLocked,
        "QuotaExceededError" => Unreachable::DiskFull,
        name => Unreachable::Other(name.into()),
    }
}

/// Whether this page can keep a file current.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeepingSupport {
    Supported,
    /// Browsers hide their pickers from a page that came over plain HTTP.
    PlainHttp,
    NotInThisBrowser,
}

impl KeepingSupport {
    pub(crate) fn here() -> Self {
        let pickers = ["showSaveFilePicker", "showOpenFilePicker"];
        if pickers
            .iter()
            .all(|picker| member(&window(), picker).is_function())
        {
            Self::Supported
        } else if window().is_secure_context() {
            Self::NotInThisBrowser
        } else {
            Self::PlainHttp
        }
    }
}

impl Handle {
    /// Gives `None` if the user cancels.
    async fn pick(picker: &str, name: &str) -> Result<Option<JsValue>, Unreachable> {
        let accept = object(&[("application/json", Array::of1(&".json".into()).into())]);
        let kind = object(&[("description", "Lab file".into()), ("accept", accept)]);
        let options = object(&[
            ("types", Array::of1(&kind).into()),
            ("suggestedName", name.into()),
        ]);
        match call_and_wait(&window(), picker, &[options]).await {
            Err(error) if describe(&error) == "AbortError" => Ok(None),
            picked => picked.map(Some).map_err(unreachable),
        }
    }

    /// The browser empties whatever file is picked, so `name` must not be that of one in use.
    pub(crate) async fn pick_new(name: &str) -> Result<Option<Self>, Unreachable> {
        Ok(Self::pick("showSaveFilePicker", name).await?.map(Self))
    }

    pub(crate) async fn pick_existing() -> Result<Option<Self>, Unreachable> {
        let picked = Self::pick("showOpenFilePicker", "").await?;
        Ok(picked.map(|handles| Self(member(&handles, "0"))))
    }

    /// A browser that lacks the method needs no permission.
    async fn permission(&self, question: &str) -> bool {
        let answer = call_and_wait(
            &self.0,
            question,
            &[object(&[("mode", "readwrite".into())])],
        )
        .await;
        answer.map_or_else(
            |_| !member(&self.0, question).is_function(),
            |answer| answer == "granted",
        )
    }

    /// The browser allows this only in answer to a click.
    pub(crate) async fn ask_permission(&self) -> bool {
        self.permission("requestPermission").await
    }

    async fn file(&self) -> Result<Upload, Unreachable> {
        let file = call_and_wait(&self.0, "getFile", &[]).await;
        Ok(Upload(file.map_err(unreachable)?.unchecked_into()))
    }

    async fn read_once(&self) -> Result<Vec<u8>, Unreachable> {
        let bytes = call_and_wait(&self.file().await?.0, "arrayBuffer", &[]).await;
        Ok(Uint8Array::new(&bytes.map_err(unreachable)?).to_vec())
    }
}

impl KeptFile for Handle {
    type Prepared = OpenStream;

    fn name(&self) -> String {
        member(&self.0, "name").as_string().unwrap_or_default()
    }

    async fn is_allowed(&self) -> bool {
        self.permission("queryPermission").await
    }

    async fn version(&self) -> Result<FileVersion, Unreachable> {
        let file = self.file().await?;
        Ok(FileVersion {
            size: file.size(),
            modified: file.modified(),
        })
    }

    /// A file that another PC replaces during the read fails as a locked one does, but only once.
    async fn read(&self) -> Result<Vec<u8>, Unreachable> {
        match self.read_once().await {
            Err(Unreachable::Locked) => self.read_once().await,
            read => read,
        }
    }

    async fn prepare_write(&self, text: &str) -> Result<Self::Prepared, Unreachable> {
        let stream = call_and_wait(&self.0, "createWritable", &[]).await;
        let stream = stream.map_err(unreachable)?;
        let prepared = OpenStream(Some(stream.clone()));
        let bytes = Uint8Array::from(text.as_bytes());
        let written = call_and_wait(&stream, "write", &[bytes.into()]).await;
        written.map(|_| prepared).map_err(unreachable)
    }
}

/// The browser writes beside the file, and puts that in its place only when the stream is closed.
pub(crate) struct OpenStream(Option<JsValue>);

impl PreparedWrite for OpenStream {
    async fn commit(mut self) -> Result<(), Unreachable> {
        let stream = self.0.take().unwrap_or_default();
        let closed = call_and_wait(&stream, "close", &[]).await;
        closed.map(drop).map_err(unreachable)
    }
}

impl Drop for OpenStream {
    fn drop(&mut self) {
        if let Some(stream) = self.0.take() {
            spawn_local(async move { _ = call_and_wait(&stream, "abort", &[]).await });
        }
    }
}
