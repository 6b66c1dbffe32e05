//! Reading a study's rows, and saying at each what became of it.

use rust_decimal::Decimal;

use super::Sheet;
use crate::Day;
use crate::evaluation::Standing;
use crate::stats::Summary;
use crate::stats::number::float;
use crate::study::dates::{self, Order};
use crate::study::reading::{self, Reading, Unreadable};
use crate::study::{Column, Kind, Measurement, field, units};
use crate::text::{among, folded, same_name};
use crate::words::quoted;

/// A row that could be read and is not excluded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    /// Its place among all the study's measurements.
    pub(crate) index: usize,
    /// Its row number in its grid.
    pub(crate) position: usize,
    pub(crate) row: &'a Measurement,
    /// `None` for a non-detect.
    pub(crate) value: Option<Decimal>,
    /// The x of `<x`.
    pub(crate) censored_at: Option<Decimal>,
    pub(crate) level: Option<Decimal>,
    pub(crate) day: Option<Day>,
    /// The analysis date stands in where none is given.
    pub(crate) prepared: Option<Day>,
    pub(crate) identified: bool,
    pub(crate) instrument: &'a str,
}

impl<'a> Entry<'a> {
    pub(crate) fn number(&self) -> Option<f64> {
        self.value.map(float)
    }

    /// Numerical, above zero and identified.
    pub(crate) fn is_detected(&self) -> bool {
        self.identified && self.value.is_some_and(|value| value > Decimal::ZERO)
    }

    /// The preparation date stands in where no batch is named.
    pub(crate) fn batch(&self) -> Option<(&'a str, Option<Day>)> {
        match self.row.get(Column::Batch) {
            "" => self.prepared.map(|day| ("", Some(day))),
            name => Some((name, None)),
        }
    }
}

