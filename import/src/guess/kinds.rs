//! Which of a table's rows are spikes, which are blanks and which are samples.

use std::cmp::Reverse;

use super::corrections::Corrections;
use super::labels::{self, Label};
use super::scored::ScoredTable;
use crate::area::Area;
use crate::asker::Asker;
use crate::kept;
use crate::layout::{BETWEEN_PARTS, Kinds, LabelBy, PointedCells, TableLayout};
use crate::preview::RowType;
use crate::question::{Answer, Need, Question, Topic};
use crate::row_names::{AMONG_OTHER_WORDS, AS_A_STANDARD, BARELY, Class, FOR_A_STUDY};
use crate::vocabulary::{CALIBRATION, FORTIFIED, LOW_STANDARD, OF_ONE_SAMPLE, PLACE};
use mdl_engine::stats::median;
use mdl_engine::study::Kind;
use mdl_engine::words::{a_few, count, list};

/// Rarer labels are sorted all the same, and can be pointed at.
const MOST_LISTED: usize = 60;

struct Sorter<'a, 'b> {
    layout: &'a TableLayout,
    labels: Vec<Label>,
    asker: &'a mut Asker<'b>,
}

/// `of_the_table` is what its headings, titles or levels say that its results are. It gives the
/// kinds, and whether nothing at all says so.
pub(super) fn sort(
    table: &ScoredTable<'_>,
    layout: &TableLayout,
    said: &Corrections,
    of_the_table: Option<Kind>,
    asker: &mut Asker<'_>,
) -> (Kinds, bool) {
    let are_samples = of_the_table == Some(Kind::Sample);
    let (label_by, labels) = labels::of(table, layout, said, are_samples);
    let mut sorter = Sorter {
        layout,
        labels,
        asker,
    };
    sorter.take_said(said);
    let mut of_the_rest = of_the_table;
    // Once some rows are said to be the spikes, the rest are not.
    let is_said = |kind| {
        sorter
            .labels
            .iter()
            .any(|it| it.is_said && it.kind == Some(Some(kind)))
    };
    if of_the_table.is_some_and(|kind| kind != Kind::Sample && is_said(kind)) {
        of_the_rest = None;
    }
    match () {
        () if said.is_cleared => {}
        () if are_samples => sorter.take_samples(),
        () if label_by == LabelBy::Level => sorter.take_by_level(),
        () => {
            sorter.take_named();
            if sorter.has(Kind::Spike) {
                sorter.ask_of_unknown();
                of_the_rest = None;
            } else if of_the_table.is_none() {
                sorter.find_spikes(!said.names.is_empty() || !said.cells.is_empty());
            }
        }
    }
    let is_unknown = of_the_table.is_none()
        && sorter.labels.iter().all(|it| !it.is_decided())
        && said.cells.iter().all(|it| it.kind.is_none());
    sorter.list(of_the_rest);
    let whole = |column: &usize| PointedCells {
        area: Area {
            rows: Area::ALL_ROWS,
            ..Area::cell(layout.area.sheet, 0, *column)
        },
        kind: Some(Kind::Sample),
    };
    let samples = said
        .sample_columns
        .iter()
        .filter(|_| !are_samples)
        .map(whole);
    let kinds = Kinds {
        of_cells: samples.chain(said.cells.iter().cloned()).collect(),
        label_by,
        of_labels: sorter
            .labels
            .iter()
            .filter_map(|it| Some((it.text.to_lowercase(), it.kind?)))
            .collect(),
        of_the_rest,
        spikes_are_checks: false,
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
    fn has(&self, kind: Kind) -> bool {
        self.labels.iter().any(|it| it.kind == Some(Some(kind)))
    }

    /// Finds the labels that the user has not spoken of, and that pass the test.
    fn open(&self, test: impl Fn(&Label) -> bool) -> Vec<usize> {
        (0..self.labels.len())
            .filter(|it| !self.labels[*it].is_said && test(&self.labels[*it]))
            .collect()
    }

    fn give(&mut self, labels: &[usize], kind: Option<Kind>) {
        for label in labels {
            self.labels[*label].kind = Some(kind);
        }
    }

    fn question(&self, topic: Topic, text: String, labels: &[usize]) -> Question {
        let cells = labels
            .iter()
            .flat_map(|it| self.labels[*it].cells.iter().cloned());
        Question::new(topic.of_layout(&self.layout.signature), text).about(cells)
    }

    fn choice(&self, label: usize, text: String) -> Question {
        let question = self.question(
            Topic::Label(self.labels[label].text.clone()),
            text,
            &[label],
        );
        let kinds = [
            (Kind::Spike, "Spikes"),
            (Kind::Blank, "Blanks"),
            (Kind::Sample, "Samples"),
        ];
        let question = kinds.into_iter().fold(question, |it, (kind, name)| {
            it.option(Answer::Kind(kind), name)
        });
        question.option(Answer::LeaveOut, "Not used")
    }

    /// Takes what was kept, then what was pointed at, and then what was chosen in the list.
    fn take_said(&mut self, said: &Corrections) {
        let kept = self.asker.kept(&self.layout.signature);
        let mut kept: Vec<_> = kept.into_iter().flat_map(kept::labels).collect();
        kept.sort_by_key(|it| it.0.matches(BETWEEN_PARTS).count());
        let pointed = said.names.iter().map(|it| (it.name.as_str(), it.kind));
        let all: Vec<_> = kept.into_iter().chain(pointed).collect();
        for place in 0..self.labels.len() {
            let text = self.labels[place].text.to_lowercase();
            let has = |part: &str| {
                text.split(BETWEEN_PARTS)
                    .any(|own| own == part.to_lowercase())
            };
            let mut kind = all
                .iter()
                .rfind(|it| it.0.split(BETWEEN_PARTS).all(has))
                .map(|it| it.1);
            let id =
                Topic::Label(self.labels[place].text.clone()).of_layout(&self.layout.signature);
            if self.asker.request.answer(&id).is_some() {
                let choice = self.choice(place, String::new());
                kind = self.asker.said(&choice).as_ref().map(Answer::kind);
            }
            (self.labels[place].kind, self.labels[place].is_said) = (kind, kind.is_some());
        }
    }

    /// Asks whether some labels are of this kind, and gives them the answer.
    fn ask_whether(&mut self, labels: &[usize], kind: Kind, is_likely: bool, need: Need) {
        let names = a_few(labels.iter().map(|it| self.labels[*it].shown()));
        let text = format!(
            "Some rows are named {}. Are they {}?",
            list(&names),
            plural(kind)
        );
        let question = self.question(Topic::DoubtfulLabels(kind), text, labels);
        let question = question
            .option(Answer::Yes, format!("Yes: they are {}", plural(kind)))
            .option(Answer::No, "No: leave those rows out")
            .likeliest(if is_likely { Answer::Yes } else { Answer::No });
        if !labels.is_empty() {
            let is_so = self.asker.ask(question.needing(need)) == Some(Answer::Yes);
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
            Class::Kind(Kind::Spike) => {
                it.says.strength < FOR_A_STUDY
                    && PLACE.is_in(&it.text)
                    && !FORTIFIED.is_in(&it.text)
            }
            Class::Unknown => is_typed && it.has_type && it.with_level == 0,
            _ => false,
        };
        self.give(&self.open(is_qc), None);
        self.ask_whether(&self.open(is_open), Kind::Sample, false, Need::Answer);
    }

    fn take_by_level(&mut self) {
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

    /// A name that only may be a blank's or a spike's is asked about, unless it is the only one.
    fn take_named(&mut self) {
        self.give(
            &self.open(|it| it.says.class == Class::OtherQc || PLACE.is_in(&it.text)),
            None,
        );
        let has_standards = self.labels.iter().any(|it| {
            it.says.class == Class::OtherQc
                && (LOW_STANDARD.is_in(&it.text) || CALIBRATION.is_in(&it.text))
        });
        for kind in [Kind::Spike, Kind::Blank, Kind::Check] {
            let named = self.open(|it| it.says.is(kind));
            self.give(&named, Some(kind));
            let surest = named
                .iter()
                .map(|it| self.labels[*it].says.strength)
                .max()
                .unwrap_or(0);
            let is_less_sure = |it: &Label| match (kind, it.says.strength) {
                // Beside standards, a bare "Blank" is the calibration's.
                (Kind::Blank, BARELY) => has_standards && surest > BARELY,
                (Kind::Blank, strength) => strength < BARELY && surest > strength,
                (_, strength) => {
                    strength <= AS_A_STANDARD && surest >= AS_A_STANDARD.max(strength + 1)
                }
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
            let is_likely = labels().all(|it| {
                it.of_type.is(kind)
                    && it.says.strength > AMONG_OTHER_WORDS
                    && !is_a_samples(it)
                    && kind == Kind::Spike
            });
            let need = match (is_plain, doubtful.len() < named.len()) {
                (true, true) => Need::Nothing,
                (true, false) => Need::Look,
                (false, _) => Need::Answer,
            };
            self.ask_whether(&doubtful, kind, is_likely, need);
        }
    }

    /// Rows of an unknown name may be the blanks that a study lacks, or more of its spikes.
    fn ask_of_unknown(&mut self) {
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
                    share <= 1.5 && it.has_type && !it.was_asked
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
    fn find_spikes(&mut self, has_pointed: bool) {
        let could_be = |it: &Label| {
            it.kind.is_none()
                || (it.says.class == Class::OtherQc
                    && it.rows >= 7
                    && LOW_STANDARD.is_in(&it.text)
                    && it.text.contains(' ')
                    && !CALIBRATION.is_in(&it.text))
        };
        let mut open = self.open(could_be);
        open.sort_by_key(|it| Reverse((self.labels[*it].with_level > 0, self.labels[*it].rows)));
        let levelled: Vec<_> = open
            .iter()
            .copied()
            .filter(|it| self.labels[*it].with_level > 0 && self.labels[*it].kind.is_none())
            .collect();
        if levelled.len() == 1
            || (!levelled.is_empty() && levelled.iter().all(|it| !self.labels[*it].has_type))
        {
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
        let is_most = first.rows * 3 >= all && first.rows > 1;
        let usual = |label: &Label| median(label.numbers.iter().copied()).unwrap_or(0.0);
        let are_alike = self
            .labels
            .iter()
            .all(|it| it.kind.is_none() && (0.67..=1.5).contains(&(usual(it) / usual(first))));
        let tells_nothing = !has_blanks
            && (self.labels.len() == 1
                || are_alike
                || (first.rows < 3 && open.len() == self.labels.len()));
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
            |it: &usize| self.labels[*it].rows >= 5 && self.labels[*it].is_like_replicates();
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

    /// Lists the labels, so that the user can see and change each. Tables with the same headings share one list.
    fn list(&mut self, of_the_rest: Option<Kind>) {
        let mut listed: Vec<_> = (0..self.labels.len())
            .filter(|_| self.labels.len() > 1 || self.labels[0].has_type)
            .collect();
        if listed.len() > MOST_LISTED {
            listed
                .sort_by_key(|it| Reverse((self.labels[*it].is_decided(), self.labels[*it].rows)));
        }
        for place in listed.into_iter().take(MOST_LISTED) {
            let label = &self.labels[place];
            let chosen = label
                .kind
                .unwrap_or(of_the_rest)
                .map_or(Answer::LeaveOut, Answer::Kind);
            let question = self
                .choice(place, label.shown())
                .likeliest(chosen)
                .needing(Need::Nothing);
            match self
                .asker
                .types
                .iter_mut()
                .find(|it| it.question.id == question.id)
            {
                Some(known) => known.rows += label.rows,
                None => self.asker.types.push(RowType {
                    question,
                    rows: label.rows,
                }),
            }
        }
    }
}
