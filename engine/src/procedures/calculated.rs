//! Limits that follow from the equipment, with no replicates (guidance 5.5; consensus draft, note 8).

use super::Procedure;
use super::form::{Form, RECORD, Section, UNSPIKED_HEADER};
use super::settings::{REQUIRED_MDL, ROUNDING};
use super::sheet::{Rule, Sheet};
use crate::stats::number::{at_most, float, long, show};
use crate::study::field::Input;
use crate::study::reading::read_number;
use crate::study::{Field, Study, units};

static KIND: Field = Field::new(
    "limit-kind",
    "Kind of test",
    Input::Choice(&[
        ("titration", "Titration"),
        ("gravimetric", "Gravimetric (solids)"),
        ("bod", "BOD or CBOD"),
        ("chlorine", "Residual chlorine"),
        ("resolution", "Instrument's resolution or range"),
        ("isotope", "Isotope dilution"),
    ]),
);
static DROPS: Field = Field::new("drop-volume", "Drop volume (mL)", Input::Text)
    .hint("The mean of 5 to 10 drops, or each with a space between.");
static NORMALITY: Field = Field::new("normality", "Titrant normality", Input::Number);
static WEIGHT: Field = Field::new("equivalent-weight", "Equivalent weight", Input::Number)
    .hint("14.007 for ammonia-N; 50.04 for CaCO₃.");
static VOLUME: Field = Field::new("sample-volume", "Sample volume (mL)", Input::Number);
static MASS: Field = Field::new("least-mass", "Least weighable mass (mg)", Input::Number);
static DILUTION: Field = Field::new("least-dilution", "Dilution factor", Input::Number)
    .or("1")
    .hint("Bottle volume ÷ sample volume.");
static ACHIEVED: Field = Field::new("achieved-limit", "Your own limit", Input::Concentration)
    .hint("If you have measured one.");
static RESOLUTION: Field = Field::new(
    "resolution",
    "Resolution, or bottom of the range",
    Input::Concentration,
);
static NOISE: Field = Field::new("noise", "Peak-to-peak noise", Input::Number);
static STANDARD_MASS: Field = Field::new(
    "internal-standard",
    "Internal standard added (ng)",
    Input::Number,
);
static HEIGHT: Field = Field::new(
    "standard-height",
    "Internal standard's peak height",
    Input::Number,
);
static RESPONSE: Field = Field::new("response-factor", "Relative response factor", Input::Number);
static EXTRACTED: Field = Field::new(
    "amount-extracted",
    "Sample extracted (g or L)",
    Input::Number,
)
.hint("The limit is in ng/g or ng/L.");
static SOLIDS: Field = Field::new("percent-solids", "Solids (%)", Input::Number).or("100");
static LD: Field = Field::new("stated-ld", "Detection limit, Ld", Input::Concentration)
    .hint("The higher of the two applies.");

static INPUTS: [(&str, &[&Field]); 6] = [
    ("titration", &[&DROPS, &NORMALITY, &WEIGHT, &VOLUME]),
    ("gravimetric", &[&MASS, &VOLUME]),
    ("bod", &[&DILUTION]),
    ("chlorine", &[&ACHIEVED]),
    ("resolution", &[&RESOLUTION]),
    (
        "isotope",
        &[
            &NOISE,
            &STANDARD_MASS,
            &HEIGHT,
            &RESPONSE,
            &EXTRACTED,
            &SOLIDS,
            &LD,
        ],
    ),
];

pub(super) static PROCEDURE: Procedure = Procedure {
    name: "calculated",
    title: "Calculated limit",
    notice: "For titrations, solids, BOD and meters, where replicates do not apply. Guidance, not a regulation.",
    source: "Wisconsin DNR's 1996 guidance, 5.5; for isotope dilution, the 2006 consensus draft, note 8",
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[
            &KIND,
            &DROPS,
            &NORMALITY,
            &WEIGHT,
            &MASS,
            &VOLUME,
            &DILUTION,
            &ACHIEVED,
            &RESOLUTION,
            &NOISE,
            &STANDARD_MASS,
            &HEIGHT,
            &RESPONSE,
            &EXTRACTED,
            &SOLIDS,
            &LD,
        ],
        grids: &[],
        sections: &[
            &Section::new("Required limit", &[&REQUIRED_MDL]),
            &ROUNDING,
            &RECORD,
        ],
        applies,
    },
    run: Some(run),
    ..Procedure::USUAL
};

