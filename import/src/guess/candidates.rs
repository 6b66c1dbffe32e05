//! The columns that could hold results, by their headings and their cells.

use super::columns::Columns;
use super::headings::{WORDED, heading_words, rules_out_results};
use super::kinds::{self};
use crate::cell_patterns::{is_date, is_total, is_value, mentions, number, says_counts};
use crate::layout::{RESULT, Role, UNITS};
use mdl_engine::study::{Kind, units};
use mdl_engine::text::{among, folded};

/// What sets one result of a sample apart from another, and names no analyte.
const VERSIONS: &str = "raw final mean avg average corr corrected calc calculated soln solution peak sample net adj \
    adjusted dry wet initial reported measured numeric formatted rounded instrument measure lab in col column primary";

/// Over a column, these say that it is no analyte's result.
pub(super) const NOT_ANALYTE_WORDS: &str = "rsd sd istd internal surrogate recovery";

impl Columns<'_> {
    pub(super) fn is_counts(&self, column: usize) -> bool {
        let is_units = |column: &usize| {
            let meaning = self.meanings.get(*column).and_then(Option::as_ref);
            meaning.is_some_and(|meaning| meaning.role == UNITS)
        };
        let beside = Some(column + 1)
            .filter(is_units)
            .zip(self.sample.rows.first());
        says_counts(&self.header.headings[column])
            || says_counts(&self.header.units[column])
            || beside.is_some_and(|(units, row)| says_counts(row.get(units)))
    }

    pub(super) fn is_unused_numbers(&self, column: usize) -> bool {
        let profile = self.profile(column);
        self.roles[column] == Role::Ignored && profile.mostly(profile.values)
    }

    pub(super) fn varies(&self, column: usize) -> bool {
        let profile = self.profile(column);
        profile.values > 0
            && !profile.is_constant()
            && !(profile.counts_up && self.roles.len() > 1 && self.has_fractions())
    }

    pub(super) fn has_fractions(&self) -> bool {
        self.all(Role::Ignored)
            .any(|column| self.profile(column).fractions > 0)
    }

    /// The analyte that a heading of results names besides: `Lead` in `Lead conc`.
    pub(super) fn named_in(&self, column: usize) -> Option<&str> {
        let own = self.meanings[column]
            .as_ref()
            .filter(|meaning| !meaning.rest.is_empty())?;
        let is_name = |rest: &str| !rest.is_empty() && !mentions(rest, VERSIONS);
        let others = self
            .meanings
            .iter()
            .flatten()
            .filter(|other| other.role == RESULT && other.rest != own.rest);
        let has_fellow = own.role == RESULT
            && is_name(&own.rest)
            && others.into_iter().any(|other| is_name(&other.rest));
        // Spikes and blanks have kept only such other words as are a name.
        let is_of_a_kind = matches!(own.role, Role::Replicate | Role::Blank);
        (self.find(Role::Analyte).is_none()
            && (self.analytes.knows(&own.rest) || has_fellow || is_of_a_kind))
            .then_some(&own.rest)
    }

    /// Finds the columns of replicates: `R1` to `R7`, or three or more headings that are dates or
    /// differ only by a running number.
    pub(super) fn replicates(&self) -> Vec<usize> {
        let headings = &self.header.headings;
        // With no `R1`, or after `R7`, an `R2` is a correlation.
        let is_correlation = |column: usize| {
            column > 0
                && folded(&headings[column]) == "r2"
                && folded(&headings[column - 1]) != "r1"
                && (headings[..column].contains(&headings[column])
                    || headings.iter().all(|other| folded(other) != "r1"))
        };
        let mut listed = self.headed(Role::Replicate);
        listed.retain(|column| {
            !is_correlation(*column)
                && (self.rank(*column) < WORDED || self.is_unused_numbers(*column))
        });
        if !listed.is_empty() {
            return listed;
        }
        let numbers: Vec<_> = self
            .all(Role::Ignored)
            .filter(|column| self.profile(*column).values > 0)
            .collect();
        let mut runs = self.numbered_runs();
        let run = runs
            .pop()
            .filter(|run| {
                runs.is_empty()
                    && self.headed(Role::Blank).is_empty()
                    && self.said_over(run).is_none()
            })
            .unwrap_or_default();
        let dated: Vec<_> = numbers
            .iter()
            .copied()
            .filter(|column| is_date(&headings[*column]))
            .collect();
        let is_a_row_each = self.find(Role::Analyte).is_some() || self.sample.rows.len() <= 2;
        [run, dated]
            .into_iter()
            .find(|columns| columns.len() >= 3 && is_a_row_each)
            .unwrap_or_default()
    }

    /// Unused columns of numbers whose headings differ only by a running number, three or more at a time.
    pub(super) fn numbered_runs(&self) -> Vec<Vec<usize>> {
        let mut runs = Vec::<(String, Vec<usize>)>::new();
        for column in self
            .all(Role::Ignored)
            .filter(|column| self.profile(*column).values > 0)
        {
            let (heading, name) = (
                &self.header.headings[column],
                folded(&self.header.headings[column]),
            );
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let number = name[stem.len()..]
                .parse::<usize>()
                .ok()
                .filter(|_| !rules_out_results(heading) && !says_counts(heading));
            match runs
                .iter_mut()
                .rfind(|run| run.0 == stem && Some(run.1.len() + 1) == number)
            {
                Some(run) => run.1.push(column),
                None => runs.extend((number == Some(1)).then(|| (stem.into(), vec![column]))),
            }
        }
        runs.into_iter()
            .map(|run| run.1)
            .filter(|run| run.len() >= 3)
            .collect()
    }

    /// What the words over a run of columns say that they are.
    pub(super) fn said_over(&self, run: &[usize]) -> Option<Kind> {
        run.iter()
            .find_map(|column| kinds::of_title(&self.header.labels[*column]))
    }

    /// An unused column that is low beside the spikes and does not follow them, in a table with no blanks.
    pub(super) fn like_blanks(&self) -> Option<usize> {
        let spikes = self.find(RESULT).or_else(|| self.find(Role::Replicate))?;
        let has_kinds = (0..self.roles.len())
            .any(|column| self.roles[column] == Role::Blank || self.profile(column).kinds > 0);
        let is_like = |column: &usize| {
            let pairs = self
                .sample
                .rows
                .iter()
                .filter(|row| is_value(row.get(*column)));
            let pairs: Vec<_> = pairs
                .map(|row| {
                    (
                        number(row.get(*column)).unwrap_or(0.0),
                        number(row.get(spikes)),
                    )
                })
                .collect();
            let ratios: Vec<_> = pairs
                .iter()
                .filter_map(|(own, spike)| Some(own / spike.filter(|spike| *spike > 0.0)?))
                .collect();
            let follows = ratios
                .iter()
                .all(|ratio| (ratio / ratios[0] - 1.0).abs() < 0.05);
            let is_low =
                ratios.iter().filter(|ratio| **ratio < 0.5).count() * 5 >= ratios.len() * 4;
            pairs.len() >= 3
                && is_low
                && (!follows || pairs.len() > ratios.len())
                && !self.profile(*column).counts_up
                && !self.is_counts(*column)
        };
        self.candidates()
            .into_iter()
            .filter(|column| !has_kinds && self.meanings[*column].is_none())
            .find(is_like)
    }

    /// Finds the columns that are headed by an analyte or by units alone.
    pub(super) fn series(&self, numbers: &[usize]) -> Vec<usize> {
        let has_units = |column: &usize| units::is_concentration(&self.header.units[*column]);
        let is_known = |column: &usize| self.analytes.knows(&self.header.headings[*column]);
        let mut series: Vec<_> = numbers
            .iter()
            .copied()
            .filter(|column| self.meanings[*column].is_none())
            .collect();
        let is_statistic =
            |column: &usize| mentions(&self.header.labels[*column], NOT_ANALYTE_WORDS);
        series.retain(|column| !is_statistic(column));
        if series
            .iter()
            .any(|column| has_units(column) && self.header.units[*column] != "%")
        {
            series.retain(|column| self.header.units[*column] != "%");
        }
        if series.iter().any(has_units) {
            series.retain(has_units);
        } else if series.iter().filter(|column| is_known(column)).count() * 2 < series.len() {
            series.retain(is_known);
        }
        series
    }

    /// Finds columns that may be of unknown analytes, beside those that are headed by known ones.
    pub(super) fn like_series(&self) -> Vec<usize> {
        let has_units = |column: usize| !self.header.units[column].is_empty();
        let mut others = self.candidates();
        others.retain(|column| {
            self.all(Role::Series)
                .any(|series| has_units(series) == has_units(*column))
                && self.meanings[*column].is_none()
                && self.profile(*column).fractions > 0
                && self.header.units[*column] != "%"
                && !self.header.headings[*column].is_empty()
                && !mentions(&self.header.labels[*column], NOT_ANALYTE_WORDS)
                && self.varies(*column)
                && !self.is_counts(*column)
        });
        others
    }

    /// The unused columns of numbers that could be results, likeliest first.
    pub(super) fn candidates(&self) -> Vec<usize> {
        let is_derived = |heading: &str| {
            rules_out_results(heading)
                || is_total(heading)
                    .is_some_and(|certain| certain || !matches!(heading, "N" | "S" | "Sn"))
        };
        let mut numbers: Vec<_> = (0..self.roles.len())
            .filter(|column| self.is_unused_numbers(*column))
            .collect();
        let is_named = |column: usize| {
            self.analytes.knows(&self.header.headings[column])
                && !self.header.headings[column].contains('%')
                && !heading_words(&self.header.headings[column])
                    .iter()
                    .any(|word| among(word, "rsd sd recovery rec limit mdl rl istd"))
        };
        numbers.retain(|column| {
            self.rank(*column) < WORDED
                || is_named(*column)
                || !is_derived(&self.header.headings[*column])
        });
        let mut prefer = |test: &dyn Fn(usize) -> bool| {
            if numbers.iter().any(|column| test(*column)) {
                numbers.retain(|column| test(*column));
            }
        };
        prefer(&|column| !self.profile(column).counts_up);
        prefer(&|column| !self.profile(column).is_constant() || is_named(column));
        prefer(&|column| !self.is_counts(column));
        prefer(&|column| !self.profile(column).is_hidden);
        numbers
    }
}
