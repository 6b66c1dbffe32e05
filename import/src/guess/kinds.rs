//! Which of a table's rows are spikes, which are blanks and which are samples.

use std::cmp::Reverse;

use super::corrections::Corrections;
use super::labels::{self, Label};
use super::table::ScoredTable;
use crate::asker::Asker;
use crate::kept;
use crate::layout::{BETWEEN_PARTS, Kinds, LabelBy, PointedCells, TableLayout};
use crate::preview::RowType;
use crate::question::{Answer, Need, Question, Topic};
use crate::role::Role;
use crate::row_names::{AMONG_OTHER_WORDS, AS_A_STANDARD, BARELY, Class};
use crate::vocabulary::{CALIBRATION, FORTIFIED, LOW_STANDARD, OF_ONE_SAMPLE, PLACE};
use mdl_engine::procedures::Procedure;
use mdl_engine::study::Kind;
use mdl_engine::words::{a_few, list};

/// Rarer labels are sorted all the same, and can be pointed at.
const MOST_LISTED: usize = 60;

pub(super) struct Sorter<'a, 'b> {
    layout: &'a TableLayout,
    pub(super) labels: Vec<Label>,
    pub(super) asker: &'a mut Asker<'b>,
}

/// `of_the_table` is what its headings, titles or levels say that its results are. It gives the
/// kinds, and whether nothing at all says so.
pub(super) fn sort(
    table: &ScoredTable<'_>,
    layout: &TableLayout,
    of_the_table: Option<Kind>,
    asker: &mut Asker<'_>,
) -> (Kinds, bool) {
    let (said, are_samples) = (&table.said, of_the_table == Some(Kind::Sample));
    let (label_by, labels) = labels::of(table, layout);
    let mut sorter = Sorter {
        layout,
        labels,
        asker,
    };
    sorter.take_said(said);
    // Once some rows are said to be the spikes, the rest are not.
    let mut of_the_rest = of_the_table.filter(|kind| are_samples || !sorter.has(*kind));
    match () {
        () if said.is_cleared => {}
        () if are_samples => sorter.take_samples(),
        () if label_by == LabelBy::Level => sorter.take_by_level(),
        () => {
            sorter.take_named();
            if sorter.has(Kind::Spike) {
                sorter.ask_of_unknown();
                of_the_rest = None;
            } else if of_the_table == Some(Kind::Spike) && !layout.has(Role::TitledKind) {
                sorter.take_highest();
                sorter.ask_of_unknown();
            } else if of_the_table.is_none() {
                sorter.find_spikes(!said.names.is_empty() || !said.cells.is_empty());
            }
        }
    }
    let is_unknown = of_the_table.is_none()
        && sorter.labels.iter().all(|it| !it.is_decided())
        && said.cells.iter().all(|it| it.kind.is_none());
    sorter.list(of_the_rest);
    let kind = Some(Kind::Sample);
    let areas = said.sample_columns.iter().map(|it| layout.area.column(*it));
    let samples = areas
        .map(|area| PointedCells { area, kind })
        .filter(|_| !are_samples);
    let decided = |it: &Label| {
        Some((
            it.text.to_lowercase(),
            it.kind?.ok_or_else(|| it.shown().into()),
        ))
    };
    let form = sorter
        .asker
        .request
        .procedure()
        .map(|id| Procedure::with_id(id).form);
    let kinds = Kinds {
        of_cells: samples.chain(said.cells.iter().cloned()).collect(),
        label_by,
        of_labels: sorter.labels.iter().filter_map(decided).collect(),
        of_the_rest,
        spikes_are_checks: form
            .is_some_and(|it| it.grid(Kind::Spike).is_none() && it.grid(Kind::Check).is_some()),
    };
    (kinds, is_unknown)
}

fn plural(kind: Kind) -> &'static str {
    match kind {
        Kind::Spike | Kind::Check => "MDL spikes",
        Kind::Blank => "method blanks",
        Kind::Sample => "samples to report",
    }
}

impl Sorter<'_, '_> {
    pub(super) fn has(&self, kind: Kind) -> bool {
        self.labels.iter().any(|it| it.kind == Some(Some(kind)))
    }

    /// Finds the labels that the user has not spoken of, and that pass the test.
    pub(super) fn open(&self, test: impl Fn(&Label) -> bool) -> Vec<usize> {
        (0..self.labels.len())
            .filter(|it| !self.labels[*it].is_said && test(&self.labels[*it]))
            .collect()
    }

    pub(super) fn give(&mut self, labels: &[usize], kind: Option<Kind>) {
        for label in labels {
            self.labels[*label].kind = Some(kind);
        }
    }

    pub(super) fn question(&self, topic: Topic, text: String, labels: &[usize]) -> Question {
        let cells = labels
            .iter()
            .flat_map(|it| self.labels[*it].cells.iter().cloned());
        Question::new(topic.of_layout(&self.layout.signature), text).about(cells)
    }

    pub(super) fn choice(&self, label: usize, text: String) -> Question {
        let topic = Topic::Label(self.labels[label].text.clone());
        self.question(topic, text, &[label])
            .option(Answer::Kind(Kind::Spike), "Spikes")
            .option(Answer::Kind(Kind::Blank), "Blanks")
            .option(Answer::Kind(Kind::Sample), "Samples")
            .option(Answer::LeaveOut, "Not used")
    }

