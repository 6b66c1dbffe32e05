//! The CSV, the workbook and the calendar.

use crate::support::office::{converted, first_sheet, recalculated, with_cells, without_results};

use calamine::{Data, DataType};

use super::*;
use mdl_engine::examples::EXAMPLES;
use mdl_engine::export::calendar::reminders;
use mdl_engine::lab::listing::Listing;

fn lead() -> Study {
    case("lead.csv").with("units=µg/L").blanks("-0.8").cell(
        Kind::Spike,
        4,
        Column::Excluded,
        "Grubbs outlier",
    )
}

#[test]
fn the_csv_reads_like_appendix_c() {
    let csv = export::csv::study(&lead(), &lead().run());
    let labels: Vec<_> = csv
        .strip_prefix('\u{feff}')
        .unwrap()
        .lines()
        .take(21)
        .map(|line| line.split(',').next().unwrap())
        .collect();
    assert_eq!(
        labels[..7],
        [
            "Analyte",
            "Method",
            "Date",
            "Instrument",
            "Spike Conc.",
            "Units",
            "Replicate 1"
        ]
    );
    assert_eq!(
        labels[13..],
        [
            "Replicate 8",
            "Mean",
            "Std. Dev.",
            "MDL",
            "LOQ",
            "High Spike Check",
            "Low Spike Check",
            "S/N"
        ]
    );
    for line in [
        "Units,µg/L",
        "Replicate 5,6.8,Excluded because: Grubbs outlier",
        "MDL,0.42279177",
        "High Spike Check,Not OK",
        "Grubbs critical T,2.1",
        "blank,-0.8",
    ] {
        assert!(
            csv.lines().any(|found| found.starts_with(line)),
            "{line} in {csv}"
        );
    }
}

#[test]
fn text_stays_text() {
    for name in [
        "<b>x</b>",
        "=1+1",
        "@SUM(A1)",
        "1,2-Dichloroethane \"dry\"",
        "-1+1",
        "'=1",
        " =1",
        "a;=1",
        "../x",
        "350.10",
        "two\nlines",
    ] {
        let mut study = lead().cell(Kind::Spike, 4, Column::Excluded, name).cell(
            Kind::Blank,
            0,
            Column::SampleId,
            name,
        );
        study.set("analyte", name);
        let evaluation = study.run();
        for csv in [
            export::csv::study(&study, &evaluation),
            summary_csv(std::slice::from_ref(&study), today()),
        ] {
            let mut reader = csv::ReaderBuilder::new()
                .flexible(true)
                .has_headers(false)
                .from_reader(csv.as_bytes());
            let runs = |cell: &str| {
                cell.trim_start().starts_with(['=', '@', '+', '-']) && cell.parse::<f64>().is_err()
            };
            assert!(
                reader.records().all(|row| !row.unwrap().iter().any(runs)),
                "{csv}"
            );
        }
        let workbook = export::workbook::write(&study, &evaluation).unwrap();
        assert_eq!(first_sheet(&workbook)[0][1], Data::String(name.into()));
        assert_eq!(imported(&workbook).fields, study.fields);
        assert!(!export::file_name("MDL", name, "csv").contains(['<', '/', '"', '=', '@']));
    }
}

#[test]
fn another_list_separator_cannot_split_a_cell() {
    for name in ["a;=1", "a\t=1"] {
        let study = lead().with(&format!("analyte={name}"));
        let csv = export::csv::study(&study, &study.run());
        assert!(
            csv.lines()
                .next()
                .unwrap()
                .ends_with(&format!(",\"{name}\"")),
            "{csv}"
        );
    }
}

#[test]
fn the_summary_has_its_fixed_columns() {
    let csv = summary_csv(&[case("fluorine.csv")], today());
    assert!(csv.starts_with(
        "\u{feff}Analyte,Method,Units,Procedure,Spike,Spikes,Blanks,MDLs,MDLb,MDL,Reported MDL,LOQ,Verdict,Findings,"
    ));
    let row: Vec<_> = csv.lines().nth(1).unwrap().split(',').collect();
    assert_eq!(
        [&row[2..7], &[row[10], row[12]]].concat(),
        ["ug/L", "revision2", "4.95", "7", "7", "2.5", "reportable"]
    );
    [2.441_606, 1.943_533, 2.441_606]
        .into_iter()
        .zip(&row[7..])
        .for_each(|(expected, found)| assert_digits(found.parse().unwrap(), expected));
}

#[test]
fn the_calendar_follows_rfc_5545() {
    let study = case("plant-two-years.csv").with(&format!(
        "existing-mdl=0.03|existing-date=2026-01-31|analyte=A, B; {}",
        "µ".repeat(60)
    ));
    let calendar = export::ics::write(
        &reminders([&Listing::new(&study, study.run())].into_iter(), today()),
        today(),
        1,
    );
    assert!(
        calendar.contains("\r\nDTSTART;VALUE=DATE:20270228\r\n") && calendar.contains(r"A\, B\; ")
    );
    assert!(
        calendar
            .split("\r\n")
            .all(|line| line.len() <= 75 && !line.contains('\n'))
    );
}

