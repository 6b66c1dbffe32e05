//! Importing as the page does. The engine's tests use it too.

// Each crate's tests use only some of this.
#![allow(dead_code)]

use std::ops::Deref;

use crate::support::*;
use mdl_import::area::Area;
use mdl_import::file::File;
use mdl_import::incoming::Incoming;
use mdl_import::merger::{Destination, ImportMerger, MergeAnswers, MergeContext, MergePlan};
use mdl_import::preview::Preview;
use mdl_import::question::{Answer, Need, Question, QuestionId};
use mdl_import::request::{ImportAs, Meaning, Request, Step};

pub(crate) struct Previewed {
    pub(crate) file: File,
    pub(crate) preview: Preview,
    pub(crate) incoming: Vec<Incoming>,
    pub(crate) studies: Vec<Study>,
}

impl Deref for Previewed {
    type Target = Preview;

    fn deref(&self) -> &Preview {
        &self.preview
    }
}

/// Gives the name of a question's topic, such as `Zeros`.
pub(crate) fn topic(question: &Question) -> String {
    let name = format!("{:?}", question.id.topic);
    name.split(['(', ' ']).next().unwrap().into()
}

impl Previewed {
    /// The topics of the open questions. One that Import waits for ends in `!`.
    pub(crate) fn asks(&self) -> String {
        let open = self.questions.iter().filter_map(|it| match it.need {
            Need::Nothing => None,
            Need::Look => Some(topic(it)),
            Need::Answer => Some(topic(it) + "!"),
        });
        open.collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn are_samples(&self) -> bool {
        self.import_as == ImportAs::Samples
    }

    /// Gives the step that answers the question on this topic.
    #[track_caller]
    pub(crate) fn answer(&self, wanted: &str, answer: Answer) -> Step {
        let question = self.questions.iter().find(|it| topic(it) == wanted);
        let question = question.unwrap_or_else(|| panic!("{wanted} is not among {}", self.asks()));
        assert!(
            question.options.iter().any(|it| it.answer == answer),
            "{question:?}"
        );
        Step::Answer {
            id: question.id.clone(),
            answer,
        }
    }

    /// Each study as `name: spikes / blanks`, without what is excluded.
    pub(crate) fn results(&self) -> String {
        let describe = |study: &Study| {
            let mut study = study.clone();
            study.measurements.retain(|row| !row.is_excluded());
            let [spikes, blanks] = [Kind::Spike, Kind::Blank].map(|kind| study.results(kind));
            format!("{}: {spikes} / {blanks}", study.typed("analyte"))
                .trim_end_matches([' ', '/'])
                .to_owned()
        };
        self.studies
            .iter()
            .map(describe)
            .collect::<Vec<_>>()
            .join("; ")
    }
}

/// Each question that the steps do not answer takes its likeliest answer.
pub(crate) fn request(steps: &[Step]) -> Request {
    Request {
        steps: steps.into(),
        can_ask: false,
        ..Request::new(today())
    }
}

/// Selects cells of the first sheet as Excel names them, with commas between: `B2:B8,D:D,3:4`.
pub(crate) fn point(cells: &str, meaning: Meaning) -> Step {
    let area = |cells: &str| {
        let corners = cells.split_once(':').unwrap_or((cells, cells));
        let [first, last] = [corners.0, corners.1].map(|corner| {
            let column = corner
                .bytes()
                .find(u8::is_ascii_uppercase)
                .map(|it| usize::from(it - b'A'));
            (
                corner
                    .trim_start_matches(char::is_alphabetic)
                    .parse::<usize>()
                    .ok(),
                column,
            )
        });
        Area {
            sheet: 0,
            rows: first.0.zip(last.0).map_or(Area::ALL_ROWS, |(top, bottom)| {
                Area::cell(0, top, 0).rows.start..Area::cell(0, bottom, 0).rows.end
            }),
            columns: first
                .1
                .zip(last.1)
                .map_or(Area::ALL_COLUMNS, |(left, right)| {
                    left..Area::cell(0, 0, right).columns.end
                }),
        }
    };
    Step::Point {
        areas: cells.split(',').map(area).collect(),
        meaning,
    }
}

pub(crate) fn previewed(name: &str, bytes: &[u8], request: &Request) -> Previewed {
    let mut file = File::read(name, bytes, &|_| {}).unwrap();
    let (preview, incoming) = file.preview(request, &|_| {}).unwrap();

    let studies = incoming
        .iter()
        .map(|incoming| incoming.study.clone())
        .collect();
    Previewed {
        file,
        preview,
        incoming,
        studies,
    }
}

/// Answers the questions on these topics, in turn.
#[track_caller]
pub(crate) fn preview(name: &str, bytes: &[u8], answers: &[(&str, Answer)]) -> Previewed {
    let mut request = request(&[]);
    for (topic, answer) in answers {
        let step = previewed(name, bytes, &request).answer(topic, answer.clone());
        request.steps.push(step);
    }
    previewed(name, bytes, &request)
}

/// One file on its way into a lab, as the page takes it there.
pub(crate) struct Importing<'a> {
    lab: &'a mut Lab,
    name: &'a str,
    pub(crate) found: Previewed,
    /// This is the id of the study on screen.
    pub(crate) open: String,
    request: Request,
}

