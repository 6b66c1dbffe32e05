//! A lab's limits beside a project's (Uniform Federal Policy for QA project plans, 2005, figure 15).

use crate::evaluation::{Plot, Shape};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, RECORD, UNSPIKED_HEADER};
use crate::procedures::settings::{LOQ_IN_HAND, MDL_IN_HAND};
use crate::procedures::sheet::{Rule, Sheet};
use crate::stats::number::{brief, float};
use crate::study::Field;
use crate::study::field::Input;

static PROJECT_LIMIT: Field = Field::new(
    "project-limit",
    "Project quantitation limit",
    Input::Concentration,
);
static ACTION_LEVEL: Field = Field::new("action-level", "Action level", Input::Concentration);

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "project-limits",
    title: "Project limits",
    notice: "For project plans: whether the lab can measure low enough. Federal planning guidance, not a regulation.",
    source: "Uniform Federal Policy for Quality Assurance Project Plans (2005)",
    headings: Some(crate::evaluation::sheet::Headings {
        met: "In order",
        broken: "Out of order",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&MDL_IN_HAND, &LOQ_IN_HAND, &PROJECT_LIMIT, &ACTION_LEVEL],
        sections: &[&RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const STEPS: [Rule; 3] = [
    Rule::new("loq", "LOQ above the MDL", "Figure 15"),
    Rule::new(
        "project-limit",
        "Project limit at or above the LOQ",
        "Figure 15",
    ),
    Rule::new(
        "action-level",
        "Action level above the project limit",
        "Figure 15",
    ),
];

fn run(sheet: &mut Sheet<'_>) {
    let (mdl, loq) = sheet.limits_in_hand(&MDL_IN_HAND, &LOQ_IN_HAND);
    let limits = [
        ("mdl", "MDL", mdl),
        ("loq", "LOQ", loq),
        (
            "project-limit",
            "Project limit",
            sheet.exact(&PROJECT_LIMIT),
        ),
        ("action-level", "Action level", sheet.exact(&ACTION_LEVEL)),
    ];
    let mut plot = Plot::new(
        Shape::Ladder,
        "The lab's limits and the project's",
        sheet.units,
        "",
    );
    for (key, label, limit) in limits {
        if let Some(limit) = limit {
            sheet.stated(key, label, limit);
        }
        plot = plot.mark(label, limit.map(float));
    }
    sheet.out.plots.push(plot);
    for (rule, pair) in STEPS.iter().zip(limits.windows(2)) {
        let (Some(lower), Some(upper)) = (pair[0].2, pair[1].2) else {
            continue;
        };
        let met = upper > lower || (upper == lower && pair[1].0 == "project-limit");
        let detail = format!(
            "{} {upper} is {} times {} {lower}.",
            pair[1].1,
            brief(float(upper) / float(lower)),
            pair[0].1
        );
        sheet.require(
            rule,
            met,
            detail,
            "Use a more sensitive method, or agree other limits with the project.",
        );
    }
    if limits.iter().any(|limit| limit.2.is_none()) {
        sheet.wanting("Enter all four limits.".into());
    }
}
