//! What a type or a sample's name says that it is.

use crate::cell_patterns::words;
use mdl_engine::study::Kind;
use mdl_engine::text::among;

/// How plainly a name says its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// The name has other words that may make it something else: "Leach blank", "s2 SPK".
    Among,
    /// The name is just "Blank", which an instrument calls its calibration blank too.
    Barely,
    Alone,
    /// It says "MDL" and names other quality control too: "MDL LCS", "MDL std".
    AsOtherQc,
    /// It says "MDL".
    ForTheMdl,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Says {
    Kind(Kind, Certainty),
    /// The name is `S` or `B`, which in an ID may mean nothing.
    Letter(Kind),
    /// Quality control that is neither a method blank nor an MDL spike.
    OtherQc,
    /// Its name is a method blank's, and its type is that of other quality control.
    BlankOrOtherQc,
    Sample,
    Nothing,
}

const BLANK: &str = "blank blanks blk bl mb mblk lrb lmb mdlb mdlbl mdlblank mdlblk methodblank prepblank pblk pbw blanc blanco blindwert";
const SPIKE: &str = "spike spikes spiked spk fortified rep replicate replicates";
const MDL: &str = "mdl mdls lod nwg mdlspike mdlspk mdlrep mdlv lodv";
const OTHER_QC: &str = "ccb icb calibration calib cal calblk calstd field trip equipment instrument rinse rinsate filter \
    storage bottle container ambient solvent wash continuing matrix ms msd dup duplicate lcs lcsd ccv icv control post \
    surrogate std standard crm srm qcs";
/// These words mean other quality control even beside "MDL", where "MS" and "instrument" more often
/// name the instrument.
const OTHER_QC_OF_A_STUDY: &str = "ccb icb calibration calib cal field trip equipment rinse rinsate wash lcs lcsd msd \
    std standard crm srm qcs";
const SAMPLE: &str = "sample samples samp smp field unknown unk n trg effluent influent grab composite routine regular normal";
/// These leave a blank a method blank, and a spike an MDL spike.
pub(super) const NEUTRAL: &str = "method lab laboratory reagent prep preparation digestion extraction procedural process qc sample \
    samples water batch low level result results";

pub(crate) fn says(text: &str) -> Says {
    let mut words = words(text);
    if let Some(place) = words
        .windows(2)
        .position(|pair| pair == ["quality", "control"])
    {
        words.drain(place..place + 2);
    }
    let has = |known: &str| words.iter().any(|word| among(word, known));
    let all = |lists: &[&str]| {
        words
            .iter()
            .all(|word| word.len() <= 2 || lists.iter().any(|list| among(word, list)))
    };
    let (blank, spike, mdl) = (has(BLANK) || words == ["mdl", "b"], has(SPIKE), has(MDL));
    let of_a_sample = matches!(words.as_slice(), [first, second] if among(&format!("{first}{second}"), "samplespike labreplicate"));
    let certainty = |list| {
        if all(&[list, NEUTRAL]) {
            Certainty::Alone
        } else {
            Certainty::Among
        }
    };
    let unless_other_qc = |certainty| {
        if has(OTHER_QC_OF_A_STUDY) {
            certainty
        } else {
            Certainty::ForTheMdl
        }
    };
    match words.as_slice() {
        [] => Says::Nothing,
        [letter] if letter == "b" => Says::Letter(Kind::Blank),
        [letter] if letter == "s" => Says::Letter(Kind::Spike),
        [word] if word == "check" => Says::Letter(Kind::Check),
        // `LB` alone is a lab blank or a leach blank. With any other word it is more often pounds.
        [word] if word == "lb" => Says::Kind(Kind::Blank, Certainty::Among),
        [word] if among(word, "blank blk bl") => Says::Kind(Kind::Blank, Certainty::Barely),
        _ if mdl && blank && !spike => Says::Kind(Kind::Blank, unless_other_qc(Certainty::Among)),
        _ if mdl && !has("ccb icb ccv icv dup duplicate") => {
            Says::Kind(Kind::Spike, unless_other_qc(Certainty::AsOtherQc))
        }
        _ if words.iter().all(|word| among(word, SAMPLE)) => Says::Sample,
        _ if has(OTHER_QC) || of_a_sample => Says::OtherQc,
        _ if blank && !has("spike spiked spk fortified") => {
            Says::Kind(Kind::Blank, certainty(BLANK))
        }
        _ if spike && !blank => Says::Kind(Kind::Spike, certainty(SPIKE)),
        _ => Says::Nothing,
    }
}

/// The words of a name that do not say "spike" or "blank".
pub(super) fn besides_its_kind(text: &str) -> Vec<String> {
    let mut words = words(text);
    words.retain(|word| !among(word, SPIKE) && !among(word, BLANK));
    words
}

/// Whether it has the words with which Revision 2 names a spike: "Spiked blanks".
pub(crate) fn says_spiked_blank(text: &str) -> bool {
    let is_so = |pair: &[String]| {
        among(&pair[0], "spiked fortified") && among(&pair[1], "blank blanks")
            || pair[0] == "blank" && among(&pair[1], "spike spikes")
    };
    let words = words(text);
    words.windows(2).any(is_so)
        && words.iter().filter(|word| among(word, BLANK)).count() == 1
        && !text.contains(['/', '&', ','])
}

/// The kind that a title or a sheet's name gives its rows. "MDL study" gives none.
pub(crate) fn of_title(text: &str) -> Option<Kind> {
    let said = words(text);
    let has = |known: &str| said.iter().any(|word| among(word, known));
    match (has(BLANK), has(SPIKE) || text.starts_with("MDLs")) {
        _ if has(OTHER_QC) => None,
        (true, _) if has("corrected correction subtracted subtraction adjusted") => None,
        (true, false) => Some(Kind::Blank),
        (false, true) => Some(Kind::Spike),
        _ => says_spiked_blank(text).then_some(Kind::Spike),
    }
}

/// Combines what a row's type, name and ID each say of it.
pub(super) fn together(all: &[Says]) -> Says {
    let strongest = |kind: Kind| {
        let certainty = all.iter().filter_map(|says| match says {
            Says::Kind(own, certainty) if *own == kind => Some(*certainty),
            _ => None,
        });
        certainty.max().map(|certainty| Says::Kind(kind, certainty))
    };
    let (blank, spike) = (strongest(Kind::Blank), strongest(Kind::Spike));
    let for_the_mdl = |says: &Says| {
        matches!(
            says,
            Says::Kind(_, Certainty::AsOtherQc | Certainty::ForTheMdl)
        )
    };
    match blank.or(spike).or(strongest(Kind::Check)) {
        // An instrument may have no type for a method blank but "Check Standard".
        Some(Says::Kind(Kind::Blank, Certainty::Alone))
            if all.first() == Some(&Says::OtherQc) && !all[1..].contains(&Says::OtherQc) =>
        {
            Says::BlankOrOtherQc
        }
        // Many a LIMS logs an MDL spike as an LCS.
        found if all.contains(&Says::OtherQc) => found.filter(for_the_mdl).unwrap_or(Says::OtherQc),
        Some(found) => found,
        None if all.first() == Some(&Says::Sample) => Says::Sample,
        None => Says::Nothing,
    }
}
