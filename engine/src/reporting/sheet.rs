//! The month's sheet: every test at every point, from which the operator fills in the state's form.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::assess;
use super::findings::{Findings, Month, SampleRow};
use super::form::{FORM, NOTICE};
use super::notes::MonthNote;
use super::past_month::tests_in;
use crate::Day;
use crate::evaluation::Table;
use crate::procedures::reader::StudyReader;
use crate::stats::number::show_up_to;
use crate::study::{Kind, Study};
use crate::words::{a_few, list};

const ABOUT: &str = "This is a worksheet, and nothing is sent to the state.";
/// Users' scripts rely on these. Add only at the end.
const FIGURES: [&str; 10] = [
    "Analyte",
    "Sampling point",
    "Figure",
    "Report as",
    "Units",
    "Limit",
    "Outcome",
    "Value",
    "MDL",
    "LOQ",
];
/// More tests and points than this across would not fit on a page.
const COLUMNS_A_TABLE: usize = 10;

/// Every form of the month says what it is, and what it is not.
pub fn notice() -> String {
    format!("{ABOUT} {NOTICE}")
}

pub struct MonthSheet {
    pub title: String,
    pub notice: String,
    /// The first table holds the figures.
    pub tables: Vec<Table>,
}

/// One test at one point.
pub(crate) struct TestAtPoint<'a> {
    pub(crate) study: &'a Study,
    pub(crate) month: Month,
    /// These are the rows of the month's days, in order of collection.
    pub(crate) rows: Vec<SampleRow<'a>>,
}

fn name(study: &Study, point: &str) -> String {
    format!("{}, {point}", study.name())
        .trim_end_matches(", ")
        .into()
}

impl TestAtPoint<'_> {
    pub(crate) fn name(&self) -> String {
        name(self.study, &self.month.point)
    }

    pub(crate) fn name_and_units(&self) -> String {
        match self.month.units.as_str() {
            "" => self.name(),
            units => format!("{} ({units})", self.name()),
        }
    }
}

pub(crate) struct MonthOfTests<'a> {
    pub(crate) parts: Vec<TestAtPoint<'a>>,
    /// These notes name the tests and points that have no samples in this month.
    pub(crate) absent: Vec<String>,
}

/// Assesses the month for every test at every point.
pub(crate) fn tests_at_points(studies: &[Arc<Study>], start: Day, today: Day) -> MonthOfTests<'_> {
    let (mut parts, mut absent, mut unsampled) = (Vec::new(), Vec::new(), Vec::new());
    for study in studies.iter().filter(|study| study.has(Kind::Sample)) {
        let Findings {
            mut rows, months, ..
        } = assess::study(&mut StudyReader::new(&FORM, study, today, &[]));
        for point in assess::points(study) {
            let Some(month) = months
                .iter()
                .find(|month| month.start == start && month.point == point)
            else {
                let is_undated = rows
                    .iter()
                    .any(|row| row.point == point && row.collected.is_none());
                let name = name(study, point);
                if is_undated {
                    absent.push(format!(
                        "{name}: A result has no date, so it may belong in this month."
                    ));
                } else {
                    unsampled.push(name);
                }
                continue;
            };
            let is_own = |row: &mut SampleRow<'_>| {
                row.point == point
                    && month
                        .days
                        .iter()
                        .any(|daily| Some(daily.day) == row.collected)
            };
            let mut rows: Vec<_> = rows.extract_if(.., is_own).collect();
            rows.sort_by_key(|row| row.collected);
            parts.push(TestAtPoint {
                study,
                month: month.clone(),
                rows,
            });
        }
    }
    if !unsampled.is_empty() {
        absent.push(format!(
            "{}: No results in this month.",
            unsampled.join("; ")
        ));
    }
    let unused = studies
        .iter()
        .filter(|study| study.test().can_report() && !study.has(Kind::Sample));
    let names: Vec<_> = unused.map(|study| study.name().to_owned()).collect();
    if !names.is_empty() {
        let names = list(&a_few(names.into_iter()));
        absent.push(format!("No samples have been entered for {names}."));
    }
    MonthOfTests { parts, absent }
}

