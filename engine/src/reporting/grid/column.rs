//! What one of the grid's columns shows, for the flows or for a test.

use crate::evaluation::Status;
use crate::reporting::findings::Month;
use crate::reporting::notes::{Cure, Weight};
use crate::reporting::rules::codes::Compliance;
use crate::reporting::rules::figures::FigureId;
use crate::study::Column;

#[derive(Clone, Debug, PartialEq)]
pub struct GridNote {
    pub text: String,
    pub weight: Weight,
    /// A note that only informs has no cure, and no label for its button.
    pub cure: Option<Cure>,
    pub cure_label: &'static str,
}

/// What stands out about a cell. Of several, the greatest is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellMark {
    Excluded,
    Diluted,
    Average,
    Noted,
    Complies,
    Confirm,
    /// It is below the least that the permit allows.
    Low,
    Over,
    Held,
}

impl CellMark {
    pub(super) fn of_outcome(outcome: Compliance, figure: FigureId) -> Self {
        match outcome {
            Compliance::Met => Self::Complies,
            Compliance::Confirm => Self::Confirm,
            Compliance::Exceeded if figure.is_least() => Self::Low,
            Compliance::Exceeded => Self::Over,
        }
    }

    /// The word is short enough to share a cell with its number.
    pub fn word(self) -> &'static str {
        match self {
            Self::Excluded => "Excluded",
            Self::Diluted => "Diluted",
            Self::Average => "Avg",
            Self::Noted => "Note",
            Self::Complies => "OK",
            Self::Confirm => "Unsure",
            Self::Low => "Low",
            Self::Over => "Over",
            Self::Held => "Held",
        }
    }

    pub fn status(self) -> Status {
        match self {
            Self::Excluded | Self::Diluted | Self::Average => Status::NotRun,
            Self::Complies => Status::Pass,
            Self::Noted | Self::Confirm | Self::Held => Status::Advice,
            Self::Low | Self::Over => Status::Fail,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct GridCell {
    pub typed: String,
    /// A result is shown as it is to be reported, or as it was typed while it is held.
    pub shown: String,
    /// Only a flow has this number.
    pub(super) mgd: Option<f64>,
    pub mark: Option<CellMark>,
    /// What is typed here must be corrected.
    pub is_at_fault: bool,
    /// Nothing can be typed here, as when the day has several samples.
    pub is_locked: bool,
    /// These sentences explain the cell, with the gravest first.
    pub remarks: Vec<String>,
}

impl GridCell {
    pub(super) fn plain(text: &str) -> Self {
        Self {
            typed: text.into(),
            shown: text.trim().into(),
            ..Self::default()
        }
    }

    pub(super) fn remark(&mut self, mark: Option<CellMark>, sentence: String) {
        if mark > self.mark {
            self.mark = mark;
            self.remarks.insert(0, sentence);
        } else if !self.remarks.contains(&sentence) {
            self.remarks.push(sentence);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FootRow {
    Figure(FigureId),
    /// The MDL and the LOQ, or the reporting limit, that the results were reported against.
    Limits,
}

impl FootRow {
    const ALL: [Self; 10] = [
        Self::Figure(FigureId::MonthlyAverage),
        Self::Figure(FigureId::WeeklyAverage),
        Self::Figure(FigureId::DailyMaximum),
        Self::Figure(FigureId::DailyMinimum),
        Self::Figure(FigureId::ShareAbove),
        Self::Figure(FigureId::MonthlyLoad),
        Self::Figure(FigureId::WeeklyLoad),
        Self::Figure(FigureId::DailyLoad),
        Self::Figure(FigureId::PercentRemoval),
        Self::Limits,
    ];

    /// Lists the rows that any of the columns fills. An empty month shows where its average will be.
    pub fn used_by(columns: &[impl AsRef<MonthColumn>]) -> Vec<Self> {
        let is_used = |row: &Self| {
            *row == Self::ALL[0] || columns.iter().any(|own| own.as_ref().foot(*row).is_some())
        };
        Self::ALL.into_iter().filter(is_used).collect()
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Figure(FigureId::MonthlyAverage) => "Monthly average",
            Self::Figure(FigureId::WeeklyAverage) => "Highest week",
            Self::Figure(FigureId::DailyMaximum) => "Highest day",
            Self::Figure(FigureId::DailyMinimum) => "Lowest result",
            Self::Figure(FigureId::ShareAbove) => "High results",
            Self::Figure(FigureId::MonthlyLoad) => "Monthly lb/day",
            Self::Figure(FigureId::WeeklyLoad) => "High week lb/day",
            Self::Figure(FigureId::DailyLoad) => "High day lb/day",
            Self::Figure(FigureId::PercentRemoval) => "Removal",
            Self::Limits => "MDL / LOQ",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct FootCell {
    pub row: FootRow,
    pub text: String,
    /// A figure of non-detects alone, such as `<2`, counts as this number.
    pub counted_as: Option<String>,
    /// The value is unrounded. A figure that is withheld has none.
    pub value: Option<f64>,
    pub outcome: Option<Compliance>,
    pub mark: Option<CellMark>,
    /// The figure is not simply within its limit, even if it complies, so paper must say why.
    pub(super) needs_reason: bool,
    /// This is empty if the permit does not limit the figure.
    pub limit: String,
    /// The title reads like `BOD: monthly average`.
    pub title: String,
    /// These sentences give the figure with its units, and the reason for its outcome.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MonthColumn {
    /// This is the test's id. The flows belong to no test.
    pub test: Option<String>,
    pub name: String,
    pub(super) units: String,
    pub(super) is_geometric: bool,
    /// There is a result, or a flow, for each day.
    pub(super) cells: Vec<GridCell>,
    /// These are the results' own limits, for each day.
    pub(super) mdls: Vec<GridCell>,
    pub(super) loqs: Vec<GridCell>,
    pub(super) figures: Vec<FootCell>,
    /// A test has no month until it has a result in it.
    pub(super) month: Option<Month>,
    /// This is the id of a sample with no date, in a test that has no month to say so.
    pub(super) undated: Option<u32>,
    /// These are the results of other months that count in this month's weeks, each with its day.
    pub(super) borrowed: Vec<String>,
    pub(super) methods: String,
    /// These points have results this month, and may be this one under another name.
    pub(super) new_points: Vec<String>,
    /// This is about the first day that has more than one flow.
    pub(super) flow_note: Option<GridNote>,
}

impl AsRef<Self> for MonthColumn {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl MonthColumn {
    pub fn cell(&self, column: Column, day: usize) -> Option<&GridCell> {
        match column {
            Column::Mdl => self.mdls.get(day),
            Column::Loq => self.loqs.get(day),
            _ => self.cells.get(day),
        }
    }

    /// A column's averages are named on a second line of its heading, if they are not the usual ones.
    pub fn units_in_heading(&self) -> String {
        if self.is_geometric {
            format!("{}\ngeometric mean", self.units)
        } else {
            self.units.clone()
        }
    }

    pub fn foot(&self, row: FootRow) -> Option<&FootCell> {
        self.figures.iter().find(|cell| cell.row == row)
    }

    pub(super) fn has_entries(&self) -> bool {
        self.month.is_some() || self.cells.iter().any(|cell| !cell.shown.is_empty())
    }
}
