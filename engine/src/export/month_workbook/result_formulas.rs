//! The formulas for one result in the month's workbook. They restate `reporting::rules::qualify`.
//!
//! The row has its result in column B, its MDL in C, its LOQ in D, its rank in E and its size in J.

use crate::catalogue::Averaging;
use crate::reporting::rules::months::AveragingTerms;
use crate::reporting::rules::qualify::{Measured, SampleLimits, SampleResult};

pub(super) struct ResultFormulas {
    pub(super) rank: String,
    /// This gives a detection's value, or what a non-detect is below.
    pub(super) size: String,
    pub(super) counted: String,
}

impl ResultFormulas {
    /// `at` is the number of the result's row.
    pub(super) fn of(sample: &SampleResult, terms: &AveragingTerms, at: usize) -> Self {
        Self {
            rank: rank(sample, at),
            size: format!("IF(E{at}=0,{},B{at})", non_detect_size(sample, at)),
            counted: counted(sample, terms, at),
        }
    }
}

fn rank(sample: &SampleResult, at: usize) -> String {
    let SampleLimits { mdl, loq } = sample.limits;
    let is_not_detected = match (mdl, loq) {
        _ if sample.is_over_range() => return format!("IF(ISNUMBER(B{at}),2,0)"),
        (Some(_), _) if sample.detects_at_mdl() => format!("N(B{at})<C{at}"),
        (Some(_), _) => format!("N(B{at})<=C{at}"),
        (None, Some(_)) => format!("N(B{at})<=0"),
        (None, None) => format!("NOT(ISNUMBER(B{at}))"),
    };
    let detected = match loq {
        _ if sample.estimates_only => "1".into(),
        Some(_) => format!("IF(B{at}<D{at},1,2)"),
        None => "2".into(),
    };
    format!("IF({is_not_detected},0,{detected})")
}

fn non_detect_size(sample: &SampleResult, at: usize) -> String {
    let limit = match sample.limits.mdl {
        Some(_) => format!("C{at}"),
        None => format!("N(D{at})"),
    };
    match sample.measured {
        Measured::Below(Some(raised)) => format!("IF(ISNUMBER(B{at}),{limit},{raised})"),
        _ => limit,
    }
}

fn counted(sample: &SampleResult, terms: &AveragingTerms, at: usize) -> String {
    let estimate = match (terms.estimate, sample.limits.mdl) {
        (Some(share), Some(_)) => format!("{share}*C{at}"),
        (Some(share), None) => format!("{share}*B{at}"),
        (None, _) => format!("B{at}"),
    };
    match terms.averaging {
        Averaging::Geometric => format!("IF(J{at}>0,J{at},1)"),
        Averaging::Extremes => format!("J{at}"),
        Averaging::Mean | Averaging::MeanAndLowest => {
            let share = terms.non_detect;
            format!("CHOOSE(E{at}+1,{share}*J{at},{estimate},B{at})")
        }
    }
}
