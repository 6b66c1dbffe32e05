//! Having `LibreOffice` recalculate a workbook.

use std::io::{Cursor, Read, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use calamine::{Data, Reader, Xlsx};

pub(crate) type Sheet = Vec<Vec<Data>>;

pub(crate) fn first_sheet(workbook: &[u8]) -> Sheet {
    let mut workbook = Xlsx::new(Cursor::new(workbook)).unwrap();
    let sheet = workbook.worksheet_range_at(0).unwrap().unwrap();
    sheet.rows().map(<[Data]>::to_vec).collect()
}

pub(crate) fn first_sheet_xml(workbook: &[u8]) -> String {
    let mut parts = zip::ZipArchive::new(Cursor::new(workbook)).unwrap();
    std::io::read_to_string(parts.by_name("xl/worksheets/sheet1.xml").unwrap()).unwrap()
}

/// Types into column B of each row, counted from 0, and keeps the cell's format. Empty text clears it.
pub(crate) fn with_cells(workbook: &[u8], typed: &[(usize, String)]) -> Vec<u8> {
    let type_into = |xml: String, (row, text): &(usize, String)| {
        let Some(label) = xml.find(&format!("<c r=\"A{}\"", row + 1)) else {
            return xml;
        };
        let end_of = |cell: usize| cell + xml[cell..].find("</c>").unwrap() + "</c>".len();
        let (start, opening) = (end_of(label), format!("<c r=\"B{}\"", row + 1));
        let (style, end) = match xml[start..].strip_prefix(&opening) {
            Some(rest) => (rest.split(['>', 't']).next().unwrap(), end_of(start)),
            None => ("", start),
        };
        let cell = match text.parse::<f64>() {
            _ if text.is_empty() => format!("{opening}{style}/>"),
            Ok(number) => format!("{opening}{style}><v>{number}</v></c>"),
            Err(_) => format!("{opening}{style} t=\"inlineStr\"><is><t>{text}</t></is></c>"),
        };
        format!("{}{cell}{}", &xml[..start], &xml[end..])
    };
    without_results(workbook, |xml| typed.iter().fold(xml, type_into)).0
}

/// Has `LibreOffice` open each workbook, and save it in the form that `to` names.
pub(crate) fn converted(
    to: &str,
    workbooks: impl IntoIterator<Item = impl AsRef<[u8]>>,
) -> Vec<Vec<u8>> {
    let (folder, mut office) = office(to);
    let (extension, mut saved) = (to.split(':').next().unwrap(), Vec::new());
    for (place, workbook) in workbooks.into_iter().enumerate() {
        let path = folder.join(format!("{place}.xlsx"));
        std::fs::write(&path, workbook).unwrap();
        office.arg(path);
        saved.push(folder.join(format!("out/{place}.{extension}")));
    }
    let ran = office.output();
    assert!(
        ran.expect("LibreOffice, which scripts/test installs")
            .status
            .success()
    );
    let saved = saved
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    std::fs::remove_dir_all(folder).unwrap();
    saved
}

pub(crate) fn recalculated(workbooks: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Vec<Vec<u8>> {
    converted("xlsx", workbooks)
}

/// The workbook after an `edit` of its XML, with every formula's stored result taken out, and how many there were.
pub(crate) fn without_results(
    workbook: &[u8],
    edit: impl Fn(String) -> String,
) -> (Vec<u8>, usize) {
    let (mut from, mut to, mut formulas) = (
        zip::ZipArchive::new(Cursor::new(workbook)).unwrap(),
        zip::ZipWriter::new(Cursor::new(Vec::new())),
        0,
    );
    for place in 0..from.len() {
        let mut part = from.by_index(place).unwrap();
        let name = part.name().unwrap().into_owned();
        let mut xml = String::new();
        part.read_to_string(&mut xml).unwrap();
        let xml = edit(xml);
        let pieces: Vec<_> = xml
            .split("</f><v>")
            .enumerate()
            .map(|(place, piece)| {
                if place == 0 {
                    piece
                } else {
                    piece.split_once("</v>").unwrap().1
                }
            })
            .collect();
        formulas += pieces.len() - 1;
        to.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        to.write_all(pieces.join("</f>").as_bytes()).unwrap();
    }
    (to.finish().unwrap().into_inner(), formulas)
}

/// A folder, and a command that converts its further arguments into `out` there.
/// A test that uses it is named `libreoffice_…`, by which scripts/test can leave it out.
pub(crate) fn office(to: &str) -> (std::path::PathBuf, std::process::Command) {
    static USES: AtomicUsize = AtomicUsize::new(0);
    let folder = std::env::temp_dir().join(format!(
        "mdl-office-{}-{}",
        std::process::id(),
        USES.fetch_add(1, Ordering::Relaxed)
    ));
    std::fs::create_dir_all(&folder).unwrap();
    let mut office = std::process::Command::new("soffice");
    office
        .arg(format!(
            "-env:UserInstallation=file://{}/profile",
            folder.display()
        ))
        .args(["--headless", "--convert-to", to, "--outdir"])
        .arg(folder.join("out"));
    (folder, office)
}
