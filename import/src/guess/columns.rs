//! What each column is for: by its heading where its cells bear that out, and otherwise by its cells.

use super::header::Header;
use super::headings::{Meaning, WORDED, is_other_date, meaning};
use super::kinds::{Says, of_title, says};
use super::profile::{Profile, SampledRows};
use super::samples;
use crate::asking::{Asker, Key};
use crate::cell_patterns::{SAMPLING_POINTS, censors, is_unit, mentions, number, says_counts};
use crate::layout::{COLLECTED, DATE, FLOW, ID, LEVEL, LOQ, MDL, POINT, RESULT, Role, UNITS};
use crate::names::{Analytes, without_generic_words};
use mdl_engine::study::{Column, dates};
use mdl_engine::text::folded;

pub(super) struct Columns<'a> {
    pub(super) header: &'a Header,
    pub(super) sample: &'a SampledRows<'a>,
    pub(super) analytes: &'a Analytes<'a>,
    pub(super) are_samples: bool,
    pub(super) meanings: Vec<Option<Meaning>>,
    pub(super) roles: Vec<Role>,
}

/// Each name that heads both spikes and blanks, where one of them is a known analyte.
fn paired_names(headings: &[String], analytes: &Analytes<'_>) -> Vec<String> {
    let named = |role| {
        let of_role = |heading: &String| {
            let own = meaning(heading).filter(|own| own.role == role)?;
            let is_name = !own.rest.is_empty()
                && !is_unit(&own.rest)
                && !says_counts(heading)
                && says(heading) != Says::OtherQc;
            is_name.then_some(own.rest)
        };
        headings.iter().filter_map(of_role).collect::<Vec<_>>()
    };
    let (mut names, blanks) = (named(Role::Replicate), named(Role::Blank));
    let is_any_known = names.iter().any(|name| analytes.knows(name));
    names.retain(|name| is_any_known && blanks.contains(name));
    names
}

impl<'a> Columns<'a> {
    pub(super) fn new(
        header: &'a Header,
        sample: &'a SampledRows<'a>,
        analytes: &'a Analytes<'a>,
        are_samples: bool,
    ) -> Self {
        let paired = paired_names(&header.headings, analytes);
        // "Lead blank" is a blank. "Cal blank" and "Blank corrected" are not.
        let is_plain = |meaning: &Meaning| {
            !matches!(meaning.role, Role::Blank | Role::Replicate)
                || meaning.rest.is_empty()
                || analytes.knows(&meaning.rest)
                || paired.contains(&meaning.rest)
        };
        let meaning_of = |heading: &String| {
            samples::meaning(heading)
                .filter(|_| are_samples)
                .or_else(|| meaning(heading).filter(is_plain))
        };
        let mut meanings: Vec<_> = header.headings.iter().map(meaning_of).collect();
        // `Results 2` under a name of its own is a second channel, and no second replicate.
        for (column, own) in meanings.iter_mut().enumerate() {
            let (heading, label) = (&header.headings[column], &header.labels[column]);
            if mentions(heading, "result results")
                && !without_generic_words(label).is_empty()
                && !header.units[column].is_empty()
                && header.labels.iter().filter(|other| *other == label).count() == 1
                && header.labels.iter().any(|label| analytes.knows(label))
                && own.as_ref().is_some_and(|own| own.role == Role::Replicate)
            {
                *own = meaning("Result");
            }
        }
        if are_samples {
            samples::settle_dates(&header.headings, &mut meanings);
            samples::settle_limits(&header.headings, &mut meanings);
        }
        Self {
            header,
            sample,
            analytes,
            are_samples,
            meanings,
            roles: vec![Role::Ignored; header.headings.len()],
        }
    }

