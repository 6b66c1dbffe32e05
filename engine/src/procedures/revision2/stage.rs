//! Initial study or verification, and what sends a study back to the start (3(c), 3(d), 3(e), 4(a)).

use rust_decimal::Decimal;

use super::data::Data;
use super::fields::{
    EXISTING_DATE, EXISTING_MDL, INTERVAL, KEEP, METHOD_CHANGED, NEW_INSTRUMENT, ONGOING_SINCE,
    STAGE,
};
use super::spikes::too_many_failed;
use crate::Day;
use crate::evaluation::{Due, Status};
use crate::procedures::sheet::{Entry, Rule, Sheet, grouped, summary};
use crate::stats::critical;
use crate::stats::number::{brief, show, within};
use crate::study::{Adopted, Column, Kind, Study, field};
use crate::text::same_name;
use crate::words::{list, more};

const WHICH: Rule = Rule::new("stage", "Stage", "Revision 2, 2 and 4");
const NEW: Rule = Rule::new("new-instrument", "New instrument", "Revision 2, 3(e)");
const ON_TIME: Rule = Rule::new(
    "verification-due",
    "Verification on time",
    "Revision 2, 4(a)",
);

const STAGE_LABEL: &str = "Stage of the study";
const VERIFICATION: &str = "Annual verification";

pub(super) struct Stage {
    pub(super) existing: Option<Decimal>,
    pub(super) existing_date: Option<Day>,
    /// Why a study with an existing MDL is an initial one again.
    restarted: Option<&'static str>,
}

impl Stage {
    pub(super) fn read(sheet: &mut Sheet<'_>, data: &Data<'_>) -> Self {
        let mut stage = Self {
            existing: sheet.exact(&EXISTING_MDL),
            existing_date: sheet.date(&EXISTING_DATE),
            restarted: None,
        };
        // A change that is entered late was not allowed for in the adopted MDL.
        let unknown_at_adoption = |record: &std::sync::Arc<Adopted>| {
            record.study.get(&METHOD_CHANGED) != sheet.study.get(&METHOD_CHANGED)
        };
        if data.changed > stage.existing_date
            || (data.changed.is_some()
                && sheet
                    .study
                    .in_force(sheet.today)
                    .is_some_and(unknown_at_adoption))
        {
            stage.restart("the method changed");
        } else if stage.was_spiked_too_low(data) {
            stage.restart("over 5% of the spikes at the lower level failed");
        } else if sheet.get(&STAGE) == "initial" {
            stage.restart("the lab chose to start again");
        }
        stage
    }

    /// Raising the level after too many failures must not turn the new spikes into a verification.
    fn was_spiked_too_low(&self, data: &Data<'_>) -> bool {
        let lower = || {
            data.in_window
                .iter()
                .filter(|entry| entry.level.is_some() && entry.level < data.level)
        };
        let Some(latest) = lower()
            .filter(|spike| !spike.is_detected())
            .max_by_key(|spike| spike.day)
        else {
            return false;
        };
        let raised_since = data
            .spikes
            .iter()
            .all(|spike| spike.day > self.existing_date);
        let at_that_level: Vec<_> = lower()
            .filter(|spike| spike.level == latest.level)
            .copied()
            .collect();
        raised_since && at_that_level.len() >= 7 && too_many_failed(&at_that_level)
    }

    pub(super) fn is_verification(&self) -> bool {
        self.existing.is_some() && self.restarted.is_none()
    }

    pub(super) fn restart(&mut self, because: &'static str) {
        self.restarted = self.restarted.or(Some(because));
    }

    /// `recalculated` is MDLs with the new instrument's spikes among the rest.
    pub(super) fn check_new_instrument(
        &mut self,
        sheet: &mut Sheet<'_>,
        data: &Data<'_>,
        recalculated: Option<f64>,
    ) {
        let declared = sheet.get(&NEW_INSTRUMENT);
        let groups = grouped(&data.in_window, &|entry| entry.instrument);
        let arrived = |entries: &[Entry<'_>]| {
            self.existing_date.is_some()
                && entries.iter().all(|entry| entry.day > self.existing_date)
        };
        let named = || groups.iter().filter(|group| !group.0.is_empty());
        // One that is first named after the last verification is new, whether or not the user says so.
        let joined = named().filter(|group| {
            arrived(&group.1)
                && !same_name(group.0, declared)
                && named().any(|other| !arrived(&other.1))
        });
        let names: Vec<_> = joined
            .map(|group| group.0)
            .chain(Some(declared).filter(|name| !name.is_empty()))
            .take(10)
            .collect();
        for name in names {
            self.validate(sheet, data, name, recalculated);
        }
    }

