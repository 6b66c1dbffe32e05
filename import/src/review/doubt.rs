//! A question about some results, and what each answer to it does to the layout.

use super::context::ReviewContext;
use crate::apply::{FoundResult, ResultLocation};
use crate::asker::Asker;
use crate::kept;
use crate::layout::{Exception, Skip, TableLayout};
use crate::question::{Answer, Need, Question, Topic};
use crate::read::SourceFile;
use crate::role::POINT;

/// A doubt about no results at all is never put.
pub(super) struct Doubt {
    question: Question,
    results: Vec<ResultLocation>,
    changes: Vec<(Answer, Change)>,
}

pub(super) enum Change {
    Except(Vec<ResultLocation>, Exception),
    /// This is the index of a table.
    JoinRepeats(usize),
    /// In this table, this column names the sampling points. The grid shows it as that.
    PointColumn(usize, usize),
}

impl Doubt {
    /// `text` is given the results' rows, in words. The answer is kept with the first one's layout,
    /// if its topic is one that is kept.
    pub(super) fn new(
        context: &ReviewContext<'_>,
        topic: Topic,
        results: impl IntoIterator<Item = impl Into<ResultLocation>>,
        text: impl FnOnce(String) -> String,
    ) -> Self {
        let results: Vec<_> = results.into_iter().map(Into::into).collect();
        let kept = results.first().filter(|_| kept::key(&topic).is_some());
        let id = topic.of_layout(kept.map_or("", |it| &context.tables[it.table].signature));
        let text = results.first().map(|_| text(context.rows(&results)));
        let question = Question::new(id, text.unwrap_or_default());
        Self {
            question: question.about(results.iter().map(|it| context.cell(*it))),
            results,
            changes: vec![],
        }
    }

    /// Says what is likeliest, and what is needed of the user all the same.
    pub(super) fn likeliest(mut self, answer: Answer, need: Need) -> Self {
        self.question = self.question.likeliest(answer).needing(need);
        self
    }

    /// Preselects the first answer.
    pub(super) fn preselected(mut self) -> Self {
        self.question = self.question.needing(Need::Look);
        self
    }

    /// Lights another column of the results' rows, in place of the results.
    pub(super) fn lighting(mut self, column: usize) -> Self {
        for cell in &mut self.question.cells {
            *cell = cell.column(column);
        }
        self
    }

    pub(super) fn answer(
        mut self,
        answer: Answer,
        wording: &str,
        changes: impl IntoIterator<Item = Change>,
    ) -> Self {
        let changes = changes.into_iter().map(|it| (answer.clone(), it));
        self.changes.extend(changes);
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
        let wording = "Import as excluded, so that the record has it";
        self.or(Answer::Exclude, wording, Exception::Exclude(reason.into()))
    }

    /// Puts the question, and gives what its answer changes.
    pub(super) fn ask(self, asker: &mut Asker<'_>) -> Vec<Change> {
        let answer = self.results.first().and_then(|_| asker.ask(self.question));
        let is_chosen = |it: &(Answer, Change)| Some(&it.0) == answer.as_ref();
        self.changes
            .into_iter()
            .filter(is_chosen)
            .map(|it| it.1)
            .collect()
    }
}

impl Change {
    pub(super) fn of<'a>(
        results: impl IntoIterator<Item = &'a FoundResult>,
        what: Exception,
    ) -> Self {
        Self::Except(results.into_iter().map(Into::into).collect(), what)
    }

    pub(super) fn make(self, tables: &mut [TableLayout], file: &SourceFile) {
        match self {
            Self::Except(locations, exception) => {
                for at in locations {
                    let table = &mut tables[at.table];
                    let row = table.cells(file).row(at.place).number;
                    table.except(row, table.sources[at.source].column, exception.clone());
                }
            }
            Self::PointColumn(table, column) => tables[table].roles[column] = POINT,
            Self::JoinRepeats(table) => tables[table].joins_repeats = true,
        }
    }
}
