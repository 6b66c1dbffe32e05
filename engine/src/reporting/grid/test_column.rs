//! One test's results in a point's month, as they are to be reported, and its figures.

use super::column::{CellMark, FootCell, FootRow, GridCell, MonthColumn};
use super::layout::{MonthGrid, rows_of_cell};
use crate::Day;
use crate::catalogue::Averaging;
use crate::procedures::reader::StudyReader;
use crate::reporting::assess;
use crate::reporting::findings::{Findings, Month, SampleRow};
use crate::reporting::form::FORM;
use crate::reporting::permits::Permits;
use crate::reporting::remark::Cause;
use crate::reporting::rules::codes::{Compliance, Reason};
use crate::reporting::rules::figures::FigureId;
use crate::reporting::rules::qualify::ReportAs;
use crate::reporting::words::month::MonthFigure;
use crate::stats::number::show_up_to;
use crate::study::{Column, Measurement, Study, units};
use crate::text::same_name;

const ESTIMATE: &str = "J marks an estimate: detected, but too low to measure well.";

/// What a test's cells are worked out from.
struct Assessed<'a> {
    /// These are the samples of the grid's point.
    rows: &'a [SampleRow<'a>],
    month: Option<&'a Month>,
    units: &'a str,
    averaging: Averaging,
}

impl MonthGrid {
    /// `study` is from [`Self::near_month`], with its flows and the lab's rules filled in.
    pub fn test_column(&self, study: &Study, today: Day) -> MonthColumn {
        let mut reader = StudyReader::new(&FORM, study, today, &[]);
        let Findings {
            mut rows,
            months,
            averaging,
            ..
        } = assess::study(&mut reader);
        rows.retain(|row| same_name(row.point, &self.point));
        let new_points = self.new_points(study, &months);
        let mut months = months.into_iter();
        let month =
            months.find(|own| own.start == self.start && same_name(&own.point, &self.point));
        let assessed = Assessed {
            rows: &rows,
            month: month.as_ref(),
            units: reader.units,
            averaging,
        };
        let mut days = vec![Vec::new(); self.day_count()];
        for row in &study.measurements {
            if let Some(day) = self.day_of(study, row) {
                days[day].push(&**row);
            }
        }
        let each = || days.iter().enumerate();
        let own_limits = |column| {
            each()
                .map(|(_, rows)| assessed.limit_cell(rows, column))
                .collect()
        };
        let undated = rows.iter().find(|row| row.collected.is_none());
        MonthColumn {
            test: Some(study.id.clone()),
            name: study.name().into(),
            units: reader.units.into(),
            is_geometric: averaging == Averaging::Geometric,
            cells: each()
                .map(|(day, rows)| assessed.cell(rows, self.day(day)))
                .collect(),
            mdls: own_limits(Column::Mdl),
            loqs: own_limits(Column::Loq),
            figures: month.as_ref().map(foot).unwrap_or_default(),
            undated: undated.filter(|_| month.is_none()).map(|row| row.cells.id),
            borrowed: month
                .as_ref()
                .map(|month| borrowed(month, &rows))
                .unwrap_or_default(),
            methods: study.methods_since(self.start),
            new_points,
            flow_note: None,
            month,
        }
    }

    /// A point is new until it has been given a permit. Only a point with limits is told of it.
    fn new_points(&self, study: &Study, months: &[Month]) -> Vec<String> {
        let has_limits = |units: &str| {
            let permits = Permits::of(study, units);
            !permits.influent.may_be(&self.point)
                && permits.at(&self.point, self.start, false).has_limits()
        };
        let is_new = |month: &&Month| {
            month.start == self.start
                && !month.point.is_empty()
                && month.remarks.iter().any(|own| own.cause == Cause::NewPoint)
                && !same_name(&month.point, &self.point)
                && has_limits(&month.units)
        };
        months
            .iter()
            .filter(is_new)
            .map(|month| month.point.clone())
            .collect()
    }
}

