//! Names that say two things, or too little. Each is read right or asked about.

use super::*;

const BLANKS: &str = "0.01 0.02 0.03 0.04 0.05 0.06 0.07";

/// The ammonia spikes and seven blanks, by their names, and then some more rows.
fn with(rows: &str) -> Previewed {
    read(&format!(
        "Sample ID,Result\n{}{rows}",
        lines("MDL @,#\nMB @,0.0@")
    ))
}

fn clean() -> String {
    format!(": {AMMONIA} / {BLANKS}")
}

#[test]
fn other_quality_control_that_was_run_for_the_mdl_is_not_pooled() {
    for (row, asks) in [
        ("MDL LCS,0.31", "like:mdl lcs!"),
        ("MDL Std,5.1", ""),
        ("MDL cal blank,0.09", "like:mdl cal blank!"),
    ] {
        let found = with(row);
        assert_eq!((found.results(), found.asks()), (clean(), asks.into()));
    }
    let found = with("MDL Blank ICP-MS,0.09\nMDL Blank Instrument 2,0.08");
    assert_eq!(found.results(), clean() + " 0.09 0.08");
    for (kind, name) in [
        ("LCS", "MDL LCS"),
        ("QC", "MDL Std"),
        ("Control", "MDL ICP-MS"),
    ] {
        let rows = lines(&format!("{kind},{name} @,#\nMB,MB @,0.0@"));
        let found = read(&format!("Type,Sample ID,Result\n{rows}"));
        assert_eq!((found.results(), found.asks()), (clean(), String::new()));
    }
}

#[test]
fn no_method_blank_is_left_out_unasked() {
    let found = with("LB 1,0.09");
    assert_eq!(
        (found.results(), found.asks()),
        (clean(), "like:lb!".into())
    );
    let found = read(&format!("Type,Result\n{}", lines("MDL,#\nLB,0.0@")));
    assert_eq!((found.results(), found.asks()), (clean(), String::new()));
    let rows = lines("Check Standard,MDL @,#\nCheck Standard,MB @,0.0@");
    let text = format!("Sample Type,Sample ID,Result\n{rows}Calibration Standard,Blank,0\n");
    let key = "like:check standard · mb";
    assert_eq!(read(&text).asks(), format!("{key}!"));
    assert_eq!(read(&text).results(), clean());
}

#[test]
fn a_spiked_sample_is_not_taken_for_an_mdl_spike() {
    let table = |names: [&str; 2], more: &str| {
        let spikes = AMMONIA.split(' ').zip(names.iter().cycle());
        let spikes: Vec<_> = spikes
            .map(|(result, name)| format!("{name},{result}"))
            .collect();
        format!(
            "Sample ID,Result\n{}\n{}{more}",
            spikes.join("\n"),
            lines("MB,0.0@")
        )
    };
    for text in [
        table(["Effluent SPK"; 2], ""),
        table(["Auto Spike"; 2], ""),
        table(["Pond SPK", "Well SPK"], ""),
        table(["Smith SPK"; 2], "Smith,3.1"),
    ] {
        assert!(read(&text).asks().starts_with("own:spike!"), "{text}");
        let found = preview("", text.as_bytes(), &[("own:spike", "yes")]);
        assert_eq!(found.results(), clean());
    }
    for names in [
        ["Phos spike"; 2],
        ["Spike March", "Spike April"],
        ["Spike JKM", "Spike ABR"],
    ] {
        let found = read(&table(names, ""));
        assert_eq!((found.results(), found.asks()), (clean(), String::new()));
    }
    let coloured = format!(
        "Sample ID,Result\n{}",
        lines("MDL @,#\nEffluent blank,0.0@")
    );
    assert_eq!(read(&coloured).asks(), "own:blank!");
}

#[test]
fn a_name_may_say_both_its_analyte_and_its_kind() {
    for (heading, spike, blank) in [
        ("Variable Name", "# MDL Spike", "# Method Blank"),
        ("Analyte Name", "MDL Spike for #", "Method Blank for #"),
        ("Sample ID", "# MDL @", "# MB @"),
        ("Sample ID", "MDL # @", "Method Blank # @"),
        ("Sample ID", "MDL-#-0@", "MB-#-0@"),
        ("Sample ID", "#_MDL_@", "#_BLK_@"),
        ("Sample ID", "26020@-#-MDL", "26020@-#-MB"),
        ("Sample ID", "# MDL 0.5 ppm @", "# Blank @"),
        ("Sample ID", "MDL Spike (#) @", "Method Blank (#) @"),
    ] {
        let rows = [("Lead", 4), ("Zinc", 7)].map(|(analyte, size)| {
            let [spike, blank] = [spike, blank].map(|name| name.replace('#', analyte));
            let pair = |place: u8| {
                format!("{spike},{size}.{place}\n{blank},0.{size}{place}\n")
                    .replace('@', &place.to_string())
            };
            pair(1) + &pair(2)
        });
        let found = read(&format!("{heading},Result\n{}", rows.concat()));
        assert_eq!(
            [found.results(), found.asks()],
            ["Lead: 4.1 4.2 / 0.41 0.42; Zinc: 7.1 7.2 / 0.71 0.72", ""],
            "{heading}"
        );
    }
}

