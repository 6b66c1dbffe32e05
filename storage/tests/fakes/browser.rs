//! One PC's browser: the storage that its tabs share.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use mdl_storage::{Failure, FileChoice, FirstRelease, Storage, Survey, TabNote, Write};

use super::{Clock, SharedFile};

/// Each request takes this many milliseconds, so that other things can happen meanwhile.
const DELAY: u32 = 5;

#[derive(Default)]
pub(crate) struct Database {
    pub(crate) packs: BTreeMap<String, String>,
    pub(crate) tab_notes: BTreeMap<String, String>,
    last_study: Option<String>,
    file_choice: FileChoice<SharedFile>,
    carried_over: HashMap<String, String>,
}

#[derive(Default)]
pub(crate) struct Faults {
    /// This many of the next requests fail.
    pub(crate) failures: Cell<u32>,
    /// This many of the next writes are stored, and yet report a failure.
    pub(crate) lost_answers: Cell<u32>,
    pub(crate) is_full: Cell<bool>,
    pub(crate) never_opens: Cell<bool>,
    pub(crate) refuses_quick_notes: Cell<bool>,
}

pub(crate) struct Browser {
    pub(crate) clock: Rc<Clock>,
    pub(crate) database: RefCell<Database>,
    pub(crate) quick_notes: RefCell<BTreeMap<String, String>>,
    pub(crate) first_release: RefCell<Result<FirstRelease, Failure>>,
    pub(crate) faults: Faults,
    pub(super) open_tabs: RefCell<BTreeSet<String>>,
    on_close: RefCell<Vec<Box<dyn Fn()>>>,
}

impl Browser {
    pub(crate) fn new(clock: &Rc<Clock>) -> Rc<Self> {
        Rc::new(Self {
            clock: clock.clone(),
            database: RefCell::default(),
            quick_notes: RefCell::default(),
            first_release: RefCell::new(Ok(FirstRelease::default())),
            faults: Faults::default(),
            open_tabs: RefCell::default(),
            on_close: RefCell::default(),
        })
    }

    /// Empties the storage and closes its connections, as clearing the site's data does.
    pub(crate) fn clear_site_data(&self) {
        self.database.take();
        self.quick_notes.take();
        for on_close in self.on_close.take() {
            on_close();
        }
    }
}

/// The browser's storage, as one tab reaches it.
pub(crate) struct TabStorage {
    pub(super) browser: Rc<Browser>,
    pub(super) tab: String,
}

fn fail_if_due(count: &Cell<u32>) -> Result<(), Failure> {
    match count.replace(count.get().saturating_sub(1)) {
        0 => Ok(()),
        _ => Err(Failure("broken".into())),
    }
}

fn as_notes(notes: &BTreeMap<String, String>) -> Vec<TabNote> {
    let each = notes.clone().into_iter();
    each.map(|(tab, text)| TabNote { tab, text }).collect()
}

impl TabStorage {
    fn is_open(&self) -> bool {
        self.browser.open_tabs.borrow().contains(&self.tab)
    }

    /// A closed tab's request is never carried out.
    async fn request(&self) -> Result<(), Failure> {
        self.browser.clock.sleep(DELAY).await;
        if !self.is_open() || self.browser.faults.never_opens.get() {
            std::future::pending::<()>().await;
        }
        fail_if_due(&self.browser.faults.failures)
    }
}

impl Storage for TabStorage {
    type File = SharedFile;

    async fn connect(&self, on_close: impl Fn() + Clone + 'static) -> Result<(), Failure> {
        self.request().await?;
        self.browser.on_close.borrow_mut().push(Box::new(on_close));
        Ok(())
    }

    async fn survey(&self) -> Result<Survey<SharedFile>, Failure> {
        self.request().await?;
        let database = self.browser.database.borrow();
        Ok(Survey {
            pack_keys: database.packs.keys().cloned().collect(),
            tab_notes: as_notes(&database.tab_notes),
            last_study: database.last_study.clone(),
            file_choice: database.file_choice.clone(),
        })
    }

    async fn read_packs(&self, keys: &[String]) -> Result<Vec<Option<String>>, Failure> {
        self.request().await?;
        let packs = &self.browser.database.borrow().packs;
        Ok(keys.iter().map(|key| packs.get(key).cloned()).collect())
    }

    async fn write(
        &self,
        writes: &[Write<SharedFile>],
        expected_pack: Option<&str>,
    ) -> Result<bool, Failure> {
        self.request().await?;
        if self.browser.faults.is_full.get() {
            return Err(Failure("full".into()));
        }
        let mut database = self.browser.database.borrow_mut();
        let was_whole = expected_pack.is_none_or(|key| database.packs.contains_key(key));
        for write in writes.iter().cloned() {
            match write {
                Write::PutPack { key, text } => _ = database.packs.insert(key, text),
                Write::DeletePack { key } => _ = database.packs.remove(&key),
                Write::PutTabNote { tab, text } => _ = database.tab_notes.insert(tab, text),
                Write::DeleteTabNote { tab } => _ = database.tab_notes.remove(&tab),
                Write::LastStudy(id) => database.last_study = Some(id),
                Write::FileChoice(choice) => database.file_choice = choice,
                Write::StudyCarriedOver { id, json } => _ = database.carried_over.insert(id, json),
                Write::EditCarriedOver { key } => {
                    database.carried_over.insert(key, String::new());
                }
            }
        }
        fail_if_due(&self.browser.faults.lost_answers)?;
        Ok(was_whole)
    }

    fn quick_notes(&self) -> Vec<TabNote> {
        as_notes(&self.browser.quick_notes.borrow())
    }

    fn set_quick_note(&self, tab: &str, text: &str) -> bool {
        let is_kept = self.is_open() && !self.browser.faults.refuses_quick_notes.get();
        let mut notes = self.browser.quick_notes.borrow_mut();
        match text {
            _ if !is_kept => {}
            "" => _ = notes.remove(tab),
            _ => _ = notes.insert(tab.into(), text.into()),
        }
        is_kept
    }

    async fn open_tabs(&self) -> Option<Vec<String>> {
        Some(self.browser.open_tabs.borrow().iter().cloned().collect())
    }

    async fn first_release(&self) -> Result<FirstRelease, Failure> {
        self.browser.first_release.borrow().clone()
    }

    async fn carried_over(&self) -> Result<HashMap<String, String>, Failure> {
        self.request().await?;
        Ok(self.browser.database.borrow().carried_over.clone())
    }
}