impl Assessed<'_> {
    fn find(&self, cells: &Measurement) -> Option<&SampleRow<'_>> {
        self.rows.iter().find(|row| std::ptr::eq(row.cells, cells))
    }

    /// `rows` are all the samples of one day.
    fn cell(&self, rows: &[&Measurement], day: Day) -> GridCell {
        let counted = rows_of_cell(rows.iter().copied());
        let results: Vec<_> = counted.iter().filter_map(|row| self.find(row)).collect();
        let typed: Vec<_> = counted
            .iter()
            .map(|row| row.typed(Column::Result))
            .collect();
        let shown: Vec<_> = results.iter().map(|row| shown(row)).collect();
        let mut cell = GridCell {
            typed: typed.join("; "),
            shown: shown.join("; "),
            is_locked: results.len() > 1,
            ..GridCell::default()
        };
        // The permit's daily maximum is on the day's average, and not on each of its results.
        let is_averaged = results.len() > 1 && self.averaging != Averaging::Extremes;
        for row in results {
            self.explain(row, is_averaged, &mut cell);
        }
        if is_averaged {
            self.explain_average(day, &mut cell);
        }
        for row in rows.iter().filter(|row| row.is_excluded()) {
            let (result, why) = (row.get(Column::Result), row.get(Column::Excluded));
            let mark = cell.shown.is_empty().then_some(CellMark::Excluded);
            cell.remark(mark, format!("A result of {result} is excluded: {why}"));
        }
        cell
    }

    fn explain(&self, row: &SampleRow<'_>, is_averaged: bool, cell: &mut GridCell) {
        if let Some(problem) = &row.problem {
            cell.is_at_fault |= !matches!(problem.column, Column::Mdl | Column::Loq);
            cell.remark(Some(CellMark::Held), problem.cause.to_string());
        }
        if let Some(missing) = row.waits_for {
            cell.remark(Some(CellMark::Held), missing.reason());
        }
        if row.assessed.is_some() {
            let is_diluted = row
                .assessed
                .is_some_and(|read| read.sample.undiluted.is_some());
            cell.remark(
                is_diluted.then_some(CellMark::Diluted),
                self.how_reported(row),
            );
        }
        let judged = row.assessed.and_then(|read| read.judged);
        if let Some((judged, why)) = judged.zip(row.why(self.units))
            && (!is_averaged || judged.figure == FigureId::DailyMinimum)
        {
            cell.remark(mark_of_day(judged.reason.outcome(), judged.figure), why);
        }
        // What is wrong with a flow is marked at the flow.
        for note in row.notes.iter().filter(|note| !note.is_about_flow()) {
            cell.remark(Some(CellMark::Noted), note.to_string());
        }
    }

    /// Reads like `0.09, diluted by 5, is reported as 0.45 J. The MDL is 0.215 and the LOQ is 0.70.`
    fn how_reported(&self, row: &SampleRow<'_>) -> String {
        let cells = row.cells;
        let mut entered = cells.get(Column::Result).to_owned();
        if units::shift_if_needed(cells.get(Column::Units), self.units) != Some(0) {
            entered = format!("{entered} {}", cells.get(Column::Units));
        }
        if cells.has(Column::Dilution) {
            entered = format!(
                "{entered}, with a dilution of {},",
                cells.get(Column::Dilution)
            );
        }
        let limits = row
            .assessed
            .map(|read| read.sample.limits)
            .unwrap_or_default();
        let against = match (limits.mdl, limits.loq) {
            (Some(limit), _) if limits.is_reporting_limit() => {
                format!(" The reporting limit is {limit}.")
            }
            (Some(mdl), Some(loq)) => format!(" The MDL is {mdl}, and the LOQ is {loq}."),
            (Some(mdl), None) => format!(" The MDL is {mdl}."),
            (None, Some(loq)) => format!(" The LOQ is {loq}."),
            (None, None) => String::new(),
        };
        let is_estimate = row
            .assessed
            .is_some_and(|read| matches!(read.sample.report_as(), ReportAs::Estimate(_)));
        let against = if is_estimate {
            format!("{against} {ESTIMATE}")
        } else {
            against
        };
        match row.report_as() {
            same if same == entered => format!("{entered} is reported as it is.{against}"),
            reported => format!("{entered} is reported as {reported}.{against}"),
        }
    }

    fn explain_average(&self, day: Day, cell: &mut GridCell) {
        let id = FigureId::DailyMaximum;
        let days = self.month.and_then(|month| month.candidates(id).ok());
        let daily = days
            .unwrap_or_default()
            .into_iter()
            .find(|own| own.first == day);
        let mean = match self.averaging {
            Averaging::Geometric => "geometric mean",
            _ => "average",
        };
        let mut sentence = format!("This day has more than one sample, and counts as their {mean}");
        if let Some(daily) = &daily {
            let amount = daily.amount;
            sentence = format!(
                "{sentence}, {}{}",
                amount.bound.sign(),
                show_up_to(amount.value, 4)
            );
        }
        cell.remark(Some(CellMark::Average), sentence + ".");
        let mark = daily.and_then(|daily| mark_of_day(daily.outcome()?, id));
        if let Some((_, limit)) = mark.zip(self.month.and_then(|month| month.limit(id))) {
            cell.remark(mark, format!("The permit's daily maximum is {limit}."));
        }
    }

    fn limit_cell(&self, rows: &[&Measurement], column: Column) -> GridCell {
        let counted = rows_of_cell(rows.iter().copied());
        let mut texts: Vec<_> = counted.iter().map(|row| row.typed(column)).collect();
        texts.dedup();
        let mut cell = GridCell::plain(&texts.join("; "));
        cell.is_locked = counted.len() > 1;
        let problems = counted
            .iter()
            .filter_map(|row| self.find(row)?.problem.as_ref());
        for problem in problems.filter(|problem| problem.column == column) {
            cell.is_at_fault = true;
            cell.remark(None, problem.cause.to_string());
        }
        cell
    }
}

