//! Importing as the page does. The engine's tests use it too.

// Each crate's tests use only some of this.
#![allow(dead_code)]

use std::ops::Deref;

use crate::support::*;
use mdl_import::file::File;
use mdl_import::incoming::Incoming;
use mdl_import::merger::ImportMerger;
use mdl_import::preview::{Need, Preview, Request};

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

/// As the page does it. Gives the ids of the studies.
pub(crate) fn import_with(
    lab: &mut Lab,
    name: &str,
    bytes: &[u8],
    answers: &[(&str, &str)],
) -> Vec<String> {
    let existing: Vec<_> = lab.studies().cloned().collect();
    let request = Request {
        layouts: lab.layouts().collect(),
        analytes: existing
            .iter()
            .map(|study| study.typed("analyte").into())
            .collect(),
        ..request(answers)
    };
    let mut found = previewed(name, bytes, &request);
    let (mut merger, mut ids) = (ImportMerger::new(&existing, "", today()), Vec::new());
    for merge_plan in found.incoming.iter().map(|incoming| merger.plan(incoming)) {
        if merge_plan.added == 0 {
            ids.push(merge_plan.study.id);
            continue;
        }
        let layouts = std::mem::take(&mut found.preview.layouts);
        let action = lab.prepare_import(&merge_plan.study, name, merge_plan.origins, layouts);
        lab.add(action.lines);
        ids.push(action.study);
    }
    ids
}

pub(crate) fn import(lab: &mut Lab, name: &str, bytes: &[u8]) -> Vec<String> {
    import_with(lab, name, bytes, &[])
}
