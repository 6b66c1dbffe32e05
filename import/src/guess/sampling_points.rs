//! The point and the flow of each column of samples, from the headings.

use super::columns::Columns;
use super::headings::split_units;
use crate::asking::{Asker, Key};
use crate::cell_patterns::SAMPLING_POINTS;
use crate::layout::{FLOW, Lookup, POINT, Role, Source};
use crate::preview::Need;
use crate::read::letters;
use mdl_engine::text::{among, folded, same_name};
use mdl_engine::words::quoted;

/// A column of flows in one of these is not in MGD.
const OTHER_FLOWS: &str =
    "gpd gpm gph kgd tgd kgal gal gallons cfs m3 mld lps 1000 x1000 thousand thousands";
/// These words name a sampling point only before or after a test's name, or over it.
const STAGES: &str = "raw final primary secondary";

/// Gives a flow's units, or nothing for MGD, which a heading with no units is taken to mean.
fn flow_units(heading: &str, under_it: &str) -> String {
    let said = format!("{heading} {under_it}")
        .to_lowercase()
        .replace('³', "3");
    let mut words = said.split([' ', '(', ')', '[', ']', ',', '_', '\n']);
    let other = words.find(|word| word.contains('/') || among(word, OTHER_FLOWS));
    other
        .filter(|_| !said.contains("mgd") && !said.contains("mgal"))
        .map(|units| if units == "1000" { "x1000" } else { units })
        .unwrap_or_default()
        .into()
}

/// Splits `Outfall 001 BOD` into `Outfall 001` and `BOD`. The first part is empty if the heading
/// names no sampling point.
fn split_place(heading: &str, has_stages: bool) -> (String, String) {
    let words: Vec<_> = heading
        .split([' ', '_'])
        .filter(|word| !word.is_empty())
        .collect();
    let is_place = |word: &str| {
        among(&folded(word), SAMPLING_POINTS) || (has_stages && among(&folded(word), STAGES))
    };
    let Some(start) = words.iter().position(|word| is_place(word)) else {
        return (String::new(), heading.into());
    };
    let goes_on = |word: &&&str| is_place(word) || folded(word).parse::<u16>().is_ok();
    let end = start + words[start..].iter().take_while(goes_on).count();
    let tidy = |words: &[&str]| {
        words
            .join(" ")
            .trim_matches([',', ':', '-', ' '])
            .to_owned()
    };
    (
        tidy(&words[start..end]).replace(['(', ')'], ""),
        tidy(&[&words[..start], &words[end..]].concat()),
    )
}

/// The place that a column's heading names, or else the words over it.
fn place_of(columns: &Columns<'_>, column: usize, has_stages: bool) -> String {
    let header = columns.header;
    let label = header.labels[..=column]
        .iter()
        .rfind(|label| !label.is_empty());
    let label = split_units(label.map_or("", String::as_str)).0;
    let has_twin = header
        .headings
        .iter()
        .filter(|other| **other == header.headings[column])
        .count()
        > 1;
    match split_place(split_units(&header.headings[column]).0, has_stages).0 {
        place if !place.is_empty() => place,
        _ if has_twin && has_stages && !columns.analytes.knows(label) => label.into(),
        _ => split_place(label, has_stages).0,
    }
}

/// A plant's own sheet has a column for each test at each point: `Effluent BOD`, or `BOD` under `Effluent`.
pub(super) fn settle(columns: &Columns<'_>, sources: &mut [Source], asker: &mut Asker<'_>) {
    let header = columns.header;
    let mut flows = Vec::<(String, Option<usize>)>::new();
    for source in sources {
        let is_series = source.role == Role::Series;
        let mut point = String::new();
        if !source.has(POINT) {
            point = place_of(columns, source.column, is_series);
            source.set(POINT, Lookup::given(&point));
            let analyte = split_place(split_units(&header.headings[source.column]).0, true).1;
            if is_series && !analyte.is_empty() {
                source.set(Role::Analyte, Lookup::given(&analyte));
            }
        }
        let known = flows
            .iter()
            .find(|known| known.0 == point)
            .map(|known| known.1);
        let flow = known.unwrap_or_else(|| flow_of(columns, &point, asker));
        flows.push((point, flow));
        source.set(FLOW, flow.map_or(Lookup::Nowhere, Lookup::Column));
        if let Some(flow) = flow {
            source.flow_units = flow_units(&header.headings[flow], &header.units[flow]);
        }
    }
}

/// Finds a point's column of flows: the one that names the point, or the only one if it names none.
/// Otherwise the user is asked.
fn flow_of(columns: &Columns<'_>, point: &str, asker: &mut Asker<'_>) -> Option<usize> {
    let (header, all) = (columns.header, columns.all(FLOW).collect::<Vec<_>>());
    let at = |place: &str| -> Vec<usize> {
        all.iter()
            .copied()
            .filter(|flow| same_name(&place_of(columns, *flow, true), place))
            .collect()
    };
    match (&all[..], &at(point)[..], &at("")[..]) {
        ([], ..) => return None,
        (_, [own], _) | ([_], _, [own]) => return Some(*own),
        _ => {}
    }
    let mut options: Vec<_> = all
        .iter()
        .map(|flow| {
            (
                letters(*flow),
                format!(
                    "{}, in column {}",
                    quoted(&header.headings[*flow]),
                    letters(*flow)
                ),
            )
        })
        .collect();
    options.push(("none".into(), "None of them".into()));
    let options: Vec<_> = options
        .iter()
        .map(|(value, wording)| (value.as_str(), wording.as_str()))
        .collect();
    let whose = if point.is_empty() {
        "these samples".into()
    } else {
        quoted(point)
    };
    let chosen = asker.ask(
        &Key::of_layout(&header.signature, format!("flow:{point}")),
        // Many a plant has one meter.
        if all.len() == 1 {
            Need::Look
        } else {
            Need::Answer
        },
        &format!("Loads are worked from the day's flow. Which is the flow of {whose}?"),
        &options,
        0,
    );
    all.get(chosen).copied()
}
