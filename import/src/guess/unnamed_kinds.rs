//! Which rows are the spikes and the blanks, where their names do not say.

use super::kinds::Sorter;
use super::labels::Label;
use super::profile::are_close;
use crate::question::{Answer, Need, Topic};
use crate::row_names::Class;
use crate::vocabulary::{CALIBRATION, LOW_STANDARD};
use mdl_engine::stats::median;
use mdl_engine::study::Kind;
use mdl_engine::words::count;
use std::cmp::Reverse;

fn usual(label: &Label) -> Option<f64> {
    median(label.numbers.iter().copied())
}

impl Sorter<'_, '_> {
    fn ask_kind(&mut self, label: usize, text: String, likeliest: Answer, need: Need) {
        let question = self.choice(label, text).likeliest(likeliest).needing(need);
        let answer = self.asker.ask(question);
        self.give(&[label], answer.and_then(|it| it.kind()));
    }

    pub(super) fn take_by_level(&mut self) {
        self.give(&self.open(|it| it.with_level > 0), Some(Kind::Spike));
        for label in self.open(|it| it.with_level == 0) {
            let rows = count(self.labels[label].rows, "row");
            let text =
                format!("The file has no types, and {rows} without a spike level. What are those?");
            self.ask_kind(label, text, Answer::Kind(Kind::Blank), Need::Look);
        }
    }

    /// In a table of spikes with several names, the rows that read highest are surely spikes.
    pub(super) fn take_highest(&mut self) {
        let open = self
            .open(|it| it.kind.is_none() && it.rows >= 7)
            .into_iter();
        let height = |it: &usize| usual(&self.labels[*it]).unwrap_or(0.0);
        let highest = open.max_by(|a, b| height(a).total_cmp(&height(b)));
        self.give(highest.as_slice(), Some(Kind::Spike));
    }

    /// Rows of an unknown name may be the blanks that a study lacks, or more of its spikes.
    pub(super) fn ask_of_unknown(&mut self) {
        let spikes = self
            .labels
            .iter()
            .filter(|it| it.kind == Some(Some(Kind::Spike)));
        let half = median(spikes.flat_map(|it| it.numbers.iter().map(|it| it / 2.0)));
        let lacks_blanks = !self.has(Kind::Blank);
        let is_like = |it: &Label| {
            let could_be = if usual(it) < half {
                lacks_blanks
            } else {
                it.has_type && !it.was_asked
            };
            could_be
                && it.says.class == Class::Unknown
                && it.kind.flatten().is_none()
                && it.rows >= 3
        };
        for label in self.open(is_like).into_iter().take(3) {
            let (rows, name) = (
                count(self.labels[label].rows, "row"),
                self.labels[label].shown(),
            );
            let text = format!("What are the {rows} named {name}?");
            self.ask_kind(label, text, Answer::LeaveOut, Need::Answer);
        }
    }

    /// With no name that says which rows are the spikes, their levels may. Otherwise it asks.
    pub(super) fn find_spikes(&mut self, has_pointed: bool) {
        let is_low_standard =
            |it: &Label| LOW_STANDARD.is_in(&it.text) && !CALIBRATION.is_in(&it.text);
        let mut open = self.open(|it| it.kind.is_none() || (it.rows >= 7 && is_low_standard(it)));
        open.sort_by_key(|it| Reverse((self.labels[*it].with_level > 0, self.labels[*it].rows)));
        let levelled = self.open(|it| it.kind.is_none() && it.with_level > 0);
        if levelled.len() == 1 {
            self.give(&levelled, Some(Kind::Spike));
            return self.ask_of_unknown();
        }
        let Some(first) = open.first().map(|it| &self.labels[*it]) else {
            return;
        };
        let (all, has_blanks) = (self.labels.len(), self.has(Kind::Blank));
        let is_most = first.rows * 3 >= self.labels.iter().map(|it| it.rows).sum();
        let tells_nothing = if has_blanks {
            !is_most && first.rows < 5
        } else {
            all == 1 || (first.rows < 3 && open.len() == all)
        };
        if has_pointed || tells_nothing {
            return;
        }
        let offered = &open[..open.len().min(6)];
        let text = "Nothing in the file says which rows are the MDL spikes. Which are they?";
        let mut question = self.question(Topic::SpikeLabel, text.into(), offered);
        let answer_for = |label: &Label| Answer::Label(label.text.clone());
        for label in offered.iter().map(|it| &self.labels[*it]) {
            let wording = format!("{} ({})", label.shown(), count(label.rows, "row"));
            question = question.option(answer_for(label), wording);
        }
        if open.len() > 1 {
            let wording = "All the rows that are not named as something else";
            question = question.option(Answer::All, wording);
        }
        let samples = "None: import its samples, to report";
        let question = question
            .option(Answer::Nothing, "The file has no MDL spikes")
            .option(Answer::Kind(Kind::Sample), samples)
            .likeliest(if is_most {
                answer_for(first)
            } else {
                Answer::Nothing
            });
        // Beside its blanks, an instrument's run has many samples that are plainly no replicates.
        let may_be =
            |it: &usize| self.labels[*it].rows >= 5 && are_close(&self.labels[*it].numbers);
        let need = match has_blanks && !is_most {
            true if offered.iter().any(may_be) => Need::Look,
            true => Need::Nothing,
            false => Need::Answer,
        };
        let answer = self.asker.ask(question.needing(need));
        for label in open {
            let is_chosen =
                [Some(Answer::All), Some(answer_for(&self.labels[label]))].contains(&answer);
            self.give(&[label], is_chosen.then_some(Kind::Spike));
        }
        self.labels.iter_mut().for_each(|it| it.was_asked = true);
        if self.has(Kind::Spike) {
            self.ask_of_unknown();
        }
    }
}
