//! A permit's boxes, as the rules take them.

use crate::reporting::form::{AVERAGE, CODE, ESTIMATES, NON_DETECTS, STYLE, WEEK};
use crate::reporting::permit::Permit;
use crate::reporting::rules::codes::Code;
use crate::reporting::rules::months::{POUNDS_A_GALLON, Terms};
use crate::reporting::rules::qualify::Style;
use crate::reporting::rules::weeks::Week;
use crate::study::units;

pub(super) fn of(permit: &Permit, units: &str) -> Terms {
    let share_of_mdl = |field| match permit.get(field) {
        "zero" => Some(0.0),
        "half" => Some(0.5),
        "limit" => Some(1.0),
        _ => None,
    };
    Terms {
        code: match permit.get(&CODE) {
            "140" => Code::Nr140,
            "720" => Code::Nr720,
            "809" => Code::Nr809,
            _ => Code::Nr106,
        },
        non_detect: share_of_mdl(&NON_DETECTS).unwrap_or(0.0),
        estimate: share_of_mdl(&ESTIMATES),
        takes_median: permit.get(&AVERAGE) == "median",
        week: match permit.get(&WEEK) {
            "saturday" => Week::Whole(6),
            "wednesday" => Week::Whole(3),
            "sevens" => Week::Sevens,
            _ => Week::Cut,
        },
        to_load: units::to_mg_per_litre(units).map(|shift| POUNDS_A_GALLON * 10_f64.powi(shift)),
    }
}

pub(super) fn style(permit: &Permit) -> Style {
    match permit.get(&STYLE) {
        "consensus" => Style::Consensus,
        "consensus-reading" => Style::ConsensusWithReading,
        "consensus-words" => Style::ConsensusInWords,
        _ => Style::Wisconsin,
    }
}
