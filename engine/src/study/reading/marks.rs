//! The words and signs that labs write beside a number, or in its place.

use crate::text::{among, folded};

pub fn is_qualifier(text: &str) -> bool {
    let code = text.trim_matches(['(', ')', '[', ']']).to_ascii_uppercase();
    among(&code, "J J+ J- JB BJ J,B B E D H I Q * DNQ") || is_flag_u(text)
}

pub fn is_flag_u(text: &str) -> bool {
    among(&folded(text), "u uj ub")
}

/// Returns the x of `>x`. That is a result in a sample, but never in a spike or a blank.
pub fn over_range(text: &str) -> Option<&str> {
    let rest = text.trim_start().strip_prefix(['>', '≥', '＞'])?;
    Some(rest.strip_prefix('=').unwrap_or(rest).trim_start())
}

pub fn is_non_detect(text: &str) -> bool {
    let words = "nd bdl u uj bql bld brl bmdl notdetected nondetect nondetected nodetect nonedetected undetected \
                 belowdetection belowdetectionlimit belowmdl nopeak";
    // Chromatography software writes n.a. where it finds no peak. N/A may be "not analyzed".
    text == "n.a." || (!text.contains(|c: char| c.is_ascii_digit()) && among(&folded(text), words))
}
