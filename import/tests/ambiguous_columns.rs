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

#[test]
fn the_date_is_that_of_the_analysis() {
    for (headings, asks) in [
        ("SAMPDATE,ANADATE", ""),
        ("RECDATE,Zeitpunkt", ""),
        ("Sample date,Date tested", ""),
        ("Date reviewed,Analyzed on", ""),
        ("Sample date,Finish date", "analyzed!"),
        ("Tag1,Tag2", "analyzed!"),
    ] {
        let rows = lines("MDL,#,2026-09-0@,2026-09-14");
        let found = read(&format!("Type,Result,{headings}\n{rows}"));
        let date = found.studies[0].measurements[0].get(Column::Date);
        assert_eq!((date, &*found.asks()), ("2026-09-14", asks), "{headings}");
    }
    let rows = lines("MDL,#,2026-09-0@,2026-09-0@");
    assert_eq!(read(&format!("Type,Result,Tag1,Tag2\n{rows}")).asks(), "");
}

#[test]
fn the_result_is_the_final_concentration() {
    for (headings, row) in [
        ("CalculatedConcentration,FinalConcentration", "#9,#"),
        ("Result,Unit,Value1,Unit1", "#,mg/L,0.10@,Abs"),
    ] {
        let found = read(&format!(
            "Sample,{headings}\n{}",
            lines(&format!("MDL @,{row}"))
        ));
        assert_eq!(
            (found.results(), found.asks()),
            (format!(": {AMMONIA}"), String::new())
        );
    }
}

#[test]
fn an_instruments_own_blank_is_no_method_blank() {
    let blanks = " / 0.01 0.02 0.03 0.04 0.05 0.06 0.07";
    for (headings, rows, expected, asks) in [
        ("Blank", "MDL @,#,0.00@\nMB @,0.0@,0.00@", blanks, ""),
        ("Response,Blank", "MDL @,#,0.1@,0.00@", "", "blanks:3!"),
        ("Blank", "MDL @,#,0.0@", blanks, ""),
        ("Abs,Method blank", "MDL @,#,0.1@,0.0@", blanks, ""),
        ("Sample ID,Blank", "MDL @,#,MB @,0.0@", blanks, ""),
    ] {
        let found = read(&format!("Sample ID,Result,{headings}\n{}", lines(rows)));
        assert_eq!(
            (found.results(), found.asks()),
            (format!(": {AMMONIA}{expected}"), asks.into())
        );
    }
}

#[test]
fn named_blanks_may_stand_in_a_column_of_their_own() {
    let rows = lines("MDL @,#,\nMB @,,0.0@");
    let found = read(&format!("Sample ID,Spike,Blank\n{rows}"));
    let expected = format!(": {AMMONIA} / 0.01 0.02 0.03 0.04 0.05 0.06 0.07");
    assert_eq!((found.results(), found.asks()), (expected, String::new()));
}

#[test]
fn rows_that_are_all_blanks_have_no_column_of_spikes() {
    let found = read(&format!("Type,Xyz,Blank result\n{}", lines("LB,1.@,#")));
    assert_eq!(
        (found.results(), found.asks()),
        (format!(":  / {AMMONIA}"), String::new())
    );
}
