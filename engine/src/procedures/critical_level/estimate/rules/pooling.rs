//! Whether data may be pooled, across instruments and over time.

use super::data::{LEAST_POINTS, LEAST_RESULTS};
use super::lc::LcParameters;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, by_instrument, numbers, summary};
use crate::procedures::common::rules::Count;
use crate::procedures::critical_level::tolerances::AnalyteCount;
use crate::stats::Summary;
use crate::stats::number::at_most;
use crate::stats::variance::{FTest, Levene, levene, pool};

// Notes 5 and 10: the F test on the widest and narrowest set, and Levene's on them all

pub(crate) struct Variances {
    pub(crate) f: Option<FTest>,
    pub(crate) levene: Option<Levene>,
    significance: f64,
}

impl Variances {
    fn of(sets: &[Vec<f64>], analytes: AnalyteCount) -> Self {
        let summaries = || sets.iter().filter_map(|set| Summary::of_floats(set));
        let by_sd = |a: &Summary, b: &Summary| a.sd.total_cmp(&b.sd);
        let extremes = summaries().max_by(by_sd).zip(summaries().min_by(by_sd));
        Self {
            f: extremes.and_then(|(widest, narrowest)| analytes.f_test(widest, narrowest)),
            levene: levene(sets),
            significance: analytes.significance(),
        }
    }

    pub(crate) fn alike_by_f(&self) -> bool {
        self.f.is_some_and(|test| test.alike())
    }

    pub(crate) fn alike_by_levene(&self) -> bool {
        self.levene.is_some_and(|test| test.p >= self.significance)
    }
}

// 4.1.1.7 and 4.2.3: seven results on each instrument, or three in a pooled long-term estimate

const LEAST_WHEN_LONG_TERM: usize = 3;

pub(crate) struct InstrumentCount<'a> {
    /// The name is empty for the results that name no instrument.
    pub(crate) name: &'a str,
    pub(crate) count: Count,
}

impl Finding for InstrumentCount<'_> {
    fn status(&self) -> Status {
        Status::needed(!self.name.is_empty() && self.count.is_met())
    }
}

// 4.1.1.8: sets of seven are alike if the largest s is at most twice the smallest, or three times
// in a method of several analytes. Other sets take the F test

pub(crate) enum VarianceAgreement {
    BySpread { ratio: f64, most: f64 },
    ByF(bool),
}

impl VarianceAgreement {
    fn judge(sets: &[Summary], variances: &Variances, analytes: AnalyteCount) -> Self {
        if sets.iter().any(|set| set.n != LEAST_RESULTS) {
            return Self::ByF(variances.alike_by_f());
        }
        let deviations = || sets.iter().map(|set| set.sd);
        Self::BySpread {
            ratio: deviations().fold(0.0, f64::max) / deviations().fold(f64::MAX, f64::min),
            most: if analytes == AnalyteCount::One {
                2.0
            } else {
                3.0
            },
        }
    }
}

impl Finding for VarianceAgreement {
    fn status(&self) -> Status {
        Status::recommended(match *self {
            Self::BySpread { ratio, most } => ratio.is_finite() && at_most(ratio, most),
            Self::ByF(alike) => alike,
        })
    }
}

// 4.1.1.9: otherwise the highest Lc is used, or each instrument's own

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SeveralInstruments {
    PoolIfAlike,
    Highest,
    Separate,
}

#[derive(Clone, Copy)]
pub(crate) struct InstrumentLc<'a> {
    pub(crate) name: &'a str,
    pub(crate) summary: Summary,
    pub(crate) parameters: LcParameters,
}

pub(crate) struct InstrumentComparison<'a> {
    pub(crate) each: Vec<InstrumentLc<'a>>,
    pub(crate) variances: Variances,
    pub(crate) alike: VarianceAgreement,
    /// The instrument with the highest Lc. `None` when the instruments are pooled.
    pub(crate) highest: Option<InstrumentLc<'a>>,
    /// The instruments that have too few results for the Lc that would rest on them alone.
    pub(crate) too_few: Vec<InstrumentCount<'a>>,
}

pub(crate) struct InstrumentPooling<'a> {
    /// The counts are empty unless two or more instruments are named.
    pub(crate) counts: Vec<InstrumentCount<'a>>,
    pub(crate) comparison: Option<InstrumentComparison<'a>>,
    pub(crate) choice: SeveralInstruments,
    /// What Lc is calculated from: the pooled data, or else the highest instrument's.
    pub(crate) parameters: LcParameters,
}

