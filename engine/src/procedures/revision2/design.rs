//! Whether there are enough results, spread widely enough (2(a) and 2(b)).

use super::data::Data;
use crate::evaluation::Standing;
use crate::procedures::sheet::{Entry, Rule, Sheet, distinct, grouped, numbers};
use crate::study::{Column, Measurement, dates};
use crate::text::{among, same_name};
use crate::words::{count, list, more, quoted};

const SOURCE: &str = "Revision 2, 2(b)";
const SPIKE_COUNT: Rule = Rule::new("replicate-count", "Number of spikes", SOURCE);
const BLANK_COUNT: Rule = Rule::new("blank-count", "Number of blanks", SOURCE);
const SPIKE_BATCHES: Rule = Rule::new(
    "spike-batches",
    "Spikes in three batches, on three dates",
    SOURCE,
);
const BLANK_BATCHES: Rule = Rule::new(
    "blank-batches",
    "Blanks in three batches, on three dates",
    SOURCE,
);
const DATED: Rule = Rule::new("dates", "Every result dated", SOURCE);
const EXCLUSIONS: Rule = Rule::new(
    "exclusions",
    "Grounds for exclusion",
    "Revision 2, 2(b) and 4(b)",
);
const INSTRUMENTS: Rule = Rule::new(
    "instruments",
    "Each instrument",
    "Revision 2, 2(b)(i) and (ii)",
);
const PREPARATIONS: Rule = Rule::new(
    "preparations",
    "Seven preparations",
    "Revision 2, 2(b)(iii)",
);
const LEVEL: Rule = Rule::new("spike-level", "Spike level", "Revision 2, 2(a)");
const MIXED: Rule = Rule::new("mixed-levels", "One spike level", "Revision 2, 4(b)");

pub(super) fn check(sheet: &mut Sheet<'_>, data: &Data<'_>, verification: bool) {
    if !data.blanks_only {
        sheet.count(&SPIKE_COUNT, data.spikes.len(), 7, "spike");
        batches(sheet, &SPIKE_BATCHES, &data.spikes, "spike");
        preparations(sheet, &data.spikes, "spike");
    }
    sheet.count(&BLANK_COUNT, data.blanks.len(), 7, "blank");
    batches(sheet, &BLANK_BATCHES, &data.blanks, "blank");
    preparations(sheet, &data.blanks, "blank");

    let undated: Vec<_> = data
        .spikes
        .iter()
        .chain(&data.blanks)
        .filter(|entry| entry.day.is_none())
        .collect();
    for entry in &undated {
        sheet.flag(entry, "No date".into());
    }
    if !undated.is_empty() {
        sheet.need(
            &DATED,
            false,
            format!("No date on {}.", count(undated.len(), "result")),
            "Enter the date of each analysis.",
        );
    }
    instruments(sheet, data, verification);
    if data.needs_level {
        level(sheet, data);
    }
    exclusions(sheet, data, verification);
}

fn batches(sheet: &mut Sheet<'_>, rule: &Rule, entries: &[Entry<'_>], noun: &str) {
    if entries.iter().all(|entry| entry.day.is_none()) {
        sheet.need(rule, false, format!("No {noun} has a date yet."), "");
        return;
    }
    let batches = distinct(entries.iter().filter_map(Entry::batch));
    let prepared = distinct(entries.iter().filter_map(|entry| entry.prepared));
    let analyzed = distinct(entries.iter().filter_map(|entry| entry.day));
    let wanted = |have: usize, third: &str, two: &str| {
        [two, third].get(have.max(1) - 1).map(ToString::to_string)
    };
    let mut missing: Vec<_> = wanted(analyzed, "on a third date", "on two more dates")
        .into_iter()
        .collect();
    missing.extend(
        wanted(
            prepared,
            "prepared on a third date",
            "prepared on two more dates",
        )
        .filter(|_| prepared < analyzed),
    );
    missing.extend(
        wanted(batches, "in a third batch", "in two more batches")
            .filter(|_| batches < prepared.min(analyzed)),
    );
    if missing.is_empty() {
        sheet.need(rule, true, "Three or more of each.".into(), "");
    } else {
        let extra = 7_usize
            .saturating_sub(entries.len())
            .max(3 - batches.min(prepared).min(analyzed).min(2));
        let detail = format!(
            "The {noun}s are in {}, on {}.",
            count(batches, "batch"),
            count(prepared.min(analyzed), "date")
        );
        sheet.need(
            rule,
            false,
            detail,
            &format!("Run {}, {}.", more(extra, noun), list(&missing)),
        );
    }
}

/// One extract read on two instruments has one sample ID and batch, and is one preparation.
fn preparations(sheet: &mut Sheet<'_>, entries: &[Entry<'_>], noun: &str) {
    let mut firsts: Vec<&Entry<'_>> = Vec::new();
    for entry in entries {
        let id = entry.row.get(Column::SampleId);
        let same_extract = |first: &&Entry<'_>| {
            !id.is_empty()
                && first.row.get(Column::SampleId) == id
                && first.batch() == entry.batch()
                && !same_name(first.instrument, entry.instrument)
        };
        if !firsts.iter().any(same_extract) {
            firsts.push(entry);
        }
        if firsts.len() == 7 {
            return;
        }
    }
    if entries.len() >= 7 {
        let detail = format!(
            "By their sample IDs, the {noun}s come from only {}.",
            count(firsts.len(), "preparation")
        );
        sheet.need(
            &PREPARATIONS,
            false,
            detail,
            &format!("Prepare {}.", more(7 - firsts.len(), noun)),
        );
    }
}

