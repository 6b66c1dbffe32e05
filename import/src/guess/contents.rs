//! Whether a file holds samples to report, or our own spikes and blanks, where that is plain.

use std::collections::HashSet;

use super::kinds::{Certainty, Says, says};
use super::labels::{self, RowLabel};
use super::{samples, table_defaults};
use crate::asking::{Asker, Key};
use crate::cell_patterns::{SAMPLING_POINTS, mentions};
use crate::layout::{Block, COLLECTED, DATE, Direction, POINT, Role};
use crate::preview::{Need, Request};
use crate::read::SourceFile;
use mdl_engine::ProcedureId;
use mdl_engine::study::Kind;

/// Revision 2 asks for this many spikes, and as many blanks.
const ENOUGH_FOR_A_STUDY: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Contents {
    SpikesAndBlanks,
    Samples,
    /// There are samples with limits, and so many blanks that the file may be our own lab's export.
    SamplesOrBlanks,
}

impl Contents {
    /// The screen that the file came to says what to expect.
    pub(crate) fn expected(request: &Request) -> Self {
        if request.samples {
            Self::Samples
        } else {
            Self::SpikesAndBlanks
        }
    }

    /// Gives the request for reading such a file. What the user has chosen to import it as wins.
    pub(crate) fn request(self, request: &Request) -> Request {
        let chosen = request.answers.get(Request::PROCEDURE);
        Request {
            samples: chosen.map_or(self == Self::Samples, |chosen| chosen == Request::SAMPLES),
            ..request.clone()
        }
    }

    pub(crate) fn ask_if_open(self, asker: &mut Asker<'_>) {
        if self == Self::SamplesOrBlanks {
            let blanks = asker.request.procedure().unwrap_or(ProcedureId::Revision2);
            let options = [
                (blanks.name(), "The blanks, which our own lab ran"),
                (Request::SAMPLES, "The samples, to report"),
            ];
            let text = "The file has both samples and method blanks. Which should be imported?";
            asker.ask(
                &Key::of_file(Request::PROCEDURE),
                Need::Answer,
                text,
                &options,
                0,
            );
            // The other questions depend on this one's answer.
            asker.preview.questions.rotate_right(1);
        }
    }
}

/// Whether a table's headings or its title say that it holds nothing but spikes and blanks.
pub(super) fn is_log(block: &Block, file: &SourceFile) -> bool {
    let is_headed = block.sources.iter().all(|source| {
        let heading = &block.headings[source.column];
        source.role == Role::Blank
            || (source.role == Role::Replicate
                && (block.direction == Direction::StudyPerRow
                    && block.sources.len() >= ENOUGH_FOR_A_STUDY
                    || matches!(says(heading), Says::Kind(..))))
    });
    let is_titled = || {
        table_defaults::titled_kind(block, file).is_some()
            && !block
                .headings
                .iter()
                .any(|heading| mentions(heading, SAMPLING_POINTS))
            && block.sources.iter().all(|source| !source.has(Role::Type))
    };
    !block.sources.is_empty() && (is_headed || is_titled())
}

fn is_mdl_spike(label: &RowLabel) -> bool {
    match label.says {
        Says::Kind(Kind::Spike, Certainty::AsOtherQc | Certainty::ForTheMdl) => true,
        Says::Kind(Kind::Spike, Certainty::Alone) => {
            label.with_level > 0 || label.rows >= ENOUGH_FOR_A_STUDY
        }
        Says::Nothing => label.with_level == label.rows,
        _ => false,
    }
}

/// What one table shows of its contents.
struct Signs<'a> {
    block: &'a Block,
    file: &'a SourceFile,
    is_log: bool,
    labels: Vec<RowLabel>,
}

impl<'a> Signs<'a> {
    fn of(block: &'a Block, file: &'a SourceFile) -> Self {
        Self {
            block,
            file,
            is_log: is_log(block, file),
            labels: labels::find(block, block.table(file)).1,
        }
    }

    fn rows(&self, is_wanted: impl Fn(&RowLabel) -> bool) -> usize {
        let wanted = self.labels.iter().filter(|label| is_wanted(label));
        wanted.map(|label| label.rows).sum()
    }

    fn blanks(&self) -> usize {
        self.rows(|label| matches!(label.says, Says::Kind(Kind::Blank, _)))
    }

    fn has_spikes(&self) -> bool {
        self.labels.iter().any(is_mdl_spike)
    }

    fn may_have_samples(&self) -> bool {
        let may_be = |label: &RowLabel| {
            matches!(label.says, Says::Sample | Says::Nothing) && !is_mdl_spike(label)
        };
        !self.is_log && self.rows(may_be) > 0
    }

    fn distinct(&self, role: Role) -> usize {
        let (block, table) = (self.block, self.block.table(self.file));
        let rows = block.data.iter().map(|place| table.row(*place));
        let texts = rows.flat_map(|row| block.sources.iter().map(move |it| it.get(&row, role)));
        texts.collect::<HashSet<_>>().len()
    }

    /// Samples are plain in a report that has their limits, and in a sheet that has nothing else.
    fn has_plain_samples(&self) -> bool {
        let headings = || self.block.headings.iter();
        let is_headed = |role| {
            let mut meanings = headings().filter_map(|heading| samples::meaning(heading));
            meanings.any(|meaning| meaning.role == role)
        };
        let labels = self.labels.iter().map(|label| &label.text);
        let names_a_place = labels
            .chain(headings())
            .any(|text| mentions(text, SAMPLING_POINTS));
        let has_limits = headings().any(|heading| samples::limit(heading).is_some());
        let is_typed = self.labels.iter().any(|label| label.says == Says::Sample);
        self.may_have_samples()
            && if has_limits {
                names_a_place || is_typed || is_headed(COLLECTED) || is_headed(POINT)
            } else {
                (names_a_place || (is_headed(COLLECTED) && is_headed(POINT)))
                    && self
                        .labels
                        .iter()
                        .all(|it| matches!(it.says, Says::Sample | Says::Nothing))
                    && self.block.sources.iter().all(|it| it.role != Role::Blank)
                    && self.distinct(DATE) > 1
            }
    }
}

/// Gives what the file holds, if that is plainly not what its `layout` was guessed for.
pub(crate) fn unexpected(
    file: &SourceFile,
    layout: &[Block],
    for_samples: bool,
) -> Option<Contents> {
    let may_be_read = |block: &&Block| {
        !block.sources.is_empty() && (block.is_read || (for_samples && is_log(block, file)))
    };
    let tables = || layout.iter().filter(may_be_read);
    let signs: Vec<_> = tables().map(|block| Signs::of(block, file)).collect();
    if for_samples {
        let is_ours = |signs: &Signs<'_>| signs.is_log || signs.has_spikes() || signs.blanks() > 0;
        return (signs.iter().any(is_ours) && !signs.iter().any(Signs::may_have_samples))
            .then_some(Contents::SpikesAndBlanks);
    }
    // A report's own sheet of quality control may be titled for its blanks.
    let has_limits = |block: &Block| block.headings.iter().any(|it| samples::limit(it).is_some());
    let is_ours = |it: &Signs<'_>| it.has_spikes() || (it.is_log && !has_limits(it.block));
    if signs.iter().any(is_ours) || !signs.iter().any(Signs::has_plain_samples) {
        return None;
    }
    let has_many_blanks =
        |it: &Signs<'_>| it.blanks() >= ENOUGH_FOR_A_STUDY * it.distinct(Role::Analyte).max(1);
    Some(if signs.iter().any(has_many_blanks) {
        Contents::SamplesOrBlanks
    } else {
        Contents::Samples
    })
}
