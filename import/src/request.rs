//! What the page tells the worker: what the lab knows, and each step that the user has taken.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::area::Area;
use crate::question::{Answer, QuestionId};
use crate::role::Role;
use mdl_engine::evaluation::Limits;
use mdl_engine::journal::Choices;
use mdl_engine::lab::Lab;
use mdl_engine::limits::Timeline;
use mdl_engine::study::{Kind, field};
use mdl_engine::{Day, ProcedureId};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub today: Day,
    /// A later step overrules an earlier one, so taking off the last undoes it.
    pub steps: Vec<Step>,
    /// The layouts that the lab has confirmed are indexed by the signature of their headings.
    pub layouts: BTreeMap<String, Choices>,
    /// The names of the lab's analytes help to recognize them in the file.
    pub analytes: Vec<String>,
    /// These are all the limits that the lab's tests have had, which its own exports may print.
    pub our_limits: Vec<Limits>,
    /// A lab that is set up works to Revision 2.
    pub is_lab_set_up: bool,
    /// The screen or the list that the file came to takes this kind of result.
    pub expected: Option<Kind>,
    /// If nobody can be asked, each question takes its likeliest answer.
    pub can_ask: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// The user selected these cells, and said what they are.
    Point {
        areas: Vec<Area>,
        meaning: Meaning,
    },
    Answer {
        id: QuestionId,
        answer: Answer,
    },
    UseSheet {
        sheet: usize,
        is_used: bool,
    },
    OnlySheet(usize),
    /// Nothing is guessed, and no layout that the lab has kept is used.
    ClearGuesses,
    ImportAs(ImportAs),
}

/// What the user can say of the selected cells.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Meaning {
    /// Numbers are results of this kind. Words name the rows of this kind.
    Kind(Kind),
    /// They are results, and each row's type says of which kind.
    Results,
    NotUsed,
    Headings,
    Detail(Role),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ImportAs {
    Study(ProcedureId),
    Samples,
}

impl Request {
    pub fn new(today: Day) -> Self {
        Self {
            today,
            steps: vec![],
            layouts: BTreeMap::new(),
            analytes: vec![],
            our_limits: vec![],
            is_lab_set_up: false,
            expected: None,
            can_ask: true,
        }
    }

    /// Tells the worker what it needs to know of the lab.
    pub fn describe(&mut self, lab: &Lab) {
        self.layouts.extend(lab.layouts());
        self.is_lab_set_up = lab.is_set_up();
        for study in lab.studies() {
            let names = study
                .test()
                .other_names()
                .chain([study.get(&field::ANALYTE)]);
            self.analytes.extend(names.map(String::from));
            self.our_limits.extend(Timeline::of(study).all_values());
        }
    }

    /// The procedure that the user has chosen for the file's studies.
    pub(crate) fn procedure(&self) -> Option<ProcedureId> {
        self.steps.iter().rev().find_map(|step| match step {
            Step::ImportAs(ImportAs::Study(procedure)) => Some(*procedure),
            _ => None,
        })
    }

    pub(crate) fn is_cleared(&self) -> bool {
        self.steps.contains(&Step::ClearGuesses)
    }

    pub(crate) fn answer(&self, wanted: &QuestionId) -> Option<&Answer> {
        self.steps.iter().rev().find_map(|step| match step {
            Step::Answer { id, answer } if id == wanted => Some(answer),
            _ => None,
        })
    }

    /// Lists what the user has pointed at on one sheet, oldest first.
    pub(crate) fn pointed(&self, sheet: usize) -> Vec<Pointed> {
        let mut all = Vec::new();
        for step in &self.steps {
            if let Step::Point { areas, meaning } = step {
                let own = areas.iter().filter(|area| area.sheet == sheet);
                all.extend(own.map(|area| Pointed {
                    area: area.clone(),
                    meaning: *meaning,
                }));
            }
        }
        all
    }

    /// Whether the user wants this sheet read, if they have said.
    pub(crate) fn uses_sheet(&self, wanted: usize) -> Option<bool> {
        self.steps.iter().rev().find_map(|step| match step {
            Step::UseSheet { sheet, is_used } if *sheet == wanted => Some(*is_used),
            Step::OnlySheet(sheet) => Some(*sheet == wanted),
            Step::Point { areas, meaning } if *meaning != Meaning::NotUsed => areas
                .iter()
                .any(|area| area.sheet == wanted)
                .then_some(true),
            _ => None,
        })
    }
}

/// Some cells, and what the user said that they are.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pointed {
    pub(crate) area: Area,
    pub(crate) meaning: Meaning,
}