    pub(super) fn profile(&self, column: usize) -> &'a Profile {
        &self.sample.columns[column]
    }

    pub(super) fn all(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        (0..self.roles.len()).filter(move |column| self.roles[*column] == role)
    }

    pub(super) fn find(&self, role: Role) -> Option<usize> {
        self.all(role).next()
    }

    /// Finds the columns whose headings give them this role.
    pub(super) fn headed(&self, role: Role) -> Vec<usize> {
        let says = |column: &usize| {
            self.meanings[*column]
                .as_ref()
                .is_some_and(|meaning| meaning.role == role)
        };
        (0..self.roles.len()).filter(says).collect()
    }

    pub(super) fn rank(&self, column: usize) -> usize {
        self.meanings[column]
            .as_ref()
            .map_or(usize::MAX, |meaning| meaning.rank)
    }

    /// Whether a column's cells are what its heading would have them be.
    fn cells_fit(&self, column: usize, role: Role) -> bool {
        let profile = self.profile(column);
        let cells = || self.sample.rows.iter().map(|row| row.get(column));
        match role {
            Role::Type => profile.kinds > 0,
            Role::Analyte => profile.filled > profile.values,
            UNITS => profile.units > 0,
            ID if self.are_samples => profile.filled > 0,
            ID => profile.distinct > 1 || profile.kinds > 0 || (1..=2).contains(&profile.filled),
            DATE | COLLECTED | Role::Cell(Column::Prepared) => {
                cells().any(|text| matches!(dates::read_alone(text), Ok(Some(_))))
            }
            LEVEL | FLOW | MDL | LOQ | Role::ExistingMdl | Role::Year | Role::Day => {
                profile.values > 0
            }
            _ => profile.filled > 0,
        }
    }

    /// An instrument gives each injection the next number, so that one never shows a repeat.
    fn only_numbers_rows(&self, column: usize) -> bool {
        let mut cells = self.sample.rows.iter().map(|row| row.get(column));
        cells.all(|text| text.len() <= 3 && text.parse::<u16>().is_ok())
    }

    /// Guesses the role of every column but those of results.
    pub(super) fn guess_details(&mut self) {
        for (role, _) in Role::NAMED
            .into_iter()
            .filter(|named| !named.0.holds_results())
        {
            let mut headed = self.headed(role);
            // Numbers under `Analyte 1` are that analyte's results.
            headed.retain(|column| {
                self.rank(*column) < WORDED
                    || self.cells_fit(*column, role)
                    || role == Role::Qualifier
            });
            headed
                .retain(|column| !matches!(role, ID | COLLECTED) || self.cells_fit(*column, role));
            let likelihood = |column: &usize| {
                (
                    !self.cells_fit(*column, role),
                    role == ID && self.only_numbers_rows(*column),
                    self.rank(*column),
                )
            };
            let best = headed.iter().map(likelihood).min();
            // The same heading again belongs to a second column of results.
            headed.retain(|column| role == Role::Qualifier || Some(likelihood(column)) == best);
            for column in headed {
                self.roles[column] = role;
            }
        }
        let parts = [Role::Year, Role::Month, Role::Day];
        if parts.iter().any(|part| self.find(*part).is_none()) || self.find(DATE).is_some() {
            self.roles
                .iter_mut()
                .filter(|role| parts.contains(role))
                .for_each(|role| *role = Role::Ignored);
        }
        self.fill(UNITS, |profile| profile.mostly(profile.units));
        if self.find(Role::Year).is_none() {
            self.fill(DATE, |profile| profile.mostly(profile.dates));
        }
        self.find_types();
        self.find_analyte();
        self.find_points();
        // An "Operator" is a sign, or a person.
        let is_person = |column: &usize| {
            folded(&self.header.headings[*column]) == "operator"
                && self.sample.rows.iter().any(|row| {
                    row.get(*column).len() > 1
                        && !censors(row.get(*column))
                        && row.get(*column).contains(char::is_alphabetic)
                })
        };
        let person = self.all(Role::Qualifier).find(is_person);
        if let Some(column) = person {
            self.roles[column] = Role::Ignored;
        }
    }

    /// A contract lab's report has the plant's sampling points as its client's names for the samples.
    fn find_points(&mut self) {
        let is_place =
            |text: &str| mentions(text, SAMPLING_POINTS) && !text.contains(char::is_numeric);
        let has_places = |column: &usize| {
            let cells = self.sample.rows.iter().map(|row| row.get(*column));
            let mut names = cells.filter(|text| matches!(says(text), Says::Sample | Says::Nothing));
            names.clone().next().is_some() && names.all(is_place)
        };
        let mut unused = self
            .headed(ID)
            .into_iter()
            .filter(|column| self.roles[*column] == Role::Ignored);
        if self.are_samples
            && self.find(POINT).is_none()
            && let Some(column) = unused.find(has_places)
        {
            self.roles[column] = POINT;
        }
    }

    /// Takes a column of known analytes for the analyte, unless a heading names a better one.
    fn find_analyte(&mut self) {
        let named = self
            .meanings
            .iter()
            .flatten()
            .filter(|meaning| meaning.role == RESULT && self.analytes.knows(&meaning.rest));
        let headed = self.find(Role::Analyte);
        let fits = |column: &usize| {
            let profile = self.profile(*column);
            profile.is_words()
                && profile.analytes * 3 > profile.filled
                && !profile.mostly(profile.kinds + profile.other_qc)
                && headed.is_none_or(|headed| {
                    self.rank(headed) > WORDED && self.profile(headed).distinct < profile.distinct
                })
        };
        let is_a_row_each =
            self.headed(Role::Replicate).len() + self.headed(Role::Blank).len() >= 3;
        let found = self
            .all(Role::Ignored)
            .chain(self.all(LEVEL))
            .chain(self.all(ID).filter(|_| is_a_row_each))
            .find(fits);
        if let Some(column) = found.filter(|_| named.count() < 2) {
            if let Some(headed) = headed {
                self.roles[headed] = Role::Ignored;
            }
            self.roles[column] = Role::Analyte;
        }
    }

    /// Of several columns of units, the results' own is the one after them.
    pub(super) fn settle_units(&mut self, asker: &mut Asker<'_>) {
        let [results] = self.all(RESULT).collect::<Vec<_>>()[..] else {
            return;
        };
        let is_said = self.chosen(asker)[1]
            .iter()
            .enumerate()
            .any(|(column, role)| {
                *role == Some(UNITS) || (role.is_some() && column == results + 1)
            });
        let is_other = self.find(UNITS).is_some_and(|units| units != results + 1);
        if !is_said
            && is_other
            && self.headed(UNITS).contains(&(results + 1))
            && self.cells_fit(results + 1, UNITS)
        {
            for (column, role) in self
                .roles
                .iter_mut()
                .enumerate()
                .filter(|found| *found.1 == UNITS || found.0 == results + 1)
            {
                *role = if column == results + 1 {
                    UNITS
                } else {
                    Role::Ignored
                };
            }
        }
    }

    /// Gives a role that no heading has to the first unused column whose cells fit it.
    fn fill(&mut self, role: Role, fits: impl Fn(&Profile) -> bool) {
        let is_ruled_out = |column: &usize| {
            let heading = &self.header.headings[*column];
            role == DATE && (mentions(heading, "date") || is_other_date(heading))
        };
        let fitting = self
            .all(Role::Ignored)
            .find(|column| fits(self.profile(*column)) && !is_ruled_out(column));
        if let (None, Some(column)) = (self.find(role), fitting) {
            self.roles[column] = role;
        }
    }

    /// An unused column may say what the types and the IDs do not, as a sample's name does.
    fn find_types(&mut self) {
        let telling = |column: &usize| {
            let profile = self.profile(*column);
            profile.kinds
                + if profile.distinct > 1 {
                    profile.other_qc
                } else {
                    0
                }
        };
        let known = self
            .all(Role::Type)
            .chain(self.all(ID))
            .map(|column| telling(&column))
            .max()
            .unwrap_or(0);
        let unused = self
            .all(Role::Ignored)
            .filter(|column| self.profile(*column).is_words());
        let unused = unused.filter(|column| {
            let heading = &self.header.headings[*column];
            !mentions(heading, "project client file batch method sequence study")
                || of_title(heading).is_some()
        });
        let Some(column) = unused
            .min_by_key(|column| std::cmp::Reverse(telling(column)))
            .filter(|column| telling(column) > 0)
        else {
            return;
        };
        let profile = self.profile(column);
        let is_name = self.meanings[column]
            .as_ref()
            .is_some_and(|meaning| matches!(meaning.role, ID | Role::Type));
        if (telling(&column) > known && (profile.distinct > 1 || known == 0)) || is_name {
            let is_id = self.find(ID).is_none() && profile.distinct > 4;
            self.roles[column] = if is_id { ID } else { Role::Type };
        }
    }

    /// With no heading for it, the level is a number that the results stay near, and that the blanks lack.
    pub(super) fn find_level(&mut self, results: &[usize]) -> Option<usize> {
        if self.are_samples {
            return None;
        }
        let analytes = self
            .find(Role::Analyte)
            .map_or(1, |column| self.profile(column).distinct);
        let is_level = |column: &usize| {
            let (profile, heading) = (self.profile(*column), &self.header.headings[*column]);
            let is_near = |results: &usize| {
                results != column
                    && self
                        .sample
                        .near(*results, *column)
                        .is_some_and(|share| share >= 0.8)
            };
            let levels = self
                .sample
                .rows
                .iter()
                .filter_map(|row| number(row.get(*column)))
                .filter(|level| *level > 0.0);
            profile.mostly(profile.values)
                && levels.count() >= 3 * analytes.min(10)
                && profile.distinct <= analytes + 1
                && (folded(heading).starts_with("conc")
                    || !super::headings::rules_out_results(heading))
                && results.iter().any(is_near)
        };
        let level = self
            .find(LEVEL)
            .or_else(|| self.all(Role::Ignored).find(is_level))?;
        self.roles[level] = LEVEL;
        Some(level)
    }

    /// Gives the roles that the lab confirmed before, and then those that the user gives now.
    fn chosen(&self, asker: &mut Asker<'_>) -> [Vec<Option<Role>>; 2] {
        let keys =
            || (0..self.roles.len()).map(|column| Key::column(&self.header.signature, column));
        // A layout that was not kept for samples with limits never had the chance to use theirs.
        let knew_limits = asker.kept(&Key::limits(&self.header.signature)).is_some();
        let is_outdated = |role: Role, meaning: &Option<Meaning>| {
            let is_of_limits = |it: &Meaning| matches!(it.role, MDL | LOQ | Role::LimitUnits);
            role == Role::Ignored && !knew_limits && meaning.as_ref().is_some_and(is_of_limits)
        };
        let kept = keys()
            .map(|key| asker.kept(&key).and_then(Role::named))
            .zip(&self.meanings)
            .map(|(role, meaning)| role.filter(|role| !is_outdated(*role, meaning)))
            .collect();
        [
            kept,
            keys()
                .map(|key| asker.corrected(&key).and_then(Role::named))
                .collect(),
        ]
    }

    /// Whether the lab has said where the results are before, and whether the user has now.
    pub(super) fn is_settled(&self, asker: &mut Asker<'_>) -> [bool; 2] {
        self.chosen(asker)
            .map(|chosen| chosen.iter().flatten().any(|role| role.holds_results()))
    }

    pub(super) fn correct(&mut self, asker: &mut Asker<'_>) {
        for chosen in self.chosen(asker) {
            self.roles = (0..chosen.len())
                .map(|column| {
                    chosen[column].unwrap_or_else(|| self.unless_displaced(column, &chosen))
                })
                .collect();
        }
    }

    /// A correction replaces the guesses that it contradicts.
    fn unless_displaced(&self, column: usize, chosen: &[Option<Role>]) -> Role {
        let (guess, headings) = (self.roles[column], &self.header.headings);
        let is_main = |role: Role| role.holds_results() && !matches!(role, Role::Raw | Role::Blank);
        let contradicts = |(other, role): (usize, &Option<Role>)| match *role {
            Some(role) if role == guess => {
                !matches!(
                    role,
                    Role::Replicate | Role::Blank | Role::Series | Role::Qualifier
                ) && (headings[other] != headings[column] || headings[other].is_empty())
            }
            Some(DATE) => matches!(guess, Role::Year | Role::Month | Role::Day),
            Some(Role::Year) => guess == DATE,
            Some(Role::Series) if guess == Role::Analyte => true,
            Some(role) => is_main(role) && is_main(guess),
            None => false,
        };
        if chosen.iter().enumerate().any(contradicts) {
            Role::Ignored
        } else {
            guess
        }
    }
}
