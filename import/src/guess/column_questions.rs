//! What is asked of a table's columns, where neither their headings nor their cells decide.

use super::result_columns::{self, Reading, ResultColumns};
use super::scored::Naming;
use super::scored::ScoredColumn;
use super::table::ScoredTable;
use crate::asker::Asker;
use crate::question::{Answer, Need, Question, Topic};
use crate::read::Row;
use crate::role::{COLLECTED, DATE, LEVEL, Role};
use crate::vocabulary::HOUSEKEEPING;
use mdl_engine::study::dates;
use mdl_engine::text::folded;
use mdl_engine::words::{a_few, list};

/// A question offers this many columns at most. The user can point at any other.
const MOST_OFFERED: usize = 6;

/// Names columns. A single one comes with its first cells: `“Net” (0.20, 0.21, 0.22…)`.
fn describe(table: &ScoredTable<'_>, columns: &[usize]) -> String {
    let [column] = *columns else {
        return list(&a_few(columns.iter().map(|it| table.name(*it))));
    };
    let cells = table
        .sample
        .iter()
        .map(|row| row.get(column))
        .filter(|it| !it.is_empty());
    let mut examples: Vec<String> = cells.map(|it| it.chars().take(12).collect()).collect();
    // Two columns may both start with a run of zeros.
    examples.dedup();
    examples.truncate(3);
    format!("{} ({}…)", table.name(column), examples.join(", "))
}

pub(super) fn results<'a>(
    table: &ScoredTable<'_>,
    found: &'a ResultColumns<'_>,
    asker: &mut Asker<'_>,
) -> Option<&'a Reading> {
    let best = found.readings.first()?;
    let is_of_columns = |it: &&Reading| matches!(it.answer, Answer::Columns(_));
    let (columns, ways): (Vec<_>, Vec<_>) = found.readings.iter().partition(is_of_columns);
    let varies = |it: &&Reading| *it == best || !found.column(it).profile.is_constant();
    let columns = columns.into_iter().filter(varies).take(MOST_OFFERED);
    let offered: Vec<_> = columns.chain(ways).collect();
    let columns = |it: &Reading| it.columns.iter().map(|it| it.column).collect::<Vec<_>>();
    let lit: Vec<_> = offered.iter().flat_map(|it| columns(it)).collect();
    let text = match found.blanks[..] {
        [] => "Which column holds the results?",
        _ => "Which column holds the MDL spikes?",
    };
    let mut question = table.question(Topic::ResultColumns, text, &lit);
    for reading in &offered {
        let wording = match reading.answer {
            Answer::Apart => "Each column of numbers is an analyte of its own".into(),
            Answer::Across => "The numbers across each row are its replicates".into(),
            Answer::SpikesAndBlanks => {
                let [spikes, blanks] = [0, 1].map(|it| table.name(reading.columns[it].column));
                format!("{spikes} holds spikes, and {blanks} holds blanks")
            }
            _ => describe(table, &columns(reading)),
        };
        question = question.option(reading.answer.clone(), wording);
    }
    let question = question.option(Answer::Nothing, "None of them");
    let answer = asker.ask(question.likeliest(best.answer.clone()))?;
    offered.into_iter().find(|reading| reading.answer == answer)
}

/// Asks whether some columns hold method blanks, which is never taken for granted.
pub(super) fn are_blanks(table: &ScoredTable<'_>, columns: &[usize]) -> Question {
    let text = format!(
        "Are the numbers under {} method blanks?",
        describe(table, columns)
    );
    let question = table.question(Topic::BlankColumns, &text, columns);
    question
        .yes_or_no("import them as blanks", "leave them out")
        .likeliest(Answer::No)
}

/// Asks of the columns that have no role yet, and that may have one which would change the results.
pub(super) fn of_unused_columns(
    table: &ScoredTable<'_>,
    roles: &mut [Role],
    asker: &mut Asker<'_>,
) {
    let Some(results) = roles
        .iter()
        .position(|it| it.holds_results() && *it != Role::Blank)
    else {
        return;
    };
    let (said, is_series) = (&table.said, roles[results] == Role::Series);
    let mut unused = Unused {
        table,
        roles,
        asker,
    };
    if !said.has(Role::Analyte) && !is_series && table.columns[results].naming != Naming::Analyte {
        unused.analyte();
    }
    if !said.has(DATE) && !said.has(COLLECTED) {
        unused.date(if table.are_samples { COLLECTED } else { DATE });
    }
    if is_series {
        unused.other_analytes();
    }
    if !table.are_samples && !said.has(LEVEL) {
        unused.level(results);
    }
    if !table.are_samples && !table.names_its_rows() && !is_series {
        unused.blanks(results);
    }
}

struct Unused<'a, 'b> {
    table: &'a ScoredTable<'a>,
    roles: &'a mut [Role],
    asker: &'a mut Asker<'b>,
}

/// Whether a column holds numbers that nothing explains.
fn is_unexplained(own: &ScoredColumn) -> bool {
    let is_explained = own.meaning.is_some() || own.is_ruled_out || own.is_signal;
    own.profile.is_numbers() && !own.profile.counts_up && !is_explained
}

impl Unused<'_, '_> {
    fn find(&self, test: impl Fn(&ScoredColumn) -> bool) -> Vec<usize> {
        let is_unused =
            |it: usize| self.roles[it] == Role::Ignored && self.table.said.role(it).is_none();
        let all = 0..self.roles.len();
        all.filter(|it| is_unused(*it) && test(&self.table.columns[*it]))
            .collect()
    }

