//! An open page, and what its user can do there.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use mdl_engine::lab::Lab;
use mdl_engine::study::{Column, Kind};
use mdl_storage::{
    Event, Keeper, KeptFileStatus, Loaded, Page, Saver, Saving, Scheduler, TAB_PREFIX,
    UnreadableWork,
};

use super::browser::TabStorage;
use super::{Browser, Clock};

/// The id of the study that the tests type into.
pub(crate) const STUDY: &str = "ammonia";

type FakeKeeper = Keeper<TabStorage, FakePage>;

/// What the page has been told.
pub(crate) struct Screen {
    pub(crate) loaded: Loaded,
    pub(crate) saving: Saving,
    pub(crate) open_study: String,
    pub(crate) outdated_drafts: usize,
    pub(crate) unreadable: Vec<UnreadableWork>,
    pub(crate) is_first_release_unreachable: bool,
    pub(crate) kept_file: Option<KeptFileStatus>,
    pub(crate) damaged_copies: Vec<Vec<u8>>,
    pub(crate) repairs: usize,
}

#[derive(Clone)]
pub(crate) struct FakePage {
    clock: Rc<Clock>,
    lab: Rc<RefCell<Lab>>,
    screen: Rc<RefCell<Screen>>,
    keeper: Rc<RefCell<Option<Rc<FakeKeeper>>>>,
}

impl Page for FakePage {
    fn peek<T>(&self, read: impl FnOnce(&Lab) -> T) -> T {
        read(&self.lab.borrow())
    }

    fn alter<T>(&self, change: impl FnOnce(&mut Lab) -> T) -> T {
        change(&mut self.lab.borrow_mut())
    }

    fn loaded(&self) -> Loaded {
        self.screen.borrow().loaded
    }

    fn open_study(&self) -> String {
        self.screen.borrow().open_study.clone()
    }

    fn remembers_open_study(&self) -> bool {
        false
    }

    fn notify(&self, event: Event<'_>) {
        let mut screen = self.screen.borrow_mut();
        match event {
            Event::Loaded(loaded) => screen.loaded = loaded,
            Event::Saving(saving) => screen.saving = saving,
            Event::Open(id) => screen.open_study = id,
            Event::DraftOutdated(_) => screen.outdated_drafts += 1,
            Event::Unreadable(found) => screen.unreadable = found,
            Event::FirstReleaseUnreachable(_) => screen.is_first_release_unreachable = true,
            Event::KeptFile(status) => screen.kept_file = status,
            Event::DamagedCopy { bytes, .. } => screen.damaged_copies.push(bytes.into()),
            Event::Repaired { .. } => screen.repairs += 1,
            Event::FileChoiceRead => {
                let keeper = self.keeper.borrow().clone().unwrap();
                self.spawn(async move { keeper.follow_choice() });
            }
            _ => {}
        }
    }
}

impl Scheduler for FakePage {
    fn spawn(&self, task: impl Future<Output = ()> + 'static) {
        self.clock.spawn(task);
    }

    fn now(&self) -> f64 {
        self.clock.now().into()
    }

    fn timestamp(&self) -> String {
        self.clock.now().to_string()
    }

    async fn sleep(&self, milliseconds: u32) {
        self.clock.sleep(milliseconds).await;
    }

    async fn let_it_draw(&self) {
        self.sleep(16).await;
    }

    async fn yield_now(&self) {
        self.sleep(0).await;
    }

    fn pacer(&self) -> impl AsyncFnMut() {
        async || self.yield_now().await
    }
}

pub(crate) struct Tab {
    name: String,
    browser: Rc<Browser>,
    page: FakePage,
    pub(crate) saver: Rc<Saver<TabStorage, FakePage>>,
    pub(crate) keeper: Rc<FakeKeeper>,
}

impl Tab {
    /// Opens a tab, and lets it read the lab.
    pub(crate) fn open(browser: &Rc<Browser>) -> Self {
        thread_local!(static OPENED: Cell<u32> = const { Cell::new(0) });
        let number = OPENED.replace(OPENED.get() + 1) + 1;
        let name = format!("{TAB_PREFIX}{number:04}");
        browser.open_tabs.borrow_mut().insert(name.clone());
        let page = FakePage {
            clock: browser.clock.clone(),
            lab: Rc::new(RefCell::new(Lab::new(number.into(), number << 20))),
            screen: Rc::new(RefCell::new(Screen {
                loaded: Loaded::Nothing,
                saving: Saving::Busy,
                open_study: String::new(),
                outdated_drafts: 0,
                unreadable: vec![],
                is_first_release_unreachable: false,
                kept_file: None,
                damaged_copies: vec![],
                repairs: 0,
            })),
            keeper: Rc::default(),
        };
        let storage = TabStorage {
            browser: browser.clone(),
            tab: name.clone(),
        };
        let saver = Saver::start(name.clone(), storage, page.clone());
        let keeper = Keeper::start(saver.clone());
        page.keeper.replace(Some(keeper.clone()));
        browser.clock.pass(200);
        Self {
            name,
            browser: browser.clone(),
            page,
            saver,
            keeper,
        }
    }

    pub(crate) fn screen(&self) -> std::cell::Ref<'_, Screen> {
        self.page.screen.borrow()
    }

    pub(crate) fn lab(&self) -> std::cell::Ref<'_, Lab> {
        self.page.lab.borrow()
    }

    pub(crate) fn edit(&self, change: impl FnOnce(&mut Lab)) {
        self.page.alter(change);
        self.saver.save();
        self.keeper.entries_changed();
    }

    /// Types in a replicate's cell, counted from 0, and stays there.
    pub(crate) fn type_in(&self, replicate: usize, text: &str) {
        self.page.screen.borrow_mut().open_study = STUDY.into();
        self.edit(|lab| lab.type_cell(STUDY, Kind::Spike, replicate, Column::Result, text));
    }

    /// Types a new last replicate, and leaves its cell.
    pub(crate) fn add(&self, text: &str) {
        self.type_in(self.results().len(), text);
        self.edit(|lab| assert!(lab.finish_draft()));
    }

    pub(crate) fn results(&self) -> Vec<String> {
        results_in(&self.lab())
    }

    pub(crate) fn close(self) {
        self.saver.close();
        self.crash();
    }

    /// Ends the tab with no chance to leave word.
    pub(crate) fn crash(self) {
        self.browser.open_tabs.borrow_mut().remove(&self.name);
        self.keeper.keep(None);
    }
}

pub(crate) fn results_in(lab: &Lab) -> Vec<String> {
    let study = lab.study(STUDY);
    let rows = study.of_kind(Kind::Spike);
    rows.map(|(_, row)| row.get(Column::Result).into())
        .collect()
}