/// Lists the first day of each month that has samples, newest first.
pub fn months_with_samples(studies: &[Arc<Study>]) -> Vec<Day> {
    let mut starts = Vec::new();
    for study in studies {
        for (_, row) in study.of_kind(Kind::Sample) {
            let start = assess::collected(study, row).map(Day::month_start);
            starts.extend(start.filter(|start| !starts.contains(start)));
        }
    }
    starts.sort_by(|a, b| b.cmp(a));
    starts
}

impl MonthSheet {
    pub fn of(studies: &[Arc<Study>], start: Day, today: Day) -> Self {
        let studies = tests_in(studies, start);
        let MonthOfTests { parts, absent } = tests_at_points(&studies, start, today);
        let (mut figures, mut settings) = (Vec::new(), Vec::<Vec<String>>::new());
        for part @ TestAtPoint { study, month, .. } in &parts {
            for figure in month.figures() {
                let [mdl, loq] = month.limits_used();
                figures.push(vec![
                    study.name().into(),
                    month.point.clone(),
                    figure.label.into(),
                    figure.text,
                    figure.units,
                    figure.limit,
                    figure.word.into(),
                    figure
                        .value
                        .map(|value| show_up_to(value, 12))
                        .unwrap_or_default(),
                    mdl,
                    loq,
                ]);
            }
            let said = month.settings_in_words();
            match settings.iter_mut().find(|known| known[1] == said) {
                Some(known) => known[0] = format!("{}; {}", known[0], part.name()),
                None => settings.push(vec![part.name(), said]),
            }
        }
        let notes = MonthNote::of(parts.iter().map(|part| &part.month));
        let notes = notes.iter().map(ToString::to_string).chain(absent);
        let notes = notes.map(|note| vec![note]).collect();
        let mut tables = vec![
            Table::new("Figures", &FIGURES, figures),
            Table::new("Notes", &["Note"], notes),
            Table::new("Settings used", &["For", "Settings"], settings),
        ];
        tables.extend(parts.chunks(COLUMNS_A_TABLE).map(by_day));
        tables.extend(methods(&parts, start));
        Self {
            title: format!("Results for {}", start.month_in_words()),
            notice: notice(),
            tables,
        }
    }
}

/// Names each test's method in the month, if any test gives one.
fn methods(parts: &[TestAtPoint<'_>], start: Day) -> Option<Table> {
    let tests = parts.chunk_by(|a, b| std::ptr::eq(a.study, b.study));
    let rows = tests.map(|of_test| {
        vec![
            of_test[0].study.name().into(),
            of_test[0].study.methods_since(start),
        ]
    });
    let rows: Vec<Vec<String>> = rows.filter(|row| !row[1].is_empty()).collect();
    (!rows.is_empty()).then(|| Table::new("Methods", &["Analyte", "Method"], rows))
}

/// Makes a table with a row for each day, and a column for each test at each point.
fn by_day(parts: &[TestAtPoint<'_>]) -> Table {
    let days: BTreeSet<_> = parts
        .iter()
        .flat_map(|part| &part.month.days)
        .map(|daily| daily.day)
        .collect();

    let mut table = Table::new(
        "Each result, as it is reported",
        &["Collected"],
        days.iter().map(|day| vec![day.to_string()]).collect(),
    );
    for part in parts {
        table.headings.push(part.name_and_units());
        for (row, day) in table.rows.iter_mut().zip(&days) {
            let own = part.rows.iter().filter(|row| row.collected == Some(*day));
            let said: Vec<_> = own
                .map(|row| {
                    if row.assessed.is_some() {
                        row.report_as()
                    } else {
                        "Held".into()
                    }
                })
                .collect();
            row.push(said.join("; "));
        }
    }
    table
}
