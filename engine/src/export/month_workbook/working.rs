//! One test's sheet of live working at one point: its results, days, weeks and month.

use std::ops::Range;

use super::cells::{date, formula, headings, live_formula, text};
use super::flows::FlowSheet;
use super::result_formulas::ResultFormulas;
use crate::Day;
use crate::catalogue::Averaging;
use crate::export::xlsx::{Cell, sheet_name};
use crate::reporting::rules::figures::{FigureId, single_amount};
use crate::reporting::rules::months::{Average, AveragingPeriod, Rank, Span};
use crate::reporting::rules::qualify::Measured;
use crate::reporting::sheet::TestAtPoint;
use crate::study::Column;

const RESULTS: [&str; 10] = [
    "Collected",
    "Result, times its dilution",
    "MDL",
    "LOQ",
    "Rank",
    "Counted",
    "Report as, at export",
    "Notes, at export",
    "Entered as",
    "As a single result",
];
const DAYS: [&str; 9] = [
    "Day",
    "Flow, MGD",
    "Load, lb/day",
    "",
    "Rank",
    "Counted",
    "If a non-detect",
    "If an estimate",
    "If a value",
];
const SPANS: [&str; 6] = ["From", "To", "Load, lb/day", "", "", "Average"];
const KEY: &str = "A rank is 0 for a non-detect, 1 for a result below the LOQ and 2 for any \
                   other. Editing this sheet does not change which rows count, the sign >, or the \
                   outcomes.";

/// Writes a range such as `F5:F9`. Rows are counted from 1.
fn cell_range(column: char, rows: &Range<usize>) -> String {
    format!("{column}{}:{column}{}", rows.start, rows.end - 1)
}

/// One test and point's sheet, as it is written from the top down.
pub(super) struct WorkingSheet<'a> {
    pub(super) name: String,
    pub(super) part: &'a TestAtPoint<'a>,
    pub(super) rows: Vec<Vec<Cell>>,
    /// For each of the month's days, these are the sheet's rows that hold its results.
    results: Vec<Range<usize>>,
    first_day: usize,
    /// These rows hold the weeks' averages, and these the month's.
    weeks: Range<usize>,
    month: Range<usize>,
}

impl<'a> WorkingSheet<'a> {
    fn next_row(&self) -> usize {
        self.rows.len() + 1
    }

    /// `number` counts the sheets of working from 1, and keeps their names apart.
    pub(super) fn of(number: usize, part: &'a TestAtPoint<'a>, flows: FlowSheet<'_>) -> Self {
        let rows = vec![
            headings(&[part.name_and_units()]),
            vec![text(&part.month.settings_in_words())],
            vec![text(KEY)],
            vec![],
            headings(&RESULTS),
        ];
        let mut working = Self {
            name: sheet_name(number, &part.name()),
            part,
            rows,
            results: vec![],
            first_day: 0,
            weeks: 0..0,
            month: 0..0,
        };
        for daily in &part.month.days {
            let start = working.next_row();
            working.add_results(daily.day);
            working.results.push(start..working.next_row());
        }
        if part.month.terms.averaging == Averaging::Extremes {
            return working;
        }
        working.rows.extend([vec![], headings(&DAYS)]);
        working.first_day = working.next_row();
        working.add_days(flows);
        working.rows.extend([vec![], headings(&SPANS)]);

        [working.weeks, working.month] =
            [AveragingPeriod::Week, AveragingPeriod::Month].map(|period| {
                let start = working.next_row();
                part.month
                    .spans(period)
                    .iter()
                    .for_each(|span| working.add_span(span));
                start..working.next_row()
            });
        working
    }

    /// Writes a figure's formula, for use on another sheet. A removal takes its influent from `all`
    /// the workbook's sheets. Returns `None` if the figure has nothing to be worked out from.
    pub(super) fn figure(&self, id: FigureId, all: &[Self]) -> Option<String> {
        let (month, name) = (&self.part.month, &self.name);
        let own = month.spans(AveragingPeriod::Month).pop();
        let column = if id.is_load() { 'C' } else { 'F' };
        let cells = match (id, id.period()) {
            (FigureId::PercentRemoval, _) => return self.removal(all),
            (FigureId::ShareAbove, _) => return self.share(&own?),
            _ if id.is_single_result(month.terms.averaging) => {
                cell_range('J', &self.result_rows(&own?))
            }
            (_, AveragingPeriod::Day) => cell_range(column, &self.day_rows(&own?)),
            (_, AveragingPeriod::Week) => cell_range(column, &self.weeks),
            (_, AveragingPeriod::Month) => return Some(self.monthly(column)),
        };
        let function = if id.is_least() { "MIN" } else { "MAX" };
        Some(format!("{function}('{name}'!{cells})"))
    }

    fn monthly(&self, column: char) -> String {
        format!("'{}'!{column}{}", self.name, self.month.start)
    }

    fn removal(&self, all: &[Self]) -> Option<String> {
        let own = self.part;
        let point = &own.month.influent.as_ref()?.as_ref().ok()?.point;
        let influent = all.iter().find(|other| {
            std::ptr::eq(other.part.study, own.study) && other.part.month.point == *point
        })?;
        let [before, after] = [influent, self].map(|sheet| sheet.monthly('F'));
        Some(format!(
            "IF({before}>0,100*({before}-{after})/{before},\"Withheld\")"
        ))
    }

