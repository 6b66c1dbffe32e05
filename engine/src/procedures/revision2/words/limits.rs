//! The MDL, whether the existing one may stay, and the LOQ.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Finding, Outlook, Rule, Status};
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
use crate::words::{is_or_are, not_unless, out_of, percent};

const GREATER: Rule = Rule::statistical(
    "decided-by",
    "Spikes or blanks, whichever is higher",
    "Revision 2, 2(e)",
);
const RATIO: Rule = Rule::statistical(
    "keep-ratio",
    "Within half to twice the existing MDL",
    "Revision 2, 4(f)",
);
const BLANKS: Rule = Rule::statistical(
    "keep-blanks",
    "Under 3% of blanks above the existing MDL",
    "Revision 2, 4(f)",
);
const RATIO_TO_KEEP: &str = "To keep your MDL at its annual verification, your results must give \
                             from half to twice that MDL.";
const BLANKS_TO_KEEP: &str =
    "To keep your MDL at its annual verification, fewer than 3% of your blanks may be above it.";
const TNI: Rule = Rule::statistical("tni-loq", "LOQ for a TNI lab", "TNI's interpretation 340");
const LOQ: Rule = Rule::statistical("loq", "LOQ above the MDL", "The lab's own rule");

impl WriteToSheet for GreaterMdl {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = match *self {
            Self::Spikes { blanks: None, .. } => {
                "The spikes set the MDL, because the blanks give none.".into()
            }
            Self::Spikes {
                spikes,
                blanks: Some(blanks),
            } => {
                let (spikes, blanks) = (show(spikes), show(blanks));
                format!(
                    "The spikes set the MDL. The spikes give {spikes}, and the blanks give \
                     {blanks}."
                )
            }
            Self::Blanks { spikes, blanks } => {
                let (spikes, blanks) = (show(spikes), show(blanks));
                format!(
                    "The blanks set the MDL. The blanks give {blanks}, and the spikes give \
                     {spikes}."
                )
            }
            Self::BlanksOnly(Some(_)) => {
                "The blanks set the MDL, because the study has no spikes.".into()
            }
            Self::BlanksOnly(None) => "The blanks give no MDL above zero.".into(),
        };
        let remedy = "Enter the blanks as the balance weighed them, or choose the procedure \
                      “Calculated limit”.";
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
        .working(&format!(
            "the higher of the MDLs from spikes and from blanks = max({values})"
        ))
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
        sheet.check(&RATIO, &self.ratio, &times, RATIO_TO_KEEP);
        sheet
            .live
            .recommendation(&RATIO, &within("{mdl-ratio}", low, high));
        sheet.check(&BLANKS, &self.blanks, &share, BLANKS_TO_KEEP);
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
        format!(
            "The results give an MDL of {}, which is {ratio} times the existing MDL of \
             {existing}.",
            show(keep.ratio.verified)
        ),
        format!(
            "{} ({share}%) {} above the existing MDL of {existing}.",
            out_of(*above, *blanks, "blank"),
            is_or_are(*above)
        ),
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
    let (cause, broken) = if keep.ratio.is_met() {
        (format!("{share} Fewer than 3% are allowed."), &BLANKS)
    } else {
        (format!("{times} From half to twice is allowed."), &RATIO)
    };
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
                "{cause} If that does not change, you must adopt a new MDL at the annual \
                 verification. Until then, go on using {existing}."
            )
        }
        (_, StudyStage::Forecast, _) => {
            format!(
                "With your results so far, you could keep your MDL of {existing} at its annual \
                 verification."
            )
        }
        (KeepDecision::Kept, ..) => format!("The existing MDL of {existing} is kept."),
        (KeepDecision::MustChange, _, None) => {
            format!("{cause} You must adopt the new MDL at this annual verification.")
        }
        (KeepDecision::MayBeKept, _, None) => {
            format!(
                "Your results agree with your existing MDL of {existing}, so you may keep it or change to the new one. You choose when you adopt this verification."
            )
        }
        (_, _, Some(adopted)) if adopted == keep.ratio.existing => {
            format!("The verified MDL rounds to the existing MDL, so {existing} is kept.")
        }
        (KeepDecision::MustChange, _, Some(adopted)) => {
            format!(
                "{} The existing MDL could not be kept. {cause}",
                changed(adopted)
            )
        }
        (KeepDecision::MayBeKept, _, Some(adopted)) => {
            format!(
                "{} The lab chose not to keep the existing MDL.",
                changed(adopted)
            )
        }
    };
    sheet.conclude_from(broken, &said);
    let must_change = keep.decision == KeepDecision::MustChange;
    sheet.evaluation.guidance.outlook = match stage {
        _ if is_adopting => None,
        StudyStage::Forecast if must_change => Some(Outlook::MayHaveToChange),
        StudyStage::Forecast => Some(Outlook::OnTrack),
        _ if must_change => Some(Outlook::MustChange),
        _ => Some(Outlook::MayBeKept),
    };
    if is_adopting && !must_change {
        let answers = [
            ("", "Change to the newly calculated MDL"),
            (KEEP, &format!("Keep my current MDL, {existing}")),
        ];
        sheet.ask(KEEP, "Which MDL will you report?", &answers);
    }
}

fn loq(sheet: &mut EvaluationSheet<'_>, loq: Loq, mdl_cell: &str) {
    let (working, formula) = match loq {
        Loq::Kept(_) => ("the existing LOQ, kept with its MDL".into(), String::new()),
        Loq::Stated(_) => ("as entered by the lab".into(), "{stated-loq}".into()),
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
        let detail = format!("The LOQ ({loq}) is {not}above the MDL ({mdl}).");
        sheet.check(&LOQ, self, &detail, "Raise the LOQ, or report more digits.");
    }
}

impl WriteToSheet for TniLoq {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (loq, least) = (self.loq, self.least().unwrap_or_default());
        let both = "the spike level and the lowest calibration standard";
        let (detail, remedy) = match self.status() {
            Status::Fail => (
                format!("The LOQ ({loq}) must be at least as high as {both}."),
                format!("Under “LOQ rule”, choose a stated value of {least} or more."),
            ),
            Status::Needed => (
                format!("The LOQ must be at least as high as {both}."),
                "Enter the lowest calibration standard.".into(),
            ),
            _ => (
                format!("The LOQ ({loq}) is at least as high as {both}."),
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
