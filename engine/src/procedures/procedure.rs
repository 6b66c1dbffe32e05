//! What every procedure is, and the two steps by which it is run.

use super::form::Form;
use super::reader::StudyReader;
use crate::Day;
use crate::ProcedureId;
use crate::evaluation::sheet::{EvaluationSheet, Headings, WriteToSheet};
use crate::evaluation::{Evaluation, Verdict};
use crate::study::label::HeaderChange;
use crate::study::label::Label;
use crate::study::{Adopted, Kind, Study};

pub struct Procedure {
    pub id: ProcedureId,
    pub title: &'static str,
    /// Who needs it, and whether it is a regulation.
    pub notice: &'static str,
    pub(crate) source: &'static str,
    /// A procedure whose verdict is not about reporting a limit has its own words for it.
    pub(crate) headings: Option<Headings>,
    pub form: &'static Form,
    /// Applies the rules to a study. It has no sheet, so there are no words for it to read.
    pub(crate) assess: for<'a> fn(&mut StudyReader<'a>) -> Box<dyn WriteToSheet + 'a>,
    /// Starts the next period once a limit is adopted.
    pub(crate) after_adoption: Option<fn(&mut Study, &Adopted)>,
}

impl PartialEq for Procedure {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Procedure {
    /// `peers` are the method's other analytes, which a few rules count.
    pub fn evaluate(&self, study: &Study, today: Day, peers: &[&Study]) -> Evaluation {
        self.run(StudyReader::new(self.form, study, today, peers))
    }

    /// Gives this procedure's words for a verdict.
    pub fn heading(&self, verdict: Verdict) -> &'static str {
        Headings::word(self.headings.as_ref(), verdict)
    }

    pub(crate) fn evaluate_to_adopt(
        &self,
        study: &Study,
        today: Day,
        peers: &[&Study],
    ) -> Evaluation {
        let mut reader = StudyReader::new(self.form, study, today, peers);
        reader.is_adopting = true;
        self.run(reader)
    }

    fn run(&self, mut reader: StudyReader<'_>) -> Evaluation {
        let study = reader.study;
        let findings = (self.assess)(&mut reader);
        reader.check_settings();

        let mut sheet = EvaluationSheet::new(reader.units);
        let reports_samples = self.form.grid(Kind::Sample).is_some();
        for what in study
            .unsettled
            .iter()
            .filter(|what| what.holds_up(reports_samples))
        {
            sheet.problem(what.to_string());
        }
        let change = study.open_change();
        if let Some(HeaderChange { label, from, to }) =
            change.filter(|change| !reports_samples || change.label == Label::Units)
        {
            sheet.problem(format!(
                "{}: The MDL was set with {from}, and the study now says {to}. Say whether that \
                 is a correction or a change from now on.",
                label.field().label
            ));
        }
        reader.write_rows_and_problems(&mut sheet);
        reader.write_queries(&mut sheet);
        findings.write(&mut sheet);
        reader.write_settings(&mut sheet);
        Evaluation {
            basis: format!("{}: {}", self.title, self.source),
            notice: self.notice.into(),
            valid_months: reader.valid_months,
            ..sheet.finish(self.headings.as_ref())
        }
    }

    pub(crate) fn start_next_period(&self, study: &mut Study, record: &Adopted) {
        if let Some(start) = self.after_adoption {
            start(study, record);
        }
    }

    /// The study as it stood just after `record` was adopted.
    pub(crate) fn study_after(&self, record: &Adopted) -> Study {
        let mut study = record.study.clone();
        self.start_next_period(&mut study, record);
        study
    }
}
