//! A study as one of the lab's tests: what it is called, and where its limits come from.

use rust_decimal::Decimal;

use super::reading::{Comma, NotANumber, read_number};
use super::set_limit::SetLimit;
use super::source_period::{ReportingLimit, SourcePeriod};
use super::{Choice, Kind, Purpose, Study, choice, field, units};
use crate::catalogue::{self, Averaging, LimitSource, Revision2Scope, UsualTest};
use crate::{Day, ProcedureId};

/// Each other name is a field of its own, so that two PCs can each add one.
pub(crate) const ALSO_CALLED: &str = "Also called ";

/// `None` leaves the choice to the catalogue.
pub static AVERAGING: Choice<Option<Averaging>> = choice!(
    "averaging",
    "A month's results are reported as",
    [
        ("", "Usual for this test", None),
        ("mean", "Averages", Some(Averaging::Mean)),
        (
            "mean-and-lowest",
            "Averages, and the lowest result",
            Some(Averaging::MeanAndLowest)
        ),
        ("geometric", "Geometric means", Some(Averaging::Geometric)),
        (
            "extremes",
            "The lowest and the highest result",
            Some(Averaging::Extremes)
        ),
    ],
);

/// Something that the plant measures.
#[derive(Clone, Copy)]
pub struct Test<'a> {
    study: &'a Study,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NotAReportingLimit {
    #[error(transparent)]
    Unreadable(#[from] NotANumber),
    #[error("A reporting limit must be above zero.")]
    NotPositive,
}

