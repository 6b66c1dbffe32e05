//! The month's sheet, and its workbook.

use std::io::Cursor;
use std::sync::Arc;

use calamine::{Data, DataType, Range, Reader, Xlsx};

use super::months::plant;
use super::*;
use crate::lab::LAB_RECORD;
use crate::reporting::sheet::MonthSheet;
use crate::test_support::office::{office, recalculated, without_results};

const LIMITS: &str = "daily-maximum 1; weekly-average 0.3; monthly-average 0.25; daily-load 7; weekly-load 4; monthly-load 3";
const APRIL: &str = "03-30 2.0 1.1, 04-02 0.30 1.2, 04-02 0.05, 04-04 0.09 1.0, 04-09 0.02 0.8, 04-11 0.61 1.5, \
                     04-13 0.50 1.0, 04-14 0.20 1.0 5, 04-15 ND 1.0 2, 04-16 0.70 0.9, 04-29 0.043 1.3";

fn sheets(workbook: Vec<u8>) -> Vec<(String, Range<Data>)> {
    Xlsx::new(Cursor::new(workbook)).unwrap().worksheets()
}

#[test]
fn it_covers_every_test_and_point_and_says_which_have_nothing() {
    let influent = [(Column::Point, "Influent"), (Column::Date, "2026-04-02")];
    let studies = [
        plant("non-detects half", "04-02 0.30, 04-03 ND")
            .with("analyte=Ammonia")
            .rows(Kind::Sample, "24", &influent),
        plant("", "03-02 0.2").with("analyte=Nitrite"),
    ];
    let sheet = MonthSheet::of(&studies.map(Arc::new), day("2026-04-01"), today());
    let [figures, notes, settings, days, methods] = &sheet.tables[..] else {
        panic!("{:?}", sheet.tables);
    };
    assert_eq!(
        figures.rows[2][..4],
        ["Ammonia", "", "Monthly average", "0.16"]
    );
    assert_eq!(figures.rows[2][7], "0.16075");
    assert_eq!(
        figures.rows[6][..4],
        ["Ammonia", "Influent", "Monthly average", "24"]
    );
    assert_eq!(figures.rows[2][8..], ["0.043", "0.14"]);
    assert!(notes.rows.last().unwrap()[0].starts_with("Nitrite"));
    assert!(settings.rows[0][1].contains("half the MDL"));
    assert_eq!(
        methods.rows,
        [["Ammonia", case("ammonia.csv").typed("method")]]
    );
    assert_eq!(
        days.rows,
        [["2026-04-02", "0.30", "24"], ["2026-04-03", "<0.043", ""]]
    );
}

#[test]
fn the_csv_and_the_workbook_have_the_screens_figures() {
    let studies = [
        at_points(
            "BOD",
            "percent-removal 85",
            "04-01 200 Influent, 04-01 10 Effluent 0.5, 04-02 >38 Effluent 0.5",
        ),
        at_points("pH", "daily-minimum 6", "04-01 5.4 Effluent"),
        at_points("E. coli", "", "04-01 10 Effluent, 04-02 1000 Effluent"),
    ];
    let shown = studies.iter().flat_map(|study| months(study, today()));
    let shown: Vec<_> = shown.flat_map(|month| month.figures()).collect();
    let (studies, april) = (studies.map(Arc::new), day("2026-04-01"));
    let csv = export::parts::as_csv(&[MonthSheet::of(&studies, april, today()).into()]);
    for line in [
        "Analyte,Sampling point,Figure,Report as,Units,Limit,Outcome,Value,MDL,LOQ",
        "BOD,Effluent,Percent removal,<88.0,%,85,Needs confirmation,88,2,2",
        "pH,Effluent,Daily minimum,5.4,SU,6,Exceeded,5.4,,",
        "E. coli,Effluent,Weekly geometric mean,100,MPN/100 mL,,,100,,",
        "E. coli,Effluent,Monthly geometric mean,100,MPN/100 mL,,,100,,",
    ] {
        assert!(csv.lines().any(|own| own == line), "{line}\n{csv}");
    }
    let workbook = export::month_workbook::write(&studies, &[], april, today()).unwrap();
    let summary = sheets(workbook).remove(0).1;
    let rows = summary.rows().skip(4).take_while(|row| !row[0].is_empty());
    assert_eq!(rows.clone().count(), shown.len());
    for (row, figure) in rows.zip(shown) {
        assert_eq!([&row[2], &row[7]], [figure.label, &figure.text]);
        assert_digits(row[3].get_float().unwrap(), figure.value.unwrap());
    }
}