#[test]
fn an_event_keeps_its_id_when_its_date_or_its_task_changes() {
    let write = |fields: &str, on: &str| {
        let study = case("plant-two-years.csv").with("existing-mdl=0.03|existing-date=2026-01-31");
        let study = Study {
            id: "a-1".into(),
            ..study.with(fields)
        };
        let listing = Listing::new(&study, evaluate(&study, day(on)));
        export::ics::write(&reminders([&listing].into_iter(), day(on)), day(on), 7)
    };
    let has =
        |calendar: &str, line: &str| calendar.lines().filter(|found| *found == line).count() == 1;
    let first = write("notes=", "2026-09-29");
    // A quarter's id is the one that the first release gave it.
    assert!(has(&first, "UID:a1-20261231-onspec1.mdl-calculator"));
    assert!(first.contains("TRIGGER:-P14D") && first.contains("SEQUENCE:7"));
    assert_eq!(
        first,
        write("notes=", "2026-09-29"),
        "nothing comes from a clock or from chance"
    );

    for (fields, on, due) in [
        ("notes=", "2026-09-29", "20270228"),
        ("interval=12", "2026-09-30", "20270131"),
        ("method-changed=2026-09-01", "2026-09-29", "20260901"),
        ("method-changed=2026-09-01", "2026-10-29", "20260901"),
    ] {
        let calendar = write(fields, on);
        assert!(has(&calendar, "UID:a1-limit.mdl-calculator"), "{calendar}");
        assert!(
            has(&calendar, &format!("DTSTART;VALUE=DATE:{due}")),
            "{calendar}"
        );
    }
}

/// The last option has `LibreOffice` write each cell as its format shows it.
const CSV_AS_SHOWN: &str = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true";

#[test]
fn libreoffice_shows_a_changed_result_and_its_figures_in_full() {
    let workbook = |study: Study| export::workbook::write(&study, &study.run()).unwrap();
    let ammonia = workbook(case("ammonia.csv"));
    let scaled = |start: &str| without_results(&ammonia, |xml| xml.replace("<v>0.2", start)).0;
    let example = EXAMPLES
        .iter()
        .find(|found| found.procedure == ProcedureId::MinimumLevel);
    let minimum = workbook(example.unwrap().study(today()));
    let stated = first_sheet(&minimum)
        .iter()
        .rposition(|row| row[0] == "MDL")
        .unwrap();
    let cases = [
        (
            scaled("<v>0.02"),
            vec![
                "Replicate 1,0.02,",
                "Replicate 2,0.021,",
                "\nMDL,0.004227",
                ",0.0043,",
            ],
        ),
        (
            scaled("<v>2."),
            vec!["\nMDL,0.42279,", "Reported MDL,0.43,"],
        ),
        (
            scaled("<v>-0.2"),
            vec!["Replicate 2,-0.21,", "Mean,-0.21857"],
        ),
        (
            with_cells(&minimum, &[(stated, "1.43".into())]),
            vec!["\nMDL,1.43,ug/L"],
        ),
    ];
    for ((_, figures), shown) in cases.iter().zip(converted(
        CSV_AS_SHOWN,
        cases.iter().map(|(workbook, _)| workbook),
    )) {
        let shown = String::from_utf8_lossy(&shown);
        for figure in figures {
            assert!(shown.contains(figure), "{figure} in {shown}");
        }
    }
}

#[test]
fn libreoffice_recalculates_every_workbook_to_the_engines_figures() {
    let ranked = super::revision2::study(AMMONIA, &("ND ".repeat(159) + "1.5 1.7 1.9 5.0 10"));
    let mut studies = vec![
        lead(),
        lead()
            .with("sample=matrix|native=0.5|subtract-blanks=yes|previous-mdl=1|rounding=nearest")
            .blanks("0.1 0.1 0.2 0.1 0 0.3"),
        case("plant-two-years.csv")
            .with("existing-mdl=0.03|keep=keep|blank-window=recent|loq-rule=minimum-level"),
        ranked.clone().with("interpolate=yes"),
        ranked.clone().with("interpolate=yes").rows(
            Kind::Blank,
            "4000 ND",
            &[(Column::Units, "ug/L")],
        ),
        lead().rows(Kind::Spike, "0.0049", &[(Column::Units, "mg/L")]),
        ranked,
        super::revision2::study(AMMONIA, "ND ND 0.02 ND <0.5 0.05 ND"),
        EXAMPLES[9].study(today()).with("combine=pooled"),
    ];
    studies.extend(EXAMPLES.iter().map(|example| example.study(today())));
    let (mut expected, mut without) = (Vec::new(), Vec::new());
    for study in &studies {
        let evaluation = evaluate(study, today());
        let workbook = export::workbook::write(study, &evaluation).unwrap();
        let (emptied, formulas) = without_results(&workbook, |xml| xml);
        assert!(
            formulas
                >= evaluation
                    .figures
                    .iter()
                    .filter(|figure| !figure.formula.is_empty())
                    .count(),
            "{} lost a formula",
            study.procedure.name()
        );
        without.push(emptied);
        expected.push(first_sheet(&workbook));
    }
    for (place, (found, expected)) in recalculated(without).iter().zip(expected).enumerate() {
        let found = first_sheet(found);
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(expected) {
            for (found, expected_cell) in found.iter().zip(&expected) {
                let close = (found.as_f64().zip(expected_cell.as_f64()))
                    .is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * b.abs() + 1e-15);
                assert!(
                    close || found == expected_cell,
                    "study {place}, {}: {found} for {expected_cell}",
                    expected[0]
                );
            }
        }
    }
}
