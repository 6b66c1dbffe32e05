//! Files in the shapes of real exports, and of troubles that labs have reported. Each must give its
//! right value, and ask just what it cannot know.

use super::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::procedures::common::rules::scope::ExemptAnalyte;

const AS_OF: &str = "2026-12-01";

/// Also checks what is asked. Every question takes its likeliest answer.
#[track_caller]
fn file(path: &str, asks: &str) -> Previewed {
    let request = Request {
        today: day(AS_OF),
        ..request(&[])
    };
    let found = previewed(path, &fixture(&format!("cases/{path}")), &request);
    assert_eq!(found.asks(), asks, "{path}");
    found
}

#[track_caller]
fn only(found: &Previewed) -> Evaluation {
    assert_eq!(found.studies.len(), 1, "{}", found.results());
    evaluate(&found.studies[0], day(AS_OF))
}

/// The spikes' MDL under either procedure.
#[track_caller]
fn gives(found: &Previewed, expected: &[(&str, f64)]) {
    let names: Vec<_> = found.studies.iter().map(Study::name).collect();
    assert_eq!(
        names,
        expected.iter().map(|study| study.0).collect::<Vec<_>>()
    );
    for (study, (_, mdl)) in found.studies.iter().zip(expected) {
        evaluate(study, day(AS_OF)).has(
            if study.procedure == ProcedureId::Revision2 {
                "mdl-spikes"
            } else {
                "mdl"
            },
            *mdl,
        );
    }
}

#[test]
fn the_analyte_is_in_or_above_a_repeated_heading() {
    gives(
        &file("import/analyte-in-brackets-of-result.csv", ""),
        &[("NPOC", 0.481_13), ("TN", 0.034_972)],
    );
    let above = file("import/analyte-above-repeated-heading.csv", "");
    gives(
        &above,
        &[("66 Zn [ He ]", 0.481_13), ("208 Pb [ He ]", 0.034_972)],
    );
    assert_eq!(above.studies[1].typed("units"), "ppb");
}

#[test]
fn blocks_stacked_in_one_sheet() {
    let expected = [
        ("Zn 66", 0.481_13),
        ("Cu 63", 0.117_60),
        ("Pb 208", 0.034_972),
        ("Cd 111", 0.034_972),
    ];
    gives(
        &file("import/second-heading-row-new-analyte.csv", ""),
        &expected,
    );
}

#[test]
fn a_non_detect_is_said_some_other_way() {
    for (name, asks, mdl) in [
        ("import/nd-flag-result-letter.csv", "NotDetectedFlag!", 0.04),
        ("import/nd-as-minus-88-no-flag.csv", "Code!", 0.04),
        ("import/nd-flag-detection-condition.csv", "", 0.04),
        ("import/blank-bql-with-value.csv", "", 0.19),
        ("field/nd-as-numeric-status-code.csv", "Mark!", 0.26),
        ("field/nd-as-half-the-limit.csv", "AtLimit!", 0.19),
    ] {
        only(&file(name, asks))
            .has("mdl-blanks", mdl)
            .has("blank-n", 7.0)
            .has("mdl-spikes", 0.117_60);
    }
    let text = String::from_utf8(fixture("cases/import/nd-as-minus-88-no-flag.csv")).unwrap();
    let no_peak = read(&text.replace("-88", "n.a."));
    assert_eq!(no_peak.asks(), "");
    only(&no_peak).has("mdl-blanks", 0.04);
}

#[test]
fn counts_beside_concentrations() {
    only(&file("import/intensity-column-headed-replicates.csv", "")).has("mdl-blanks", 0.089_415);
    gives(
        &file("import/intensity-sheet-first.xlsx", ""),
        &[("Zn 66", 0.481_13), ("Pb 208", 0.034_972)],
    );
}

#[test]
fn seven_spikes_among_other_rows_and_columns() {
    for (name, asks, analyte) in [
        ("result-headed-actual", "", "Ammonia"),
        (
            "samples-and-matrix-spike-taken-as-mdl-spikes",
            "",
            "Ammonia",
        ),
        ("rejected-row-counted", "", "Lead"),
        ("ids-differ-only-by-number", "SpikeLabel!", "Ammonia"),
        ("record-tagged-no-headings", "ResultColumns!", "Ammonia"),
        ("data-row-taken-as-headings", "Zeros", "Ammonia"),
        ("statistics-above-results", "TableKind", "Unnamed study"),
        ("every-line-quoted-utf16", "", "Ammonia"),
        ("last-spike-level-mistyped", "MistypedLevel!", "Ammonia"),
    ] {
        gives(
            &file(&format!("import/{name}.csv"), asks),
            &[(analyte, 0.117_60)],
        );
    }
    let slip = file("import/last-spike-level-mistyped.csv", "MistypedLevel!");
    assert!(slip.questions[0].text.contains("row 9"));
}

