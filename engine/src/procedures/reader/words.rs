//! Writes the reader's problems, questions and row notes on the evaluation sheet.

use std::sync::Arc;

use super::{RowOutcome, StudyReader};
use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{CellFault, FieldFault, ReasonToExclude, Row, Standing};
use crate::procedures::problem::Problem;
use crate::procedures::remark::{Flag, RowRemark};
use crate::study::COMMA;
use crate::study::DATE_ORDER;
use crate::study::dates::Clash;
use crate::study::dates::DateOrder;
use crate::study::field::{self, Input};
use crate::study::reading::Comma;
use crate::study::{Column, ExclusionCause};
use crate::words::quoted;

impl StudyReader<'_> {
    pub(crate) fn write_rows_and_problems(&self, sheet: &mut EvaluationSheet<'_>) {
        let rows = self.rows.iter().enumerate();
        sheet.evaluation.rows = rows
            .clone()
            .map(|(index, outcome)| self.row(index, outcome))
            .collect();
        sheet.evaluation.guidance.reasons_to_exclude = rows
            .filter(|(_, outcome)| outcome.remark == Some(RowRemark::Flag(Flag::Outlier)))
            .map(|(index, _)| ReasonToExclude {
                index,
                reason: Flag::Outlier.to_string(),
            })
            .collect();

        for problem in &self.problems {
            self.write_problem(sheet, problem);
        }
        self.ask_date_order(sheet);
        if let Some(text) = self.ambiguous_comma {
            sheet.ask(
                COMMA.key,
                &format!(
                    "{} can be read two ways. What does a comma mean in these results?",
                    quoted(text)
                ),
                &[
                    (
                        COMMA.stored(&Some(Comma::DecimalAndPointGroups)),
                        "The decimal mark",
                    ),
                    (COMMA.stored(&Some(Comma::Thousands)), "A thousands mark"),
                ],
            );
        }
    }

    fn ask_date_order(&self, sheet: &mut EvaluationSheet<'_>) {
        let Some(Clash { certain, open }) = self.date_clash() else {
            return;
        };
        let (certain, open) = (quoted(certain), quoted(open));
        if self.study.chosen(&DATE_ORDER).is_none() {
            sheet.problem(format!(
                "The date {certain} can be read only one way, so {open} may be misread. Say \
                 whether the month or the day comes first."
            ));
        }
        sheet.ask(
            DATE_ORDER.key,
            &format!("In {open}, does the month or the day come first?"),
            &[
                (
                    DATE_ORDER.stored(&Some(DateOrder::MonthFirst)),
                    "Month first",
                ),
                (DATE_ORDER.stored(&Some(DateOrder::DayFirst)), "Day first"),
            ],
        );
    }

    fn row(&self, index: usize, outcome: &RowOutcome) -> Row {
        let row = &self.study.measurements[index];
        let note = match (outcome.standing, outcome.remark) {
            (Standing::Excluded, _) => {
                let description = row.get(Column::Excluded);
                match ExclusionCause::picked_for(row).filter(|cause| cause.is_gross_failure()) {
                    Some(cause) => format!("{}: {description}", cause.wording()),
                    None => description.into(),
                }
            }
            (_, Some(RowRemark::LeftOut(reason))) => reason.to_string(),
            (_, Some(RowRemark::Flag(flag))) => match row.confirmation() {
                Some(why) => format!("{flag}. Confirmed: {why}"),
                None => flag.to_string(),
            },
            (_, None) => row
                .confirmation()
                .map(|why| format!("Confirmed: {why}"))
                .unwrap_or_default(),
        };
        Row {
            standing: outcome.standing,
            recovery: outcome.recovery,
            note: if note.is_empty() {
                Arc::default()
            } else {
                note.into()
            },
        }
    }

    fn write_problem(&self, sheet: &mut EvaluationSheet<'_>, problem: &Problem) {
        match problem {
            Problem::Field(field, cause) => {
                sheet.problem(format!("{}: {cause}", field.label));
                sheet.evaluation.guidance.field_problems.push(FieldFault {
                    key: field.key,
                    problem: cause.to_string(),
                });
            }
            Problem::Row {
                index,
                position,
                column,
                cause,
            } => {
                let grid = self.form.grid(self.study.measurements[*index].kind);
                let noun = grid.map_or("Row", |grid| grid.noun);
                sheet.problem(format!("{noun} {position}: {cause}"));
                sheet.evaluation.guidance.cells_at_fault.push(CellFault {
                    index: *index,
                    column: *column as usize,
                });
                sheet.evaluation.rows[*index].note = cause.to_string().into();
            }
        }
    }

    /// Asks for the boxes that are missing, and lists those in force, defaults included.
    pub(crate) fn write_settings(&self, sheet: &mut EvaluationSheet<'_>) {
        for field in &self.missing {
            sheet.request_entry(&field.request());
        }
        for event in self.study.events() {
            sheet
                .evaluation
                .settings
                .push(("Change".into(), event.dated()));
        }
        for field in self
            .form
            .fields()
            .filter(|field| !field::HEADER.contains(field))
        {
            let value = self.get(field);
            if !value.is_empty() && (self.form.applies)(self.study, field) {
                let value = match field.input {
                    Input::Concentration => sheet.amount(value),
                    _ => field.wording(value).into(),
                };
                sheet.evaluation.settings.push((field.label.into(), value));
            }
        }
    }
}
