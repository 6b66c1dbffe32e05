//! What happened to a test in the period, as the tables of its chapter.

use super::period::AuditPeriod;
use crate::evaluation::{QuarterSummary, Query, Table};
use crate::limits::Timeline;
use crate::study::{Column, ExclusionCause, Kind, Study};

pub(super) fn quarter_tables(quarters: &[QuarterSummary]) -> [Table; 2] {
    let (mut all, mut missed) = (vec![], vec![]);
    for QuarterSummary {
        quarter,
        spikes,
        note,
    } in quarters
    {
        all.push(vec![quarter.to_string(), spikes.clone()]);
        missed.extend(
            note.as_deref()
                .map(|note| vec![quarter.to_string(), spikes.clone(), or_none(note)]),
        );
    }
    [
        Table::new("Spikes by quarter", &["Quarter", "Spikes"], all),
        Table::new(
            "Deviations from 3(a)",
            &["Quarter", "What happened", "The lab's note"],
            missed,
        ),
    ]
}

pub(super) fn open_queries(queries: &[Query]) -> Option<Table> {
    let rows: Vec<_> = queries
        .iter()
        .map(|query| vec![query.to_string()])
        .collect();
    (!rows.is_empty()).then(|| Table::new("Results still to check", &["Query"], rows))
}

fn or_none(note: &str) -> String {
    if note.is_empty() {
        "No note was made"
    } else {
        note
    }
    .into()
}

pub(super) fn high_blanks(timeline: &Timeline<'_>, period: AuditPeriod) -> Table {
    let mut rows = Vec::new();
    for blank in timeline.high_blanks() {
        if (period.from..=period.to).contains(&blank.day) {
            rows.push(vec![
                blank.day.to_string(),
                blank.value.to_string(),
                blank.mdl.to_string(),
                or_none(blank.row.get(Column::Comment)),
            ]);
        }
    }
    Table::new(
        "Blanks above the MDL",
        &["Date", "Blank", "MDL", "What was done"],
        rows,
    )
}

pub(super) fn exclusions(study: &Study, period: AuditPeriod) -> Table {
    let mut rows = Vec::new();
    for row in &study.measurements {
        if row.is_excluded() && row.kind != Kind::Sample && period.holds(study, row) {
            let cause = ExclusionCause::of(row).map_or("", ExclusionCause::wording);
            let cells = [
                row.get(Column::Date),
                row.kind.name(),
                row.get(Column::Result),
                cause,
                row.get(Column::Excluded),
            ];
            rows.push(cells.map(Into::into).into());
        }
    }
    Table::new(
        "Exclusions",
        &["Date", "Type", "Result", "Cause", "Reason"],
        rows,
    )
}

pub(super) fn changes(study: &Study, period: AuditPeriod) -> Table {
    let events = study
        .events()
        .into_iter()
        .filter(|event| (period.from..=period.to).contains(&event.on));
    let rows = events.map(|event| vec![event.on.to_string(), event.kind.to_string()]);
    Table::new(
        "Changes of method, level, instrument or units",
        &["Date", "Change"],
        rows.collect(),
    )
}
