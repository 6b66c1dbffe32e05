//! The record in the operator's words.

use super::*;

fn told(lab: &Lab, study: Option<&str>, with_routine: bool) -> Vec<String> {
    let events = lab.history(study, with_routine, 100).items.into_iter();
    let line = |event: mdl_engine::lab::history::HistoryItem| {
        let changes: Vec<_> = event.changes.iter().map(ToString::to_string).collect();
        [
            event.when,
            event.who,
            event.action,
            changes.join("; "),
            event.why,
        ]
        .join("|")
    };
    events.map(line).collect()
}

#[test]
fn it_says_who_changed_what_when_from_what_and_why() {
    let (mut first, mut second, id) = two_pcs();
    adopt(&mut first, &id);
    exchange(&mut first, &mut second);
    // This clock is a year slow, which changes no order.
    second.stamp.at = "2025-09-29T14:30:00-05:00".into();
    enter(&mut second, &id, 8, "0.25");
    enter(&mut second, &id, 3, "0.23");
    second.finish_because("Misread the bench sheet");
    withdraw(&mut second, &id);
    let history = told(&second, Some(&id), true);
    assert_eq!(
        history[..4],
        [
            "2025-09-29 14:30|Analyst 2|Withdrew an MDL|MDL / LOQ of 0.043 / 0.14 mg/L, effective September 1, 2026: adopted → withdrawn|Mistaken",
            "2025-09-29 14:30|Analyst 2||Replicate 3: 0.22 → 0.23|Misread the bench sheet",
            "2025-09-29 14:30|Analyst 2||Replicate 8: 0.25|",
            "2026-09-29 09:01|Analyst 1|Adopted an MDL|MDL / LOQ of 0.043 / 0.14 mg/L, effective September 1, 2026: adopted|",
        ]
    );
    assert_eq!((history.len(), told(&second, None, false).len()), (5, 4));
    assert_eq!(second.names(), ["Analyst 1", "Analyst 2"]);
}

#[test]
fn a_printouts_fingerprint_is_found_in_the_history() {
    let (mut lab, _, id) = two_pcs();
    let printed = lab.fingerprint(Some(&id)).unwrap();
    lab.type_field(&id, "notes", "Later");
    assert_eq!(lab.fingerprint(Some(&id)), None);
    lab.finish_draft();
    assert_ne!(lab.fingerprint(Some(&id)).unwrap(), printed);
    assert_eq!(
        lab.history(None, true, 9).items[1].id.fingerprint(),
        printed
    );
}

#[test]
fn within_one_second_the_later_study_comes_first() {
    let mut lab = pc(1);
    let first = lab.start(case("ammonia.csv"), "a case");
    let second = lab.start(case("lead.csv"), "a case");
    let events = lab.history(None, true, 9).items.into_iter();
    let studies: Vec<_> = events.map(|event| event.study).collect();
    assert_eq!(studies, [second, first]);
}

#[test]
fn a_clock_is_behind_the_latest_entry_even_after_it_has_made_entries_of_its_own() {
    let (_, mut second, id) = two_pcs();
    second.stamp.at = "2009-01-01T08:00:00-06:00".into();
    enter(&mut second, &id, 3, "0.23");
    let latest = second.entry_after(day("2009-01-01")).unwrap();
    assert_eq!(
        (latest.day, &*latest.stamp.by),
        (day("2026-09-29"), "Analyst 1")
    );
    assert!(second.entry_after(day("2026-09-28")).is_some());
    assert_eq!(second.entry_after(day("2026-09-29")), None);
}
