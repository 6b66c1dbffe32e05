//! Worksheets as labs draw them up: tables side by side, statistics under each, and rows not yet used.

use super::*;

/// `expected` is the results, and then `?` and the questions if there are any.
#[track_caller]
fn gives(text: &str, expected: &str) {
    let found = read(&format!("Analyte:,Lead\nSpike level:,5\n\n{text}"));
    let outcome = format!("{} ? {}", found.results(), found.asks());
    assert_eq!(outcome.trim_end_matches([' ', '?']), expected);
}

const LEAD: &str = "Lead: 4.1 5.3 4.6 / 0.1 0.4 0.2";

#[test]
fn a_spiked_blank_is_a_spike() {
    for title in ["Spiked Blanks", "Blank spikes", "Fortified blanks", "MDLs"] {
        gives(
            &format!("Method blanks\nResult\n0.1\n0.4\n0.2\n{title}\n4.1\n5.3\n4.6"),
            LEAD,
        );
    }
    gives(
        "Spiked Blank Result,Method Blank Result\n4.1,0.1\n5.3,0.4\n4.6,0.2",
        LEAD,
    );
}

#[test]
fn statistics_end_where_results_begin_again() {
    let spikes = "Spikes\nSample,Analyst,Result,% Recovery\n1,JK,4.1,82\n2,JK,5.3,106\n3,JK,4.6,92\nAverage,,4.7\nStd Dev,,0.6";
    for between in ["Method Blanks", "Method Blanks\nSample,Analyst,Result"] {
        gives(
            &format!("{spikes}\n\n{between}\n1,JK,0.1\n2,JK,0.4\n3,JK,0.2"),
            LEAD,
        );
    }
    gives(
        "Date,Spike Result,Blank Result\n2026-01-13,4.1,0.1\n2026-01-14,5.3,0.4\nMean,4.7,0.25\n\
         2026-04-15,4.6,0.2\nMinimum,4.1,0.1\nMaximum,5.3,0.4",
        LEAD,
    );
}

#[test]
fn captions_hold_whatever_the_table_starts_with() {
    for first in ["#", "No.", "Run", "Trial"] {
        gives(
            &format!("{first},Spike Result,Blank Result\n1,4.1,0.1\n2,5.3,0.4\n3,4.6,0.2"),
            LEAD,
        );
    }
    let found = read(
        "Laboratory:,North,,Analyte:,Lead\nMethod:,EPA 200.8,,Units:,ug/L\nInstrument:,ICP,,Spike level:,5\n\n\
         Spike Result,Blank Result\n4.1,0.1\n5.3,0.4\n4.6,0.2",
    );
    assert_eq!(found.results(), LEAD);
    let said = ["method", "units"].map(|key| found.studies[0].typed(key));
    assert_eq!(said, ["EPA 200.8", "ug/L"]);
}
