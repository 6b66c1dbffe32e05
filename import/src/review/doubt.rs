//! A question about some results, and what each answer to it does to the layout.

use std::collections::HashMap;

use crate::apply::{FoundResult, FoundStudy, Outcome, ResultLocation};
use crate::area::Area;
use crate::asker::Asker;
use crate::kept;
use crate::layout::{Exception, Skip, TableLayout, column_name};
use crate::question::{Answer, Need, Question, QuestionId, Topic};
use crate::read::{Row, SourceFile};
use crate::request::Request;
use mdl_engine::words::{a_few, list};

pub(super) struct Doubt {
    question: Question,
    results: Vec<ResultLocation>,
    changes: Vec<(Answer, Change)>,
}

pub(super) enum Change {
    Except(Vec<ResultLocation>, Exception),
    /// This is the index of a table.
    JoinRepeats(usize),
}

impl Doubt {
    pub(super) fn needing(mut self, need: Need) -> Self {
        self.question = self.question.needing(need);
        self
    }

    /// Lights these cells, in place of the results.
    pub(super) fn about(mut self, cells: impl IntoIterator<Item = Area>) -> Self {
        self.question = self.question.about(cells);
        self
    }

    pub(super) fn likeliest(mut self, answer: Answer) -> Self {
        self.question = self.question.likeliest(answer);
        self
    }

    pub(super) fn answer(
        mut self,
        answer: Answer,
        wording: &str,
        changes: impl IntoIterator<Item = Change>,
    ) -> Self {
        self.changes
            .extend(changes.into_iter().map(|change| (answer.clone(), change)));
        self.question = self.question.option(answer, wording);
        self
    }

    /// Adds an answer that makes an exception of the results in question.
    pub(super) fn or(self, answer: Answer, wording: &str, exception: Exception) -> Self {
        let change = Change::Except(self.results.clone(), exception);
        self.answer(answer, wording, [change])
    }

    pub(super) fn or_keep(self, wording: &str) -> Self {
        self.answer(Answer::Keep, wording, [])
    }

    pub(super) fn or_leave_out(self, wording: &str, why: Skip) -> Self {
        self.or(Answer::LeaveOut, wording, Exception::LeaveOut(why))
    }

    pub(super) fn or_non_detects(self, wording: &str) -> Self {
        self.or(Answer::NonDetect, wording, Exception::NonDetect)
    }

    pub(super) fn or_exclude(self, reason: &str) -> Self {
        self.or(
            Answer::Exclude,
            "Import as excluded, so that the record has it",
            Exception::Exclude(reason.into()),
        )
    }

    /// Puts the question, and gives what its answer changes.
    pub(super) fn ask(self, asker: &mut Asker<'_>) -> Vec<Change> {
        let answer = asker.ask(self.question);
        let chosen = self
            .changes
            .into_iter()
            .filter(|it| Some(&it.0) == answer.as_ref());
        chosen.map(|it| it.1).collect()
    }
}

impl Change {
    pub(super) fn make(self, tables: &mut [TableLayout], file: &SourceFile) {
        match self {
            Self::Except(locations, exception) => {
                for location in locations {
                    let table = &mut tables[location.table];
                    let row = table.cells(file).row(location.place).number;
                    table.except(
                        row,
                        table.sources[location.source].column,
                        exception.clone(),
                    );
                }
            }
            Self::JoinRepeats(table) => tables[table].joins_repeats = true,
        }
    }
}

/// All that a check may look at.
pub(super) struct ReviewContext<'a> {
    pub(super) file: &'a SourceFile,
    pub(super) tables: &'a [TableLayout],
    pub(super) outcome: &'a Outcome,
    pub(super) request: &'a Request,
}

