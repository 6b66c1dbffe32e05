//! The MDL itself, whether the existing one may stay, and the lab's LOQ (2(e), 4(f)).

use rust_decimal::Decimal;

use super::data::Data;
use super::fields::{KEEP, LOQ_MULTIPLE, LOQ_RULE, LOQ_STATED};
use super::stage::Stage;
use crate::procedures::sheet::{Rule, Sheet};
use crate::procedures::slides::minimum_level;
use crate::stats::number::{below, brief, decimal, float, long, show, within};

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
const LOQ: Rule = Rule::statistical("loq", "LOQ above the MDL", "The lab's own rule");

pub(super) fn greater(
    sheet: &mut Sheet<'_>,
    data: &Data<'_>,
    spikes: Option<f64>,
    blanks: Option<f64>,
) -> Option<f64> {
    if data.blanks_only {
        let met = blanks.is_some_and(|mdl| mdl > 0.0);
        let detail = if met {
            "The blanks decide, as the study has no spikes."
        } else {
            "The blanks give no MDL above zero."
        };
        sheet.require(
            &GREATER,
            met,
            detail.into(),
            "Record the balance's own readings, or use a calculated limit.",
        );
        return blanks.filter(|_| met);
    }
    let spikes = spikes?;
    let detail = match blanks {
        Some(blanks) if blanks > spikes => {
            format!(
                "The blanks decide: {} is above {} from the spikes.",
                show(blanks),
                show(spikes)
            )
        }
        Some(blanks) => format!(
            "The spikes decide: {} is not below {} from the blanks.",
            show(spikes),
            show(blanks)
        ),
        None => "The spikes decide, as MDLb does not apply.".into(),
    };
    sheet.require(&GREATER, true, detail, "");
    Some(spikes.max(blanks.unwrap_or(spikes)))
}

pub(super) fn report(sheet: &mut Sheet<'_>, data: &Data<'_>, stage: &Stage, mdl: Option<f64>) {
    let Some(mdl) = mdl else { return };
    let parts: Vec<_> = ["mdl-spikes", "mdl-blanks"]
        .into_iter()
        .filter_map(|key| sheet.out.find(key))
        .collect();
    let working = format!(
        "the greater of MDLs and MDLb = max({})",
        parts
            .iter()
            .map(|part| long(part.value))
            .collect::<Vec<_>>()
            .join(", ")
    );
    let formula = format!(
        "MAX({})",
        parts
            .iter()
            .map(|part| format!("{{{}}}", part.key))
            .collect::<Vec<_>>()
            .join(",")
    );
    sheet
        .figure(
            "mdl",
            if stage.is_verification() {
                "Verified MDL"
            } else {
                "MDL"
            },
            mdl,
        )
        .working(working)
        .formula(&formula);

    let kept = stage
        .existing
        .filter(|existing| stage.is_verification() && keeps(sheet, data, mdl, *existing));
    let rounding = sheet.rounding();
    let detection = match kept {
        Some(existing) => {
            sheet
                .stated("mdl-reported", "Reported MDL", existing)
                .working("the existing MDL, kept")
                .headline();
            Some(existing)
        }
        None => sheet.reported("mdl", "Reported MDL", mdl, rounding),
    };
    let in_force = kept.map_or(mdl, float);
    let loq = loq(sheet, in_force, kept);
    let quantitation = loq.and_then(|loq| {
        if sheet.get(&LOQ_RULE) == "multiple" {
            return sheet.reported("loq", "Reported LOQ", loq, rounding);
        }
        let exact = sheet.exact(&LOQ_STATED).or_else(|| decimal(loq))?;
        sheet
            .stated("loq-reported", "Reported LOQ", exact)
            .formula("{loq}")
            .headline();
        Some(exact)
    });
    if let (Some(loq), Some(quantitation), Some(detection)) = (loq, quantitation, detection) {
        let met = below(in_force, loq) && detection < quantitation;
        let detail = format!(
            "The LOQ of {quantitation} is {}above the MDL of {detection}.",
            if met { "" } else { "not " }
        );
        sheet.require(&LOQ, met, detail, "Raise the LOQ, or report more digits.");
    }
    sheet.limits("", detection, quantitation);
    sheet.check_required(Some(in_force), loq);
}