pub(crate) fn numbers(entries: &[Entry<'_>]) -> Vec<f64> {
    entries.iter().filter_map(Entry::number).collect()
}

pub(crate) fn summary(entries: &[Entry<'_>]) -> Option<Summary> {
    Summary::of(
        &entries
            .iter()
            .filter_map(|entry| entry.value)
            .collect::<Vec<_>>(),
    )
}

/// These entries' cells, for a workbook formula.
pub(crate) fn cells(entries: &[Entry<'_>]) -> String {
    format!(
        "{{rows {}}}",
        entries
            .iter()
            .map(|entry| entry.index.to_string())
            .collect::<Vec<_>>()
            .join(" ")
    )
}

/// How many different values there are, counting no further than 7, the most that a rule asks for.
pub(crate) fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> usize {
    let mut seen = Vec::new();
    for value in values {
        if !seen.contains(&value) {
            seen.push(value);
        }
        if seen.len() == 7 {
            break;
        }
    }
    seen.len()
}

/// Entries by a name, whatever its case, in the order that the names first appear.
pub(crate) fn grouped<'a>(
    entries: &[Entry<'a>],
    name: &dyn Fn(&Entry<'a>) -> &'a str,
) -> Vec<(&'a str, Vec<Entry<'a>>)> {
    let mut groups: Vec<(&str, Vec<Entry<'a>>)> = Vec::new();
    for entry in entries {
        let name = name(entry);
        match groups
            .iter_mut()
            .find(|group| group.0 == name || same_name(group.0, name))
        {
            Some(group) => group.1.push(*entry),
            None => groups.push((name, vec![*entry])),
        }
    }
    groups
}

/// What a grid's rows are read by.
struct Reader<'a> {
    /// Whether the grid has each column.
    has: [bool; Column::ALL.len()],
    order: Order,
    instrument: &'a str,
    /// The last spike level read. Most rows repeat it.
    level: (&'a str, Option<Decimal>),
}

impl<'a> Sheet<'a> {
    /// The readable rows of a kind. They count as used until they are left out.
    pub(crate) fn entries(&mut self, kind: Kind) -> Vec<Entry<'a>> {
        let Some(grid) = self.procedure.form.grid(kind) else {
            return vec![];
        };
        let study = self.study;
        let dates = study
            .measurements
            .iter()
            .flat_map(|row| [row.get(Column::Date), row.get(Column::Prepared)]);
        let mut reader = Reader {
            has: Column::ALL.map(|column| grid.has(column)),
            order: Order::likely(dates),
            instrument: study.get(&field::INSTRUMENT),
            level: ("", None),
        };
        let mut entries = Vec::new();
        for (place, (index, row)) in study.of_kind(kind).enumerate() {
            if row.get(Column::Result).is_empty() {
                continue;
            }
            if row.is_excluded() {
                self.mark(index, Standing::Excluded, row.get(Column::Excluded).into());
                continue;
            }
            match self.entry(&mut reader, index, place + 1, row) {
                Ok(entry) => {
                    self.out.rows[index].standing = Standing::Used;
                    entries.push(entry);
                }
                Err(_)
                    if dates::read(row.get(Column::Date), reader.order)
                        .is_ok_and(|day| day.is_some() && day < self.earliest) =>
                {
                    self.mark(index, Standing::LeftOut, "Before the period in use".into());
                }
                Err((column, problem)) => self.unreadable(index, place + 1, column, problem),
            }
        }
        entries
    }

    fn entry(
        &mut self,
        reader: &mut Reader<'a>,
        index: usize,
        position: usize,
        row: &'a Measurement,
    ) -> Result<Entry<'a>, (Column, String)> {
        let cell = |column| {
            if reader.has[column as usize] {
                row.get(column)
            } else {
                ""
            }
        };
        let (text, row_units) = (row.get(Column::Result), cell(Column::Units));
        if !row_units.is_empty() && !units::same(row_units, self.units) {
            return Err((
                Column::Units,
                Unreadable::units(row_units, self.units).about(text),
            ));
        }
        let (value, censored_at) = match reading::read(text, self.units, self.comma) {
            Ok(Reading::Number(value)) => (Some(value), None),
            Ok(Reading::NonDetect(limit)) => (None, limit),
            Ok(Reading::Empty) => return Err((Column::Result, Unreadable::NotANumber.about(text))),
            Err(cause) => {
                if cause == Unreadable::OpenMark {
                    self.ask_about_comma(text);
                }
                return Err((Column::Result, cause.about(text)));
            }
        };
        if cell(Column::Level) != reader.level.0 {
            let level = reading::read_number(cell(Column::Level), self.units, self.comma)
                .map_err(|why| (Column::Level, format!("The spike {why}")))?;
            if level.is_some_and(|level| level <= Decimal::ZERO) {
                return Err((
                    Column::Level,
                    "The spike must be greater than zero. Enter an unspiked result as a blank."
                        .into(),
                ));
            }
            reader.level = (cell(Column::Level), level);
        }
        let read_day = |column| {
            if cell(column).is_empty() {
                Ok(None)
            } else {
                dates::read(cell(column), reader.order).map_err(|why| (column, why.to_string()))
            }
        };
        let (day, prepared) = (read_day(Column::Date)?, read_day(Column::Prepared)?);
        if let (Some(day), Some(prepared)) = (day, prepared)
            && day < prepared
        {
            return Err((
                Column::Date,
                format!("It was analyzed on {day}, before it was prepared on {prepared}."),
            ));
        }
        let identified = match cell(Column::Identified) {
            "" => true,
            text if among(&folded(text), "yes y true pass 1") => true,
            text if among(&folded(text), "no n false fail 0") => false,
            text => {
                return Err((
                    Column::Identified,
                    format!("Identified must be yes or no, not {}.", quoted(text)),
                ));
            }
        };
        let instrument = Some(cell(Column::Instrument))
            .filter(|name| !name.is_empty())
            .unwrap_or(reader.instrument);
        Ok(Entry {
            index,
            position,
            row,
            value,
            censored_at,
            level: reader.level.1,
            day,
            prepared: prepared.or(day),
            identified,
            instrument,
        })
    }

    fn ask_about_comma(&mut self, text: &str) {
        if self
            .out
            .guidance
            .questions
            .iter()
            .all(|question| question.key != field::COMMA.key)
        {
            let answers = vec![
                ("decimal", "The decimal mark".into()),
                ("thousands", "A thousands mark".into()),
            ];
            self.ask(
                field::COMMA.key,
                format!(
                    "{} can be read two ways. What is a comma in these results?",
                    quoted(text)
                ),
                answers,
            );
        }
    }

    fn mark(&mut self, index: usize, standing: Standing, note: String) {
        let row = &mut self.out.rows[index];
        (row.standing, row.note) = (standing, note);
    }

    fn unreadable(&mut self, index: usize, position: usize, column: Column, problem: String) {
        self.out
            .guidance
            .cells_at_fault
            .push((index, column as usize));
        let noun = self
            .procedure
            .form
            .grid(self.study.measurements[index].kind)
            .map_or("Row", |grid| grid.noun);
        self.problems.push(format!("{noun} {position}: {problem}"));
        self.mark(index, Standing::Unreadable, problem);
    }

    /// Marks a row that must be corrected or excluded before there is a verdict.
    pub(crate) fn refuse(&mut self, entry: &Entry<'_>, column: Column, problem: String) {
        self.unreadable(entry.index, entry.position, column, problem);
    }

    pub(crate) fn flag(&mut self, entry: &Entry<'_>, note: String) {
        self.mark(entry.index, Standing::Flagged, note);
    }

    pub(crate) fn leave_out(&mut self, entry: &Entry<'_>, reason: &str) {
        self.mark(entry.index, Standing::LeftOut, reason.into());
        self.out.rows[entry.index].recovery = None;
    }

    /// Leaves out each entry for which there is a reason, and says how many went.
    pub(crate) fn sift(
        &mut self,
        entries: &mut Vec<Entry<'a>>,
        reason: &dyn Fn(&Entry<'a>) -> Option<String>,
    ) -> usize {
        let before = entries.len();
        entries.retain(|entry| {
            reason(entry)
                .map(|reason| self.leave_out(entry, &reason))
                .is_none()
        });
        before - entries.len()
    }

    /// Keeps the `most` newest entries, oldest first. Undated rows count as older than dated ones.
    pub(crate) fn keep_latest(&mut self, entries: &mut Vec<Entry<'a>>, most: usize) {
        entries.sort_by_key(|entry| entry.day);
        let reason = format!("Not among the latest {most}");
        for entry in entries.drain(..entries.len().saturating_sub(most)) {
            self.leave_out(&entry, &reason);
        }
    }

    /// The study's spike level, by default the latest spike's. Spikes at any other are left out, never pooled.
    pub(crate) fn one_level(&mut self, spikes: &mut Vec<Entry<'a>>) -> Option<Decimal> {
        let latest = spikes
            .iter()
            .filter(|spike| spike.level.is_some())
            .max_by_key(|spike| spike.day);
        let level = self.exact(&field::SPIKE).or_else(|| latest?.level)?;
        self.sift(spikes, &|spike| {
            spike
                .level
                .filter(|other| *other != level)
                .map(|other| format!("Spiked at {other}, not {level}"))
        });
        Some(level)
    }

    /// Spikes by level, lowest first. A row without a level has the header's.
    pub(crate) fn by_level(
        &mut self,
        spikes: &[Entry<'a>],
        usual: Option<Decimal>,
    ) -> Vec<(Decimal, Vec<Entry<'a>>)> {
        let mut sets: Vec<(Decimal, Vec<Entry<'a>>)> = Vec::new();
        for spike in spikes {
            let Some(level) = spike.level.or(usual) else {
                self.refuse(
                    spike,
                    Column::Level,
                    "Enter the level that it was spiked at.".into(),
                );
                continue;
            };
            self.recovered(spike, float(level), 0.0);
            match sets.binary_search_by_key(&level, |set| set.0) {
                Ok(place) => sets[place].1.push(*spike),
                Err(place) => sets.insert(place, (level, vec![*spike])),
            }
        }
        sets
    }

    /// Shows a spike's recovery at its row, net of what was there before.
    pub(crate) fn recovered(
        &mut self,
        spike: &Entry<'_>,
        level: f64,
        background: f64,
    ) -> Option<f64> {
        let recovery = spike
            .number()
            .map(|value| (value - background) / level * 100.0)
            .filter(|recovery| recovery.is_finite());
        self.out.rows[spike.index].recovery = recovery;
        recovery
    }
}
