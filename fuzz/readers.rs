//! Fuzzes the reader that `READER` names. Run it with `scripts/fuzz`.
#![no_main]

use std::sync::LazyLock;

use mdl_engine::fuzz;

static READER: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("READER").as_deref() {
    Ok("cells") => fuzz::cells,
    Ok("dates") => fuzz::dates,
    Ok("tables") => fuzz::tables,
    Ok("workbooks") => fuzz::workbooks,
    Ok("lab-files") => fuzz::lab_files,
    _ => panic!("READER must be cells, dates, tables, workbooks or lab-files"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| READER(bytes));
