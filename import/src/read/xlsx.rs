//! Excel's workbooks since 2007 (ECMA-376, part 1, section 18).

use std::collections::{HashMap, HashSet};

use super::cell_style::{CellText, CellValue, ExcelLists, Font};
use super::limits;
use super::number_format::NumberFormat;
use super::package::{Package, Tag, Xml};
use super::refusal::{OtherFormat, Refusal};
use super::relationships;
use super::sheet::Sheet;
use super::sheet_builder::SheetBuilder;

struct ListedSheet {
    name: String,
    is_hidden: bool,
    relationship: String,
}

pub(super) fn read(
    package: &mut Package<'_>,
    progress: &dyn Fn(String),
) -> Result<Vec<Sheet>, Refusal> {
    let of_package = relationships::of(package, "")?;
    let workbook = relationships::part(&of_package, "officeDocument", "xl/workbook.xml");
    if workbook.rsplit('.').next() == Some("bin") {
        return Err(OtherFormat::Xlsb.into());
    }
    let (mut book, mut listed) = (XlsxReader::default(), Vec::new());
    package.walk(workbook, &mut |xml| {
        match xml {
            Xml::Open("workbookPr", tag) => book.lists.is_1904 |= tag.is("date1904"),
            Xml::Open("calcPr", tag) => book.awaits_calculation = tag.is("fullCalcOnLoad"),
            Xml::Open("sheet", tag) => listed.push(ListedSheet {
                name: unescaped(&tag.text("name")),
                is_hidden: tag.text("state").to_ascii_lowercase().ends_with("hidden"),
                relationship: tag.text("id"),
            }),
            _ => {}
        }
        Ok(())
    })?;
    // A macro module of Excel 95 is listed as a sheet, and has no part.
    listed.retain(|sheet| !sheet.relationship.is_empty());
    if listed.is_empty() {
        return Err(Refusal::NotAWorkbook);
    }
    let related = relationships::of(package, workbook)?;
    let styles = relationships::part(&related, "styles", "xl/styles.xml");
    read_styles(package, styles, &mut book.lists)?;
    let strings = relationships::part(&related, "sharedStrings", "xl/sharedstrings.xml");
    let mut runs = Runs::default();
    package.walk(strings, &mut |xml| {
        match xml {
            Xml::Close("si") => book.lists.strings.push(runs.take()),
            xml => runs.visit(&xml),
        }
        limits::check_shared_strings(book.lists.strings.len())
    })?;

    let by_id: HashMap<_, _> = related.iter().map(|found| (&found.id, found)).collect();
    let (mut sheets, mut seen) = (Vec::new(), HashSet::new());
    for ListedSheet {
        name,
        is_hidden,
        relationship,
    } in listed
    {
        let path = match by_id.get(&relationship) {
            // Charts, dialogs and macros are listed as sheets too.
            Some(found) if found.kind != "worksheet" => continue,
            Some(found) if package.has(&found.part) && seen.insert(&found.part) => &found.part,
            _ => return Err(Refusal::lost_sheet(&name)),
        };
        book.hides_zeros = false;
        package.walk(path, &mut |xml| {
            if matches!(xml, Xml::Close("row")) && book.sheet.row.is_multiple_of(10_000) {
                progress(format!("Reading row {} of {name}", book.sheet.row));
            }
            book.visit(&xml).map_err(|refusal| refusal.in_sheet(&name))
        })?;
        sheets.push(book.sheet.finish(name, is_hidden)?);
    }
    Ok(sheets)
}

fn apply_font_tag(font: &mut Font, name: &str, tag: Tag<'_>) {
    match name {
        "strike" => font.is_struck = tag.get("val").is_none() || tag.is("val"),
        "vertAlign" => font.is_superscript = tag.text("val") == "superscript",
        _ => {}
    }
}

fn read_styles(
    package: &mut Package<'_>,
    path: &str,
    lists: &mut ExcelLists,
) -> Result<(), Refusal> {
    let mut list = String::new();
    package.walk(path, &mut |xml| {
        let Xml::Open(name, tag) = xml else {
            return Ok(());
        };
        let format = || tag.number("numFmtId").unwrap_or(0) as u32;
        match (list.as_str(), name) {
            (_, "numFmts" | "fonts" | "cellStyleXfs" | "cellXfs" | "dxfs") => list = name.into(),
            ("numFmts", "numFmt") => {
                lists
                    .formats
                    .insert(format(), NumberFormat::parse(&tag.text("formatCode")));
            }
            ("fonts", "font") => lists.fonts.push(Font::default()),
            ("fonts", _) => {
                if let Some(font) = lists.fonts.last_mut() {
                    apply_font_tag(font, name, tag);
                }
            }
            ("cellXfs", "xf") => lists.add_style(tag.number("fontId").unwrap_or(0), format()),
            _ => {}
        }
        Ok(())
    })
}

/// A string's runs of text.
#[derive(Default)]
struct Runs {
    text: CellText,
    font: Font,
    in_text: bool,
    /// A guide to pronunciation is not shown in the cell.
    in_phonetic_guide: bool,
}

