//! A result is changed in an exported workbook, and `LibreOffice` recalculates it. Whatever the sheet
//! then says must be what the engine finds for the changed study.

use calamine::{Data, DataType};

use super::revision2::{CLEAN, dated, study};
use super::*;
use crate::support::office::{Sheet, first_sheet, recalculated, with_cells};
use mdl_engine::examples::EXAMPLES;

const NO_VERDICT: &str = "Changed: no verdict";
const STILL_QUERIED: &str = "Check the doubtful results";
const OUT_OF_DATE: &str = "Out of date";

/// Each row, from 0, comes with what is typed into its column B.
type Typed = Vec<(usize, String)>;

fn exported(study: &Study) -> Vec<u8> {
    export::workbook::write(study, &evaluate(study, today())).unwrap()
}

fn row_of(sheet: &Sheet, label: &str) -> usize {
    let found = sheet.iter().position(|row| row[0] == label);
    found.unwrap_or_else(|| panic!("{label} is not in {sheet:?}"))
}

fn said(sheet: &Sheet, label: &str) -> String {
    sheet[row_of(sheet, label)][1].to_string()
}

/// Finds the numerical results of one kind, with their rows.
fn results(sheet: &Sheet, kind: Kind) -> Vec<(usize, f64)> {
    let is_result = |label: &str| {
        label == kind.name() || (kind == Kind::Spike && label.starts_with("Replicate "))
    };
    let rows = sheet.iter().enumerate();
    rows.filter(|(_, row)| is_result(&row[0].to_string()))
        .filter_map(|(place, row)| Some((place, row[1].get_float()?)))
        .collect()
}

/// Lists every way in which a recalculated sheet contradicts the engine.
fn contradictions(original: &Study, workbook: &[u8]) -> Vec<String> {
    let (before, after) = (first_sheet(&exported(original)), first_sheet(workbook));
    let (then, now) = (
        evaluate(original, today()),
        evaluate(&imported(workbook), today()),
    );
    let mut found = Vec::new();

    let verdict = said(&after, "Verdict");
    let is_queried = verdict == STILL_QUERIED && now.verdict == Verdict::Reportable;
    if ![NO_VERDICT, Procedure::of(original).heading(now.verdict)].contains(&&*verdict)
        && !is_queried
    {
        found.push(format!("The verdict is {verdict}, not {}", now.heading));
    }
    for (before, after) in before.iter().zip(&after).take(row_of(&before, "Settings")) {
        let is_named = |label: &str| label.eq_ignore_ascii_case(&before[0].to_string());
        let figure = then.figures.iter().find(|figure| is_named(&figure.label));
        let check = then.checks.iter().find(|check| is_named(&check.label));
        if after[1] == OUT_OF_DATE {
            continue;
        }
        if let Some(figure) = figure.filter(|_| before[1].is_float()) {
            let Some(right) = now.find(&figure.key) else {
                continue;
            };
            let is_close =
                |value: f64| (value - right.value).abs() <= 1e-9 * right.value.abs() + 1e-12;
            if !after[1].get_float().is_some_and(is_close)
                || !right.label.eq_ignore_ascii_case(&after[0].to_string())
            {
                found.push(format!(
                    "{} is {}, but {} is {}",
                    after[0], after[1], right.label, right.value
                ));
            }
        } else if let Some(right) = check.and_then(|check| now.check(&check.key))
            && right.status != Status::NotRun
            && after[1] != right.status.word()
        {
            found.push(format!(
                "{} is {}, not {}",
                after[0],
                after[1],
                right.status.word()
            ));
        }
    }

    let workings = then.figures.iter().map(|figure| figure.working.clone());
    let details = then
        .checks
        .iter()
        .map(mdl_engine::evaluation::Check::sentence);
    let flags = then.rows.iter().filter(|row| row.standing.is_used());
    let tables = then.tables.iter().map(|table| table.title.clone());
    for old in (workings
        .chain(details)
        .chain(then.findings.clone())
        .chain(tables))
    .chain(flags.map(|row| row.note.to_string()))
    {
        if !old.is_empty() && after.iter().flatten().any(|cell| *cell == *old) {
            found.push(format!("It still says {old}"));
        }
    }
    found
}

