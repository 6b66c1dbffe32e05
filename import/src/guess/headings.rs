//! What a heading or a label is likely to mean.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::kinds::says_spiked_blank;
use crate::cell_patterns::{is_unit, is_value, words};
use crate::layout::{DATE, ID, LEVEL, RESULT, Role, UNITS};
use mdl_engine::study::{Column, units};
use mdl_engine::text::{among, folded};

const BATCH: Role = Role::Cell(Column::Batch);
const PREPARED: Role = Role::Cell(Column::Prepared);

/// Each role's headings are in lower case without punctuation, and the likeliest come first.
const HEADINGS: [(Role, &str); 29] = [
    (
        Role::Analyte,
        "analyte analytename compound compoundname parameter parametername param constituent component componentname chemical chemicalname element elem analytes parameters characteristicname substance determinand parlabel test testname analysis",
    ),
    (
        Role::Method,
        "method methodname methodid methodcode analyticalmethod analysismethod testmethod methodnumber methodno methodref",
    ),
    (
        Role::Type,
        "type qctype sampletype qcsampletype samptype qccode qc qctypecode sampletypecode probenart kind category runtype",
    ),
    (
        RESULT,
        "result results finalresult resultvalue measuredresult measuredconc measuredconcentration measured measuredvalue conc concentration finalconc finalconcentration calcconc calculatedconc calculatedconcentration reportedresult reportedvalue reported numericresult sampleresult finalval parval ergebnis messwert resultat value found concfound spikeconcfound amountfound reading observed measurement actual amount response avg",
    ),
    (
        Role::Raw,
        "rawresult raw rawvalue rawconc rawconcentration rawreading rawdata resultraw uncensored uncensoredresult instrumentresult instrumentreading instresult unroundedresult initialresult calcval",
    ),
    (
        Role::Qualifier,
        "qualifier qualifiers qual flag flags labqualifier labqualifiers labflag resultqualifier dataqualifier q remarkcode prefix operator sign",
    ),
    (
        UNITS,
        "units unit resultunits resultunit uom unitofmeasure finalunits reportingunits einheit",
    ),
    (
        LEVEL,
        "spike spikeconc spikeconcentration spikelevel spikeamount spikeamt spikevalue spikeadded spiked spikedconc spikinglevel spkconc spkamt spkval truevalue trueconc trueconcentration true nominal nominalconc expected expectedvalue expectedconc target fortified fortifiedconc knownconc sollwert level",
    ),
    (
        DATE,
        "analysisdate dateanalyzed dateanalysed analyzeddate analyseddate analyzed analysed dateofanalysis analysisdatetime rundate daterun rundatetime analdate date datum datetime testdate acquired acqdate injectiondate analyzedon analysedon",
    ),
    (
        PREPARED,
        "prepared prepdate dateprepared preparationdate prepareddate prepdatetime extractiondate dateextracted extracted digestiondate datedigested",
    ),
    (
        BATCH,
        "batch prepbatch prepbatchid batchid batchno batchnumber batchname qcbatch qcbatchid analyticalbatch analysisbatch workgroup runid",
    ),
    (
        Role::Cell(Column::Instrument),
        "instrument instrumentid instrumentname inst instid instr meter equipment",
    ),
    (
        Role::Cell(Column::Analyst),
        "analyst analystname analystinitials technician tech chemist initials analyzedby",
    ),
    (Role::Cell(Column::Round), "round iteration"),
    (
        ID,
        "sampleid labid labsampleid samplename samplenumber sampleno sample sampid id replicate rep",
    ),
    (Role::Cell(Column::Identified), "identified"),
    (
        Role::Cell(Column::Dilution),
        "dilution dilutionfactor df dil dilfactor",
    ),
    (
        Role::Cell(Column::Excluded),
        "excludedbecause exclusionreason reasonforexclusion reasonexcluded excluded exclude rjct reject rejected",
    ),
    (
        Role::Cell(Column::Comment),
        "comment comments remark remarks note notes resultcomment resultcommenttext",
    ),
    (Role::Matrix, "matrix samplematrix"),
    (
        Role::Fraction,
        "fraction totalordissolved resultsamplefraction resultsamplefractiontext",
    ),
    (Role::Detected, "detectflag detected detect"),
    (Role::Included, "include included"),
    (Role::Year, "year yr yyyy"),
    (Role::Month, "month mon mo mm"),
    (Role::Day, "day dd dy"),
    (
        Role::ExistingMdl,
        "currentmdl existingmdl previousmdl priormdl presentmdl mdlinuse currentlod existinglod previouslod priorlod presentlod lodinuse",
    ),
    (
        Role::Replicate,
        "spikes replicates spikeresult spikeresults mdlspike mdlspikes spikedsampleresult spikedsamples spikedresult",
    ),
    (
        Role::Blank,
        "blank blanks blankresult blankresults methodblank methodblanks methodblankresult mdlblank mb mbresult lrb lrbresult blanc blindwert",
    ),
];
/// From this rank on, a heading of results is as often something else: "Value", "Amount".
pub(super) const VAGUE: usize = 26;
/// From this rank on, a heading is known only by its words.
pub(super) const WORDED: usize = 100;

