//! Which of the lab's tests each of a file's tables goes to, and what the import then does.
//!
//! A table goes where the user says, or else where `studies` proposes. Whatever `fit` finds in doubt
//! is asked first. Then the table is an `addition` to that test, or makes a `new_test`.

mod addition;
mod answers;
mod fit;
mod gains;
mod join;
mod kept_answers;
mod new_test;
mod overlap;
mod plan;
mod points;
mod second_results;
mod studies;
mod tests_by_name;
mod words;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::incoming::Incoming;
use crate::question::{Answer, Topic};
use addition::Addition;
use answers::TableKey;
pub use answers::{Destination, MergeAnswers};
use fit::Doubt;
pub use join::JoinPlan;
use kept_answers::{KeptAnswer, KeptAnswers};
use mdl_engine::Day;
use mdl_engine::catalogue::{self, spelling};
use mdl_engine::journal::{Choices, Id};
use mdl_engine::study::Study;
pub use plan::{MergePlan, OfferedTest, StudyChange, TablePlan};
use points::LabPoints;
use studies::{Proposal, Studies};
use words::AskedDoubt;

/// What the tables are fitted into.
pub struct MergeContext<'a> {
    pub lab: &'a [Arc<Study>],
    /// The lab's record holds the flows that were entered by hand.
    pub record: &'a Study,
    /// The study on screen takes results that name no analyte. The id is empty if there is none.
    pub open: &'a str,
    /// The user chose the open study by pasting into it, so that needs no question.
    pub is_pasted: bool,
    /// These are the layouts that the lab has kept.
    pub layouts: &'a BTreeMap<String, Choices>,
    pub answers: &'a MergeAnswers,
    pub today: Day,
}

/// Where a table goes, once the user's answers are known.
enum Decision {
    Join {
        place: usize,
        /// The user has said that the table's name means this test.
        is_matched: bool,
    },
    Wait {
        place: usize,
        doubt: Doubt,
    },
    NewTest,
    LeaveOut,
}

/// Takes a file's tables one at a time, so that the page can draw between them.
pub struct ImportMerger<'a> {
    context: MergeContext<'a>,
    is_lab_set_up: bool,
    points: LabPoints,
    studies: Studies<'a>,
    kept: KeptAnswers<'a>,
    asked: Vec<AskedDoubt>,
    tables: Vec<TablePlan>,
    /// This holds the place of each table's study, in the order of the file.
    destinations: Vec<usize>,
    /// This counts the tables so far that the file describes alike.
    alike: HashMap<String, usize>,
}

impl<'a> ImportMerger<'a> {
    /// `changed_layouts` are those that the preview has for the lab to keep.
    pub fn new(context: MergeContext<'a>, changed_layouts: BTreeMap<String, Choices>) -> Self {
        Self {
            is_lab_set_up: context.lab.iter().any(|study| study.was_set_up()),
            points: LabPoints::of(context.record, context.lab),
            studies: Studies::new(context.lab, context.open),
            kept: KeptAnswers::new(context.layouts, changed_layouts),
            asked: vec![],
            tables: vec![],
            destinations: vec![],
            alike: HashMap::new(),
            context,
        }
    }

    pub fn add(&mut self, in_file: &Incoming) {
        let table = &*self.points.with_present_names(in_file);
        let key = self.key_of(table);
        let mut plan = TablePlan {
            id: key.destination().of_file(),
            label: words::label(table),
            details: words::details(table),
            destination: Destination::LeftOut,
            description: String::new(),
            warning: String::new(),
            known_rows: None,
        };
        match self.decide(table, &key) {
            Decision::Join { place, is_matched } => {
                self.join(table, &key, place, is_matched, &mut plan);
            }
            Decision::Wait { place, doubt } => {
                plan.destination = self.destination(place);
                plan.warning = doubt.warning();
            }
            Decision::NewTest => self.make_test(table, &key, &mut plan),
            Decision::LeaveOut => plan.description = words::LEFT_OUT.into(),
        }
        if plan.destination != Destination::LeftOut {
            plan.description = words::followed_by(plan.description, self.points.remarks(in_file));
        }
        self.tables.push(plan);
    }

    pub fn finish(mut self) -> MergePlan {
        let mut questions: Vec<_> = self.asked.iter().map(AskedDoubt::question).collect();
        questions.extend(second_results::ask(&mut self.studies, self.context.answers));
        MergePlan {
            tables: self.tables,
            tests: self.studies.offered(),
            questions,
            changes: self.studies.into_changes(&self.destinations),
            layouts: self.kept.into_layouts(),
        }
    }

    fn key_of(&mut self, table: &Incoming) -> TableKey {
        let described = format!("{}\n{}", table.name(), words::details(table));
        let fingerprint = Id::of(&described).fingerprint();
        let earlier = self.alike.entry(described).or_default();
        *earlier += 1;
        TableKey(format!("{fingerprint}-{earlier}"))
    }

    fn destination(&self, place: usize) -> Destination {
        Destination::Test(self.studies.all[place].id.to_string())
    }

