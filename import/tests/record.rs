//! What an import leaves in the lab's record.

use super::*;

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