#[test]
fn no_column_is_lost_for_a_word_in_its_analytes_name() {
    for (name, taken) in [
        ("T-Phos", "T-Phos"),
        ("t-1,2-DCE", "t-1,2-DCE"),
        ("2,4,5-T", "2,4,5-T"),
        ("Low Level Hg", "Hg"),
        ("Glyphosate", "Glyphosate"),
        ("NO2+NO3", "NO2+NO3"),
        ("Total Rec Copper", "Total Rec Copper"),
    ] {
        for text in [
            "Sample ID,\"# Result\",Zinc Result\nMDL 1,4.1,7.1\nMDL 2,4.2,7.2\nMB 1,0.1,0.3\nMB 2,0.2,0.4",
            "\"Spike #\",\"Blank #\",Spike Zinc,Blank Zinc\n4.1,0.1,7.1,0.3\n4.2,0.2,7.2,0.4",
            "\"# Spike\",\"# Blank\",Zinc Spike,Zinc Blank\n4.1,0.1,7.1,0.3\n4.2,0.2,7.2,0.4",
        ] {
            let found = read(&text.replace('#', name));
            let both = format!("{taken}: 4.1 4.2 / 0.1 0.2; Zinc: 7.1 7.2 / 0.3 0.4");
            assert_eq!([found.results(), found.asks()], [&both, ""], "{text}");
        }
    }
}

#[test]
fn a_samples_name_does_not_overrule_the_analyte_that_is_given() {
    let rows = "MDL-NO3-1,4.1\nMDL-NO3-2,4.2\nMB-NO3-1,0.1\nMB-NO3-2,0.2";
    for head in [
        "Analyte:,Nitrite\nSample ID,Result",
        "Sample ID,Nitrite (mg/L)",
        "Nitrite\nSample ID,Result",
    ] {
        assert_eq!(
            read(&format!("{head}\n{rows}")).results(),
            "Nitrite: 4.1 4.2 / 0.1 0.2"
        );
    }
}

#[test]
fn a_number_that_every_result_has_is_part_of_the_name() {
    let rows = |name| (1..=5).map(move |run| format!("\"{name} MDL {run}\",{run}.5\n"));
    let names = [
        "PCB 28",
        "PCB 52",
        "1,2-Dichloroethane",
        "2-Chlorophenol",
        "4-Chlorophenol",
    ];
    let found = read(&format!(
        "Sample ID,Result\n{}",
        names.into_iter().flat_map(rows).collect::<String>()
    ));
    assert_eq!(
        found.results(),
        names
            .map(|name| format!("{name}: 1.5 2.5 3.5 4.5 5.5"))
            .join("; ")
    );
}

#[test]
fn a_target_may_be_the_analyte() {
    let found = read(
        "Target,Spike Result,Blank Result\nLead,4.1,0.1\nLead,4.2,0.2\nZinc,7.1,0.3\nZinc,7.2,0.4",
    );
    assert_eq!(
        found.results(),
        "Lead: 4.1 4.2 / 0.1 0.2; Zinc: 7.1 7.2 / 0.3 0.4"
    );
}

#[test]
fn an_unknown_or_a_short_name_is_an_analyte_beside_a_known_one() {
    for other in ["TP", "Diuron"] {
        let rows = |name, size| {
            format!("{name} MDL 1,{size}.1\n{name} MDL 2,{size}.2\n{name} Blank 1,0.{size}\n")
        };
        let found = read(&format!(
            "Sample ID,Result\n{}{}",
            rows("Ammonia", 4),
            rows(other, 7)
        ));
        let both = format!("Ammonia: 4.1 4.2 / 0.4; {other}: 7.1 7.2 / 0.7");
        assert_eq!([found.results(), found.asks()], [&both, ""]);
    }
}

#[test]
fn one_column_of_analytes_serves_both_tables() {
    let row = |(name, day, size)| {
        format!("{name},2026-01-0{day},{size}.{day},,2026-02-0{day},0.{size}{day}\n")
    };
    let rows = [
        ("Lead", 1, 4),
        ("Lead", 2, 4),
        ("Zinc", 1, 7),
        ("Zinc", 2, 7),
    ]
    .map(row)
    .concat();
    let found = read(&format!(
        "Target,Spike Date,Spike Result,,Blank Date,Blank Result\n{rows}"
    ));
    assert_eq!(
        found.results(),
        "Lead: 4.1 4.2 / 0.41 0.42; Zinc: 7.1 7.2 / 0.71 0.72"
    );
}

#[test]
fn a_stray_word_in_a_name_makes_no_study() {
    for spike in ["NH3 MDL @", "@-NH3 MDL", "NH3 Low MDL @"] {
        for blank in [
            "Reagent Blank",
            "DI Blank",
            "MB JT",
            "B26A01@-BLK",
            "Ammonia Blank",
            "NH3 Lab Blank",
        ] {
            let rows =
                ["1", "2", "3"].map(|run| format!("{spike},4.@\n{blank},0.@\n").replace('@', run));
            let found = read(&format!("Sample ID,Result\n{}", rows.concat()));
            assert_eq!(
                found.results(),
                ": 4.1 4.2 4.3 / 0.1 0.2 0.3",
                "{spike} {blank}"
            );
        }
    }
}
