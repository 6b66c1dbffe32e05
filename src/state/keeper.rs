//! The kept file: `mdl_storage`'s keeper, joined to the page's signals and the browser's pickers.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_storage::{KeptFile, KeptFileStatus};

use super::messages::Messages;
use super::records::Records;
use super::saver::{PageState, Saver};
use crate::browser::clock;
use crate::browser::events::on_window;
use crate::browser::handle::Handle;
use crate::browser::store::BrowserStorage;

type BrowserKeeper = mdl_storage::Keeper<BrowserStorage, PageState>;

#[derive(Clone, Copy)]
pub(crate) struct Keeper {
    pub(crate) kept: RwSignal<Option<KeptFileStatus>>,
    /// This is the kept file's name while something that the user asked for waits on it.
    pub(crate) awaited: RwSignal<Option<String>>,
    inner: StoredValue<Rc<BrowserKeeper>, LocalStorage>,
    messages: Messages,
}

impl Keeper {
    pub(super) fn start() -> Self {
        let saver: Saver = expect_context();
        let records: Records = expect_context();
        let keeper = Self {
            kept: saver.page.kept_file,
            awaited: RwSignal::default(),
            inner: StoredValue::new_local(BrowserKeeper::start(saver.get())),
            messages: expect_context(),
        };
        Effect::new(move || {
            saver.page.file_choice_read.track();
            keeper.get().follow_choice();
        });
        Effect::new(move || {
            records.checksum.with(|_| ());
            keeper.get().entries_changed();
        });
        // The file is visited on leaving too, since the page may be about to be closed.
        for event in ["focus", "blur"] {
            on_window(event, move |_| keeper.get().visit_soon());
        }
        keeper
    }

    pub(super) fn get(self) -> Rc<BrowserKeeper> {
        self.inner.get_value()
    }

    /// `None` lets go of the file, which stays as it is.
    pub(crate) fn keep(self, handle: Option<Handle>) {
        self.get().keep(handle);
    }

    pub(crate) fn keep_in_new_file(self) {
        let now = clock::now();
        let name = format!("MDL-lab-{}.json", &now[..19])
            .replace('T', "-")
            .replace(':', "");
        spawn_local(async move {
            match Handle::pick_new(&name).await {
                Ok(None) => {}
                Ok(handle) => self.keep(handle),
                Err(why) => self
                    .messages
                    .warn(format!("The lab file could not be set up, because {why}. Try again, or choose Save lab file.")),
            }
        });
    }

    pub(crate) fn ask_permission(self) {
        let keeper = self.get();
        spawn_local(async move {
            if let Some(handle) = keeper.file()
                && handle.ask_permission().await
            {
                keeper.try_again();
            }
        });
    }

    pub(crate) fn merge_anyway(self) {
        self.get().merge_anyway();
    }

    pub(crate) fn repair(self) {
        self.get().repair();
    }

    pub(crate) fn try_again(self) {
        self.get().try_again();
    }

    pub(super) async fn catch_up(self) {
        self.awaited.set(self.get().file().map(|file| file.name()));
        self.get().catch_up().await;
        self.awaited.set(None);
    }
}
