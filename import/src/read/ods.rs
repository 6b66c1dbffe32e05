//! `OpenDocument` spreadsheets (ODF 1.3, part 3, section 9). A cell holds the text that it shows.

use std::collections::HashMap;
use std::ops::Range;

use super::cell_style::{CellText, Font};
use super::limits;
use super::number_format::FormatSection;
use super::package::{Package, Tag, Xml};
use super::refusal::Refusal;
use super::sheet::Sheet;
use super::sheet_builder::SheetBuilder;
use super::table::CellMarks;
use mdl_engine::study::reading::NumberParts;

pub(super) fn read(package: &mut Package<'_>) -> Result<Vec<Sheet>, Refusal> {
    package.walk("meta-inf/manifest.xml", &mut |xml| match xml {
        Xml::Open("encryption-data", _) => Err(Refusal::Protected),
        _ => Ok(()),
    })?;
    let mut reader = OdsReader {
        hides_zeros: hides_zeros(package)?,
        ..OdsReader::default()
    };
    for part in ["styles.xml", "content.xml"] {
        package.walk(part, &mut |xml| {
            reader
                .visit(&xml)
                .map_err(|refusal| refusal.in_sheet(&reader.name))
        })?;
    }
    if reader.sheets.is_empty() {
        return Err(Refusal::NotAWorkbook);
    }
    Ok(reader.sheets)
}

/// `LibreOffice` has one such setting for all the sheets, and still writes each hidden zero's text.
fn hides_zeros(package: &mut Package<'_>) -> Result<bool, Refusal> {
    let (mut in_setting, mut hides) = (false, false);
    package.walk("settings.xml", &mut |xml| {
        match xml {
            Xml::Open(_, tag) => in_setting = tag.text("name") == "ShowZeroValues",
            Xml::Text(value) => hides |= in_setting && value == "false",
            Xml::Close(_) => {}
        }
        Ok(())
    })?;
    Ok(hides)
}

#[derive(Clone, Copy, Default)]
struct OdsStyle {
    font: Font,
    is_hidden: bool,
}

/// The cell that is being read.
#[derive(Default)]
struct OdsCell {
    repeats: usize,
    number: Option<f64>,
    is_percent: bool,
    /// A date or a boolean is taken from its attribute, since the text shows it in the writer's own
    /// language.
    exact: Option<String>,
    has_untyped_formula: bool,
    /// An empty paragraph shows nothing. With none at all, the writer left the showing to the reader.
    has_paragraph: bool,
    marks: CellMarks,
    text: CellText,
    /// There is a font for each paragraph and span that is open.
    fonts: Vec<Font>,
}

#[derive(Default)]
struct OdsReader {
    hides_zeros: bool,
    styles: HashMap<String, OdsStyle>,
    /// The name of the style that is being read.
    style: String,
    sheets: Vec<Sheet>,
    name: String,
    is_hidden: bool,
    sheet: SheetBuilder,
    column_styles: Vec<OdsStyle>,
    rows_before: usize,
    row_repeats: usize,
    column: usize,
    /// A row and a cell may each be repeated, so the row is held until it ends.
    row: Vec<(Range<usize>, CellText)>,
    cell: Option<OdsCell>,
    /// This counts the open elements of a comment or a drawing, whose text is not the cell's.
    ignored_depth: usize,
}

fn is_hidden(tag: Tag<'_>) -> bool {
    tag.get("visibility")
        .is_some_and(|visibility| visibility != "visible")
}

impl OdsReader {
    fn named(&self, tag: Tag<'_>, attribute: &str) -> Option<OdsStyle> {
        self.styles.get(&tag.get(attribute)?).copied()
    }

