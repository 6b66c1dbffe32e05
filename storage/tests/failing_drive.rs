//! A shared drive that is slow, silent or damages the kept file.

use std::cell::Cell;
use std::rc::Rc;

use mdl_storage::{FileTrouble, Unreachable};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::fakes::{Browser, Clock, SharedFile, Tab};
use crate::kept_file::{A_WHILE, keeping, results_in_file, second_pc, sorted, trouble};

const NO_ANSWER: Option<FileTrouble> = Some(FileTrouble::Unreachable(Unreachable::NoAnswer));

/// Starts what Adopt does first, and gives a flag that is set once that is over.
fn catch_up(clock: &Clock, tab: &Tab) -> Rc<Cell<bool>> {
    let (keeper, is_over) = (tab.keeper.clone(), Rc::new(Cell::new(false)));
    let flag = is_over.clone();
    clock.spawn(async move {
        keeper.catch_up().await;
        flag.set(true);
    });
    is_over
}

#[test]
fn a_silent_drive_is_reported_within_15_seconds_whenever_it_falls_silent() {
    for moment in (0..6000).step_by(500) {
        let (clock, _, tab, file) = keeping();
        clock.pass(moment);
        file.is_silent.set(true);
        clock.pass(15_000);
        assert_eq!((trouble(&tab), tab.keeper.holds_all()), (NO_ANSWER, false));
    }
}

#[test]
fn a_read_that_never_answers_holds_up_neither_adopting_nor_later_visits() {
    let (clock, _, first, file) = keeping();
    let second = second_pc(&clock, &file);
    second.add("0.21");
    clock.pass(1100);
    second.close();
    file.read_time.set(1 << 30);
    let is_over = catch_up(&clock, &first);
    clock.pass(7000);
    assert!(!is_over.get());
    clock.pass(2000);
    assert_eq!((is_over.get(), trouble(&first)), (true, NO_ANSWER));

    let is_over = catch_up(&clock, &first);
    clock.pass(1);
    assert!(
        is_over.get(),
        "a drive that is known to be silent is not waited for"
    );
    file.read_time.set(0);
    clock.pass(A_WHILE);
    assert_eq!((trouble(&first), first.results().len()), (None, 2));
}

#[test]
fn trying_again_does_not_wait_for_a_visit_that_hangs() {
    let (clock, _, tab, file) = keeping();
    file.is_silent.set(true);
    tab.add("0.21");
    clock.pass(10 * A_WHILE);
    file.is_silent.set(false);
    tab.keeper.try_again();
    clock.pass(100);
    assert_eq!((trouble(&tab), results_in_file(&file).len()), (None, 2));
}

#[test]
fn a_drive_that_is_always_slow_still_gets_each_entry() {
    let (clock, _, tab, file) = keeping();
    file.prepare_time.set(25_000);
    tab.add("0.21");
    clock.pass(4 * A_WHILE);
    assert_eq!(results_in_file(&file), ["0.20", "0.21"]);
    assert!(tab.keeper.holds_all());
}

#[test]
fn a_drive_whose_times_keep_changing_is_still_written() {
    let (clock, _, tab, file) = keeping();
    file.has_restless_time.set(true);
    tab.add("0.21");
    clock.pass(A_WHILE);
    assert_eq!(results_in_file(&file), ["0.20", "0.21"]);
}

/// One PC begins a slow write. Another writes, sees its entry in the file, and closes.
fn overtake(step: fn(&SharedFile) -> &Cell<u32>, time: u32) -> (Rc<Clock>, Tab, SharedFile) {
    let (clock, _, slow, file) = keeping();
    let quick = second_pc(&clock, &file);
    step(&file).set(time);
    slow.add("0.21");
    clock.pass(1100);
    step(&file).set(0);
    quick.add("0.22");
    clock.pass(4200);
    assert!(quick.keeper.holds_all());
    quick.close();
    (clock, slow, file)
}

#[test]
fn a_slow_write_starts_over_if_another_pc_has_written_meanwhile() {
    for time in [6000, 30_000] {
        let (clock, _slow, file) = overtake(|file| &file.prepare_time, time);
        for _ in 0..400 {
            clock.pass(100);
            assert!(results_in_file(&file).contains(&"0.22".into()));
        }
        assert_eq!(sorted(results_in_file(&file)), ["0.20", "0.21", "0.22"]);
    }
}

#[test]
fn what_a_slow_commit_overwrites_is_put_back_though_its_pc_has_closed() {
    for time in [6000, 30_000] {
        let (clock, slow, file) = overtake(|file| &file.commit_time, time);
        clock.pass(time + 5000);
        assert_eq!(sorted(results_in_file(&file)), ["0.20", "0.21", "0.22"]);
        assert!(slow.keeper.holds_all());
    }
}

#[test]
fn a_write_that_was_under_way_is_dropped_when_the_file_is_let_go() {
    let (clock, _, tab, file) = keeping();
    file.prepare_time.set(2000);
    tab.add("0.21");
    clock.pass(1500);
    tab.keeper.keep(None);
    clock.pass(A_WHILE);
    assert_eq!(results_in_file(&file), ["0.20"]);
}

