//! Which rows are the spikes and the blanks, where their names do not say.

use std::cmp::Reverse;

use super::kinds::Sorter;
use super::labels::Label;
use super::profile::are_close;
use crate::question::{Answer, Need, Topic};
use crate::row_names::Class;
use crate::vocabulary::{CALIBRATION, LOW_STANDARD};
use mdl_engine::stats::median;
use mdl_engine::study::Kind;
use mdl_engine::words::count;

impl Sorter<'_, '_> {
    pub(super) fn take_by_level(&mut self) {
        self.give(&self.open(|it| it.with_level > 0), Some(Kind::Spike));
        for label in self.open(|it| it.with_level == 0) {
            let rows = count(self.labels[label].rows, "row");
            let question = self.choice(
                label,
                format!("The file has no types, and {rows} without a spike level. What are those?"),
            );
            let answer = self.asker.ask(
                question
                    .likeliest(Answer::Kind(Kind::Blank))
                    .needing(Need::Look),
            );
            self.give(&[label], answer.and_then(|it| it.kind()));
        }
    }

    /// Rows of an unknown name may be the blanks that a study lacks, or more of its spikes.
    pub(super) fn ask_of_unknown(&mut self) {
        let spikes = self
            .labels
            .iter()
            .filter(|it| it.kind == Some(Some(Kind::Spike)));
        let usual = median(spikes.flat_map(|it| it.numbers.iter().copied())).unwrap_or(0.0);
        let lacks_blanks = !self.has(Kind::Blank);
        let is_like = |it: &Label| {
            let share = median(it.numbers.iter().copied()).unwrap_or(0.0) / usual;
            it.says.class == Class::Unknown
                && it.kind.flatten().is_none()
                && it.rows >= 3
                && if share < 0.5 {
                    lacks_blanks
                } else {
                    it.has_type && !it.was_asked
                }
        };
        for label in self.open(is_like).into_iter().take(3) {
            let own = &self.labels[label];
            let text = format!(
                "What are the {} named {}?",
                count(own.rows, "row"),
                own.shown()
            );
            let question = self.choice(label, text).likeliest(Answer::LeaveOut);
            let answer = self.asker.ask(question);
            self.give(&[label], answer.and_then(|it| it.kind()));
        }
    }

    /// With no name that says which rows are the spikes, their levels may. Otherwise it asks.
    pub(super) fn find_spikes(&mut self, has_pointed: bool) {
        let could_be = |it: &Label| {
            it.kind.is_none()
                || (it.rows >= 7 && LOW_STANDARD.is_in(&it.text) && !CALIBRATION.is_in(&it.text))
        };
        let mut open = self.open(could_be);
        open.sort_by_key(|it| Reverse((self.labels[*it].with_level > 0, self.labels[*it].rows)));
        let levelled: Vec<_> = open
            .iter()
            .copied()
            .filter(|it| self.labels[*it].with_level > 0)
            .collect();
        if levelled.len() == 1 {
            self.give(&levelled, Some(Kind::Spike));
            return self.ask_of_unknown();
        }
        let Some(first) = open.first().map(|it| &self.labels[*it]) else {
            return;
        };
        let (all, has_blanks) = (
            self.labels.iter().map(|it| it.rows).sum::<usize>(),
            self.has(Kind::Blank),
        );
        let is_most = first.rows * 3 >= all;
        let tells_nothing = !has_blanks
            && (self.labels.len() == 1 || (first.rows < 3 && open.len() == self.labels.len()));
        if has_pointed || tells_nothing || (has_blanks && !is_most && first.rows < 5) {
            return;
        }
        let offered = &open[..open.len().min(6)];
        let text = "Nothing in the file says which rows are the MDL spikes. Which are they?";
        let mut question = self.question(Topic::SpikeLabel, text.into(), offered);
        for label in offered.iter().map(|it| &self.labels[*it]) {
            let wording = format!("{} ({})", label.shown(), count(label.rows, "row"));
            question = question.option(Answer::Label(label.text.clone()), wording);
        }
        if open.len() > 1 {
            question = question.option(
                Answer::All,
                "All the rows that are not named as something else",
            );
        }
        let likeliest = if is_most {
            Answer::Label(first.text.clone())
        } else {
            Answer::Nothing
        };
        let question = question
            .option(Answer::Nothing, "The file has no MDL spikes")
            .option(
                Answer::Kind(Kind::Sample),
                "None: import its samples, to report",
            )
            .likeliest(likeliest);
        // Beside its blanks, an instrument's run has many samples that are plainly no replicates.
        let may_be =
            |it: &usize| self.labels[*it].rows >= 5 && are_close(&self.labels[*it].numbers);
        let need = match has_blanks && !is_most {
            true if offered.iter().any(may_be) => Need::Look,
            true => Need::Nothing,
            false => Need::Answer,
        };
        let answer = self.asker.ask(question.needing(need));
        let is_chosen = |label: &usize| {
            answer == Some(Answer::All)
                || answer == Some(Answer::Label(self.labels[*label].text.clone()))
        };
        let (chosen, others): (Vec<_>, Vec<_>) = open.iter().partition(|it| is_chosen(it));
        self.give(&chosen, Some(Kind::Spike));
        self.give(&others, None);
        self.labels.iter_mut().for_each(|it| it.was_asked = true);
        if !chosen.is_empty() {
            self.ask_of_unknown();
        }
    }
}