    fn visit(&mut self, xml: &Xml<'_>) -> Result<(), Refusal> {
        match *xml {
            Xml::Open(name, _)
                if self.ignored_depth > 0
                    || matches!(name, "annotation" | "shapes" | "frame" | "custom-shape") =>
            {
                self.ignored_depth += 1;
            }
            Xml::Close(_) if self.ignored_depth > 0 => self.ignored_depth -= 1,
            Xml::Text(_) if self.ignored_depth > 0 => {}
            Xml::Close("table-cell") => self.close_cell(),
            _ if self.cell.is_some() => self.in_cell(xml),
            Xml::Open(name, tag) => self.open(name, tag),
            Xml::Close("table-row") => self.close_row()?,
            Xml::Close("table") => {
                let name = std::mem::take(&mut self.name);
                self.sheets.push(self.sheet.finish(name, self.is_hidden)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: Tag<'_>) {
        let repeats = |attribute| tag.number(attribute).unwrap_or(1);
        match name {
            "style" => {
                self.style = tag.text("name");
                let parent = self.named(tag, "parent-style-name").unwrap_or_default();
                self.styles.insert(self.style.clone(), parent);
            }
            "default-style" | "number-style" | "text-style" | "list-style" => self.style.clear(),
            "text-properties" | "table-properties" => {
                let style = self.styles.entry(self.style.clone()).or_default();
                style.is_hidden |= tag.get("display").as_deref() == Some("false");
                if let Some(line) = tag.get("text-line-through-style") {
                    style.font.is_struck = line != "none";
                }
                if let Some(position) = tag.get("text-position") {
                    style.font.is_superscript =
                        !position.starts_with(['0', '-']) && !position.starts_with("sub");
                }
            }
            "table" => {
                self.name = tag.text("name");
                self.is_hidden = self
                    .named(tag, "style-name")
                    .is_some_and(|style| style.is_hidden);
                (self.column_styles, self.rows_before) = (vec![], 0);
            }
            "table-column" => {
                let first = self.column_styles.len();
                let end = first
                    .saturating_add(repeats("number-columns-repeated"))
                    .min(limits::COLUMNS);
                let style = self.named(tag, "default-cell-style-name");
                self.column_styles.resize(end, style.unwrap_or_default());
                if is_hidden(tag) {
                    self.sheet.hide_columns(first..end);
                }
            }
            "table-row" => {
                (self.row_repeats, self.column) = (repeats("number-rows-repeated"), 0);
                self.sheet.is_row_hidden = is_hidden(tag);
            }
            "covered-table-cell" => {
                self.column = self
                    .column
                    .saturating_add(repeats("number-columns-repeated"));
            }
            "table-cell" => self.open_cell(tag),
            _ => {}
        }
    }

    fn open_cell(&mut self, tag: Tag<'_>) {
        let of_column = self.column_styles.get(self.column).copied();
        let style = self
            .named(tag, "style-name")
            .or(of_column)
            .unwrap_or_default();
        if let Some(rows) = tag.number("number-rows-spanned") {
            let [first, last] = [1, rows].map(|row| self.rows_before.saturating_add(row));
            self.sheet.merge(first..=last, self.column);
        }
        let kind = tag.get("value-type");
        let date = tag
            .get("date-value")
            .map(|date| date.chars().take(10).collect());
        self.cell = Some(OdsCell {
            repeats: tag.number("number-columns-repeated").unwrap_or(1),
            number: tag
                .get("value")
                .and_then(|value| value.parse().ok())
                .filter(|_| kind.as_deref() != Some("string")),
            is_percent: kind.as_deref() == Some("percentage"),
            exact: date.or_else(|| Some(tag.get("boolean-value")?.to_ascii_uppercase())),
            has_untyped_formula: kind.is_none() && tag.get("formula").is_some(),
            marks: style.font.marks(),
            ..OdsCell::default()
        });
    }

    fn in_cell(&mut self, xml: &Xml<'_>) {
        let style = match *xml {
            Xml::Open("span", tag) => self.named(tag, "style-name").unwrap_or_default(),
            _ => OdsStyle::default(),
        };
        let Some(cell) = &mut self.cell else { return };
        match *xml {
            Xml::Open(name @ ("p" | "span"), _) => {
                if name == "p" && !cell.text.shown.is_empty() {
                    cell.text.shown.push('\n');
                }
                cell.has_paragraph = true;
                cell.fonts.push(style.font);
            }
            Xml::Close("p" | "span") => _ = cell.fonts.pop(),
            Xml::Open("s", tag) => {
                cell.text.shown += &" ".repeat(tag.number("c").unwrap_or(1).min(20));
            }
            Xml::Open("tab", _) => cell.text.shown.push('\t'),
            Xml::Open("line-break", _) => cell.text.shown.push('\n'),
            Xml::Text(run) => {
                if let Some(font) = cell.fonts.last() {
                    cell.text.push(run, *font);
                }
            }
            _ => {}
        }
    }

    fn close_cell(&mut self) {
        let Some(cell) = self.cell.take() else { return };
        let shows_nothing = cell.has_paragraph && cell.text.shown.trim().is_empty();
        let mut text = match (cell.exact, cell.number) {
            _ if cell.has_untyped_formula && !cell.has_paragraph => CellText::uncalculated(),
            (Some(exact), _) => CellText::plain(exact),
            (None, Some(_)) if is_in_words(&cell.text.shown) => CellText::plain(cell.text.shown),
            (None, Some(0.0)) if self.hides_zeros || shows_nothing => CellText::default(),
            (None, Some(number)) => {
                CellText::plain(shown(number, &cell.text.shown, cell.is_percent))
            }
            (None, None) => cell.text,
        };
        text.marks |= cell.marks;
        let end = self.column.saturating_add(cell.repeats);
        if end > self.column && !text.shown.trim().is_empty() {
            self.row.push((self.column..end, text));
        }
        self.column = end;
    }

    fn close_row(&mut self) -> Result<(), Refusal> {
        let cells = std::mem::take(&mut self.row);
        let width: usize = cells.iter().map(|(columns, _)| columns.len()).sum();
        limits::check_cells(width.min(limits::COLUMNS).saturating_mul(self.row_repeats))?;
        for repeat in (1..=self.row_repeats).take_while(|_| !cells.is_empty()) {
            self.sheet.row = self.rows_before.saturating_add(repeat);
            for (columns, text) in &cells {
                columns
                    .clone()
                    .try_for_each(|column| self.sheet.push(column, text))?;
            }
        }
        self.rows_before = self.rows_before.saturating_add(self.row_repeats);
        Ok(())
    }
}

/// A format may show a number as `<0.05` or `ND`.
fn is_in_words(text: &str) -> bool {
    text.contains(['<', '>', '≤', '≥']) || text.starts_with(|c: char| c.is_alphabetic() || c == '#')
}

/// Writes a number with all its digits, and whatever its format shows around them.
fn shown(number: f64, text: &str, is_percent: bool) -> String {
    let parts = NumberParts::of(text);
    let mut section = FormatSection::default();
    (section.has_digits, section.is_percent) = (true, is_percent);
    if parts.has_digits() && !is_percent && !parts.rest.contains(|c: char| c.is_ascii_digit()) {
        section.after = parts.rest.into();
    }
    // A point before three digits may mark thousands, so only a small number gains zeros.
    if let Some((_, places)) = parts
        .digits
        .split_once(['.', ','])
        .filter(|_| number.abs() < 1000.0)
    {
        section.places = places.len() as u32;
    }
    section.show(number)
}
