//! Having `LibreOffice` recalculate a workbook.

use std::io::{Cursor, Read, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The workbook after an `edit` of its XML, with every formula's stored result taken out, and how many there were.
pub(crate) fn without_results(workbook: &[u8], edit: fn(String) -> String) -> (Vec<u8>, usize) {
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
        "mdl-{to}-{}-{}",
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
