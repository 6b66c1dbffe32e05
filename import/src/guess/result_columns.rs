//! Which columns hold the results. The ways of reading them compete by their strength.

use super::corrections::ColumnRole;
use super::headings::Numbered;
use super::scored::{Naming, ScoredTable};
use crate::cell_patterns::{is_date, split_units};
use crate::layout::Caption;
use crate::question::Answer;
use crate::role::{RESULT, Role};
use crate::row_names::{self, Class};
use crate::vocabulary::{LIKELY, SURE, Strength, VAGUE, WEAK, WORDED};
use mdl_engine::study::units;
use mdl_engine::text::folded;

/// Nothing speaks for these numbers, and nothing against them.
pub(super) const UNEXPLAINED: Strength = 20;
/// The numbers are a signal, or are other quality control.
pub(super) const UNLIKELY: Strength = 10;
/// A way that is within this of the strongest is its rival.
const CLOSE: Strength = 15;

/// One way to read a table's results.
#[derive(Clone, PartialEq)]
pub(super) struct Reading {
    pub(super) columns: Vec<ColumnRole>,
    pub(super) strength: Strength,
    pub(super) answer: Answer,
}

impl Reading {
    fn new(columns: Vec<usize>, role: Role, strength: Strength) -> Self {
        Self {
            answer: Answer::Columns(columns.clone()),
            columns: columns
                .into_iter()
                .map(|column| ColumnRole { column, role })
                .collect(),
            strength,
        }
    }

    pub(super) fn first(&self) -> usize {
        self.columns[0].column
    }
}

pub(super) struct ResultColumns<'a> {
    pub(super) table: &'a ScoredTable<'a>,
    pub(super) are_samples: bool,
    /// These columns are headed as blanks. They stand beside the results, and do not compete.
    pub(super) blanks: Vec<usize>,
    /// The strongest is first.
    pub(super) readings: Vec<Reading>,
}

/// Finds the columns whose headings differ only by a rising number, or are dates.
pub(super) fn runs(table: &ScoredTable<'_>) -> Vec<(Option<Role>, Vec<usize>)> {
    let mut runs = Vec::<(Numbered, Vec<usize>)>::new();
    for (column, heading) in table.header.headings.iter().enumerate() {
        let dated = is_date(heading).then(|| Numbered {
            stem: "/".into(),
            number: column,
        });
        let Some(own) = dated.or_else(|| Numbered::of(heading)) else {
            continue;
        };
        match runs.iter_mut().rfind(|run| run.0.stem == own.stem) {
            Some(run) if run.0.number < own.number => {
                run.0 = own;
                run.1.push(column);
            }
            _ => runs.push((own, vec![column])),
        }
    }
    runs.retain(|(last, columns)| columns.len() >= if last.role().is_some() { 2 } else { 3 });
    runs.into_iter()
        .map(|(last, columns)| (last.role(), columns))
        .collect()
}

impl<'a> ResultColumns<'a> {
    /// `is_taken` tells the columns whose roles the user has given.
    pub(super) fn of(
        table: &'a ScoredTable<'a>,
        are_samples: bool,
        is_taken: &dyn Fn(usize) -> bool,
    ) -> Self {
        let mut found = Self {
            table,
            are_samples,
            blanks: vec![],
            readings: vec![],
        };
        let (runs, has_analytes) = (runs(table), table.likeliest(Role::Analyte).is_some());
        let runs: Vec<_> = runs
            .into_iter()
            .filter(|run| run.0.is_some() || has_analytes || table.sample.len() <= 2)
            .collect();
        let is_free = |column: &usize| !is_taken(*column) && !table.columns[*column].is_ruled_out;
        let blanks = table.headed(Role::Blank).filter(is_free);
        found.blanks = blanks
            .filter(|column| !are_samples && found.is_of_its_kind(*column))
            .collect();

        let (mut replicates, mut named, mut unnamed) =
            (Vec::new(), Vec::new(), Vec::<Reading>::new());
        for (role, mut columns) in runs.clone() {
            columns.retain(|column| !is_taken(*column));
            let has_values = columns
                .iter()
                .any(|column| table.columns[*column].profile.values > 0);
            let is_titled = columns
                .iter()
                .any(|it| row_names::of_title(&table.header.labels[*it]).is_some());
            match role {
                _ if !has_values => {}
                Some(Role::Blank) => {}
                None if !is_titled => {
                    let strength = WEAK + found.bonus(columns[0]);
                    unnamed.push(Reading::new(columns, Role::Replicate, strength));
                }
                _ => replicates.extend(columns),
            }
        }
        // A few replicates beside a column of results are the injections that it is the mean of.
        let strength = (WORDED + 6 * replicates.len() as Strength).min(SURE + CLOSE + 10);
        unnamed.extend(
            (!replicates.is_empty()).then(|| Reading::new(replicates, Role::Replicate, strength)),
        );

        let is_in_a_run = |column: &usize| runs.iter().any(|run| run.1.contains(column));
        for column in (0..table.columns.len())
            .filter(is_free)
            .filter(|it| !is_in_a_run(it))
        {
            let Some((role, strength)) = found.strength(column) else {
                continue;
            };
            let is_twin = |other: &&mut Reading| {
                let other = other.columns[0];
                found.are_twins(other.column, column, role)
            };
            if strength > UNLIKELY + 5 && role == RESULT && !has_analytes && found.is_named(column)
            {
                named.push(column);
            } else if let Some(twin) = unnamed.iter_mut().find(is_twin) {
                twin.columns.push(ColumnRole { column, role });
            } else {
                unnamed.push(Reading::new(vec![column], role, strength));
            }
        }
        found.readings = unnamed;
        found.add_named(named);
        found
            .readings
            .sort_by_key(|it| std::cmp::Reverse(it.strength));
        found.add_all_numbers(has_analytes);
        found
    }

