//! The table of quarters, the questions about them, and the deviations.

use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Finding, Prerequisite, QuarterSummary, Rule};
use crate::procedures::revision2::form::{SAMPLES_ANSWERS, note_key, samples_key};
use crate::procedures::revision2::rules::quarters::{
    InstrumentQuarter, QuarterState, Quarters, SamplesAnswer,
};

const QUARTERS: Rule = Rule::new("quarters", "Two spikes each quarter", "Revision 2, 3(a)")
    .of_design()
    .pressing();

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
                is_unexplained: quarter.state == QuarterState::Empty(None),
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
        sheet.table(QuarterSummary::MISSED, &headings, missed.map(row).collect());
    }
    if quarters.all().any(wanting) {
        sheet.skip(
            &QUARTERS,
            "Quarterly spikes are needed once you have an MDL.",
        );
    } else {
        sheet.applied(&QUARTERS, "No quarterly spikes were missed.");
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
            format!("{quarter} had only one batch, and so only one spike."),
            "EPA's FAQ is said to allow that. Ask your auditor if you are unsure.",
        ),
        QuarterState::Empty(None) => (
            format!("{quarter} has no spikes or blanks."),
            "Say whether you analyzed any samples in that time.",
        ),
        _ if judged.is_missed() => {
            let question = format!("Why were spikes missed in {quarter}?");
            sheet.ask(&note_key(quarter), &question, &[]);
            let remedy = match judged.note {
                "" => {
                    "Missed spikes cannot be made up later. Write a note on why they were missed, which is printed on the record."
                }
                _ => "The lab's note under “Missed quarterly spikes” says why.",
            };
            (
                format!("Spikes were missed in {quarter} ({}).", describe(judged)),
                remedy,
            )
        }
        _ => return,
    };
    sheet.check(&QUARTERS, judged, &detail, remedy);
}
