//! The flows of a point's month, wherever each was entered.

use std::sync::Arc;

use rust_decimal::{Decimal, RoundingStrategy};

use super::column::{CellMark, FootCell, FootRow, GridCell, GridNote, MonthColumn};
use super::layout::MonthGrid;
use crate::reporting::flows::{Flow, Flows, PointAndDay};
use crate::reporting::form::FLOW_UNITS;
use crate::reporting::notes::{Cure, Weight};
use crate::reporting::rules::figures::FigureId;
use crate::reporting::rules::plausible::UsualFlow;
use crate::reporting::rules::qualify::SampleNote;
use crate::stats::number::to_places;
use crate::study::reading::Comma;
use crate::study::{Column, Study};
use crate::words::{count, list, quoted};

/// A flow that is being typed, and is not yet an entry.
#[derive(Clone, Debug, PartialEq)]
pub struct TypedFlow {
    pub(crate) at: PointAndDay,
    pub(crate) text: String,
}

impl TypedFlow {
    /// Gives the flow to the test's samples of its point and day, so that their loads follow it.
    pub fn lay_over(&self, mut study: Arc<Study>) -> Arc<Study> {
        for index in 0..study.measurements.len() {
            if PointAndDay::of(&study, &study.measurements[index]).as_ref() == Some(&self.at) {
                let rows = &mut Arc::make_mut(&mut study).measurements;
                Arc::make_mut(&mut rows[index]).set(Column::Flow, &self.text);
            }
        }
        study
    }
}

/// One text that is given as a day's flow.
#[derive(Clone)]
struct GivenFlow {
    text: String,
    /// This is `None` if the text is not a number of MGD.
    mgd: Option<Decimal>,
}

impl GivenFlow {
    fn add_to(day: &mut Vec<Self>, text: &str, comma: Comma) {
        let mgd = Flow::read(text, comma).map(|flow| flow.mgd);
        if !text.trim().is_empty() && day.iter().all(|known| known.mgd != mgd) {
            day.push(Self {
                text: text.into(),
                mgd,
            });
        }
    }
}

impl MonthGrid {
    /// `tests` are as they are stored, since an imported sample holds its own flow.
    pub fn flow_column(
        &self,
        record: &Study,
        tests: &[Arc<Study>],
        flows: &Flows,
        typed: Option<&TypedFlow>,
    ) -> MonthColumn {
        let mut days = vec![Vec::new(); self.day_count()];
        for (day, given) in days.iter_mut().enumerate().filter(|_| !self.is_example) {
            GivenFlow::add_to(given, record.typed(&self.flow_at(day).key()), Comma::Open);
        }
        for study in tests {
            let mut comma = None;
            for row in study
                .measurements
                .iter()
                .filter(|row| row.has(Column::Flow))
            {
                if let Some(day) = self.day_of(study, row).filter(|_| !row.is_excluded()) {
                    let comma = *comma.get_or_insert_with(|| study.comma());
                    GivenFlow::add_to(&mut days[day], row.get(Column::Flow), comma);
                }
            }
        }
        let mut is_in_doubt = vec![false; days.len()];
        for (day, given) in days.iter_mut().enumerate() {
            match typed.filter(|typed| typed.at == self.flow_at(day)) {
                Some(typed) => {
                    given.clear();
                    GivenFlow::add_to(given, &typed.text, Comma::Open);
                }
                None => {
                    is_in_doubt[day] = !self.is_example && flows.is_in_doubt(&self.flow_at(day));
                }
            }
        }
        let amounts: Vec<_> = days.iter().filter_map(|given| given.first()?.mgd).collect();
        let usual = UsualFlow::of(amounts.iter().copied());
        let each = days.iter().zip(is_in_doubt);
        let cells: Vec<_> = each
            .map(|(given, is_in_doubt)| GridCell {
                is_locked: self.is_example,
                ..cell(given, is_in_doubt, usual)
            })
            .collect();
        // Each test goes on with the flow that it has, so nothing else would tell of this.
        let disputed = days.iter().position(|given| given.len() > 1);
        let flow_note = disputed.map(|day| GridNote {
            text: format!(
                "{}: {}",
                self.day(day).month_and_day(),
                cells[day].remarks.join(" ")
            ),
            weight: Weight::Withholds,
            cure: Some(Cure::Flow {
                point: self.point.clone(),
                day: self.day(day),
            }),
            cure_label: "Go to the flow",
        });
        MonthColumn {
            flow_note,
            name: "Flow".into(),
            units: FLOW_UNITS.into(),
            figures: figures(&amounts, cells.iter().any(|cell| cell.is_at_fault)),
            cells,
            ..MonthColumn::default()
        }
    }
}

fn cell(given: &[GivenFlow], is_in_doubt: bool, usual: Option<UsualFlow>) -> GridCell {
    let Some(first) = given.first() else {
        return GridCell::default();
    };
    let mut cell = GridCell::plain(&first.text);
    cell.mgd = first.mgd.map(|mgd| mgd.as_f64());
    let problem = match given.iter().find(|own| own.mgd.is_none()) {
        Some(bad) => Some(format!(
            "{} is not a flow in MGD. Type million gallons a day, like 0.412 for 412,000 gallons.",
            quoted(bad.text.trim())
        )),
        None if given.len() > 1 => {
            let texts: Vec<_> = given.iter().map(|own| own.text.clone()).collect();
            cell.shown = texts.join("; ");
            Some(format!(
                "The day has more than one flow: {}. Type the right one before you report any load.",
                list(&texts)
            ))
        }
        None => {
            is_in_doubt.then(|| "Two people entered different flows. Choose which is right.".into())
        }
    };
    if let Some(problem) = problem {
        cell.is_at_fault = true;
        cell.remark(Some(CellMark::Held), problem);
    } else if let Some((flow, usual)) = first.mgd.zip(usual)
        && usual.queries(flow)
    {
        let note = SampleNote::FlowUnlikely {
            flow,
            usual: usual.0,
        };
        cell.remark(Some(CellMark::Noted), note.to_string());
    }
    cell
}

fn figures(amounts: &[Decimal], is_withheld: bool) -> Vec<FootCell> {
    let Some(highest) = amounts.iter().max() else {
        return vec![];
    };
    let places = amounts.iter().map(Decimal::scale).max().unwrap_or(0);
    let mean = amounts.iter().sum::<Decimal>() / Decimal::from(amounts.len());
    let figure = |id: FigureId, amount: Decimal, name: &str| {
        let shown = to_places(amount, places, RoundingStrategy::MidpointAwayFromZero);
        let (text, remark) = if is_withheld {
            (
                "Withheld".into(),
                "Correct the flow that is marked Held.".into(),
            )
        } else {
            let days = count(amounts.len(), "day");
            (
                shown.to_string(),
                format!("{shown} {FLOW_UNITS}, from the flows of {days}."),
            )
        };
        FootCell {
            row: FootRow::Figure(id),
            text,
            counted_as: None,
            value: (!is_withheld).then(|| amount.as_f64()),
            outcome: None,
            mark: None,
            needs_reason: false,
            limit: String::new(),
            title: format!("Flow: {name}"),
            remarks: vec![remark],
        }
    };
    vec![
        figure(FigureId::MonthlyAverage, mean, "Monthly average"),
        figure(FigureId::DailyMaximum, *highest, "Daily maximum"),
    ]
}
