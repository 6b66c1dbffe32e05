//! Lab files that are not as they were saved.

use super::*;
use mdl_engine::journal::FlawCause;
use mdl_engine::journal::file::{FileFault, LabFileRefusal, SavedAs};

/// Line 2 starts the study, 3 sets its units, 4 adopts, and 5 adds a note.
fn sound() -> (Lab, String, String) {
    let (mut lab, _, id) = two_pcs();
    set(&mut lab, &id, "units", "µg/L");
    adopt(&mut lab, &id);
    set(&mut lab, &id, "notes", "After");
    let text = saved(&mut lab);
    (lab, id, text)
}

fn faults(file: &LabFile) -> Vec<(usize, FileFault)> {
    let without_id = |fault: &FileFault| match fault {
        FileFault::Entry(cause, _) => FileFault::Entry(*cause, None),
        other => other.clone(),
    };
    file.remarks
        .iter()
        .map(|remark| (remark.line, without_id(&remark.fault)))
        .collect()
}

fn without_line(text: &str, number: usize) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    lines.remove(number - 1);
    lines.join("\n")
}

#[test]
fn the_file_is_one_json_document_with_an_entry_a_line() {
    let (_, _, text) = sound();
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(
        (&json["product"], &json["format"]),
        (&"MDL Calculator".into(), &3.into())
    );
    assert_eq!(
        (
            json["entries"].as_array().unwrap().len(),
            text.lines().count()
        ),
        (4, 6)
    );
    assert_eq!(
        text.matches("\"spike\",\"0.24\"").count(),
        1,
        "an adoption does not copy the results"
    );
    // The expected id is from `printf abc | sha256sum`.
    assert_eq!(
        mdl_engine::journal::Id::of("abc").to_string(),
        "ba7816bf8f01cfea414140de5dae2223"
    );
}

#[test]
fn a_limit_edited_by_hand_is_named_and_not_put_in_force() {
    let (mut lab, id, text) = sound();
    let edited = text.replace("\"detection\":\"0.043\"", "\"detection\":\"0.013\"");
    assert_eq!(
        faults(&read(&edited)),
        [(4, FileFault::Entry(FlawCause::Altered, None))]
    );

    let mut other = opened(3, &edited);
    assert_eq!(
        (in_force(&other, &id), verdict(&other, &id)),
        (None, Verdict::Incomplete)
    );
    assert_eq!(
        (
            spikes(&other, &id).as_str(),
            other.study(&id).typed("notes")
        ),
        (AMMONIA, "After")
    );
    let named = other.losses().remove(0).entries.concat();
    assert!(
        named.contains(&lab.records(&id)[0].id.fingerprint()) && named.contains("Adopted an MDL")
    );

    // The altered line is kept through saving, and a sound copy heals the gap.
    let kept = saved(&mut other);
    assert!(kept.contains("0.013") && read(&kept).lost_part().is_none());
    assert_eq!(opened(4, &kept).losses(), other.losses());
    exchange(&mut lab, &mut other);
    assert_eq!(
        (in_force(&other, &id).unwrap().as_str(), other.losses()),
        ("0.043", vec![])
    );
    assert_eq!(verdict(&other, &id), Verdict::Reportable);
}

#[test]
fn a_removed_line_is_missed_wherever_it_was() {
    let (_, id, text) = sound();
    for (number, fault) in [
        (3, (3, FileFault::Gap)),
        (5, (1, FileFault::Entry(FlawCause::Missing, None))),
    ] {
        let text = without_line(&text, number);
        assert_eq!(faults(&read(&text)), [fault]);
        let mut lab = opened(3, &saved(&mut opened(4, &text)));
        assert_eq!(
            (in_force(&lab, &id).unwrap().as_str(), verdict(&lab, &id)),
            ("0.043", Verdict::Incomplete)
        );
        assert!(lab.study(&id).is_limit_in_doubt());
        assert_eq!(lab.records(&id)[0].is_whole, number == 5);
        lab.accept_loss(&id, "No copy is left");
        assert_eq!(
            (lab.losses(), verdict(&lab, &id)),
            (vec![], Verdict::Reportable)
        );
    }
}

