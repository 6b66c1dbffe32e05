//! Tables with no headings that are pasted into a list, and go to the preview.

use super::*;
use mdl_engine::study::paste::PastedTable;

const LOW: &str = "0.011 0.004 0.020 -0.003 0.013 0.008 0.015";

fn date_spike_and_blank(blanks: &str) -> String {
    let rows = AMMONIA.split(' ').zip(blanks.split(' ')).zip(1..);
    let line = |((spike, blank), day): (_, u8)| format!("9/{day}\t{spike}\t{blank}");
    rows.map(line).collect::<Vec<_>>().join("\r\n")
}

#[test]
fn date_spike_and_blank_end_as_dated_spikes_and_blanks() {
    for blanks in [
        LOW,
        "ND ND 0.02 ND ND 0.01 ND",
        "ND ND ND ND ND ND ND",
        "0.01 0.01 0.01 0.01 0.01 0.01 0.01",
    ] {
        let table = PastedTable::of(&date_spike_and_blank(blanks), today());
        assert!(table.may_hold_spikes);
        let mut request = Request {
            expected: Some(Kind::Spike),
            steps: vec![Step::ImportAs(ImportAs::Study(ProcedureId::Revision2))],
            ..Request::new(today())
        };
        let first = previewed("", table.text.as_bytes(), &request);
        // A column that is all one text cannot be the spikes.
        request.steps.push(match first.asks().as_str() {
            "ResultColumns!" => first.answer("ResultColumns", Answer::SpikesAndBlanks),
            _ => first.answer("BlankColumns", Answer::Yes),
        });
        let answered = previewed("", table.text.as_bytes(), &request);
        assert_eq!(answered.results(), format!(": {AMMONIA} / {blanks}"));
        assert!(!answered.asks().contains('!'), "{}", answered.asks());
        let study = &answered.studies[0];
        assert_eq!(study.newest_date(), Some(day("2026-09-07")));
        assert!(study.measurements.iter().all(|row| !row.has(Column::Level)));
    }
}

#[test]
fn dates_and_one_column_of_results_take_the_kind_of_their_list() {
    assert!(!PastedTable::of(&lines("9/@\t#"), today()).may_hold_spikes);
    assert!(PastedTable::of("Date\tSpike\tBlank\n9/1\t0.2\t0.01", today()).may_hold_spikes);
}

#[test]
fn a_space_in_a_number_does_not_make_two_results_in_a_file_either() {
    let found = read("Result\n4.9\n4.7\n4. 6\n4.5\n5.2\n4.7\n4.8\n");
    assert_eq!(found.studies[0].measurements[2].get(Column::Result), "4. 6");
    assert_eq!(found.studies[0].measurements.len(), 7);
}