const AMOUNT: &str = "result results conc concn concentration concentrations value amount found measured reading actual";
/// These add nothing to a heading of spikes, blanks or levels.
const PLAIN: &str = "blank blanks spike spikes method mdl lod true level added lab laboratory reagent prep low sample samples";
/// With one of these, a column of numbers is not the results.
const NOT_RESULTS: &str = "rsd sd stdev std dev cv rpd limit limits mdl idl rl dl mrl lod loq pql ql recovery rec percent pct \
    diff error uncertainty accuracy bias status qualifier qual flag type code id no num number text comment basis \
    parent source original native istd internal surrogate min max low high upper lower volume vol weight wt mass factor \
    dilution dil time rt count ratio slope temp temperature ph vial cup position pos seq index row year wavelength supp";

const OTHER_DATES: &str = "received rec recv report reported print printed expiry expiration exp reviewed checked approved created entered modified due cal calibration";
const PREPARATION: &str = "prep prepared preparation extraction extracted ext digestion digested";

/// A heading that is in no list fits a line here if it has a word of the first list, and one of the
/// second unless that is empty. The first line that fits decides.
const BY_WORDS: [(Role, &str, &str); 19] = [
    (UNITS, "unit units uom", ""),
    (Role::Ignored, "date datetime time", OTHER_DATES),
    (PREPARED, "date datetime", PREPARATION),
    (
        DATE,
        "date datetime time timestamp",
        "analysis analyzed analysed analytical anal anl ana test tested ran run acq acquisition acquired injection inject measurement measured",
    ),
    (DATE, "date datetime timestamp collected sampled", ""),
    (Role::Qualifier, "qualifier qualifiers qual", ""),
    (Role::Qualifier, "condition", "detection"),
    (
        Role::Ignored,
        "cas type class group code id no number",
        "analyte compound parameter",
    ),
    (
        Role::Analyte,
        "analyte compound parameter param characteristic",
        "",
    ),
    (
        Role::Ignored,
        "prep preparation extraction speciation",
        "method",
    ),
    (
        Role::Method,
        "method",
        "analytical analysis test identifier name",
    ),
    (Role::Type, "type", "qc sample activity"),
    (BATCH, "batch", ""),
    (
        Role::Cell(Column::Instrument),
        "instrument",
        "id name no number",
    ),
    (
        ID,
        "sample solution lab",
        "id name label identifier no number code",
    ),
    (
        LEVEL,
        "true nominal expected theoretical added known target",
        "",
    ),
    (
        LEVEL,
        "spike spk spiking fortification",
        "level amount amt conc concentration",
    ),
    (Role::Blank, "blank blanks", ""),
    (Role::Replicate, "spike spikes", ""),
];

/// The line of [`BY_WORDS`] for a date that may be of anything.
const ANY_DATE: usize = 4;

/// What a heading says.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Meaning {
    pub(super) role: Role,
    /// A lower rank is likelier.
    pub(super) rank: usize,
    /// A heading of results may have other words, such as `NPOC` in `Result(NPOC)`.
    pub(super) rest: String,
}

