//! Which of the lab's tests a name may mean. It is an index, since a lab may have thousands.

use std::collections::HashMap;

use mdl_engine::catalogue::{spelling, test_key};
use mdl_engine::study::{Study, field};
use mdl_engine::text::among;

/// A name with one of these words is of another fraction, and so of another test.
const OTHER_FRACTIONS: &str = "dissolved diss soluble filtered free ortho hexavalent volatile";
/// A longer name is searched only this far for the name of a test.
const MOST_WORDS: usize = 8;

/// Each list holds places among the merger's studies, oldest first.
#[derive(Default)]
pub(super) struct TestsByName {
    own_names: HashMap<String, Vec<usize>>,
    /// The user's other names count both as they were spelled and as the catalogue knows them.
    other_spellings: HashMap<String, Vec<usize>>,
    other_names: HashMap<String, Vec<usize>>,
}

fn listed<'a>(index: &'a HashMap<String, Vec<usize>>, key: &str) -> &'a [usize] {
    index.get(key).map_or(&[], Vec::as_slice)
}

impl TestsByName {
    pub(super) fn insert(&mut self, place: usize, study: &Study) {
        let own = test_key(study.get(&field::ANALYTE));
        self.own_names.entry(own).or_default().push(place);
        for name in study.test().other_names() {
            for (index, key) in [
                (&mut self.other_spellings, spelling(name)),
                (&mut self.other_names, test_key(name)),
            ] {
                index.entry(key).or_default().push(place);
            }
        }
    }

    /// The tests that the user has given this very name to.
    pub(super) fn given(&self, name: &str) -> &[usize] {
        listed(&self.other_spellings, &spelling(name))
    }

    /// The tests whose own name is this one, or another that the catalogue has for it.
    pub(super) fn namesakes(&self, name: &str) -> &[usize] {
        listed(&self.own_names, &test_key(name))
    }

    /// The user's word beats the catalogue's. Among tests of one analyte it only breaks a tie,
    /// since a file's method tells those apart better.
    pub(super) fn meant_by(&self, name: &str) -> &[usize] {
        let (given, namesakes) = (self.given(name), self.namesakes(name));
        if given.iter().any(|place| !namesakes.contains(place)) {
            given
        } else if namesakes.is_empty() {
            listed(&self.other_names, &test_key(name))
        } else {
            namesakes
        }
    }

    /// The tests whose name is a part of this one, as Ammonia is of `NH3 probe`. The longest part
    /// comes first.
    pub(super) fn named_within(&self, name: &str) -> Vec<usize> {
        let spelled = spelling(name);
        let words: Vec<_> = spelled.split(' ').take(MOST_WORDS).collect();
        if words.iter().any(|word| among(word, OTHER_FRACTIONS)) {
            return vec![];
        }
        let runs = (1..words.len()).rev();
        runs.flat_map(|length| words.windows(length).enumerate())
            .map(|(start, run)| (start, run.join(" ")))
            // Inside a name, `as` is a word and not arsenic.
            .filter(|(start, run)| *start == 0 || run.len() > 2)
            .flat_map(|(_, run)| self.namesakes(&run))
            .copied()
            .collect()
    }
}
