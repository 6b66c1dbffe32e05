//! A file that the page may go on reading and writing, by the File System Access API.

use js_sys::{Array, Uint8Array};
use leptos::prelude::window;
use mdl_storage::{FileVersion, KeptFile, Unreachable};
use wasm_bindgen::{JsCast, JsValue};

use super::files::Upload;
use super::js::{call_and_wait, describe, member, object};

#[derive(Clone)]
pub(crate) struct Handle(pub(crate) JsValue);

#[expect(clippy::needless_pass_by_value, reason = "it is given to map_err")]
fn unreachable(error: JsValue) -> Unreachable {
    Unreachable(match describe(&error).as_str() {
        "NotFoundError" => "it has been moved or deleted, or its drive is not connected".into(),
        "NoModificationAllowedError" => "it is read-only, or another program has it open".into(),
        "QuotaExceededError" => "its disk is full".into(),
        name => format!("the browser cannot reach it ({name})"),
    })
}

impl Handle {
    pub(crate) fn is_supported() -> bool {
        ["showSaveFilePicker", "showOpenFilePicker"]
            .iter()
            .all(|picker| member(&window(), picker).is_function())
    }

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

    pub(crate) async fn file(&self) -> Result<Upload, Unreachable> {
        let file = call_and_wait(&self.0, "getFile", &[]).await;
        Ok(Upload(file.map_err(unreachable)?.unchecked_into()))
    }
}

impl KeptFile for Handle {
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

    async fn read(&self) -> Result<Vec<u8>, Unreachable> {
        let file = self.file().await?;
        let bytes = file.read(file.size()).await;
        bytes.map_err(|_| Unreachable("it could not be read just now".into()))
    }

    /// The browser writes beside the file, and puts that in its place only when it is complete.
    async fn write(&self, text: &str) -> Result<(), Unreachable> {
        let bytes = Uint8Array::from(text.as_bytes());
        let stream = call_and_wait(&self.0, "createWritable", &[])
            .await
            .map_err(unreachable)?;
        if let Err(error) = call_and_wait(&stream, "write", &[bytes.into()]).await {
            _ = call_and_wait(&stream, "abort", &[]).await;
            return Err(unreachable(error));
        }
        call_and_wait(&stream, "close", &[])
            .await
            .map(drop)
            .map_err(unreachable)
    }
}