/// These have every setting and every kind of test and figure.
fn tests_of_april() -> Vec<Arc<Study>> {
    let settings = [
        "",
        "non-detects half; week saturday",
        "estimates zero; week wednesday",
        "non-detects limit; estimates limit; week sevens",
        "average median",
        "average median; non-detects half; week saturday",
        "report-style consensus",
    ];
    let mut studies: Vec<_> = settings
        .iter()
        .map(|own| plant(&format!("{LIMITS}; {own}"), APRIL))
        .collect();
    studies.extend([
        plant(LIMITS, "04-02 <LOQ, 04-03 0.2"),
        plant(LIMITS, "04-02 0.2"),
        plant("week saturday", "03-30 0.2 1"),
    ]);
    let flows = |test, permit: &str, samples| {
        listed(usual(test), &[Column::Flow], samples)
            .with(&format!("Permit from the start={permit}"))
    };
    let own = [Column::Mdl, Column::Loq];
    let contract = "04-01 ND 0.03 0.1, 04-02 0.035 0.03 0.1, 04-03 <0.1 0.03 0.1, 04-06 0.05 - 0.1, \
                    04-07 ND - 0.1, 04-08 0.05J 0.03, 04-09 <0.5, 04-10 0.7, 04-13 >9 2 2";
    let solids = "04-01 1.4 1, 04-02 <4 1, 04-02 2.0, 04-08 >38 1.5, 04-09 5.5 2, 04-10 >1 1";
    studies.extend([
        flows(
            "BOD",
            "non-detects half; daily-maximum 38; daily-minimum 2; monthly-load 99",
            solids,
        ),
        flows("BOD", "average median", solids),
        flows(
            "E. coli",
            "monthly-average 126",
            "04-01 <1, 04-02 12, 04-02 0, 04-08 >2419.6, 04-09 <10",
        ),
        flows(
            "pH",
            "daily-minimum 6.0; daily-maximum 9.0",
            "04-01 7.2, 04-02 5.4, 04-03 9.6, 04-03 7.4",
        ),
        flows(
            "DO",
            "daily-minimum 5",
            "04-01 6.0, 04-01 4.0, 04-02 <0.5, 04-03 ND",
        ),
        flows("Temperature", "", "04-01 -1.5, 04-02 0, 04-03 4"),
        listed(usual("Copper"), &own, contract)
            .with("Permit from the start=non-detects half; estimates limit"),
    ]);
    studies.extend([
        at_points("TSS", "percent-removal 85", "04-01 >200 Influent, 04-01 31 Effluent"),
        at_points("TSS", "percent-removal 85", "04-01 200 Influent, 04-01 >30 Effluent"),
        at_points("TSS", "percent-removal 85", "04-01 0 Influent, 04-01 3 Effluent, 04-02 3 -"),
        at_points(
            "E. coli",
            "percent-above 10; high-count 410",
            "04-01 >410 Effluent, 04-01 410 Effluent, 04-02 <1000 Effluent, 04-03 >200 Effluent",
        ),
        // The workbook is given 800 for the 333.25, and 160 for the 777.25.
        at_points(
            "E. coli",
            "monthly-average 126; percent-above 10; high-count 410",
            "04-01 10 Effluent, 04-02 20 Effluent, 04-08 40 Effluent, 04-15 30 Effluent, 04-22 333.25 Effluent",
        ),
        at_points(
            "BOD",
            "percent-removal 95",
            "04-01 210 Influent, 04-08 195 Influent, 04-15 230 Influent, 04-22 777.25 Influent, \
             04-01 8.4 Effluent, 04-08 <2 Effluent, 04-15 12 Effluent, 04-22 31 Effluent",
        ),
    ]);
    // The worked month of the manual, moved to April, with its median and with its 0.61 mended in the workbook.
    let worked = "04-06 0.30 1.2, 04-08 0.09 1.0, 04-13 0.02 0.8, 04-15 0.615 1.5";
    studies.extend([
        plant("average median", worked),
        plant("", worked).with("analyte='=1+1'"),
    ]);
    studies.into_iter().map(Arc::new).collect()
}

