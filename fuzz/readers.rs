//! Fuzzes the reader that `READER` names. Run it with `scripts/fuzz`.
#![no_main]

mod checks;

use std::sync::LazyLock;

static READER: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("READER").as_deref() {
    Ok("cells") => checks::cells,
    Ok("dates") => checks::dates,
    Ok("tables") => checks::tables,
    Ok("workbooks") => checks::workbooks,
    Ok("lab-files") => checks::lab_files,
    _ => panic!("READER must be cells, dates, tables, workbooks or lab-files"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| READER(bytes));
