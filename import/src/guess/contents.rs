//! Whether a file holds samples to report, or our own spikes and blanks.

use super::scored::{Naming, ScoredTable};
use crate::asker::Asker;
use crate::names::split_place;
use crate::question::{Answer, Question, Topic};
use crate::request::{ImportAs, Meaning, Request, Step};
use crate::role::{COLLECTED, DATE, FLOW, ID, LEVEL, LOQ, MDL, POINT, Role};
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
    blanks: usize,
    analytes: usize,
    may_have_samples: bool,
    has_plain_samples: bool,
    /// It has something that only samples have, such as a date of collection.
    pub(super) hints_at_samples: bool,
}

impl Signs {
    /// With `was_samples`, the lab has confirmed that such a table holds samples.
    pub(super) fn of(table: &ScoredTable<'_>, sheet: &str, was_samples: bool) -> Self {
        let has = |role| {
            table.headed(role).next().is_some()
                || table.top_captions.iter().any(|it| it.role == role)
        };
        let most = |count: &dyn Fn(&super::profile::Profile) -> usize| {
            let naming = table.columns.iter().filter(|it| {
                it.details
                    .iter()
                    .any(|it| matches!(it.role, Role::Type | ID | Role::Analyte))
            });
            naming.map(|it| count(&it.profile)).max().unwrap_or(0)
        };
        let (has_limits, rows) = (has(MDL) || has(LOQ), table.sample.len());
        let mut texts = table
            .header
            .headings
            .iter()
            .chain(&table.header.labels)
            .map(String::as_str);
        let is_place = |text: &str| text.len() < 80 && !split_place(text, false).place.is_empty();
        let heads_a_place = texts.any(is_place);
        let names_a_place = heads_a_place
            || table
                .sample
                .iter()
                .take(20)
                .any(|row| row.filled().any(|it| it.1.len() < 30 && PLACE.is_in(it.1)));
        let has_tests = table.columns.iter().any(|it| {
            it.meaning.is_none()
                && it.profile.is_numbers()
                && matches!(it.naming, Naming::Analyte | Naming::Reading)
        });
        let heads_kinds = table
            .headed(Role::Blank)
            .chain(table.headed(Role::Replicate))
            .any(|column| of_title(&table.header.headings[column]).is_some());
        let is_log = !has_limits
            && !heads_a_place
            && ((heads_kinds && !(has_tests)) || (of_title(sheet).is_some() && !names_a_place));
        let spikes =
            |least| most(&|it| it.naming(|says| says.is(Kind::Spike) && says.strength >= least));
        let is_levelled = table
            .likeliest(LEVEL)
            .is_some_and(|_it| most(&|it| it.quality_control() - it.kinds()) == 0);
        // Another lab's report has spikes and true values in its own quality control.
        let has_bare_spikes = spikes(BARELY) >= ENOUGH_FOR_A_STUDY;
        let has_spikes =
            spikes(AS_A_STANDARD) > 0 || (!has_limits && has_bare_spikes) || is_levelled;
        let blanks = most(&|it| it.naming(|says| says.is(Kind::Blank)));
        let is_typed = table.headed(Role::Type).any(|it| {
            table.columns[it]
                .profile
                .naming(|says| says.is(Kind::Sample))
                > 0
        });
        let is_dated = table.likeliest(DATE).is_some() || has(Role::Day);
        let may_have_samples =
            !is_log && !is_levelled && most(&super::profile::Profile::quality_control) < rows;
        let is_plain = if has_limits {
            names_a_place || is_typed || has(COLLECTED) || has(POINT)
        } else {
            (has(COLLECTED) && (has(POINT) || is_typed))
                || (is_dated
                    && blanks == 0
                    && !heads_kinds
                    && (names_a_place || has(POINT) || has(FLOW)))
        };
        Self {
            is_log,
            has_spikes,
            blanks,
            analytes: table
                .likeliest(Role::Analyte)
                .map_or(1, |it| it.profile.distinct),
            may_have_samples,
            has_plain_samples: was_samples || (is_plain),
            hints_at_samples: names_a_place || has(COLLECTED) || has(POINT) || has(FLOW),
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
    } else if !any(|it| it.blanks >= ENOUGH_FOR_A_STUDY * it.analytes.max(1)) {
        return true;
    }
    let question = Question::new(
        Topic::Contents.of_file(),
        "The file has both samples and method blanks. Which should be imported?",
    )
    .option(
        Answer::Kind(Kind::Blank),
        "The blanks, which our own lab ran",
    )
    .option(Answer::Kind(Kind::Sample), "The samples, to report");
    asker.ask(question) == Some(Answer::Kind(Kind::Sample))
}
