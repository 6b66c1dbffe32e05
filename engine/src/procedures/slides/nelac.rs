//! Yearly verification of the LOD and the LOQ (NELAC 2003, Appendix C).

use rust_decimal::Decimal;

use crate::evaluation::Due;
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD, Section, UNSPIKED_HEADER};
use crate::procedures::settings::{LOQ_IN_HAND, RECOVERY_HIGH, RECOVERY_LOW};
use crate::procedures::sheet::{Entry, Rule, Sheet, grouped};
use crate::stats::number::{brief, float, long, within};
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind};

static LOD: Field =
    Field::new("stated-lod", "LOD", Input::Concentration).hint("The adopted MDL, if left empty.");
static TO_LOQ_ONLY: Field = Field::new(
    "loq-only",
    "Results are reported only to the LOQ",
    Input::Tick,
);

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "nelac",
    title: "NELAC LOD and LOQ verification",
    notice: "For accredited labs. The 2003 standard, since revised: check what your accreditation body requires.",
    source: "NELAC 2003, Appendix C",
    headings: Some(crate::evaluation::sheet::Headings {
        met: "Verified",
        broken: "Not verified",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&LOD, &LOQ_IN_HAND, &TO_LOQ_ONLY],
        grids: &[
            Grid::new(Kind::Check, "Verification spikes", "Check", 4).with(
                &[
                    Column::Result,
                    Column::Level,
                    Column::Date,
                    Column::Instrument,
                ],
                &[Column::Identified, Column::SampleId, Column::Units],
            ),
        ],
        sections: &[
            &Section::new(
                "Recovery limits and date",
                &[&RECOVERY_LOW, &RECOVERY_HIGH, &field::EVALUATED],
            ),
            &RECORD,
        ],
        applies: |study, field| field != &LOD || !study.is_on(&TO_LOQ_ONLY),
    },
    run: Some(run),
    after_adoption: Some(|study, _| study.set(field::EVALUATED.key, "")),
    ..Procedure::USUAL
};

const SOURCE: &str = "NELAC 2003, Appendix C";
const COUNT: Rule = Rule::new("check-count", "Spikes in the last year", SOURCE);
const DATED: Rule = Rule::new("dates", "Every spike dated", SOURCE);
const LOD_SEEN: Rule = Rule::statistical("lod-verified", "LOD verified on each instrument", SOURCE);
const LOQ_RECOVERED: Rule = Rule::statistical("loq-verified", "LOQ verified", SOURCE);
const ORDER: Rule = Rule::new("loq", "LOQ above the LOD", SOURCE);

fn run(sheet: &mut Sheet<'_>) {
    let (lod, loq) = sheet.limits_in_hand(&LOD, &LOQ_IN_HAND);
    let lod = lod.filter(|_| !sheet.is_on(&TO_LOQ_ONLY));
    let all = sheet.entries(Kind::Check);
    let (mut checks, today) = (all.clone(), sheet.today);
    sheet.sift(&mut checks, &|check| {
        let day = check.day?;
        if day > today {
            Some("After the evaluation date".into())
        } else {
            (day < today.plus_months(-12)).then(|| "Over a year old".into())
        }
    });
    checks.sort_by_key(|check| check.day);
    sheet.count(&COUNT, checks.len(), 1, "spike");
    sheet.by_level(&checks, None);
    if checks.iter().any(|check| check.day.is_none()) {
        sheet.need(
            &DATED,
            false,
            "Verification is yearly.".into(),
            "Enter the date of each spike.",
        );
    }
    let Some(loq) = loq.filter(|_| lod.is_some() || sheet.is_on(&TO_LOQ_ONLY)) else {
        return sheet.wanting("Enter the limits to verify.".into());
    };
    // The latest spike at `low` to `high` times a limit.
    let latest = |entries: &[Entry<'_>], limit: Decimal, low: u8, high: u8| {
        let range = limit * Decimal::from(low)..=limit * Decimal::from(high);
        let wanted = format!("Run a spike at {} to {}.", range.start(), range.end());
        (
            entries
                .iter()
                .rposition(|check| check.level.is_some_and(|level| range.contains(&level))),
            wanted,
        )
    };

    let mut relied_on = Vec::new();
    if let Some(lod) = lod {
        sheet.stated("lod", "LOD", lod).headline();
        sheet.require(
            &ORDER,
            loq > lod,
            format!("The LOQ is {loq} and the LOD is {lod}."),
            "The LOQ must be the higher.",
        );
        for (name, _) in grouped(&all, &|check| check.instrument) {
            let own: Vec<_> = checks
                .iter()
                .filter(|check| crate::text::same_name(check.instrument, name))
                .copied()
                .collect();
            sheet.scope = name.into();
            match latest(&own, lod, 2, 3) {
                (Some(place), _) => {
                    let (check, seen) = (own[place], own[place].is_detected());
                    relied_on.extend(check.day);
                    let detail = format!(
                        "A spike of {} was {}detected.",
                        check.level.unwrap_or_default(),
                        if seen { "" } else { "not " }
                    );
                    sheet.require(&LOD_SEEN, seen, detail, "Raise the LOD and verify again.")
                }
                (None, wanted) if own.is_empty() && !name.is_empty() => sheet.recommend(
                    &LOD_SEEN,
                    false,
                    "No spike in the last year, so it is not verified.".into(),
                    &format!("{wanted} Or stop using it."),
                ),
                (None, wanted) => sheet.need(
                    &LOD_SEEN,
                    false,
                    "No spike at 2 to 3 times the LOD.".into(),
                    &wanted,
                ),
            };
        }
        sheet.scope.clear();
    }
    sheet.stated("loq", "LOQ", loq).headline();
    sheet.limits("", lod.or(Some(loq)), Some(loq));
    let (low, high) = sheet.recovery_limits();
    match latest(&checks, loq, 1, 2) {
        (Some(place), _) => {
            let (check, level) = (checks[place], checks[place].level.unwrap_or(loq));
            relied_on.extend(check.day);
            let recovery = check.number().unwrap_or(0.0) / float(level) * 100.0;
            let detail = format!(
                "A spike of {level} recovered {}%; the limits are {} to {}%.",
                brief(recovery),
                long(low),
                long(high)
            );
            sheet.require(
                &LOQ_RECOVERED,
                check.identified && within(recovery, low, high),
                detail,
                "Find the cause, or raise the LOQ.",
            )
        }
        (None, wanted) if lod.is_some() => sheet.recommend(
            &LOQ_RECOVERED,
            false,
            "No spike at 1 to 2 times the LOQ. A verified LOD stands in for it after the first year.".into(),
            &wanted,
        ),
        (None, wanted) => sheet.need(&LOQ_RECOVERED, false, "No spike at 1 to 2 times the LOQ.".into(), &wanted),
    };
    let due = relied_on.into_iter().min().map(|day| Due {
        by: day.plus_months(12),
        task: crate::evaluation::Task::NelacVerification,
    });
    sheet.out.guidance.due.extend(due);
}