const EXPECTED: Rule = Rule::statistical("expected-limit", "Expected limit", "Guidance 5.5");
const DROP_COUNT: Rule = Rule::statistical("drop-count", "Drops measured", "Guidance 5.5.4");

fn applies(study: &Study, field: &Field) -> bool {
    let mut kinds = INPUTS
        .iter()
        .filter(|(_, fields)| fields.contains(&field))
        .peekable();
    kinds.peek().is_none() || kinds.any(|(kind, _)| *kind == study.get(&KIND))
}

/// A limit, its working and its workbook formula.
type Limit = (f64, String, String);

fn run(sheet: &mut Sheet<'_>) {
    let limit = match sheet.get(&KIND) {
        "gravimetric" => gravimetric(sheet),
        "bod" => bod(sheet),
        "chlorine" => chlorine(sheet),
        "resolution" => sheet
            .needed(&RESOLUTION)
            .map(|limit| (limit, "as the maker states".into(), "{resolution}".into())),
        "isotope" => isotope(sheet),
        _ => titration(sheet),
    };
    let Some((limit, working, formula)) = limit else {
        return;
    };
    sheet
        .figure("mdl", "Detection limit", limit)
        .working(working)
        .formula(&formula);
    sheet.report_limits(limit, None);
    sheet.check_required(Some(limit), None);
}

/// What a result in `from` is multiplied by to be in the study's units.
fn conversion(sheet: &mut Sheet<'_>, from: &[&'static str]) -> Option<f64> {
    if sheet.units.is_empty() {
        sheet.units = from[0];
    }
    // `mg/L as CaCO3`
    let unit = sheet
        .units
        .split(' ')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase()
        .replace("ppm", "mg/l")
        .replace("ppb", "ug/l");
    let shift = from.iter().find_map(|from| units::shift(from, &unit));
    if shift.is_none() {
        sheet.field_problem(
            &crate::study::field::UNITS,
            &format!(
                "This limit is calculated in {}, which cannot be converted to these units.",
                from.join(" or ")
            ),
        );
    }
    shift.map(|shift| 10_f64.powi(shift))
}