/// The changes that are tried on a list of results. The first is a small one.
fn changes(results: &[(usize, f64)]) -> Vec<Typed> {
    let Some((&(first, value), &(last, last_value))) = results.first().zip(results.last()) else {
        return vec![];
    };
    let number = |value: f64| format!("{:.6}", value + 1e-6);
    let mean = results.iter().map(|(_, value)| value).sum::<f64>() / results.len() as f64;
    let closer = |(row, value): &(usize, f64)| (*row, number(mean + (value - mean) / 20.0));
    vec![
        vec![(last, number(last_value * 1.01))],
        vec![(last, number(last_value * 4.0))],
        vec![(first, number(-value))],
        vec![(first, String::new())],
        vec![(first, "ND".into())],
        results.iter().map(closer).collect(),
        results
            .iter()
            .map(|(row, _)| (*row, "0.1".into()))
            .collect(),
    ]
}

/// These procedures rest on a search or a fit that no formula repeats, so a change leaves no verdict.
const NOT_FOLLOWED: [ProcedureId; 5] = [
    ProcedureId::Plan,
    ProcedureId::CriticalLevel,
    ProcedureId::CriticalOngoing,
    ProcedureId::Calibration,
    ProcedureId::Compare,
];

fn example(procedure: ProcedureId) -> Study {
    let example = EXAMPLES
        .iter()
        .find(|example| example.procedure == procedure);
    example.unwrap().study(today())
}