    /// A kept answer holds only while none of the lab's tests has the table's name.
    fn propose(&self, table: &Incoming) -> Result<Proposal, Decision> {
        let is_known = !self.studies.by_name.meant_by(table.name()).is_empty();
        let name = match self.kept.get(table).filter(|_| !is_known) {
            Some(KeptAnswer::LeftOut) => return Err(Decision::LeaveOut),
            Some(KeptAnswer::Test(name)) => name,
            None => table.name(),
        };
        self.studies.propose(name, table).ok_or(Decision::NewTest)
    }

    fn decide(&mut self, table: &Incoming, key: &TableKey) -> Decision {
        let proposed = self.propose(table);
        let chosen = self.context.answers.destination(key);
        if let Some(chosen) = &chosen {
            self.kept.note(table, *chosen == Destination::LeftOut);
        }
        let chosen = match chosen {
            Some(Destination::NewTest) => return Decision::NewTest,
            Some(Destination::LeftOut) => return Decision::LeaveOut,
            Some(Destination::Test(id)) => self.studies.place_of(&id),
            None => None,
        };
        let (place, doubts, is_matched) = match (chosen, proposed) {
            (Some(place), proposed) => {
                let is_usual = proposed.is_ok_and(|it| it.place == place && it.doubts.is_empty());
                let doubts = Doubt::of_mismatches(&self.studies.all[place].study, table);
                (place, doubts, !is_usual)
            }
            (None, Ok(Proposal { place, doubts })) => {
                let is_matched = matches!(
                    doubts.first(),
                    Some(Doubt::SimilarName(_) | Doubt::SeveralMethods)
                );
                (place, doubts, is_matched)
            }
            (None, Err(decision)) => return decision,
        };
        for doubt in doubts {
            if doubt == Doubt::Unnamed && self.context.is_pasted {
                continue;
            }
            let topic = Topic::Fit {
                doubt: doubt.name(),
                table: chosen.map(|_| key.0.clone()),
            };
            match self.ask(topic, &doubt, place) {
                Some(Answer::Join) => {}
                Some(Answer::NewTest) => return Decision::NewTest,
                Some(_) => return Decision::LeaveOut,
                None => return Decision::Wait { place, doubt },
            }
        }
        Decision::Join { place, is_matched }
    }

    fn ask(&mut self, topic: Topic, doubt: &Doubt, place: usize) -> Option<Answer> {
        let (study, answer) = (
            &self.studies.all[place].study,
            self.context.answers.get(&topic).cloned(),
        );
        let test = match doubt {
            Doubt::SeveralMethods => study.title(),
            _ => study.name().into(),
        };
        match self.asked.iter_mut().find(|asked| asked.topic == topic) {
            Some(asked) if asked.tests.last() == Some(&test) => {}
            Some(asked) => asked.tests.push(test),
            None => self.asked.push(AskedDoubt {
                topic,
                doubt: doubt.clone(),
                tests: vec![test],
                answer: answer.clone(),
            }),
        }
        answer
    }

    fn join(
        &mut self,
        table: &Incoming,
        key: &TableKey,
        place: usize,
        is_matched: bool,
        plan: &mut TablePlan,
    ) {
        let adds_known_rows = self.context.answers.adds_known_rows(key);
        let moved_name = Some(table.name()).filter(|name| is_matched && !name.is_empty());
        if let Some(name) = moved_name {
            self.studies.move_name(name, Some(place));
        }
        plan.destination = self.destination(place);
        let test = &mut self.studies.all[place];
        let mut addition = Addition::of(&test.study, table, adds_known_rows);
        addition
            .gains
            .spare_entered_flows(&test.study, self.context.record);
        if addition.changes_the_study() {
            addition.add_to(test.study.to_mut(), self.context.today);
            test.origins = test.origins.iter().chain(addition.origins.iter()).collect();
        }
        test.tables.push(spelling(table.name()));
        plan.description = words::addition(&addition, &test.study);
        plan.warning = words::warning(&addition, &test.study, moved_name);
        plan.known_rows = words::known_rows(key, addition.known, adds_known_rows);
        self.destinations.push(place);
    }

    fn make_test(&mut self, table: &Incoming, key: &TableKey, plan: &mut TablePlan) {
        let (name, test) = (table.name(), new_test::of(table, self.is_lab_set_up));
        let is_chosen = self.context.answers.destination(key).is_some();
        if is_chosen {
            self.studies.move_name(name, None);
        }
        plan.destination = Destination::NewTest;
        plan.description = words::new_test(&test);
        let is_unknown = name.is_empty()
            || (catalogue::named(name).is_none() && self.studies.by_name.meant_by(name).is_empty());
        if self.is_lab_set_up && is_unknown && !is_chosen {
            plan.warning = words::unknown_name(name);
        }
        let (id, made_by) = (format!("new-{}", key.0), Some(self.tables.len()));
        let place = self.studies.push(id.into(), Cow::Owned(test), made_by);
        let made = &mut self.studies.all[place];
        made.origins = table.origins.clone();
        made.tables.push(spelling(name));
        self.destinations.push(place);
    }
}