    fn give(&mut self, columns: &[usize], role: Role) {
        for column in columns {
            self.roles[*column] = role;
        }
    }

    /// Asks which of some columns has a role. Any other of them is not used.
    fn choose(&mut self, role: Role, mut question: Question, columns: &[usize], none: &str) {
        for column in columns.chunks(1) {
            question =
                question.option(Answer::Columns(column.into()), describe(self.table, column));
        }
        self.give(columns, Role::Ignored);
        if let Some(Answer::Columns(chosen)) =
            self.asker.ask(question.option(Answer::Nothing, none))
        {
            self.give(&chosen, role);
        }
    }

    /// Words that come again and again, or one to a row of replicates, may be analytes that are not known.
    fn analyte(&mut self) {
        let is_across = self
            .roles
            .iter()
            .filter(|it| **it == Role::Replicate)
            .count()
            >= 3;
        let mut open = self.find(|own| {
            let (distinct, filled) = (own.profile.distinct, own.profile.filled);
            let fits = if is_across {
                distinct * 2 >= filled
            } else {
                distinct >= 2 && distinct * 4 <= filled
            };
            fits && own.meaning.is_none()
                && own.profile.is_words()
                && !HOUSEKEEPING.is_in(&own.heading.text)
        });
        open.truncate(MOST_OFFERED);
        if !open.is_empty() && !self.roles.contains(&Role::Analyte) {
            let text = "Which column names the analyte?";
            let question = self.table.question(Topic::AnalyteColumn, text, &open);
            let none = "None: the results are all of one analyte";
            self.choose(Role::Analyte, question, &open, none);
        }
    }

    /// Of several columns with as good a claim to the date, the latest is likeliest.
    fn date(&mut self, role: Role) {
        let (table, mut holders) = (
            self.table,
            (0..self.roles.len()).filter(|it| self.roles[*it] == role),
        );
        let (Some(held), None) = (holders.next(), holders.next()) else {
            return;
        };
        let days = |column: usize| -> Vec<_> {
            let day = |row: &Row<'_>| dates::read_alone(row.get(column)).ok().flatten();
            table.sample.iter().map(day).collect()
        };
        let claim = table.columns[held].claim(role);
        let mut open = self.find(|it| it.claim(role) == claim && days(it.index) != days(held));
        open.truncate(MOST_OFFERED);
        open.push(held);
        open.sort_by_cached_key(|column| std::cmp::Reverse(days(*column)));
        let text = match role {
            DATE => "Which column holds the date of the analysis?",
            _ => "Which date decides the day and the month of a sample?",
        };
        if open.len() > 1 {
            let question = table.question(Topic::DateColumn(role), text, &open);
            self.choose(role, question, &open, "None of them");
        }
    }

    /// A plant's own sheet has much besides its tests, so there the others are left out unless asked for.
    fn other_analytes(&mut self) {
        let table = self.table;
        let others = self.find(|it| {
            let varies =
                !it.profile.is_constant() && (table.are_samples || it.profile.fractions > 0);
            is_unexplained(it) && it.naming == Naming::Unknown && varies
        });
        let text = format!(
            "Are these the results of other tests: {}?",
            describe(table, &others)
        );
        let question = table.question(Topic::OtherAnalytes, &text, &others);
        let mut question = question.yes_or_no("import them too", "leave them out");
        if table.are_samples {
            question = question.likeliest(Answer::No).needing(Need::Look);
        }
        if !others.is_empty() && self.asker.is_yes(question) {
            self.give(&others, Role::Series);
        }
    }

    /// With no heading for it, the level may be a steady number that the results stay near.
    fn level(&mut self, results: usize) {
        let table = self.table;
        let is_headed = |it: &ScoredColumn| folded(&it.heading.text).starts_with("conc");
        let is_near =
            |it: &ScoredColumn| it.profile.is_steady() && table.is_near(results, it.index);
        let found = self.find(|it| (is_unexplained(it) || is_headed(it)) && is_near(it));
        if let Some(found) = found.get(..1).filter(|_| !self.roles.contains(&LEVEL)) {
            let text = format!("Does {} hold the spike level?", describe(table, found));
            let question = table.question(Topic::LevelColumn, &text, found);
            let question = question.yes_or_no("it is what was added", "leave it out");
            if self
                .asker
                .is_yes(question.preselected_if(is_headed(&table.columns[found[0]])))
            {
                self.give(found, LEVEL);
            }
        }
    }

    /// Numbers that are low beside the spikes may be their blanks.
    fn blanks(&mut self, spikes: usize) {
        let table = self.table;
        let has_enough = |it: &ScoredColumn| it.profile.values >= table.sample.len().min(2);
        let low =
            self.find(|it| is_unexplained(it) && has_enough(it) && table.is_low(it.index, spikes));
        if let Some(low) = low.first().filter(|_| !self.roles.contains(&Role::Blank)) {
            let mut runs = result_columns::runs(table).into_iter().map(|run| run.1);
            let columns = runs.find(|run| run.contains(low)).unwrap_or(vec![*low]);
            if self.asker.is_yes(are_blanks(table, &columns)) {
                self.give(&columns, Role::Blank);
            }
        }
    }
}