#[test]
fn a_record_made_after_a_loss_stays_the_same_when_the_entry_turns_up() {
    let (mut lab, _, id) = two_pcs();
    enter(&mut lab, &id, 8, "0.5");
    set(&mut lab, &id, "notes", "After");
    let mut other = opened(3, &without_line(&saved(&mut lab), 3));
    other.accept_loss(&id, "No copy is left");
    adopt(&mut other, &id);
    exchange(&mut lab, &mut other);
    assert_eq!(lab.study(&id).measurements.len(), 8);
    assert_eq!(
        lab.records(&id)[0].adopted.study.results(Kind::Spike),
        AMMONIA
    );
}

#[test]
fn a_file_cut_anywhere_says_so_and_opens_as_far_as_it_goes() {
    let (_, id, text) = sound();
    let first_entry = text.match_indices('\n').nth(1).unwrap().0;
    for end in (1..text.len() - 1).step_by(37) {
        match LabFile::read(&text.as_bytes()[..end], &|_| None) {
            Err(refusal) => assert!(
                matches!(refusal, LabFileRefusal::Damaged(_)) && end < first_entry,
                "{end}"
            ),
            Ok(file) => {
                assert_eq!(file.lost_part().unwrap().fault, FileFault::CutOff);
                let lab = file.lab();
                assert_eq!(lab.losses().is_empty(), end >= text.rfind("\n]}").unwrap());
                assert_eq!(spikes(&lab, &id) == AMMONIA, end >= first_entry - 1);
            }
        }
    }
}

#[test]
fn a_file_saved_again_by_another_program_opens_whole() {
    let (lab, _, text) = sound();
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<_>>()
    };
    for (bytes, how) in [
        (
            format!("\u{feff}{text}").into_bytes(),
            SavedAs::ByteOrderMark,
        ),
        (
            text.replace('\n', "\r\n").into_bytes(),
            SavedAs::WindowsLineEnds,
        ),
        (utf16(u16::to_le_bytes), SavedAs::Utf16),
        (utf16(u16::to_be_bytes), SavedAs::Utf16),
        (text.replace('\n', "").into_bytes(), SavedAs::Reformatted),
        (
            text.replace("{\"", "{\n  \"")
                .replace("\":", "\": ")
                .into_bytes(),
            SavedAs::Reformatted,
        ),
    ] {
        assert!(mdl_engine::journal::file::looks_like_lab_file(&bytes));
        let file = LabFile::read(&bytes, &|_| None).unwrap();
        assert_eq!(
            (faults(&file), file.checksum()),
            (vec![(1, FileFault::SavedAs(how))], lab.checksum())
        );
    }
    let code_page = encoding_rs::WINDOWS_1252.encode(&text).0;
    let file = LabFile::read(&code_page, &|_| None).unwrap();
    assert!(file.lost_part().is_some(), "it must not be written over");
    assert_eq!(
        faults(&file)[..2],
        [
            (3, FileFault::SavedAs(SavedAs::NotUnicode)),
            (3, FileFault::Entry(FlawCause::Altered, None))
        ]
    );
}

#[test]
fn a_broken_line_spoils_no_other() {
    let (lab, id, text) = sound();
    let file = read(
        &text
            .replace("\"After\"", "\"After")
            .replace("\n]}", "\nchecked by QA\n]}"),
    );
    assert_eq!(
        faults(&file),
        [
            (5, FileFault::Entry(FlawCause::Altered, None)),
            (6, FileFault::Entry(FlawCause::Unreadable, None))
        ]
    );
    assert_eq!(in_force(&file.lab(), &id).unwrap(), "0.043");

    let file = read(&text.replacen("\"format\"", "format", 1));
    assert_eq!(
        (&file.lost_part().unwrap().fault, file.checksum()),
        (&FileFault::Header, lab.checksum())
    );
}

#[test]
fn zeros_in_a_file_are_named_and_never_kept_as_lines() {
    let (lab, _, text) = sound();
    let third_line = text.lines().nth(2).unwrap();
    let file = read(&text.replace(third_line, &"\0".repeat(third_line.len())));
    assert_eq!(faults(&file), [(3, FileFault::Zeros)]);
    assert_eq!(
        (
            file.lab().losses().len(),
            file.lab().write_file().contains("u0000")
        ),
        (1, false)
    );

    let padded = read(&format!("{text}\0\0\0\0"));
    assert_eq!(
        (faults(&padded), padded.checksum()),
        (vec![], lab.checksum())
    );
    let refusal = LabFile::read(&[0; 4096], &|_| None).unwrap_err();
    assert!(matches!(refusal, LabFileRefusal::Damaged(_)));
}

