//! Saving in this browser: `mdl_storage`'s saver, joined to the page's signals.

use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::{Draft, Lab};
use mdl_engine::words::list;
use mdl_storage::{
    Event, Failure, KeptFileStatus, Loaded, Page, Saving, Scheduler, TAB_PREFIX, UnreadableWork,
};

use super::last_file::{How, LastFile};
use super::messages::Messages;
use super::open_study::OpenStudy;
use super::records::Records;
use crate::browser::clock::{self, Pace};
use crate::browser::events::on_window;
use crate::browser::files::download;
use crate::browser::notes::Note;
use crate::browser::store::{self, BrowserStorage};
use crate::browser::tabs::Tabs;

type BrowserSaver = mdl_storage::Saver<BrowserStorage, PageState>;

#[derive(Clone, Copy)]
pub(crate) struct Saver {
    pub(crate) page: PageState,
    inner: StoredValue<Rc<BrowserSaver>, LocalStorage>,
}

impl Saver {
    pub(super) fn start() -> Self {
        let (time, random) = clock::seed();
        let tab = format!("{TAB_PREFIX}{time:x}{random:08x}");
        let page = PageState {
            saving: RwSignal::new(Saving::Busy),
            unreadable: RwSignal::default(),
            kept_file: RwSignal::default(),
            repair_report: RwSignal::default(),
            file_choice_read: Trigger::new(),
            tabs: StoredValue::new_local(Tabs::join(&tab)),
            messages: expect_context(),
            last_file: expect_context(),
            records: expect_context(),
            open: expect_context(),
        };
        let inner = BrowserSaver::start(tab, BrowserStorage::default(), page);
        let saver = Self {
            page,
            inner: StoredValue::new_local(inner),
        };
        page.tabs
            .read_value()
            .on_told(move || saver.get().read_again());
        // Not every browser passes messages between local files, so a tab also looks for itself.
        on_window("focus", move |_| saver.get().refresh());
        on_window("pagehide", move |_| saver.get().close());
        saver
    }

    pub(super) fn get(self) -> Rc<BrowserSaver> {
        self.inner.get_value()
    }
}

/// The parts of the page that saving reads, and the signals that show what it reports.
#[derive(Clone, Copy)]
pub(crate) struct PageState {
    pub(crate) saving: RwSignal<Saving>,
    pub(crate) unreadable: RwSignal<Vec<UnreadableWork>>,
    pub(super) kept_file: RwSignal<Option<KeptFileStatus>>,
    /// This says how the kept file's repair went, until it is dismissed.
    pub(crate) repair_report: RwSignal<Option<String>>,
    pub(super) file_choice_read: Trigger,
    tabs: StoredValue<Tabs, LocalStorage>,
    messages: Messages,
    last_file: LastFile,
    records: Records,
    open: OpenStudy,
}

impl PageState {
    fn warn_of_outdated(self, draft: &Draft) {
        let changes = self.records.peek(|lab| lab.changes_in(draft));
        let typed: Vec<_> = changes
            .iter()
            .take(3)
            .map(|change| format!("“{}” in {}", change.to, change.what))
            .collect();
        self.messages.warn(format!(
            "A tab was closed while {} was being typed. The cell has changed since, so the text was not entered. Type it again if it is still right.",
            typed.join(", ")
        ));
    }

    fn report_repair(self, name: &str) {
        let losses = self.records.peek(Lab::losses).into_iter();
        let studies: Vec<_> = losses.map(|loss| loss.study_name).collect();
        let missing = match studies.as_slice() {
            [] => "Recent entries from other PCs may be missing from it".into(),
            _ => format!("Entries are missing from: {}", list(&studies)),
        };
        self.repair_report.set(Some(format!(
            "{name} was repaired, and a copy of the damaged file was downloaded. {missing}. Each PC puts its own \
             entries back when MDL Calculator is next open there."
        )));
    }
}

impl Page for PageState {
    fn peek<T>(&self, read: impl FnOnce(&Lab) -> T) -> T {
        self.records.peek(read)
    }

    fn alter<T>(&self, change: impl FnOnce(&mut Lab) -> T) -> T {
        self.records.alter(change)
    }

    fn loaded(&self) -> Loaded {
        self.records.loaded.get_untracked()
    }

    fn open_study(&self) -> String {
        self.open.id.get_untracked()
    }

    fn remembers_open_study(&self) -> bool {
        !Note::OpenStudy.get().is_empty()
    }

    fn notify(&self, event: Event<'_>) {
        match event {
            Event::Changed => self.records.changed.notify(),
            Event::Arrived => self.records.arrived(),
            Event::Loaded(loaded) => self.records.reach(loaded),
            Event::Saving(saving) => self.saving.set(saving),
            Event::EntriesStored => self.tabs.read_value().tell(),
            Event::FirstWrite => spawn_local(store::ask_to_persist()),
            Event::FileChoiceRead => self.file_choice_read.notify(),
            Event::Open(id) => self.open.open(id),
            Event::DraftOutdated(draft) => self.warn_of_outdated(draft),
            Event::Unreadable(found) => {
                if *self.unreadable.read_untracked() != found {
                    self.unreadable.set(found);
                }
            }
            Event::FirstReleaseUnreachable(Failure(why)) => self.messages.warn(format!(
                "If version 1 stored any studies here, they could not be read, because {why}. They are left untouched."
            )),
            Event::FirstReleaseFile { checksum, saved_at } => {
                self.last_file.set(checksum, How::Downloaded(saved_at));
            }
            Event::KeptFile(status) => self.kept_file.set(status),
            Event::Merged { name, file } => self.messages.warn_of_damage(name, file),
            Event::DamagedCopy { name, bytes } => download(&format!("Damaged copy of {name}"), bytes),
            Event::Repaired { name } => self.report_repair(name),
        }
    }
}

impl Scheduler for PageState {
    fn spawn(&self, task: impl Future<Output = ()> + 'static) {
        spawn_local(task);
    }

    fn now(&self) -> f64 {
        js_sys::Date::now()
    }

    fn timestamp(&self) -> String {
        clock::now()
    }

    async fn sleep(&self, milliseconds: u32) {
        TimeoutFuture::new(milliseconds).await;
    }

    async fn let_it_draw(&self) {
        clock::let_it_draw().await;
    }

    async fn yield_now(&self) {
        Pace::new().pause().await;
    }

    fn pacer(&self) -> impl AsyncFnMut() {
        let mut pace = Pace::new();
        async move || pace.yield_if_due().await
    }
}
