//! Undo, adoption, two tabs, the lab file, and the stored formats.

use std::collections::BTreeMap;

use super::*;
use crate::lab::records::{Ledger, Record, Stored};

pub(super) type Store = BTreeMap<String, Record>;

/// Does what the page does with the browser's store.
pub(super) struct Tab {
    pub(super) lab: Lab,
    ledger: Ledger,
}

impl Tab {
    pub(super) fn open(number: u32, store: &Store) -> Self {
        let mut tab = Self {
            lab: Lab::new(number.into(), number << 16),
            ledger: Ledger::default(),
        };
        tab.read(store);
        tab
    }

    fn read(&mut self, store: &Store) {
        for id in store
            .keys()
            .chain(self.ledger.ids())
            .cloned()
            .collect::<Vec<_>>()
        {
            self.ledger.receive(
                &mut self.lab,
                &id,
                store
                    .get(&id)
                    .cloned()
                    .map_or(Stored::Nothing, Stored::Record),
            );
        }
    }

    pub(super) fn save(&mut self, store: &mut Store) {
        self.read(store);
        let writes = self.ledger.pending(&mut self.lab);
        for write in &writes {
            assert_eq!(
                store.remove(&write.id).map(|record| record.revision),
                write.expected
            );
            store.extend(write.record().map(|record| (write.id.clone(), record)));
        }
        self.ledger.written(writes);
    }

    fn set(&mut self, key: &str, text: &str) {
        self.lab
            .edit("a", Edit::Typing(key.into()), |study| study.set(key, text));
    }
}

pub(super) fn all(lab: &Lab) -> Vec<Study> {
    lab.studies().map(|study| Study::clone(study)).collect()
}

fn two_tabs() -> (Tab, Tab, Store) {
    let (mut store, mut first) = (Store::new(), Tab::open(1, &Store::new()));
    first.lab.edit("a", Edit::Other, |study| {
        add(study, Kind::Spike, "1 2", &[]);
    });
    first.save(&mut store);
    (first, Tab::open(2, &store), store)
}

#[test]
fn two_tabs_keep_each_others_edits_even_through_undo() {
    let (mut first, mut second, mut store) = two_tabs();
    first.set("analyte", "Lead");
    first
        .lab
        .edit("a", Edit::Other, |study| add(study, Kind::Spike, "3", &[]));
    second.set("method", "200.9");
    second
        .lab
        .edit("a", Edit::Other, |study| add(study, Kind::Spike, "4", &[]));
    first.save(&mut store);
    second.save(&mut store);
    first.save(&mut store);
    first.lab.undo("a");
    let study = first.lab.study("a");
    assert_eq!(
        (
            study.name(),
            study.typed("method"),
            study.results(Kind::Spike).as_str()
        ),
        ("Lead", "200.9", "1 2 4")
    );
}

#[test]
fn a_clash_keeps_both_and_an_edit_outweighs_a_deletion() {
    let (mut first, mut second, mut store) = two_tabs();
    first.set("method", "A");
    second.set("method", "B");
    first.save(&mut store);
    second.save(&mut store);
    assert_eq!(
        all(&second.lab)
            .iter()
            .map(|study| study.typed("method"))
            .collect::<Vec<_>>(),
        ["A", "B"]
    );

    let (mut first, mut second, mut store) = two_tabs();
    first.lab.apply(Edit::Other, vec![], &["a".into()]);
    second.set("method", "B");
    first.save(&mut store);
    second.save(&mut store);
    assert_eq!(
        Tab::open(3, &store).lab.study("a").results(Kind::Spike),
        "1 2"
    );
}

#[test]
fn unreadable_and_newer_records_are_never_written_over() {
    for (format, json) in [(1, "{\"id\":"), (2, "{}")] {
        let (mut tab, _, mut store) = two_tabs();
        let revision = if format == 1 {
            "other".into()
        } else {
            store["a"].revision.clone()
        };
        store.insert(
            "a".into(),
            Record {
                revision,
                format,
                json: json.into(),
            },
        );
        tab.set("method", "A");
        tab.save(&mut store);
        assert_eq!(
            (
                store["a"].json.as_str(),
                store.len(),
                tab.ledger.unreadable["a"].text.as_str()
            ),
            (json, 2, json)
        );
    }
}

#[test]
fn edits_of_a_closing_page_are_finished_by_the_next() {
    let (mut first, mut second, mut store) = two_tabs();
    first.set("method", "A");
    let unfinished = first.ledger.unfinished(&mut first.lab);
    second.set("analyte", "Lead");
    second.save(&mut store);
    let mut next = Tab::open(3, &store);
    assert!(unfinished[0].finish(&mut next.lab));
    assert_eq!(
        (
            next.lab.study("a").name(),
            next.lab.study("a").typed("method")
        ),
        ("Lead", "A")
    );
}