fn shown(row: &SampleRow<'_>) -> String {
    match row.assessed {
        Some(_) => row.report_as(),
        None => row.cells.get(Column::Result).into(),
    }
}

/// A day that complies is left unmarked, so that the others stand out.
fn mark_of_day(outcome: Compliance, figure: FigureId) -> Option<CellMark> {
    (outcome > Compliance::Met).then(|| CellMark::of_outcome(outcome, figure))
}

fn borrowed(month: &Month, rows: &[SampleRow<'_>]) -> Vec<String> {
    let days = month.days.iter().map(|daily| daily.day);
    let mut said = Vec::new();
    for day in days.filter(|day| day.month_start() != month.start) {
        let own = rows.iter().filter(|row| row.collected == Some(day));
        said.extend(own.map(|row| format!("{} on {}", shown(row), day.month_and_day())));
    }
    said
}

fn foot(month: &Month) -> Vec<FootCell> {
    let figures = month.figures().into_iter();
    let figures = figures.map(|figure| foot_cell(figure, &month.test_name));
    figures.chain(limits_cell(month)).collect()
}

fn foot_cell(figure: MonthFigure, test: &str) -> FootCell {
    let MonthFigure {
        id,
        label,
        value,
        shown,
        units,
        limit,
        outcome,
        reason,
        why,
        ..
    } = figure;
    let space = if id.is_percent() { "" } else { " " };
    let amount = format!("{}{space}{units}", shown.text);
    let report = match &shown.counted_as {
        Some(counted) => format!(
            "Report {}. In other calculations it counts as {counted}.",
            amount.trim_end()
        ),
        None => format!("Report {}.", amount.trim_end()),
    };
    let first = match (value, outcome) {
        (None, _) => "This figure is withheld, so do not report it yet.".into(),
        (_, None) => format!("{report} This figure has no permit limit."),
        (_, Some(_)) => report,
    };
    FootCell {
        row: FootRow::Figure(id),
        text: match value {
            None => "Withheld".into(),
            Some(_) if id.is_percent() => amount,
            Some(_) => shown.text,
        },
        counted_as: shown.counted_as,
        value,
        outcome,
        mark: outcome.map(|outcome| CellMark::of_outcome(outcome, id)),
        needs_reason: reason > Some(Reason::Within),
        limit,
        title: format!("{test}: {label}"),
        remarks: [first, why]
            .into_iter()
            .filter(|text| !text.is_empty())
            .collect(),
    }
}

fn limits_cell(month: &Month) -> Option<FootCell> {
    let [mdl, loq] = month.limits_used();
    let (text, said) = match (mdl.as_str(), loq.as_str()) {
        ("", "") => return None,
        _ if mdl == loq => (mdl.clone(), format!("a reporting limit of {mdl}")),
        (_, "") => (format!("{mdl} / –"), format!("an MDL of {mdl}")),
        ("", _) => (format!("– / {loq}"), format!("an LOQ of {loq}")),
        _ => (
            format!("{mdl} / {loq}"),
            format!("an MDL of {mdl} and an LOQ of {loq}"),
        ),
    };
    Some(FootCell {
        row: FootRow::Limits,
        text,
        counted_as: None,
        value: None,
        outcome: None,
        mark: None,
        needs_reason: false,
        limit: String::new(),
        title: format!("{}: MDL and LOQ", month.test_name),
        remarks: vec![format!(
            "This month's results were reported against {said}, with any dilution included. Wisconsin's form calls the MDL the LOD."
        )],
    })
}
