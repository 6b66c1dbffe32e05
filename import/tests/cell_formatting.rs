//! A workbook's cells, as the user sees them.

use super::*;

const KINDS: [&str; 3] = ["xlsx", "xls", "ods"];

/// `workbooks/looks.*` has a hidden sheet, merged analytes and dates, formats, a footnote, a power, a
/// struck-out row and a hidden one.
#[test]
fn the_three_kinds_of_workbook_are_read_alike() {
    for kind in KINDS {
        let bytes = fixture(&format!("workbooks/looks.{kind}"));
        let found = preview("", &bytes, &[]);
        assert_eq!(found.asks(), "HiddenSheet Hidden! Struck!", "{kind}");
        assert_eq!(
            found.results(),
            "Ammonia: 0.20 0.2137 / <0.05 0.03 1.2E-3; Solids: 0.20 0.21",
            "{kind}"
        );
        let dates: Vec<_> = found.studies[0]
            .measurements
            .iter()
            .map(|row| row.get(Column::Date))
            .collect();
        assert_eq!(
            dates,
            [
                "2026-09-14",
                "2026-09-14",
                "2026-09-21",
                "2026-09-21",
                "2026-09-21"
            ],
            "{kind}"
        );
        assert_eq!(found.studies[1].typed("units"), "%");
        let all = preview(
            "",
            &bytes,
            &[
                ("Hidden", Answer::Keep),
                ("Struck", Answer::Exclude),
                ("HiddenSheet", Answer::Yes),
            ],
        );
        assert_eq!(
            all.results(),
            "Lead: 4; Ammonia: 0.20 0.2137 0.29 / <0.05 0.03 1.2E-3; Solids: 0.20 0.21",
            "{kind}"
        );
        assert_eq!(
            all.studies[1].measurements[3].get(Column::Excluded),
            "Struck out in the file"
        );
    }
}

/// It has a word in IV65536. Laid out in full, the sheet would take 500 MB.
#[test]
fn a_stray_far_cell_in_an_xls_costs_nothing() {
    let found = preview("", &fixture("workbooks/stray-cell.xls"), &[]);
    assert_eq!(
        found.results(),
        format!(": {}", AMMONIA.replace("0.20", "0.2"))
    );
    assert!(
        found
            .skipped
            .iter()
            .any(|skipped| skipped.rows == "row 65536")
    );
}
