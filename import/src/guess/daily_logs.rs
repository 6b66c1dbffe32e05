//! Which column holds the spikes, in a log that has a column for each kind of result.

use super::columns::Columns;
use super::headings::{rules_out_spikes, split_units};
use super::kinds::{self, Certainty, Says};
use super::result_options::{ResultOption, ResultOptions, sure};
use crate::cell_patterns::{SAMPLING_POINTS, is_total, mentions};
use crate::layout::{LEVEL, Role};
use mdl_engine::study::Kind;
use mdl_engine::text::{among, folded};

impl Columns<'_> {
    /// Finds columns such as `Spike Result`, in a table where no row says what it is. `Rep 1` does
    /// not count, since it may be one injection.
    pub(super) fn said_to_be_spikes(&self, replicates: &[usize]) -> Vec<usize> {
        let has_kinds = self.sample.columns.iter().any(|profile| profile.kinds > 0);
        let is_said = |column: &usize| {
            let heading = split_units(&self.header.headings[*column]).0;
            mentions(heading, "spike spikes spiked") && self.varies(*column)
        };
        let said = replicates.iter().copied().filter(is_said);
        said.filter(|_| !has_kinds && !self.are_samples).collect()
    }

    /// Whether a heading names other samples, as `LCS Result` and `Effluent Result` do.
    pub(super) fn is_of_other_samples(&self, column: usize) -> bool {
        let rest = self.meanings[column]
            .as_ref()
            .map_or("", |meaning| &meaning.rest);
        !self.are_samples
            && (matches!(kinds::says(rest), Says::OtherQc | Says::Sample)
                || mentions(rest, "lfb unspiked"))
            && !matches!(kinds::says(&self.header.headings[column]), Says::Kind(..))
    }

    /// Whether a column that is headed as a level holds results. A true level is much the same from
    /// row to row.
    fn is_measured_spike(&self, column: usize) -> bool {
        let (heading, profile) = (
            split_units(&self.header.headings[column]).0,
            self.profile(column),
        );
        let analytes = self
            .find(Role::Analyte)
            .map_or(0, |names| self.profile(names).distinct);
        folded(heading) == "spike"
            || (mentions(heading, "spike")
                && mentions(heading, "conc concentration value")
                && profile.distinct > (profile.filled * 2 / 3).max(2 * analytes).max(2))
    }

    /// Many a lab calls its MDL spike a standard. Beside samples, that is the day's check.
    fn is_a_standard(&self, column: usize) -> bool {
        let (heading, mut all) = (&self.header.headings[column], self.header.headings.iter());
        (mentions(heading, "std standard")
            || (mentions(heading, "lcs lfb") && self.is_of_other_samples(column)))
            && !mentions(
                heading,
                "dev deviation cal calibration curve rec recovery mid high qc",
            )
            && !heading.contains('%')
            && !all
                .any(|other| mentions(other, SAMPLING_POINTS) || mentions(other, "dup duplicate"))
    }

    /// `Spike` beside `Blank` is a result, and so may any other column be.
    pub(super) fn beside_blanks(&mut self) -> ResultOptions {
        let headings = &self.header.headings;
        let says = |column: usize| kinds::says(split_units(&headings[column]).0);
        let spikes: Vec<_> = self
            .all(LEVEL)
            .filter(|column| self.is_measured_spike(*column))
            .collect();
        let runs = self.numbered_runs().concat();
        let could_be = |column: &usize| {
            let heading = &headings[*column];
            self.is_unused_numbers(*column)
                && self.varies(*column)
                && !self.is_counts(*column)
                && !runs.contains(column)
                && is_total(heading) != Some(true)
                && (self.is_a_standard(*column)
                    || (self.meanings[*column].is_none()
                        && (!rules_out_spikes(heading)
                            || among(&folded(heading), "mdlstd lodstd"))
                        && !matches!(says(*column), Says::OtherQc | Says::Sample)))
        };
        let are_all_blanks = self.all(Role::Type).any(|column| {
            let mut types = self
                .sample
                .rows
                .iter()
                .map(|row| kinds::says(row.get(column)));
            types.all(|says| matches!(says, Says::Kind(Kind::Blank, _)))
        });
        let mut numbers: Vec<_> = (0..headings.len()).filter(could_be).collect();
        numbers.retain(|_| !are_all_blanks);
        numbers.sort_by_key(|column| !matches!(says(*column), Says::Kind(Kind::Spike, _)));
        let mut ways = if numbers.is_empty() || spikes.iter().any(|column| self.varies(*column)) {
            // With a duplicate, it is a matrix spike.
            let has_duplicate = headings.iter().any(|heading| {
                mentions(heading, "spike") && mentions(heading, "dup duplicate")
                    || folded(heading) == "msd"
            });
            ResultOptions {
                is_sure: spikes.is_empty() || !has_duplicate,
                ..sure(Role::Replicate, spikes)
            }
        } else {
            // A column headed "MDL" alone may be a running limit.
            let is_said = headings[numbers[0]].contains(' ')
                && matches!(
                    says(numbers[0]),
                    Says::Kind(Kind::Spike, Certainty::AsOtherQc | Certainty::ForTheMdl)
                )
                && numbers.len() == 1;
            // A check standard has a true value too.
            let is_spike_level = |level: usize| mentions(&headings[level], "spike");
            let has_its_level =
                !self.is_a_standard(numbers[0]) || self.find(LEVEL).is_some_and(is_spike_level);
            let ways = self.by_level(
                numbers
                    .into_iter()
                    .map(|column| ResultOption {
                        role: Role::Replicate,
                        columns: vec![column],
                    })
                    .collect(),
            );
            ResultOptions {
                is_sure: ways.is_sure && (is_said || (has_its_level && self.find(LEVEL).is_some())),
                ..ways
            }
        };
        ways.all.push(ResultOption {
            role: Role::Blank,
            columns: vec![],
        });
        ways
    }
}
