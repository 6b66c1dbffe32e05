//! Reads the inputs of the chosen kind of test.

use super::form::{
    ACHIEVED, DILUTION, DROPS, EXTRACTED, HEIGHT, KIND, LD, MASS, NOISE, NORMALITY, RESOLUTION,
    RESPONSE, SOLIDS, STANDARD_MASS, TestKind, VOLUME, WEIGHT,
};
use super::rules::{
    CalculatedLimit, CalculationBasis, DropCount, ExpectedLimit, Findings, IsotopeDilution,
    Titration, Weighing,
};
use crate::procedures::common::assess as common;
use crate::procedures::problem::FieldProblem;
use crate::procedures::reader::StudyReader;
use crate::study::reading::read_number;
use crate::study::{field, units};

const MG_PER_LITRE: &[&str] = &["mg/L"];
const NANOGRAMS: &[&str] = &["ng/L", "ng/g"];

pub(super) fn study(reader: &mut StudyReader<'_>) -> Findings {
    let mut found = Findings::default();
    let shift = match reader.chosen(&KIND) {
        TestKind::Gravimetric => gravimetric(reader, &mut found),
        TestKind::Bod => bod(reader, &mut found),
        TestKind::Chlorine => chlorine(reader, &mut found),
        TestKind::Isotope => isotope(reader, &mut found),
        TestKind::Resolution => {
            found.basis = reader.needed(&RESOLUTION).map(CalculationBasis::Resolution);
            Some(0)
        }
        TestKind::Titration => titration(reader, &mut found),
    };
    found.limit = found
        .basis
        .as_ref()
        .zip(shift)
        .map(|(basis, shift)| CalculatedLimit {
            shift,
            reported: common::report_limits(reader, basis.limit(shift), None),
            required: common::required(reader, Some(basis.limit(shift)), None),
        });
    found
}

/// The power of ten that turns a limit in one of `from` into the study's units. A study with no
/// units takes the first. Each kind of test below gives this, once it has what it needs.
fn shift(reader: &mut StudyReader<'_>, from: &'static [&'static str]) -> Option<i32> {
    if reader.units.is_empty() {
        reader.units = from[0];
    }
    // Only the first word is the unit, as in `mg/L as CaCO3`.
    let unit = reader
        .units
        .split(' ')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let unit = unit.replace("ppm", "mg/l").replace("ppb", "ug/l");
    let shift = from.iter().find_map(|from| units::shift(from, &unit));
    if shift.is_none() {
        reader.reject(&field::UNITS, FieldProblem::NotConvertibleFrom(from));
    }
    shift
}

fn titration(reader: &mut StudyReader<'_>, found: &mut Findings) -> Option<i32> {
    let drops = drops(reader)
        .map_err(|cause| reader.reject(&DROPS, cause))
        .ok();
    let drop_ml = drops.and_then(|drops| match drops.len() {
        0 => reader.needed(&DROPS),
        count => {
            found.drops = (count > 1).then_some(DropCount(count));
            Some(drops.iter().sum::<f64>() / count as f64)
        }
    });
    let [normality, weight, volume] =
        [&NORMALITY, &WEIGHT, &VOLUME].map(|field| reader.needed(field));
    let titration = Titration {
        drop_ml: drop_ml?,
        normality: normality?,
        equivalent_weight: weight?,
        sample_ml: volume?,
    };
    if reader.study.name().to_lowercase().contains("ammonia") {
        found.expected = Some(ExpectedLimit::Ammonia(titration.limit()));
    }
    found.basis = Some(CalculationBasis::Titration(titration));
    shift(reader, MG_PER_LITRE)
}

fn drops(reader: &StudyReader<'_>) -> Result<Vec<f64>, FieldProblem> {
    let each = reader
        .get(&DROPS)
        .split([' ', ';', '\t'])
        .map(|text| text.trim_end_matches(','));
    let read = |text| {
        let drop = read_number(text, "mL", reader.comma)?.map(|value| value.as_f64());
        drop.filter(|drop| *drop > 0.0)
            .ok_or(FieldProblem::NotPositive)
    };
    each.filter(|text| !text.is_empty()).map(read).collect()
}

fn gravimetric(reader: &mut StudyReader<'_>, found: &mut Findings) -> Option<i32> {
    let (least_mg, sample_ml) = reader.needed(&MASS).zip(reader.needed(&VOLUME))?;
    let weighing = Weighing {
        least_mg,
        sample_ml,
    };
    found.expected = Some(ExpectedLimit::Solids {
        limit: weighing.limit(),
        ml_to_filter: weighing.ml_to_filter(),
    });
    found.basis = Some(CalculationBasis::Weighing(weighing));
    shift(reader, MG_PER_LITRE)
}

fn bod(reader: &mut StudyReader<'_>, found: &mut Findings) -> Option<i32> {
    let dilution = reader.positive(&DILUTION)?;
    if dilution < 1.0 {
        reader.reject(&DILUTION, FieldProblem::BelowOne);
        return None;
    }
    found.basis = Some(CalculationBasis::Bod { dilution });
    shift(reader, MG_PER_LITRE)
}

fn chlorine(reader: &mut StudyReader<'_>, found: &mut Findings) -> Option<i32> {
    let shift = shift(reader, MG_PER_LITRE)?;
    let achieved = reader.positive(&ACHIEVED);
    found.expected = achieved.map(|limit| ExpectedLimit::Chlorine(limit / 10_f64.powi(shift)));
    found.basis = Some(achieved.map_or(
        CalculationBasis::ExpectedChlorine,
        CalculationBasis::AchievedChlorine,
    ));
    Some(shift)
}

fn isotope(reader: &mut StudyReader<'_>, found: &mut Findings) -> Option<i32> {
    let [noise, standard, height, response, extracted, solids] = [
        &NOISE,
        &STANDARD_MASS,
        &HEIGHT,
        &RESPONSE,
        &EXTRACTED,
        &SOLIDS,
    ]
    .map(|field| reader.needed(field));
    let mut isotope = IsotopeDilution {
        noise: noise?,
        standard_ng: standard?,
        standard_height: height?,
        response_factor: response?,
        extracted: extracted?,
        solids: solids? / 100.0,
        ld: None,
    };
    if isotope.solids > 1.0 {
        reader.reject(&SOLIDS, FieldProblem::OverHundred);
        return None;
    }
    let shift = shift(reader, NANOGRAMS)?;
    isotope.ld = reader.positive(&LD);
    found.basis = Some(CalculationBasis::Isotope(isotope));
    Some(shift)
}
