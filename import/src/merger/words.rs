//! What the preview says of each table, and how it asks about a doubt.

use std::sync::Arc;

use super::addition::{Addition, FileMdl};
use super::answers::TableKey;
use super::fit::{Doubt, Mismatch};
use super::overlap::OverlapWarnings;
use crate::incoming::Incoming;
use crate::question::{Answer, Question, Topic};
use mdl_engine::catalogue::{self, LimitSource};
use mdl_engine::procedures::Procedure;
use mdl_engine::study::Measurement;
use mdl_engine::study::{Kind, Study, field};
use mdl_engine::words::{a_few, count, list, quoted};

pub(super) const LEFT_OUT: &str = "These results are not imported.";

/// A question that is asked once for all the tables that have its doubt.
pub(super) struct AskedDoubt {
    pub(super) topic: Topic,
    pub(super) doubt: Doubt,
    /// These are the names of the tests that are proposed.
    pub(super) tests: Vec<String>,
    pub(super) answer: Option<Answer>,
}

impl Doubt {
    /// Tables whose doubts have one name share a question.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Unnamed => "unnamed".into(),
            Self::SimilarName(name) => format!("similar:{name}"),
            Self::SeveralMethods => "several-methods".into(),
            Self::WholeStudy => "whole-study".into(),
            Self::KeptApart => "kept-apart".into(),
            Self::OtherMethod(both) => format!("method:{}:{}", both.in_file, both.in_test),
            Self::OtherUnits(both) => format!("units:{}:{}", both.in_file, both.in_test),
        }
    }

    /// What a table says while this doubt is open.
    pub(super) fn warning(&self) -> String {
        match self {
            Self::OtherUnits(Mismatch { in_file, in_test }) => format!(
                "Results in {in_file} cannot be converted to {in_test}. Answer the question above."
            ),
            _ => "Answer the question above.".into(),
        }
    }
}

impl AskedDoubt {
    fn label(&self) -> String {
        let tests = list(&a_few(self.tests.iter().cloned()));
        match &self.doubt {
            Doubt::Unnamed => {
                format!("The file names no analyte. Are these results of {tests}, the open study?")
            }
            Doubt::SimilarName(name) => format!("Is {} your test {tests}?", quoted(name)),
            Doubt::SeveralMethods => format!(
                "The file gives no method, and you have tests by more than one. Are these results of {tests}?"
            ),
            Doubt::WholeStudy => format!(
                "The file holds a whole study, and you already have {tests}. Should its results be added to yours?"
            ),
            Doubt::KeptApart => format!(
                "The file has more than one set of results for {tests}. Do they all belong to one test?"
            ),
            Doubt::OtherMethod(Mismatch { in_file, in_test }) => format!(
                "The file's spikes and blanks are by {in_file}, but your method for {tests} is {in_test}. Is that the same method?"
            ),
            Doubt::OtherUnits(Mismatch { in_file, in_test }) => format!(
                "The file's results are in {in_file}, and your results for {tests} are in {in_test}. Where should the file's results go?"
            ),
        }
    }

    fn wording(&self, answer: &Answer) -> Option<String> {
        Some(match (answer, &self.doubt) {
            (Answer::LeaveOut, _) => "Leave them out".into(),
            (Answer::NewTest, Doubt::OtherUnits(_)) => "Make a new test".into(),
            (Answer::Join, Doubt::OtherUnits(both)) if !both.may_be_one_unit() => return None,
            (Answer::Join, Doubt::OtherUnits(Mismatch { in_file, in_test })) => {
                format!("{in_file} means {in_test} here: add the numbers as they are")
            }
            (Answer::NewTest, Doubt::Unnamed | Doubt::WholeStudy) => "No: make a new study".into(),
            (Answer::NewTest, _) => "No: make a new test".into(),
            (Answer::Join, _) if self.tests.len() > 1 => "Yes: add them to those tests".into(),
            (Answer::Join, Doubt::OtherMethod(_) | Doubt::WholeStudy | Doubt::KeptApart) => {
                format!("Yes: add them to {}", self.tests.concat())
            }
            _ => "Yes: add them to it".into(),
        })
    }

    pub(super) fn question(&self) -> Question {
        let mut question = Question::new(self.topic.clone().of_file(), self.label());
        for answer in [Answer::Join, Answer::NewTest, Answer::LeaveOut] {
            if let Some(wording) = self.wording(&answer) {
                question = question.option(answer, wording);
            }
        }
        question.answered(self.answer.as_ref())
    }
}

pub(super) fn label(table: &Incoming) -> String {
    match table.name() {
        "" => "The unnamed table goes to".into(),
        name => format!("{name} goes to"),
    }
}

pub(super) fn details(table: &Incoming) -> String {
    let texts = [&field::METHOD, &field::MATRIX, &field::UNITS].map(|field| table.study.get(field));
    let given: Vec<_> = texts.into_iter().filter(|text| !text.is_empty()).collect();
    given.join(", ")
}

/// Tells a study from others of its name.
pub(super) fn in_full(study: &Study) -> String {
    let results = study.measurements.iter().filter(|row| !row.is_empty());
    format!("{} ({})", study.title(), count(results.count(), "result"))
}

