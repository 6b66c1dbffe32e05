//! Monthly averages, under the lab's rule for non-detects.

use rust_decimal::Decimal;

use super::codes::{Outcome, judge};
use super::qualify::{Sample, Zone};
use super::{CODE, NON_DETECTS};
use crate::evaluation::Standing;
use crate::procedures::sheet::Sheet;
use crate::stats::number::{below, float, show};
use crate::study::{Column, Kind, dates};

/// Gives each month's outcome, where there is a standard for the average.
pub(super) fn averages(
    sheet: &mut Sheet<'_>,
    samples: &[Sample],
    standard: Option<Decimal>,
) -> Vec<Outcome> {
    // The form hides the choice under NR 809, which leaves its default: zero.
    let rule = sheet.get(&NON_DETECTS);
    let share = match rule {
        "half" => 0.5,
        "limit" => 1.0,
        _ => 0.0,
    };
    let counted = |sample: &Sample| match sample.zone() {
        Zone::NotDetected => share * float(sample.mdl),
        Zone::Estimated(value) | Zone::Quantified(value) => float(value),
    };
    let refused = sheet
        .study
        .of_kind(Kind::Sample)
        .filter(|(index, _)| sheet.out.rows[*index].standing == Standing::Unreadable);
    let refused: Vec<_> = refused
        .filter_map(|(_, row)| dates::read_alone(row.get(Column::Date)).ok().flatten())
        .map(crate::Day::month_start)
        .collect();

    let mut by_date: Vec<_> = samples.iter().collect();
    by_date.sort_by_key(|sample| sample.day);
    let (code, mut outcomes) = (sheet.get(&CODE), Vec::new());
    let row = |month: &[&Sample]| {
        let average = month.iter().map(|sample| counted(sample)).sum::<f64>() / month.len() as f64;
        let non_detects = month
            .iter()
            .filter(|sample| sample.zone() == Zone::NotDetected)
            .count();
        let (average, against) = if refused.contains(&month[0].day.month_start()) {
            (
                String::new(),
                "A result in this month must be corrected first",
            )
        } else {
            let outcome = standard.map(|standard| outcome(code, month, average, standard));
            outcomes.extend(outcome);
            (
                show(average),
                outcome.map_or("", |outcome| outcome.word(code)),
            )
        };
        vec![
            month[0].day.month_name(),
            month.len().to_string(),
            non_detects.to_string(),
            average,
            against.into(),
        ]
    };
    let rows = by_date
        .chunk_by(|a, b| a.day.month_start() == b.day.month_start())
        .map(row)
        .collect();
    let because = if sheet.get(&CODE) == "809" {
        ", as NR 809 requires"
    } else {
        ""
    };
    let title = format!(
        "Monthly averages, with a non-detect as {}{because}",
        NON_DETECTS.wording(rule).to_ascii_lowercase()
    );
    sheet.table(
        &title,
        &["Month", "Results", "Non-detects", "Average", "Outcome"],
        rows,
    );
    outcomes
}

/// An average is no worse than its worst result, which the codes excuse below the LOQ.
fn outcome(code: &str, month: &[&Sample], average: f64, standard: Decimal) -> Outcome {
    let reached = if code == "140" {
        !below(average, float(standard))
    } else {
        below(float(standard), average)
    };
    month
        .iter()
        .map(|sample| judge(code, sample, standard))
        .max()
        .filter(|_| reached)
        .unwrap_or(Outcome::Met)
}
