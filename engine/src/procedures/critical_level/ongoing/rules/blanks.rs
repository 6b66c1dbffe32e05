//! 5.1: the method blanks against Lc. They are given oldest first.

use rust_decimal::Decimal;

use crate::Day;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::stats::rounding::{one_digit_down, one_digit_up};

pub(crate) fn latest<'b, 'a>(results: &'b [Analysis<'a>], count: usize) -> &'b [Analysis<'a>] {
    &results[results.len().saturating_sub(count)..]
}

// 5.1.2: of the last 100 blanks, none is above the QL and at most two reach Lc

pub(crate) const RECENT: usize = 100;
const MOST_REACHING: usize = 2;

fn reaching(blanks: &[Analysis<'_>], limit: Decimal) -> usize {
    latest(blanks, RECENT)
        .iter()
        .filter(|blank| blank.value >= Some(limit))
        .count()
}

pub(crate) struct BlanksAboveQl(pub(crate) usize);

impl Finding for BlanksAboveQl {
    fn status(&self) -> Status {
        Status::required(self.0 == 0)
    }
}

pub(crate) enum Exceedances {
    Allowed,
    /// Raising Lc by one digit is enough. `reaching` blanks still reach the raised Lc.
    Raise {
        to: Decimal,
        reaching: usize,
    },
    TooMany,
}

impl Exceedances {
    fn judge(blanks: &[Analysis<'_>], lc: Decimal, ql: Decimal) -> Self {
        match one_digit_up(lc).map(|to| (to, reaching(blanks, to))) {
            _ if reaching(blanks, lc) <= MOST_REACHING => Self::Allowed,
            Some((to, reaching)) if reaching <= MOST_REACHING && to < ql => {
                Self::Raise { to, reaching }
            }
            _ => Self::TooMany,
        }
    }
}

impl Finding for Exceedances {
    fn status(&self) -> Status {
        match self {
            Self::Allowed => Status::Pass,
            Self::Raise { .. } => Status::Advice,
            Self::TooMany => Status::Fail,
        }
    }
}

// 5.1.3: Lc is lowered one digit when none of the last 300 blanks is above it

pub(crate) const LEAST_TO_LOWER: usize = 300;

pub(crate) enum Lowering {
    TooFewBlanks,
    NoGround,
    /// Too many blanks would reach one digit lower.
    WouldBeExceeded,
    To(Decimal),
}

impl Lowering {
    fn judge(blanks: &[Analysis<'_>], lc: Decimal) -> Self {
        let highest = latest(blanks, LEAST_TO_LOWER)
            .iter()
            .filter_map(|blank| blank.value)
            .max();
        match one_digit_down(lc) {
            _ if blanks.len() < LEAST_TO_LOWER => Self::TooFewBlanks,
            _ if highest.is_none_or(|highest| highest > lc) => Self::NoGround,
            Some(lower) if reaching(blanks, lower) <= MOST_REACHING => Self::To(lower),
            _ => Self::WouldBeExceeded,
        }
    }
}

impl Finding for Lowering {
    fn status(&self) -> Status {
        match self {
            Self::TooFewBlanks => Status::NotRun,
            Self::NoGround | Self::WouldBeExceeded => Status::Pass,
            Self::To(_) => Status::Advice,
        }
    }
}

// 5.1.4: after a year without a numerical blank, the QL is at least twice Lc

const CENSORED_MONTHS: i32 = 12;

pub(crate) struct FullyCensored {
    lc: Decimal,
    ql: Decimal,
}

impl FullyCensored {
    fn find(blanks: &[Analysis<'_>], lc: Decimal, ql: Decimal, as_of: Day) -> Option<Self> {
        let year_ago = as_of.plus_months(-CENSORED_MONTHS);
        let spans_a_year = blanks
            .iter()
            .any(|blank| blank.day.is_some_and(|day| day <= year_ago));
        let mut this_year = blanks.iter().filter(|blank| blank.day >= Some(year_ago));
        (spans_a_year && this_year.all(|blank| blank.value.is_none())).then_some(Self { lc, ql })
    }

    /// The instrument must censor no higher than this.
    pub(crate) fn threshold(&self) -> Decimal {
        (self.lc / Decimal::TWO).normalize()
    }
}

impl Finding for FullyCensored {
    fn status(&self) -> Status {
        Status::required(self.ql >= self.lc * Decimal::TWO)
    }
}

pub(crate) struct BlankReview {
    pub(crate) lc: Decimal,
    pub(crate) ql: Decimal,
    /// How many recent blanks there are, and how many of them reach Lc.
    pub(crate) recent: usize,
    pub(crate) reaching: usize,
    pub(crate) above_ql: BlanksAboveQl,
    pub(crate) exceedances: Exceedances,
    /// These two are judged only while the exceedances are allowed.
    pub(crate) fully_censored: Option<FullyCensored>,
    pub(crate) lowering: Option<Lowering>,
}

impl BlankReview {
    pub(crate) fn of(blanks: &[Analysis<'_>], lc: Decimal, ql: Decimal, as_of: Day) -> Self {
        let (recent, exceedances) = (latest(blanks, RECENT), Exceedances::judge(blanks, lc, ql));
        Self {
            lc,
            ql,
            recent: recent.len(),
            reaching: reaching(blanks, lc),
            above_ql: BlanksAboveQl(recent.iter().filter(|blank| blank.value > Some(ql)).count()),
            fully_censored: FullyCensored::find(blanks, lc, ql, as_of)
                .filter(|_| exceedances.is_met()),
            lowering: exceedances.is_met().then(|| Lowering::judge(blanks, lc)),
            exceedances,
        }
    }

    /// The Lc for the next period: raised, lowered or unchanged.
    pub(crate) fn next_lc(&self) -> Decimal {
        match (&self.exceedances, &self.lowering) {
            (Exceedances::Raise { to, .. }, _) | (_, Some(Lowering::To(to))) => *to,
            _ => self.lc,
        }
    }
}