impl<'a> Importing<'a> {
    pub(crate) fn new(lab: &'a mut Lab, name: &'a str, bytes: &[u8], mut request: Request) -> Self {
        request.describe(lab);
        Self {
            found: previewed(name, bytes, &request),
            open: String::new(),

            lab,
            name,
            request,
        }
    }

    pub(crate) fn plan(&self) -> MergePlan {
        let studies: Vec<_> = self.lab.studies().cloned().collect();
        let context = MergeContext {
            lab: &studies,
            record: self.lab.record(),
            open: &self.open,
            is_pasted: false,
            layouts: &self.request.layouts,
            answers: &MergeAnswers::of(&self.request.steps),
            today: self.request.today,
        };
        let mut merger = ImportMerger::new(context, self.found.layouts.clone());
        self.found
            .incoming
            .iter()
            .for_each(|table| merger.add(table));
        merger.finish()
    }

    /// What each table's list shows.
    pub(crate) fn goes_to(&self) -> Vec<String> {
        let plan = self.plan();
        let wording = |destination: &Destination| match destination {
            Destination::Test(id) => {
                let test = plan.tests.iter().find(|test| test.id == *id);
                test.unwrap().wording.clone()
            }
            Destination::NewTest => "new".into(),
            Destination::LeftOut => "out".into(),
        };
        let tables = plan.tables.iter();
        tables.map(|table| wording(&table.destination)).collect()
    }

    /// The merger's questions that keep Import disabled.
    pub(crate) fn open_questions(&self) -> Vec<Question> {
        let mut questions = self.plan().questions;
        questions.retain(|question| question.need == Need::Answer);
        questions
    }

    /// Chooses in a table's list: a test by its wording, `new` or `out`.
    pub(crate) fn send(&mut self, table: usize, to: &str) -> &mut Self {
        let plan = self.plan();
        let test = plan.tests.iter().find(|test| test.wording == to);
        let answer = match test {
            Some(test) => Answer::Test(test.id.clone()),
            None if to == "new" => Answer::NewTest,
            None => Answer::LeaveOut,
        };
        self.choose(&plan.tables[table].id, answer)
    }

    pub(crate) fn choose(&mut self, id: &QuestionId, answer: Answer) -> &mut Self {
        let id = id.clone();
        self.request.steps.push(Step::Answer { id, answer });
        self
    }

    /// Answers the merger's first open question.
    #[track_caller]
    pub(crate) fn answer(&mut self, answer: Answer) -> &mut Self {
        let question = self.open_questions().remove(0);
        assert!(question.options.iter().any(|it| it.answer == answer));
        self.choose(&question.id, answer)
    }

    /// Takes a step in the file's own preview.
    pub(crate) fn step(&mut self, step: Step) -> &mut Self {
        self.request.steps.push(step);
        let found = &mut self.found;
        (found.preview, found.incoming) = found.file.preview(&self.request, &|_| {}).unwrap();
        found.studies = found.incoming.iter().map(|it| it.study.clone()).collect();
        self
    }

    /// Answers the file's own question on this topic.
    #[track_caller]
    pub(crate) fn say(&mut self, topic: &str, answer: Answer) -> &mut Self {
        self.step(self.found.answer(topic, answer))
    }

    /// Gives the ids of the studies that take a table.
    #[track_caller]
    pub(crate) fn finish(&mut self) -> Vec<String> {
        assert_eq!(self.open_questions(), []);
        let (mut plan, mut ids) = (self.plan(), Vec::new());
        let changed = plan.changes.iter().filter(|change| change.is_changed);
        let source = self.lab.import_source(self.name, changed.count());
        for change in plan.changes {
            let mut id = change.study.id.clone();
            if change.is_changed {
                let layouts = std::mem::take(&mut plan.layouts);
                let action =
                    self.lab
                        .prepare_import(&change.study, &source, change.origins, layouts);
                self.lab.add(action.lines);
                id = action.study;
            }
            ids.extend(change.takes_a_table.then_some(id));
        }
        ids
    }
}

/// Gives the ids of the studies. A table whose test is in doubt makes a new one.
pub(crate) fn import_with(lab: &mut Lab, name: &str, bytes: &[u8], steps: &[Step]) -> Vec<String> {
    let mut importing = Importing::new(lab, name, bytes, request(steps));
    while !importing.open_questions().is_empty() {
        importing.answer(Answer::NewTest);
    }
    importing.finish()
}

pub(crate) fn import(lab: &mut Lab, name: &str, bytes: &[u8]) -> Vec<String> {
    import_with(lab, name, bytes, &[])
}
