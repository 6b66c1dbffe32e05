//! A point's month on paper, where nothing can be clicked and so every reason is written out.

use super::column::{FootRow, MonthColumn};
use super::layout::{MonthGrid, point_name};
use super::overview::Overview;
use crate::reporting::findings::Month;
use crate::words::list;

/// More tests than this would not fit across a landscape page.
const TESTS_A_PAGE: usize = 10;

pub struct PointPage {
    pub title: String,
    pub grid: MonthGrid,
    /// The flows come first, if there are any. A test with no results is left out.
    pub columns: Vec<MonthColumn>,
    pub foot: Vec<FootRow>,
    pub overview: Overview,
    /// These say why each figure that is not simply within its limit has its outcome.
    pub reasons: Vec<String>,
    pub settings: Vec<String>,
}

impl PointPage {
    /// `columns` are the flows, and then each test. A point with no results has no page.
    pub fn all_of(grid: &MonthGrid, columns: Vec<MonthColumn>) -> Vec<Self> {
        let used = columns
            .into_iter()
            .filter(|own| own.has_entries() || own.undated.is_some());
        let (tests, flows): (Vec<_>, Vec<_>) = used.partition(|column| column.test.is_some());
        let pages = tests.len().div_ceil(TESTS_A_PAGE);
        let page = |(place, tests): (usize, &[MonthColumn])| {
            let mut title = format!(
                "{}, {}",
                grid.start.month_in_words(),
                point_name(&grid.point)
            );
            if pages > 1 {
                title = format!("{title} (sheet {} of {pages})", place + 1);
            }
            let columns = [&flows, tests].concat();
            Self {
                title: format!("Results for {title}"),
                grid: grid.clone(),
                foot: FootRow::used_by(&columns),
                overview: Overview::of(&columns),
                reasons: reasons(&columns),
                settings: settings(tests),
                columns,
            }
        };
        tests.chunks(TESTS_A_PAGE).enumerate().map(page).collect()
    }
}

/// The notes give the reason for each held result, but a flow may be held on a day that has none.
fn reasons(columns: &[MonthColumn]) -> Vec<String> {
    let mut reasons = Vec::new();
    for column in columns {
        let figures = column.figures.iter();
        for figure in figures.filter(|own| own.needs_reason) {
            reasons.extend(
                figure
                    .remarks
                    .last()
                    .map(|why| format!("{}: {why}", column.name)),
            );
        }
        let days = column
            .cells
            .iter()
            .zip(1..)
            .filter(|_| column.test.is_none());
        for (cell, day) in days.filter(|(cell, _)| cell.is_at_fault) {
            reasons.push(format!("Flow on day {day}: {}", cell.remarks.join(" ")));
        }
    }
    reasons
}

/// Tests that share a setting share a line, which names them unless no other test differs.
fn shared(tests: &[MonthColumn], setting: fn(&Month) -> String) -> Vec<String> {
    let mut alike = Vec::<(String, Vec<String>)>::new();
    for test in tests {
        let said = test.month.as_ref().map(setting);
        let Some(said) = said.filter(|said| !said.is_empty()) else {
            continue;
        };
        match alike.iter_mut().find(|(known, _)| *known == said) {
            Some((_, names)) => names.push(test.name.clone()),
            None => alike.push((said, vec![test.name.clone()])),
        }
    }
    match alike.as_slice() {
        [(said, _)] => vec![said.clone()],
        _ => alike
            .iter()
            .map(|(said, names)| format!("{}: {said}", list(names)))
            .collect(),
    }
}

fn settings(tests: &[MonthColumn]) -> Vec<String> {
    let mut lines = shared(tests, |month| month.settings_by_topic().averaging);
    lines.extend(shared(tests, |month| month.settings_by_topic().weeks));
    lines.extend(shared(tests, |month| month.settings_by_topic().outcomes));
    let borrowing = tests.iter().filter(|test| !test.borrowed.is_empty());
    lines.extend(borrowing.map(|test| {
        format!(
            "{}: The weeks also count {}.",
            test.name,
            list(&test.borrowed)
        )
    }));
    let named = tests.iter().filter(|test| !test.methods.is_empty());
    let methods: Vec<_> = named
        .map(|test| format!("{}, {}", test.name, test.methods))
        .collect();
    lines.extend((!methods.is_empty()).then(|| format!("Methods: {}.", methods.join("; "))));
    lines
}
