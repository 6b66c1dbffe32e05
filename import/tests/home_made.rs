//! Tables that invite a wrong number: home-made sheets, templates, and exports with more than the results in them.

use super::*;

/// Each study as `name: spikes / blanks @ level`.
#[track_caller]
fn gives(text: &str, expected: &str) {
    let describe = |study: &Study| {
        let level = study
            .measurements
            .iter()
            .map(|row| row.get(Column::Level))
            .find(|level| !level.is_empty())
            .unwrap_or(study.typed("spike"));
        let part = |mark: &str, text: &str| {
            if text.is_empty() {
                String::new()
            } else {
                format!(" {mark} {text}")
            }
        };
        format!(
            "{}: {}{}{}",
            study.typed("analyte"),
            study.results(Kind::Spike),
            part("/", &study.results(Kind::Blank)),
            part("@", level)
        )
    };
    let studies = read_studies("", text.as_bytes(), today()).unwrap().studies;
    assert_eq!(
        studies.iter().map(describe).collect::<Vec<_>>().join("; "),
        expected
    );
}

#[test]
fn blanks_beside_or_under_the_spikes() {
    gives(
        "Spike Level,Result,Blank\n5,4,0.1\n5,6,0.2",
        ": 4 6 / 0.1 0.2 @ 5",
    );
    gives(
        "Spiked Sample Result,Method Blank Result\n4,0.1\n6,0.2",
        ": 4 6 / 0.1 0.2",
    );
    gives(
        "Spiked samples,,Method blanks\nBatch,Result,Batch,Result\nA,4,C,0.1\nB,6,D,0.2",
        ": 4 6 / 0.1 0.2",
    );
    gives(
        "Batch,Result\nA,4\nB,6\nMethod blanks\nC,0.1\nD,0.2",
        ": 4 6 / 0.1 0.2",
    );
    let dated =
        imported(b"Spike Date,Spike Result,Blank Date,Blank Result\n2026-01-01,4,2023-01-01,0.1");
    assert_eq!(
        dated
            .measurements
            .iter()
            .map(|row| row.get(Column::Date))
            .collect::<Vec<_>>(),
        ["2026-01-01", "2023-01-01"]
    );
}

#[test]
fn different_tests_are_never_pooled() {
    gives(
        "Lead,,Zinc\nBatch,Result,Batch,Result\nA,4,B,6",
        "Lead: 4; Zinc: 6",
    );
    gives(
        "Analyte: Lead\nBatch,Result\nA,4\nAnalyte: Zinc\nBatch,Result\nB,6",
        "Lead: 4; Zinc: 6",
    );
    gives(
        "Analyte,Matrix,Result\nLead,Water,4\nLead,Soil,6",
        "Lead: 4; Lead: 6",
    );
    gives(
        "Analyte,Matrix,Type,Result\nLead,WW,spike,4\nLead,WQ,MB,0.1",
        "Lead: 4 / 0.1",
    );
    gives(
        "Analyte,Fraction,Result\nLead,Total,4\nLead,Dissolved,6",
        "Lead, Total: 4; Lead, Dissolved: 6",
    );
    gives(
        "Test,Param Name,Result\nMetals,Lead,4\nMetals,Zinc,6",
        "Lead: 4; Zinc: 6",
    );
}

#[test]
fn other_qc_and_statistics_are_not_results() {
    gives(
        "Sample ID,Type,Result\nMDL-1,QC,4\nMB-1,QC,0.1\nCCB,Blank,9",
        ": 4 / 0.1",
    );
    gives(
        "Analyte,Lead,checked\nRep 1,4,checked\nRep 2,6,checked",
        "Lead: 4 6",
    );
    gives("Spike,Result\n5,4\n,6\n5,5", ": 4 6 5 @ 5");
    gives("Analyte,R1,R2,R3,R2\nLead,4,5,6,0.999", "Lead: 4 5 6");
    gives("Analyte,Lead\nRep 1,4,80\nRep 2,6,120", "Lead: 4 6");
    let marked = imported(b"Result,Excluded,Include\n4,N/A,Yes\n5,-,No\n6,Spilled,Yes");
    assert_eq!(
        marked
            .measurements
            .iter()
            .map(|row| row.is_excluded())
            .collect::<Vec<_>>(),
        [false, true, true]
    );
    gives(
        "Type,Result\nMDL Spike,4\nPost Digestion Spike,50\nFilter Blank,9\nLab Replicate,7\nMDL BL,0.1",
        ": 4 / 0.1",
    );
    gives("Sample ID,Result\nMDL-1,4\nCCV,50\n2604-1,9", ": 4");
    gives(
        "Sample ID,Result\nLFB-1,4\nLFB-2,6\nLRB-1,0.1\nCCV,50\n2604-1,9",
        ": 4 6 / 0.1",
    );
    gives("Analyte,R1,R2,R3,MDL 2025\nLead,4,5,6,9", "Lead: 4 5 6");
    gives("Analyte,1,2,3,t,RL\nLead,4,5,6,3.1,9", "Lead: 4 5 6");
    gives(
        "Analyte,Lead\nUnits,ug/L\n1,4\n2,6\nMean,5\nMDL 2025,9",
        "Lead: 4 6",
    );
    gives(
        "Run,Result\nA,4\nB,6\nMean Conc.,5\nStandard Dev.,1\nStudent t value,3",
        ": 4 6",
    );
    gives(
        "Run,Lead,Zinc\nSpike level,5,50\nA,4,40\nB,6,60",
        "Lead: 4 6 @ 5; Zinc: 40 60 @ 50",
    );
}

