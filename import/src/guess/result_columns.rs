//! Which columns hold the results. The ways of reading them compete by their strength.

use super::corrections::ColumnRole;
use super::headings::Numbered;
use super::result_strength::{self, DOUBTFUL, UNEXPLAINED, UNLIKELY, bonus, is_of_its_kind};
use super::scored::Naming;
use super::scored::ScoredColumn;
use super::table::ScoredTable;
use crate::cell_patterns::{is_date, split_units};
use crate::layout::Caption;
use crate::question::Answer;
use crate::role::{LEVEL, RESULT, Role};
use crate::row_names::{self};
use crate::vocabulary::{LIKELY, SURE, Strength, VAGUE, WEAK, WORDED};
use mdl_engine::study::units;
use mdl_engine::text::folded;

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
    fn new(columns: &[usize], role: Role, strength: Strength) -> Self {
        Self {
            answer: Answer::Columns(columns.into()),
            columns: columns
                .iter()
                .map(|it| ColumnRole::new(*it, role))
                .collect(),
            strength,
        }
    }

    pub(super) fn first(&self) -> usize {
        self.columns[0].column
    }
}

pub(super) struct ResultColumns<'a> {
    table: &'a ScoredTable<'a>,
    /// These columns are headed as blanks. They stand beside the results, and do not compete.
    pub(super) blanks: Vec<usize>,
    /// The strongest is first.
    pub(super) readings: Vec<Reading>,
}

/// Finds the columns whose headings differ only by a rising number, or are dates.
pub(super) fn runs(table: &ScoredTable<'_>) -> Vec<(Option<Role>, Vec<usize>)> {
    let mut runs = Vec::<(Numbered, Vec<usize>)>::new();
    for column in table.columns.iter().filter(|it| !it.is_signal) {
        let (stem, number) = ("/".into(), column.index);
        let dated = is_date(&column.heading.text).then_some(Numbered { stem, number });
        let Some(own) = dated.or_else(|| Numbered::of(&column.heading.text)) else {
            continue;
        };
        match runs.iter_mut().rfind(|run| run.0.stem == own.stem) {
            Some(run) if run.0.number < own.number => {
                run.0 = own;
                run.1.push(column.index);
            }
            _ => runs.push((own, vec![column.index])),
        }
    }
    runs.retain(|(last, columns)| columns.len() >= if last.role().is_some() { 2 } else { 3 });
    runs.into_iter().map(|run| (run.0.role(), run.1)).collect()
}

/// Under a name of its own, a heading's units are only that analyte's.
fn are_twins(one: &ScoredColumn, other: &ScoredColumn) -> bool {
    let [ours, theirs] = [&one.heading, &other.heading].map(|it| match it.label.as_str() {
        "" => folded(&it.text),
        _ => folded(split_units(&it.text).0),
    });
    (ours == theirs && !ours.is_empty()) || (one.is(Role::Replicate) && other.is(Role::Replicate))
}

impl<'a> ResultColumns<'a> {
    /// It leaves out the columns to which the user has given another role.
    pub(super) fn of(table: &'a ScoredTable<'a>) -> Self {
        let is_free = |it: &&ScoredColumn| !table.said.takes(it.index) && !it.is_ruled_out;
        let blanks = table.headed(Role::Blank).filter(is_free);
        let blanks = blanks
            .filter(|it| is_of_its_kind(table, it))
            .map(|it| it.index)
            .collect();
        let mut found = Self {
            table,
            blanks,
            readings: vec![],
        };
        let has_analytes = table.likeliest(Role::Analyte).is_some();
        let mut runs = runs(table);
        let is_a_row_each = has_analytes || table.has(LEVEL) || table.sample.len() <= 2;
        runs.retain(|run| run.0.is_some() || is_a_row_each);
        found.add_runs(&runs);

        let (mut named, singles) = (Vec::new(), found.readings.len());
        let is_single = |it: &&ScoredColumn| runs.iter().all(|run| !run.1.contains(&it.index));
        for own in table.columns.iter().filter(is_free).filter(is_single) {
            let Some(it) = result_strength::of(table, own, !found.blanks.is_empty()) else {
                continue;
            };
            let is_twin = |other: &&mut Reading| are_twins(&table.columns[other.first()], own);
            if it.strength > DOUBTFUL && it.role == RESULT && !has_analytes && found.is_named(own) {
                named.push(own.index);
            } else if let Some(twin) = found.readings[singles..].iter_mut().find(is_twin) {
                twin.columns.push(ColumnRole::new(own.index, it.role));
            } else {
                found
                    .readings
                    .push(Reading::new(&[own.index], it.role, it.strength));
            }
        }
        found.add_named(named);
        found
            .readings
            .sort_by_key(|it| std::cmp::Reverse(it.strength));
        found.add_all_numbers();
        found
    }

