//! The table of quarters, the questions about them, and the deviations.

use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Finding, Prerequisite, QuarterSummary, Rule};
use crate::procedures::revision2::form::{SAMPLES_ANSWERS, note_key, samples_key};
use crate::procedures::revision2::rules::quarters::{
    InstrumentQuarter, QuarterState, Quarters, SamplesAnswer,
};

const QUARTERS: Rule =
    Rule::new("quarters", "Two spikes each quarter", "Revision 2, 3(a)").of_design();

pub(super) fn write(sheet: &mut EvaluationSheet<'_>, quarters: &Quarters<'_>) {
    let verifying = quarters.are_binding;
    let mut headings = vec!["Quarter"];
    let mut rows: Vec<_> = quarters
        .starts
        .iter()
        .map(|start| vec![start.quarter_name()])
        .collect();
    for column in &quarters.instruments {
        let name = column.instrument;
        headings.push(if name.is_empty() { "Spikes" } else { name });
        for (row, quarter) in rows.iter_mut().zip(&column.quarters) {
            row.push(describe(quarter));
        }
    }
    sheet.table("Spikes by quarter", &headings, rows);

    let wanting = |quarter: &InstrumentQuarter<'_>| {
        !quarter.is_met() && (verifying || quarter.state != QuarterState::OneBatch)
    };
    if verifying {
        for quarter in quarters.all() {
            judge(sheet, quarter);
            sheet.evaluation.guidance.quarters.push(QuarterSummary {
                quarter: quarter.quarter.clone(),
                spikes: describe(quarter),
                done: quarter.spikes,
                is_running: quarter.state == QuarterState::Running,
                note: quarter.is_missed().then(|| quarter.note.into()),
            });
        }
        let missed = quarters.all().filter(|quarter| quarter.is_missed());
        let row = |missed: &InstrumentQuarter<'_>| {
            vec![
                missed.quarter.to_string(),
                describe(missed),
                missed.note.into(),
            ]
        };
        let headings = ["Quarter", "What happened", "The lab's note"];
        sheet.table("Deviations from 3(a)", &headings, missed.map(row).collect());
    }
    if quarters.all().any(wanting) {
        sheet.skip(&QUARTERS, "This applies once an MDL is in force.");
    } else {
        sheet.applied(&QUARTERS, "Every finished quarter is met.");
    }
}

fn describe(quarter: &InstrumentQuarter<'_>) -> String {
    let how = if quarter.shares_a_batch() {
        "in one batch"
    } else {
        "done"
    };
    let (done, left) = (format!("{} {how}", quarter.spikes), quarter.left());
    match quarter.state {
        QuarterState::NotInUse => "Not in use".into(),
        QuarterState::Met => done,
        QuarterState::Running => format!("{done}, {left} due"),
        QuarterState::NotJudged => format!("{done}, part of a quarter"),
        QuarterState::OneBatch => "1 done, in the only batch".into(),
        QuarterState::Missed | QuarterState::Empty(Some(SamplesAnswer::SamplesRan)) => {
            format!("{done}, {left} missed")
        }
        QuarterState::Empty(Some(_)) => "No samples, as confirmed".into(),
        QuarterState::Empty(None) => "No results".into(),
    }
}

fn judge(sheet: &mut EvaluationSheet<'_>, judged: &InstrumentQuarter<'_>) {
    let quarter = &judged.quarter;
    if let QuarterState::Empty(_) = judged.state {
        let question = Prerequisite::WhetherSamplesRan(quarter.clone()).to_string();
        // An instrument can be retired only by its name.
        let answers =
            &SAMPLES_ANSWERS[..SAMPLES_ANSWERS.len() - usize::from(quarter.instrument.is_empty())];
        sheet.ask(&samples_key(quarter), &question, answers);
    }
    let (detail, remedy) = match judged.state {
        QuarterState::OneBatch => (
            format!("{quarter} had one batch, and so one spike."),
            "EPA's FAQ is reported to allow that.",
        ),
        QuarterState::Empty(None) => (
            format!("{quarter} has no results."),
            "Confirm that there were no samples.",
        ),
        _ if judged.is_missed() => {
            let question = format!("Why were spikes missed in {quarter}?");
            sheet.ask(&note_key(quarter), &question, &[]);
            (
                format!("{quarter}: {}.", describe(judged)),
                "A quarter cannot be made up. Its note prints as a deviation.",
            )
        }
        _ => return,
    };
    sheet.check(&QUARTERS, judged, &detail, remedy);
}
