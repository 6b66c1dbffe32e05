//! What happened to a test in the period, as the tables of its chapter.

use super::audited_test::AuditedTest;
use crate::catalogue::LimitSource;
use crate::evaluation::{QuarterSummary, Query, Table};
use crate::lab::Lab;
use crate::limits::Timeline;
use crate::study::{Column, ExclusionCause, Kind};

pub(super) fn quarters(quarters: &[QuarterSummary]) -> Vec<Table> {
    if quarters.is_empty() {
        return vec![];
    }
    let (mut all, mut missed) = (vec![], vec![]);
    for QuarterSummary {
        quarter,
        spikes,
        note,
        is_unexplained,
        ..
    } in quarters
    {
        all.push(vec![quarter.to_string(), spikes.clone()]);
        // Until the lab says that it ran no samples, the pack cannot say that nothing was missed.
        let open = is_unexplained.then_some("The lab has not said whether it analyzed samples");
        missed.extend(
            note.as_deref()
                .or(open)
                .map(|note| vec![quarter.to_string(), spikes.clone(), or_none(note)]),
        );
    }
    vec![
        Table::new("Spikes by quarter", &["Quarter", "Spikes"], all),
        Table::new(
            QuarterSummary::MISSED,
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
    (!rows.is_empty()).then(|| Table::new("Results still to check", &["What to check"], rows))
}

fn or_none(note: &str) -> String {
    if note.is_empty() {
        "No note was made"
    } else {
        note
    }
    .into()
}

pub(super) fn high_blanks(test: &AuditedTest<'_>) -> Table {
    let (period, mut rows) = (test.period, Vec::new());
    for blank in Timeline::of(&test.study).high_blanks() {
        if (period.from..=period.to).contains(&blank.day) {
            rows.push(vec![
                blank.day.to_string(),
                blank.value.to_string(),
                blank.mdl.to_string(),
                or_none(blank.row.get(Column::Comment)),
            ]);
        }
    }
    let (title, limit) = if test.is_fixed() {
        ("Blanks above the reporting limit", "Reporting limit")
    } else {
        ("Blanks above the MDL", "MDL")
    };
    Table::new(title, &["Date", "Blank", limit, "What was done"], rows)
}

pub(super) fn exclusions(test: &AuditedTest<'_>) -> Table {
    let (study, period, mut rows) = (&test.study, test.period, Vec::new());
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

pub(super) fn changes(test: &AuditedTest<'_>) -> Table {
    let (study, period) = (&test.study, test.period);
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

/// A test that has only ever had its own MDL study has no such table.
pub(super) fn changes_of_source(test: &AuditedTest<'_>) -> Option<Table> {
    let sources = test.sources();
    let rows = sources.iter().filter_map(|source| {
        let from = source.from.filter(|from| *from >= test.period.from)?;
        Some(vec![from.to_string(), source.to_string()])
    });
    let rows: Vec<_> = rows.collect();
    let is_own_throughout = rows.is_empty()
        && sources
            .iter()
            .all(|period| period.source == LimitSource::OwnStudy);
    (!is_own_throughout).then(|| {
        Table::new(
            "Changes of reporting limit",
            &["Date", "From then on"],
            rows,
        )
    })
}

/// Corrections made after the period are included, since they may be to its results.
pub(super) fn corrections(lab: &Lab, test: &AuditedTest<'_>) -> Table {
    let period = test.period;
    let mut rows = Vec::new();
    for event in lab.alterations(&test.study.id, &(period.from..=period.to)) {
        let mut what = Vec::from_iter(Some(event.action).filter(|action| !action.is_empty()));
        what.extend(event.changes.iter().map(ToString::to_string));
        rows.push(vec![
            event.when,
            event.who,
            what.join("; "),
            event.why,
            event.id.fingerprint(),
        ]);
    }
    Table::new(
        &format!("Corrections since {}", period.from),
        &["When", "Who", "What", "Why", "Fingerprint"],
        rows,
    )
}
