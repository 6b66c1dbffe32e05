//! One module a procedure. Each is a pure function from a study and a date to an evaluation.

mod calculated;
mod compare;
mod consensus;
pub mod examples;
pub mod form;
mod instruments;
mod iterated;
mod plan;
pub mod replicates;
pub mod revision2;
pub mod self_check;
mod settings;
pub(crate) mod sheet;
mod slides;
mod verification;

use crate::evaluation::Evaluation;
use crate::study::{Adopted, Column, Field, Kind, Study, field};
use crate::{Day, text};
use form::Form;
use sheet::Sheet;

/// In the order of the Procedure menu, under its headings.
pub static MENU: [(&str, &[&Procedure]); 3] = [
    (
        "Method detection limit",
        &[&replicates::PROCEDURE, &revision2::PROCEDURE],
    ),
    (
        "Around an MDL study",
        &[
            &plan::PROCEDURE,
            &iterated::PROCEDURE,
            &instruments::PROCEDURE,
            &verification::PROCEDURE,
            &calculated::PROCEDURE,
        ],
    ),
    (
        "Other procedures",
        &[
            &consensus::estimate::PROCEDURE,
            &consensus::ongoing::PROCEDURE,
            &consensus::matrix::PROCEDURE,
            &slides::iupac::PROCEDURE,
            &slides::minimum_level::PROCEDURE,
            &slides::long_term::PROCEDURE,
            &slides::calibration::PROCEDURE,
            &slides::reporting_level::PROCEDURE,
            &slides::nelac::PROCEDURE,
            &slides::project_limits::PROCEDURE,
            &compare::PROCEDURE,
        ],
    ),
];

pub struct Procedure {
    /// Stored in lab files, so it never changes.
    pub name: &'static str,
    pub title: &'static str,
    /// Who needs it, and whether it is a regulation.
    pub notice: &'static str,
    pub source: &'static str,
    /// The verdict's wording when every requirement is met, and when one is broken.
    pub verdicts: [&'static str; 2],
    pub form: Form,
    pub(crate) run: fn(&mut Sheet<'_>),
    /// Starts the next period once a limit is adopted.
    pub after_adoption: fn(&mut Study, &Adopted),
}

impl PartialEq for Procedure {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Procedure {
    pub const USUAL: Self = Self {
        name: "",
        title: "",
        notice: "",
        source: "",
        verdicts: ["Reportable", "Do not report"],
        form: Form::USUAL,
        run: |_| {},
        after_adoption: |_, _| {},
    };

    pub fn all() -> impl Iterator<Item = &'static Self> {
        MENU.iter()
            .flat_map(|(_, procedures)| procedures.iter().copied())
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|procedure| procedure.name == name)
    }

    /// Readers refuse a study of an unknown procedure, so only a new study falls back to the first.
    pub fn of(study: &Study) -> &'static Self {
        Self::named(&study.procedure).unwrap_or(&replicates::PROCEDURE)
    }

    /// `peers` are the method's other analytes, which a few rules count.
    pub fn evaluate(&'static self, study: &Study, today: Day, peers: &[&Study]) -> Evaluation {
        let mut sheet = Sheet::new(self, study, today, peers);
        (self.run)(&mut sheet);
        sheet.finish()
    }
}

/// Evaluates a study by its own procedure. Rules that span a method's analytes see this analyte alone.
pub fn evaluate(study: &Study, today: Day) -> Evaluation {
    Procedure::of(study).evaluate(study, today, &[])
}

/// Evaluates one of a lab's studies.
pub fn evaluate_among<'a>(
    study: &Study,
    today: Day,
    lab: impl Iterator<Item = &'a Study>,
) -> Evaluation {
    Procedure::of(study).evaluate(study, today, &peers(study, lab))
}

/// The other studies that this one's evaluation depends on.
pub fn peers<'a>(study: &Study, lab: impl Iterator<Item = &'a Study>) -> Vec<&'a Study> {
    let method = study.get(&field::METHOD);
    let is_peer = |other: &&Study| {
        other.procedure == study.procedure
            && text::same_name(other.get(&field::METHOD), method)
            && !text::same_name(other.name(), study.name())
    };
    if has_peers(study) {
        lab.filter(is_peer).collect()
    } else {
        vec![]
    }
}

pub fn has_peers(study: &Study) -> bool {
    consensus::counts_peers(Procedure::of(study)) && !study.get(&field::METHOD).is_empty()
}

/// Every field of every form, some more than once.
pub fn all_fields() -> impl Iterator<Item = &'static Field> {
    Procedure::all().flat_map(|procedure| procedure.form.fields())
}

/// Takes up an evaluation's offer of another procedure.
pub fn go_on_with(study: &mut Study, procedure: &str) {
    if procedure == revision2::PROCEDURE.name {
        let (level, date) = (
            study.get(&field::SPIKE).to_owned(),
            study.get(&field::DATE).to_owned(),
        );
        study.fill_empty(Kind::Spike, Column::Level, &level);
        for kind in [Kind::Spike, Kind::Blank] {
            study.fill_empty(kind, Column::Date, &date);
        }
    }
    study.procedure = procedure.into();
}

impl Study {
    /// What adopting `record` left the study as.
    pub fn after(record: &Adopted) -> Self {
        let mut study = record.study.clone();
        (Procedure::of(&study).after_adoption)(&mut study, record);
        study
    }

    /// The latest adopted record, while nothing that it rests on has changed and it is too soon to evaluate anew.
    pub fn fresh_record(&self, today: Day) -> Option<&Adopted> {
        let record = self
            .adopted
            .last()
            .filter(|record| record.study.procedure == self.procedure && today <= record.expires)?;
        let form = &Procedure::of(self).form;
        let rows = |study: &Self| {
            study
                .measurements
                .iter()
                .filter(|row| row.kind != Kind::Sample && !row.is_empty())
                .count()
        };
        if rows(self) != rows(&record.study)
            || (form.has(&field::EVALUATED) && today > record.effective.plus_months(3))
        {
            return None;
        }
        let then = Self::after(record);
        let same_rows = form
            .grids
            .iter()
            .all(|grid| self.same_rows(&then, grid.kind));
        (same_rows
            && form
                .fields()
                .all(|field| self.get(field) == then.get(field)))
        .then_some(record)
    }
}
