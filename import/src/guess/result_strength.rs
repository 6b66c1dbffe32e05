//! How strongly a file says that one column holds its results.

use super::headings::Numbered;

use super::headings::{RoleScore, score};
use super::scored::{Naming, ScoredColumn};
use super::table::ScoredTable;
use crate::cell_patterns::split_units;
use crate::role::{LEVEL, MDL, RESULT, Role};
use crate::row_names::Class;
use crate::row_names::says;
use crate::vocabulary::{
    DUPLICATE, FORTIFIED, LIKELY, PLACE, SPIKED_BLANK, SURE, Strength, VAGUE, WEAK, WORDED,
};
use mdl_engine::study::{Kind, units};
use mdl_engine::text::folded;

/// Nothing speaks for these numbers, and nothing against them.
pub(super) const UNEXPLAINED: Strength = 20;
/// The numbers may be other quality control, which some labs use as their MDL spikes.
pub(super) const DOUBTFUL: Strength = 15;
/// The numbers are a signal, or one replicate of no run.
pub(super) const UNLIKELY: Strength = 10;
const NEAR_THE_LEVEL: Strength = 45;
const IN_A_CONCENTRATION: Strength = 25;

/// `Lead blank` is a blank. `Blank Abs` and `Blank corrected` are not.
pub(super) fn is_of_its_kind(table: &ScoredTable<'_>, own: &ScoredColumn) -> bool {
    let mut kinds = table
        .headed(Role::Blank)
        .chain(table.headed(Role::Replicate));
    let has_a_pair = kinds.any(|it| it.index != own.index && it.name == own.name);
    let is_plain = own.name.is_empty()
        || own.naming == Naming::Analyte
        || says(&own.name).class == Class::OtherQc;
    own.profile.values > 0 && !own.is_signal && !table.are_samples && (is_plain || has_a_pair)
}

/// Gives what a column's numbers and units add to a heading that is less than sure.
pub(super) fn bonus(table: &ScoredTable<'_>, own: &ScoredColumn) -> Strength {
    let is_near = table
        .headed(LEVEL)
        .any(|it| table.is_near(own.index, it.index));
    NEAR_THE_LEVEL * Strength::from(is_near && !table.are_samples)
        + IN_A_CONCENTRATION * Strength::from(units::is_concentration(&own.heading.units))
}

/// Gives what a column's heading says of it as results. `has_blanks` says that another holds blanks.
fn by_heading(table: &ScoredTable<'_>, own: &ScoredColumn, has_blanks: bool) -> Option<RoleScore> {
    let (profile, heading) = (&own.profile, &own.heading.text);
    let are_all_blanks =
        |it: &ScoredColumn| it.profile.naming(|it| it.is(Kind::Blank)) == table.sample.len();
    let Some(RoleScore { role, strength }) = own.meaning else {
        let is_a_log = has_blanks && table.columns.iter().any(are_all_blanks);
        return (profile.is_numbers() && !is_a_log).then(|| score(RESULT, UNEXPLAINED));
    };
    // `Concentration` beside `Found` is what was added, and `Spike` may be what was measured.
    let may_be_added = folded(heading).starts_with("conc") && table.headed(RESULT).count() > 1;
    let may_be_measured = !profile.is_steady() && !table.are_samples;
    Some(match role {
        RESULT if profile.values == 0 && strength >= SURE => score(RESULT, WEAK),
        _ if profile.values == 0 => return None,
        RESULT if profile.is_steady() && may_be_added => score(RESULT, WEAK),
        RESULT if has_blanks => score(RESULT, strength.min(VAGUE)),
        RESULT => score(RESULT, strength),
        Role::Raw if !table.has(RESULT) => score(Role::Raw, LIKELY),
        Role::Replicate if !is_of_its_kind(table, own) => return None,
        Role::Replicate if Numbered::role_of(heading).is_some() => score(RESULT, UNLIKELY),
        Role::Replicate if table.names_its_rows() => score(role, VAGUE),
        Role::Replicate => score(role, SURE + 10),
        _ if !may_be_measured => return None,
        LEVEL if has_blanks && FORTIFIED.is_in(heading) => score(Role::Replicate, WORDED),
        LEVEL if FORTIFIED.is(split_units(heading).0) => score(Role::Replicate, WEAK),
        MDL if has_blanks => score(Role::Replicate, UNEXPLAINED),
        _ => return None,
    })
}

/// Gives the role that a column would have as results, and how strongly the file says so.
pub(super) fn of(
    table: &ScoredTable<'_>,
    own: &ScoredColumn,
    has_blanks: bool,
) -> Option<RoleScore> {
    let RoleScore { role, strength } = by_heading(table, own, has_blanks)?;
    let (profile, class) = (&own.profile, says(&own.name).class);
    let is_measured = |it: &ScoredColumn| it.profile.is_numbers() && !it.profile.counts_up;
    // `LCS Result` and `Effluent Result` stand beside a log's own spikes and blanks.
    let is_of_others = (class == Class::OtherQc && own.naming != Naming::Nothing)
        || (class == Class::Kind(Kind::Sample) && has_blanks)
        || SPIKED_BLANK.is_in(&own.name)
        || DUPLICATE.is_in(&own.name);
    if profile.counts_up && table.columns.iter().any(is_measured) {
        return None;
    } else if role == RESULT && is_of_others {
        // Many a lab calls its MDL spike a standard. Beside samples, that is the day's check.
        let has_samples = table.columns.iter().any(|it| PLACE.is_in(&it.heading.text));
        return (!table.are_samples && !has_samples).then(|| score(RESULT, DOUBTFUL));
    } else if own.is_signal {
        return Some(score(role, UNLIKELY));
    }
    let oddities = [
        profile.fractions == 0,
        profile.is_steady(),
        profile.distinct <= 1,
        profile.is_hidden,
    ];
    let oddities: Strength = oddities.map(Strength::from).iter().sum();
    let raised = (strength + bonus(table, own)).min(SURE - 5);
    Some(score(role, raised.max(strength) - oddities))
}
