//! What a point's month comes to, and its notes.

use std::collections::BTreeSet;

use super::column::{CellMark, FootCell, FootRow, GridCell, GridNote, MonthColumn};
use crate::catalogue::Averaging;
use crate::evaluation::Status;
use crate::reporting::notes::{Cure, MonthNote, Weight};
use crate::reporting::remark::Cause;
use crate::reporting::rules::figures::FigureId;
use crate::words::{count, list};

#[derive(Clone, Debug, PartialEq)]
pub struct Overview {
    pub status: Status,
    pub heading: String,
    /// The gravest note is first.
    pub notes: Vec<GridNote>,
}

fn figures_are(number: usize, what: &str) -> String {
    let verb = if number == 1 { "is" } else { "are" };
    format!("{} {verb} {what}", count(number, "figure"))
}

impl Overview {
    pub fn of(columns: &[impl AsRef<MonthColumn>]) -> Self {
        let columns = || columns.iter().map(AsRef::as_ref);
        let figures = |is_such: &dyn Fn(&FootCell) -> bool| {
            let all = columns().flat_map(|column| &column.figures);
            all.filter(|cell| cell.row != FootRow::Limits && is_such(cell))
                .count()
        };
        let marked = |mark| figures(&|cell| cell.mark == Some(mark));
        let of_days: Vec<_> = columns().flat_map(days_outside).collect();
        let outside = marked(CellMark::Over) + marked(CellMark::Low) + of_days.len();
        let (withheld, doubtful) = (
            figures(&|cell| cell.value.is_none()),
            marked(CellMark::Confirm),
        );
        let troubles: Vec<_> = [
            (outside, "outside the permit's limits"),
            (withheld, "withheld"),
            (doubtful, "marked Unsure"),
        ]
        .into_iter()
        .filter(|(number, _)| *number > 0)
        .map(|(number, what)| figures_are(number, what))
        .collect();

        let mut notes: Vec<_> = columns().filter_map(undated_note).collect();
        notes.extend(columns().filter_map(|column| column.flow_note.clone()));
        let new_points: BTreeSet<_> = columns().flat_map(|column| &column.new_points).collect();
        notes.extend(new_points.into_iter().map(|point| new_point_note(point)));
        notes.extend(of_days);
        let of_months = MonthNote::of(columns().filter_map(|column| column.month.as_ref()));
        notes.extend(of_months.iter().map(|note| GridNote {
            text: note.to_string(),
            weight: note.weight(),
            cure: note.cure(),
            cure_label: note.cure_label().unwrap_or_default(),
        }));
        let is_waiting = notes.iter().any(|note| note.weight == Weight::Withholds);
        let (status, heading) = match (outside, marked(CellMark::Complies)) {
            (1.., _) => (Status::Fail, list(&troubles)),
            _ if !troubles.is_empty() => (Status::Advice, list(&troubles)),
            _ if is_waiting => (Status::Advice, "A note below needs an answer".into()),
            _ if columns().all(|column| column.month.is_none()) => {
                (Status::Needed, "No results yet".into())
            }
            (_, 0) => (Status::NotRun, "These figures have no permit limits".into()),
            _ => (
                Status::Pass,
                "Every figure with a permit limit complies".into(),
            ),
        };
        Self {
            status,
            heading,
            notes,
        }
    }
}

/// A result that is outside a daily limit is so whatever a held result turns out to be, although
/// the figure that would show it is withheld. That is not so of a day that is itself in doubt.
fn days_outside(column: &MonthColumn) -> Vec<GridNote> {
    let is_hidden = |mark| {
        let id = match mark {
            Some(CellMark::Over) => FigureId::DailyMaximum,
            Some(CellMark::Low) => FigureId::DailyMinimum,
            _ => return false,
        };
        column
            .foot(FootRow::Figure(id))
            .is_some_and(|figure| figure.value.is_none())
    };
    let is_in_doubt = |day: u32, mark| {
        column.month.as_ref().is_some_and(|month| {
            let day = month.start.plus_days(day as i32 - 1);
            // No other result of the day can undo a single result's outcome.
            let is_single =
                mark == Some(CellMark::Low) || month.terms.averaging == Averaging::Extremes;
            month
                .remarks
                .iter()
                .any(|own| own.cause == Cause::Unsettled)
                || (!is_single && month.days.iter().any(|own| own.day == day && own.is_held))
        })
    };
    let days = (1..)
        .zip(&column.cells)
        .filter(|(day, cell)| is_hidden(cell.mark) && !is_in_doubt(*day, cell.mark));
    let note = |(day, cell): (u32, &GridCell)| GridNote {
        text: format!("{} on day {day}: {}", column.name, cell.remarks.join(" ")),
        weight: Weight::Check,
        cure: None,
        cure_label: "",
    };
    days.map(note).collect()
}

/// The figures must not be called compliant while some of their results may be on another tab.
fn new_point_note(point: &str) -> GridNote {
    GridNote {
        text: format!(
            "{point} has results this month, which do not count here. If it is this same place, \
             open its tab and choose Rename. If it is another place, save its permit."
        ),
        weight: Weight::Withholds,
        cure: Some(Cure::Tab {
            point: point.into(),
        }),
        cure_label: "Open that tab",
    }
}

fn undated_note(column: &MonthColumn) -> Option<GridNote> {
    Some(GridNote {
        cure: Some(Cure::Samples {
            row: Some(column.undated?),
            test: column.test.clone()?,
        }),
        text: format!(
            "{}: A result has no date, so it may belong in this month.",
            column.name
        ),
        weight: Weight::Withholds,
        cure_label: "Enter the date",
    })
}