/// Counts rows by their kind: `7 spikes and 8 blanks`.
pub(super) fn results(rows: &[Arc<Measurement>]) -> String {
    let of_kind = |kind: Kind| {
        let rows = rows
            .iter()
            .filter(|it| it.kind == kind && !it.is_empty())
            .count();
        (rows > 0).then(|| count(rows, kind.name()))
    };
    let parts: Vec<_> = Kind::ALL.into_iter().filter_map(of_kind).collect();
    if parts.is_empty() {
        "no results".into()
    } else {
        list(&parts)
    }
}

fn sentences(each: impl IntoIterator<Item = Option<String>>) -> String {
    each.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub(super) fn followed_by(first: String, rest: Vec<String>) -> String {
    let all = [first].into_iter().chain(rest);
    sentences(all.map(|text| Some(text).filter(|text| !text.is_empty())))
}

pub(super) fn renamed_point(in_file: &str, present: &str) -> String {
    format!(
        "{} is your point {present}. If that is wrong, choose Rename on its tab first.",
        quoted(in_file)
    )
}

pub(super) fn new_points(points: &[&str]) -> Option<String> {
    let names = list(&a_few(points.iter().map(|point| quoted(point))));
    match points.len() {
        0 => None,
        1 => Some(format!(
            "{names} is a new sampling point, and gets its own tab. If it is a point that you have, choose Rename there."
        )),
        _ => Some(format!(
            "{names} are new sampling points, and get their own tabs. If one is a point that you have, choose Rename there."
        )),
    }
}

pub(super) fn new_test(test: &Study) -> String {
    let results = results(&test.measurements);
    match test.test().source() {
        LimitSource::OwnStudy => format!("Makes a new study with {results}."),
        LimitSource::Fixed => format!("Makes a test with {results}, and a fixed reporting limit."),
        LimitSource::OtherLab => {
            format!("Makes a test with {results}. Its limits come from the other lab.")
        }
        LimitSource::NoLimits => format!("Makes a test with {results}. It needs no MDL."),
    }
}

pub(super) fn unknown_name(name: &str) -> String {
    match name {
        "" => {
            "The file names no analyte. If these results are of one of your tests, choose it here."
                .into()
        }
        _ => format!(
            "None of your tests is called {}. If it is one of them, choose it here.",
            quoted(name)
        ),
    }
}

pub(super) fn addition(addition: &Addition, test: &Study) -> String {
    let (new, units) = (&addition.new, addition.new.get(&field::UNITS));
    let amount = |mdl: &str| format!("{mdl} {units}").trim_end().to_owned();
    let adds = match (addition.is_empty(), addition.is_converted) {
        (true, _) => "Already here, so no results are added.".into(),
        (false, true) => format!("Adds {}, converted to {units}.", results(&new.measurements)),
        (false, false) => format!("Adds {}.", results(&new.measurements)),
    };
    let file_mdl = addition.file_mdl.as_ref().map(|fate| match fate {
        FileMdl::Taken(mdl) => format!(
            "The file's {} becomes the existing MDL. Enter its date on the worksheet.",
            amount(mdl)
        ),
        FileMdl::TestHasOne(mdl) => format!(
            "{} keeps its own MDL, not the file's {}.",
            test.name(),
            amount(mdl)
        ),
        FileMdl::NotFromOurStudy(mdl) => format!(
            "The file's MDL of {} is not used, since {} has no MDL study.",
            amount(mdl),
            test.name()
        ),
    });
    let has_limits = new.measurements.iter().any(|row| row.has_own_limits());
    let own_limits = has_limits
        .then(|| "They will be reported against the MDL or reporting limit in the file.".into());
    sentences([Some(adds), own_limits, addition.gains.sentence(), file_mdl])
}

/// `moved_name` is the table's name, if the test is to be known by it from now on.
pub(super) fn warning(addition: &Addition, test: &Study, moved_name: Option<&str>) -> String {
    let OverlapWarnings {
        is_by_value_alone,
        changed,
        excluded,
    } = addition.warnings;
    let is_another_test = |name: &&str| {
        let [theirs, ours] = [*name, test.name()].map(catalogue::named);
        theirs.is_some() && ours.is_some() && theirs != ours
    };
    let has_unused_spikes =
        addition.new.has(Kind::Spike) && Procedure::of(test).form.grid(Kind::Spike).is_none();
    sentences([
        moved_name.filter(is_another_test).map(|name| {
            format!(
                "{} is not usually {}. Later files with this name will go there too.",
                quoted(name),
                test.name()
            )
        }),
        has_unused_spikes.then(|| {
            format!(
                "The spikes are kept, but {} does not use them.",
                test.name()
            )
        }),
        addition.gains.warning(),
        is_by_value_alone
            .then(|| "With no dates or IDs, the results are matched by value alone.".into()),
        (changed > 0).then(|| {
            format!(
                "Check {} with a known ID and date but another result.",
                count(changed, "row")
            )
        }),
        (excluded > 0).then(|| {
            format!(
                "The file excludes {} in use here, which you must exclude yourself.",
                count(excluded, "result")
            )
        }),
    ])
}

pub(super) fn known_rows(table: &TableKey, known: usize, are_added: bool) -> Option<Question> {
    let text = format!("{} already here", count(known, "result"));
    let question = Question::new(table.known_rows().of_file(), text)
        .option(Answer::No, "Do not add again")
        .option(Answer::Yes, "Add again")
        .answered(Some(if are_added { &Answer::Yes } else { &Answer::No }));
    (known > 0).then_some(question)
}