#[test]
fn libreoffice_finds_no_contradiction_after_any_change_in_any_procedure() {
    use Kind::{Blank, Check, Spike};
    let lead = || {
        case("lead.csv")
            .with("required-mdl=2.25|required-loq=9")
            .blanks("-0.8 <0.5")
    };
    let mut cases = vec![
        (
            lead()
                .cell(Spike, 0, Column::Units, "mg/L")
                .cell(Spike, 0, Column::Result, "0.0049"),
            Spike,
        ),
        (
            lead().with("sample=matrix|native=0.5|water-mdl=1|rounding=nearest"),
            Spike,
        ),
        (
            case("atrazine.csv")
                .with("sample=unspiked|subtract-blanks=yes")
                .blanks(&"0.01 ".repeat(9)),
            Blank,
        ),
        (example(ProcedureId::Revision2), Blank),
        (
            study(AMMONIA, "ND ND 0.02 ND <0.5 0.05 ND").with("required-mdl=0.1"),
            Blank,
        ),
        (
            study(AMMONIA, CLEAN).with("tni=yes|lowest-standard=0.1|loq-multiple=3"),
            Spike,
        ),
        (EXAMPLES[6].study(today()), Spike),
        (
            example(ProcedureId::Instruments).with("combine=pooled"),
            Spike,
        ),
        (example(ProcedureId::ReportingLevel), Check),
    ];
    for procedure in Procedure::all() {
        let study = example(procedure.id);
        let kind = match procedure.id {
            ProcedureId::CriticalLevel | ProcedureId::Iupac => Some(Blank),
            _ => [Spike, Check, Blank]
                .into_iter()
                .find(|kind| study.has(*kind)),
        };
        cases.extend(kind.map(|kind| (study, kind)));
    }
    let mut changed = Vec::new();
    for (study, kind) in &cases {
        let workbook = exported(study);
        let changes = changes(&results(&first_sheet(&workbook), *kind));
        assert!(!changes.is_empty(), "{study:?}");
        for (place, typed) in changes.into_iter().enumerate() {
            changed.push((study, place, with_cells(&workbook, &typed)));
        }
    }

    let mut wrong = Vec::new();
    let workbooks = recalculated(changed.iter().map(|(.., workbook)| workbook));
    for ((study, change, _), workbook) in changed.iter().zip(workbooks) {
        let mut found = contradictions(study, &workbook);
        let has_verdict = said(&first_sheet(&workbook), "Verdict") != NO_VERDICT;
        if *change == 0 && has_verdict == NOT_FOLLOWED.contains(&study.procedure) {
            found.push(format!("Whether it has a verdict is {has_verdict}"));
        }
        let name = format!(
            "{}, {}, change {change}",
            study.procedure.name(),
            study.name()
        );
        wrong.extend(found.iter().map(|found| format!("{name}: {found}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Each case is a study, the label of a row, what is typed into it, and the verdict, if there is one.
fn verdicts_are(cases: &[(Study, &str, &str, Option<Verdict>)]) {
    let changed = cases.iter().map(|(study, label, typed, _)| {
        let workbook = exported(study);
        with_cells(
            &workbook,
            &[(row_of(&first_sheet(&workbook), label), (*typed).into())],
        )
    });
    for ((study, label, typed, verdict), workbook) in cases.iter().zip(recalculated(changed)) {
        let (sheet, procedure) = (first_sheet(&workbook), Procedure::of(study));
        let case = format!("{}, {:?}, {label} = {typed}", procedure.title, study.fields);
        let expected = verdict.map_or(NO_VERDICT, |verdict| procedure.heading(verdict));
        assert_eq!(said(&sheet, "Verdict"), expected, "{case}");
        assert_eq!(contradictions(study, &workbook), [""; 0], "{case}");
        let is_not_ok = |row: &Vec<Data>| row[1] == Status::Fail.word();
        assert_eq!(
            sheet.iter().any(is_not_ok),
            *verdict == Some(Verdict::NotReportable),
            "{case}"
        );
        assert!(said(&sheet, "Finding").starts_with("This sheet has been changed"));
    }
}

#[test]
fn libreoffice_gives_appendix_c_the_verdict_that_a_change_calls_for() {
    use Verdict::{Incomplete, NotReportable, Reportable};
    let ammonia = |results: &str| {
        let empty = Study::new(ProcedureId::Replicates);
        empty.with("spike=0.25|units=mg/L").spikes(results)
    };
    // With 0.21 for 0.24 in the guidance's study, s is 0.00976 and the MDL 0.0307, which still passes.
    // With 0.5 it is 0.340, above the spike. Six results of 0.21 and one of 0.22 give 0.0119, which is under a
    // tenth of the spike.
    let too_wide = || ammonia(&AMMONIA.replace("0.24", "0.5"));
    let slipped = || ammonia(&AMMONIA.replace("0.24", "24"));
    let too_close = || ammonia("0.21 0.21 0.21 0.21 0.21 0.21 0.22");
    let six = || ammonia("0.20 0.21 0.22 0.22 0.24 0.21");
    verdicts_are(&[
        (ammonia(AMMONIA), "Replicate 5", "0.21", Some(Reportable)),
        (ammonia(AMMONIA), "Replicate 5", "0.5", Some(NotReportable)),
        (ammonia(AMMONIA), "Replicate 5", "24", Some(NotReportable)),
        (ammonia(AMMONIA), "Replicate 5", "", Some(Incomplete)),
        (ammonia(AMMONIA), "Replicate 5", "ND", None),
        (ammonia(AMMONIA), "Replicate 8", "0.22", Some(Reportable)),
        (ammonia(AMMONIA), "Spike Conc.", "0.5", Some(NotReportable)),
        (ammonia(AMMONIA), "Units", "ug/L", None),
        (
            ammonia(AMMONIA).spikes("0.5"),
            "Replicate 8",
            "",
            Some(Reportable),
        ),
        (slipped(), "Replicate 5", "0.24", Some(Reportable)),
        (
            slipped().with("required-mdl=0.04"),
            "Replicate 5",
            "0.24",
            Some(NotReportable),
        ),
        (
            slipped().with("sample=unspiked|water-mdl=0.02"),
            "Replicate 5",
            "0.24",
            Some(NotReportable),
        ),
        (slipped(), "Replicate 5", "2.4", Some(NotReportable)),
        (too_wide(), "Replicate 5", "0.24", Some(Reportable)),
        (too_close(), "Replicate 1", "0.24", Some(Reportable)),
        (too_close(), "Replicate 7", "0.21", Some(NotReportable)),
        (six(), "Replicate 7", "0.23", Some(Reportable)),
        (six(), "Replicate 7", "0.6", Some(NotReportable)),
    ]);
}

#[test]
fn libreoffice_gives_other_procedures_the_verdict_that_a_change_calls_for() {
    use Verdict::{Incomplete, NotReportable, Reportable};
    let failed_spike = study(&AMMONIA.replace("0.20", "-0.01"), CLEAN);
    let eight = dated(study(AMMONIA, CLEAN), Kind::Spike, "0.22");
    verdicts_are(&[
        (study(AMMONIA, CLEAN), "spike", "0", Some(NotReportable)),
        (study(AMMONIA, CLEAN), "spike", "", Some(Incomplete)),
        (failed_spike, "spike", "0.20", Some(Reportable)),
        // The workbook cannot tell whether the rest are still in three batches.
        (eight, "spike", "", None),
        (
            example(ProcedureId::Iterated),
            "spike",
            "0.3",
            Some(NotReportable),
        ),
        (
            example(ProcedureId::Instruments),
            "spike",
            "0.6",
            Some(NotReportable),
        ),
        (
            example(ProcedureId::ReportingLevel),
            "spike",
            "0.1",
            Some(NotReportable),
        ),
        (
            example(ProcedureId::Verification),
            "check",
            "0",
            Some(NotReportable),
        ),
        (
            example(ProcedureId::Nelac),
            "check",
            "0",
            Some(NotReportable),
        ),
        (
            example(ProcedureId::CriticalMatrix),
            "check",
            "0.04",
            Some(NotReportable),
        ),
        (example(ProcedureId::Iupac), "blank", "", Some(Incomplete)),
    ]);
}

#[test]
fn libreoffice_leaves_the_verdict_when_only_a_label_is_changed() {
    let workbook = exported(&case("ammonia.csv"));
    let before = first_sheet(&workbook);
    let typed = [(0, "Ammonia as N".into()), (2, "2026-09-01".into())];
    let after = first_sheet(&recalculated([with_cells(&workbook, &typed)])[0]);
    for label in ["Verdict", "Finding"] {
        assert_eq!(said(&after, label), said(&before, label));
    }
}

#[test]
fn libreoffice_keeps_a_query_until_its_result_is_changed() {
    let slipped = study(AMMONIA, "0.011 0.012 0.11 0.010 0.009 0.011 0.013");
    let evaluation = slipped.run().is(Verdict::Reportable);
    let query = evaluation.guidance.queries[0].to_string();
    let csv = export::csv::study(&slipped, &evaluation);
    assert!(
        csv.contains("Verdict,Check blank 3") && csv.contains(&query),
        "{csv}"
    );

    let workbook = exported(&slipped);
    let blanks = results(&first_sheet(&workbook), Kind::Blank);
    let typed = |blank: usize| with_cells(&workbook, &[(blanks[blank].0, "0.014".into())]);
    let sheets = recalculated([with_cells(&workbook, &[]), typed(0), typed(2)]);
    let expected = [
        ("Check blank 3", true),
        (STILL_QUERIED, true),
        ("Reportable", false),
    ];
    for (sheet, (verdict, is_queried)) in sheets.iter().zip(expected) {
        let sheet = first_sheet(sheet);
        assert_eq!(said(&sheet, "Verdict"), verdict);
        assert_eq!(said(&sheet, "Finding").contains(&query), is_queried);
    }
}

#[test]
fn libreoffice_gives_the_limits_once_a_slip_that_hid_them_is_mended() {
    let slipped = case("ammonia.csv").cell(Kind::Spike, 4, Column::Result, "24");
    let workbook = exported(&slipped);
    let row = row_of(&first_sheet(&workbook), "Replicate 5");
    let changed = [
        with_cells(&workbook, &[]),
        with_cells(&workbook, &[(row, "0.24".into())]),
    ];
    let sheets: Vec<_> = recalculated(changed)
        .iter()
        .map(|sheet| first_sheet(sheet))
        .collect();
    let labels = ["MDL", "Low Spike Check", "Verdict", "Reported MDL"];
    assert_eq!(
        labels.map(|label| said(&sheets[0], label)),
        ["-", "Not run", "Check replicate 5", "-"]
    );
    assert_digits(said(&sheets[1], "MDL").parse().unwrap(), AMMONIA_MDL);
    assert_eq!(
        labels.map(|label| said(&sheets[1], label))[1..],
        ["OK", "Passes Appendix C", "0.043"]
    );
    assert!(said(&sheets[1], "Finding").ends_with("Revision 2, which adds blanks."));
}
