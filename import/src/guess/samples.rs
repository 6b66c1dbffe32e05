//! What a table of sample results has that a study's has not: a point, a collection date and a flow.

use super::headings::{Meaning, split_units};
use crate::cell_patterns::{is_days_flow, mentions};
use crate::layout::{COLLECTED, DATE, FLOW, POINT, Role};
use mdl_engine::text::{among, folded};

const POINTS: &str = "samplingpoint samplepoint point samplinglocation samplelocation location locationid locationname \
    locationcode monitoringlocation monitoringlocationid monitoringlocationidentifier monitoringlocationname monitoringpoint site siteid \
    sitename samplesite samplingsite station stationid stationname outfall outfallid outfallno outfallnumber dischargepoint";
const COLLECTIONS: &str =
    "sampledate sampledatetime sampdate samplingdate dateofsample datetaken activitystartdate";

pub(super) fn meaning(heading: &str) -> Option<Meaning> {
    let name = folded(split_units(heading).0);
    let role = if among(&name, POINTS) {
        POINT
    } else if among(&name, COLLECTIONS)
        || (mentions(heading, "collected collection collect sampled")
            && !mentions(heading, "by method type"))
    {
        COLLECTED
    } else if is_days_flow(heading) {
        FLOW
    } else if mentions(heading, "flow") {
        Role::Ignored
    } else {
        return None;
    };
    Some(Meaning {
        role,
        rank: 0,
        rest: String::new(),
    })
}

/// Beside a date of analysis, a plain `Date` is that of collection.
pub(super) fn settle_dates(headings: &[String], meanings: &mut [Option<Meaning>]) {
    let count = |role| {
        meanings
            .iter()
            .flatten()
            .filter(|meaning| meaning.role == role)
            .count()
    };
    let plain: Vec<_> = (0..headings.len())
        .filter(|column| folded(&headings[*column]) == "date")
        .collect();
    if let ([column], 0, 2..) = (&plain[..], count(COLLECTED), count(DATE)) {
        meanings[*column] = meaning("Collected");
    }
}
