//! What is asked of a table's columns, where neither their headings nor their cells decide.

use super::corrections::Corrections;
use super::result_columns::{self, Reading, ResultColumns, is_low};
use super::scored::{Naming, ScoredTable};
use crate::area::Area;
use crate::asker::Asker;
use crate::layout::column_name;
use crate::question::{Answer, Need, Question, Topic};
use crate::role::{COLLECTED, DATE, LEVEL, Role};
use crate::vocabulary::HOUSEKEEPING;
use mdl_engine::study::dates;
use mdl_engine::text::folded;
use mdl_engine::words::{a_few, list};

/// A question offers this many columns at most. The user can point at any other.
const MOST_OFFERED: usize = 6;

/// Names a column, with its first cells: `“Net” (0.20, 0.21, 0.22…)`.
fn describe(table: &ScoredTable<'_>, column: usize) -> String {
    let cells = table
        .sample
        .iter()
        .map(|row| row.get(column))
        .filter(|it| !it.is_empty());
    let mut examples: Vec<String> = cells.map(|it| it.chars().take(12).collect()).collect();
    // Two columns may both start with a run of zeros.
    examples.dedup();
    examples.truncate(3);
    format!(
        "{} ({}…)",
        column_name(&table.header.headings, column),
        examples.join(", ")
    )
}

fn names(table: &ScoredTable<'_>, columns: &[usize]) -> String {
    match columns {
        [only] => describe(table, *only),
        _ => list(&a_few(
            columns
                .iter()
                .map(|it| column_name(&table.header.headings, *it)),
        )),
    }
}

fn capitalized(mut text: String) -> String {
    text.get_mut(..1).map(str::make_ascii_uppercase);
    text
}

fn about(table: &ScoredTable<'_>, topic: Topic, text: String, columns: &[usize]) -> Question {
    let area = &table.found.area;
    let lit = columns.iter().map(|column| Area {
        rows: table.sample.first().map_or(1, |row| row.number)..area.rows.end,
        ..Area::cell(area.sheet, 0, *column)
    });
    Question::new(topic.of_layout(&table.header.signature), capitalized(text)).about(lit)
}

fn yes_or_no(question: Question, [yes, no]: [&str; 2]) -> Question {
    question
        .option(Answer::Yes, format!("Yes: {yes}"))
        .option(Answer::No, format!("No: {no}"))
}

pub(super) fn results<'a>(
    table: &ScoredTable<'_>,
    found: &'a ResultColumns<'_>,
    asker: &mut Asker<'_>,
) -> Option<&'a Reading> {
    let is_of_columns = |it: &&Reading| matches!(it.answer, Answer::Columns(_));
    let varies = |it: &&Reading| {
        !table.columns[it.first()].profile.is_constant() || Some(*it) == found.readings.first()
    };
    let columns = found
        .readings
        .iter()
        .filter(is_of_columns)
        .filter(varies)
        .take(MOST_OFFERED);
    let offered: Vec<_> = columns
        .chain(found.readings.iter().filter(|it| !is_of_columns(it)))
        .collect();
    let lit: Vec<_> = offered
        .iter()
        .flat_map(|it| &it.columns)
        .map(|it| it.column)
        .collect();
    let text = match found.blanks[..] {
        [] => "Which column holds the results?",
        _ => "Which column holds the MDL spikes?",
    };
    let mut question = about(table, Topic::ResultColumns, text.into(), &lit);
    for reading in &offered {
        let columns: Vec<_> = reading.columns.iter().map(|it| it.column).collect();
        let name = |place: usize| column_name(&table.header.headings, columns[place]);
        let wording = match reading.answer {
            Answer::Apart => "Each column of numbers is an analyte of its own".into(),
            Answer::Across => "The numbers across each row are its replicates".into(),
            Answer::SpikesAndBlanks => {
                format!("{} holds spikes, and {} holds blanks", name(0), name(1))
            }
            _ => names(table, &columns),
        };
        question = question.option(reading.answer.clone(), capitalized(wording));
    }
    let question = question.option(Answer::Nothing, "None of them");
    let answer = asker.ask(question.likeliest(found.readings.first()?.answer.clone()))?;
    offered.into_iter().find(|reading| reading.answer == answer)
}