#[test]
fn keystrokes_in_one_cell_are_one_step() {
    let (mut tab, ..) = two_tabs();
    for text in ["L", "Le", "Lead"] {
        tab.set("analyte", text);
    }
    tab.lab.undo("a");
    assert_eq!(
        (
            tab.lab.study("a").typed("analyte"),
            tab.lab.study("a").results(Kind::Spike).as_str()
        ),
        ("", "1 2")
    );
    tab.lab.redo("a");
    assert_eq!(tab.lab.study("a").name(), "Lead");
}

#[test]
fn an_adopted_record_is_frozen() {
    let (mut lab, id) = lab_with(case("ammonia.csv"));
    for (date, by, why) in [
        ("", "QA", NotAdopted::NoDate),
        ("2026-01-01", " ", NotAdopted::NoName),
        (
            "2062-01-01",
            "QA",
            NotAdopted::TooFarAhead(day("2062-01-01")),
        ),
    ] {
        assert_eq!(lab.adopt(&id, date, by, today()), Err(why));
    }
    lab.adopt(&id, "2024-02-29", "QA", today()).unwrap();
    let record = lab.study(&id).adopted[0].clone();
    assert_eq!(
        (record.expires, record.version.as_str()),
        (day("2025-02-28"), crate::VERSION)
    );
    lab.edit(&id, Edit::Other, |study| study.measurements.clear());
    assert!(matches!(
        lab.adopt(&id, "2026-01-01", "QA", today()),
        Err(NotAdopted::NoLimit(..))
    ));
    (0..5).for_each(|_| lab.undo(&id));
    assert_eq!(lab.study(&id).adopted, [record]);
    assert_eq!(
        lab.adopt(&id, "2024-02-28", "QA", today()),
        Err(NotAdopted::BeforeLatest(day("2024-02-29")))
    );
}

#[test]
fn merging_a_lab_file_loses_nothing() {
    let (mut here, id) = lab_with(case("ammonia.csv"));
    let saved = all(&here);
    let mut there = Lab::new(2, 1 << 20);
    there.replace_with(saved.clone());
    there.edit(&id, Edit::Other, |study| {
        add(study, Kind::Spike, "0.3", &[]);
    });
    assert_eq!(
        (
            here.merge_with(all(&there)),
            here.study(&id).measurements.len()
        ),
        (0, 8)
    );
    here.edit(&id, Edit::Other, |study| study.set("spike", "0.3"));
    assert_eq!(
        (
            here.merge_with(saved.clone()),
            here.merge_with(saved),
            here.studies().len()
        ),
        (1, 0, 2)
    );
}

#[test]
fn a_bad_lab_file_is_refused_whole() {
    let good = file::write([&case("ammonia.csv")].into_iter(), today());
    let bad = [
        (
            good.replace("\"format\":1", "\"format\":2"),
            "newer version",
        ),
        (good[..good.len() - 9].into(), "cut off"),
        (good.replace("replicates", "later"), "Study 1"),
        ("{}".into(), "not an MDL"),
    ];
    for (text, cause) in bad {
        assert!(
            file::read(text.as_bytes()).unwrap_err().contains(cause),
            "{cause}"
        );
    }
}

/// These files were written by release 1.0.0, and must never be changed.
#[test]
fn format_1_opens_whole() {
    let bytes = fixture("formats/lab-1.json");
    let studies = file::read(&bytes).unwrap();
    let as_json = |bytes: &[u8]| {
        serde_json::from_slice::<serde_json::Value>(bytes).unwrap()["studies"].take()
    };
    assert_eq!(
        as_json(file::write(studies.iter(), today()).as_bytes()),
        as_json(&bytes)
    );
    studies[0].adopted[0]
        .evaluation
        .clone()
        .has("mdl", AMMONIA_MDL);
    let reported = crate::reporting::report(&studies[0], today())
        .tables
        .remove(0);
    assert!(reported.rows.iter().any(|row| row[4] == "0.09 J"));

    imported(&fixture("formats/replicates-1.csv"))
        .run()
        .has("mdl", 0.422_791_8)
        .finds("required-limit", Status::Pass);
    imported(&fixture("formats/revision2-1.csv"))
        .run()
        .has("mdl-blanks", 1.943_533)
        .is(Verdict::Reportable);
}
