//! Importing as the page does. The engine's tests use it too.

// Each crate's tests use only some of this.
#![allow(dead_code)]

use std::ops::Deref;

use crate::support::*;
use mdl_import::file::File;
use mdl_import::incoming::Incoming;
use mdl_import::merger::{Destination, ImportMerger, MergeAnswers, MergeContext, MergePlan};
use mdl_import::preview::{Need, Preview, Question, Request};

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

impl Previewed {
    /// The keys of the open questions. One that keeps Import disabled ends in `!`.
    pub(crate) fn asks(&self) -> String {
        let open = self
            .questions
            .iter()
            .filter(|question| question.need != Need::Nothing);
        let keys = open.map(|question| {
            let key = question.key.split('@').next().unwrap();
            format!(
                "{key}{}",
                if question.need == Need::Answer {
                    "!"
                } else {
                    ""
                }
            )
        });
        keys.collect::<Vec<_>>().join(" ")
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

pub(crate) fn request(answers: &[(&str, &str)]) -> Request {
    let answers = answers
        .iter()
        .map(|(key, value)| ((*key).into(), (*value).into()));
    Request {
        answers: answers.collect(),
        ..Request::new(today())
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

pub(crate) fn preview(name: &str, bytes: &[u8], answers: &[(&str, &str)]) -> Previewed {
    previewed(name, bytes, &request(answers))
}

/// One file on its way into a lab, as the page takes it there.
pub(crate) struct Importing<'a> {
    lab: &'a mut Lab,
    name: &'a str,
    pub(crate) found: Previewed,
    /// This is the id of the study on screen.
    pub(crate) open: String,
    answers: MergeAnswers,
    request: Request,
}

impl<'a> Importing<'a> {
    pub(crate) fn new(lab: &'a mut Lab, name: &'a str, bytes: &[u8], mut request: Request) -> Self {
        request.describe(lab);
        Self {
            found: previewed(name, bytes, &request),
            open: String::new(),
            answers: MergeAnswers::default(),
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
            answers: &self.answers,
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
            other => other.value(),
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
        let value = test.map_or(to.into(), |test| Destination::Test(test.id.clone()).value());
        self.choose(&plan.tables[table].key, &value)
    }

    pub(crate) fn choose(&mut self, key: &str, value: &str) -> &mut Self {
        self.answers.set(key, value);
        self
    }

    /// Answers the first open question.
    #[track_caller]
    pub(crate) fn answer(&mut self, value: &str) -> &mut Self {
        let question = self.open_questions().remove(0);
        assert!(question.options.iter().any(|option| option.value == value));
        self.choose(&question.key, value)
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
pub(crate) fn import_with(
    lab: &mut Lab,
    name: &str,
    bytes: &[u8],
    answers: &[(&str, &str)],
) -> Vec<String> {
    let mut importing = Importing::new(lab, name, bytes, request(answers));
    while !importing.open_questions().is_empty() {
        importing.answer("new");
    }
    importing.finish()
}

pub(crate) fn import(lab: &mut Lab, name: &str, bytes: &[u8]) -> Vec<String> {
    import_with(lab, name, bytes, &[])
}