impl<'a> InstrumentPooling<'a> {
    /// `all` is the summary of `results`.
    pub(crate) fn judge(
        results: &[Analysis<'a>],
        all: &Summary,
        zero_mean: bool,
        choice: SeveralInstruments,
        analytes: AnalyteCount,
    ) -> Self {
        let mut found = Self {
            counts: vec![],
            comparison: None,
            choice,
            parameters: LcParameters::of(all, zero_mean),
        };
        let groups = by_instrument(results);
        if groups.iter().filter(|group| group.is_named()).count() < 2 {
            return found;
        }
        let long_term = all.n >= LEAST_POINTS && choice == SeveralInstruments::PoolIfAlike;
        let least = if long_term {
            LEAST_WHEN_LONG_TERM
        } else {
            LEAST_RESULTS
        };
        let mut each = Vec::new();
        for group in &groups {
            let (name, summary) = (group.name, summary(&group.results));
            found.counts.push(InstrumentCount {
                name,
                count: Count::new(group.results.len(), least),
            });
            each.extend(summary.map(|summary| InstrumentLc {
                name,
                summary,
                parameters: LcParameters::of(&summary, zero_mean),
            }));
        }
        if each.len() == groups.len() {
            let values: Vec<_> = groups.iter().map(|group| numbers(&group.results)).collect();
            found.compare(each, Variances::of(&values, analytes), analytes);
        }
        found
    }

    fn compare(
        &mut self,
        each: Vec<InstrumentLc<'a>>,
        variances: Variances,
        analytes: AnalyteCount,
    ) {
        let summaries: Vec<_> = each.iter().map(|one| one.summary).collect();
        let alike = VarianceAgreement::judge(&summaries, &variances, analytes);
        let pooled = alike.is_met() && self.choice == SeveralInstruments::PoolIfAlike;
        let highest = each
            .iter()
            .copied()
            .max_by(|a, b| a.parameters.lc().total_cmp(&b.parameters.lc()))
            .filter(|_| !pooled);
        let mut too_few = Vec::new();
        if let Some(highest) = highest {
            self.parameters = highest.parameters;
            too_few = each
                .iter()
                .filter(|one| {
                    self.choice == SeveralInstruments::Separate || one.name == highest.name
                })
                .map(|one| InstrumentCount {
                    name: one.name,
                    count: Count::new(one.summary.n, LEAST_RESULTS),
                })
                .filter(|one| !one.count.is_met())
                .collect();
        } else {
            let pooled = pool(&summaries);
            self.parameters.sd = pooled.sd;
            self.parameters.df = pooled.df;
        }
        self.comparison = Some(InstrumentComparison {
            each,
            variances,
            alike,
            highest,
            too_few,
        });
    }

    /// The instruments whose own Lc the lab reports.
    pub(crate) fn separate(&self) -> &[InstrumentLc<'a>] {
        match &self.comparison {
            Some(comparison) if self.choice == SeveralInstruments::Separate => &comparison.each,
            _ => &[],
        }
    }
}

// 4.2.5 and note 10: later results are pooled with the initial ones only if they are alike

pub(crate) enum Sensitivity {
    /// One side of the date has under seven results.
    TooFew,
    Tested {
        variances: Variances,
        test: VarianceTest,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VarianceTest {
    Levene,
    F,
}

impl Sensitivity {
    pub(crate) fn test(
        initial: &[Analysis<'_>],
        later: &[Analysis<'_>],
        test: VarianceTest,
        analytes: AnalyteCount,
    ) -> Self {
        if initial.len().min(later.len()) < LEAST_RESULTS {
            return Self::TooFew;
        }
        Self::Tested {
            variances: Variances::of(&[numbers(initial), numbers(later)], analytes),
            test,
        }
    }

    pub(crate) fn has_changed(&self) -> bool {
        self.status() == Status::Advice
    }
}

impl Finding for Sensitivity {
    fn status(&self) -> Status {
        match self {
            Self::TooFew => Status::NotRun,
            Self::Tested {
                variances,
                test: VarianceTest::F,
            } => Status::recommended(variances.alike_by_f()),
            Self::Tested { variances, .. } => Status::recommended(variances.alike_by_levene()),
        }
    }
}
