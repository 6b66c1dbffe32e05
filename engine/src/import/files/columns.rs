//! Finding a table's headings, and what each column holds.

use super::headings::{RESULT, ROLES, Role, is_total, role};
use super::kinds;
use super::skipped::Skipped;
use super::table::{Row, Table, letters};
use crate::import::preview::{Answers, Question};
use crate::study::reading::{Parts, is_non_detect};
use crate::study::{Column, dates};
use crate::text::folded;

/// How far down the headings are looked for, and how many rows show what a column holds.
const TOP: usize = 60;
const SAMPLE: usize = 300;

pub(super) struct Columns<'a> {
    /// The place of the first row under the headings.
    pub(super) first: usize,
    pub(super) headings: Vec<&'a str>,
    pub(super) roles: Vec<Role>,
}

pub(super) fn is_value(text: &str) -> bool {
    let parts = Parts::of(text);
    let (unit, _) = parts.unit_and_qualifier();
    (parts.has_digits()
        && (unit.is_empty() || crate::study::units::looks_like_unit(unit))
        && unit != "%")
        || is_non_detect(text)
        || parts.less_than
}

pub(super) fn holds_results(role: Role) -> bool {
    matches!(
        role,
        RESULT | Role::Raw | Role::Replicate | Role::Blank | Role::Series
    )
}

fn counts_up(headings: &[&str]) -> bool {
    headings.windows(3).any(|run| run == ["1", "2", "3"])
}

/// A plain number labels a replicate.
fn label_role(label: &str) -> Option<Role> {
    role(label)
        .map(|found| found.0)
        .or_else(|| label.parse::<u8>().ok().map(|_| Role::Replicate))
}

/// Appendix C has its labels down a column. Turned on its side, it is a row for each study.
pub(super) fn turn(table: &Table, skipped: &mut Skipped) -> Result<Option<Table>, String> {
    let top = || table.rows_from(0).take(TOP);
    let is_labels = |column: &usize| {
        let roles: Vec<_> = top()
            .filter_map(|row| Some((label_role(row.get(*column))?, row)))
            .collect();
        let describes = |(found, row): &(Role, Row<'_>)| {
            matches!(
                found,
                Role::Analyte | Role::Method | Role::Cell(Column::Units | Column::Level)
            ) && row.filled().all(|cell| {
                cell.0 <= *column || role(cell.1).is_none_or(|other| other.0 == Role::Analyte)
            })
        };
        let headed = top().any(|row| {
            row.filled()
                .any(|cell| cell.0 > *column && role(cell.1).is_some_and(|other| other.0 == RESULT))
        });
        let named = roles.iter().any(|found| found.0 == Role::Analyte);
        let is_result = |(found, row): &&(Role, Row<'_>)| {
            matches!(found, Role::Replicate | Role::Blank)
                && (named || role(row.get(*column)).is_some())
        };
        roles.iter().filter(is_result).count() >= 2 && roles.iter().any(describes) && !headed
    };
    let Some(column) = (0..3).find(is_labels) else {
        return Ok(None);
    };
    let (mut labelled, mut past_results) = (Vec::new(), false);
    let mut seen_results = false;
    for row in table.rows_from(0) {
        let found = label_role(row.get(column));
        past_results |= seen_results && is_total(row.get(column)).is_some();
        seen_results |= found == Some(Role::Replicate);
        match found {
            Some(Role::Analyte) if seen_results => {
                return Err(format!(
                    "Row {} starts a second study under the first. Put each study in a column of its own.",
                    row.number
                ));
            }
            Some(found) if !past_results || !matches!(found, RESULT | Role::Replicate) => {
                labelled.push(row);
            }
            _ if past_results => skipped.add(
                row.number,
                "Calculated from the results, so it is worked out afresh",
            ),
            _ => skipped.add(row.number, "Its label is not one that is read"),
        }
    }
    table.turned(column, &labelled).map(Some)
}

