//! Files that are no table, told by how they begin, so that each is refused by its true name.

use super::refusal::{OtherFormat, Refusal};

/// This many characters are enough to tell what a file is.
const OPENING: usize = 2000;

/// Excel 2, 3 and 4 each begin with a record of their own. Some exporters still write such bare
/// records, under a later version's number.
pub(super) fn is_early_excel(bytes: &[u8]) -> bool {
    matches!(bytes, [9, 0, 4, 0, ..] | [9, 2 | 4 | 8, _, 0, ..])
}

pub(super) fn check_is_table(text: &str) -> Result<(), Refusal> {
    let text = text.trim_start().trim_end_matches(['\0', '\u{1a}']);
    let opening: String = text.chars().take(OPENING).collect();
    // About one byte in twelve of a picture or a program is such a character. Text may have a stray one.
    let is_control = |c: char| c < '\t' || ('\u{e}'..'\u{1a}').contains(&c);
    if text.starts_with("%PDF") {
        Err(Refusal::Pdf)
    } else if opening.matches(is_control).count() * 50 > opening.len() {
        Err(Refusal::NotATable)
    } else if is_sylk(text) {
        Err(OtherFormat::Sylk.into())
    } else if let Some(format) = markup(text) {
        Err(format.into())
    } else if opening.contains("\"product\":") && opening.contains("\"format\":") {
        Err(Refusal::ChangedLabFile)
    } else {
        Ok(())
    }
}

/// A table's first heading may be `ID` too, so there must also be a cell's record, such as `C;Y1;X1`.
fn is_sylk(text: &str) -> bool {
    let is_cell = |line: &str| {
        matches!(
            line.as_bytes(),
            [b'C' | b'F', b';', b'X' | b'Y', b'1'..=b'9', ..]
        )
    };
    text.starts_with("ID;P") && text.split(['\r', '\n']).any(is_cell)
}

/// A list of results may begin with `<MDL`, so a bracket alone is not enough.
fn markup(text: &str) -> Option<OtherFormat> {
    if !text.starts_with('<') && !text.starts_with("MIME-Version:") {
        return None;
    }
    let text = text.to_ascii_lowercase();
    let is_declared_xml = text.starts_with("<?xml");
    let has_any = |tags: &[&str]| tags.iter().any(|tag| text.contains(tag));
    if has_any(&["<!doctype html", "<html>", "<html "])
        || (!is_declared_xml && has_any(&["<table"]))
    {
        Some(OtherFormat::WebPage)
    } else {
        (is_declared_xml || (has_any(&["</"]) && text.trim_end().ends_with('>')))
            .then_some(OtherFormat::Xml)
    }
}