#[test]
fn a_calibration_blank_is_no_method_blank() {
    only(&file(
        "import/type-says-blank-name-says-calibration.csv",
        "",
    ))
    .has("mdl-blanks", 0.312_88);
}

#[test]
fn formats_and_hidden_cells() {
    let found = file("import/formats-and-hidden.xlsx", "HiddenSheet Hidden!");
    gives(&found, &[("Ammonia", 0.042_279), ("Solids", 0.042_279)]);
    evaluate(&found.studies[0], day(AS_OF)).has("mdl-blanks", 0.07);
    assert_eq!(found.studies[1].typed("units"), "%");
}

#[test]
fn a_plants_own_log() {
    let as_of = day("2026-01-12");
    let found = previewed(
        "",
        &fixture("cases/import/a-tab-a-test.xlsx"),
        &Request::new(as_of),
    );
    assert_eq!(found.asks(), "Zeros ExistingMdl");
    let expected = [
        ("Total Phosphorus", "0.02", "mdl", 0.015_415),
        ("Total Residual Chlorine", "0.03", "mdl-blanks", 0.024_281),
        ("TSS", "1.5", "mdl-blanks", 1.0254),
    ];
    assert_eq!(found.studies.len(), 3);
    for (study, (name, existing, figure, mdl)) in found.studies.iter().zip(expected) {
        assert_eq!(
            (
                study.name(),
                study.typed("existing-mdl"),
                study.typed("units")
            ),
            (name, existing, "mg/L")
        );
        evaluate(study, as_of).has(figure, mdl);
    }
    assert_eq!(
        found.studies[1].measurements[0].get(Column::Comment),
        "new reagent lot"
    );
    let afresh = preview(
        "",
        &fixture("cases/import/a-tab-a-test.xlsx"),
        &[("ExistingMdl", Answer::No)],
    );
    assert_eq!(afresh.studies[0].typed("existing-mdl"), "");
}

#[test]
fn troubles_from_the_field() {
    for (name, asks) in [
        ("three-injections-a-vial.csv", "OneSample!"),
        ("result-repeated-for-each-comment.csv", "OneSample!"),
        ("as-n-and-as-no3-in-one-analyte.csv", "Mark!"),
        ("trip-and-field-blanks-beside-lab-blanks.csv", ""),
        ("struck-out-result.xlsx", "Struck!"),
        ("year-month-day-columns.csv", ""),
        ("headings-one-short.txt", ""),
    ] {
        let evaluation = only(&file(&format!("field/{name}"), asks));
        evaluation
            .has("n", 7.0)
            .has("blank-n", 7.0)
            .has("mdl-spikes", 0.117_60)
            .has("mdl-blanks", 0.078_290);
    }
    assert!(
        file("field/struck-out-result.xlsx", "Struck!").questions[0]
            .text
            .contains("row 5")
    );
    let joined = file("field/result-repeated-for-each-comment.csv", "OneSample!");
    assert_eq!(
        joined.studies[0].measurements[0].get(Column::Comment),
        "New reagent lot; Membrane changed; Checked by supervisor"
    );
}

#[test]
fn a_footnote_is_no_digit() {
    let found = file("field/superscript-footnote-on-result.xlsx", "");
    only(&found)
        .has("mdl-spikes", 5.4005)
        .has("mdl-blanks", 4.4958);
    assert!(found.notes[0].starts_with("D12 is read as “1”"));
}

#[test]
fn formulas_that_were_never_calculated() {
    for (name, mdl) in [
        ("formulas-stored-as-zero", 0.209_16),
        ("formulas-never-calculated", 0.034_885),
    ] {
        let found = file(&format!("field/{name}.xlsx"), "Uncalculated!");
        assert!(found.questions[0].text.contains("recalculated and saved"));
        only(&found).is(Verdict::Incomplete);
        let recalculated = preview("", &fixture(&format!("workbooks/{name}.ods")), &[]);
        only(&recalculated).has("mdl-blanks", mdl);
    }
}

#[test]
fn an_exempt_test_named_another_way() {
    let found = file("field/bod-with-its-name-inverted.csv", "");
    assert!(
        ExemptAnalyte::find(&found.studies[0]).is_some()
            && ExemptAnalyte::find(&Study::for_test(
                "Oxygen Demand, Chemical",
                LimitSource::OwnStudy
            ))
            .is_none()
    );
    only(&found)
        .finds("applicability", Status::Fail)
        .is(Verdict::NotReportable);
}

#[test]
fn the_published_studies_raise_no_question_that_blocks() {
    for (name, asks) in [
        ("ammonia.csv", ""),
        ("lead.csv", ""),
        ("atrazine.csv", ""),
        ("gro.csv", ""),
        ("fluorine.csv", ""),
        ("plant-two-years.csv", ""),
        ("phosphorus.txt", "TableKind Pooled"),
    ] {
        file(name, asks);
    }
}
