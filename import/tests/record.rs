//! What an import leaves in the lab's record, and what the user sees and corrects before it.

use super::*;
use mdl_import::preview::{GridLine, GridView, Viewport};

fn export(analyte: &str) -> String {
    format!(
        "Report\nTest,Kind,Value,Net,Xyz\n{}{analyte},LLS,9,0.15,void",
        lines(&format!("{analyte},LLS,9.@,#,"))
    )
}

const ANSWERS: [(&str, &str); 3] = [
    ("column:3", "Result"),
    ("type:lls", "spike"),
    ("rejected:void:4", "out"),
];

fn with_layouts(lab: &Lab, text: &str, answers: &[(&str, &str)]) -> Previewed {
    previewed(
        "",
        text.as_bytes(),
        &Request {
            layouts: lab.layouts().collect(),
            ..request(answers)
        },
    )
}

#[test]
fn a_confirmed_layout_serves_the_next_file_on_another_pc() {
    let mut lab = Lab::new(1, 1);
    import_with(&mut lab, "a.csv", export("Lead").as_bytes(), &ANSWERS);
    let mut other = LabFile::read(lab.write_file().as_bytes(), &|_| None)
        .unwrap()
        .lab();
    let next = with_layouts(
        &other,
        &format!("Another title\n{}", export("Zinc")),
        &[("kind", "spike")],
    );
    assert_eq!(
        (next.results(), next.asks(), next.layouts.len()),
        (format!("Zinc: {AMMONIA}"), String::new(), 0)
    );

    assert!(next.notes[0].contains("earlier file"));

    // A correction replaces the kept column, on every PC.
    import_with(
        &mut other,
        "b.csv",
        export("Zinc").as_bytes(),
        &[("column:2", "Result")],
    );
    lab.merge(&LabFile::read(other.write_file().as_bytes(), &|_| None).unwrap());
    assert!(
        with_layouts(&lab, &export("Iron"), &[])
            .results()
            .starts_with("Iron: 9.1 9.2")
    );
}

#[test]
fn what_was_said_of_one_file_is_not_kept() {
    let mut lab = Lab::new(1, 1);
    let text = format!("Analyte,Result\n{}", lines("Lead,#"));
    import_with(
        &mut lab,
        "",
        text.as_bytes(),
        &[("kind", "blank"), ("row:0:2", "ignored")],
    );
    assert_eq!(lab.layouts().count(), 0);
}

#[test]
fn the_first_releases_corrections_still_hold() {
    let mut request = request(&[]);
    let corrections = [("column:3", "Result"), ("type:lls", "spike")]
        .map(|(key, value)| (key.into(), value.into()));
    request
        .layouts
        .insert("test,kind,value,net,xyz".into(), corrections.into());
    assert_eq!(
        previewed("", export("Lead").as_bytes(), &request).results(),
        format!("Lead: {AMMONIA}")
    );
}

#[test]
fn every_result_remembers_its_file_sheet_and_row() {
    let origins = |lab: &Lab, id: &str| {
        let event = lab.history(Some(id), true, 1).items.remove(0);
        let rows = lab.origins(id, event.id, usize::MAX).rows;
        assert_eq!(rows.len(), event.origins);
        (
            event.action,
            rows.iter()
                .map(|row| row[1..].join(" "))
                .collect::<Vec<_>>(),
        )
    };
    let mut lab = Lab::new(1, 1);
    let ids = import(
        &mut lab,
        "log.xlsx",
        &fixture("cases/import/a-tab-a-test.xlsx"),
    );
    let (action, rows) = origins(&lab, &ids[2]);
    assert_eq!(
        (action.as_str(), &*rows[0], &*rows[103]),
        ("Imported log.xlsx", "-0.1 TSS 5", "0.1 TSS 108")
    );
    let ids = import(&mut lab, "", &fixture("cases/ammonia.csv"));
    assert_eq!(origins(&lab, &ids[0]).1[6], "0.23  13");

    // Only the new rows of a longer file, across the parts of a large entry.
    let blanks = |count: usize| {
        (2..count).fold("Analyte,Type,Result,Date".to_owned(), |text, row| {
            text + &format!("\nIron,MB,0.{row}1,2026-09-01")
        })
    };
    import(&mut lab, "", blanks(10).as_bytes());
    let ids = import(&mut lab, "", blanks(2500).as_bytes());
    let reopened = LabFile::read(lab.write_file().as_bytes(), &|_| None)
        .unwrap()
        .lab();
    assert!(
        origins(&reopened, &ids[0])
            .1
            .into_iter()
            .eq((10..2500).map(|row| format!("0.{row}1  {row}")))
    );
}

