//! Stage two: scoring each of a table's columns, by its heading and by its cells.

use super::header::Header;
use super::headings::{self, Numbered, RoleScore};
use super::labelled;
use super::profile::{self, Profile};
use super::tables::FoundTable;
use crate::cell_patterns::{Statistic, censors, number, says_signal, split_units, statistic};
use crate::layout::{Caption, is_our_results_csv};
use crate::names::{Analytes, split_place};
use crate::read::Row;
use crate::role::{COLLECTED, COMMENT, DATE, ID, LOQ, MDL, RESULT, Role, UNITS};
use crate::row_names::of_title;
use crate::vocabulary::{
    BLANK, HOUSEKEEPING, LIKELY, NEVER_RESULTS, SELDOM_RESULTS, Strength, VAGUE, VERSION, WEAK,
    words,
};
use mdl_engine::catalogue;
use mdl_engine::study::dates;

pub(super) struct ScoredColumn {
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

pub(super) struct ScoredTable<'a> {
    pub(super) found: FoundTable<'a>,
    pub(super) header: Header,
    pub(super) sample: Vec<Row<'a>>,
    /// They are indexed by the sheet's columns.
    pub(super) columns: Vec<ScoredColumn>,
    /// These are the labels and values near the top.
    pub(super) top_captions: Vec<Caption>,
    /// Its labels run down the side, and each column is a study, as in Appendix C.
    pub(super) is_form: bool,
}

impl<'a> ScoredTable<'a> {
    pub(super) fn of(found: FoundTable<'a>, analytes: &Analytes<'_>) -> Self {
        let header = Header::of(&found);
        let width = header.headings.len();
        let sample = profile::sample(&found.band, header.rows.end..found.places.end, width);
        let top = found
            .band
            .rows(found.places.start..found.heading.unwrap_or(found.places.end));
        let top_captions: Vec<_> = top
            .take(60)
            .flat_map(|row| labelled::captions(row, None))
            .collect();
        let is_replicate = |row: &&Row<'_>| {
            let label = row.filled().next();
            let label = label.and_then(|cell| Numbered::of(cell.1));
            label.is_some_and(|it| it.role().is_some() || it.stem.is_empty())
        };
        let is_form = found.heading.is_none()
            && top_captions.iter().any(|it| it.role.describes_a_study())
            && sample.iter().filter(is_replicate).count() >= 2;
        let columns = (0..width)
            .map(|column| score(&header, &sample, column, analytes))
            .collect();
        let mut table = Self {
            found,
            header,
            sample,
            columns,
            top_captions,
            is_form,
        };
        table.weigh_the_whole_row();
        table
    }

    /// Some scores depend on the other columns.
    fn weigh_the_whole_row(&mut self) {
        let is_named = |it: &&ScoredColumn| it.naming == Naming::Analyte;
        let names_columns = self.columns.iter().filter(is_named).count() >= 2;
        let is_form = self.is_form;
        let is_ours = is_our_results_csv(&self.header.headings);
        for (column, heading) in self.columns.iter_mut().zip(&self.header.headings) {
            let is_headed = |role| column.meaning.is_some_and(|it| it.role == role);
            let is_guessed_analyte =
                |it: &RoleScore| it.role == Role::Analyte && !is_headed(it.role);
            // Our own CSV has the test's limits, and a sample's own under other headings.
            let is_the_tests =
                |it: &RoleScore| matches!(it.role, MDL | LOQ) && !heading.starts_with("Own");
            column.details.retain(|it| {
                !(names_columns && is_guessed_analyte(it)
                    || is_ours && is_the_tests(it)
                    || is_form && it.role == ID)
            });
        }
    }

    /// Finds the columns whose headings give them this role.
    pub(super) fn headed(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        let says = move |column: &usize| {
            self.columns[*column]
                .meaning
                .is_some_and(|it| it.role == role)
        };
        (0..self.columns.len()).filter(says)
    }

    /// Finds the column that is likeliest to hold this detail.
    pub(super) fn likeliest(&self, role: Role) -> Option<&ScoredColumn> {
        let columns = self.columns.iter().rev();
        let scored = columns
            .filter_map(|it| Some((it.details.iter().find(|it| it.role == role)?.strength, it)));
        scored.max_by_key(|found| found.0).map(|found| found.1)
    }

    /// Whether its rows are named as spikes or as blanks.
    pub(super) fn names_its_rows(&self) -> bool {
        let names = |it: &&ScoredColumn| {
            it.details
                .iter()
                .any(|it| matches!(it.role, Role::Type | ID))
        };
        self.columns
            .iter()
            .filter(names)
            .any(|it| it.profile.kinds() > 0)
    }

    pub(super) fn numbers(&self, column: usize) -> impl Iterator<Item = Option<f64>> {
        self.sample.iter().map(move |row| number(row.get(column)))
    }

    /// Divides one column by another, in each sampled row where the other is above zero.
    pub(super) fn ratios(&self, column: usize, other: usize) -> Vec<f64> {
        let pairs = self.numbers(column).zip(self.numbers(other));
        pairs
            .filter_map(|(own, other)| Some(own? / other.filter(|it| *it > 0.0)?))
            .collect()
    }

    /// Whether most results are within half of their spike level.
    pub(super) fn is_near(&self, results: usize, levels: usize) -> bool {
        let ratios = self.ratios(results, levels);
        let near = ratios.iter().filter(|ratio| (0.5..=1.5).contains(*ratio));
        results != levels && near.count() * 3 > ratios.len() * 2
    }
}