#[test]
fn libreoffice_recalculates_it_to_the_same_figures() {
    let studies = tests_of_april();
    let workbook =
        export::month_workbook::write(&studies, &[], day("2026-04-01"), today()).unwrap();

    let (folder, mut office) = office("xlsx");
    let (same, formulas) = without_results(&workbook, |xml| xml);
    let (edited, _) = without_results(&workbook, |xml| {
        xml.replace("<v>0.615</v>", "<v>0.61</v>")
            .replace("<v>333.25</v>", "<v>800</v>")
            .replace("<v>777.25</v>", "<v>160</v>")
    });
    assert!(formulas > 400, "{formulas}");
    for (name, bytes) in [("same.xlsx", same), ("edited.xlsx", edited)] {
        std::fs::write(folder.join(name), bytes).unwrap();
        office.arg(folder.join(name));
    }
    assert!(office.output().unwrap().status.success());
    let read = |name: &str| sheets(std::fs::read(folder.join("out").join(name)).unwrap());
    for ((name, expected), (_, found)) in sheets(workbook).iter().zip(read("same.xlsx")) {
        for (row, column, cell) in expected.cells() {
            if let Some(expected) = cell.get_float() {
                let found = found.get((row, column)).and_then(Data::get_float);
                assert!(
                    found.is_some_and(|found| (found - expected).abs() < 1e-9),
                    "{name}, {row}, {column}: {found:?} for {expected}"
                );
            }
        }
    }
    let edited = read("edited.xlsx").remove(0).1;
    let last = |label: &str| {
        edited
            .rows()
            .filter(|row| row[2] == label)
            .map(|row| row[3].get_float())
            .rev()
            .take(2)
            .collect::<Vec<_>>()
    };
    assert_eq!(last("Monthly average"), [Some(0.25), Some(0.09)]);
    assert_digits(last("Monthly average load")[0].unwrap(), 2.846_025);
    for (label, value, is_outside) in [
        ("Monthly geometric mean", 45.359, 0.0),
        ("Share of high results", 20.0, 1.0),
        ("Percent removal", 93.535, 1.0),
    ] {
        let row = edited.rows().rfind(|row| row[2] == label).unwrap();
        assert_digits(row[3].get_float().unwrap(), value);
        assert_eq!(row[6].get_float(), Some(is_outside), "{label}");
    }
    std::fs::remove_dir_all(folder).unwrap();
}

#[test]
fn libreoffice_takes_a_changed_flow_to_its_figures_and_to_every_load() {
    let mut lab = Lab::new(1, 1);
    for (test, result) in [("BOD", 10), ("TSS", 20)] {
        lab.start(
            at_points(test, "", &format!("04-02 {result} Effluent")),
            "a case",
        );
    }
    lab.edit(LAB_RECORD, |record| {
        // The first two of these are of a point and a day that have no samples.
        record.set("Flow on 2026-04-01 at influent", "0.9");
        record.set("Flow on 2026-04-01 at effluent", "0.500");
        record.set("Flow on 2026-04-02 at effluent", "0.625");
    });
    let (stored, april): (Vec<_>, _) = (lab.own_studies().cloned().collect(), day("2026-04-01"));
    let flows = lab.month_flows(&stored, april);
    let studies: Vec<_> = stored
        .iter()
        .map(|own| lab.for_reporting(own, &lab.flows()))
        .collect();
    let csv = export::parts::month_csv(MonthSheet::of(&studies, april, today()), &flows);
    for line in [
        "Flow,Effluent,Daily maximum,0.625,MGD,,,0.625,,",
        "Flow,Effluent,Monthly average,0.563,MGD,,,0.5625,,",
        "Effluent,2026-04-01,0.500",
    ] {
        assert!(csv.lines().any(|own| own == line), "{line}\n{csv}");
    }

    let workbook = export::month_workbook::write(&studies, &flows, april, today()).unwrap();
    let (edited, _) = without_results(&workbook, |xml| xml.replace("<v>0.625</v>", "<v>1.5</v>"));
    let summary = sheets(recalculated([edited]).remove(0)).remove(0).1;
    for (place, value) in [
        (["Flow", "Effluent", "Daily maximum"], 1.5),
        (["Flow", "Effluent", "Monthly average"], 1.0),
        (["Flow", "Influent", "Monthly average"], 0.9),
        (["BOD", "Effluent", "Monthly average load"], 125.1),
        (["TSS", "Effluent", "Monthly average load"], 250.2),
    ] {
        let row = summary.rows().find(|row| row[..3] == place).unwrap();
        assert_digits(row[3].get_float().unwrap(), value);
    }
}
