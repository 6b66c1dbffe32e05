//! The browser's database.

use std::collections::BTreeSet;

use mdl_storage::{Failure, Loaded, Saving};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::fakes::{Browser, Clock, STUDY, Tab, started};

#[test]
fn saved_is_said_only_once_the_entry_is_stored() {
    let (clock, browser, tab) = started();
    tab.add("0.21");
    assert_eq!(tab.screen().saving, Saving::Busy);
    clock.pass(100);
    assert_eq!(tab.screen().saving, Saving::Saved);
    assert!(browser.quick_notes.borrow().is_empty());
    let next = Tab::open(&browser);
    assert_eq!(next.results(), ["0.20", "0.21"]);
    assert_eq!(next.screen().open_study, STUDY);
}

#[test]
fn one_failure_is_tried_again_on_a_new_connection() {
    let (clock, browser, tab) = started();
    browser.faults.failures.set(1);
    tab.add("0.21");
    clock.pass(100);
    assert_eq!(tab.screen().saving, Saving::Saved);
    assert_eq!(Tab::open(&browser).results(), ["0.20", "0.21"]);
}

#[test]
fn a_full_database_is_reported_and_saving_resumes_when_there_is_room() {
    let (clock, browser, tab) = started();
    browser.faults.is_full.set(true);
    tab.add("0.21");
    clock.pass(100);
    assert_eq!(tab.screen().saving, Saving::Failed(Failure("full".into())));
    assert!(tab.saver.is_at_risk());

    browser.faults.is_full.set(false);
    tab.saver.refresh();
    clock.pass(100);
    assert_eq!(tab.screen().saving, Saving::Saved);
    assert!(!tab.saver.is_at_risk());
    assert_eq!(Tab::open(&browser).results(), ["0.20", "0.21"]);
}

#[test]
fn the_page_opens_without_a_database_that_never_answers() {
    let clock = Clock::new();
    let browser = Browser::new(&clock);
    browser.faults.never_opens.set(true);
    let tab = Tab::open(&browser);
    assert_eq!(tab.screen().loaded, Loaded::Nothing);
    clock.pass(4000);
    assert_eq!(tab.screen().loaded, Loaded::All);
    assert!(matches!(tab.screen().saving, Saving::Failed(_)));
}

#[test]
fn cleared_site_data_is_stored_again() {
    let (clock, browser, _tab) = started();
    browser.clear_site_data();
    clock.pass(100);
    assert_eq!(Tab::open(&browser).results(), ["0.20"]);
}

#[test]
fn packs_that_vanish_without_notice_are_stored_again_at_the_next_write() {
    let (clock, browser, tab) = started();
    browser.database.borrow_mut().packs.clear();
    tab.add("0.21");
    clock.pass(100);
    assert_eq!(Tab::open(&browser).results(), ["0.20", "0.21"]);
}

#[test]
fn closing_at_once_loses_neither_an_entry_nor_a_draft() {
    let (_, browser, tab) = started();
    tab.add("0.21");
    tab.type_in(2, "0.2");
    assert!(!tab.saver.is_at_risk());
    tab.close();
    assert_eq!(Tab::open(&browser).results(), ["0.20", "0.21", "0.2"]);
    assert!(browser.quick_notes.borrow().is_empty());
}

#[test]
fn without_quick_notes_closing_is_a_risk_and_the_database_keeps_the_draft() {
    let (clock, browser, tab) = started();
    browser.faults.refuses_quick_notes.set(true);
    tab.type_in(1, "0.2");
    assert!(tab.saver.is_at_risk());
    clock.pass(100);
    tab.crash();
    assert_eq!(Tab::open(&browser).results(), ["0.20", "0.2"]);
    assert!(browser.database.borrow().tab_notes.is_empty());
}

#[test]
fn an_open_tabs_draft_stays_its_own() {
    let (clock, browser, tab) = started();
    tab.type_in(1, "0.2");
    clock.pass(100);
    assert_eq!(Tab::open(&browser).results(), ["0.20"]);
}

#[test]
fn a_closed_tabs_draft_never_overwrites_a_later_correction() {
    let (clock, browser, first) = started();
    let second = Tab::open(&browser);
    first.type_in(0, "0.3");
    second.type_in(0, "0.25");
    second.edit(|lab| assert!(lab.finish_draft()));
    clock.pass(100);
    first.close();
    let third = Tab::open(&browser);
    assert_eq!(third.results(), ["0.25"]);
    assert_eq!(third.screen().outdated_drafts, 1);
}

#[test]
fn a_damaged_note_is_reported_and_left() {
    let (_, browser, _) = started();
    let note = ("tab.x".to_owned(), "{\"serial\":".to_owned());
    browser.quick_notes.replace([note.clone()].into());
    let tab = Tab::open(&browser);
    assert_eq!(tab.results(), ["0.20"]);
    assert_eq!(tab.screen().unreadable[0].text, note.1);
    assert_eq!(*browser.quick_notes.borrow(), [note].into());
}

#[test]
fn small_packs_are_joined_while_another_tab_is_reading_them() {
    let (clock, browser, first) = started();
    let second = Tab::open(&browser);
    for _ in 1..40 {
        first.add("0.21");
        clock.pass(100);
    }
    assert_eq!(browser.database.borrow().packs.len(), 40);
    // The second tab lists the packs just before the first replaces them, and then asks for them.
    first.saver.read_again();
    clock.pass(3);
    second.saver.read_again();
    clock.pass(100);
    assert_eq!(browser.database.borrow().packs.len(), 1);
    assert_eq!(second.results().len(), 40);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(136), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_order_of_faults_loses_an_entry(steps in prop::collection::vec((0_usize..2, 0_u32..10, 0_u32..30), 20..80)) {
        let (clock, browser, first) = started();
        let mut tabs = vec![first, Tab::open(&browser)];
        let mut entered = BTreeSet::from(["0.20".to_owned()]);
        for (number, (which, action, pause)) in steps.into_iter().enumerate() {
            match action {
                0..=3 => {
                    tabs[which].add(&number.to_string());
                    entered.insert(number.to_string());
                }
                4 => browser.faults.failures.set(pause % 4),
                5 => browser.faults.lost_answers.set(pause % 3),
                6 => browser.faults.is_full.update(|is_full| !is_full),
                7 => tabs[which].saver.refresh(),
                8 => tabs.remove(which).close(),
                _ => tabs.remove(which).crash(),
            }
            tabs.resize_with(2, || Tab::open(&browser));
            clock.pass(pause);
        }
        browser.faults.failures.set(0);
        browser.faults.lost_answers.set(0);
        browser.faults.is_full.set(false);
        tabs.into_iter().for_each(Tab::crash);
        let last = Tab::open(&browser);
        prop_assert_eq!(&last.screen().saving, &Saving::Saved);
        prop_assert_eq!(last.results().len(), entered.len());
        prop_assert_eq!(BTreeSet::from_iter(last.results()), entered);
    }
}
