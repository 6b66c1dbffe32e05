//! What the blanks say of Lc.

use rust_decimal::Decimal;

use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::common::words::limits::adoptable;
use crate::procedures::critical_level::ongoing::rules::blanks::{
    BlankReview, Exceedances, FullyCensored, LEAST_TO_LOWER, Lowering,
};
use crate::words::{is_or_are, out_of};

const EXCEEDANCES: Rule =
    Rule::statistical("blank-exceedances", "Blanks at or above Lc", "Draft 5.1.2");
const ABOVE_QL: Rule = Rule::statistical("blank-above-ql", "Blanks above the QL", "Draft 5.1.2");
const LOWER: Rule = Rule::statistical("lower-lc", "Annual review of Lc", "Draft 5.1.3");
const CENSORED: Rule = Rule::statistical(
    "fully-censored",
    "A year in which no blank gave a number",
    "Draft 5.1.4",
);

const NEW_LC: &str = "Take corrective action, such as recalibrating, or estimate a new Lc.";

impl WriteToSheet for BlankReview {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self {
            lc,
            ql,
            recent,
            reaching,
            ..
        } = *self;
        sheet.counted("blanks-above", "Blanks at or above Lc", reaching);
        sheet.check(
            &ABOVE_QL,
            &self.above_ql,
            &format!(
                "{} {} above the QL.",
                out_of(self.above_ql.0, recent, "latest blank"),
                is_or_are(self.above_ql.0)
            ),
            NEW_LC,
        );

        let found = format!(
            "{} reached the Lc of {lc}, where two may.",
            out_of(reaching, recent, "latest blank")
        );
        let (detail, remedy) = match self.exceedances {
            Exceedances::Allowed => (found, String::new()),
            Exceedances::Raise { to, reaching } => {
                sheet.conclude(&format!(
                    "Raise Lc by one digit, from {lc} to {to}. The new Lc is reached by \
                     {reaching} of the blanks."
                ));
                (
                    found,
                    format!("Raise Lc to {to}, or reject the batch and find the cause."),
                )
            }
            Exceedances::TooMany => (
                format!("{found} Raising Lc by one digit would not be enough."),
                NEW_LC.into(),
            ),
        };
        sheet.check(&EXCEEDANCES, &self.exceedances, &detail, &remedy);
        self.fully_censored.write(sheet);
        if let Some(lowering) = &self.lowering {
            lower(sheet, lowering, lc);
        }

        let next = self.next_lc();
        sheet
            .stated("lc", if next == lc { "Lc" } else { "New Lc" }, next)
            .headline();
        sheet.stated("ql", "QL", ql).headline();
        adoptable(sheet, "", Some(next), Some(ql));
    }
}

impl WriteToSheet for FullyCensored {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "No blank gave a number for a year. The QL must then be at least twice Lc, and the \
             instrument must give numbers down to {}.",
            self.threshold()
        );
        sheet.check(&CENSORED, self, &detail, "Raise the QL.");
    }
}

fn lower(sheet: &mut EvaluationSheet<'_>, lowering: &Lowering, lc: Decimal) {
    let none_above = format!("None of the last {LEAST_TO_LOWER} blanks is above Lc");
    let (detail, remedy) = match lowering {
        Lowering::TooFewBlanks => (
            format!("Lc can be lowered only once there are {LEAST_TO_LOWER} blanks."),
            String::new(),
        ),
        Lowering::NoGround => (
            format!("The last {LEAST_TO_LOWER} blanks give no reason to lower Lc."),
            String::new(),
        ),
        Lowering::WouldBeExceeded => (
            format!("{none_above}, but too many would reach an Lc one digit lower."),
            String::new(),
        ),
        Lowering::To(lower) => {
            sheet.conclude(&format!("Lower Lc by one digit, from {lc} to {lower}."));
            (format!("{none_above}."), format!("Lower Lc to {lower}."))
        }
    };
    sheet.check(&LOWER, lowering, &detail, &remedy);
}