#[test]
fn a_foreign_or_newer_file_is_refused() {
    let (_, _, text) = sound();
    for (text, refusal) in [
        (
            text.replace("\"format\":3", "\"format\":4"),
            LabFileRefusal::Newer(4),
        ),
        (
            "{\"product\":\"MDL Calculator\",\"format\":9,\"log\":{}}".into(),
            LabFileRefusal::Newer(9),
        ),
        (
            text.replace("MDL Calculator", "Other"),
            LabFileRefusal::Foreign,
        ),
        ("{\"name\": [1, 2]}".into(), LabFileRefusal::Foreign),
        ("[1]".into(), LabFileRefusal::Foreign),
        (" \n".into(), LabFileRefusal::Empty),
    ] {
        assert_eq!(
            LabFile::read(text.as_bytes(), &|_| None).err(),
            Some(refusal)
        );
    }
}

/// This file was written by the first build with format 2, and must never be changed.
#[test]
fn format_2_opens_whole() {
    let file = LabFile::read(&fixture("formats/lab-2.json"), &|_| None).unwrap();
    let lab = file.lab();
    assert_eq!(
        (faults(&file), conflict_kinds(&lab), lab.archived().count()),
        (vec![], vec![], 1)
    );
    let ammonia = lab
        .studies()
        .find(|study| study.typed("method") == "Electrode")
        .unwrap();
    let [withdrawn, standing] = lab.records(&ammonia.id) else {
        panic!()
    };
    assert!(matches!(withdrawn.status, AdoptionStatus::Withdrawn { .. }));
    assert_eq!(standing.adopted.study.results(Kind::Spike), AMMONIA);
    standing.adopted.evaluation.clone().has("mdl", AMMONIA_MDL);
    assert_eq!(lab.corrections(&ammonia.id, standing).len(), 1);
    assert_eq!(read(&lab.write_file()).checksum(), file.checksum());
}

/// This file was written by the first build with format 3, and must never be changed.
#[test]
fn format_3_opens_whole() {
    let file = LabFile::read(&fixture("formats/lab-3.json"), &|_| None).unwrap();
    let lab = file.lab();
    assert_eq!((faults(&file), conflict_kinds(&lab)), (vec![], vec![]));
    let ammonia = lab.studies().next().unwrap();
    for study in [&**ammonia, &ammonia.adopted[0].study] {
        let note = study.measurements[0].confirmation();
        assert_eq!(note, Some("The bench sheet has 0.2"));
        assert!(study.run().has("mdl", AMMONIA_MDL).can_be_adopted());
    }
    assert_eq!(read(&lab.write_file()).checksum(), file.checksum());
}

/// The page wrote this file after set-up and the contract lab's report. It must never be changed.
#[test]
fn format_3_keeps_the_labs_record_the_sources_and_a_samples_own_limits() {
    let file = LabFile::read(&fixture("formats/lab-3-tests.json"), &|_| None).unwrap();
    let lab = file.lab();
    assert_eq!((faults(&file), conflict_kinds(&lab)), (vec![], vec![]));
    assert_eq!(
        (lab.name(), lab.verify_every()),
        ("Example plant", Some(12))
    );
    let test = |name| {
        lab.studies()
            .find(|study| study.test().is_called(name))
            .unwrap()
    };
    let limit = |name, date| {
        lab.evaluate(test(name), day(date))
            .guidance
            .in_force
            .values()
    };
    assert_eq!(
        [
            limit("Filter solids", "2026-11-30"),
            limit("TSS", "2026-12-01")
        ],
        ["2 mg/L", "2.5 mg/L"]
    );
    assert_eq!(test("pH").procedure, ProcedureId::NoStudy);
    let cells =
        [Column::Mdl, Column::Loq].map(|column| test("Ammonia").measurements[0].get(column));
    assert_eq!(cells, ["0.03", "0.1"]);
}
