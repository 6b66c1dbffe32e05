//! Importing: from a file's bytes to the lab.

mod cases;
mod cell_formatting;
mod destinations;
mod files;
mod form_generator;

mod generated;

mod layouts;

mod kept_layouts;
mod own_limits;
mod pastes;
mod plants;
mod pointing;
mod printed_limits;
mod real_shapes;
mod record;
mod review;
mod samples;
mod second_results;
mod table_generator;
mod tables;
mod taking_back;

#[path = "../../fuzz/checks.rs"]
mod fuzz_checks;
mod importing;
#[path = "../../engine/tests/support/mod.rs"]
mod support;

use importing::*;
use mdl_engine::catalogue;
use mdl_engine::study::Purpose;
use mdl_import::question::{Answer, Need};
use mdl_import::request::{ImportAs, Meaning, Request, Step};
use mdl_import::role::Role;
use support::*;

/// A line for each ammonia result, put in place of `#`. `@` is its number.
fn lines(line: &str) -> String {
    let each = AMMONIA.split(' ').zip(1..);
    each.map(|(result, number): (_, u8)| {
        line.replace('#', result).replace('@', &number.to_string()) + "\n"
    })
    .collect()
}

fn read(text: &str) -> Previewed {
    preview("", text.as_bytes(), &[])
}

/// Reads a text after these steps, as the page would. A question has no answer until it is given.
fn after(text: &str, steps: &[Step]) -> Previewed {
    let request = Request {
        can_ask: true,
        ..request(steps)
    };
    previewed("", text.as_bytes(), &request)
}

fn detail(name: &str) -> Meaning {
    Meaning::Detail(Role::named(name).unwrap())
}

const SPIKES: Meaning = Meaning::Kind(Kind::Spike);
const BLANKS: Meaning = Meaning::Kind(Kind::Blank);
const SAMPLES: Meaning = Meaning::Kind(Kind::Sample);

/// A lab that was just set up. Each test is a name, with any fields after a `|`.
fn set_up(tests: &[&str]) -> Lab {
    let test = |given: &&str| {
        let (name, fields) = given.split_once('|').unwrap_or((given, "notes="));
        let source = catalogue::like(name).map(|usual| usual.source);
        let mut test = Study::for_test(name, source.unwrap_or_default()).with(fields);
        test.keep_as(Purpose::OnToday);
        test
    };
    let mut lab = Lab::new(1, 1);
    lab.set_up(tests.iter().map(test).collect(), "A plant", None);
    lab
}

const OUR_AMMONIA: &str = "Ammonia|method=SM 4500-NH3 D|spike=0.25|existing-mdl=0.043|existing-loq=0.14|existing-date=2026-01-01";

fn plant() -> Lab {
    set_up(&[
        OUR_AMMONIA,
        "Total phosphorus",
        "TSS|method=SM 2540 D",
        "BOD",
    ])
}

/// Import file is pressed in December, anywhere but on Report results.
fn pick(lab: &mut Lab, bytes: impl AsRef<[u8]>) -> Importing<'_> {
    Importing::new(
        lab,
        "file",
        bytes.as_ref(),
        Request::new(support::samples::december()),
    )
}

fn pick_on_results(lab: &mut Lab, bytes: impl AsRef<[u8]>) -> Importing<'_> {
    let request = Request {
        expected: Some(Kind::Sample),
        ..Request::new(support::samples::december())
    };
    Importing::new(lab, "file", bytes.as_ref(), request)
}

#[track_caller]
fn test(lab: &Lab, name: &str) -> Study {
    Study::clone(lab.studies().find(|study| study.name() == name).unwrap())
}

fn test_names(lab: &Lab) -> Vec<&str> {
    lab.studies().map(|study| study.name()).collect()
}
