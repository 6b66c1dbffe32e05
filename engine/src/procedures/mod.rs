//! Each procedure has a folder. It applies its rules to a study, and then words what they found.
//! `docs/architecture.md` says what each file in a folder holds.

pub mod analysis;
mod as_adopted;
pub mod common;
pub mod form;
pub(crate) mod problem;
mod procedure;
mod queries;
pub(crate) mod reader;
pub(crate) mod remark;
pub mod spiking;

pub(crate) mod calculated;
pub(crate) mod compare;
pub(crate) mod critical_level;
pub(crate) mod instruments;
pub(crate) mod iterated;
mod iupac_limits;
mod long_term_mdl;
mod minimum_level;
mod nelac_verification;
mod no_study;
pub(crate) mod plan;
mod project_limits;
pub(crate) mod regression_limits;
pub(crate) mod replicates;
mod reporting_level;
pub(crate) mod revision2;
pub(crate) mod verification;

use crate::ProcedureId;
use crate::catalogue::same_method;
use crate::evaluation::Evaluation;
use crate::study::purpose::PURPOSE;
use crate::study::test::AVERAGING;
use crate::study::{Column, Field, Kind, Purpose, Study, dates, field, stock};
use crate::{Day, text};
pub use procedure::Procedure;
pub use replicates::words::lines::{SheetLine, t_table};

/// The procedures are in the order of the Procedure menu, under its headings.
pub static MENU: [(&str, &[&Procedure]); 2] = [
    (
        "For a plant",
        &[
            &replicates::PROCEDURE,
            &revision2::PROCEDURE,
            &calculated::PROCEDURE,
        ],
    ),
    (
        "Other procedures",
        &[
            &plan::PROCEDURE,
            &iterated::PROCEDURE,
            &instruments::PROCEDURE,
            &verification::PROCEDURE,
            &critical_level::estimate::PROCEDURE,
            &critical_level::ongoing::PROCEDURE,
            &critical_level::matrix::PROCEDURE,
            &iupac_limits::PROCEDURE,
            &minimum_level::PROCEDURE,
            &long_term_mdl::PROCEDURE,
            &regression_limits::PROCEDURE,
            &reporting_level::PROCEDURE,
            &nelac_verification::PROCEDURE,
            &project_limits::PROCEDURE,
            &compare::PROCEDURE,
        ],
    ),
];

/// These procedures have rules that span the analytes of a method.
static PROCEDURES_WITH_PEERS: [&Procedure; 2] = [
    &critical_level::estimate::PROCEDURE,
    &critical_level::ongoing::PROCEDURE,
];

impl Procedure {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        MENU.iter()
            .flat_map(|(_, procedures)| procedures.iter().copied())
    }

    /// Every procedure that a study can be stored with. A test that needs no study has one that is
    /// not on the menu.
    pub fn stored() -> impl Iterator<Item = &'static Self> {
        Self::all().chain([&no_study::PROCEDURE])
    }

    /// An unset procedure is the first on the menu.
    pub fn with_id(id: ProcedureId) -> &'static Self {
        Self::stored()
            .find(|procedure| procedure.id == id)
            .unwrap_or(&replicates::PROCEDURE)
    }

    /// Whether an exclusion's cause bears on the verdict.
    pub fn judges_exclusions(&self) -> bool {
        *self == revision2::PROCEDURE
    }

    /// Whether its record is long enough to lead with a page that is signed by itself.
    pub fn has_first_page(&self) -> bool {
        *self == revision2::PROCEDURE
    }

    /// The keys of the figures that a reader looks for first. If it is empty, no figure stands out.
    pub fn key_figures(&self) -> &'static [&'static str] {
        if *self == revision2::PROCEDURE {
            &[
                "n",
                "mdl-spikes",
                "blank-n",
                "mdl-blanks",
                "mdl",
                "existing-mdl",
                "mdl-ratio",
                "blanks-above",
                "loq",
            ]
        } else {
            &[]
        }
    }

    /// The figures and checks that the worksheet always shows, in order. Only Appendix C has any.
    pub fn lines(&self, evaluation: &Evaluation) -> Vec<SheetLine> {
        if *self == replicates::PROCEDURE {
            replicates::words::lines::of(evaluation)
        } else {
            vec![]
        }
    }

    pub fn of(study: &Study) -> &'static Self {
        if study.has_stand_in_procedure() {
            &no_study::PROCEDURE
        } else {
            Self::with_id(study.procedure)
        }
    }
}

/// The other studies that this one's evaluation depends on.
pub fn peers<'a>(study: &Study, lab: impl Iterator<Item = &'a Study>) -> Vec<&'a Study> {
    let method = study.get(&field::METHOD);
    let is_example = |study: &Study| study.purpose() == Some(Purpose::Example);
    let is_peer = |other: &&Study| {
        other.procedure == study.procedure
            && is_example(other) == is_example(study)
            && same_method(other.get(&field::METHOD), method)
            && !text::same_name(other.name(), study.name())
    };
    if has_peers(study) {
        lab.filter(is_peer).collect()
    } else {
        vec![]
    }
}

pub fn has_peers(study: &Study) -> bool {
    PROCEDURES_WITH_PEERS.contains(&Procedure::of(study)) && !study.get(&field::METHOD).is_empty()
}

/// Every field that a study can hold, some more than once.
pub fn all_fields() -> impl Iterator<Item = &'static Field> {
    Procedure::all()
        .flat_map(|procedure| procedure.form.fields())
        .chain([&PURPOSE.field, &AVERAGING.field])
        .chain(stock::FIELDS)
}

impl Study {
    /// The date under “Evaluate as of”, if the study's procedure has that box and it is filled in.
    pub fn pinned_date(&self) -> Result<Option<Day>, dates::NotADate> {
        if Procedure::of(self).form.has(&field::EVALUATED) {
            dates::read_alone(self.get(&field::EVALUATED))
        } else {
            Ok(None)
        }
    }

    /// The copy of the study that is stored in a record that takes effect on this day.
    pub(crate) fn as_adopted(&self, effective: Day) -> Self {
        let rows = self
            .measurements
            .iter()
            .filter(|row| row.kind != Kind::Sample);
        let mut frozen = Self {
            fields: self.fields.clone(),
            measurements: rows.cloned().collect(),
            ..Self::new(self.procedure)
        };
        if Procedure::of(self).form.has(&field::EVALUATED) {
            frozen.set(field::EVALUATED.key, &effective.to_string());
        }
        frozen
    }
}

/// Takes up an evaluation's offer of another procedure.
pub fn switch_procedure(study: &mut Study, procedure: ProcedureId) {
    if procedure == ProcedureId::Revision2 {
        let (level, date) = (
            study.get(&field::SPIKE).to_owned(),
            study.get(&field::DATE).to_owned(),
        );
        study.fill_empty(Column::Level, &level, |row| row.kind == Kind::Spike);
        study.fill_empty(Column::Date, &date, |row| {
            matches!(row.kind, Kind::Spike | Kind::Blank)
        });
    }
    choose_procedure(study, procedure);
}

/// Changes the worksheet's procedure. Where the test's limits come from stays as it is.
pub fn choose_procedure(study: &mut Study, procedure: ProcedureId) {
    study.keep_implied_source();
    study.procedure = procedure;
    study.keep_implied_source();
}
