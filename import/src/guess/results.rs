//! Which columns hold the results. With no evidence, that is a question.

use super::candidates::NOT_ANALYTE_WORDS;
use super::columns::Columns;
use super::headings::{VAGUE, WORDED, split_units};
use super::kinds::{self, Certainty, Says};
use super::result_options::{ResultOption, ResultOptions, sure};
use crate::cell_patterns::mentions;
use crate::layout::{ID, LEVEL, RESULT, Role, UNITS};
use crate::read::Row;
use mdl_engine::study::{Kind, units};
use mdl_engine::text::folded;

/// Fewer replicates than this, beside a column of results, are the injections that it is the mean
/// of.
const LEAST_REPLICATES: usize = 6;

impl Columns<'_> {
    fn by_heading(&mut self, mut headed: Vec<usize>) -> ResultOptions {
        let named: Vec<_> = headed
            .iter()
            .copied()
            .filter(|column| self.named_in(*column).is_some() && self.profile(*column).values > 0)
            .collect();
        if !named.is_empty() {
            let is_twin = |column: usize| {
                named.iter().any(|other| {
                    self.named_in(*other) == self.named_in(column) && !self.is_counts(*other)
                })
            };
            return sure(
                RESULT,
                named
                    .iter()
                    .copied()
                    .filter(|column| !(self.is_counts(*column) && is_twin(*column)))
                    .collect(),
            );
        }
        headed.sort_by_key(|column| {
            (
                !self.varies(*column),
                self.is_counts(*column),
                self.profile(*column).is_hidden,
                self.rank(*column),
            )
        });
        let mut ways = Vec::<ResultOption>::new();
        for column in headed {
            match ways
                .iter_mut()
                .find(|way| self.result_heading(way.columns[0]) == self.result_heading(column))
            {
                Some(way) => way.columns.push(column),
                None => ways.push(ResultOption {
                    role: RESULT,
                    columns: vec![column],
                }),
            }
        }
        for way in &mut ways {
            way.columns.sort_unstable();
        }
        let best = ways[0].columns[0];
        // A vague heading is no better than an unknown one.
        if self.rank(best) >= VAGUE {
            let others = self.candidates().into_iter().filter(|column| {
                self.meanings[*column].is_none() && self.profile(*column).fractions > 0
            });
            let others: Vec<_> = others
                .filter(|_| {
                    self.rank(best) < WORDED
                        || self.header.units[best].is_empty() && self.find(UNITS).is_none()
                })
                .collect();
            ways.extend(others.into_iter().map(|column| ResultOption {
                role: RESULT,
                columns: vec![column],
            }));
        }
        ways.retain(|way| way.columns[0] == best || self.is_rival(best, way.columns[0]));
        self.by_level(ways)
    }

    /// Under a name of its own, a heading's units and number are only that analyte's or channel's.
    fn result_heading(&self, column: usize) -> String {
        let heading = &self.header.headings[column];
        if self.header.labels[column].is_empty() {
            return folded(heading);
        }
        folded(split_units(heading).0)
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .into()
    }

    /// Whether another column could as well be the results, and would give another MDL.
    fn is_rival(&self, best: usize, other: usize) -> bool {
        let pairs: Vec<_> = self
            .sample
            .numbers(best)
            .zip(self.sample.numbers(other))
            .filter_map(|(a, b)| a.zip(b))
            .collect();
        let scale = 10_f64.powi(
            units::shift_if_needed(&self.header.units[other], &self.header.units[best])
                .unwrap_or(0),
        );
        let differing = pairs
            .iter()
            .filter(|(a, b)| (a - b * scale).abs() > 0.2 * a.abs())
            .count();
        let is_as_likely = self.rank(best) >= VAGUE || !(VAGUE..WORDED).contains(&self.rank(other));
        is_as_likely
            && self.varies(other)
            && !self.is_counts(other)
            && differing * 4 > pairs.len() * 3
            && pairs.len() * 2 > self.profile(best).values
    }

    fn by_content(&mut self, mut numbers: Vec<usize>) -> ResultOptions {
        let analyte = self.find(Role::Analyte).map(|column| self.profile(column));
        let is_a_row_each = match analyte {
            Some(profile) => profile.distinct * 2 >= profile.filled,
            None => {
                self.sample.rows.len() == 1
                    || (self.sample.rows.len() < numbers.len() && numbers.len() >= LEAST_REPLICATES)
            }
        };
        let across = ResultOption {
            role: Role::Replicate,
            columns: numbers.clone(),
        };
        let apart = ResultOption {
            role: Role::Series,
            columns: numbers.clone(),
        };
        if is_a_row_each && numbers.len() >= 3 {
            return ResultOptions {
                is_sure: self.sample.rows.len() == 1 && self.header.rows.is_empty(),
                all: vec![across, apart],
            };
        }
        let has_headings = numbers
            .iter()
            .all(|column| !self.header.headings[*column].is_empty());
        numbers.sort_by_key(|column| self.profile(*column).fractions == 0);
        let mut ways = self.by_level(
            numbers
                .iter()
                .map(|column| ResultOption {
                    role: RESULT,
                    columns: vec![*column],
                })
                .collect(),
        );
        if !ways.is_sure {
            let is_likeliest = analyte.is_none() && has_headings && self.find(LEVEL).is_none();
            ways.all.truncate(12);
            ways.all
                .insert(if is_likeliest { 0 } else { ways.all.len() }, apart);
            ways.all.push(across);
        }
        ways
    }

    /// The rows that are named as blanks and have a result of their own, if there are several.
    pub(super) fn rows_of_blanks(&self) -> Vec<Row<'_>> {
        let [names] = self.all(ID).collect::<Vec<_>>()[..] else {
            return vec![];
        };
        let results = self.headed(RESULT);
        let mut rows = self.sample.rows.clone();
        rows.retain(|row| {
            !results.is_empty()
                && matches!(kinds::says(row.get(names)), Says::Kind(Kind::Blank, _))
                && results.iter().all(|column| !row.get(*column).is_empty())
        });
        Some(rows)
            .filter(|rows| rows.len() >= 3)
            .unwrap_or_default()
    }

    /// Whether a heading says that it is of method blanks. `Blank` and `NPOC Blank` do not.
    pub(super) fn says_method_blank(&self, column: usize) -> bool {
        let says = kinds::says(split_units(&self.header.headings[column]).0);
        matches!(says, Says::Kind(Kind::Blank, certainty) if certainty >= Certainty::Alone)
    }

    pub(super) fn guess_results(&mut self) -> ResultOptions {
        let has_values = |column: &usize| {
            self.profile(*column).values > 0 && self.roles[*column] == Role::Ignored
        };
        let mut headed = self.headed(RESULT);
        headed.retain(|column| {
            (self.rank(*column) < VAGUE || has_values(column))
                && !mentions(&self.header.labels[*column], NOT_ANALYTE_WORDS)
        });
        let (replicates, numbers) = (self.replicates(), self.candidates());
        let series = if self.find(Role::Analyte).is_some() {
            vec![]
        } else {
            self.series(&numbers)
        };
        let is_firm = |column: &usize| {
            self.varies(*column)
                && !self.is_counts(*column)
                && !(VAGUE..WORDED).contains(&self.rank(*column))
        };
        let is_index = |column: &usize| self.profile(*column).counts_up && self.has_fractions();
        let [raw, mut blanks] = [Role::Raw, Role::Blank].map(|role| self.headed(role));
        blanks.retain(has_values);
        let has_types = self
            .all(Role::Type)
            .any(|column| self.profile(column).kinds > 0);
        // Beside rows of blanks, a column of blanks is the instrument's own correction, unless it
        // says otherwise.
        if !blanks.is_empty() && !self.rows_of_blanks().is_empty() {
            blanks.retain(|column| self.says_method_blank(*column));
        }
        let is_analyte = |column: &usize| self.analytes.knows(&self.header.headings[*column]);
        let raw = raw.into_iter().find(has_values);
        let spikes = self.said_to_be_spikes(&replicates);
        if !spikes.is_empty() || !blanks.is_empty() {
            headed.retain(|column| !self.is_of_other_samples(*column));
        }

        let mut ways = if replicates.len() >= LEAST_REPLICATES
            || (!spikes.is_empty() && !blanks.is_empty())
            || (!replicates.is_empty() && !headed.iter().any(is_firm) && raw.is_none())
        {
            sure(Role::Replicate, replicates)
        } else if !series.is_empty()
            && (blanks.is_empty() || series.iter().any(is_analyte))
            && !headed.iter().any(is_firm)
            && raw.is_none()
        {
            sure(Role::Series, series)
        } else if !headed.iter().all(is_index) {
            self.by_heading(headed)
        } else if let Some(raw) = raw {
            sure(Role::Raw, vec![raw])
        } else if !blanks.is_empty() {
            self.beside_blanks()
        } else if numbers.is_empty()
            || (self.find(Role::Analyte).is_some() && !self.numbered_runs().is_empty())
        {
            ResultOptions::default()
        } else {
            self.by_content(numbers)
        };
        if !spikes.is_empty() && ways.all.first().is_some_and(|way| way.role == RESULT) {
            ways.is_sure = false;
            ways.all.insert(
                0,
                ResultOption {
                    role: Role::Replicate,
                    columns: spikes,
                },
            );
        }
        let is_long = ways.all.first().is_some_and(|way| way.role == RESULT);
        for column in blanks.into_iter().filter(|_| !(is_long && has_types)) {
            self.roles[column] = Role::Blank;
        }
        if let Some(raw) = raw.filter(|_| is_long) {
            self.roles[raw] = Role::Raw;
        }
        ways
    }

    pub(super) fn follow(&mut self, way: &ResultOption) {
        for column in &way.columns {
            self.roles[*column] = way.role;
        }
        // `Rep 1` to `Rep 7` come again under a title that says they are blanks.
        let mut title = "";
        for (role, label) in self.roles.iter_mut().zip(&self.header.labels) {
            title = if label.is_empty() { title } else { label };
            if *role == Role::Replicate && kinds::of_title(title) == Some(Kind::Blank) {
                *role = Role::Blank;
            }
        }
    }
}
