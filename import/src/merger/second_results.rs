//! One question covers every sample of a file whose test already has a result for its point and day.

use std::borrow::Cow;

use super::answers::MergeAnswers;
use super::studies::Studies;
use crate::question::{Answer, Question, Topic};
use mdl_engine::reporting::second_results::SecondResult;
use mdl_engine::words::more;

/// Applies the answer to the studies, if it has been given.
pub(super) fn ask(studies: &mut Studies<'_>, answers: &MergeAnswers) -> Option<Question> {
    let (chosen, mut sentences) = (answers.get(&Topic::SecondResults), Vec::new());
    for test in &mut studies.all {
        let Cow::Owned(study) = &mut test.study else {
            continue;
        };
        // A row has no id until it is in the lab. A repeat is here because the user added it again.
        let mut found = SecondResult::all_in(study, |row| row.id == 0);
        found.retain(|second| !second.is_repeat(study));
        for second in found {
            sentences.push(second.sentence(study));
            if chosen == Some(&Answer::Yes) {
                second.replace_earlier(study);
            }
        }
    }
    let (first, others) = sentences.split_first()?;
    let [text, replace, keep_both]: [String; 3] = match others.len() {
        0 => [
            format!("{first} Does the new result replace the first?"),
            "Yes: it is a correction".into(),
            "No: it is another sample, so count both".into(),
        ],
        others => [
            format!(
                "{first} The file has {} for days that already have one. Do the new results replace the earlier ones?",
                more(others, "result")
            ),
            "Yes: they are corrections".into(),
            "No: they are other samples, so count them all".into(),
        ],
    };
    let question = Question::new(Topic::SecondResults.of_file(), text);
    Some(
        question
            .option(Answer::Yes, replace)
            .option(Answer::No, keep_both)
            .answered(chosen),
    )
}
