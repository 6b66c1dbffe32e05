//! Replace on one PC takes nothing from the others.

use std::rc::Rc;

use mdl_engine::journal::file::LabFile;
use mdl_storage::FileTrouble;

use crate::fakes::{Browser, Clock, SharedFile, Tab};
use crate::kept_file::{A_WHILE, keeping, second_pc, trouble};

struct Plant {
    clock: Rc<Clock>,
    browser: Rc<Browser>,
    replacer: Tab,
    other: Tab,
    file: SharedFile,
    /// The backup is from before Lead was added.
    backup: LabFile,
}

fn plant() -> Plant {
    let (clock, browser, replacer, file) = keeping();
    let backup = replacer.lab().read_file(file.text().as_bytes()).unwrap();
    replacer.edit(|lab| lab.edit("lead", |study| study.set("analyte", "Lead")));
    let other = second_pc(&clock, &file);
    assert!(has_lead(&other));
    Plant {
        clock,
        browser,
        replacer,
        other,
        file,
        backup,
    }
}

impl Plant {
    fn replace(&self) {
        self.replacer.keeper.keep(None);
        self.replacer
            .edit(|lab| assert_eq!(lab.replace_with(&self.backup), 1));
        self.clock.pass(100);
    }
}

fn has_lead(tab: &Tab) -> bool {
    tab.lab().get("lead").is_some()
}

#[track_caller]
fn asks_about_lead(tab: &Tab) {
    assert!(
        matches!(trouble(tab), Some(FileTrouble::Replaced(lost)) if lost.to_string() == "Lead")
    );
}

#[test]
fn joining_again_after_replace_asks_and_then_keeps_every_study() {
    let plant = plant();
    let before = plant.file.text();
    plant.replace();
    plant.replacer.keeper.keep(Some(plant.file.clone()));
    plant.clock.pass(A_WHILE);
    asks_about_lead(&plant.replacer);
    assert_eq!(plant.file.text(), before);

    plant.replacer.keeper.merge_anyway();
    plant.clock.pass(A_WHILE);
    assert!(has_lead(&plant.replacer) && has_lead(&plant.other));
    assert!(plant.replacer.keeper.holds_all());
}

#[test]
fn a_second_tab_that_still_keeps_the_file_does_not_pass_replace_on() {
    let plant = plant();
    let second_tab = Tab::open(&plant.browser);
    second_tab.add("0.21");
    plant.clock.pass(A_WHILE);
    let before = plant.file.text();
    // The entries reach the other tab, and the word to let go of the file does not.
    plant
        .replacer
        .edit(|lab| _ = lab.replace_with(&plant.backup));
    plant.clock.pass(100);
    second_tab.saver.read_again();
    plant.clock.pass(A_WHILE);
    asks_about_lead(&second_tab);
    assert_eq!(plant.file.text(), before);
}

#[test]
fn a_pc_keeps_its_studies_when_replace_reaches_the_file_by_another_way() {
    let plant = plant();
    plant.replace();
    plant.file.set_text(&plant.replacer.lab().write_file());
    plant.clock.pass(A_WHILE);
    assert!(has_lead(&plant.other) && has_lead(&second_pc(&plant.clock, &plant.file)));
    assert_eq!(trouble(&plant.other), None);
}

#[test]
fn a_second_tab_does_not_undo_a_replace_that_joined_the_file() {
    let plant = plant();
    let browser = Browser::new(&plant.clock);
    let joiner = Tab::open(&browser);
    joiner.edit(|lab| lab.edit("trial", |study| study.set("analyte", "Trial")));
    plant.clock.pass(100);
    let second_tab = Tab::open(&browser);
    let shared = joiner
        .lab()
        .read_file(plant.file.text().as_bytes())
        .unwrap();
    joiner.edit(|lab| assert_eq!(lab.replace_with(&shared), 1));
    joiner.keeper.keep(Some(plant.file.clone()));
    plant.clock.pass(A_WHILE);
    second_tab.saver.read_again();
    plant.clock.pass(A_WHILE);
    for tab in [&joiner, &second_tab, &plant.other] {
        assert!(has_lead(tab) && tab.lab().is_archived("trial") && tab.keeper.holds_all());
    }
}
