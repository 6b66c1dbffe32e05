//! The tests that plants usually run. `tests.csv` is the one list of them.

mod names;

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::{Deserialize, Deserializer};

use crate::text::among;
pub use names::same_method;
use names::{key, words};

/// What a test starts with. The user can change any of it for their own test.
#[derive(Debug, PartialEq, Deserialize)]
pub struct UsualTest {
    pub name: String,
    pub group: Group,
    pub source: LimitSource,
    /// This is in `units`. It is empty unless one fixed limit is usual, as 2 mg/L is for BOD and
    /// TSS (Wisconsin Wastewater Operators' Association, 2019).
    pub reporting_limit: String,
    pub units: String,
    pub averaging: Averaging,
    pub revision_2: Revision2Scope,
    pub takes_blanks: bool,
    /// Methods are offered, and never assumed.
    #[serde(deserialize_with = "list")]
    pub methods: Vec<String>,
    #[serde(deserialize_with = "list")]
    pub other_names: Vec<String>,
}

/// Where set-up lists a test.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Group {
    Usual,
    Further,
    Metal,
    Unlisted,
}

/// Where a test's limits come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LimitSource {
    #[default]
    OwnStudy,
    Fixed,
    OtherLab,
    #[serde(rename = "none")]
    NoLimits,
}

/// How a test's results become a period's figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Averaging {
    #[default]
    Mean,
    /// Dissolved oxygen is averaged, and its lowest single result is reported too.
    MeanAndLowest,
    Geometric,
    /// pH is never averaged: its lowest and highest single results are reported.
    Extremes,
}

/// What Revision 2, I(2) asks of a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Revision2Scope {
    SpikesAndBlanks,
    /// A gravimetric test may go by its blanks alone.
    BlanksOnly,
    Exempt,
}

fn list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let text = String::deserialize(deserializer)?;
    Ok(text.split_terminator("; ").map(Into::into).collect())
}

static TESTS: LazyLock<Vec<UsualTest>> = LazyLock::new(|| {
    let mut reader = csv::Reader::from_reader(include_str!("tests.csv").as_bytes());
    // A test holds the number of rows read to the number in the file.
    reader.deserialize().flatten().collect()
});

static BY_NAME: LazyLock<HashMap<String, &UsualTest>> = LazyLock::new(|| {
    let named = |test: &'static UsualTest| test.names().map(move |name| (key(name), test));
    all().iter().flat_map(named).collect()
});

/// These words may stand before the name of a test without making it another kind of test.
const QUALIFIERS: &str = "total fecal carbonaceous soluble specific 5 day true apparent whole \
                          influent effluent inf eff raw final acute chronic field";

impl UsualTest {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let others = self.other_names.iter().map(String::as_str);
        [self.name.as_str()].into_iter().chain(others)
    }
}

pub fn all() -> &'static [UsualTest] {
    &TESTS
}

/// Finds the test that has this name, whatever its case, its punctuation and the order of its words.
pub fn named(name: &str) -> Option<&'static UsualTest> {
    BY_NAME.get(&key(name)).copied()
}

/// Finds the test whose kind this name shows, as `pH (field)` and `Settleable solids` do. Only
/// the tests that need no spikes are found this loosely, and a file never joins a test by it.
pub fn like(name: &str) -> Option<&'static UsualTest> {
    static WITHOUT_SPIKES: LazyLock<Vec<(Vec<String>, &UsualTest)>> = LazyLock::new(|| {
        let named = |test: &'static UsualTest| test.names().map(move |name| (words(name), test));
        let tests = all().iter();
        tests
            .filter(|test| test.revision_2 != Revision2Scope::SpikesAndBlanks)
            .flat_map(named)
            .collect()
    });
    named(name).or_else(|| {
        let given = words(name);
        let qualifiers = given.iter().take_while(|word| among(word, QUALIFIERS));
        let last_start = qualifiers.count();
        let fits = |(known, test): &&(Vec<String>, &UsualTest)| {
            let mut runs = given.windows(known.len());
            // An exempt name must come first, so that “Ammonia at pH 11” is not taken for pH.
            runs.position(|run| run == known).is_some_and(|start| {
                start <= last_start || test.revision_2 == Revision2Scope::BlanksOnly
            })
        };
        let found = WITHOUT_SPIKES.iter().filter(fits);
        found
            .max_by_key(|(known, _)| known.len())
            .map(|(_, test)| *test)
    })
}

/// Gives one text to names that differ only in case, spaces and punctuation.
pub fn spelling(name: &str) -> String {
    words(name).join(" ")
}

/// Gives one text to all the names of a test, so that tests can be looked up by name.
pub fn test_key(name: &str) -> String {
    spelling(named(name).map_or(name, |test| &test.name))
}

/// Whether two names are of one test: they are written alike, or the catalogue has both.
pub fn same_test(a: &str, b: &str) -> bool {
    test_key(a) == test_key(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name_of(test: Option<&UsualTest>) -> &str {
        test.map_or("", |test| &test.name)
    }

    #[test]
    fn every_row_is_read_and_no_name_has_two_tests() {
        assert_eq!(all().len(), include_str!("tests.csv").lines().count() - 1);
        for test in all() {
            for name in test.names() {
                assert_eq!(name_of(named(name)), test.name, "{name}");
            }
        }
    }

    #[test]
    fn a_files_names_reach_their_tests() {
        for (given, test) in [
            ("NH3-N", "Ammonia"),
            ("NH₃-N", "Ammonia"),
            ("Nitrogen, Ammonia", "Ammonia"),
            ("Ammonia (as N)", "Ammonia"),
            ("Total P", "Total phosphorus"),
            ("Phosphorus, Total", "Total phosphorus"),
            ("BOD, 5 day", "BOD"),
            ("5-day BOD", "BOD"),
            ("BOD₅", "BOD"),
            ("Solids, Total Suspended", "TSS"),
            ("Copper, Total Recoverable", "Copper"),
            // These are other fractions or other bases, whose results must not be pooled.
            ("Copper, Dissolved", ""),
            ("Nitrate as NO3", ""),
            ("Ammonia as NH3", ""),
            ("Free chlorine", ""),
            ("", ""),
        ] {
            assert_eq!(name_of(named(given)), test, "{given}");
        }
    }

    #[test]
    fn a_longer_name_shows_its_kind() {
        for (given, test) in [
            ("pH (at the outfall)", "pH"),
            ("Effluent BOD, 20 deg C", "BOD"),
            ("E. coli, MTEC-MF", "E. coli"),
            ("Settleable solids", "Total solids"),
            ("Effluent total suspended solids", "TSS"),
            ("Phenol", ""),
            ("Colorimetric iron", ""),
            ("Ammonia at pH 11", ""),
        ] {
            assert_eq!(name_of(like(given)), test, "{given}");
        }
    }

    #[test]
    fn the_order_of_a_chemical_names_numbers_matters() {
        assert!(same_test("2,4-D", "2,4 d") && same_test("NH3-N", "Ammonia"));
        assert!(!same_test("1,2-Dichloroethane", "1,1-Dichloroethane"));
        assert!(!same_test("BOD", "CBOD"));
    }
}
