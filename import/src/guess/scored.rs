//! Stage two: scoring a column, by its heading and by its cells.

use super::header::Heading;
use super::headings::{self, Numbered, RoleScore, score};
use super::profile::Profile;
use crate::cell_patterns::{Statistic, censors, number, says_signal, split_units, statistic};
use crate::names::{Analytes, split_place};
use crate::read::Row;
use crate::role::{COLLECTED, COMMENT, DATE, ID, RESULT, Role, UNITS};
use crate::row_names::of_title;
use crate::vocabulary::{
    BLANK, HOUSEKEEPING, LIKELY, NEVER_RESULTS, SELDOM_RESULTS, Strength, VAGUE, VERSION, WEAK,
    words,
};
use mdl_engine::catalogue;

pub(super) struct ScoredColumn {
    /// This is its place among the sheet's columns.
    pub(super) index: usize,
    pub(super) heading: Heading,
    /// This is what the heading says, if the cells bear it out.
    pub(super) meaning: Option<RoleScore>,
    pub(super) profile: Profile,
    /// The column may hold any of these details.
    pub(super) details: Vec<RoleScore>,
    /// These words of its heading may name an analyte.
    pub(super) name: String,
    pub(super) naming: Naming,
    pub(super) is_signal: bool,
    /// Its heading says that its numbers are something other than results.
    pub(super) is_ruled_out: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Naming {
    Nothing,
    /// The words are in no list.
    Unknown,
    /// Only a sample has such a result, as it has a pH or a temperature.
    Reading,
    Analyte,
}

/// Whether a column's cells are what its heading would have them be.
fn fits(role: Role, profile: &Profile, cells: &[&str]) -> bool {
    match role {
        Role::Analyte | UNITS | Role::LimitUnits => profile.filled > profile.values,
        COMMENT => !profile.is_numbers(),
        Role::Day => profile.mostly(profile.days_of_month),
        Role::Month => profile.days_of_month > 0 || profile.is_words(),
        // An "Operator" is a sign, or a person.
        Role::Qualifier => {
            let long = cells.iter().filter(|it| it.len() > 3 && !censors(it));
            !profile.mostly(long.count().max(profile.fractions))
        }
        _ if role.holds_dates() => {
            profile.dates > 0 || cells.iter().any(|it| number(it) > Some(20_000.0))
        }
        _ if role.holds_amounts() || matches!(role, Role::Year | Role::Raw) => profile.values > 0,
        _ => profile.filled > 0 || role.holds_results() || role == Role::Ignored,
    }
}

/// Gives the details that a column's cells speak for, whatever its heading says.
fn by_content(heading: &str, profile: &Profile) -> Vec<RoleScore> {
    let is_housekeeping = HOUSEKEEPING.is_in(heading) && of_title(heading).is_none();
    let tells_rows_apart =
        profile.kinds() > 0 || (profile.quality_control() > 0 && profile.distinct > 1);
    let has_names = profile.is_words() && tells_rows_apart && !is_housekeeping;
    let has_analytes = profile.is_words() && profile.analytes * 3 > profile.filled;
    // Of two columns of names, the one that names more rows is the better.
    let share = (10 * profile.quality_control() / profile.filled.max(1)) as Strength;
    let signs = [
        (UNITS, VAGUE, profile.mostly(profile.units)),
        (DATE, VAGUE - 5, profile.mostly(profile.dates)),
        (Role::Analyte, VAGUE + 5, has_analytes),
        (ID, VAGUE - 9 + share, has_names && profile.distinct > 4),
        (Role::Type, VAGUE - 10 + share, has_names),
        (
            ID,
            WEAK - 5,
            profile.mostly(profile.numbered) && !has_analytes && !is_housekeeping,
        ),
    ];
    let shown = signs.into_iter().filter(|sign| sign.2);
    shown.map(|sign| score(sign.0, sign.1)).collect()
}

fn details(heading: &str, meaning: Option<RoleScore>, profile: &Profile) -> Vec<RoleScore> {
    let mut details = match meaning.map(|it| it.role) {
        None | Some(ID | Role::Type | Role::Analyte) => by_content(heading, profile),
        Some(role) if role.holds_results() => by_content(heading, profile),
        _ => vec![],
    };
    if let Some(RoleScore { role, strength }) = meaning.filter(|it| !it.role.holds_results()) {
        let is_unknown = profile.naming(|it| it.strength > 0) == 0;
        // An instrument gives each injection the next number, and may call every sample "Untitled".
        let says_little = match role {
            ID => profile.counts_up || (profile.is_constant() && is_unknown),
            Role::Type => is_unknown,
            UNITS => profile.units == 0,
            _ => false,
        };
        details.push(score(role, if says_little { WEAK } else { strength }));
        // Beside a date of analysis, a plain `Date` is that of collection.
        details.extend(((role, strength) == (DATE, LIKELY)).then(|| score(COLLECTED, WEAK)));
    }
    details
}

impl ScoredColumn {
    pub(super) fn of(
        index: usize,
        heading: Heading,
        sample: &[Row<'_>],
        known: &Analytes<'_>,
    ) -> Self {
        let (text, profile) = (&heading.text, Profile::of(sample, index, known));
        let cells: Vec<_> = sample.iter().map(|row| row.get(index)).collect();
        let said = headings::meaning(text).map(|it| match it.role {
            DATE | COLLECTED if profile.mostly(profile.days_of_month) => {
                score(Role::Day, it.strength)
            }
            _ => it,
        });
        let meaning = said.filter(|said| fits(said.role, &profile, &cells));
        let is_plain = headings::listed(text).is_some() || Numbered::role_of(text).is_some();
        let name = match meaning {
            None => split_units(text).0.to_owned(),
            Some(said) if said.role.holds_results() && !is_plain => headings::other_words(text),
            Some(_) => String::new(),
        };
        let test = split_place(&name, true).rest;
        let naming = match catalogue::named(&test).or_else(|| catalogue::like(&test)) {
            _ if known.knows(&test) => Naming::Analyte,
            Some(_) => Naming::Reading,
            None if words(&name).iter().all(|word| VERSION.has(word)) => Naming::Nothing,
            None => Naming::Unknown,
        };
        let mut column = Self {
            is_signal: says_signal(text) || says_signal(&heading.units),
            is_ruled_out: false,
            details: details(text, meaning, &profile),
            index,
            heading,
            meaning,
            profile,
            name,
            naming,
        };
        // A number of ten digits is a time stamp or a bar code.
        let is_a_code = cells
            .iter()
            .any(|it| it.len() >= 10 && it.parse::<u64>().is_ok());
        column.is_ruled_out = is_a_code || column.is_headed_as_no_result();
        column
    }

    fn is_headed_as_no_result(&self) -> bool {
        let Heading {
            text,
            units,
            others,
            ..
        } = &self.heading;
        let bare = split_units(text).0;
        // `No` and `In` are elements too.
        let is_symbol =
            bare.len() == 2 && bare.ends_with(char::is_lowercase) && self.profile.fractions > 0;
        // `Daily total phosphorus` is no total.
        let is_statistic = match (statistic(bare), self.naming) {
            (Some(Statistic::Surely), Naming::Analyte) => !bare.to_lowercase().contains("total"),
            (found, naming) => found.is_some() && naming != Naming::Analyte && !is_symbol,
        };
        let is_unnamed = matches!(self.naming, Naming::Unknown | Naming::Nothing) && !is_symbol;
        NEVER_RESULTS.is_in(&format!("{bare} {others}"))
            || bare.contains(['%', '#'])
            || units.to_lowercase().ends_with("/day")
            || (self.meaning.is_none() && (BLANK.is_in(bare) || units == "%" || is_statistic))
            || (is_unnamed && SELDOM_RESULTS.is_in(if self.is(RESULT) { text } else { &self.name }))
    }

    /// Gives the role that its heading says it has.
    pub(super) fn role(&self) -> Option<Role> {
        self.meaning.map(|it| it.role)
    }

    pub(super) fn is(&self, role: Role) -> bool {
        self.role() == Some(role)
    }

    /// Gives how strongly it claims to hold a detail.
    pub(super) fn claim(&self, role: Role) -> Option<Strength> {
        Some(self.details.iter().find(|it| it.role == role)?.strength)
    }

    pub(super) fn may_name_rows(&self) -> bool {
        self.claim(Role::Type).or(self.claim(ID)).is_some()
    }
}