    pub(super) fn column(&self, reading: &Reading) -> &'a ScoredColumn {
        &self.table.columns[reading.first()]
    }

    fn add_runs(&mut self, runs: &[(Option<Role>, Vec<usize>)]) {
        let (table, mut replicates) = (self.table, Vec::new());
        for (role, mut columns) in runs.iter().cloned() {
            columns.retain(|column| !table.said.takes(*column));
            let own = || columns.iter().map(|it| &table.columns[*it]);
            match role {
                _ if role == Some(Role::Blank) || own().all(|it| it.profile.values == 0) => {}
                None if own().all(|it| row_names::of_title(&it.heading.label).is_none()) => {
                    let strength = WEAK + bonus(table, &table.columns[columns[0]]);
                    self.readings
                        .push(Reading::new(&columns, Role::Replicate, strength));
                }
                _ => replicates.extend(columns),
            }
        }
        // A few replicates beside a column of results are the injections that it is the mean of.
        let strength = (WORDED + 6 * replicates.len() as Strength).min(SURE + CLOSE + 10);
        if !replicates.is_empty() {
            self.readings
                .push(Reading::new(&replicates, Role::Replicate, strength));
        }
    }

    /// Whether a column is headed by its analyte.
    fn is_named(&self, own: &ScoredColumn) -> bool {
        let is_caption = |it: &Caption| (it.role, it.column) == (Role::Analyte, own.index);
        match own.naming {
            _ if self.table.is_form => self.table.top_captions.iter().any(is_caption),
            Naming::Analyte => true,
            Naming::Reading => self.table.are_samples,
            Naming::Unknown if own.meaning.is_some() => {
                self.table.headed(RESULT).any(|it| it.name != own.name)
            }
            Naming::Unknown => {
                self.blanks.is_empty() && units::is_concentration(&own.heading.units)
            }
            Naming::Nothing => false,
        }
    }

    /// Where most columns of numbers are known analytes, the rest are analytes too.
    fn add_named(&mut self, mut named: Vec<usize>) {
        let is_like = |it: &&Reading| {
            let own = self.column(it);
            own.naming == Naming::Unknown && own.profile.fractions > 0 && it.strength > DOUBTFUL
        };
        let others: Vec<_> = self
            .readings
            .iter()
            .filter(is_like)
            .map(Reading::first)
            .collect();
        if !self.table.are_samples && others.len() <= named.len() {
            self.readings.retain(|it| !others.contains(&it.first()));
            named.extend(others);
        }
        let mut reading = Reading::new(&named, RESULT, LIKELY);
        let is_bare = |it: &&mut ColumnRole| self.table.columns[it.column].meaning.is_none();
        for bare in reading.columns.iter_mut().filter(is_bare) {
            bare.role = Role::Series;
        }
        self.readings.extend((!named.is_empty()).then_some(reading));
    }

    /// Several columns of unexplained numbers may all be results.
    fn add_all_numbers(&mut self) {
        let (table, analytes) = (self.table, self.table.likeliest(Role::Analyte));
        let is_unexplained = |it: &&Reading| {
            it.columns.len() == 1 && it.strength > DOUBTFUL && self.column(it).meaning.is_none()
        };
        let numbers = self.readings.iter().filter(is_unexplained);
        let mut numbers: Vec<_> = numbers.map(Reading::first).collect();
        numbers.sort_unstable();
        if numbers.len() < 2 || self.is_sure() {
            return;
        }
        let is_a_row_each = match analytes {
            Some(names) => names.profile.distinct * 2 >= names.profile.filled,
            None => table.sample.len() < numbers.len(),
        };
        let mut add = |answer, role, is_likeliest: bool| {
            let is_one_line = is_likeliest && table.sample.len() == 1 && table.heading.is_none();
            let mut reading =
                Reading::new(&numbers, role, if is_one_line { SURE } else { UNEXPLAINED });
            reading.answer = answer;
            let place = if is_likeliest { 0 } else { self.readings.len() };
            self.readings.insert(place, reading);
        };
        if analytes.is_none() {
            add(Answer::Apart, Role::Series, table.heading.is_some());
        }
        if numbers.len() >= 3 {
            add(Answer::Across, Role::Replicate, is_a_row_each);
        } else if table.is_low(numbers[1], numbers[0]) && !table.are_samples {
            let mut reading = Reading::new(&numbers, Role::Replicate, UNEXPLAINED);
            (reading.columns[1].role, reading.answer) = (Role::Blank, Answer::SpikesAndBlanks);
            self.readings.push(reading);
        }
    }

    /// Whether the file leaves no doubt that the strongest reading is the right one.
    pub(super) fn is_sure(&self) -> bool {
        let [best, others @ ..] = &self.readings[..] else {
            return !self.blanks.is_empty();
        };
        let varies = |it: &&Reading| !self.column(it).profile.is_constant();
        let has_others = others.iter().any(|it| varies(&it));
        let mut others = others
            .iter()
            .filter(|it| it.strength > UNLIKELY && varies(it));
        let is_rival = |it: &Reading| it.strength + CLOSE > best.strength && !self.agree(best, it);
        // One number in every row is more likely what was added.
        if !varies(&best) && has_others && !self.table.are_samples {
            false
        } else if best.strength >= WORDED - 5 {
            !others.any(is_rival)
        } else if best.strength >= VAGUE - 5 && self.column(best).meaning.is_some() {
            others.all(|it| self.column(it).profile.fractions == 0)
        } else {
            best.strength > DOUBTFUL && self.blanks.is_empty() && others.next().is_none()
        }
    }

    /// Whether two columns would give much the same MDL, or are never filled in the same rows.
    fn agree(&self, one: &Reading, other: &Reading) -> bool {
        let [to, from] = [one, other].map(|it| &self.column(it).heading.units);
        let scale = 10_f64.powi(units::shift_if_needed(from, to).unwrap_or(0));
        let ratios = self.table.ratios(other.first(), one.first());
        let differing = ratios.iter().filter(|it| (*it * scale - 1.0).abs() > 0.2);
        differing.count() * 4 <= ratios.len() * 3
    }
}