fn converted(
    sheet: &mut Sheet<'_>,
    from: &[&'static str],
    (limit, working, formula): Limit,
) -> Option<Limit> {
    let factor = conversion(sheet, from)?;
    let times = |sign: &str| {
        if long(factor) == "1" {
            String::new()
        } else {
            format!("{sign}{}", long(factor))
        }
    };
    Some((
        limit * factor,
        working + &times(", × "),
        formula + &times("*"),
    ))
}

fn expected(sheet: &mut Sheet<'_>, mg_per_litre: f64, most: f64, of: &str, remedy: &str) {
    let detail = format!(
        "{} mg/L; the guidance expects {} mg/L {of}.",
        show(mg_per_litre),
        long(most)
    );
    sheet.recommend(&EXPECTED, at_most(mg_per_litre, most), detail, remedy);
}

fn titration(sheet: &mut Sheet<'_>) -> Option<Limit> {
    let drop = drop_volume(sheet);
    let (normality, weight, volume) = (
        sheet.needed(&NORMALITY),
        sheet.needed(&WEIGHT),
        sheet.needed(&VOLUME),
    );
    let (drop, normality, weight, volume) = (drop?, normality?, weight?, volume?);
    sheet.ratio("drop", "Mean drop", drop).unit = "mL".into();
    let limit = drop * normality * weight * 1000.0 / volume;
    if sheet.study.name().to_ascii_lowercase().contains("ammonia") {
        expected(
            sheet,
            limit,
            1.0,
            "for ammonia",
            "Use a weaker titrant or more sample.",
        );
    }
    let numbers = format!(
        "{} × {} × {} × 1000 ÷ {}",
        long(drop),
        long(normality),
        long(weight),
        long(volume)
    );
    let working = format!("drop × normality × equivalent weight × 1000 ÷ sample = {numbers}");
    converted(
        sheet,
        &["mg/L"],
        (
            limit,
            working,
            "{drop}*{normality}*{equivalent-weight}*1000/{sample-volume}".into(),
        ),
    )
}

fn drop_volume(sheet: &mut Sheet<'_>) -> Option<f64> {
    let mut drops = Vec::new();
    for text in sheet
        .get(&DROPS)
        .split([' ', ';', '\t'])
        .map(|text| text.trim_end_matches(','))
        .filter(|text| !text.is_empty())
    {
        match read_number(text, "mL", sheet.comma).map(|drop| drop.map(float)) {
            Ok(Some(drop)) if drop > 0.0 => drops.push(drop),
            other => {
                sheet.field_problem(
                    &DROPS,
                    &other.err().map_or_else(
                        || "It must be greater than zero.".into(),
                        |cause| cause.to_string(),
                    ),
                );
                return None;
            }
        }
    }
    if drops.is_empty() {
        return sheet.needed(&DROPS);
    }
    if drops.len() > 1 {
        sheet.recommend(
            &DROP_COUNT,
            drops.len() >= 5,
            format!("{} drops.", drops.len()),
            "Measure 5 to 10.",
        );
    }
    Some(drops.iter().sum::<f64>() / drops.len() as f64)
}

fn gravimetric(sheet: &mut Sheet<'_>) -> Option<Limit> {
    let (mass, volume) = (sheet.needed(&MASS), sheet.needed(&VOLUME));
    let (mass, volume) = (mass?, volume?);
    let limit = mass * 1000.0 / volume;
    expected(
        sheet,
        limit,
        1.0,
        "for solids",
        &format!("Filtering {} mL would reach that.", long(mass * 1000.0)),
    );
    let working = format!(
        "mass × 1000 ÷ sample = {} × 1000 ÷ {}",
        long(mass),
        long(volume)
    );
    converted(
        sheet,
        &["mg/L"],
        (limit, working, "{least-mass}*1000/{sample-volume}".into()),
    )
}

fn bod(sheet: &mut Sheet<'_>) -> Option<Limit> {
    let dilution = sheet.positive(&DILUTION)?;
    if dilution < 1.0 {
        sheet.field_problem(&DILUTION, "It must be 1 or more.");
        return None;
    }
    let working = format!("least depletion × dilution = 2 mg/L × {}", long(dilution));
    converted(
        sheet,
        &["mg/L"],
        (2.0 * dilution, working, "2*{least-dilution}".into()),
    )
}

fn chlorine(sheet: &mut Sheet<'_>) -> Option<Limit> {
    let factor = conversion(sheet, &["mg/L"])?;
    let Some(achieved) = sheet.positive(&ACHIEVED) else {
        sheet
            .conclusions
            .push("This is the limit that the guidance expects a lab to reach, not one that you measured.".into());
        return Some((
            0.05 * factor,
            "the guidance's expected 0.05 mg/L".into(),
            String::new(),
        ));
    };
    expected(
        sheet,
        achieved / factor,
        0.05,
        "for residual chlorine",
        "Consider the electrode method.",
    );
    Some((achieved, "as entered".into(), "{achieved-limit}".into()))
}

fn isotope(sheet: &mut Sheet<'_>) -> Option<Limit> {
    let [noise, standard, height, response, extracted, solids] = [
        &NOISE,
        &STANDARD_MASS,
        &HEIGHT,
        &RESPONSE,
        &EXTRACTED,
        &SOLIDS,
    ]
    .map(|field| sheet.needed(field));
    let (noise, standard, height, response, extracted, solids) = (
        noise?,
        standard?,
        height?,
        response?,
        extracted?,
        solids? / 100.0,
    );
    if solids > 1.0 {
        sheet.field_problem(&SOLIDS, "It cannot be over 100.");
        return None;
    }
    let bottom = [height, response, extracted, solids].map(long).join(" × ");
    let working = format!(
        "N × 2.5 × Qis ÷ (His × RRF × W × S) = {} × 2.5 × {} ÷ ({bottom})",
        long(noise),
        long(standard)
    );
    let formula = "{noise}*2.5*{internal-standard}/({standard-height}*{response-factor}*{amount-extracted}*{percent-solids}/100)";
    let limit = noise * 2.5 * standard / (height * response * extracted * solids);
    let (limit, working, formula) =
        converted(sheet, &["ng/L", "ng/g"], (limit, working, formula.into()))?;
    sheet
        .figure("edl", "Estimated detection limit", limit)
        .working(working)
        .formula(&formula);
    Some(match sheet.positive(&LD) {
        Some(ld) => (
            limit.max(ld),
            "the higher of the estimate and Ld".into(),
            "MAX({edl},{stated-ld})".into(),
        ),
        None => (limit, "the estimate".into(), "{edl}".into()),
    })
}