    /// `Lead blank` is a blank. `Blank Abs` and `Blank corrected` are not.
    pub(super) fn is_of_its_kind(&self, column: usize) -> bool {
        let own = &self.table.columns[column];
        let is_its_pair =
            |other: usize| other != column && self.table.columns[other].name == own.name;
        let mut kinds = self
            .table
            .headed(Role::Blank)
            .chain(self.table.headed(Role::Replicate));
        let is_plain = own.name.is_empty() || row_names::says(&own.name).class == Class::OtherQc;
        own.profile.values > 0 && !own.is_signal && (is_plain || kinds.any(is_its_pair))
    }

    /// Under a name of its own, a heading's units are only that analyte's.
    fn are_twins(&self, one: usize, other: usize, role: Role) -> bool {
        let header = &self.table.header;
        let heading = |column: usize| match header.labels[column].as_str() {
            "" => folded(&header.headings[column]),
            _ => folded(split_units(&header.headings[column]).0),
        };
        let is_spikes = |column: usize| {
            self.table.columns[column]
                .meaning
                .is_some_and(|it| it.role == role)
        };
        (heading(one) == heading(other) && !heading(one).is_empty())
            || (role == Role::Replicate && is_spikes(one) && is_spikes(other))
    }

    /// Whether a column is headed by its analyte.
    fn is_named(&self, column: usize) -> bool {
        let (table, own) = (self.table, &self.table.columns[column]);
        let is_caption = |it: &Caption| (it.role, it.column) == (Role::Analyte, column);
        let is_fellow = |other: usize| table.columns[other].name != own.name;
        match own.naming {
            _ if table.is_form => table.top_captions.iter().any(is_caption),
            Naming::Analyte => true,
            Naming::Reading => self.are_samples,
            Naming::Unknown if own.meaning.is_some() => table.headed(RESULT).any(is_fellow),
            Naming::Unknown => {
                self.blanks.is_empty() && units::is_concentration(&table.header.units[column])
            }
            Naming::Nothing => false,
        }
    }

    /// Where most columns of numbers are known analytes, the rest are analytes too.
    fn add_named(&mut self, mut named: Vec<usize>) {
        let columns = &self.table.columns;

        let is_like = |it: &Reading| {
            let own = &columns[it.first()];
            own.naming == Naming::Unknown && own.profile.fractions > 0 && it.strength > UNLIKELY + 5
        };
        let others: Vec<_> = self
            .readings
            .iter()
            .filter(|it| is_like(it))
            .map(Reading::first)
            .collect();
        if !self.are_samples && others.len() <= named.len() {
            self.readings.retain(|it| !others.contains(&it.first()));
            named.extend(others);
        }
        let is_headed = |column: &usize| columns[*column].meaning.is_some();
        let role = |column: usize| {
            if is_headed(&column) {
                RESULT
            } else {
                Role::Series
            }
        };
        self.readings.extend((!named.is_empty()).then(|| {
            Reading {
                columns: named
                    .iter()
                    .map(|&column| ColumnRole {
                        column,
                        role: role(column),
                    })
                    .collect(),
                strength: LIKELY,
                answer: Answer::Columns(named.clone()),
            }
        }));
    }

