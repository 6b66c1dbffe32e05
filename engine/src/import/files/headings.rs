//! What a heading or a label is likely to mean.

use crate::study::{Column, units};
use crate::text::{among, folded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Ignored,
    Analyte,
    Method,
    Matrix,
    /// Total or dissolved, which are different tests.
    Fraction,
    Type,
    /// The instrument's own reading, beside a censored result.
    Raw,
    Qualifier,
    /// Yes or no.
    Detected,
    Included,
    Cell(Column),
    /// One of several results across a row.
    Replicate,
    Blank,
    /// Results of the analyte that the heading names.
    Series,
}

pub(super) const RESULT: Role = Role::Cell(Column::Result);

/// Each role, its wording, and its folded headings with the likeliest first.
pub(super) const ROLES: [(Role, &str, &str); 26] = [
    (Role::Ignored, "Not used", ""),
    (
        Role::Analyte,
        "Analyte",
        "analyte analytename compound compoundname parameter parametername param constituent component componentname chemical chemicalname element analytes parameters characteristicname substance determinand anyanalyte test testname analysis",
    ),
    (
        Role::Method,
        "Method",
        "method methodname methodid methodcode analyticalmethod analysismethod testmethod methodnumber methodno methodref",
    ),
    (
        Role::Type,
        "Type",
        "type qctype sampletype qcsampletype samptype qccode qc qctypecode sampletypecode probenart kind category runtype",
    ),
    (
        RESULT,
        "Result",
        "result results finalresult resultvalue measuredresult measuredconc measuredconcentration measured measuredvalue conc concentration finalconc calcconc calculatedconc calculatedconcentration reportedresult reportedvalue reported numericresult sampleresult value found concfound spikeconcfound amountfound reading observed measurement amount ergebnis messwert resultat response",
    ),
    (
        Role::Raw,
        "Raw result",
        "rawresult raw rawvalue rawconc rawconcentration rawreading rawdata resultraw uncensored uncensoredresult instrumentresult instrumentreading instresult unroundedresult initialresult",
    ),
    (
        Role::Qualifier,
        "Qualifier",
        "qualifier qualifiers qual flag flags labqualifier labqualifiers labflag resultqualifier dataqualifier q remarkcode prefix operator sign",
    ),
    (
        Role::Cell(Column::Units),
        "Units",
        "units unit resultunits resultunit uom unitofmeasure finalunits reportingunits einheit",
    ),
    (
        Role::Cell(Column::Level),
        "Spike level",
        "spike spikeconc spikeconcentration spikelevel spikeamount spikeamt spikevalue spikeadded spiked spikedconc spikinglevel spkconc spkamt truevalue trueconc trueconcentration true nominal nominalconc expected expectedvalue expectedconc target fortified fortifiedconc knownconc sollwert level",
    ),
    (
        Role::Cell(Column::Date),
        "Date analyzed",
        "analysisdate dateanalyzed dateanalysed analyzeddate analyseddate analyzed analysed dateofanalysis analysisdatetime rundate daterun rundatetime analdate date datum datetime testdate acquired acqdate injectiondate sampledate collectiondate datecollected",
    ),
    (
        Role::Cell(Column::Prepared),
        "Date prepared",
        "prepared prepdate dateprepared preparationdate prepareddate prepdatetime extractiondate dateextracted extracted digestiondate datedigested",
    ),
    (
        Role::Cell(Column::Batch),
        "Batch",
        "batch prepbatch prepbatchid batchid batchno batchnumber batchname qcbatch qcbatchid analyticalbatch analysisbatch workgroup runid",
    ),
    (
        Role::Cell(Column::Instrument),
        "Instrument",
        "instrument instrumentid instrumentname inst instid instr meter equipment",
    ),
    (
        Role::Cell(Column::Analyst),
        "Analyst",
        "analyst analystname analystinitials technician tech chemist initials analyzedby",
    ),
    (Role::Cell(Column::Round), "Round", "round iteration"),
    (
        Role::Cell(Column::SampleId),
        "Sample ID",
        "sampleid labid labsampleid samplename samplenumber sampleno sample sampid id replicate rep",
    ),
    (Role::Cell(Column::Identified), "Identified", "identified"),
    (
        Role::Cell(Column::Dilution),
        "Dilution",
        "dilution dilutionfactor df dil dilfactor",
    ),
    (
        Role::Cell(Column::Excluded),
        "Excluded because",
        "excludedbecause exclusionreason reasonforexclusion reasonexcluded excluded exclude",
    ),
    (Role::Matrix, "Matrix", "matrix samplematrix"),
    (
        Role::Fraction,
        "Fraction",
        "fraction totalordissolved resultsamplefraction",
    ),
    (
        Role::Detected,
        "Detected (yes or no)",
        "detectflag detected detect",
    ),
    (Role::Included, "Included (yes or no)", "include included"),
    (
        Role::Replicate,
        "A replicate",
        "spikes replicates spikeresult spikeresults mdlspike mdlspikes spikedsampleresult spikedsamples spikedresult",
    ),
    (
        Role::Blank,
        "A blank",
        "blank blanks blankresult blankresults methodblank methodblanks methodblankresult mdlblank mb",
    ),
    (Role::Series, "Results of this analyte", ""),
];

