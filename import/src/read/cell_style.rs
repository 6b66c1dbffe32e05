//! How a workbook's cell is dressed, and the text that comes of it.

use std::collections::HashMap;

use super::number_format::Format;
use super::superscript::raise;
use super::table::Marks;

/// What stands in the place of a formula's missing result, and marks it on the worksheet.
const NOT_CALCULATED: &str = "#UNCALCULATED";

#[derive(Clone, Copy, Default)]
pub(super) struct Font {
    pub(super) is_struck: bool,
    pub(super) is_raised: bool,
}

impl Font {
    pub(super) fn marks(self) -> Marks {
        if self.is_struck {
            Marks::STRUCK
        } else {
            Marks::empty()
        }
    }
}

/// A cell's text, put together from runs in several fonts.
#[derive(Clone, Default)]
pub(super) struct Text {
    pub(super) shown: String,
    /// Some of it is struck out.
    pub(super) marks: Marks,
}

impl Text {
    pub(super) fn plain(shown: String) -> Self {
        Self {
            shown,
            marks: Marks::empty(),
        }
    }

    pub(super) fn uncalculated() -> Self {
        Self {
            shown: NOT_CALCULATED.into(),
            marks: Marks::UNCALCULATED,
        }
    }

    pub(super) fn push(&mut self, run: &str, font: Font) {
        if font.is_raised {
            self.shown.extend(raise(run));
        } else {
            self.shown.push_str(run);
        }
        if !run.trim().is_empty() {
            self.marks |= font.marks();
        }
    }
}

/// What the cells of an Excel workbook, old or new, refer to by number.
#[derive(Default)]
pub(super) struct Styles {
    pub(super) fonts: Vec<Font>,
    pub(super) formats: HashMap<u32, Format>,
    /// Each style's font and format.
    each: Vec<(usize, u32)>,
    pub(super) is_1904: bool,
}

impl Styles {
    pub(super) fn add(&mut self, font: usize, format: u32) {
        self.formats
            .entry(format)
            .or_insert_with(|| Format::built_in(format));
        self.each.push((font, format));
    }

    pub(super) fn marks(&self, style: usize) -> Marks {
        let font = self
            .each
            .get(style)
            .and_then(|style| self.fonts.get(style.0));
        font.copied().unwrap_or_default().marks()
    }

    pub(super) fn number(&self, style: usize, number: f64) -> Text {
        let format = self
            .each
            .get(style)
            .and_then(|style| self.formats.get(&style.1));
        Text::plain(
            format
                .unwrap_or(&Format::default())
                .show(number, self.is_1904),
        )
    }
}