/// Whether the existing MDL may stay, and the lab chose that.
fn keeps(sheet: &mut Sheet<'_>, data: &Data<'_>, verified: f64, existing: Decimal) -> bool {
    let ratio = verified / float(existing);
    sheet
        .ratio("mdl-ratio", "Verified ÷ existing MDL", ratio)
        .working(format!("{} ÷ {existing}", long(verified)))
        .formula("{mdl}/{existing-mdl}");
    let (above, all) = (
        data.blanks
            .iter()
            .filter(|blank| blank.value > Some(existing))
            .count(),
        data.blanks.len(),
    );
    sheet
        .counted("blanks-above", "Blanks above the existing MDL", above)
        .formula("COUNTIF({blanks},\">\"&{existing-mdl})");

    let (close, clean) = (within(ratio, 0.5, 2.0), above * 100 < all * 3);
    let change = "The MDL must change.";
    let detail = format!(
        "The verified MDL is {} times the existing {existing}.",
        brief(ratio)
    );
    sheet
        .recommend(&RATIO, close, detail.clone(), change)
        .formula("AND({mdl-ratio}>=0.5,{mdl-ratio}<=2)");
    let share = format!(
        "{above} of {all} blanks ({}%) are above {existing}.",
        brief(100.0 * above as f64 / all.max(1) as f64)
    );
    sheet
        .recommend(&BLANKS, clean, share.clone(), change)
        .formula("{blanks-above}*100<{blank-n}*3");

    if !(close && clean) {
        sheet.conclusions.push(format!(
            "At this verification the MDL must change. {}",
            if close { share } else { detail }
        ));
        return false;
    }
    if let Some(record) =
        crate::procedures::Procedure::of(sheet.study).fresh_record(sheet.study, sheet.today)
    {
        sheet.conclusions.push(format!(
            "The MDL of {existing} is in force from {}. Go on adding spikes and blanks.",
            record.effective
        ));
        return true;
    }
    let keep = sheet.study.typed(KEEP) == "keep";
    sheet.conclusions.push(if keep {
        format!("The existing MDL of {existing} is kept.")
    } else {
        format!("The existing MDL of {existing} may be kept.")
    });
    sheet.ask(
        KEEP,
        "Which MDL will you report?".into(),
        vec![
            ("", "Change to the verified MDL".into()),
            ("keep", format!("Keep {existing}")),
        ],
    );
    keep
}

fn loq(sheet: &mut Sheet<'_>, mdl: f64, kept: Option<Decimal>) -> Option<f64> {
    let same_rule = |study| {
        [&LOQ_RULE, &LOQ_MULTIPLE, &LOQ_STATED]
            .iter()
            .all(|field| crate::study::Study::get(study, field) == sheet.study.get(field))
    };
    let record = sheet
        .study
        .in_force(sheet.today)
        .filter(|record| same_rule(&record.study));
    let with_kept = record.filter(|record| {
        record
            .evaluation
            .limits
            .first()
            .is_some_and(|limits| kept.is_some() && limits.detection.parse().ok() == kept)
    });
    let of = if kept.is_some() {
        "{mdl-reported}"
    } else {
        "{mdl}"
    };
    let (loq, working, formula) = match (
        with_kept.and_then(|record| record.evaluation.figure("loq")),
        sheet.get(&LOQ_RULE),
    ) {
        (Some(loq), _) => (
            loq,
            "the existing LOQ, kept with its MDL".into(),
            String::new(),
        ),
        (_, "stated") => (
            sheet.needed(&LOQ_STATED)?,
            "as the lab states".into(),
            "{stated-loq}".into(),
        ),
        (_, "minimum-level") => minimum_level::of(mdl, of)?,
        _ => match (sheet.get(&LOQ_MULTIPLE) != "10/3")
            .then(|| sheet.positive(&LOQ_MULTIPLE))
            .flatten()
        {
            Some(times) => (
                times * mdl,
                format!("{} × MDL = {0} × {}", long(times), long(mdl)),
                format!("{{loq-multiple}}*{of}"),
            ),
            None => (
                mdl * 10.0 / 3.0,
                format!("10/3 × MDL = 10/3 × {}", long(mdl)),
                format!("10/3*{of}"),
            ),
        },
    };
    Some(
        sheet
            .figure("loq", "LOQ", loq)
            .working(working)
            .formula(&formula)
            .value,
    )
}