/// A heading without its units: `Result (mg/L)` and `Result, mg/L` give `Result` and `mg/L`.
pub(super) fn split_units(heading: &str) -> (&str, &str) {
    let bracketed = heading
        .split_once(['(', '['])
        .map(|(name, rest)| (name, rest.trim_end_matches([')', ']', ':']).trim()));
    let split = bracketed
        .or_else(|| heading.rsplit_once([' ', '_']))
        .filter(|(_, unit)| units::looks_like_unit(unit));
    split.map_or((heading, ""), |(name, unit)| {
        (name.trim_end_matches([' ', ',']), unit)
    })
}

/// The role, and how far down its list the heading is.
pub(super) fn role(heading: &str) -> Option<(Role, usize)> {
    if heading.len() > 60 {
        return None;
    }
    let (name, unit) = split_units(heading);
    if unit == "%" || name.contains('%') {
        return None;
    }
    let find = |name: &str| {
        ROLES.iter().find_map(|(role, _, names)| {
            Some((
                *role,
                names
                    .split_ascii_whitespace()
                    .position(|known| known == name)?,
            ))
        })
    };
    let name = folded(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let numbered = (1..=3).contains(&(name.len() - stem.len()));
    match stem {
        _ if numbered
            && among(
                stem,
                "replicate rep r s spike spk mdl mdls result run trial sample aliquot x lfb mdlrep mdlspike",
            ) =>
        {
            Some((Role::Replicate, 0))
        }
        _ if numbered && among(stem, "blank blk b mb lrb mdlb methodblank mdlblank") => {
            Some((Role::Blank, 0))
        }
        _ if matches!(heading, "<" | "</>" | "<>") => Some((Role::Qualifier, 0)),
        _ if name.len() < 25
            && ["analyte", "compound", "param"]
                .iter()
                .any(|word| name.contains(word))
            && find(&name).is_none()
            && !heading.contains(':') =>
        {
            find("anyanalyte")
        }
        _ => {
            // `Spike Date` and `Blank Date` are dates, each beside its own results.
            let of_a_kind = || {
                find(
                    name.strip_prefix("spike")
                        .or_else(|| name.strip_prefix("blank"))?,
                )
                .filter(|found| {
                    matches!(
                        found.0,
                        Role::Cell(Column::Date | Column::Prepared | Column::Batch)
                    )
                })
            };
            find(&name)
                .or_else(of_a_kind)
                .or_else(|| find(&folded(heading.split_once('(')?.0)))
        }
    }
}

/// Whether a label starts a row of statistics under the data. `None` if not; `false` if it could also name a sample.
pub(super) fn is_total(label: &str) -> Option<bool> {
    let name = label
        .split([':', '=', '('])
        .next()
        .filter(|name| name.len() < 30)?;
    let name = folded(name);
    let certain = "total totals grandtotal subtotal sum count average avg ave mean median stddev stdev std sd standarddeviation variance rsd \
                   tvalue studentst averagerecovery meanrecovery calculatedmdl reportedmdl";
    let starts = ["mean", "average", "standarddev", "stddev", "student"]
        .iter()
        .any(|start| name.starts_with(start));
    if starts || among(&name, certain) || label.starts_with('%') {
        Some(true)
    } else {
        among(
            &name,
            "mdl mdls mdlb lod loq rl mrl pql t s n df sn min max minimum maximum recovery lcl ucl",
        )
        .then(|| label.contains([':', '=']))
    }
}