    fn share(&self, month: &Span<'_>) -> Option<String> {
        let (name, high, rows) = (
            &self.name,
            self.part.month.high_count()?,
            self.result_rows(month),
        );
        let results = format!("'{name}'!{}", cell_range('J', &rows));
        // A result above the range is high even if its number only equals the permit's.
        let over_range = rows
            .zip(month.samples())
            .filter(|(_, sample)| sample.is_over_range());
        let mut above = vec![format!("SUMPRODUCT(--({results}>{high}))")];
        above.extend(over_range.map(|(row, _)| format!("IF('{name}'!J{row}={high},1,0)")));
        Some(format!("100*({})/COUNT({results})", above.join("+")))
    }

    fn mean(&self, rows: &Range<usize>) -> String {
        match self.part.month.terms.averaging {
            Averaging::Geometric => format!("GEOMEAN({})", cell_range('F', rows)),
            _ => format!("AVERAGE({})", cell_range('F', rows)),
        }
    }

    fn add_results(&mut self, day: Day) {
        let terms = &self.part.month.terms;
        for row in self
            .part
            .rows
            .iter()
            .filter(|row| row.collected == Some(day))
        {
            let (at, entered) = (self.next_row(), text(row.cells.get(Column::Result)));
            let Some(sample) = row.assessed.map(|read| read.sample) else {
                self.rows.push(vec![
                    date(day),
                    text("Held"),
                    text(""),
                    text(""),
                    text(""),
                    text(""),
                    text(""),
                    text(""),
                    entered,
                ]);
                continue;
            };
            let live = ResultFormulas::of(&sample, terms, at);
            let mut notes: Vec<_> = row.notes.iter().map(ToString::to_string).collect();
            notes.extend(row.why(&self.part.month.units));
            let [mdl, loq] = [sample.limits.mdl, sample.limits.loq]
                .map(|limit| limit.map_or(text(""), |limit| Cell::number(limit.as_f64())));
            let sign = single_amount(&sample).bound.sign();
            self.rows.push(vec![
                date(day),
                match sample.measured {
                    Measured::Number(value) | Measured::Above(value) => {
                        Cell::number(value.as_f64()).signed(sign)
                    }
                    Measured::Below(Some(limit)) => text(&format!("<{limit}")),
                    Measured::Below(None) => text("ND"),
                },
                mdl,
                loq,
                formula(live.rank, Some(f64::from(Rank::of(&sample) as u8))),
                formula(live.counted, Some(terms.counted(&sample))).signed(sign),
                text(&row.report_as()),
                text(&notes.join(" ")),
                entered,
                live_formula(live.size, Ok(single_amount(&sample))),
            ]);
        }
    }

    fn add_days(&mut self, flows: FlowSheet<'_>) {
        let month = &self.part.month;
        for (day, results) in month.days.chunks(1).zip(&self.results) {
            let (at, amount) = (self.rows.len() + 1, month.terms.average(day, false));
            let rank = amount.ok().map(|amount| amount.rank as u8);
            let load = format!("F{at}*B{at}*{}", month.terms.to_load.unwrap_or_default());
            let mut row = vec![
                date(day[0].day),
                day[0].flow.map_or(text(""), |flow| {
                    flows.cell(&month.point, day[0].day, flow.as_f64())
                }),
                if month.wants_loads() {
                    live_formula(load, month.terms.average(day, true))
                } else {
                    text("")
                },
                text(""),
                rank.map_or(text(""), |rank| {
                    formula(
                        format!("MAX({})", cell_range('E', results)),
                        Some(rank.into()),
                    )
                }),
                live_formula(self.mean(results), amount),
            ];
            // Only the median needs these.
            row.extend(
                (0..3)
                    .filter(|_| month.terms.average == Average::Median && rank.is_some())
                    .map(|own| {
                        let value = amount
                            .ok()
                            .filter(|_| rank == Some(own))
                            .map(|amount| amount.value);
                        formula(format!("IF(E{at}={own},F{at},\"-\")"), value)
                    }),
            );
            self.rows.push(row);
        }
    }

    fn places(&self, span: &Span<'_>) -> Range<usize> {
        let start = self
            .part
            .month
            .days
            .partition_point(|daily| daily.day < span.first);
        start..start + span.days.len()
    }

    fn day_rows(&self, span: &Span<'_>) -> Range<usize> {
        let places = self.places(span);
        self.first_day + places.start..self.first_day + places.end
    }

    fn result_rows(&self, span: &Span<'_>) -> Range<usize> {
        let places = self.places(span);
        self.results[places.start].start..self.results[places.end - 1].end
    }

    fn add_span(&mut self, span: &Span<'_>) {
        let (month, days) = (&self.part.month, self.day_rows(span));
        let mut average = self.mean(&days);
        if month.terms.average == Average::Median {
            let results = self.result_rows(span);
            let [low, middle, high] = ['G', 'H', 'I'].map(|column| cell_range(column, &days));
            let (lower, upper) = (days.len().div_ceil(2), days.len() / 2 + 1);
            let (under, not_values) = (format!("COUNT({low})"), format!("COUNT({low},{middle})"));
            let values = format!(
                "AVERAGE(SMALL({high},{lower}-{not_values}),SMALL({high},{upper}-{not_values}))"
            );
            let median = format!(
                "IF({lower}<={under},SMALL({low},{lower}),IF({lower}<={not_values},SMALL({middle},{lower}-{under}),{values}))"
            );
            average = format!(
                "IF(MIN({})=2,{average},{median})",
                cell_range('E', &results)
            );
        }
        let load = live_formula(
            format!("AVERAGE({})", cell_range('C', &days)),
            month.terms.average(span.days, true),
        );
        self.rows.push(vec![
            date(span.first),
            date(span.last),
            if month.wants_loads() { load } else { text("") },
            text(""),
            text(""),
            live_formula(average, month.terms.average(span.days, false)),
        ]);
    }
}
