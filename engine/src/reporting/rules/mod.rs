//! The rules for sample results, and all that they find.

pub(crate) mod codes;
pub(crate) mod months;
pub(crate) mod qualify;

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use codes::{Code, Outcome};
use months::{Month, NonDetect};
use qualify::{Lapse, Sample};

pub(crate) struct Reportable<'a> {
    pub(crate) result: Analysis<'a>,
    pub(crate) sample: Sample,
    pub(crate) lapse: Lapse,
    /// Where there is a standard for each result.
    pub(crate) outcome: Option<Outcome>,
}

/// How many results, or months, need the operator's attention for one reason.
pub(crate) struct Attention(pub(crate) usize);

impl Finding for Attention {
    fn status(&self) -> Status {
        Status::recommended(self.0 == 0)
    }
}

pub(crate) struct Findings<'a> {
    pub(crate) has_limit: bool,
    pub(crate) code: Code,
    pub(crate) non_detect: NonDetect,
    pub(crate) standard: Option<Decimal>,
    /// Whether the standard is for the monthly average.
    pub(crate) monthly: bool,
    pub(crate) results: Vec<Reportable<'a>>,
    pub(crate) months: Vec<Month>,
}

impl Findings<'_> {
    pub(crate) fn lapsed(&self) -> Attention {
        Attention(
            self.results
                .iter()
                .filter(|result| result.lapse.is_any())
                .count(),
        )
    }

    pub(crate) fn with_outcome(&self, outcome: Outcome) -> Attention {
        let results = self.results.iter().map(|result| result.outcome);
        let all = results.chain(self.months.iter().map(|month| month.outcome));
        Attention(all.filter(|found| *found == Some(outcome)).count())
    }
}
