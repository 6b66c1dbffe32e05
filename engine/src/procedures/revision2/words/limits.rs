//! The MDL, whether the existing one may stay, and the LOQ.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Finding, Rule, Status};
use crate::procedures::common::words::formulas::within;
use crate::procedures::common::words::limits::{adoptable, reported, reported_mdl};
use crate::procedures::minimum_level::words as minimum_level;
use crate::procedures::revision2::findings::{AsReported, Revision2Limits};
use crate::procedures::revision2::form::KEEP;
use crate::procedures::revision2::rules::limits::{
    GreaterMdl, KEEP_PERCENT_ABOVE, KEEP_RATIO, KeepBlanks, KeepDecision, KeepExistingMdl,
    KeepRatio, Loq, LoqAboveMdl, TniLoq,
};
use crate::procedures::revision2::rules::stage::StudyStage;
use crate::stats::number::{Band, brief, long, show};
use crate::words::{not_unless, percent};

const GREATER: Rule = Rule::statistical("decided-by", "The greater of the two", "Revision 2, 2(e)");
const RATIO: Rule = Rule::statistical(
    "keep-ratio",
    "To keep: 0.5 to 2.0 times the existing MDL",
    "Revision 2, 4(f)",
);
const BLANKS: Rule = Rule::statistical(
    "keep-blanks",
    "To keep: under 3% of blanks above it",
    "Revision 2, 4(f)",
);
const MUST_CHANGE: &str = "The MDL cannot be kept at a verification.";
const TNI: Rule = Rule::statistical("tni-loq", "LOQ for a TNI lab", "TNI's interpretation 340");
const LOQ: Rule = Rule::statistical("loq", "LOQ above the MDL", "The lab's own rule");

impl WriteToSheet for GreaterMdl {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = match *self {
            Self::Spikes { blanks: None, .. } => {
                "The spikes decide, as MDLb does not apply.".into()
            }
            Self::Spikes {
                spikes,
                blanks: Some(blanks),
            } => {
                let (spikes, blanks) = (show(spikes), show(blanks));
                format!("The spikes decide: {spikes} is not below {blanks} from the blanks.")
            }
            Self::Blanks { spikes, blanks } => {
                let (spikes, blanks) = (show(spikes), show(blanks));
                format!("The blanks decide: {blanks} is above {spikes} from the spikes.")
            }
            Self::BlanksOnly(Some(_)) => "The blanks decide, as the study has no spikes.".into(),
            Self::BlanksOnly(None) => "The blanks give no MDL above zero.".into(),
        };
        let remedy = "Record the balance's own readings, or use a calculated limit.";
        sheet.check(&GREATER, self, &detail, remedy);
    }
}

pub(super) fn write(
    sheet: &mut EvaluationSheet<'_>,
    limits: &Revision2Limits,
    greater: GreaterMdl,
    verifying: bool,
) {
    let (values, cells) = match greater {
        GreaterMdl::Spikes { blanks: None, .. } => (long(limits.mdl), "{mdl-spikes}"),
        GreaterMdl::BlanksOnly(_) => (long(limits.mdl), "{mdl-blanks}"),
        GreaterMdl::Spikes {
            spikes,
            blanks: Some(blanks),
        }
        | GreaterMdl::Blanks { spikes, blanks } => (
            [spikes, blanks].map(long).join(", "),
            "{mdl-spikes},{mdl-blanks}",
        ),
    };
    sheet
        .figure(
            "mdl",
            if verifying { "Verified MDL" } else { "MDL" },
            limits.mdl,
        )
        .working(&format!("the greater of MDLs and MDLb = max({values})"))
        .formula(&format!("MAX({cells})"))
        .holds_up_to(Change::Count);
    sheet.live.requirement(&GREATER, "{mdl}>0");
    limits.keep.write(sheet);

    let mut mdl_cell = "{mdl}";
    match limits.reported_mdl {
        Some(AsReported::Rounded(mdl)) => reported_mdl(sheet, Some(mdl)),
        Some(AsReported::Unchanged(kept)) => {
            sheet
                .stated("mdl-reported", "Reported MDL", kept)
                .working("the existing MDL, kept")
                .headline();
            mdl_cell = "{mdl-reported}";
        }
        None => {}
    }
    if let Some(value) = limits.loq {
        loq(sheet, value, mdl_cell);
    }
    match limits.reported_loq {
        Some(AsReported::Rounded(loq)) => reported(sheet, "loq", "Reported LOQ", Some(loq)),
        Some(AsReported::Unchanged(loq)) => {
            sheet
                .stated("loq-reported", "Reported LOQ", loq)
                .formula("{loq}")
                .headline();
        }
        None => {}
    }
    if let Some(order) = &limits.order {
        order.write(sheet);
        let condition = format!("AND({mdl_cell}<{{loq}},{{mdl-reported}}<{{loq-reported}})");
        sheet.live.requirement(&LOQ, &condition);
    }
    limits.tni.write(sheet);
    let [mdl, loq] =
        [limits.reported_mdl, limits.reported_loq].map(|limit| limit.map(AsReported::value));
    adoptable(sheet, "", mdl, loq);
    limits.required.write(sheet);
}

impl WriteToSheet for KeepExistingMdl {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (KeepRatio { verified, existing }, ratio) = (&self.ratio, self.ratio.ratio());
        let above = self.blanks.above;
        sheet
            .stated("existing-mdl", "Existing MDL", *existing)
            .given();
        sheet
            .ratio("mdl-ratio", "Verified ÷ existing MDL", ratio)
            .working(&format!("{} ÷ {existing}", long(*verified)))
            .formula("{mdl}/{existing-mdl}");
        sheet
            .counted("blanks-above", "Blanks above the existing MDL", above)
            .formula("COUNTIF({blanks},\">\"&{existing-mdl})");

