//! Choosing a plant's tests from the catalogue or by name, so that no test is added twice unasked.

pub use super::new_test::{AskedField, NewTest};
use crate::Day;
use crate::catalogue::{self, Group, same_test};
use crate::study::{Purpose, Study};
use crate::text::same_name;
use crate::words::quoted;

/// The tests that are ticked, in the order that they were chosen.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChosenTests {
    tests: Vec<NewTest>,
}

/// Why a name was not added.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum AlreadyThere {
    #[error("Your lab has {0} already. To add a second test, give it a name of its own.")]
    SameName(String),
    /// The user may ask for it all the same.
    #[error("{} is another name for {known}, which you have already. A file that uses either name goes to {known}.", quoted(.typed))]
    OtherName { typed: String, known: String },
}

/// Why set-up cannot be finished yet.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NotFinished {
    #[error("Correct the marked box under {test}.")]
    BoxAtFault { test: String, key: &'static str },
    /// The test came from a file or another PC after it was ticked.
    #[error("Your lab now has {known}. Uncheck {test}, so that you do not have it twice.")]
    AddedMeanwhile { test: String, known: String },
}

/// A worksheet that someone only tried out is no test.
fn is_test(study: &Study) -> bool {
    study.is_on_today() || study.purpose() == Some(Purpose::OffToday)
}

/// Whether set-up lists a study of the lab's. A tried-out worksheet of a usual test is left out,
/// since that test has a checkbox of its own.
pub fn has_checkbox(study: &Study) -> bool {
    is_test(study) || listed(study.name()).is_none()
}

fn test_called<'a>(name: &str, studies: &[&'a Study]) -> Option<&'a Study> {
    let called = studies.iter().copied();
    let called = called.filter(|study| study.test().is_called(name) && is_test(study));
    called.min_by_key(|study| !same_name(study.name(), name))
}

fn listed(name: &str) -> Option<&'static str> {
    let usual = catalogue::named(name).filter(|usual| usual.group != Group::Unlisted)?;
    same_name(&usual.name, name).then_some(&usual.name)
}

impl ChosenTests {
    pub fn all(&self) -> &[NewTest] {
        &self.tests
    }

    pub fn get(&self, name: &str) -> Option<&NewTest> {
        self.tests.iter().find(|test| same_name(&test.name, name))
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut NewTest> {
        let mut tests = self.tests.iter_mut();
        tests.find(|test| same_name(&test.name, name))
    }

    pub fn tick(&mut self, name: &str, is_on: bool) {
        self.tests.retain(|test| !same_name(&test.name, name));
        self.tests.extend(is_on.then(|| NewTest::named(name)));
    }

    /// Names a group's checkboxes. A test that the lab has, under any name, is not offered again.
    /// The names that were typed follow the usual tests.
    pub fn offered(&self, group: Group, studies: &[&Study]) -> Vec<String> {
        let is_offered = |name: &&String| {
            self.get(name).is_some()
                || (test_called(name, studies).is_none()
                    && !self.tests.iter().any(|test| same_test(&test.name, name)))
        };
        let usual = catalogue::all().iter().filter(|usual| usual.group == group);
        let typed = self.tests.iter().map(|test| &test.name);
        let typed = typed.filter(|name| group == Group::Usual && listed(name).is_none());
        let usual = usual.map(|usual| &usual.name).filter(is_offered);
        usual.chain(typed).cloned().collect()
    }

    /// Adds a test by a typed name. An empty name, or one that is ticked, changes nothing.
    pub fn add(&mut self, name: &str, studies: &[&Study]) -> Result<(), AlreadyThere> {
        let name = name.trim();
        if name.is_empty() || self.get(name).is_some() {
            return Ok(());
        }
        let ticked = self.tests.iter().find(|test| same_test(&test.name, name));
        let known = test_called(name, studies).map(Study::name);
        match known.or(ticked.map(|test| test.name.as_str())) {
            Some(known) if same_name(known, name) => Err(AlreadyThere::SameName(known.into())),
            Some(known) => Err(AlreadyThere::OtherName {
                typed: name.into(),
                known: known.into(),
            }),
            None => {
                self.tick(listed(name).unwrap_or(name), true);
                Ok(())
            }
        }
    }

    /// Adds a test that [`Self::add`] refused as another name for one that the lab has.
    pub fn add_separately(&mut self, name: &str) {
        self.tick(name, true);
        if let Some(test) = self.get_mut(name) {
            test.is_wanted_twice = true;
        }
    }

    /// Makes a study of each test.
    pub fn finish(&self, studies: &[&Study], today: Day) -> Result<Vec<Study>, NotFinished> {
        let one = |new: &NewTest| {
            let test = new.name.clone();
            if let Some(known) = test_called(&test, studies).map(Study::name)
                && (!new.is_wanted_twice || same_name(known, &test))
            {
                let known = known.into();
                return Err(NotFinished::AddedMeanwhile { test, known });
            }
            new.study(today).map_err(|faults| NotFinished::BoxAtFault {
                test,
                key: faults.first().map_or("", |fault| fault.key),
            })
        };
        self.tests.iter().map(one).collect()
    }
}