    /// Several columns of unexplained numbers may all be results.
    fn add_all_numbers(&mut self, has_analytes: bool) {
        let table = self.table;
        let is_unexplained = |it: &&Reading| {
            it.columns.len() == 1
                && it.strength > UNLIKELY + 5
                && table.columns[it.first()].meaning.is_none()
        };
        let mut numbers: Vec<_> = self
            .readings
            .iter()
            .filter(is_unexplained)
            .map(Reading::first)
            .collect();
        numbers.sort_unstable();
        if numbers.len() < 2 || self.is_sure() {
            return;
        }
        let is_a_row_each = match table.likeliest(Role::Analyte) {
            Some(names) => names.profile.distinct * 2 >= names.profile.filled,
            None => table.sample.len() < numbers.len(),
        };
        let is_one_line = table.sample.len() == 1;
        let are_headed = table.found.heading.is_some();
        let mut add = |answer, role, is_likeliest: bool| {
            let strength = if is_one_line { SURE } else { UNEXPLAINED };
            let reading = Reading {
                answer,
                ..Reading::new(numbers.clone(), role, strength)
            };
            self.readings
                .insert(if is_likeliest { 0 } else { self.readings.len() }, reading);
        };
        if !has_analytes {
            let is_likeliest = are_headed;
            add(Answer::Apart, Role::Series, is_likeliest);
        }
        if numbers.len() >= 3 {
            add(Answer::Across, Role::Replicate, is_a_row_each);
        }
        if let [one, other] = numbers[..] {
            let pair = [[one, other], [other, one]]
                .into_iter()
                .find(|pair| is_low(table, pair[1], pair[0]));
            self.readings.extend(pair.map(|[spikes, blanks]| Reading {
                columns: vec![
                    ColumnRole {
                        column: spikes,
                        role: Role::Replicate,
                    },
                    ColumnRole {
                        column: blanks,
                        role: Role::Blank,
                    },
                ],
                strength: UNEXPLAINED,
                answer: Answer::SpikesAndBlanks,
            }));
        }
    }

    /// Whether the file leaves no doubt that the strongest reading is the right one.
    pub(super) fn is_sure(&self) -> bool {
        let [best, others @ ..] = &self.readings[..] else {
            return !self.blanks.is_empty();
        };
        let could_be = |it: &&Reading| {
            it.strength > UNLIKELY && !self.table.columns[it.first()].profile.is_constant()
        };
        let mut others = others.iter().filter(could_be);
        let is_rival = |other: &Reading| {
            other.strength + CLOSE > best.strength && !self.agree(best.first(), other.first())
        };
        let is_constant = |it: &Reading| self.table.columns[it.first()].profile.is_constant();
        match best.strength {
            // One number in every row is more likely what was added.
            _ if is_constant(best)
                && !self.are_samples
                && !self.readings.iter().all(is_constant) =>
            {
                false
            }
            strength if strength >= WORDED - 5 => !others.any(is_rival),
            strength
                if strength >= VAGUE - 5 && self.table.columns[best.first()].meaning.is_some() =>
            {
                others.all(|it| self.table.columns[it.first()].profile.fractions == 0)
            }
            strength => {
                strength > UNLIKELY + 5 && self.blanks.is_empty() && others.next().is_none()
            }
        }
    }

    /// Whether two columns would give much the same MDL, or are never filled in the same rows.
    fn agree(&self, one: usize, other: usize) -> bool {
        let units = &self.table.header.units;
        let scale = 10_f64.powi(units::shift_if_needed(&units[other], &units[one]).unwrap_or(0));
        let ratios = self.table.ratios(other, one);
        let differing = ratios
            .iter()
            .filter(|ratio| (*ratio * scale - 1.0).abs() > 0.2);
        differing.count() * 4 <= ratios.len() * 3
    }
}

/// Whether a column is low beside the spikes and does not follow them, as blanks would be.
pub(super) fn is_low(table: &ScoredTable<'_>, column: usize, spikes: usize) -> bool {
    let ratios = table.ratios(column, spikes);
    let low = ratios.iter().filter(|ratio| **ratio < 0.5).count();
    low * 5 >= ratios.len() * 4
}