        let [times, share] = tests(self);
        let Band { low, high } = KEEP_RATIO;
        sheet.check(&RATIO, &self.ratio, &times, MUST_CHANGE);
        sheet
            .live
            .recommendation(&RATIO, &within("{mdl-ratio}", low, high));
        sheet.check(&BLANKS, &self.blanks, &share, MUST_CHANGE);
        sheet.live.recommendation(
            &BLANKS,
            &format!("{{blanks-above}}*100<{{blank-n}}*{KEEP_PERCENT_ABOVE}"),
        );
    }
}

/// What each of the two tests found.
fn tests(keep: &KeepExistingMdl) -> [String; 2] {
    let (existing, KeepBlanks { above, blanks }) = (keep.ratio.existing, &keep.blanks);
    let (ratio, share) = (brief(keep.ratio.ratio()), brief(percent(*above, *blanks)));
    [
        format!("The verified MDL is {ratio} times the existing {existing}."),
        format!("{above} of {blanks} blanks ({share}%) are above {existing}."),
    ]
}

/// What follows from the two tests. The choice is put only when the limit is being adopted.
pub(super) fn decision(
    sheet: &mut EvaluationSheet<'_>,
    keep: &KeepExistingMdl,
    reported: Option<AsReported>,
    stage: StudyStage,
    is_adopting: bool,
) {
    let existing = sheet.amount(keep.ratio.existing);
    let [times, share] = tests(keep);
    let cause = if keep.ratio.is_met() { share } else { times };
    let adopted = reported.map(AsReported::value).filter(|_| is_adopting);
    let changed = |adopted| {
        format!(
            "The MDL is changed from {existing} to {}.",
            sheet.amount(adopted)
        )
    };
    let said = match (keep.decision, stage, adopted) {
        (KeepDecision::MustChange, StudyStage::Forecast, _) => {
            format!(
                "The MDL of {existing} stands until its verification. On these data it would then change. {cause}"
            )
        }
        (_, StudyStage::Forecast, _) => {
            format!("On these data the MDL of {existing} could be kept at its verification.")
        }
        (KeepDecision::Kept, ..) => format!("The existing MDL of {existing} is kept."),
        (KeepDecision::MustChange, _, None) => {
            format!("At this verification the MDL must change. {cause}")
        }
        (KeepDecision::MayBeKept, _, None) => {
            format!("The existing MDL of {existing} may be kept.")
        }
        (_, _, Some(adopted)) if adopted == keep.ratio.existing => {
            format!("The verified MDL rounds to the existing MDL, so {existing} is kept.")
        }
        (KeepDecision::MustChange, _, Some(adopted)) => {
            format!("{} It had to change. {cause}", changed(adopted))
        }
        (KeepDecision::MayBeKept, _, Some(adopted)) => {
            format!(
                "{} The lab chose not to keep the existing MDL.",
                changed(adopted)
            )
        }
    };
    sheet.conclude(&said);
    if is_adopting && keep.decision != KeepDecision::MustChange {
        let answers = [
            ("", "Change to the verified MDL"),
            (KEEP, &format!("Keep {existing}")),
        ];
        sheet.ask(KEEP, "Which MDL will you report?", &answers);
    }
}

fn loq(sheet: &mut EvaluationSheet<'_>, loq: Loq, mdl_cell: &str) {
    let (working, formula) = match loq {
        Loq::Kept(_) => ("the existing LOQ, kept with its MDL".into(), String::new()),
        Loq::Stated(_) => ("as the lab states".into(), "{stated-loq}".into()),
        Loq::MinimumLevel(minimum) => (
            minimum_level::working(minimum),
            minimum_level::formula(mdl_cell),
        ),
        Loq::Multiple { mdl, times } => (
            format!("{0} × MDL = {0} × {1}", long(times), long(mdl)),
            format!("{{loq-multiple}}*{mdl_cell}"),
        ),
        Loq::TenThirds { mdl } => (
            format!("10/3 × MDL = 10/3 × {}", long(mdl)),
            format!("10/3*{mdl_cell}"),
        ),
    };
    sheet
        .figure("loq", "LOQ", loq.value())
        .working(&working)
        .formula(&formula);
}

impl WriteToSheet for LoqAboveMdl {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (mdl, loq, not) = (
            self.reported_mdl,
            self.reported_loq,
            not_unless(self.is_met()),
        );
        let detail = format!("The LOQ of {loq} is {not}above the MDL of {mdl}.");
        sheet.check(&LOQ, self, &detail, "Raise the LOQ, or report more digits.");
    }
}

impl WriteToSheet for TniLoq {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (loq, least) = (self.loq, self.least().unwrap_or_default());
        let both = "the spike level and the lowest calibration standard";
        let (detail, remedy) = match self.status() {
            Status::Fail => (
                format!("The LOQ of {loq} must be at least {both}."),
                format!("State an LOQ of {least} or more."),
            ),
            Status::Needed => (
                format!("The LOQ must be at least {both}."),
                "Enter the lowest calibration standard.".into(),
            ),
            _ => (
                format!("The LOQ of {loq} is at least {both}."),
                String::new(),
            ),
        };
        sheet.check(&TNI, self, &detail, &remedy);
        let condition = format!("{{loq-reported}}>={least}");
        sheet.live.requirement(&TNI, &condition);
        if !self.has_standard() {
            sheet.live.needed(&TNI, "FALSE");
        }
    }
}
