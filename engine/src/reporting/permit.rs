//! What a permit says for a test at a sampling point, from a month on.

use rust_decimal::Decimal;

use super::form::{AVERAGE, CODE, ESTIMATES, NON_DETECTS, SETTINGS, STYLE, WEEK};
use super::rules::codes::WisconsinCode;
use super::rules::figures::{FigureId, is_arithmetic};
use super::rules::months::{Average, AveragingTerms, POUNDS_A_GALLON};
use super::rules::qualify::ReportStyle;
use super::rules::weeks::Week;
use crate::Day;
use crate::catalogue::Averaging;
use crate::study::reading::{Comma, NotANumber, read_number};
use crate::study::{Field, dates, units};
use crate::words::quoted;

pub const LOAD_UNITS: &str = "lb/day";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Permit {
    /// The point is empty in the permit for samples that name none.
    pub point: String,
    /// The first day of a month, or `None` for a permit that holds from the start.
    pub from: Option<Day>,
    /// The permit's concentrations were entered in these units. If this is empty, they are in the
    /// test's units.
    pub(super) units: String,
    /// There is one limit for each of [`FigureId::ALL`].
    pub(super) limits: [Option<Result<Decimal, NotANumber>>; FigureId::ALL.len()],
    pub(super) settings: Settings,
    /// The parts of its stored text that could not be understood.
    pub(super) unknown: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settings {
    non_detect: f64,
    estimate: Option<f64>,
    average: Average,
    week: Week,
    pub(super) code: WisconsinCode,
    pub(super) style: ReportStyle,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BadPermit {
    #[error("{0}: {1}")]
    Unreadable(&'static str, NotANumber),
    #[error("{0}: it must be greater than zero.")]
    NotPositive(&'static str),
    #[error("{0}: its units cannot be converted to the test's.")]
    OtherUnits(&'static str),
    #[error("The daily minimum is above the daily maximum. Check both against your permit.")]
    MinimumAboveMaximum,
    #[error("From month: write it like 2026-03, or leave it empty for the start.")]
    NoMonth,
    #[error("{} is not a limit or a setting. Change the permit, and save it again.", quoted(.0))]
    Unknown(String),
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            non_detect: NON_DETECTS.default_value(),
            estimate: ESTIMATES.default_value(),
            average: AVERAGE.default_value(),
            week: WEEK.default_value(),
            code: CODE.default_value(),
            style: STYLE.default_value(),
        }
    }
}

impl Settings {
    /// Returns `None` if no setting has this key, or the text is not one of its options.
    fn set(&mut self, key: &str, stored: &str) -> Option<()> {
        match key {
            _ if key == NON_DETECTS.key => self.non_detect = NON_DETECTS.parse(stored)?,
            _ if key == ESTIMATES.key => self.estimate = ESTIMATES.parse(stored)?,
            _ if key == AVERAGE.key => self.average = AVERAGE.parse(stored)?,
            _ if key == WEEK.key => self.week = WEEK.parse(stored)?,
            _ if key == CODE.key => self.code = CODE.parse(stored)?,
            _ if key == STYLE.key => self.style = STYLE.parse(stored)?,
            _ => return None,
        }
        Some(())
    }

    /// NR 809 counts a non-detect as zero, whatever was chosen.
    fn non_detect(&self) -> f64 {
        if self.code == WisconsinCode::Nr809 {
            0.0
        } else {
            self.non_detect
        }
    }

    /// Each of [`SETTINGS`], with the stored text of its option.
    pub(super) fn stored(&self) -> impl Iterator<Item = (&'static Field, &'static str)> + use<> {
        SETTINGS.into_iter().zip([
            NON_DETECTS.stored(&self.non_detect()),
            ESTIMATES.stored(&self.estimate),
            AVERAGE.stored(&self.average),
            WEEK.stored(&self.week),
            CODE.stored(&self.code),
            STYLE.stored(&self.style),
        ])
    }
}

/// The units of a figure, for a test in `units`.
pub(super) fn units_of(figure: FigureId, units: &str) -> &str {
    if figure.is_load() { LOAD_UNITS } else { units }
}

impl Permit {
    /// The permit that a filled-in form describes. `boxes` are by their fields' keys.
    pub fn from_form<'a>(
        point: &str,
        from: &str,
        units: &str,
        boxes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, BadPermit> {
        let month = Day::from_iso(&format!("{}-01", from.trim())).map(Some);
        let month = month.or_else(|| dates::read_alone(from).ok());
        let mut permit = Self {
            point: point.trim().into(),
            from: month.ok_or(BadPermit::NoMonth)?.map(Day::month_start),
            units: units.into(),
            ..Self::default()
        };
        for (key, text) in boxes {
            permit.read_box(key, text, units);
        }
        let first_problem = permit.problems(units).next();
        first_problem.map_or(Ok(permit), Err)
    }

    /// The text of each box, for a form that shows concentrations in `units`.
    pub fn to_form(&self, units: &str) -> Vec<(&'static Field, String)> {
        let text =
            |figure: FigureId| match (&self.limits[figure as usize], self.limit(figure, units)) {
                (None, _) => String::new(),
                (Some(Err(unreadable)), _) => unreadable.text.clone(),
                (Some(Ok(as_entered)), converted) => {
                    converted.ok().flatten().unwrap_or(*as_entered).to_string()
                }
            };
        let limits = FigureId::ALL.map(|figure| (figure.field(), text(figure)));
        let settings = self
            .settings
            .stored()
            .map(|(field, stored)| (field, stored.into()));
        limits.into_iter().chain(settings).collect()
    }

    /// Parses one limit or setting. A concentration is in `units`.
    pub(super) fn read_box(&mut self, key: &str, text: &str, units: &str) {
        let text = text.trim();
        let mut figures = FigureId::ALL.into_iter();
        if let Some(figure) = figures.find(|figure| figure.field().key == key) {
            self.limits[figure as usize] =
                read_number(text, units_of(figure, units), Comma::Open).transpose();
        } else if !text.is_empty() && self.settings.set(key, text).is_none() {
            self.unknown.push(format!("{key} {text}"));
        }
    }

    /// The limit on a figure. A concentration is given in `units`.
    pub fn limit(&self, figure: FigureId, units: &str) -> Result<Option<Decimal>, BadPermit> {
        let label = figure.field().label;
        match &self.limits[figure as usize] {
            None => Ok(None),
            Some(Err(cause)) => Err(BadPermit::Unreadable(label, cause.clone())),
            Some(Ok(limit)) if *limit <= Decimal::ZERO => Err(BadPermit::NotPositive(label)),
            Some(Ok(limit)) => units::convert(
                *limit,
                units_of(figure, &self.units),
                units_of(figure, units),
            )
            .map(Some)
            .ok_or(BadPermit::OtherUnits(label)),
        }
    }

    pub(super) fn problems(&self, units: &str) -> impl Iterator<Item = BadPermit> {
        let limit = |figure| self.limit(figure, units).ok().flatten();
        let range = limit(FigureId::DailyMinimum).zip(limit(FigureId::DailyMaximum));
        let is_upside_down = range.is_some_and(|(least, most)| least > most);
        let figures = FigureId::ALL.into_iter();
        figures
            .filter_map(move |figure| self.limit(figure, units).err())
            .chain(is_upside_down.then_some(BadPermit::MinimumAboveMaximum))
            .chain(self.unknown.iter().cloned().map(BadPermit::Unknown))
    }

    pub fn has_limits(&self) -> bool {
        self.limits.iter().any(Option::is_some)
    }

    pub(super) fn limits_a_load(&self) -> bool {
        let mut limits = FigureId::ALL.iter().zip(&self.limits);
        limits.any(|(figure, limit)| limit.is_some() && figure.is_load())
    }

    /// What the month's rules need to know of it, for a test in `units`.
    pub(super) fn terms(&self, units: &str, averaging: Averaging) -> AveragingTerms {
        let settings = &self.settings;
        AveragingTerms {
            averaging,
            code: settings.code,
            non_detect: settings.non_detect(),
            estimate: settings.estimate.filter(|_| is_arithmetic(averaging)),
            average: if is_arithmetic(averaging) {
                settings.average
            } else {
                Average::Mean
            },
            week: settings.week,
            to_load: units::to_mg_per_litre(units)
                .filter(|_| is_arithmetic(averaging))
                .map(|shift| POUNDS_A_GALLON * 10_f64.powi(shift)),
        }
    }
}