/// Gives whether columns that may be an instrument's own correction hold method blanks.
pub(super) fn correcting_blanks(
    table: &ScoredTable<'_>,
    columns: &[usize],
    has_own_rows: bool,
    asker: &mut Asker<'_>,
) -> bool {
    let text = format!(
        "{} may be a correction that was made to each row. Does it hold method blanks?",
        names(table, columns)
    );
    let question = about(table, Topic::BlankColumns, text, columns);
    let question = yes_or_no(question, ["import them as blanks", "leave it out"]);
    asker.ask(question.likeliest(Answer::No).preselected_if(has_own_rows)) == Some(Answer::Yes)
}

/// Asks of the columns that have no role yet, and that may have one which would change the results.
pub(super) fn of_unused_columns(
    table: &ScoredTable<'_>,
    roles: &mut [Role],
    (said, are_samples): (&Corrections, bool),
    asker: &mut Asker<'_>,
) {
    let Some(results) = roles
        .iter()
        .position(|it| it.holds_results() && *it != Role::Blank)
    else {
        return;
    };
    let is_said = |role| {
        said.captions.iter().any(|it| it.role == role)
            || said.roles.iter().any(|it| it.role == role)
    };
    let mut unused = Unused {
        table,
        said,
        roles,
        asker,
    };
    if !is_said(Role::Analyte) {
        unused.analyte(results);
    }
    if !is_said(DATE) && !is_said(COLLECTED) {
        unused.date(if are_samples { COLLECTED } else { DATE });
    }
    if unused.roles[results] == Role::Series {
        unused.other_analytes(are_samples);
    }
    if !are_samples && !is_said(LEVEL) {
        unused.level(results);
    }
    if !are_samples && !table.names_its_rows() && unused.roles[results] != Role::Series {
        unused.blanks(results);
    }
}

struct Unused<'a, 'b> {
    table: &'a ScoredTable<'a>,
    said: &'a Corrections,
    roles: &'a mut [Role],
    asker: &'a mut Asker<'b>,
}

impl Unused<'_, '_> {
    fn columns(&self) -> impl Iterator<Item = usize> {
        let is_said = |column| self.said.roles.iter().any(|it| it.column == column);
        (0..self.roles.len()).filter(move |it| self.roles[*it] == Role::Ignored && !is_said(*it))
    }

    /// Gives the columns of numbers that nothing explains.
    fn numbers(&self) -> impl Iterator<Item = usize> {
        self.columns().filter(|column| {
            let own = &self.table.columns[*column];
            own.meaning.is_none()
                && own.profile.is_numbers()
                && !own.is_ruled_out
                && !own.is_signal
                && !own.profile.counts_up
        })
    }

    fn give(&mut self, columns: &[usize], role: Role) {
        for column in columns {
            self.roles[*column] = role;
        }
    }

    fn choose(&mut self, mut question: Question, columns: &[usize], none: &str) -> Option<usize> {
        for column in columns {
            question = question.option(
                Answer::Columns(vec![*column]),
                capitalized(describe(self.table, *column)),
            );
        }
        match self.asker.ask(question.option(Answer::Nothing, none))? {
            Answer::Columns(columns) => columns.first().copied(),
            _ => None,
        }
    }

    /// Words that come again and again, or one to a row of replicates, may be analytes that are not known.
    fn analyte(&mut self, results: usize) {
        let (table, count) = (self.table, |role| {
            self.roles.iter().filter(|it| **it == role).count()
        });
        let is_across = count(Role::Replicate) >= 3;
        let could_be = |column: &usize| {
            let (own, heading) = (&table.columns[*column], &table.header.headings[*column]);
            let profile = &own.profile;
            let fits = if is_across {
                profile.distinct * 2 >= profile.filled
            } else {
                profile.distinct >= 2 && profile.distinct * 4 <= profile.filled
            };
            fits && own.meaning.is_none() && !HOUSEKEEPING.is_in(heading) && profile.is_words()
        };
        let open: Vec<_> = self.columns().filter(could_be).take(MOST_OFFERED).collect();

        let is_named =
            self.roles[results] == Role::Series || table.columns[results].naming == Naming::Analyte;
        if !open.is_empty() && !is_named && count(Role::Analyte) == 0 {
            let question = about(
                table,
                Topic::AnalyteColumn,
                "Which column names the analyte?".into(),
                &open,
            );
            let chosen = self.choose(question, &open, "None: the results are all of one analyte");
            self.give(chosen.as_slice(), Role::Analyte);
        }
    }

