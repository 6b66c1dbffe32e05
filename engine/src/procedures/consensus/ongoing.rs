//! Ongoing verification of Lc by method blanks (5.1). The QL's side is in `ql_checks`.

use rust_decimal::Decimal;

use super::{SOURCE, ql_checks};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD, Section, UNSPIKED_HEADER};
use crate::procedures::settings::{LC_IN_HAND, QL_IN_HAND, VALID_MONTHS};
use crate::procedures::sheet::{Entry, Rule, Sheet};
use crate::stats::rounding::{one_digit_down, one_digit_up};
use crate::study::{Column, Kind, field};

const COLUMNS: &[Column] = &[Column::Result, Column::Date, Column::Batch];

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "critical-ongoing",
    title: "Ongoing checks of Lc and QL",
    notice: "For a lab that has an Lc and a QL and must keep them valid. A 2006 draft; not a regulation.",
    source: SOURCE,
    headings: Some(crate::evaluation::sheet::Headings {
        met: "In control",
        broken: "Out of control",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&LC_IN_HAND, &QL_IN_HAND],
        grids: &[
            Grid::new(Kind::Blank, "Method blanks", "Blank", 4).with(
                COLUMNS,
                &[Column::Instrument, Column::SampleId, Column::Units],
            ),
            Grid::new(Kind::Check, "QL checks", "Check", 4).with(
                COLUMNS,
                &[
                    Column::Level,
                    Column::Identified,
                    Column::Instrument,
                    Column::SampleId,
                    Column::Units,
                ],
            ),
        ],
        sections: &[
            &Section::new("Options", &[&field::EVALUATED, &VALID_MONTHS]),
            &RECORD,
        ],
        ..Form::USUAL
    },
    run: Some(run),
    after_adoption: Some(|study, record| {
        study.fill_empty(
            Kind::Check,
            Column::Level,
            record.evaluation.find("ql").map_or("", |ql| &ql.text),
        );
        for field in [&LC_IN_HAND, &QL_IN_HAND, &field::EVALUATED] {
            study.set(field.key, "");
        }
    }),
    ..Procedure::USUAL
};

const COUNT: Rule = Rule::new("blank-count", "Method blanks", "Draft 5.1.1");
const EXCEEDANCES: Rule =
    Rule::statistical("blank-exceedances", "Blanks at or above Lc", "Draft 5.1.2");
const ABOVE_QL: Rule = Rule::statistical("blank-above-ql", "Blanks above the QL", "Draft 5.1.2");
const LOWER: Rule = Rule::statistical("lower-lc", "Annual review of Lc", "Draft 5.1.3");
const CENSORED: Rule = Rule::statistical(
    "fully-censored",
    "A year without a numerical blank",
    "Draft 5.1.4",
);

const NEW_LC: &str = "Take corrective action, such as recalibrating, or estimate a new Lc.";

fn run(sheet: &mut Sheet<'_>) {
    let (lc, ql) = sheet.limits_in_hand(&LC_IN_HAND, &QL_IN_HAND);
    let [blanks, checks] = [Kind::Blank, Kind::Check].map(|kind| {
        let (mut entries, today) = (sheet.entries(kind), sheet.today);
        sheet.sift(&mut entries, &|entry| {
            (entry.day > Some(today)).then(|| "After the evaluation date".into())
        });
        entries.sort_by_key(|entry| entry.day);
        entries
    });
    sheet.count(&COUNT, blanks.len(), 1, "blank");
    let (Some(lc), Some(ql)) = (lc, ql) else {
        return sheet.wanting(
            "Enter the Lc and the QL in force, or adopt them under “Critical level”.".into(),
        );
    };
    if ql <= lc {
        return sheet.field_problem(&QL_IN_HAND, "It must be above Lc.");
    }
    let next = review(sheet, &blanks, lc, ql);
    sheet
        .stated("lc", if next == lc { "Lc" } else { "New Lc" }, next)
        .headline();
    sheet.stated("ql", "QL", ql).headline();
    sheet.limits("", Some(next), Some(ql));
    ql_checks::check(sheet, &checks, &blanks, lc, ql);
}

/// The Lc to go on with.
fn review(sheet: &mut Sheet<'_>, blanks: &[Entry<'_>], lc: Decimal, ql: Decimal) -> Decimal {
    let latest = |count: usize| &blanks[blanks.len().saturating_sub(count)..];
    let reaching = |limit: Decimal| {
        latest(100)
            .iter()
            .filter(|blank| blank.value >= Some(limit))
            .count()
    };
    for blank in latest(100).iter().filter(|blank| blank.value >= Some(lc)) {
        sheet.flag(
            blank,
            if blank.value > Some(ql) {
                "Above the QL"
            } else {
                "At or above Lc"
            }
            .into(),
        );
    }
    sheet.counted("blanks-above", "Blanks at or above Lc", reaching(lc));
    let over = latest(100)
        .iter()
        .filter(|blank| blank.value > Some(ql))
        .count();
    sheet.require(
        &ABOVE_QL,
        over == 0,
        format!("{over} of the last {}.", latest(100).len()),
        NEW_LC,
    );

    let detail = format!(
        "{} of the last {} blanks are at or above {lc}; two are allowed.",
        reaching(lc),
        latest(100).len()
    );
    if reaching(lc) > 2 {
        let Some(raised) = one_digit_up(lc).filter(|raised| reaching(*raised) <= 2 && *raised < ql)
        else {
            sheet.require(
                &EXCEEDANCES,
                false,
                format!("{detail} One digit higher does not cure it."),
                NEW_LC,
            );
            return lc;
        };
        sheet.recommend(
            &EXCEEDANCES,
            false,
            detail,
            &format!("Raise Lc to {raised}, or reject the batch and find the cause."),
        );
        sheet.conclusions.push(format!(
            "Raise Lc one digit, from {lc} to {raised}: {} of the blanks reach that.",
            reaching(raised)
        ));
        return raised;
    }
    sheet.require(&EXCEEDANCES, true, detail, "");

    let year_ago = Some(sheet.today.plus_months(-12));
    let spans_a_year = blanks
        .iter()
        .any(|blank| blank.day.is_some() && blank.day <= year_ago);
    if spans_a_year
        && blanks
            .iter()
            .filter(|blank| blank.day >= year_ago)
            .all(|blank| blank.value.is_none())
    {
        let detail = format!(
            "The QL must then be at least twice Lc, and the instrument must censor no higher than {}.",
            (lc / Decimal::TWO).normalize()
        );
        sheet.require(&CENSORED, ql >= lc * Decimal::TWO, detail, "Raise the QL.");
    }
    if blanks.len() < 300 {
        sheet.skip(&LOWER, "It needs 300 blanks.");
    } else if latest(300).iter().any(|blank| blank.value > Some(lc))
        || latest(300).iter().all(|blank| blank.value.is_none())
    {
        sheet.recommend(
            &LOWER,
            true,
            "The last 300 blanks give no ground to lower it.".into(),
            "",
        );
    } else if let Some(lowered) = one_digit_down(lc).filter(|lowered| reaching(*lowered) <= 2) {
        sheet.recommend(
            &LOWER,
            false,
            "None of the last 300 blanks is above Lc.".into(),
            &format!("Lower it to {lowered}."),
        );
        sheet
            .conclusions
            .push(format!("Lower Lc one digit, from {lc} to {lowered}."));
        return lowered;
    } else {
        sheet.recommend(
            &LOWER,
            true,
            "None of the last 300 blanks is above Lc, but too many would reach one digit lower."
                .into(),
            "",
        );
    }
    lc
}