/// Whether a column's cells are what its heading would have them be.
fn fits(role: Role, profile: &Profile, cells: &[&str]) -> bool {
    match role {
        Role::Ignored => true,
        Role::Analyte | UNITS | Role::LimitUnits => profile.filled > profile.values,
        COMMENT => !profile.is_numbers(),
        Role::Day => profile.mostly(profile.days_of_month),
        Role::Month => {
            profile.mostly(profile.days_of_month)
                || profile.days_of_month > 0 && profile.values < profile.filled
        }
        // An "Operator" is a sign, or a person.
        Role::Qualifier => !profile.mostly(
            cells
                .iter()
                .filter(|it| it.len() > 3 && !censors(it))
                .count()
                .max(profile.fractions),
        ),
        _ if role.holds_dates() => {
            cells
                .iter()
                .any(|it| matches!(dates::read_alone(it), Ok(Some(_))))
                && (profile.dates > 0 || cells.iter().any(|it| number(it) > Some(20_000.0)))
        }
        _ if role.holds_amounts() || matches!(role, Role::Year | Role::Raw) => profile.values > 0,
        _ if role.holds_results() => true,
        _ => profile.filled > 0,
    }
}

/// Gives the details that a column's cells speak for, whatever its heading says.
fn by_content(heading: &str, profile: &Profile) -> Vec<RoleScore> {
    let is_housekeeping = HOUSEKEEPING.is_in(heading) && of_title(heading).is_none();
    let tells_rows_apart =
        profile.kinds() > 0 || (profile.quality_control() > 0 && profile.distinct > 1);
    let has_names = profile.is_words() && tells_rows_apart && !is_housekeeping;
    // Of two columns of names, the one that names more rows is the better.
    let share = (10 * profile.quality_control() / profile.filled.max(1)) as Strength;
    let signs = [
        (UNITS, VAGUE, profile.mostly(profile.units)),
        (DATE, VAGUE - 5, profile.mostly(profile.dates)),
        (
            Role::Analyte,
            VAGUE + 5,
            profile.is_words() && profile.analytes * 3 > profile.filled,
        ),
        (ID, VAGUE - 9 + share, has_names && profile.distinct > 4),
        (Role::Type, VAGUE - 10 + share, has_names),
    ];
    let shown = signs.into_iter().filter(|sign| sign.2);
    shown
        .map(|(role, strength, _)| RoleScore { role, strength })
        .collect()
}

