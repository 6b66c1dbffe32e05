//! What a table of sample results has that a study's has not: a point, a collection date, a flow and
//! limits of its own.

use super::headings::{Meaning, split_units};
use super::kinds::{Says, says};
use crate::cell_patterns::{is_days_flow, mentions};
use crate::layout::{COLLECTED, DATE, FLOW, LOQ, MDL, POINT, Role, is_our_results_csv};
use mdl_engine::text::{among, folded};

const POINTS: &str = "samplingpoint samplepoint point samplinglocation samplelocation location locationid locationname \
    locationcode monitoringlocation monitoringlocationid monitoringlocationidentifier monitoringlocationname monitoringpoint site siteid \
    sitename samplesite samplingsite station stationid stationname outfall outfallid outfallno outfallnumber dischargepoint";
const COLLECTIONS: &str =
    "sampledate sampledatetime sampdate samplingdate dateofsample datetaken activitystartdate";
/// The likeliest headings come first.
const MDLS: &str = "ownmdl mdl lod mdllod lodmdl methoddetectionlimit limitofdetection detectionlimit detlimit dl \
    samplemdl adjustedmdl adjmdl mdlvalue";
const LOQS: &str = "ownloq loq rl loqrl rlloq reportinglimit reportlimit replimit rptlimit limitofquantitation \
    limitofquantification quantitationlimit quantificationlimit pql mrl rdl ql lor adjustedrl adjrl rlvalue";

/// Gives the role and the rank of a heading of a sample's own limit, or of its units.
pub(super) fn limit(heading: &str) -> Option<(Role, usize)> {
    let name = folded(split_units(heading).0);
    let find = |name: &str| {
        [(MDL, MDLS), (LOQ, LOQS)]
            .into_iter()
            .find_map(|(role, names)| {
                Some((role, names.split(' ').position(|known| known == name)?))
            })
    };
    let stem = name
        .strip_suffix("units")
        .or_else(|| name.strip_suffix("unit"));
    match stem {
        Some(stem) if stem == "limit" || find(stem).is_some() => Some((Role::LimitUnits, 0)),
        _ => find(&name),
    }
}

pub(super) fn meaning(heading: &str) -> Option<Meaning> {
    let name = folded(split_units(heading).0);
    if let Some((role, rank)) = limit(heading) {
        let rest = String::new();
        return Some(Meaning { role, rank, rest });
    }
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

/// A table with limits is another lab's, whose columns of quality control are not ours. Or it is our
/// own results CSV, whose MDL and LOQ are the test's.
pub(super) fn settle_limits(headings: &[String], meanings: &mut [Option<Meaning>]) {
    if !headings.iter().any(|heading| limit(heading).is_some()) {
        return;
    }
    let is_ours = is_our_results_csv(headings);
    for (heading, meaning) in headings.iter().zip(meanings) {
        let Some(meaning) = meaning else { continue };
        let is_left_out = match meaning.role {
            Role::Blank | Role::Replicate => matches!(says(heading), Says::Kind(..)),
            MDL | LOQ => is_ours && !mentions(heading, "own"),
            _ => false,
        };
        if is_left_out {
            meaning.role = Role::Ignored;
        }
    }
}