    /// Of several columns with as good a claim to the date, the latest is likeliest.
    fn date(&mut self, role: Role) {
        let table = self.table;
        let strength = |column: &usize| {
            table.columns[*column]
                .details
                .iter()
                .find(|it| it.role == role)
                .map(|it| it.strength)
        };
        let [held] = (0..self.roles.len())
            .filter(|it| self.roles[*it] == role)
            .collect::<Vec<_>>()[..]
        else {
            return;
        };
        let days = |column: &usize| -> Vec<_> {
            table
                .sample
                .iter()
                .map(|row| dates::read_alone(row.get(*column)).ok().flatten())
                .collect()
        };
        let rivals = self
            .columns()
            .filter(|it| strength(it) == strength(&held) && days(it) != days(&held));
        let open: Vec<_> = rivals.take(MOST_OFFERED).chain([held]).collect();

        let text = match role {
            DATE => "Which column holds the date of the analysis?",
            _ => "Which date decides the day and the month of a sample?",
        };
        if open.len() > 1 {
            let question = about(table, Topic::DateColumn(role), text.into(), &open);
            let chosen = self.choose(question, &open, "None of them");
            self.give(&open, Role::Ignored);
            self.give(chosen.as_slice(), role);
        }
    }

    /// A plant's own sheet has much besides its tests, so there the others are left out unless asked for.
    fn other_analytes(&mut self, are_samples: bool) {
        let is_like = |column: &usize| {
            let own = &self.table.columns[*column];
            own.naming == Naming::Unknown
                && !own.profile.is_constant()
                && (are_samples || own.profile.fractions > 0)
        };
        let others: Vec<_> = self.numbers().filter(is_like).collect();
        let text = format!(
            "Are these the results of other tests: {}?",
            names(self.table, &others)
        );
        let question = about(self.table, Topic::OtherAnalytes, text, &others);
        let question = yes_or_no(question, ["import them too", "leave them out"]);
        let question = if are_samples {
            question.likeliest(Answer::No).needing(Need::Look)
        } else {
            question
        };
        if !others.is_empty() && self.asker.ask(question) == Some(Answer::Yes) {
            self.give(&others, Role::Series);
        }
    }

    /// With no heading for it, the level may be a steady number that the results stay near.
    fn level(&mut self, results: usize) {
        let table = self.table;
        let is_concentration =
            |column: &usize| folded(&table.header.headings[*column]).starts_with("conc");
        let mut numbers = self
            .numbers()
            .chain(self.columns().filter(is_concentration));
        let found = numbers
            .find(|it| table.columns[*it].profile.is_steady() && table.is_near(results, *it));
        drop(numbers);
        if let Some(column) = found.filter(|_| !self.roles.contains(&LEVEL)) {
            let text = format!("Does {} hold the spike level?", describe(table, column));
            let question = yes_or_no(
                about(table, Topic::LevelColumn, text, &[column]),
                ["it is what was added", "leave it out"],
            );
            if self
                .asker
                .ask(question.preselected_if(is_concentration(&column)))
                == Some(Answer::Yes)
            {
                self.give(&[column], LEVEL);
            }
        }
    }

    fn blanks(&mut self, spikes: usize) {
        let table = self.table;
        let low = self.numbers().find(|it| {
            (table.columns[*it].profile.values > 1 || table.sample.len() == 1)
                && is_low(table, *it, spikes)
        });
        let Some(low) = low.filter(|_| !self.roles.contains(&Role::Blank)) else {
            return;
        };
        let run = result_columns::runs(table)
            .into_iter()
            .find(|run| run.1.contains(&low));
        let columns = run.map_or(vec![low], |run| run.1);
        let text = format!(
            "The numbers under {} are low beside the spikes. Are they method blanks?",
            names(table, &columns)
        );
        let question = yes_or_no(
            about(table, Topic::BlankColumns, text, &columns),
            ["import them as blanks", "leave them out"],
        );
        if self.asker.ask(question.likeliest(Answer::No)) == Some(Answer::Yes) {
            self.give(&columns, Role::Blank);
        }
    }
}
