//! Importing: from a file's bytes to the lab.

mod cases;
mod drawn_up;
mod files;
mod forms;
mod generated;
mod home_made;
mod instruments;
mod layouts;
mod logs;
mod looks;
mod names;
mod record;
mod review;
mod rivals;
mod shapes;

use std::ops::Deref;

use super::*;
use crate::import::absorb::Absorber;
use crate::import::file::File;
use crate::import::incoming::Incoming;
use crate::import::preview::{Need, Preview, Request};

struct Previewed {
    file: File,
    preview: Preview,
    incoming: Vec<Incoming>,
    studies: Vec<Study>,
}

impl Deref for Previewed {
    type Target = Preview;

    fn deref(&self) -> &Preview {
        &self.preview
    }
}

impl Previewed {
    /// The keys of the open questions. One that keeps Import disabled ends in `!`.
    fn asks(&self) -> String {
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
    fn results(&self) -> String {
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

fn request(answers: &[(&str, &str)]) -> Request {
    let answers = answers
        .iter()
        .map(|(key, value)| ((*key).into(), (*value).into()));
    Request {
        answers: answers.collect(),
        ..Request::new(today())
    }
}

fn previewed(name: &str, bytes: &[u8], request: &Request) -> Previewed {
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

fn preview(name: &str, bytes: &[u8], answers: &[(&str, &str)]) -> Previewed {
    previewed(name, bytes, &request(answers))
}

fn read(text: &str) -> Previewed {
    preview("", text.as_bytes(), &[])
}

/// A line for each ammonia result, put in place of `#`. `@` is its number.
fn lines(line: &str) -> String {
    let each = AMMONIA.split(' ').zip(1..);
    each.map(|(result, number): (_, u8)| {
        line.replace('#', result).replace('@', &number.to_string()) + "\n"
    })
    .collect()
}

/// As the page does it. Gives the ids of the studies.
fn import_with(lab: &mut Lab, name: &str, bytes: &[u8], answers: &[(&str, &str)]) -> Vec<String> {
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
    let (mut absorber, mut ids) = (Absorber::new(&existing, "", today()), Vec::new());
    for landing in found
        .incoming
        .iter()
        .map(|incoming| absorber.land(incoming))
    {
        if landing.added == 0 {
            ids.push(landing.study.id);
            continue;
        }
        let layouts = std::mem::take(&mut found.preview.layouts);
        let action = lab.prepare_import(&landing.study, name, landing.origins, layouts);
        lab.add(action.lines);
        ids.push(action.study);
    }
    ids
}

pub(super) fn import(lab: &mut Lab, name: &str, bytes: &[u8]) -> Vec<String> {
    import_with(lab, name, bytes, &[])
}