impl<'a> Columns<'a> {
    pub(super) fn guess(table: &'a Table) -> Self {
        let score = |row: Row<'_>| {
            let mut known: Vec<_> = row.filled().filter_map(|cell| role(cell.1)).collect();
            let cells: Vec<_> = row.filled().map(|cell| cell.1).collect();
            known.extend(
                (counts_up(&cells) && known.iter().any(|found| found.0 == Role::Analyte))
                    .then_some((Role::Replicate, 0)),
            );
            let values = row
                .filled()
                .filter(|cell| is_value(cell.1) && cell.1.parse::<u8>().is_err())
                .count();
            if values > 0
                || (known.len() == 1
                    && row.filled().len() == 2
                    && row.filled().any(|cell| is_value(cell.1)))
            {
                0
            } else {
                known.len() + 10 * usize::from(known.iter().any(|found| holds_results(found.0)))
            }
        };
        let first_value = table
            .rows_from(0)
            .take(TOP)
            .position(|row| row.filled().any(|cell| is_value(cell.1)));
        let best = table
            .rows_from(0)
            .take(TOP)
            .map(score)
            .enumerate()
            .filter(|found| found.1 >= 2)
            .min_by_key(|(_, score)| std::cmp::Reverse(*score));
        let place = best
            .map(|best| best.0)
            .or_else(|| first_value.unwrap_or(1).checked_sub(1));
        let first = place.map_or(0, |place| place + 1);
        let width = table
            .rows_from(first.saturating_sub(1))
            .take(SAMPLE)
            .map(|row| row.width())
            .max()
            .unwrap_or(0);
        let headings = (0..width)
            .map(|column| place.map_or("", |place| table.row(place).get(column)))
            .collect();
        let mut columns = Self {
            first,
            headings,
            roles: vec![Role::Ignored; width],
        };
        columns.guess_by_heading(table);
        if !columns.roles.iter().copied().any(holds_results) {
            columns.guess_by_content(table);
        }
        columns
    }

    fn sample(
        &self,
        table: &'a Table,
        column: usize,
    ) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        table
            .rows_from(self.first)
            .take(SAMPLE)
            .map(move |row| row.get(column))
            .filter(|text| !text.is_empty())
    }

    fn guess_by_heading(&mut self, table: &'a Table) {
        let numbered = counts_up(&self.headings);
        let role = |heading: &str| {
            role(heading).or_else(|| {
                label_role(heading)
                    .filter(|_| numbered)
                    .map(|role| (role, 0))
            })
        };
        let found: Vec<_> = self
            .headings
            .iter()
            .enumerate()
            .filter_map(|(column, heading)| role(heading).map(|(role, rank)| (column, role, rank)))
            .collect();
        let has = |wanted: Role| found.iter().filter(|found| found.1 == wanted).count();
        // `Result 1` beside a Result column is some other field of a long export.
        let across = has(RESULT) + has(Role::Raw) == 0 || has(Role::Replicate) >= 3;
        for (wanted, ..) in ROLES {
            let candidates = found.iter().filter(|found| found.1 == wanted);
            let useless = |column: usize| match wanted {
                Role::Type => !self
                    .sample(table, column)
                    .any(|text| kinds::guess(text).is_some()),
                RESULT => {
                    !self.sample(table, column).any(is_value) || self.is_constant(table, column)
                }
                Role::Raw | Role::Blank | Role::Cell(Column::Level) => {
                    !self.sample(table, column).any(is_value)
                }
                _ => self.sample(table, column).next().is_none(),
            };
            let best = candidates
                .clone()
                .min_by_key(|found| (useless(found.0), found.2));
            let taken = |found: &&(usize, Role, usize)| match wanted {
                Role::Qualifier => true,
                // After `R7`, another `R2` is a correlation.
                Role::Replicate => {
                    across
                        && !(folded(self.headings[found.0]) == "r2"
                            && found.0 > 0
                            && folded(self.headings[found.0 - 1]) != "r1"
                            && self.headings[..found.0].contains(&self.headings[found.0]))
                }
                Role::Blank => across || (has(Role::Type) == 0 && !useless(found.0)),
                RESULT | Role::Raw if across => false,
                // The same heading again starts a second block, side by side.
                _ => best.is_some_and(|best| best.2 == found.2),
            };
            for column in candidates
                .filter(taken)
                .map(|found| found.0)
                .collect::<Vec<_>>()
            {
                self.roles[column] = wanted;
            }
        }
        self.settle_level(table, &found);
    }

    fn is_constant(&self, table: &'a Table, column: usize) -> bool {
        let first = self.sample(table, column).next();
        self.sample(table, column).count() > 2
            && self.sample(table, column).all(|text| Some(text) == first)
    }

    /// `Spike` beside `Blank` is a result, and a `Concentration` that never changes is the level.
    fn settle_level(&mut self, table: &'a Table, found: &[(usize, Role, usize)]) {
        let no_spikes = [RESULT, Role::Raw, Role::Replicate]
            .into_iter()
            .all(|role| self.find(role).is_none());
        if let Some(level) = self.find(Role::Cell(Column::Level)) {
            if no_spikes
                && self.find(Role::Blank).is_some()
                && folded(self.headings[level]) == "spike"
            {
                self.roles[level] = Role::Replicate;
            }
        } else if let Some(level) = found.iter().find(|found| {
            folded(self.headings[found.0]).starts_with("conc")
                && self.roles[found.0] == Role::Ignored
                && self.is_constant(table, found.0)
        }) {
            self.roles[level.0] = Role::Cell(Column::Level);
        }
    }

    fn guess_by_content(&mut self, table: &'a Table) {
        let mut numerical = Vec::new();
        for column in 0..self.roles.len() {
            let sample = self.sample(table, column);
            let (filled, values) = (
                sample.clone().count(),
                sample.clone().filter(|text| is_value(text)).count(),
            );
            let counts_up = filled > 2
                && sample
                    .clone()
                    .zip(1..)
                    .all(|(text, place)| text.parse() == Ok(place));
            let derived = is_total(self.headings[column]).is_some_and(|certain| {
                certain || !matches!(self.headings[column], "N" | "S" | "Sn")
            }) || self.headings[column].contains('%');
            // Numbers under `Analyte 1` are that analyte's results.
            if self.roles[column] == Role::Analyte
                && values == filled
                && self.headings[column].contains(' ')
            {
                self.roles[column] = Role::Ignored;
            }
            if self.roles[column] != Role::Ignored || filled == 0 || counts_up || derived {
                continue;
            }
            if sample.clone().all(|text| {
                (text.contains(['/', '-']) || text.matches('.').count() == 2)
                    && matches!(dates::read_alone(text), Ok(Some(_)))
            }) {
                self.roles[column] = Role::Cell(Column::Date);
            } else if values * 2 > filled {
                numerical.push(column);
            } else if numerical.is_empty() && self.find(Role::Analyte).is_none() {
                let labels = sample
                    .clone()
                    .any(|text| role(text).is_some() || kinds::guess(text).is_some());
                self.roles[column] = if labels {
                    Role::Cell(Column::SampleId)
                } else {
                    Role::Analyte
                };
            }
        }
        let one_row = table.len() == self.first + 1;
        let role = match numerical.as_slice() {
            [only] if self.find(Role::Analyte).is_some() || self.headings[*only].is_empty() => {
                RESULT
            }
            _ if self.find(Role::Analyte).is_some() || (one_row && self.first == 0) => {
                Role::Replicate
            }
            _ => Role::Series,
        };
        for column in numerical {
            self.roles[column] = role;
        }
    }

    pub(super) fn find(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|other| *other == role)
    }

    pub(super) fn signature(&self) -> String {
        self.headings
            .iter()
            .map(|heading| folded(heading))
            .collect::<Vec<_>>()
            .join(",")
    }

    /// Applies the user's corrections, and gives each column as a question.
    pub(super) fn confirm(&mut self, table: &'a Table, answers: &Answers) -> Vec<Question> {
        let options = ROLES.map(|(_, wording, _)| (wording, wording));
        let answered = |column: usize| {
            ROLES
                .iter()
                .find(|known| {
                    answers
                        .get(&format!("column:{column}"))
                        .is_some_and(|answer| answer == known.1)
                })
                .map(|known| known.0)
        };
        let chosen: Vec<_> = (0..self.roles.len()).map(answered).collect();
        let mut questions = Vec::new();
        for (column, heading) in self.headings.iter().enumerate() {
            // A column that the user names takes the place of the one that was guessed.
            let guess = self.roles[column];
            let displaced = !matches!(guess, Role::Replicate | Role::Blank | Role::Series)
                && chosen.iter().zip(&self.headings).any(|(role, other)| {
                    *role == Some(guess) && (other != heading || heading.is_empty())
                });
            self.roles[column] =
                chosen[column].unwrap_or(if displaced { Role::Ignored } else { guess });
            let example: String = self
                .sample(table, column)
                .next()
                .unwrap_or_default()
                .chars()
                .take(40)
                .collect();
            if !heading.is_empty() || !example.is_empty() {
                let label = if heading.is_empty() {
                    format!("Column {}", letters(column))
                } else {
                    heading.chars().take(60).collect()
                };
                let wording = ROLES
                    .iter()
                    .find(|known| known.0 == self.roles[column])
                    .map_or("", |known| known.1);
                questions.push(Question {
                    example,
                    ..Question::new(
                        answers,
                        &format!("column:{column}"),
                        &label,
                        &options,
                        wording,
                    )
                });
            }
        }
        questions
    }
}