/// A heading without its units: `Result (mg/L)` and `Result, mg/L` give `Result` and `mg/L`.
pub(super) fn split_units(heading: &str) -> (&str, &str) {
    if units::is_concentration(heading) {
        return ("", heading);
    }
    let bracketed = heading
        .rsplit_once(['(', '['])
        .map(|(name, rest)| (name, rest.trim_end_matches([')', ']', ':', ' ']).trim()));
    let bracketed = bracketed.filter(|(_, unit)| is_unit(unit) || units::looks_like_unit(unit));
    let spaced = heading
        .match_indices([' ', '_', '\n'])
        .map(|(at, _)| (&heading[..at], &heading[at + 1..]));
    let spaced = spaced
        .take(8)
        .find(|(_, unit)| units::is_concentration(unit) && !unit.starts_with(' '));
    bracketed.or(spaced).map_or((heading, ""), |(name, unit)| {
        (name.trim_end_matches([' ', ',', '\n', '\r']), unit)
    })
}

/// Gives the role and the rank of a heading that is in [`HEADINGS`].
pub(super) fn listed(heading: &str) -> Option<(Role, usize)> {
    static ROLES: LazyLock<HashMap<&str, (Role, usize)>> = LazyLock::new(|| {
        let each = |(role, names): (Role, &'static str)| {
            names
                .split(' ')
                .enumerate()
                .map(move |(rank, name)| (name, (role, rank)))
        };
        HEADINGS.into_iter().flat_map(each).collect()
    });
    let (name, unit) = split_units(Some(heading).filter(|heading| heading.len() <= 60)?);
    let (has_percent, name) = (name.contains('%'), folded(name));
    let find = |name: &str| ROLES.get(name).copied();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_numbered = (1..=3).contains(&(name.len() - stem.len()));
    match stem {
        _ if has_percent => None,
        _ if unit == "%" => find(&name)
            .filter(|found| matches!(found.0, RESULT | LEVEL))
            .map(|found| (found.0, WORDED)),
        _ if is_numbered
            && among(
                stem,
                "replicate rep r s spike spk mdl mdls result results run trial sample aliquot x lfb mdlrep mdlspike",
            ) =>
        {
            Some((Role::Replicate, 0))
        }
        _ if is_numbered && among(stem, "blank blk b mb lrb mdlb methodblank mdlblank") => {
            Some((Role::Blank, 0))
        }
        _ if matches!(heading, "<" | "</>" | "<>") => Some((Role::Qualifier, 0)),
        // `Spike Date` and `Blank Date` are dates, each beside its own results.
        _ => find(&name).or_else(|| {
            let rest = name
                .strip_prefix("spike")
                .or_else(|| name.strip_prefix("blank"))?;
            find(rest).filter(|found| matches!(found.0, DATE | PREPARED | BATCH))
        }),
    }
}

/// Whether a heading says that its numbers are something other than results.
pub(super) fn rules_out_results(heading: &str) -> bool {
    let (name, unit) = split_units(heading);
    let words = heading_words(name);
    // `T-P` is an analyte.
    let is_students_t = words.iter().any(|word| word == "t")
        && words
            .iter()
            .all(|word| among(word, "t value student students s critical"))
        && !name.contains('-');
    let rules_out = |word: &String| among(word, NOT_RESULTS);
    unit == "%" || name.contains(['%', '#']) || is_students_t || words.iter().any(rules_out)
}

/// This is [`rules_out_results`], except that "MDL", "LOD" and "low" may describe the spikes.
pub(super) fn rules_out_spikes(heading: &str) -> bool {
    let words: Vec<_> = heading
        .split([' ', '_'])
        .filter(|word| !among(&folded(word), PLAIN))
        .collect();
    rules_out_results(&words.join(" "))
}

/// Splits a heading into words. A LIMS's `ANADATE` is `ana` and `date`. `Low Level Hg` has no
/// level, `NO3` no number, and `Total Rec. Copper` no recovery.
pub(super) fn heading_words(heading: &str) -> Vec<String> {
    let apart = |word: String| match word.strip_suffix("date") {
        Some(stem) if stem.len() >= 3 && !among(&word, "validate candidate lastupdate") => {
            vec![stem.into(), "date".into()]
        }
        _ => vec![word],
    };
    let heading = heading.replace("NO2", "NOX ").replace("NO3", "NOX ");
    let mut words: Vec<_> = words(&heading).into_iter().flat_map(apart).collect();
    words.dedup_by(|word, before| word == "rec" && among(before, "tot total"));
    let low_level = words.windows(2).position(|pair| pair == ["low", "level"]);
    if let Some(place) = low_level.filter(|_| words.len() > 2) {
        words.drain(place..place + 2);
    }
    words
}

