//! The two regressions' rules, and all that they find.

pub(crate) mod hubaux_vos;
pub(crate) mod lcmrl;
pub(crate) mod line;

use crate::procedures::common::rules::{ReportedLimit, Unusable};
use hubaux_vos::HubauxVos;
use lcmrl::Lcmrl;
use line::{LevelResults, RegressionDesign, RegressionLimit};

pub(crate) struct Findings {
    /// The levels are sorted lowest first.
    pub(crate) levels: Vec<LevelResults>,
    pub(crate) design: RegressionDesign,
    pub(crate) unusable: Option<Unusable>,
    pub(crate) lcmrl: Option<Lcmrl>,
    pub(crate) hubaux_vos: Option<HubauxVos>,
    /// The limits from `to_report`, rounded.
    pub(crate) reported: [Option<ReportedLimit>; 2],
}

impl Findings {
    /// The LCMRL alone, or Hubaux and Vos's decision and detection limits.
    pub(crate) fn to_report(&self) -> [Option<f64>; 2] {
        match self.design.limit {
            RegressionLimit::Lcmrl => [self.lcmrl.as_ref().and_then(Lcmrl::value), None],
            RegressionLimit::HubauxVos => {
                match self.hubaux_vos.as_ref().and_then(HubauxVos::limits) {
                    Some(limits) => [Some(limits.decision), Some(limits.detection)],
                    None => [None; 2],
                }
            }
        }
    }
}