pub(super) fn instruments(sheet: &mut Sheet<'_>, data: &Data<'_>, verification: bool) {
    let groups = grouped(&[data.spikes.as_slice(), &data.blanks].concat(), &|entry| {
        entry.instrument
    });
    let named: Vec<_> = groups.iter().filter(|group| !group.0.is_empty()).collect();
    if let ([only], 2) = (named.as_slice(), groups.len()) {
        let detail = format!(
            "The results that name no instrument are taken as those of {}.",
            only.0
        );
        sheet.recommend(
            &INSTRUMENTS,
            false,
            detail,
            "If they are another's, name it: each needs its own spikes and blanks.",
        );
    }
    if named.len() < 2 {
        return;
    }
    for (name, entries) in &groups {
        let mut missing = Vec::new();
        for kind in [crate::study::Kind::Spike, crate::study::Kind::Blank]
            .into_iter()
            .skip(usize::from(data.blanks_only))
        {
            let of_kind = || entries.iter().filter(|entry| entry.row.kind == kind);
            let dates = distinct(of_kind().filter_map(|entry| entry.day))
                .min(distinct(of_kind().filter_map(|entry| entry.prepared)));
            missing.extend((dates < 2).then(|| more(2 - dates, kind.name())));
        }
        let (met, detail, remedy) = match *name {
            "" => (
                false,
                format!("No instrument on {}.", count(entries.len(), "result")),
                "Name it.",
            ),
            _ if missing.is_empty() => (true, format!("{name} has enough."), ""),
            _ => (
                false,
                format!("{name} needs {}.", list(&missing)),
                "Each needs two, prepared and analyzed on different dates, unless you list it as retired.",
            ),
        };
        // Section 4 does not repeat the rule, and a retired instrument's last rows age out one by one.
        if verification {
            sheet.recommend(&INSTRUMENTS, met, detail, remedy)
        } else {
            sheet.need(&INSTRUMENTS, met, detail, remedy)
        };
    }
}

fn level(sheet: &mut Sheet<'_>, data: &Data<'_>) {
    let others = data
        .in_window
        .iter()
        .filter(|entry| entry.level.is_some() && entry.level != data.level)
        .count();
    match data.level {
        Some(level) if others > 0 => sheet.need(
            &LEVEL,
            true,
            format!(
                "{}; {} at another level left out.",
                sheet.amount(&level.to_string()),
                count(others, "spike")
            ),
            "",
        ),
        Some(level) => sheet.need(
            &LEVEL,
            true,
            format!("{}.", sheet.amount(&level.to_string())),
            "",
        ),
        None => sheet.need(
            &LEVEL,
            false,
            "No spike level is recorded.".into(),
            "Enter the spike concentration.",
        ),
    };
    let values = numbers(&data.spikes);
    let (lowest, highest) = (
        values.iter().copied().fold(f64::MAX, f64::min),
        values.iter().copied().fold(0.0, f64::max),
    );
    if data.level.is_none() && lowest > 0.0 && crate::stats::number::below(3.0 * lowest, highest) {
        sheet.recommend(
            &MIXED,
            false,
            "The highest spike result is over three times the lowest, so levels may be mixed."
                .into(),
            "Enter each spike's level.",
        );
    }
}

fn exclusions(sheet: &mut Sheet<'_>, data: &Data<'_>, verification: bool) {
    let in_window = |row: &Measurement| {
        dates::read_alone(row.get(Column::Date))
            .ok()
            .flatten()
            .is_none_or(|day| (data.start..=sheet.today).contains(&day))
    };
    let rows = sheet
        .study
        .measurements
        .iter()
        .zip(&sheet.out.rows)
        .filter(|(row, outcome)| outcome.standing == Standing::Excluded && in_window(row));
    let reasons: Vec<_> = rows.map(|(row, _)| row.get(Column::Excluded)).collect();
    if let Some(reason) = reasons.iter().find(|reason| is_statistical(reason)) {
        // Section 2 says "should not", and section 4 "only".
        let judge = if verification {
            Sheet::need
        } else {
            Sheet::recommend
        };
        let remedy = "Only a documented gross failure is, such as a cracked vial. Restore the result, or record the failure.";
        judge(
            sheet,
            &EXCLUSIONS,
            false,
            format!("{} is not a ground for exclusion.", quoted(reason)),
            remedy,
        );
    } else if !reasons.is_empty() {
        sheet.recommend(
            &EXCLUSIONS,
            true,
            format!(
                "{} excluded, with the reason on record.",
                count(reasons.len(), "result")
            ),
            "",
        );
    }
}

/// Whether a reason for exclusion cites a test and nothing else, where a physical cause is wanted.
pub(in crate::procedures) fn is_statistical(reason: &str) -> bool {
    let reason = reason.to_ascii_lowercase();
    let mut words = reason
        .split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| word.len() > 2);
    let test = |word: &str| among(word, "outlier outliers grubbs grubb dixon statistical");
    words.clone().any(test)
        && words.all(|word| test(word) || among(word, "test the per high low failed result value"))
}
