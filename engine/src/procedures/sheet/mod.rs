//! The sheet that a procedure works on: it reads the study, and collects figures and checks.

mod checks;
mod entries;
mod verdict;

use rust_decimal::Decimal;

pub(crate) use checks::Rule;
pub(crate) use entries::{Entry, cells, distinct, grouped, numbers, summary};

use super::Procedure;
use crate::Day;
use crate::evaluation::{Evaluation, Figure, Question, Row, Table};
use crate::stats::number::{float, long, show};
use crate::stats::{Summary, critical};
use crate::study::field::{self, Input};
use crate::study::reading::{Comma, read_number};
use crate::study::{Column, Field, Study, dates};

pub(crate) struct Sheet<'a> {
    procedure: &'a Procedure,
    pub(crate) study: &'a Study,
    /// The evaluation date: today, unless the user pinned another.
    pub(crate) today: Day,
    /// The true date.
    pub(crate) calendar: Day,
    /// A row from before this is left out even if it cannot be read.
    pub(crate) earliest: Option<Day>,
    pub(crate) peers: &'a [&'a Study],
    pub(crate) units: &'a str,
    pub(crate) comma: Comma,
    pub(crate) out: Evaluation,
    /// Put before each check's text while one of several sets is judged.
    pub(crate) scope: String,
    /// What cannot be read, and where.
    problems: Vec<String>,
    /// What there is too little of.
    short: Vec<String>,
    /// Keys of the checks that mean nothing until the data are whole.
    statistical: Vec<&'static str>,
    /// What follows from the study, beyond its checks.
    pub(crate) conclusions: Vec<String>,
    /// A likelier cause of a failure than the one that its check names.
    pub(crate) suspects: Vec<String>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        procedure: &'a Procedure,
        study: &'a Study,
        today: Day,
        peers: &'a [&'a Study],
    ) -> Self {
        let rows = study
            .measurements
            .iter()
            .filter(|row| procedure.form.grid(row.kind).is_some());
        let mut sheet = Self {
            procedure,
            study,
            today,
            calendar: today,
            earliest: None,
            peers,
            units: study.get(&field::UNITS),
            comma: Comma::decide(
                study.get(&field::COMMA),
                rows.map(|row| row.typed(Column::Result)),
            ),
            out: Evaluation {
                rows: vec![Row::default(); study.measurements.len()],
                valid_months: 12,
                ..Evaluation::default()
            },
            scope: String::new(),
            problems: vec![],
            short: vec![],
            statistical: vec![],
            conclusions: vec![],
            suspects: vec![],
        };
        // The header's date labels the record and enters no calculation, so a slip there holds nothing up.
        if let Err(problem) = dates::read_alone(study.get(&field::DATE)) {
            sheet
                .out
                .guidance
                .field_problems
                .push((field::DATE.key, problem.to_string()));
        }
        sheet.today = sheet.date(&field::EVALUATED).unwrap_or(today);

        sheet
    }

    /// A field's text. One that is not on the form, or does not apply, has its default.
    pub(crate) fn get(&self, field: &Field) -> &'a str {
        let form = &self.procedure.form;
        if form.has(field) && (form.applies)(self.study, field) {
            self.study.get(field)
        } else {
            field.default
        }
    }

    pub(crate) fn is_on(&self, field: &Field) -> bool {
        self.get(field) == field::YES
    }

    pub(crate) fn field_problem(&mut self, field: &'static Field, problem: &str) {
        if self
            .out
            .guidance
            .field_problems
            .iter()
            .all(|known| known.0 != field.key)
        {
            self.problems.push(format!("{}: {problem}", field.label));
            self.out
                .guidance
                .field_problems
                .push((field.key, problem.into()));
        }
    }

    fn decimal(&mut self, field: &'static Field) -> Option<Decimal> {
        let text = self.get(field);
        let (text, units) = if field.input == Input::Concentration {
            (text, self.units)
        } else {
            (text.trim_end_matches('%'), "")
        };
        read_number(text, units, self.comma)
            .map_err(|problem| self.field_problem(field, &problem.to_string()))
            .ok()?
    }

    pub(crate) fn number(&mut self, field: &'static Field) -> Option<f64> {
        self.decimal(field).map(float)
    }

    /// A number that must be above zero, with its digits as typed.
    pub(crate) fn exact(&mut self, field: &'static Field) -> Option<Decimal> {
        let value = self.decimal(field)?;
        if value <= Decimal::ZERO {
            self.field_problem(field, "It must be greater than zero.");
            return None;
        }
        Some(value)
    }

    pub(crate) fn positive(&mut self, field: &'static Field) -> Option<f64> {
        self.exact(field).map(float)
    }

    /// A positive number that the procedure cannot do without.
    pub(crate) fn needed(&mut self, field: &'static Field) -> Option<f64> {
        if self.get(field).is_empty() {
            self.wanting(format!("Fill in “{}”.", field.label));
        }
        self.positive(field)
    }

    pub(crate) fn date(&mut self, field: &'static Field) -> Option<Day> {
        dates::read_alone(self.get(field))
            .map_err(|problem| self.field_problem(field, &problem.to_string()))
            .ok()?
    }

    /// Says what must be entered before there can be a result.
    pub(crate) fn wanting(&mut self, what: String) {
        self.short.push(what);
    }

    /// A number without units.
    pub(crate) fn ratio(&mut self, key: &str, label: &str, value: f64) -> &mut Figure {
        self.out.figures.retain(|figure| figure.key != key);
        let place = self.out.figures.len();
        self.out.figures.push(Figure {
            key: key.into(),
            label: label.into(),
            value,
            text: show(value),
            ..Figure::default()
        });
        &mut self.out.figures[place]
    }

    /// A concentration.
    pub(crate) fn figure(&mut self, key: &str, label: &str, value: f64) -> &mut Figure {
        let units = self.units;
        let figure = self.ratio(key, label, value);
        figure.unit = units.into();
        figure
    }

    /// A concentration with the digits that it was typed or reported with.
    pub(crate) fn stated(&mut self, key: &str, label: &str, value: Decimal) -> &mut Figure {
        self.figure(key, label, float(value))
            .text(value.to_string())
    }

    pub(crate) fn percent(&mut self, key: &str, label: &str, value: f64) -> &mut Figure {
        let figure = self.ratio(key, label, value);
        figure.unit = "%".into();
        figure
    }

    pub(crate) fn counted(&mut self, key: &str, label: &str, count: usize) -> &mut Figure {
        self.ratio(key, label, count as f64).text(count.to_string())
    }

    /// The figures `n`, `mean` and `sd`, or with `Blank` as `of`, `blank-n` and so on.
    pub(crate) fn describe(&mut self, of: &str, summary: &Summary, cells: &str) {
        let key = |name: &str| {
            if of.is_empty() {
                name.into()
            } else {
                format!("{}-{name}", of.to_ascii_lowercase())
            }
        };
        let label = |name: &str| {
            if of.is_empty() {
                name.into()
            } else {
                format!("{of} {}", name.to_ascii_lowercase())
            }
        };
        let (n, df) = (summary.n, summary.df());
        self.counted(&key("n"), &label("Results used"), n)
            .formula(&format!("COUNT({cells})"));
        self.figure(&key("mean"), &label("Mean"), summary.mean)
            .working(format!("sum ÷ n = {} ÷ {n}", long(summary.mean * n as f64)))
            .formula(&format!("AVERAGE({cells})"));
        self.figure(&key("sd"), &label("Std. dev."), summary.sd)
            .working(format!(
                "√(Σ(result − mean)² ÷ (n − 1)) = √({} ÷ {df})",
                long(summary.variance() * df as f64)
            ))
            .formula(&format!("STDEV({cells})"));
    }

    /// Adds the one-sided 99% t. `df_formula` is its degrees of freedom in the workbook.
    pub(crate) fn t99(&mut self, key: &str, label: &str, df: usize, df_formula: &str) -> f64 {
        let t = critical::t99(df);
        self.ratio(key, &format!("{label} ({df} df)"), t)
            .text(format!("{t:.3}"))
            .working(format!("Student's t, one-sided at 99%, at {df} df"))
            .formula(&format!("ROUND(TINV(0.02,{df_formula}),3)"));
        t
    }

    pub(crate) fn table(&mut self, title: &str, headings: &[&str], rows: Vec<Vec<String>>) {
        if !rows.is_empty() {
            self.out.tables.push(Table::new(title, headings, rows));
        }
    }

    pub(crate) fn ask(&mut self, key: &str, text: String, answers: Vec<(&'static str, String)>) {
        self.out.guidance.questions.push(Question {
            key: key.into(),
            text,
            answers,
        });
    }

    /// `0.43 ug/L`
    pub(crate) fn amount(&self, text: &str) -> String {
        format!("{text} {}", self.units).trim_end().into()
    }
}
