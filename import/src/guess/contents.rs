//! Whether a file holds samples to report, or our own spikes and blanks.

use super::profile::Profile;
use super::scored::{Naming, ScoredColumn};
use super::table::ScoredTable;
use crate::asker::Asker;
use crate::names::split_place;
use crate::question::{Answer, Question, Topic};
use crate::request::{ImportAs, Meaning, Request, Step};
use crate::role::{COLLECTED, DATE, FLOW, LEVEL, LOQ, MDL, POINT, Role};
use crate::row_names::{AS_A_STANDARD, BARELY, of_title};
use crate::vocabulary::PLACE;
use mdl_engine::study::Kind;

/// Revision 2 asks for this many spikes, and as many blanks.
const ENOUGH_FOR_A_STUDY: usize = 7;

/// What one table shows of its contents.
#[allow(clippy::struct_excessive_bools)] // A table may show any mix of the signs.
pub(super) struct Signs {
    /// Its headings or its sheet's name say that it has spikes or blanks, and nothing else.
    pub(super) is_log: bool,
    has_spikes: bool,
    has_enough_blanks: bool,
    may_have_samples: bool,
    has_plain_samples: bool,
    /// It has something that only samples have, such as a date of collection.
    pub(super) hints_at_samples: bool,
}

impl Signs {
    /// With `was_samples`, the lab has confirmed that such a table holds samples.
    pub(super) fn of(table: &ScoredTable<'_>, sheet: &str, was_samples: bool) -> Self {
        let has = |role| table.has(role) || table.top_captions.iter().any(|it| it.role == role);
        let most = |count: &dyn Fn(&Profile) -> usize| {
            table
                .columns
                .iter()
                .map(|it| count(&it.profile))
                .max()
                .unwrap_or(0)
        };
        let is_place = |text: &str| text.len() < 80 && !split_place(text, false).place.is_empty();
        let mut headings = table.columns.iter().map(|it| &it.heading);
        let heads_a_place = headings.any(|it| is_place(&it.text) || is_place(&it.label));
        let mut cells = table.sample.iter().take(20).flat_map(|row| row.texts());
        let names_a_place = heads_a_place || cells.any(|it| it.len() < 30 && PLACE.is_in(it));
        let is_test = |it: &ScoredColumn| {
            it.meaning.is_none() && matches!(it.naming, Naming::Analyte | Naming::Reading)
        };
        let mut kinds = table
            .headed(Role::Blank)
            .chain(table.headed(Role::Replicate));
        let heads_kinds = kinds.any(|it| of_title(&it.heading.text).is_some());
        let says_log = (heads_kinds && !table.columns.iter().any(is_test))
            || (of_title(sheet).is_some() && !names_a_place);
        let has_limits = has(MDL) || has(LOQ);
        let is_log = says_log && !has_limits && !heads_a_place;

        let spikes = |least| most(&|it| it.naming(|it| it.is(Kind::Spike) && it.strength >= least));
        let blanks = most(&|it| it.naming(|says| says.is(Kind::Blank)));
        // Another lab's report has spikes and true values in its own quality control.
        let is_levelled = table.has(LEVEL) && most(&|it| it.quality_control() - it.kinds()) == 0;
        let has_bare_spikes = !has_limits && spikes(BARELY) >= ENOUGH_FOR_A_STUDY;
        let are_all_qc = most(&Profile::quality_control) >= table.sample.len();

        let is_typed = table
            .headed(Role::Type)
            .any(|it| it.profile.naming(|it| it.is(Kind::Sample)) > 0);
        let is_dated = table.likeliest(DATE).is_some() || has(Role::Day);
        let is_at_a_point = names_a_place || has(POINT) || has(FLOW);
        let is_plain = (has_limits && (is_at_a_point || is_typed || has(COLLECTED)))
            || (has(COLLECTED) && (has(POINT) || is_typed))
            || (is_dated && is_at_a_point && blanks == 0 && !heads_kinds);
        Self {
            is_log,
            has_spikes: spikes(AS_A_STANDARD) > 0 || has_bare_spikes || is_levelled,
            has_enough_blanks: blanks
                >= ENOUGH_FOR_A_STUDY
                    * table
                        .likeliest(Role::Analyte)
                        .map_or(1, |it| it.profile.distinct.max(1)),
            may_have_samples: !(is_log || is_levelled || are_all_qc),
            has_plain_samples: was_samples || is_plain,
            hints_at_samples: is_at_a_point || has(COLLECTED),
        }
    }
}

/// Whether the user has said that the file holds samples, or that it does not.
fn said(request: &Request) -> Option<bool> {
    let mut kinds = Vec::new();
    for step in request.steps.iter().rev() {
        match step {
            Step::ImportAs(import_as) if kinds.is_empty() => {
                return Some(*import_as == ImportAs::Samples);
            }
            Step::Point {
                meaning: Meaning::Kind(kind),
                ..
            } => kinds.push(*kind),
            Step::Answer {
                id,
                answer: Answer::Kind(kind),
            } if matches!(id.topic, Topic::TableKind | Topic::SpikeLabel)
                && request.answer(id) == Some(&Answer::Kind(*kind)) =>
            {
                kinds.push(*kind);
            }
            _ => {}
        }
    }
    (!kinds.is_empty()).then(|| kinds.iter().all(|kind| *kind == Kind::Sample))
}

/// The screen that the file came to says what to expect, unless the file plainly holds the other.
pub(super) fn are_samples(tables: &[&Signs], asker: &mut Asker<'_>) -> bool {
    let any = |test: fn(&Signs) -> bool| tables.iter().any(|it| test(it));
    if let Some(said) = said(asker.request) {
        return said;
    } else if asker.request.expected == Some(Kind::Sample) {
        return any(|it| it.may_have_samples);
    } else if any(|it| it.is_log || it.has_spikes) || !any(|it| it.has_plain_samples) {
        return false;
    } else if !any(|it| it.has_enough_blanks) {
        return true;
    }
    let text = "The file has both samples and method blanks. Which should be imported?";
    let [blanks, samples] = [Kind::Blank, Kind::Sample].map(Answer::Kind);
    let question = Question::new(Topic::Contents.of_file(), text)
        .option(blanks, "The blanks, which our own lab ran")
        .option(samples, "The samples, to report");
    asker.ask(question) == Some(Answer::Kind(Kind::Sample))
}