impl<'a> Test<'a> {
    /// The catalogue's test of the same kind, which gives this one's defaults.
    pub fn usual(self) -> Option<&'static UsualTest> {
        self.study.fields.usual_test()
    }

    /// The names that the user has said mean this test.
    pub fn other_names(self) -> impl Iterator<Item = &'a str> {
        let keys = self.study.fields.keys();
        keys.filter_map(|key| key.strip_prefix(ALSO_CALLED))
    }

    /// Whether a file that gives this name means this test.
    pub fn is_called(self, name: &str) -> bool {
        let mut names = self.other_names().chain([self.study.get(&field::ANALYTE)]);
        !name.trim().is_empty() && names.any(|own| catalogue::same_test(own, name))
    }

    pub fn averaging(self) -> Averaging {
        let usual = self.usual().map(|usual| usual.averaging);
        self.study.chosen(&AVERAGING).or(usual).unwrap_or_default()
    }

    /// Whether the lab runs method blanks for it. Another lab runs its own.
    pub fn takes_blanks(self) -> bool {
        self.takes_blanks_on(Day::FAR_AHEAD)
    }

    pub(crate) fn takes_blanks_on(self, day: Day) -> bool {
        match self.source_on(day) {
            LimitSource::OwnStudy => true,
            LimitSource::Fixed => self.usual().is_none_or(|usual| usual.takes_blanks),
            LimitSource::OtherLab | LimitSource::NoLimits => false,
        }
    }

    /// Whether its samples have something to be reported against, or need nothing.
    pub fn can_report(self) -> bool {
        let mut sources = self.periods().into_iter().map(|period| period.source);
        self.study.has_limit() || sources.any(|source| source != LimitSource::OwnStudy)
    }

    /// Whether Report results lists it. One that is on Today is listed while it waits for its MDL.
    pub fn takes_samples(self) -> bool {
        self.can_report() || self.study.is_on_today() || self.study.has(Kind::Sample)
    }

    /// Where its limits come from after the last change.
    pub fn source(self) -> LimitSource {
        self.latest_period().source
    }

    pub fn latest_period(self) -> SourcePeriod {
        SourcePeriod::holding_on(&self.periods(), Day::FAR_AHEAD).clone()
    }

    pub fn source_on(self, day: Day) -> LimitSource {
        SourcePeriod::holding_on(&self.periods(), day).source
    }

    /// Lists each change of source, oldest first. The first holds from the start. An MDL that is
    /// adopted or typed in starts a period of our own study.
    pub fn periods(self) -> Vec<SourcePeriod> {
        let stored = self.study.fields.source_periods();
        let mut periods = stored.to_vec();
        if stored.first().is_none_or(|first| first.from.is_some()) {
            periods.insert(0, self.implied().unwrap_or(SourcePeriod::own_study(None)));
        }
        if periods
            .iter()
            .all(|period| period.source == LimitSource::OwnStudy)
        {
            return periods;
        }
        for limit in self
            .study
            .set_limits()
            .into_iter()
            .filter(SetLimit::is_dated)
        {
            // Of a change and an adoption on one day, the one that was made later holds.
            let is_before = |period: &SourcePeriod| {
                let was_known = limit.record.is_some()
                    && limit.study_then.fields.source_periods().contains(period);
                period.from < Some(limit.effective)
                    || (period.from == Some(limit.effective) && was_known)
            };
            let place = periods.iter().rposition(is_before).unwrap_or(0);
            // A typed MDL has its own date, which may be before the day that the lab went over to it.
            let next = stored.iter().find(|period| !is_before(period));
            let waits = limit.record.is_none()
                && next.is_some_and(|next| next.source == LimitSource::OwnStudy);
            if periods[place].source != LimitSource::OwnStudy && !waits {
                periods.insert(place + 1, SourcePeriod::own_study(Some(limit.effective)));
            }
        }
        periods
    }

    /// The number to start from when a fixed limit is asked for: the last one, or else the usual one.
    /// It is empty if neither can be given in the test's units.
    pub fn reporting_limit_to_offer(self) -> String {
        let usual = self
            .usual()
            .map(|usual| SourcePeriod::usual(usual, LimitSource::Fixed));
        let mut limits = usual
            .into_iter()
            .chain(self.periods())
            .filter_map(|period| period.reporting_limit);
        let units = self.study.get(&field::UNITS);
        let limit = limits
            .next_back()
            .and_then(|limit| units::convert(limit.amount, &limit.units, units));
        limit.map(|amount| amount.to_string()).unwrap_or_default()
    }

    /// The catalogue's source, for a test that usually needs no study and no other lab.
    fn usual_without_study(self) -> Option<SourcePeriod> {
        let usual = self.usual().filter(|usual| {
            let is_being_studied =
                usual.revision_2 != Revision2Scope::Exempt && self.study.has(Kind::Spike);
            matches!(usual.source, LimitSource::Fixed | LimitSource::NoLimits) && !is_being_studied
        })?;
        Some(SourcePeriod::usual(usual, usual.source))
    }

    /// Earlier releases stored no source. A lab's BOD, TSS or pH with no limit takes the catalogue's,
    /// but a worksheet that merely has such a name is left as it is.
    pub(crate) fn implied(self) -> Option<SourcePeriod> {
        let (study, usual) = (self.study, self.usual_without_study()?);
        let is_of_the_lab = match study.purpose() {
            Some(Purpose::OnToday | Purpose::OffToday) => true,
            Some(Purpose::Example | Purpose::Lab) | None => {
                study.procedure == ProcedureId::NoStudy || study.has(Kind::Sample)
            }
        };
        (is_of_the_lab && study.fields.source_periods().is_empty() && !study.has_limit())
            .then_some(usual)
    }

    /// A test that was given a limit in an earlier release keeps it, and is offered this instead.
    pub fn offered_source(self) -> Option<SourcePeriod> {
        let has_chosen = !self.study.fields.source_periods().is_empty();
        self.usual_without_study()
            .filter(|_| self.study.has_limit() && !has_chosen)
    }
}

impl SourcePeriod {
    fn usual(usual: &UsualTest, source: LimitSource) -> Self {
        let amount = usual.reporting_limit.parse().ok();
        Self {
            from: None,
            source,
            reporting_limit: amount
                .filter(|_| source == LimitSource::Fixed)
                .map(|amount| ReportingLimit {
                    amount,
                    units: usual.units.clone(),
                }),
        }
    }

    /// Picks from a test's [`Test::periods`].
    pub(crate) fn holding_on(periods: &[Self], day: Day) -> &Self {
        &periods[periods.partition_point(|period| period.from <= Some(day)) - 1]
    }
}

