//! Method blanks that a file sets apart from their analyte's spikes: in a row or a column of their
//! own, or under another matrix or method. Reagent water belongs with the spikes, and a leachate does not.

use super::outcome::{FoundStudy, Outcome};
use crate::vocabulary::{NO_MATRIX, NOT_WATER, words};
use mdl_engine::study::{Kind, Study, field, units};
use mdl_engine::text::{folded, same_name};

fn is_same_medium(one: &str, other: &str) -> bool {
    let medium = |name| NOT_WATER.iter().position(|names| names.is_in(name));
    let is_open = |name| words(name).iter().all(|word| NO_MATRIX.has(word));
    is_open(one) || is_open(other) || medium(one) == medium(other)
}

fn may_go_with(blanks: &Study, spikes: &Study) -> bool {
    let both = |field| [blanks.get(field), spikes.get(field)];
    let ([own, other], [from, to]) = (both(&field::METHOD).map(folded), both(&field::UNITS));
    // `353.2` may be `EPA 353.2 Rev. 2.0`.
    (own.contains(&other) || other.contains(&own))
        && is_same_medium(blanks.get(&field::MATRIX), spikes.get(&field::MATRIX))
        && units::shift_if_needed(from, to) == Some(0)
}

/// `namesakes` are the places of the studies of one analyte.
pub(super) fn rejoin(outcome: &mut Outcome, namesakes: &[usize]) {
    let is_all = |found: &FoundStudy, kind| found.results.iter().all(|it| it.kind() == kind);
    for place in namesakes.iter().copied().take(50) {
        let studies = &outcome.studies;
        let (own, is_stray) = (&studies[place].study, is_all(&studies[place], Kind::Blank));
        let mut homes = namesakes.to_vec();
        homes.retain(|it| {
            is_stray
                && studies[*it]
                    .results
                    .iter()
                    .any(|it| it.kind() == Kind::Spike)
                && may_go_with(own, &studies[*it].study)
        });
        let is_same =
            |home: &usize, field| same_name(studies[*home].study.get(field), own.get(field));

        // Reagent water serves each matrix, but not two studies of one.
        let matrix = |home: &usize| studies[*home].study.get(&field::MATRIX);
        if homes.is_empty()
            || (homes.len() > 1 && homes.iter().all(|it| matrix(it) == matrix(&homes[0])))
        {
            continue;
        }
        if !homes
            .iter()
            .all(|it| is_same(it, &field::METHOD) && is_same(it, &field::MATRIX))
        {
            let note = format!(
                "Some blanks of {} have another method or matrix than its spikes. They go with the spikes.",
                own.name()
            );
            outcome.notes.push(note);
        }
        let blanks = std::mem::take(&mut outcome.studies[place].results);
        for home in homes {
            outcome.studies[home].results.extend(blanks.iter().cloned());
        }
    }
}
