//! What each answer does. The questions themselves are held by `tables/review/`.

use super::*;

const LOW: &str = "0.021 0.048 0.013 0.030 0.004 0.041 0.026";

/// The ammonia spikes and seven blanks, with a last column under this heading, and one more row.
fn with(heading: &str, row: &str) -> String {
    let blanks = LOW.replace(' ', ",,\nAmmonia,MB,");
    format!(
        "Analyte,Type,Result,Spike,{heading}\n{}Ammonia,MB,{blanks},,\n{row}",
        lines("Ammonia,MDL,#,0.25,")
    )
}

#[track_caller]
fn answered(text: &str, topic: &str, answer: Answer) -> String {
    let found = preview("", text.as_bytes(), &[(topic, answer)]);
    assert!(!found.asks().contains(topic), "{}", found.asks());
    found.results()
}

fn clean() -> String {
    format!("Ammonia: {AMMONIA} / {LOW}")
}

#[test]
fn a_marked_row_is_left_out_or_used_as_the_user_says() {
    for (heading, mark, topic) in [
        ("Xyz", "Void", "Rejected"),
        ("Comment", "spilled it", "Remark"),
        ("Qualifier", "R", "Rejected"),
        ("Xyz", "X", "Mark"),
    ] {
        let text = with(heading, &format!("Ammonia,MDL,0.15,0.25,{mark}"));
        assert_eq!(answered(&text, topic, Answer::LeaveOut), clean());
        assert!(answered(&text, topic, Answer::Keep).contains("0.23 0.15 /"));
    }
    let excluded = read(&with("Xyz", "Ammonia,MDL,0.15,0.25,Void"));
    assert_eq!(
        excluded.studies[0].measurements[14].get(Column::Excluded),
        "The file says: Void"
    );
}

#[test]
fn a_question_that_import_waits_for_suggests_nothing_and_lights_its_cells() {
    let found = after(&with("Xyz", "Ammonia,MDL,0.15,0.25,Void"), &[]);
    let [question] = &found.questions[..] else {
        panic!("{}", found.asks())
    };
    assert_eq!((question.need, &question.chosen), (Need::Answer, &None));
    assert_eq!(
        question
            .cells
            .iter()
            .map(mdl_import::area::Area::name)
            .collect::<Vec<_>>(),
        ["E16"]
    );
}

#[test]
fn one_answer_covers_all_its_kind() {
    let text = with("Xyz", "Ammonia,MB,,,\nAmmonia,MB,,,");
    assert_eq!(
        answered(&text, "Empty", Answer::NonDetect),
        clean() + " ND ND"
    );
    let words = with("Xyz", "Ammonia,MB,N/A,,\nAmmonia,MB,N/A,,");
    assert_eq!(answered(&words, "Word", Answer::LeaveOut), clean());
}

#[test]
fn rows_of_an_unknown_type_can_be_the_blanks() {
    let text = with("Xyz", "").replace(",MB,", ",Tyhjae,");
    assert_eq!(answered(&text, "Label", Answer::Kind(Kind::Blank)), clean());
}

#[test]
fn doubtful_names_can_be_taken_after_all() {
    let text = format!("Sample ID,Result\n{}", lines("Effluent SPK,#"));
    assert_eq!(
        answered(&text, "DoubtfulLabels", Answer::Yes),
        format!(": {AMMONIA}")
    );
    let log = "Date,Blank,Effluent Result,Spike\n2026-01-01,0.1,1.15,4.1\n2026-01-02,0.2,1.25,4.2";
    assert_eq!(
        answered(log, "MatrixSpikes", Answer::Keep),
        ": 4.1 4.2 / 0.1 0.2"
    );
    let surrogate = with("Xyz", &lines("Toluene-d8,MDL,9.@,10,"));
    assert!(answered(&surrogate, "Surrogates", Answer::Keep).contains("Toluene-d8: 9.1"));
}

#[test]
fn parts_are_pooled_or_set_apart() {
    let titled = format!(
        "Sample,Result\nMeter one\n{}Meter two\n{}",
        lines("MDL @,#"),
        lines("MDL 1@,#1")
    );
    assert_eq!(
        answered(&titled, "Pooled", Answer::Keep)
            .matches(' ')
            .count(),
        14
    );
    assert!(
        answered(&titled, "Pooled", Answer::Apart)
            .starts_with(&format!("Meter one: {AMMONIA}; Meter two"))
    );
}

#[test]
fn copies_count_once_unless_they_were_measured_again() {
    let twice = format!("Spike,Result\n{0}{0}", lines("0.25,#"));
    assert_eq!(
        answered(&twice, "Twice", Answer::Keep),
        format!(": {AMMONIA} {AMMONIA}")
    );
    let mixed = "Sample ID,Result\nMB 1,ND\nMB 1,0.2";
    assert_eq!(
        answered(mixed, "SharedId", Answer::Join),
        ":  / Mean of ND; 0.2"
    );
}

#[test]
fn a_second_block_with_far_lower_results_is_never_pooled_with_the_spikes() {
    let low = LOW.replace(' ', "\n");
    let across = format!(
        "Compound,Units,Target,S1,S2,S3,S4,S5,S6,S7\nAmmonia,mg/L,0.25,{}\n\nAmmonia,,,{}",
        AMMONIA.replace(' ', ","),
        LOW.replace(' ', ",")
    );
    let down = format!("Spike level:,0.25\nAmmonia\n{}\nAmmonia\n{low}", lines("#"));
    for text in [across, down] {
        assert_eq!(after(&text, &[]).asks(), "SecondBlock!", "{text}");
        assert_eq!(
            answered(&text, "SecondBlock", Answer::Kind(Kind::Blank)),
            clean()
        );
        assert_eq!(
            preview("", text.as_bytes(), &[("SecondBlock", Answer::Apart)])
                .studies
                .len(),
            2
        );
    }
}

#[test]
fn whether_a_result_is_plausible_is_the_studys_question() {
    for row in [
        "Ammonia,MB,49.1,,",
        "Ammonia,MB,0.23,,",
        "Ammonia,MDL,2.1,0.25,\nAmmonia,MDL,2.2,0.25,",
    ] {
        let found = after(&with("Xyz", row), &[]);
        assert_eq!(found.asks(), "", "{row}");
        assert!(!found.studies[0].run().guidance.queries.is_empty(), "{row}");
    }
}

#[test]
fn an_unreadable_level_date_or_unit_is_marked_at_its_row() {
    let dated = format!(
        "Analyte,Type,Result,Spike,Units,Date\n{}{}",
        lines("Lead,MDL,#,0.25,mg/L,2026-09-1@"),
        lines("Lead,MB,0.0@,,mg/L,2026-09-1@")
    );
    for last in [
        "O.25,mg/L,2026-09-20",
        "0.25,mg/LL,2026-09-20",
        "0.25,mg/L,2026-09-32",
    ] {
        let found = after(&format!("{dated}Lead,MDL,0.22,{last}"), &[]);
        assert_eq!((found.studies.len(), &*found.asks()), (1, ""), "{last}");
        let rows = (1..).zip(evaluate(&found.studies[0], today()).rows);
        let unreadable =
            rows.filter(|(_, row)| row.standing == mdl_engine::evaluation::Standing::Unreadable);
        assert_eq!(
            unreadable.map(|(number, _)| number).collect::<Vec<u32>>(),
            [15],
            "{last}"
        );
    }
}