impl Runs {
    fn visit(&mut self, xml: &Xml<'_>) {
        match *xml {
            Xml::Open("t", _) => self.in_text = true,
            Xml::Close("t") => self.in_text = false,
            Xml::Open("rPh", _) => self.in_phonetic_guide = true,
            Xml::Close("rPh") => self.in_phonetic_guide = false,
            Xml::Close("r") => self.font = Font::default(),
            Xml::Open(name, tag) => apply_font_tag(&mut self.font, name, tag),
            Xml::Text(run) if self.in_text && !self.in_phonetic_guide => {
                self.text.push(&unescaped(run), self.font);
            }
            _ => {}
        }
    }

    fn take(&mut self) -> CellText {
        std::mem::take(self).text
    }
}

/// `_x000D_` is a carriage return, which XML cannot hold.
fn unescaped(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        let code = after.split_at_checked(4).and_then(|(digits, after)| {
            Some((
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
                after.strip_prefix('_')?,
            ))
        });
        plain += before;
        match code {
            Some((c, _)) => plain.push(c),
            None => plain += "_x",
        }
        rest = code.map_or(after, |code| code.1);
    }
    plain + rest
}

/// `B12` is row 12 and column 1.
fn address(text: &str) -> Option<(usize, usize)> {
    let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
    let column = letters
        .bytes()
        .take(5)
        .fold(0, |column, letter| column * 26 + usize::from(letter & 31));
    Some((digits.parse().ok()?, column.checked_sub(1)?))
}

/// The cell that is being read.
#[derive(Default)]
struct XlsxCell {
    style: usize,
    kind: String,
    value: String,
    in_value: bool,
    has_formula: bool,
    runs: Runs,
}

#[derive(Default)]
struct XlsxReader {
    lists: ExcelLists,
    /// The workbook was written by a program that does not calculate, and leaves that to Excel.
    awaits_calculation: bool,
    sheet: SheetBuilder,
    hides_zeros: bool,
    column: usize,
    cell: Option<XlsxCell>,
}

impl XlsxReader {
    fn visit(&mut self, xml: &Xml<'_>) -> Result<(), Refusal> {
        match (xml, &mut self.cell) {
            (Xml::Close("c"), _) => return self.close(),
            (Xml::Open("v", _), Some(cell)) => cell.in_value = true,
            (Xml::Close("v"), Some(cell)) => cell.in_value = false,
            (Xml::Open("f", _), Some(cell)) => cell.has_formula = true,
            (Xml::Text(text), Some(cell)) if cell.in_value => cell.value += text,
            (_, Some(cell)) => cell.runs.visit(xml),
            (Xml::Open("c", tag), None) => {
                if let Some(address) = tag.get("r").as_deref().and_then(address) {
                    (self.sheet.row, self.column) = address;
                }
                self.cell = Some(XlsxCell {
                    style: tag.number("s").unwrap_or(0),
                    kind: tag.text("t"),
                    ..XlsxCell::default()
                });
            }
            (Xml::Open("row", tag), None) => {
                self.sheet.row = tag.number("r").unwrap_or(self.sheet.row.saturating_add(1));
                self.column = 0;
                self.sheet.is_row_hidden = tag.is("hidden");
            }
            (Xml::Open("sheetView", tag), None)
                if tag.number("workbookViewId").unwrap_or(0) == 0 =>
            {
                self.hides_zeros = tag.get("showZeros").is_some() && !tag.is("showZeros");
            }
            (Xml::Open("col", tag), None) if tag.is("hidden") => {
                let [first, last] = ["min", "max"].map(|name| tag.number(name).unwrap_or(0));
                self.sheet.hide_columns(first.saturating_sub(1)..last);
            }
            (Xml::Open("mergeCell", tag), None) => {
                let corners = tag.text("ref");
                let corners: Vec<_> = corners.split(':').filter_map(address).collect();
                if let [(first, column), (last, _)] = corners[..] {
                    self.sheet.merge(first..=last, column);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), Refusal> {
        let Some(mut cell) = self.cell.take() else {
            return Ok(());
        };
        let value = cell.value.trim();
        let is_uncalculated = cell.has_formula
            && ((value.is_empty() && !matches!(&*cell.kind, "str" | "inlineStr"))
                || (value == "0" && self.awaits_calculation));
        let lost = || Refusal::lost_text(self.sheet.row);
        let value = match (cell.kind.as_str(), value.parse::<f64>()) {
            _ if is_uncalculated => CellValue::Text(CellText::uncalculated()),
            ("s", _) if !value.is_empty() => CellValue::Shared(value.parse().map_err(|_| lost())?),
            ("inlineStr", _) if value.is_empty() => CellValue::Text(cell.runs.take()),
            ("b", _) => CellValue::plain(if value == "0" { "FALSE" } else { "TRUE" }),
            // A strict workbook writes a date in full, with its time.
            ("d", _) => CellValue::plain(value.split('T').next().unwrap_or(value)),
            ("" | "n", Ok(number)) => CellValue::Number(number),
            _ => CellValue::plain(unescaped(&cell.value)),
        };
        let text = self
            .lists
            .show(value, cell.style, self.hides_zeros)
            .ok_or_else(lost)?;
        self.sheet.push(self.column, &text)?;
        self.column += 1;
        Ok(())
    }
}