    fn validate(
        &mut self,
        sheet: &mut Sheet<'_>,
        data: &Data<'_>,
        name: &str,
        recalculated: Option<f64>,
    ) {
        let Some(existing) = self.existing.filter(|_| self.is_verification()) else {
            return;
        };
        let (own_spikes, other_spikes): (Vec<_>, Vec<_>) = data
            .spikes
            .iter()
            .partition(|spike| same_name(spike.instrument, name));
        let mut blanks: Vec<_> = data
            .in_window
            .iter()
            .filter(|entry| entry.row.kind == Kind::Blank && same_name(entry.instrument, name))
            .collect();
        blanks.sort_by_key(|blank| blank.day);
        let mut missing: Vec<_> = (own_spikes.len() < 2 && !data.blanks_only)
            .then(|| more(2 - own_spikes.len(), "spike"))
            .into_iter()
            .collect();
        missing.extend((blanks.len() < 2).then(|| more(2 - blanks.len(), "blank")));
        if !missing.is_empty() {
            sheet.need(
                &NEW,
                false,
                format!("{name} is not yet validated."),
                &format!("Run {} on it.", list(&missing)),
            );
            return;
        }

        let blanks_hold = blanks[..2]
            .iter()
            .all(|blank| blank.value.is_none_or(|value| value < existing));
        let mut detail = format!(
            "{name}: its first two blanks are {}below the existing MDL of {existing}",
            if blanks_hold { "" } else { "not both " }
        );
        let adopted = sheet
            .study
            .in_force(sheet.today)
            .and_then(|record| record.evaluation.figure("mdl-spikes"));
        let before = adopted.or_else(|| {
            summary(&other_spikes).map(|spikes| critical::t99(spikes.df()) * spikes.sd)
        });
        let ratio = recalculated.zip(before.filter(|before| *before > 0.0)).map(|(after, before)| {
            detail = format!(
                "{detail}; with its spikes, MDLs is {} times the existing {} (0.5 to 2.0 allowed)",
                brief(after / before),
                show(before)
            );
            after / before
        });
        let met = blanks_hold && ratio.is_none_or(|ratio| within(ratio, 0.5, 2.0));
        sheet.recommend(
            &NEW,
            met,
            format!("{detail}."),
            "A new initial MDL is needed for the group.",
        );
        if !met {
            self.restart("the new instrument was not validated");
            super::design::instruments(sheet, data, false);
        }
    }

    pub(super) fn record(&self, sheet: &mut Sheet<'_>) {
        let stage = match (self.existing, self.restarted) {
            (None, _) => "Initial study".into(),
            (_, Some(because)) => format!("Initial study, because {because}"),
            _ => VERIFICATION.into(),
        };
        if self.existing.is_some() && self.restarted.is_some() {
            sheet
                .conclusions
                .push(format!("{stage}. The existing MDL cannot be kept."));
        }
        sheet.need(&WHICH, true, format!("{stage}."), "");
        sheet.out.checks.rotate_right(1);
        sheet.out.settings.push((STAGE_LABEL.into(), stage));
        if sheet.get(&field::EVALUATED).is_empty() {
            sheet
                .out
                .settings
                .push((field::EVALUATED.label.into(), sheet.today.to_string()));
        } else {
            sheet
                .conclusions
                .push(format!("Evaluated as of {}.", sheet.today));
        }
        sheet.out.valid_months = sheet.get(&INTERVAL).parse().unwrap_or(13);
        let Some(last) = self.existing_date.filter(|_| self.existing.is_some()) else {
            return;
        };
        if self.restarted.is_some() {
            return sheet.out.guidance.due.push(Due {
                by: sheet.today,
                task: crate::evaluation::Task::InitialStudy,
            });
        }
        let by = last.plus_months(sheet.out.valid_months);
        let on_time = sheet.today <= by;
        sheet.recommend(
            &ON_TIME,
            on_time,
            format!("It {} due by {by}.", if on_time { "is" } else { "was" }),
            "Adopt the verified MDL now.",
        );
        sheet.out.guidance.due.push(Due {
            by,
            task: crate::evaluation::Task::AnnualVerification,
        });
    }
}

/// The adopted MDL becomes the existing one, and the choices made for this period are cleared.
pub(super) fn start_next_period(study: &mut Study, record: &Adopted) {
    let Some(limits) = record.evaluation.limits.first() else {
        return;
    };
    let (effective, instrument) = (
        record.effective.to_string(),
        study.get(&field::INSTRUMENT).to_owned(),
    );
    study.fill_empty(
        Kind::Spike,
        Column::Level,
        record
            .evaluation
            .find("spike-level")
            .map_or("", |level| &level.text),
    );
    for kind in [Kind::Spike, Kind::Blank] {
        study.fill_empty(kind, Column::Instrument, &instrument);
    }
    study.set(EXISTING_MDL.key, &limits.detection);
    study.set(EXISTING_DATE.key, &effective);
    if !record
        .evaluation
        .settings
        .contains(&(STAGE_LABEL.into(), VERIFICATION.into()))
    {
        study.set(ONGOING_SINCE.key, &effective);
    }
    if record
        .evaluation
        .check("new-instrument")
        .is_none_or(|check| check.status != Status::Needed)
    {
        study.set(NEW_INSTRUMENT.key, "");
    }
    for key in [KEEP, STAGE.key, field::EVALUATED.key] {
        study.set(key, "");
    }
}