    /// Takes what was kept, then what was pointed at, and then what was chosen in the list.
    fn take_said(&mut self, said: &Corrections) {
        let kept = self.asker.kept(&self.layout.signature);
        let kept = kept.into_iter().flat_map(kept::labels);

        let pointed = said.names.iter().map(|it| (it.name.as_str(), it.kind));
        let all: Vec<_> = kept.chain(pointed).collect();
        for place in 0..self.labels.len() {
            let text = self.labels[place].text.to_lowercase();
            let has = |part: &str| {
                text.split(BETWEEN_PARTS)
                    .any(|own| own == part.to_lowercase())
            };
            let found = all.iter().rfind(|it| it.0.split(BETWEEN_PARTS).all(has));
            let choice = self.choice(place, String::new());
            let kind = match self.asker.request.answer(&choice.id) {
                Some(_) => self.asker.said(&choice).as_ref().map(Answer::kind),
                None => found.map(|it| it.1),
            };
            (self.labels[place].kind, self.labels[place].is_said) = (kind, kind.is_some());
        }
    }

    /// Asks whether some labels are of this kind, and gives them the answer.
    fn ask_whether(&mut self, labels: &[usize], kind: Kind, need: Need) {
        let names = list(&a_few(labels.iter().map(|it| self.labels[*it].shown())));
        let text = format!("Some rows are named {names}. Are they {}?", plural(kind));
        let question = self.question(Topic::DoubtfulLabels(kind), text, labels);
        let question = question.yes_or_no(
            &format!("they are {}", plural(kind)),
            "leave those rows out",
        );
        if !labels.is_empty() {
            let is_so = self
                .asker
                .is_yes(question.likeliest(Answer::No).needing(need));
            self.give(labels, is_so.then_some(kind));
        }
    }

    /// Every row is a sample, unless it is named as quality control or has a spike level.
    fn take_samples(&mut self) {
        let is_typed = self.labels.iter().any(|it| it.of_type.is(Kind::Sample));
        let is_qc = |it: &Label| {
            it.says.is_spike_or_blank() || it.says.class == Class::OtherQc || it.with_level > 0
        };
        // `Effluent rep 2` and a type that is not known may be samples after all.
        let is_open = |it: &Label| match it.says.class {
            Class::Kind(Kind::Spike) => PLACE.is_in(&it.text) && !FORTIFIED.is_in(&it.text),
            Class::Unknown => is_typed && it.has_type,
            _ => false,
        };
        self.give(&self.open(is_qc), None);
        self.ask_whether(&self.open(is_open), Kind::Sample, Need::Answer);
    }

    /// A name that only may be a blank's or a spike's is asked about, unless it is the only one.
    fn take_named(&mut self) {
        let is_other = |it: &Label| it.says.class == Class::OtherQc;
        self.give(&self.open(|it| is_other(it) || PLACE.is_in(&it.text)), None);
        let is_standard = |it: &Label| LOW_STANDARD.is_in(&it.text) || CALIBRATION.is_in(&it.text);
        let has_standards = self.labels.iter().any(|it| is_other(it) && is_standard(it));
        let is_a_run = self.open(|it| it.says.class == Class::Unknown).len() >= 3;
        for kind in [Kind::Spike, Kind::Blank, Kind::Check] {
            let named = self.open(|it| it.says.is(kind));
            self.give(&named, Some(kind));
            let strengths = named.iter().map(|it| self.labels[*it].says.strength);
            let surest = strengths.max().unwrap_or(0);
            let is_less_sure = |it: &Label| match (kind, it.says.strength) {
                // Beside standards, a bare "Blank" is the calibration's.
                (Kind::Blank, BARELY) => has_standards && surest > BARELY,
                (Kind::Blank, strength) => strength < BARELY && surest > strength,
                // One or two of a run's samples are spiked to check their recovery.
                (_, AMONG_OTHER_WORDS) if is_a_run && it.rows < 3 => true,
                (_, strength) => surest >= AS_A_STANDARD.max(strength + 1),
            };
            // `Well A SPK` is a matrix spike, and `Effluent blank` corrects a sample for its color.
            let is_a_samples = |it: &Label| {
                it.says.strength <= BARELY
                    && (it.has_twin || PLACE.is_in(&it.text) || OF_ONE_SAMPLE.is_in(&it.text))
            };
            let doubtful =
                self.open(|it| it.says.is(kind) && (is_less_sure(it) || is_a_samples(it)));
            let labels = || doubtful.iter().map(|it| &self.labels[*it]);
            let is_plain = labels().all(|it| {
                (kind == Kind::Spike && is_a_samples(it))
                    || (kind, it.says.strength) == (Kind::Blank, BARELY)
            });
            let need = match (is_plain, doubtful.len() < named.len()) {
                (true, true) => Need::Nothing,
                (true, false) => Need::Look,
                (false, _) => Need::Answer,
            };
            self.ask_whether(&doubtful, kind, need);
        }
    }

    /// Lists the labels, so that the user can see and change each. Tables with the same headings share one list.
    fn list(&mut self, of_the_rest: Option<Kind>) {
        let is_telling = self.labels.len() > 1 || self.labels.iter().any(|it| it.has_type);
        let mut listed: Vec<_> = (0..self.labels.len()).filter(|_| is_telling).collect();
        if listed.len() > MOST_LISTED {
            listed
                .sort_by_key(|it| Reverse((self.labels[*it].is_decided(), self.labels[*it].rows)));
        }
        for place in listed.into_iter().take(MOST_LISTED) {
            let label = &self.labels[place];
            let (kind, rows) = (label.kind.unwrap_or(of_the_rest), label.rows);
            let question = self.choice(place, label.shown()).needing(Need::Nothing);
            let question = question.likeliest(kind.map_or(Answer::LeaveOut, Answer::Kind));
            let types = &mut self.asker.types;
            match types.iter_mut().find(|it| it.question.id == question.id) {
                Some(known) => known.rows += rows,
                None => types.push(RowType { question, rows }),
            }
        }
    }
}
