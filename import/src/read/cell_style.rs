//! A workbook cell's font and number format, and the text that they make it show.

use std::collections::HashMap;

use super::number_format::NumberFormat;
use super::superscript::to_superscript;
use super::table::CellMarks;

/// This text stands for a formula's missing result, so that the worksheet marks it.
const NOT_CALCULATED: &str = "#UNCALCULATED";

#[derive(Clone, Copy, Default)]
pub(super) struct Font {
    pub(super) is_struck: bool,
    pub(super) is_superscript: bool,
}

impl Font {
    pub(super) fn marks(self) -> CellMarks {
        if self.is_struck {
            CellMarks::STRUCK
        } else {
            CellMarks::empty()
        }
    }
}

/// A cell's text, put together from runs in several fonts.
#[derive(Clone, Default)]
pub(super) struct CellText {
    pub(super) shown: String,
    /// The text is marked as struck if any of its runs is.
    pub(super) marks: CellMarks,
}

impl CellText {
    pub(super) fn plain(shown: String) -> Self {
        Self {
            shown,
            marks: CellMarks::empty(),
        }
    }

    pub(super) fn uncalculated() -> Self {
        Self {
            shown: NOT_CALCULATED.into(),
            marks: CellMarks::UNCALCULATED,
        }
    }

    pub(super) fn push(&mut self, run: &str, font: Font) {
        if font.is_superscript {
            self.shown.extend(to_superscript(run));
        } else {
            self.shown.push_str(run);
        }
        if !run.trim().is_empty() {
            self.marks |= font.marks();
        }
    }
}

/// What a cell of an Excel workbook, old or new, stores.
pub(super) enum CellValue {
    Number(f64),
    /// This is a place in the workbook's list of strings.
    Shared(usize),
    Text(CellText),
}

impl CellValue {
    pub(super) fn plain(text: impl Into<String>) -> Self {
        Self::Text(CellText::plain(text.into()))
    }
}

/// What the cells of an Excel workbook, old or new, refer to by number.
#[derive(Default)]
pub(super) struct ExcelLists {
    pub(super) strings: Vec<CellText>,
    pub(super) fonts: Vec<Font>,
    pub(super) formats: HashMap<u32, NumberFormat>,
    styles: Vec<CellStyle>,
    pub(super) is_1904: bool,
}

/// A cell's style, as the numbers of its font and its number format.
struct CellStyle {
    font: usize,
    format: u32,
}

impl ExcelLists {
    pub(super) fn add_style(&mut self, font: usize, format: u32) {
        self.formats
            .entry(format)
            .or_insert_with(|| NumberFormat::built_in(format));
        self.styles.push(CellStyle { font, format });
    }

    /// Gives what a cell shows. `None` if its string is not in the list.
    pub(super) fn show(
        &self,
        value: CellValue,
        style: usize,
        sheet_hides_zeros: bool,
    ) -> Option<CellText> {
        let (style, general) = (self.styles.get(style), NumberFormat::default());
        let format = || {
            style
                .and_then(|style| self.formats.get(&style.format))
                .unwrap_or(&general)
        };
        let mut text = match value {
            CellValue::Number(0.0) if format().hides_zero(sheet_hides_zeros) => CellText::default(),
            CellValue::Number(number) => CellText::plain(format().show(number, self.is_1904)),
            CellValue::Shared(place) => self.strings.get(place)?.clone(),
            CellValue::Text(text) => text,
        };
        let font = style.and_then(|style| self.fonts.get(style.font));
        text.marks |= font.copied().unwrap_or_default().marks();
        Some(text)
    }
}