fn score(
    header: &Header,
    sample: &[Row<'_>],
    column: usize,
    analytes: &Analytes<'_>,
) -> ScoredColumn {
    let (heading, units) = (&header.headings[column], &header.units[column]);
    let profile = Profile::of(sample, column, analytes);
    let cells: Vec<_> = sample.iter().map(|row| row.get(column)).collect();
    let said = headings::meaning(heading).map(|said| match said.role {
        DATE | COLLECTED if profile.mostly(profile.days_of_month) => RoleScore {
            role: Role::Day,
            ..said
        },
        _ => said,
    });
    let meaning = said.filter(|said| fits(said.role, &profile, &cells));
    let mut details = match meaning.map(|it| it.role) {
        None | Some(ID | Role::Type | Role::Analyte) => by_content(heading, &profile),
        Some(role) if role.holds_results() && profile.is_words() => by_content(heading, &profile),
        _ => vec![],
    };
    if let Some(said) = meaning.filter(|it| it.role != Role::Ignored && !it.role.holds_results()) {
        // An instrument gives each injection the next number, and may call every sample "Untitled".
        let says_little = match said.role {
            ID => {
                profile.counts_up
                    || (profile.is_constant() && profile.naming(|it| it.strength > 0) == 0)
            }
            Role::Type => profile.naming(|it| it.strength > 0) == 0,
            UNITS => profile.units == 0,
            _ => false,
        };
        let strength = if says_little { WEAK } else { said.strength };
        details.push(RoleScore { strength, ..said });
        // Beside a date of analysis, a plain `Date` is that of collection.
        if (said.role, said.strength) == (DATE, LIKELY) {
            details.push(RoleScore {
                role: COLLECTED,
                strength: WEAK,
            });
        }
    }

    let bare = split_units(heading).0;
    let name = match meaning {
        None => bare.to_owned(),
        Some(said)
            if said.role.holds_results()
                && headings::listed(heading).is_none()
                && Numbered::of(heading).is_none_or(|it| it.role().is_none()) =>
        {
            headings::other_words(heading)
        }
        Some(_) => String::new(),
    };
    let test = split_place(&name, true).rest;
    let naming = match () {
        () if analytes.knows(&test) => Naming::Analyte,
        () if catalogue::named(&test)
            .or_else(|| catalogue::like(&test))
            .is_some() =>
        {
            Naming::Reading
        }
        () if words(&name).iter().all(|word| VERSION.has(word)) => Naming::Nothing,
        () => Naming::Unknown,
    };
    // `No` and `In` are elements too.
    let is_symbol = bare.len() == 2 && bare.ends_with(char::is_lowercase) && profile.fractions > 0;
    // `Daily total phosphorus` is no total, and `Sn` is tin.
    let is_statistic = match statistic(bare) {
        Some(Statistic::Surely) => {
            naming != Naming::Analyte || !words(bare).contains(&"total".into())
        }
        found => found.is_some() && naming != Naming::Analyte,
    };
    let others = match meaning {
        Some(said) if said.role == RESULT => heading,
        _ => &name,
    };
    let is_ruled_out = NEVER_RESULTS.is_in(&format!("{bare} {}", header.others[column]))
        || bare.contains(['%', '#'])
        || (meaning.is_none() && BLANK.is_in(bare))
        || (units == "%" && meaning.is_none())
        || units.to_lowercase().ends_with("/day")
        || (meaning.is_none() && is_statistic && !is_symbol)
        || (matches!(naming, Naming::Unknown | Naming::Nothing)
            && !is_symbol
            && SELDOM_RESULTS.is_in(others));
    ScoredColumn {
        is_signal: says_signal(heading) || says_signal(units),
        meaning,
        profile,
        details,
        name,
        naming,
        is_ruled_out,
    }
}
