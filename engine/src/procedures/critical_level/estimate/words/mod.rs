//! The wording, working and workbook formulas of an estimate of Lc and QL.

mod data;
mod lc;
mod pooling;
mod ql;

use super::findings::Findings;
use super::rules::data::{DeclaredType, LEAST_RESULTS};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.method.write(sheet);
        if self.basis.is_none() && self.method.declared != DeclaredType::Uncensored {
            sheet.request_entry(&format!(
                "Enter at least {LEAST_RESULTS} spikes, with their level."
            ));
        }
        self.basis.write(sheet);
        if let Some(estimate) = &self.estimate {
            estimate.distribution.write(sheet);
            match &estimate.limits {
                Ok(limits) => limits.write(sheet),
                Err(blank) => blank.write(sheet),
            }
        }
    }
}