impl Study {
    pub fn test(&self) -> Test<'_> {
        Test { study: self }
    }

    /// Makes a new test, with the catalogue's units and reporting limit if it has them.
    pub fn for_test(name: &str, source: LimitSource) -> Self {
        let mut study = Self::default();
        study.set(field::ANALYTE.key, name.trim());
        let usual = study.test().usual();
        study.set(field::UNITS.key, usual.map_or("mg/L", |usual| &usual.units));
        if usual.is_some_and(|usual| usual.revision_2 == Revision2Scope::BlanksOnly) {
            study.set(field::BLANKS_ONLY.key, field::YES);
        }
        study.begin_period(&match usual {
            Some(usual) => SourcePeriod::usual(usual, source),
            None => SourcePeriod {
                from: None,
                source,
                reporting_limit: None,
            },
        });
        study
    }

    /// Says where the limits come from, from a day or from the start. `reporting_limit` is read only
    /// for a fixed limit, in the study's units, and may be left empty for now.
    pub fn set_source(
        &mut self,
        from: Option<Day>,
        source: LimitSource,
        reporting_limit: &str,
    ) -> Result<(), NotAReportingLimit> {
        let units = self.get(&field::UNITS).to_owned();
        let amount = match source {
            LimitSource::Fixed => read_number(reporting_limit, &units, Comma::Open)?,
            _ => None,
        };
        if amount.is_some_and(|amount| amount <= Decimal::ZERO) {
            return Err(NotAReportingLimit::NotPositive);
        }
        self.keep_implied_source();
        self.begin_period(&SourcePeriod {
            from,
            source,
            reporting_limit: amount.map(|amount| ReportingLimit { amount, units }),
        });
        Ok(())
    }

    fn begin_period(&mut self, period: &SourcePeriod) {
        self.set(&period.key(), &period.text());
        self.follow_source();
    }

    /// Gives the worksheet the procedure that the latest source calls for.
    pub(crate) fn follow_source(&mut self) {
        self.procedure = match (self.test().source(), self.procedure) {
            (LimitSource::OwnStudy, ProcedureId::NoStudy | ProcedureId::Unset) => {
                ProcedureId::Revision2
            }
            (LimitSource::OwnStudy, procedure) => procedure,
            _ => ProcedureId::NoStudy,
        };
    }

    /// Stores a source that was only implied, so that what the user does next cannot change the past.
    pub(crate) fn keep_implied_source(&mut self) {
        if let Some(period) = self.test().implied() {
            if self.has_stand_in_procedure() {
                self.procedure = ProcedureId::NoStudy;
            }
            self.set(&period.key(), &period.text());
        }
    }

    /// Earlier releases gave BOD and pH these procedures, for want of one that asks nothing.
    pub(crate) fn has_stand_in_procedure(&self) -> bool {
        let could_be = match self.procedure {
            ProcedureId::Calculated => true,
            ProcedureId::Replicates => !self.has(Kind::Spike),
            _ => false,
        };
        could_be && self.test().implied().is_some()
    }

    /// Returns the study with whatever the catalogue has been saying of it written down, if `after`
    /// would no longer have the same from the catalogue.
    pub(crate) fn with_defaults_lost_in(&self, after: &Self) -> Self {
        let (mut kept, test) = (self.clone(), self.test());
        if test.implied() != after.test().implied() && after.fields.source_periods().is_empty() {
            kept.keep_implied_source();
        }
        let is_in_use = self.has(Kind::Sample) || self.purpose() == Some(Purpose::OnToday);
        let is_unknown = after.test().usual().is_none() && after.typed(AVERAGING.key).is_empty();
        if is_in_use && is_unknown && test.usual().is_some() && test.averaging() != Averaging::Mean
        {
            kept.choose(&AVERAGING, &Some(test.averaging()));
        }
        // Files go on using the usual names, unless the new name is that of another usual test.
        let [old, new] = [self, after].map(|study| study.get(&field::ANALYTE));
        if is_in_use && catalogue::named(old).is_some() && catalogue::named(new).is_none() {
            kept.add_other_name(old);
        }
        kept
    }

    /// A name that the catalogue knows is kept too, since it picks one of two tests of an analyte.
    pub fn add_other_name(&mut self, name: &str) {
        if !name.trim().is_empty() {
            self.remove_other_name(name);
            self.set(&format!("{ALSO_CALLED}{}", name.trim()), field::YES);
        }
    }

    pub fn remove_other_name(&mut self, name: &str) {
        let names = self.test().other_names();
        let same = names.filter(|own| catalogue::spelling(own) == catalogue::spelling(name));
        for key in same
            .map(|own| format!("{ALSO_CALLED}{own}"))
            .collect::<Vec<_>>()
        {
            self.set(&key, "");
        }
    }
}
