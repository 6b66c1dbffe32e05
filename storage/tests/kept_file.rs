//! The kept file.

use std::rc::Rc;

use mdl_engine::journal::file::LabFile;
use mdl_engine::lab::LAB_RECORD;
use mdl_engine::study::{Column, Kind};
use mdl_storage::{FileTrouble, Unreachable};

use crate::fakes::{Browser, Clock, SharedFile, Tab, results_in, started};

/// Long enough for a poll, a write and its reading back.
pub(crate) const A_WHILE: u32 = 20_000;

/// A tab whose kept file holds the result 0.20.
pub(crate) fn keeping() -> (Rc<Clock>, Rc<Browser>, Tab, SharedFile) {
    let (clock, browser, tab) = started();
    let file = SharedFile::new(&clock);
    tab.keeper.keep(Some(file.clone()));
    clock.pass(A_WHILE);
    (clock, browser, tab, file)
}

pub(crate) fn second_pc(clock: &Rc<Clock>, file: &SharedFile) -> Tab {
    let tab = Tab::open(&Browser::new(clock));
    tab.keeper.keep(Some(file.clone()));
    clock.pass(A_WHILE);
    tab
}

pub(crate) fn results_in_file(file: &SharedFile) -> Vec<String> {
    results_in(
        &LabFile::read(file.text().as_bytes(), &|_| None)
            .unwrap()
            .lab(),
    )
}

pub(crate) fn sorted(mut results: Vec<String>) -> Vec<String> {
    results.sort();
    results
}

pub(crate) fn trouble(tab: &Tab) -> Option<FileTrouble> {
    tab.screen().kept_file.clone().unwrap().trouble
}

#[test]
fn an_entry_is_said_to_be_in_the_file_only_once_it_is_read_back() {
    let (clock, _, tab, file) = keeping();
    assert!(tab.keeper.holds_all());
    tab.add("0.21");
    clock.pass(1500);
    assert_eq!(results_in_file(&file), ["0.20", "0.21"]);
    assert!(!tab.keeper.holds_all());
    clock.pass(3000);
    assert!(tab.keeper.holds_all());
}

#[test]
fn entries_that_come_close_together_are_written_once() {
    let (clock, _, tab, file) = keeping();
    let commits = file.commits.get();
    for result in ["0.21", "0.22", "0.23"] {
        tab.add(result);
        clock.pass(200);
    }
    clock.pass(A_WHILE);
    assert_eq!(
        (file.commits.get(), results_in_file(&file).len()),
        (commits + 1, 4)
    );
}

#[test]
fn an_unchanged_file_is_not_read_again_even_to_add_to_it() {
    let (clock, _, tab, file) = keeping();
    let reads = file.reads.get();
    clock.pass(3 * A_WHILE);
    tab.add("0.21");
    clock.pass(1500);
    assert_eq!((file.reads.get(), results_in_file(&file).len()), (reads, 2));
    clock.pass(3000);
    assert!(file.reads.get() > reads, "what was written is read back");
}

#[test]
fn an_entry_that_another_pc_writes_over_is_put_back() {
    let (clock, _, first, file) = keeping();
    let second = second_pc(&clock, &file);
    let before = file.text();
    first.add("0.21");
    clock.pass(1500);
    file.set_text(&before);
    clock.pass(2 * A_WHILE);
    assert_eq!(results_in_file(&file), ["0.20", "0.21"]);
    assert_eq!(second.results(), ["0.20", "0.21"]);
}

#[test]
fn each_fault_of_the_drive_is_reported_and_writing_resumes_after_it() {
    let (clock, _, tab, file) = keeping();
    for (fault, expected) in [
        (&file.needs_permission, FileTrouble::NeedsPermission),
        (
            &file.is_disconnected,
            FileTrouble::Unreachable(Unreachable::Missing),
        ),
        (
            &file.is_read_only,
            FileTrouble::Unreachable(Unreachable::ReadOnlyOrLocked),
        ),
        (
            &file.is_locked,
            FileTrouble::Unreachable(Unreachable::Locked),
        ),
    ] {
        fault.set(true);
        tab.add("0.21");
        clock.pass(A_WHILE);
        assert_eq!(trouble(&tab), Some(expected));
        assert!(!tab.keeper.holds_all());
        fault.set(false);
        clock.pass(A_WHILE);
        assert_eq!(trouble(&tab), None);
        assert_eq!(results_in_file(&file), tab.results());
    }
}

#[test]
fn a_file_that_is_cut_off_newer_or_foreign_is_never_written_over_unasked() {
    let (clock, _, tab, file) = keeping();
    let whole = file.text();
    for text in [
        &whole[..whole.len() - 20],
        &whole.replacen("\"format\":3", "\"format\":99", 1),
        "Date,Result",
    ] {
        file.set_text(text);
        tab.add("0.21");
        clock.pass(A_WHILE);
        assert!(
            matches!(
                trouble(&tab),
                Some(FileTrouble::Damaged(_) | FileTrouble::Refused(_))
            ),
            "{text}"
        );
        assert_eq!(file.text(), text);
    }
}

#[test]
fn another_labs_file_is_merged_only_when_asked() {
    let (clock, _, tab, file) = keeping();
    let other = Tab::open(&Browser::new(&clock));
    for tab in [&tab, &other] {
        tab.edit(|lab| lab.edit(LAB_RECORD, |record| record.set("lab", "Elm Creek")));
    }
    other.edit(|lab| {
        lab.type_cell("lead", Kind::Spike, 0, Column::Result, "4.9");
        assert!(lab.finish_draft());
    });
    let others = other.lab().write_file();
    file.set_text(&others);
    clock.pass(A_WHILE);
    assert_eq!(trouble(&tab), Some(FileTrouble::OtherLab));
    assert_eq!(file.text(), others);

    tab.keeper.merge_anyway();
    clock.pass(A_WHILE);
    assert_eq!(tab.lab().studies().count(), 2);
    assert_eq!(file.text(), tab.lab().write_file());
}

#[test]
fn a_lab_that_has_settings_and_no_study_yet_goes_on_sharing() {
    let clock = Clock::new();
    let file = SharedFile::new(&clock);
    let tabs = [second_pc(&clock, &file), second_pc(&clock, &file)];
    for (tab, name) in tabs.iter().zip(["Elm Ck", "Elm Creek"]) {
        tab.edit(|lab| lab.edit(LAB_RECORD, |record| record.set("lab", name)));
        clock.pass(A_WHILE);
    }
    assert_eq!(
        (trouble(&tabs[0]), tabs[0].lab().name()),
        (None, "Elm Creek")
    );
}

#[test]
fn the_choice_of_file_reaches_other_tabs_and_outlasts_cleared_site_data() {
    let (clock, browser, first, _) = keeping();
    browser.clear_site_data();
    clock.pass(100);
    let second = Tab::open(&browser);
    assert!(second.keeper.file().is_some());
    second.keeper.keep(None);
    clock.pass(100);
    first.saver.read_again();
    clock.pass(100);
    assert_eq!(first.screen().kept_file, None);
}

#[test]
fn the_file_is_read_before_a_closed_tabs_draft_is_entered() {
    let (clock, browser, first, file) = keeping();
    let second = second_pc(&clock, &file);
    first.type_in(0, "0.3");
    first.close();
    second.type_in(0, "0.25");
    second.edit(|lab| assert!(lab.finish_draft()));
    clock.pass(A_WHILE);
    let reopened = Tab::open(&browser);
    assert_eq!(reopened.results(), ["0.25"]);
    assert_eq!(reopened.screen().outdated_drafts, 1);
}
