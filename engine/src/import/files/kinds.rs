//! Which rows are spikes, which are blanks, and which are neither.

use std::collections::HashMap;

use crate::import::preview::{Answers, Preview, Question};
use crate::study::Kind;
use crate::text::{among, folded};
use crate::words::count;

/// Further distinct types are ignored together.
const MOST_TYPES: usize = 60;

const OPTIONS: [(&str, &str); 5] = [
    ("spike", "Spike"),
    ("blank", "Blank"),
    ("check", "Check"),
    ("sample", "Sample"),
    ("ignored", "Ignored"),
];

pub(super) const SPIKED: &str = "With a spike level";
pub(super) const UNSPIKED: &str = "Without a spike level";

fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_ascii_lowercase)
        .collect()
}

/// Quality control that is neither a method blank nor an MDL spike.
pub(super) fn is_other_qc(text: &str) -> bool {
    let words = words(text);
    let has = |known: &str| words.iter().any(|word| among(word, known));
    let other = "ccb icb calibration cal field trip equipment instrument rinse filter storage matrix ms msd dup duplicate \
                 lcs lcsd ccv icv control post surrogate";
    let of_a_sample = matches!(words.as_slice(), [first, second] if among(&format!("{first}{second}"), "samplespike labreplicate"));
    (has(other) || of_a_sample) && !has("mdl")
}

/// Other QC is left for the user to choose.
pub(super) fn guess(text: &str) -> Option<Kind> {
    let words = words(text);
    let has = |known: &str| words.iter().any(|word| among(word, known));
    let blank = has(
        "blank blanks blk bl mb mblk lrb lmb mdlb mdlbl mdlblank mdlblk methodblank prepblank pblk pbw",
    ) || words == ["b"]
        || words == ["mdl", "b"];
    let spike = has("spike spikes spiked spk fortified");
    match (blank, spike) {
        _ if text == UNSPIKED => Some(Kind::Blank),
        _ if is_other_qc(text) => None,
        (true, false) => Some(Kind::Blank),
        (true, true) if !has("mdl") => None,
        _ if words == ["check"] => Some(Kind::Check),
        _ => (spike
            || has("mdl mdls mdlspike mdlspk mdlrep rep replicate replicates")
            || words == ["s"])
        .then_some(Kind::Spike),
    }
}

/// `MB 0412` and `MB-0413` are one type.
pub(super) fn name(text: &str) -> String {
    let name: String = text
        .split(|c: char| c.is_ascii_digit() || " -_#./:".contains(c))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    match (name.is_empty(), text.is_empty()) {
        (_, true) => "(empty)".into(),
        (true, _) if text.len() > 2 => "(a number)".into(),
        (true, _) => text.into(),
        _ => name.chars().take(40).collect(),
    }
}

/// The distinct types in a file, with what each is taken as.
pub(super) struct Kinds<'a> {
    answers: &'a Answers,
    /// What a spike is stored as.
    spikes: Kind,
    /// A type that is taken as the spikes although its name does not say so.
    usual: Option<String>,
    samples: bool,
    types: Vec<(Question, Option<Kind>, usize)>,
    places: HashMap<&'a str, usize>,
}

impl<'a> Kinds<'a> {
    pub(super) fn new(
        answers: &'a Answers,
        spikes: Kind,
        usual: Option<String>,
        samples: bool,
    ) -> Self {
        Self {
            answers,
            spikes,
            usual,
            samples,
            types: vec![],
            places: HashMap::new(),
        }
    }

    /// The kind, or the name of a type that is ignored.
    pub(super) fn of(&mut self, text: &'a str) -> Result<Kind, &str> {
        let place = self.places.get(text).copied().unwrap_or_else(|| {
            let place = self.place(text);
            self.places.insert(text, place);
            place
        });
        let (question, kind, rows) = &mut self.types[place];
        *rows += 1;
        kind.ok_or(&question.label)
    }

    fn place(&mut self, text: &str) -> usize {
        let (mut name, guess) = (name(text), guess(text));
        let known = |name: &str| {
            self.types
                .iter()
                .position(|known| known.0.label.eq_ignore_ascii_case(name))
        };
        if known(&name).is_none() && guess.is_none() && self.types.len() >= MOST_TYPES {
            name = "All other types".into();
        } else if known(&name).is_none() && self.types.len() >= 2 * MOST_TYPES {
            name = format!("Other {}s", guess.map_or("", Kind::name));
        }
        known(&name).unwrap_or_else(|| {
            let guess = match guess {
                _ if self.samples => among(
                    &folded(&name),
                    "sample samples samp smp field unknown unk n trg empty effluent influent grab composite",
                )
                .then_some(Kind::Sample),
                Some(Kind::Spike) => Some(self.spikes),
                _ => guess.or_else(|| (self.usual.as_ref() == Some(&name)).then_some(self.spikes)),
            };
            let question = Question::new(
                self.answers,
                &format!("type:{}", name.to_ascii_lowercase()),
                &name,
                &OPTIONS,
                guess.map_or("ignored", Kind::name),
            );
            let kind = Kind::named(&question.chosen);
            self.types.push((question, kind, 0));
            self.types.len() - 1
        })
    }

    pub(super) fn show(self, preview: &mut Preview) {
        preview.types = self
            .types
            .into_iter()
            .map(|(question, _, rows)| Question {
                example: count(rows, "row"),
                ..question
            })
            .collect();
    }
}

/// With nothing in the rows to go by, the user says what the whole file holds.
pub(super) fn ask(preview: &mut Preview, answers: &Answers, guess: Kind) -> Kind {
    let options = [
        ("spike", "Spikes (replicates)"),
        ("blank", "Method blanks"),
        ("check", "Checks"),
        ("sample", "Sample results"),
    ];
    Kind::named(&preview.ask(
        answers,
        "kind",
        "What are these results?",
        &options,
        guess.name(),
    ))
    .unwrap_or(guess)
}