impl<'a> ReviewContext<'a> {
    pub(super) fn read_tables(&self) -> impl Iterator<Item = (usize, &'a TableLayout)> + use<'a> {
        self.tables
            .iter()
            .enumerate()
            .filter(|it| !it.1.sources.is_empty())
    }

    pub(super) fn studies(&self) -> impl Iterator<Item = &'a FoundStudy> + Clone + use<'a> {
        self.outcome.studies.iter()
    }

    pub(super) fn results(&self) -> impl Iterator<Item = &'a FoundResult> + Clone + use<'a> {
        self.studies().flat_map(FoundStudy::in_use)
    }

    pub(super) fn row(&self, location: ResultLocation) -> Row<'a> {
        self.tables[location.table]
            .cells(self.file)
            .row(location.place)
    }

    pub(super) fn column(&self, location: ResultLocation) -> usize {
        self.tables[location.table].sources[location.source].column
    }

    pub(super) fn column_name(&self, table: usize, column: usize) -> String {
        column_name(&self.tables[table].headings, column)
    }

    pub(super) fn cell(&self, location: ResultLocation) -> Area {
        let sheet = self.tables[location.table].area.sheet;
        Area::cell(sheet, self.row(location).number, self.column(location))
    }

    /// Gives the cells of another column that are in these results' rows.
    pub(super) fn cells_beside(&self, results: &[&FoundResult], column: usize) -> Vec<Area> {
        let beside = |it: &&FoundResult| {
            let own = self.cell(it.location);
            Area::cell(own.sheet, own.rows.start, column)
        };
        results.iter().map(beside).collect()
    }

    /// Starts a doubt, if there are any results to have it about. `text` is given their rows, in words.
    /// The answer is kept with the first one's layout, if its topic is one that is kept.
    pub(super) fn doubt(
        &self,
        topic: Topic,
        results: Vec<ResultLocation>,
        text: impl FnOnce(String) -> String,
    ) -> Option<Doubt> {
        let signature = &self.tables[results.first()?.table].signature;
        let id: QuestionId = match kept::key(&topic) {
            Some(_) => topic.of_layout(signature),
            None => topic.of_file(),
        };
        let question = Question::new(id, text(self.rows(&results)));
        Some(Doubt {
            question: question.about(results.iter().map(|it| self.cell(*it))),
            results,
            changes: vec![],
        })
    }

    /// Names rows for the user, as in `row 5`, `rows 5, 6 and 9`, or `rows 5, 6, 9 and 20 more of Blanks`.
    fn rows(&self, locations: &[ResultLocation]) -> String {
        let mut rows: Vec<_> = locations
            .iter()
            .map(|it| (self.tables[it.table].area.sheet, self.row(*it).number))
            .collect();
        rows.sort_unstable();
        rows.dedup();
        let first = rows.iter().take(3).filter(|row| row.0 == rows[0].0);
        let mut named: Vec<_> = first.map(|row| row.1.to_string()).collect();
        named.extend(
            (rows.len() > named.len()).then(|| format!("{} more", rows.len() - named.len())),
        );
        let noun = if rows.len() == 1 { "row" } else { "rows" };
        match self.file.sheets.as_slice() {
            [_] => format!("{noun} {}", list(&named)),
            sheets => format!("{noun} {} of {}", list(&named), sheets[rows[0].0].name),
        }
    }
}

pub(super) fn locations<'a>(
    results: impl IntoIterator<Item = &'a FoundResult>,
) -> Vec<ResultLocation> {
    results.into_iter().map(|result| result.location).collect()
}

/// Groups the items by key, in the order that the keys first come.
pub(super) fn grouped<T, K: Eq + std::hash::Hash + Clone>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(K, Vec<T>)>::new());
    for item in items {
        let key = key(&item);
        let place = *places.entry(key.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (key, vec![])));
        groups[place].1.push(item);
    }
    groups
}

/// Names studies for the user, as in `Lead`, or `Lead, Zinc and 3 more`.
pub(super) fn named<'a>(studies: impl IntoIterator<Item = &'a FoundStudy>) -> String {
    let mut all: Vec<_> = studies
        .into_iter()
        .map(|found| found.study.name())
        .collect();
    all.dedup();
    list(&a_few(
        all.iter().map(|name| name.chars().take(40).collect()),
    ))
}
