//! The journal, and the lab that it adds up to.

mod checked_results;
mod conflicts;
mod damage;
mod editing;
mod first_release;
mod history;
mod joining;
mod many_studies;
mod must_hold;
mod replacing;
mod simulation;
mod undo;

use super::*;
use mdl_engine::journal::Stamp;

use mdl_engine::lab::{AdoptionStatus, ConflictKind};

/// A tab, or a PC: they are combined in the same way.
fn pc(number: u32) -> Lab {
    let mut lab = Lab::new(number.into(), number << 20);
    lab.stamp = Stamp {
        at: format!("2026-09-29T09:{:02}:00-05:00", number % 60),
        by: format!("Analyst {number}"),
    };
    lab
}

fn read(text: &str) -> LabFile {
    LabFile::read(text.as_bytes(), &|_| None).unwrap()
}

fn saved(lab: &mut Lab) -> String {
    assert!(lab.finish_draft());
    lab.write_file()
}

fn merge(lab: &mut Lab, text: &str) -> usize {
    let file = lab.read_file(text.as_bytes()).unwrap();
    lab.merge(&file)
}

pub(super) fn opened(number: u32, text: &str) -> Lab {
    let mut lab = pc(number);
    merge(&mut lab, text);
    lab
}

#[track_caller]
fn exchange(a: &mut Lab, b: &mut Lab) {
    let (from_a, from_b) = (saved(a), saved(b));
    merge(a, &from_b);
    merge(b, &from_a);
    assert!(a.studies().eq(b.studies()) && a.conflicts().eq(b.conflicts()));
}

/// Two PCs with the ammonia study, and its id.
fn two_pcs() -> (Lab, Lab, String) {
    let mut first = pc(1);
    let id = first.start(case("ammonia.csv"), "a case");
    let second = opened(2, &saved(&mut first));
    (first, second, id)
}

/// Types a replicate, counted from 1, and leaves the cell.
fn enter(lab: &mut Lab, id: &str, replicate: usize, text: &str) -> bool {
    lab.type_cell(id, Kind::Spike, replicate - 1, Column::Result, text);
    lab.finish_draft()
}

fn set(lab: &mut Lab, id: &str, key: &str, text: &str) {
    lab.type_field(id, key, text);
    assert!(lab.finish_draft());
}

fn adopt(lab: &mut Lab, id: &str) {
    lab.adopt(id, "2026-09-01", "QA", today()).unwrap();
}

fn spikes(lab: &Lab, id: &str) -> String {
    lab.study(id).results(Kind::Spike)
}

fn in_force(lab: &Lab, id: &str) -> Option<String> {
    Some(
        lab.study(id).in_force(today())?.evaluation.limits[0]
            .detection
            .clone(),
    )
}

fn verdict(lab: &Lab, id: &str) -> Verdict {
    lab.evaluate(&lab.study(id), today()).verdict
}

fn conflict_kinds(lab: &Lab) -> Vec<ConflictKind> {
    lab.conflicts().map(|conflict| conflict.kind).collect()
}

/// Settles the first conflict that has an answer with these words in it, by that answer.
#[track_caller]
fn choose(lab: &mut Lab, words: &str) {
    let found = lab.disputes().find_map(|dispute| {
        let mut answers = dispute.answers.iter();
        let side = answers.position(|answer| format!("{answer:?}").contains(words))?;
        Some((dispute.conflict, side))
    });
    let (conflict, side) = found.expect(words);
    lab.settle(&conflict, side);
}
