//! Superscript. A cell keeps it as Unicode's raised characters, so that 1² is never read as 12.

use std::borrow::Cow;

const PLAIN: &str = "0123456789+-−(),abcdefghijklmnoprstuvwxyz";
const SUPERSCRIPT: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾˒ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";
/// This stands for a character that has no superscript form.
const OTHER: char = '˟';

fn translated(c: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.chars().position(|known| known == c)?)
}

pub(super) fn to_superscript(text: &str) -> impl Iterator<Item = char> {
    let shown = text.chars().filter(|c| !c.is_whitespace());
    shown.map(|c| translated(c.to_ascii_lowercase(), PLAIN, SUPERSCRIPT).unwrap_or(OTHER))
}

fn is_superscript(c: char) -> bool {
    c == OTHER || (!c.is_ascii() && SUPERSCRIPT.contains(c))
}

/// Drops the footnote mark after a number. A power of ten is no footnote: 1.2×10⁻³ becomes 1.2E-3.
pub(crate) fn without_superscript(text: &str) -> Cow<'_, str> {
    if text.as_bytes().last().is_none_or(u8::is_ascii) {
        return text.into();
    }
    let base = text.trim_end_matches(is_superscript);
    let power = &text[base.len()..];
    let mantissa = base
        .strip_suffix("10")
        .and_then(|rest| rest.trim_end().strip_suffix(['x', 'X', '×', '*', '·']));
    match mantissa {
        Some(mantissa) if !power.is_empty() => {
            let power: String = power
                .chars()
                .filter_map(|c| translated(c, SUPERSCRIPT, PLAIN))
                .collect();
            format!("{}E{power}", mantissa.trim_end()).into()
        }
        // The 3 of mg/m³ belongs to the unit, and 10⁻³ is left to be marked.
        _ if base.contains('/') || power.starts_with(['⁻', '⁺']) => text.into(),
        _ => base.trim_end().into(),
    }
}
