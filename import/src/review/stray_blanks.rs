//! Method blanks that are logged under another matrix or method than their analyte's spikes. A lab's
//! reagent water belongs with them, and a leachate's blanks do not.

use super::doubt::{Change, Doubt, ReviewContext, grouped, named, spots};
use crate::apply::{Found, Taken};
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
type Under<'a> = [&'a str; 2];

fn under(found: &Found) -> Under<'_> {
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

fn has(found: &Found, kind: Kind) -> bool {
    found.results.iter().any(|taken| taken.kind() == kind)
}

/// The spiked studies that these blanks may belong to, and what the user need do about that.
fn homes<'a>(blanks: &Found, namesakes: &[&'a Found]) -> Option<(Vec<Under<'a>>, Need)> {
    let ([method, matrix], own_units) = (under(blanks), blanks.study.get(&field::UNITS));
    let mut homes = namesakes.to_vec();
    homes.retain(|home| {
        has(home, Kind::Spike)
            && may_be_same_method(method, under(home)[0])
            && units::into(own_units, home.study.get(&field::UNITS)).is_some()
    });
    let mut prefer = |test: &dyn Fn(Under<'_>) -> bool| {
        let is_any = homes.iter().any(|home| test(under(home)));
        homes.retain(|home| !is_any || test(under(home)));
        is_any
    };
    let is_same_method = prefer(&|other| same_name(other[0], method));
    let fits = prefer(&|other| is_same_medium(other[1], matrix));
    let has_own = homes.iter().any(|home| has(home, Kind::Blank));
    let need = match homes[..] {
        [] => return None,
        _ if !fits && has_own => return None,
        _ if homes.iter().any(|home| under(home) == [method, matrix]) => return None,
        [_] if fits && !has_own && (is_same_method || method.is_empty()) => Need::Nothing,
        [_] if fits => Need::Look,
        _ => Need::Answer,
    };
    Some((homes.into_iter().map(under).collect(), need))
}

/// What sets it apart from `other`.
fn describe(own: Under<'_>, other: Under<'_>) -> String {
    let each = ["method", "matrix"].into_iter().zip(own).zip(other);
    let differing = each.filter(|((_, own), other)| own != other);
    let said = differing.map(|((noun, own), _)| match own {
        "" => format!("no {noun}"),
        _ => format!("the {noun} {}", quoted(own)),
    });
    list(&said.collect::<Vec<_>>())
}

pub(super) fn all(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut strays = Vec::new();
    for (_, namesakes) in grouped(seen.studies(), |found| names::key(found.study.name())) {
        for found in namesakes.iter().copied().take(50) {
            let mut kinds = found.results.iter().map(Taken::kind);
            if kinds.all(|kind| kind == Kind::Blank) {
                strays.extend(homes(found, &namesakes).map(|homes| (found, homes)));
            }
        }
    }
    let alike = grouped(strays, |(found, (homes, need))| {
        (under(found), homes.clone(), *need as u8)
    });
    let doubt = |((own, homes, _), strays): &((Under<'_>, Vec<Under<'_>>, u8), Vec<_>)| {
        let strays: &[(&Found, (_, Need))] = strays;
        let studies = || strays.iter().map(|stray| stray.0);
        let blanks = spots(studies().flat_map(|found| &found.results));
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
        let join = Change::Results(blanks.clone(), Then::Under(homes));
        Doubt {
            need: strays[0].1.1,
            ..Doubt::new(seen.lasting(blanks[0], key), text)
        }
        .answer("join", "Yes: they go with the spikes", [join])
        .or_keep("No: make a study of their own")
        .likeliest(if fits { "join" } else { "keep" })
    };
    alike.iter().take(20).map(doubt).collect()
}