#[test]
fn a_limit_is_never_taken_for_a_reading() {
    gives("Result,Response\nND,120\nND,90\n4,8000", ": ND ND 4");
    gives("Result,Value\n<0.50,0.5\n4,4", ": <0.50 4");
    gives("Result,Detect Flag\n0.5,N\n4,Y", ": <0.5 4");
    gives(
        "Prefix,Result,Qualifier\n<,0.5,\n,0.5,\"U,H\"\n,0.5,LT\n,4,J",
        ": <0.5 <0.5 <0.5 4 J",
    );
    gives(
        "Type     Spike    Result    MDL\nspike    5        4         0.5\nblank             0.1       0.5",
        ": 4 / 0.1 @ 5",
    );
}

#[test]
fn units_in_headings_and_captions() {
    gives(
        "Raw Result (ug/L),Result (mg/L),Spike (mg/L)\n4100,4,5",
        ": 4100 @ 5000",
    );
    gives("Spike (ug/L),Result,Units\n250,0.2,mg/L", ": 0.2 @ 0.250");
    gives(
        "Spike level:,250,ug/L\nBatch,Result (mg/L)\nA,0.2",
        ": 0.2 @ 0.250",
    );
}

#[test]
fn merged_cells_and_awkward_headings() {
    gives(
        "Analyte,Spike,Result\nLead,5,4\n,,6\nZinc,5,3\n,,7",
        "Lead: 4 6 @ 5; Zinc: 3 7 @ 5",
    );
    gives(
        "Type,Result\nspike,4\n,6\nblank,0.1\n,0.2",
        ": 4 6 / 0.1 0.2",
    );
    gives(
        "Analyte,Method,Spike Level\nLead,200.9,5\nBatch,Result\nA,4",
        "Lead: 4 @ 5",
    );
    gives("Concentration,Found\n5,4\n5,6\n5,5", ": 4 6 5 @ 5");
    gives("Tag;Wert\n11.03.2026;4,5\n12.03.2026;5,5", "Wert: 4.5 5.5");
}

#[test]
fn names_that_look_like_labels() {
    let ammonia = ["0.20", "0.21", "0.22", "0.22", "0.24", "0.21", "0.23"];
    let long = |headings: &str, row: &str| {
        format!(
            "{headings}\n{}",
            ammonia.map(|result| row.replace('#', result)).join("\n")
        )
    };
    let tables = [
        (long("Analyte,Result", "Analyte 1,#"), "Analyte 1"),
        (long("Analyte,Spike,Result", "Test,0.25,#"), "Test"),
        (
            long("Instrument,Analyte,Result", "Meter,Compound A,#"),
            "Compound A",
        ),
        (
            long("Sample ID,Analyte,Units,Result", "Test,NH3,mg/L,#"),
            "NH3",
        ),
        (long("Analyte 1,Analyte 2", "#,#"), "Analyte 1"),
        (
            format!(
                "Analyte,R1,R2,R3,R4,R5,R6,R7\nParameter 1,{}",
                ammonia.join(",")
            ),
            "Parameter 1",
        ),
    ];
    for (table, name) in tables {
        let studies = read_studies("", table.as_bytes(), today()).unwrap().studies;
        assert_eq!(studies[0].name(), name, "{table}");
        studies[0].run().has("mdl", 0.042_279_18);
    }
}