/// Whether a heading of dates says that they are of something else, such as a report or a reagent.
pub(super) fn is_other_date(heading: &str) -> bool {
    let words = heading_words(heading);
    words
        .iter()
        .any(|word| among(word, OTHER_DATES) || among(word, PREPARATION))
}

/// Whether a heading of dates says that they are those of the analysis.
pub(super) fn says_analyzed(meaning: &Meaning) -> bool {
    meaning.role == DATE && meaning.rank < WORDED + ANY_DATE
}

pub(super) fn meaning(heading: &str) -> Option<Meaning> {
    let name = split_units(Some(heading).filter(|heading| heading.len() <= 80)?).0;
    let found = |role, rank| Meaning {
        role,
        rank,
        rest: String::new(),
    };
    if let Some((role, rank)) = listed(heading) {
        // "Test" beside "Param Name" is a group of analytes.
        let is_a_group = role == Role::Analyte && among(&folded(name), "test testname analysis");
        return Some(found(role, if is_a_group { 2 * WORDED } else { rank }));
    }
    if units::is_concentration(heading) && heading != "%" {
        return Some(found(RESULT, VAGUE - 1));
    }
    let said = heading_words(name);
    let has = |known: &str| known.is_empty() || said.iter().any(|word| among(word, known));
    let by_words = BY_WORDS
        .iter()
        .position(|(_, one, other)| has(one) && has(other));
    let (role, rank) = match by_words {
        _ if name.contains(':') && !name.ends_with(':') => return None,
        _ if has("blank") && has("spike spiked fortified") => {
            let is_plain = |word: &String| among(word, AMOUNT) || among(word, PLAIN);
            let others = said.iter().filter(|word| !is_plain(word)).count();
            // `Spike - Blank` is a difference.
            let is_pair = said.len() == 2 && !name.contains(['-', '−', '–', '/']);
            let is_spike = is_pair || (says_spiked_blank(name) && others <= 1);
            return (is_spike && !has("true level added amount"))
                .then(|| found(Role::Replicate, WORDED));
        }
        Some(line) => (BY_WORDS[line].0, WORDED + line),
        None if has(AMOUNT) => (RESULT, WORDED + said.len()),
        // `Date (d/m/y)`
        None => listed(name.split_once('(')?.0)?,
    };
    let is_ruled_out = match role {
        Role::Blank | Role::Replicate => rules_out_spikes(heading),
        RESULT | LEVEL => rules_out_results(heading),
        _ => role == Role::Ignored,
    };
    if is_ruled_out {
        return None;
    }
    let is_rest = |word: &&str| {
        let is_plain = among(&folded(word), AMOUNT) || among(&folded(word), PLAIN);
        !is_plain
            && (role == RESULT || word.contains(char::is_alphabetic))
            && !folded(word).is_empty()
    };
    let rest: Vec<_> = name
        .split([' ', '_', '.', '(', ')', '\n'])
        .filter(is_rest)
        .collect();
    Some(Meaning {
        rest: rest.join(" "),
        ..found(role, rank)
    })
}

/// Gives a text that is equal for tables that have the same headings.
pub(super) fn signature<'a>(headings: impl Iterator<Item = &'a str>) -> String {
    let plain = |heading: &str| {
        heading
            .chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
            .collect::<String>()
    };
    headings
        .map(plain)
        .collect::<Vec<_>>()
        .join(",")
        .trim_end_matches(',')
        .into()
}

/// Finds a spike level in a heading, such as the 0.5 of `MDL spike (0.5)`.
pub(super) fn level_in(heading: &str) -> &str {
    let inside = heading
        .split_once('(')
        .and_then(|(_, rest)| rest.split_once(')'));
    inside.map_or("", |(level, _)| {
        if level.contains('.') && is_value(level) {
            level
        } else {
            ""
        }
    })
}
