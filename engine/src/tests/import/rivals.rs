//! Two columns that could each be the ID, the date, the result or the blanks.

use super::*;

#[test]
fn a_name_tells_repeats_where_the_id_only_counts_rows() {
    let twice = lines("MDL @,#\nMDL @,#");
    let rows = twice
        .lines()
        .enumerate()
        .map(|(id, row)| format!("{id},{row}"));
    let rows: Vec<_> = rows.collect();
    let found = read(&format!("SampleID,SampleName,Result\n{}", rows.join("\n")));
    assert_eq!(
        (found.results(), found.asks()),
        (format!(": {AMMONIA}"), "one-sample!".into())
    );
}
