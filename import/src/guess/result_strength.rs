//! How strongly a file says that one column holds its results.

use super::headings::Numbered;
use super::result_columns::{ResultColumns, UNEXPLAINED, UNLIKELY};
use super::scored::{Naming, ScoredColumn};
use crate::cell_patterns::split_units;
use crate::role::{LEVEL, MDL, RESULT, Role};
use crate::row_names::{self, Class};
use crate::vocabulary::{
    DUPLICATE, FORTIFIED, LIKELY, PLACE, SPIKED_BLANK, SURE, Strength, VAGUE, WEAK, WORDED,
};
use mdl_engine::study::{Kind, units};
use mdl_engine::text::folded;

const NEAR_THE_LEVEL: Strength = 45;
const IN_A_CONCENTRATION: Strength = 25;

impl ResultColumns<'_> {
    pub(super) fn bonus(&self, column: usize) -> Strength {
        let table = self.table;
        let is_near = table
            .headed(LEVEL)
            .any(|level| table.is_near(column, level));
        let has_units = units::is_concentration(&table.header.units[column]);
        NEAR_THE_LEVEL * Strength::from(is_near && !self.are_samples)
            + IN_A_CONCENTRATION * Strength::from(has_units)
    }

    /// Gives the role that one column would have as results, and how strongly the file says so.
    pub(super) fn strength(&self, column: usize) -> Option<(Role, Strength)> {
        let (table, own) = (self.table, &self.table.columns[column]);
        let (profile, heading) = (&own.profile, &table.header.headings[column]);
        let has_blanks = !self.blanks.is_empty();
        let is_measured = |it: &ScoredColumn| it.profile.is_numbers() && !it.profile.counts_up;
        let are_all_blanks =
            |it: &ScoredColumn| it.profile.naming(|it| it.is(Kind::Blank)) == table.sample.len();
        let varies = profile.distinct > 1;
        let (role, strength) = match own.meaning.map(|it| (it.role, it.strength)) {
            _ if profile.counts_up && table.columns.iter().any(is_measured) => {
                return None;
            }
            Some((RESULT, strength)) if profile.values == 0 => {
                (RESULT, (strength >= SURE).then_some(WEAK)?)
            }
            _ if profile.values == 0 => return None,
            // `Concentration` beside `Found` is what was added.
            Some((RESULT, _))
                if profile.is_steady()
                    && folded(heading).starts_with("conc")
                    && table.headed(RESULT).count() > 1 =>
            {
                (RESULT, WEAK)
            }
            Some((RESULT, strength)) if has_blanks => (RESULT, strength.min(VAGUE)),
            Some((RESULT, strength)) => (RESULT, strength),
            Some((Role::Raw, _)) if table.headed(RESULT).next().is_none() => (Role::Raw, LIKELY),
            Some((Role::Replicate, _)) if self.are_samples || !self.is_of_its_kind(column) => {
                return None;
            }
            Some((Role::Replicate, _))
                if Numbered::of(heading).is_some_and(|it| it.role().is_some()) =>
            {
                (RESULT, UNLIKELY)
            }
            Some((Role::Replicate, _)) if table.names_its_rows() => (Role::Replicate, VAGUE),
            Some((Role::Replicate, _)) => (Role::Replicate, SURE + 10),
            // `Spike` is the level where it is steady, and otherwise may be what was measured.
            Some((LEVEL, _))
                if FORTIFIED.is_in(heading)
                    && !profile.is_steady()
                    && !self.are_samples
                    && (has_blanks || FORTIFIED.is(split_units(heading).0)) =>
            {
                (Role::Replicate, if has_blanks { WORDED } else { WEAK })
            }
            Some((MDL, _)) if has_blanks && !profile.is_steady() => (Role::Replicate, UNEXPLAINED),
            None if has_blanks && table.columns.iter().any(are_all_blanks) => return None,
            None if profile.is_numbers() => (RESULT, UNEXPLAINED),
            _ => return None,
        };
        // `LCS Result` and `Effluent Result` stand beside a log's own spikes and blanks.
        let of_its_name = row_names::says(&own.name).class;
        let is_other_qc = (of_its_name == Class::OtherQc && own.naming != Naming::Nothing)
            || SPIKED_BLANK.is_in(&own.name)
            || DUPLICATE.is_in(&own.name);
        if role == RESULT
            && (is_other_qc || (has_blanks && of_its_name == Class::Kind(Kind::Sample)))
        {
            // Many a lab calls its MDL spike a standard. Beside samples, that is the day's check.
            let has_samples = table.header.headings.iter().any(|it| PLACE.is_in(it));
            return (!self.are_samples && !has_samples).then_some((RESULT, UNLIKELY + 5));
        } else if own.is_signal {
            return Some((role, UNLIKELY));
        }
        let is_odd = [
            profile.fractions == 0,
            profile.is_steady(),
            !varies,
            profile.is_hidden,
        ];
        let bonus = if strength < SURE {
            self.bonus(column)
        } else {
            0
        };
        Some((
            role,
            (strength + bonus).min(strength.max(SURE - 5))
                - is_odd.map(Strength::from).iter().sum::<Strength>(),
        ))
    }
}
