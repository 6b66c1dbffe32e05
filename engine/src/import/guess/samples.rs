//! What a table of sample results has that a study's has not: a point, a collection date and a flow.

use super::headings::{Meaning, split_units};
use crate::import::layout::{COLLECTED, FLOW, POINT};
use crate::import::signs::{PLACES, mentions};
use crate::text::{among, folded};

const POINTS: &str = "samplingpoint samplepoint point samplinglocation samplelocation location locationid locationname \
    locationcode monitoringlocation monitoringlocationid monitoringlocationidentifier monitoringlocationname monitoringpoint site siteid \
    sitename samplesite samplingsite station stationid stationname outfall outfallid outfallno outfallnumber dischargepoint";
const COLLECTIONS: &str =
    "sampledate sampledatetime sampdate samplingdate dateofsample datetaken activitystartdate";
/// A column of flows in one of these is not in MGD.
const OTHER_FLOWS: &str = "gpd gpm gph kgd kgal gal gallons cfs m3 mld lps";

pub(super) fn meaning(heading: &str) -> Option<Meaning> {
    let name = folded(split_units(heading).0);
    let role = if among(&name, POINTS) {
        POINT
    } else if among(&name, COLLECTIONS)
        || (mentions(heading, "collected collection collect sampled")
            && !mentions(heading, "by method type"))
    {
        COLLECTED
    } else if mentions(heading, "flow mgd") && !mentions(heading, "max maximum min minimum peak") {
        FLOW
    } else {
        return None;
    };
    Some(Meaning {
        role,
        rank: 0,
        rest: String::new(),
    })
}

/// Empty for MGD, which a heading that gives none is taken to mean.
pub(super) fn flow_units(heading: &str, under_it: &str) -> String {
    let said = format!("{heading} {under_it}")
        .to_ascii_lowercase()
        .replace('³', "3");
    let mut words = said.split([' ', '(', ')', '[', ']', ',', '_', '\n']);
    let other = words.find(|word| word.contains('/') || among(word, OTHER_FLOWS));
    other
        .filter(|_| !said.contains("mgd") && !said.contains("mgal"))
        .unwrap_or_default()
        .into()
}

/// The `Effluent` and the `BOD` of `Effluent BOD`. The first is empty where it names no place.
pub(super) fn split_place(heading: &str) -> (&str, &str) {
    let is_place = |word: &str| among(&folded(word), PLACES);
    match (
        heading.split_once([' ', '_']),
        heading.rsplit_once([' ', '_']),
    ) {
        _ if is_place(heading) => (heading, ""),
        (Some((place, rest)), _) | (_, Some((rest, place))) if is_place(place) => (
            place.trim_matches([',', '(', ')', ':']),
            rest.trim_matches([',', '-', ' ']),
        ),
        _ => ("", heading),
    }
}