/// The ways that a crash or a bad disk leaves a file.
fn damaged(whole: &str) -> [String; 6] {
    let (length, second_line) = (whole.len(), whole.find('\n').unwrap() + 1);
    let zeroed =
        |from: usize, to: usize| [&whole[..from], &"\0".repeat(to - from), &whole[to..]].concat();
    [
        whole[..length - 20].into(),
        whole[..30].into(),
        zeroed(0, length),
        zeroed(0, second_line + 10),
        zeroed(second_line, second_line + 60),
        zeroed(length - 60, length),
    ]
}

#[test]
fn a_damaged_file_is_copied_and_repaired_when_asked_and_sharing_goes_on() {
    for way in 0..6 {
        let (clock, _, first, file) = keeping();
        let second = second_pc(&clock, &file);
        second.add("0.21");
        clock.pass(1100);
        let text = damaged(&file.text())[way].clone();
        file.set_text(&text);
        first.add("0.22");
        clock.pass(A_WHILE);
        let reads = file.reads.get();
        clock.pass(A_WHILE);
        for tab in [&first, &second] {
            assert!(
                matches!(trouble(tab), Some(FileTrouble::Damaged(_))),
                "{way}"
            );
        }
        assert_eq!((file.text(), file.reads.get()), (text.clone(), reads));

        first.keeper.repair();
        clock.pass(A_WHILE);
        assert_eq!(first.screen().damaged_copies, [text.into_bytes()]);
        assert_eq!(first.screen().repairs, 1);
        for tab in [&first, &second] {
            assert_eq!(sorted(tab.results()), ["0.20", "0.21", "0.22"], "{way}");
            assert_eq!((trouble(tab), tab.lab().losses()), (None, vec![]), "{way}");
            assert!(tab.keeper.holds_all());
        }
    }
}

#[test]
fn a_repair_takes_in_what_can_be_read_and_names_the_study_that_lacks_the_rest() {
    let (clock, _, first, file) = keeping();
    let other = second_pc(&clock, &file);
    other.keeper.keep(None);
    other.add("0.21");
    other.add("0.22");
    file.set_text(&damaged(&other.lab().write_file())[0]);
    clock.pass(A_WHILE);
    first.keeper.repair();
    clock.pass(A_WHILE);
    assert_eq!(results_in_file(&file), ["0.20", "0.21"]);
    assert_eq!(first.lab().losses().len(), 1);
}

#[test]
fn a_repair_does_not_cover_later_damage_or_a_newer_version() {
    let (clock, _, tab, file) = keeping();
    let whole = file.text();
    file.set_text(&damaged(&whole)[0]);
    tab.keeper.repair();
    clock.pass(A_WHILE);
    file.set_text(&damaged(&whole)[0]);
    clock.pass(A_WHILE);
    assert!(matches!(trouble(&tab), Some(FileTrouble::Damaged(_))));

    let newer = damaged(&whole.replacen("\"format\":3", "\"format\":99", 1))[0].clone();
    file.set_text(&newer);
    tab.keeper.repair();
    clock.pass(A_WHILE);
    assert_eq!((file.text(), tab.screen().repairs), (newer, 1));
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(136), failure_persistence: None, ..Config::default() })]

    #[test]
    fn three_pcs_end_with_every_entry_whatever_the_drive_did(
        steps in prop::collection::vec((0_usize..3, 0_u8..12, 0_u32..12_000), 10..40),
    ) {
        let (clock, _, first, file) = keeping();
        let tabs = [first, second_pc(&clock, &file), second_pc(&clock, &file)];
        let mut entered = vec!["0.20".to_owned()];
        for (who, step, time) in steps {
            match step {
                0 => file.prepare_time.set(time),
                1 => file.commit_time.set(time),
                2 => file.read_time.set(time),
                3 => file.is_silent.update(|is| !is),
                4 => file.is_locked.update(|is| !is),
                5 => file.set_text(&damaged(&tabs[who].lab().write_file())[time as usize % 6]),
                6 => tabs[who].keeper.repair(),
                _ => {
                    entered.push(format!("1.{:02}", entered.len()));
                    tabs[who].add(entered.last().unwrap());
                }
            }
            clock.pass(time / 2);
        }
        for time in [&file.prepare_time, &file.commit_time, &file.read_time] {
            time.set(0);
        }
        file.is_silent.set(false);
        file.is_locked.set(false);
        clock.pass(8 * A_WHILE);
        tabs[0].keeper.repair();
        clock.pass(A_WHILE);

        let newcomer = Tab::open(&Browser::new(&clock));
        newcomer.keeper.keep(Some(file));
        clock.pass(A_WHILE);
        for tab in tabs.iter().chain([&newcomer]) {
            prop_assert_eq!(&sorted(tab.results()), &entered);
            prop_assert!(tab.keeper.holds_all() && tab.lab().losses().is_empty());
        }
    }
}