#[test]
fn spellings_of_one_analyte() {
    let names = [
        "Nitrate + Nitrité",
        "nitrate\u{a0}+ nitrité.",
        "NITRATE  + Nitrite\u{301}",
    ];
    let rows = |names: &[&str]| {
        names.iter().zip(1..).fold(
            "Analyte,Type,Result,Date".to_owned(),
            |text, (name, day): (_, u8)| {
                text + &format!(
                    "\n{name},MB,0.{day}{},2026-09-0{day}",
                    name.as_bytes()[0] + name.as_bytes()[1] % 9
                )
            },
        )
    };
    assert_eq!(read(&rows(&names)).studies.len(), 1);
    let mut lab = Lab::new(1, 1);
    for name in names {
        import(&mut lab, "", rows(&[name]).as_bytes());
    }
    assert_eq!(
        lab.studies()
            .map(|study| study.measurements.len())
            .collect::<Vec<_>>(),
        [3]
    );
}

/// Each row's first word, and the first letter of each cell's class.
fn colours(grid_view: &GridView) -> Vec<String> {
    let line = |GridLine { picker, cells }: &GridLine| {
        format!(
            "{} {}",
            picker.wording().split(' ').next().unwrap(),
            cells
                .iter()
                .map(|cell| &cell.class[..1])
                .collect::<String>()
        )
    };
    grid_view.lines.iter().map(line).collect()
}

#[test]
fn the_grid_shows_what_each_cell_was_taken_for_and_takes_corrections() {
    let text = b"Plant lab\nSample,Result,Xyz\nMDL 1,0.2,a\nMB 1,0.01,a\nLCS,5,a\nMean,0.1";
    let grid_view = preview("", text, &[]).file.grid_view(Viewport::default());
    assert_eq!(
        colours(&grid_view),
        [
            "Above uuu",
            "Headings hhh",
            "Spike dsu",
            "Blank dbu",
            "The uuu",
            "A uuu"
        ]
    );
    assert_eq!(
        grid_view
            .columns
            .iter()
            .map(|column| &*column.chosen)
            .collect::<Vec<_>>(),
        ["Sample ID", "Result", "Not used"]
    );
    let corrected = preview(
        "",
        text,
        &[
            (&grid_view.lines[4].picker.key, "spike"),
            (&grid_view.lines[3].picker.key, "ignored"),
            (&grid_view.columns[2].key, "Batch"),
        ],
    );
    assert_eq!(
        (
            corrected.results().as_str(),
            corrected.studies[0].measurements[0].get(Column::Batch)
        ),
        (": 0.2 5", "a")
    );

    let turned = preview(
        "",
        b"Analyte,Lead,x\nSpike,5\nRep 1,4\nRep 2,6\nMean,5",
        &[],
    )
    .file
    .grid_view(Viewport::default());
    assert_eq!(
        colours(&turned),
        ["Analyte hdu", "Spike hdu", "A hsu", "A hsu", "Not huu"]
    );
}

#[test]
fn the_headings_can_be_moved_or_turned() {
    let text = b"Analyte,Result,Units\nx,1,y\nAbc,Def,Ghi\nLead,4,ug/L\nLead,6,ug/L";
    assert_eq!(
        preview("", text, &[("row:0:1", "ignored"), ("row:0:3", "headings")]).results(),
        "Lead: 4 6"
    );
    let down = b"Abc,Lead,Zinc\nDef,4,40\nGhi,6,60";
    let answers = [
        ("headings:0", "side"),
        ("column:0", "Analyte"),
        ("column:1", "A replicate"),
        ("column:2", "A replicate"),
    ];
    let mut lab = Lab::new(1, 1);
    import_with(&mut lab, "", down, &answers);
    assert_eq!(
        with_layouts(&lab, "Abc,Iron\nDef,1\nGhi,2", &[]).results(),
        "Iron: 1 2"
    );
}

#[test]
fn a_window_is_any_part_of_a_large_table() {
    let text = format!("Result{}\n{}", ",x".repeat(120), lines("#").repeat(30));
    let grid_view = read(&text).file.grid_view(Viewport {
        table: None,
        row: 9999,
        column: 100,
    });
    assert_eq!(
        (
            grid_view.rows,
            grid_view.lines.len(),
            grid_view.columns.len()
        ),
        (211, GridView::ROWS, 21)
    );
    assert_eq!(
        (
            &*grid_view.lines[GridView::ROWS - 1].picker.example,
            &*grid_view.columns[0].example
        ),
        ("211", "CW")
    );
}

#[test]
fn a_column_that_was_empty_is_not_kept_as_unused() {
    let (mut lab, log) = (Lab::new(1, 1), |blank: &str| {
        format!(
            "Date,Spike result,Blank result\n{}",
            lines(&format!("9/@/2026,#,{blank}"))
        )
    });
    import_with(&mut lab, "", log("").as_bytes(), &[("dates", "month")]);
    assert_eq!(lab.layouts().count(), 1);
    assert!(
        with_layouts(&lab, &log("0.0@"), &[])
            .results()
            .ends_with("0.06 0.07")
    );
}
