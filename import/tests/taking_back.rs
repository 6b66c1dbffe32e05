//! Taking back an import of several tests.

use super::*;
use mdl_engine::journal::Id;

fn latest(lab: &Lab, id: &str) -> Id {
    lab.history(Some(id), true, 1).items[0].id
}

fn studies(lab: &Lab) -> Vec<Study> {
    lab.studies().map(|study| Study::clone(study)).collect()
}

fn blanks(day: u8) -> String {
    format!(
        "Analyte,Type,Result,Date\nNH3-N,MB,0.01,2026-09-0{day}\nHach 8190,MB,0.02,2026-09-0{day}\nZinc,MB,0.03,2026-09-0{day}"
    )
}

#[test]
fn any_of_its_entries_takes_back_all_of_it_on_any_pc() {
    let mut lab = plant();
    let before = studies(&lab);
    let ids = pick(&mut lab, blanks(1))
        .send(1, "Total phosphorus")
        .finish();
    for id in &ids {
        let mut other = LabFile::read(lab.write_file().as_bytes(), &|_| None)
            .unwrap()
            .lab();
        assert_eq!(other.take_back(id, latest(&lab, id)), Ok(3));
        assert_eq!(studies(&other), before);
    }
}

#[test]
fn another_import_of_the_same_name_and_second_stays() {
    let mut lab = plant();
    let ids = pick(&mut lab, blanks(1)).finish();
    let first = latest(&lab, &ids[0]);
    pick(&mut lab, blanks(2)).finish();
    assert_eq!(lab.take_back(&ids[0], first), Ok(3));
    // The first import made Zinc, which keeps its name for the second's blank.
    for name in ["Ammonia", "Hach 8190", "Zinc"] {
        let rows = test(&lab, name).measurements;
        assert_eq!(
            rows.iter().map(|row| row.date()).collect::<Vec<_>>(),
            ["2026-09-02"]
        );
    }
}

#[test]
fn only_a_limit_that_rests_on_its_rows_prevents_it() {
    let mut lab = Lab::new(1, 1);
    let replicates = format!(
        "Analyte,Spike,Result\n{}{}",
        lines("Iron,0.25,#"),
        lines("Lead,0.25,#")
    );
    let ids = import(&mut lab, "", replicates.as_bytes());
    let first = latest(&lab, &ids[0]);
    pick_on_results(
        &mut lab,
        "Collected,Analyte,Result\n2026-09-02,Iron,0.3\n2026-09-02,Lead,0.4",
    )
    .finish();
    let second = latest(&lab, &ids[0]);
    lab.adopt(&ids[1], "2026-09-01", "QA", today()).unwrap();

    let before = lab.checksum();
    let refusal = lab.take_back(&ids[0], first).unwrap_err().to_string();
    assert!(refusal.contains("adopted for Lead") && lab.checksum() == before);
    assert_eq!(lab.take_back(&ids[0], second), Ok(2));
    assert!(lab.studies().all(|study| !study.has(Kind::Sample)) && lab.study(&ids[1]).has_limit());
}
