//! Method blanks that are logged under another matrix or method than their analyte's spikes. A lab's
//! reagent water belongs with them, and a leachate's blanks do not.

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations, named};
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::{mentions, words};
use crate::layout::Then;
use crate::names;
use crate::preview::Need;
use mdl_engine::study::{Kind, field, units};
use mdl_engine::text::{among, folded, same_name};
use mdl_engine::words::{list, quoted};

/// Any other matrix is taken for a water.
const NOT_WATER: [&str; 4] = [
    "soil soils solid solids sediment sludge biosolid biosolids sand so sq sl se s",
    "tclp splp leachate leach wl",
    "air gas vapor",
    "oil tissue wipe wipes",
];

/// A study's method and matrix.
type MethodAndMatrix<'a> = [&'a str; 2];

fn method_and_matrix(found: &FoundStudy) -> MethodAndMatrix<'_> {
    [&field::METHOD, &field::MATRIX].map(|field| found.study.get(field))
}

fn is_same_medium(one: &str, other: &str) -> bool {
    let medium = |name| NOT_WATER.iter().position(|names| mentions(name, names));
    // A LIMS may have `QC` where a blank's matrix would be.
    let is_open = |name| {
        words(name)
            .iter()
            .all(|word| among(word, "qc lab blank n a na none"))
    };
    is_open(one) || is_open(other) || medium(one) == medium(other)
}

/// `353.2` may be `EPA 353.2 Rev. 2.0`.
fn may_be_same_method(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(folded);
    one.contains(&other) || other.contains(&one)
}

fn has(found: &FoundStudy, kind: Kind) -> bool {
    found.results.iter().any(|result| result.kind() == kind)
}

/// The spiked studies that these blanks may belong to, and what the user need do about that.
fn homes<'a>(
    blanks: &FoundStudy,
    namesakes: &[&'a FoundStudy],
) -> Option<(Vec<MethodAndMatrix<'a>>, Need)> {
    let ([method, matrix], own_units) =
        (method_and_matrix(blanks), blanks.study.get(&field::UNITS));
    let mut homes = namesakes.to_vec();
    homes.retain(|home| {
        has(home, Kind::Spike)
            && may_be_same_method(method, method_and_matrix(home)[0])
            && units::shift_if_needed(own_units, home.study.get(&field::UNITS)).is_some()
    });
    let mut prefer = |test: &dyn Fn(MethodAndMatrix<'_>) -> bool| {
        let is_any = homes.iter().any(|home| test(method_and_matrix(home)));
        homes.retain(|home| !is_any || test(method_and_matrix(home)));
        is_any
    };
    let is_same_method = prefer(&|other| same_name(other[0], method));
    let fits = prefer(&|other| is_same_medium(other[1], matrix));
    let has_own = homes.iter().any(|home| has(home, Kind::Blank));
    let need = match homes[..] {
        [] => return None,
        _ if !fits && has_own => return None,
        _ if homes
            .iter()
            .any(|home| method_and_matrix(home) == [method, matrix]) =>
        {
            return None;
        }
        [_] if fits && !has_own && (is_same_method || method.is_empty()) => Need::Nothing,
        [_] if fits => Need::Look,
        _ => Need::Answer,
    };
    Some((homes.into_iter().map(method_and_matrix).collect(), need))
}

/// Says how a method and matrix differ from `other`.
fn describe(own: MethodAndMatrix<'_>, other: MethodAndMatrix<'_>) -> String {
    let each = ["method", "matrix"].into_iter().zip(own).zip(other);
    let differing = each.filter(|((_, own), other)| own != other);
    let said = differing.map(|((noun, own), _)| match own {
        "" => format!("no {noun}"),
        _ => format!("the {noun} {}", quoted(own)),
    });
    list(&said.collect::<Vec<_>>())
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut strays = Vec::new();
    for (_, namesakes) in grouped(context.studies(), |found| names::key(found.study.name())) {
        for found in namesakes.iter().copied().take(50) {
            let mut kinds = found.results.iter().map(FoundResult::kind);
            if kinds.all(|kind| kind == Kind::Blank) {
                strays.extend(homes(found, &namesakes).map(|homes| (found, homes)));
            }
        }
    }
    let alike = grouped(strays, |(found, (homes, need))| {
        (method_and_matrix(found), homes.clone(), *need as u8)
    });
    let doubt = |((own, homes, _), strays): &(
        (MethodAndMatrix<'_>, Vec<MethodAndMatrix<'_>>, u8),
        Vec<_>,
    )| {
        let strays: &[(&FoundStudy, (_, Need))] = strays;
        let studies = || strays.iter().map(|stray| stray.0);
        let blanks = locations(studies().flat_map(|found| &found.results));
        let theirs: Vec<_> = homes.iter().map(|home| describe(*home, *own)).collect();
        let text = format!(
            "Some blanks of {} have {}, and the spikes {}. Are they the method blanks of those spikes?",
            named(studies()),
            describe(*own, homes[0]),
            list(&theirs),
        );
        let key = format!("strays:{}", [&own[..], &homes.concat()].concat().join("|"));
        let fits = homes.iter().all(|home| is_same_medium(home[1], own[1]));
        let homes = homes.iter().map(|home| home.map(String::from)).collect();
        let join = LayoutChange::Results(blanks.clone(), Then::MoveTo(homes));
        Doubt {
            need: strays[0].1.1,
            ..Doubt::new(context.layout_key(blanks[0], key), text)
        }
        .answer("join", "Yes: they go with the spikes", [join])
        .or_keep("No: make a study of their own")
        .likeliest(if fits { "join" } else { "keep" })
    };
    alike.iter().take(20).map(doubt).collect()
}
