//! What a permit says for a test at a sampling point, from a month on.

use rust_decimal::Decimal;

use super::counting::{CountingRules, LabRules};
use super::form::{CODE, HIGH_COUNT, STYLE, WHOSE_RULES};
use super::rules::codes::WisconsinCode;
use super::rules::figures::{FigureId, is_arithmetic};
use super::rules::months::{Average, AveragingTerms, POUNDS_A_GALLON};
use super::rules::qualify::ReportStyle;
use crate::Day;
use crate::catalogue::Averaging;
use crate::study::reading::{Comma, NotANumber, read_number};
use crate::study::{Field, units};
use crate::words::quoted;

/// A limit as it was entered. It is `None` if its box was left empty.
type Entered = Option<Result<Decimal, NotANumber>>;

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
    pub(super) limits: [Entered; FigureId::ALL.len()],
    high_count: Entered,
    pub(super) settings: Settings,
    /// The parts of its stored text that could not be understood.
    pub(super) unknown: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settings {
    /// If this is true, `rules` are filled in from the lab's for the month being reported.
    pub(super) follows_lab: bool,
    rules: CountingRules,
    pub(super) code: WisconsinCode,
    pub(super) style: ReportStyle,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BadPermit {
    #[error("{0} {1}")]
    Unreadable(&'static str, NotANumber),
    #[error("{0} must be greater than zero. Leave it empty if your permit has no such limit.")]
    NotPositive(&'static str),
    #[error(
        "{0} is in units that cannot be converted to the test's units. Enter it in the test's \
         units."
    )]
    OtherUnits(&'static str),
    #[error("The daily minimum is above the daily maximum. Check both against your permit.")]
    MinimumAboveMaximum,
    #[error("{0} must be a percentage, up to 100. For 85%, enter 85.")]
    NotAPercentage(&'static str),
    #[error(
        "Enter both the share of results that may be high, and the number that a high result is above."
    )]
    HalfAShare,
    #[error("{} is not a permit limit or a setting. Open the permit, and save it again.", quoted(.0))]
    Unknown(String),
}

impl BadPermit {
    /// Whether this is one of the boxes to correct.
    pub(super) fn is_about(&self, field: &Field) -> bool {
        match self {
            Self::Unreadable(label, _)
            | Self::NotPositive(label)
            | Self::OtherUnits(label)
            | Self::NotAPercentage(label) => *label == field.label,
            Self::MinimumAboveMaximum => [FigureId::DailyMinimum, FigureId::DailyMaximum]
                .map(FigureId::field)
                .contains(&field),
            Self::HalfAShare => [FigureId::ShareAbove.field(), &HIGH_COUNT].contains(&field),
            Self::Unknown(_) => false,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            follows_lab: WHOSE_RULES.default_value(),
            rules: CountingRules::default(),
            code: CODE.default_value(),
            style: STYLE.default_value(),
        }
    }
}

impl Settings {
    /// Returns `None` if no setting has this key, or the text is not one of its options.
    fn set(&mut self, key: &str, stored: &str) -> Option<()> {
        match key {
            _ if key == WHOSE_RULES.key => self.follows_lab = WHOSE_RULES.parse(stored)?,
            _ if key == CODE.key => self.code = CODE.parse(stored)?,
            _ if key == STYLE.key => self.style = STYLE.parse(stored)?,
            _ => self.rules.set(key, stored)?,
        }
        Some(())
    }

    /// NR 809 counts a non-detect as zero, whatever was chosen.
    pub(super) fn rules(&self) -> CountingRules {
        match self.code {
            WisconsinCode::Nr809 => CountingRules {
                non_detect: 0.0,
                ..self.rules
            },
            _ => self.rules,
        }
    }

    /// Each setting that bears on the figures, with the stored text of its option.
    pub(super) fn stored(&self) -> impl Iterator<Item = (&'static Field, &'static str)> + use<> {
        self.rules().boxes().into_iter().chain([
            (&CODE.field, CODE.stored(&self.code)),
            (&STYLE.field, STYLE.stored(&self.style)),
        ])
    }
}

fn converted(
    label: &'static str,
    entered: &Entered,
    from: &str,
    to: &str,
) -> Result<Option<Decimal>, BadPermit> {
    match entered {
        None => Ok(None),
        Some(Err(cause)) => Err(BadPermit::Unreadable(label, cause.clone())),
        Some(Ok(limit)) if *limit <= Decimal::ZERO => Err(BadPermit::NotPositive(label)),
        Some(Ok(limit)) => units::convert(*limit, from, to)
            .map(Some)
            .ok_or(BadPermit::OtherUnits(label)),
    }
}

impl Permit {
    /// The permit that a filled-in form describes. `boxes` are by their fields' keys.
    pub fn from_form<'a>(
        point: &str,
        from: Option<Day>,
        units: &str,
        boxes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, BadPermit> {
        let mut permit = Self {
            point: point.trim().into(),
            from,
            units: units.into(),
            ..Self::default()
        };
        for (key, text) in boxes {
            permit.read_box(key, text, units);
        }
        if permit.settings.follows_lab {
            permit.settings.rules = CountingRules::default();
        }
        let first_problem = permit.problems(units).next();
        first_problem.map_or(Ok(permit), Err)
    }

    /// The text of each box, for a form that shows concentrations in `units`.
    pub fn to_form(&self, units: &str) -> Vec<(&'static Field, String)> {
        let text = |entered: &Entered, converted: Result<Option<Decimal>, _>| match entered {
            None => String::new(),
            Some(Err(unreadable)) => unreadable.text.clone(),
            Some(Ok(as_entered)) => converted.ok().flatten().unwrap_or(*as_entered).to_string(),
        };
        let limits = FigureId::ALL.map(|id| {
            let entered = &self.limits[id as usize];
            (id.field(), text(entered, self.limit(id, units)))
        });
        let high_count = (&HIGH_COUNT, text(&self.high_count, self.high_count(units)));
        let whose = (
            &WHOSE_RULES.field,
            WHOSE_RULES.stored(&self.settings.follows_lab),
        );
        let settings = [whose].into_iter().chain(self.settings.stored());
        let settings = settings.map(|(field, stored)| (field, stored.into()));
        limits
            .into_iter()
            .chain([high_count])
            .chain(settings)
            .collect()
    }

    /// The permit of a test that has none: it has no limits, and follows the lab's rules.
    pub(super) fn none() -> Self {
        let mut permit = Self::default();
        permit.settings.follows_lab = true;
        permit
    }

    pub(super) fn without_limits(self) -> Self {
        Self {
            from: None,
            limits: Default::default(),
            high_count: None,
            ..self
        }
    }

    /// Fills in the lab's rules, unless the permit has its own.
    pub(super) fn under(mut self, lab: LabRules) -> Self {
        if self.settings.follows_lab {
            self.settings.rules = lab.rules;
            self.unknown.extend(lab.unknown);
        }
        self
    }

    /// Parses one limit or setting. A concentration is in `units`.
    pub(super) fn read_box(&mut self, key: &str, text: &str, units: &str) {
        let text = text.trim();
        let mut figures = FigureId::ALL.into_iter();
        if let Some(figure) = figures.find(|figure| figure.field().key == key) {
            let number = text.strip_suffix('%').filter(|_| figure.is_percent());
            self.limits[figure as usize] =
                read_number(number.unwrap_or(text), figure.units(units), Comma::Open).transpose();
        } else if key == HIGH_COUNT.key {
            self.high_count = read_number(text, units, Comma::Open).transpose();
        } else if !text.is_empty() && self.settings.set(key, text).is_none() {
            self.unknown.push(format!("{key} {text}"));
        }
    }

    /// The limit on a figure. A concentration is given in `units`.
    pub fn limit(&self, figure: FigureId, units: &str) -> Result<Option<Decimal>, BadPermit> {
        let (label, entered) = (figure.field().label, &self.limits[figure as usize]);
        match entered {
            // Excel holds 85% as 0.85, and any removal would meet that.
            Some(Ok(share))
                if figure == FigureId::PercentRemoval
                    && (Decimal::ZERO..=Decimal::ONE).contains(share) =>
            {
                Err(BadPermit::NotAPercentage(label))
            }
            Some(Ok(percent)) if figure.is_percent() => {
                let is_percentage = (Decimal::ZERO..=Decimal::ONE_HUNDRED).contains(percent);
                let percent = is_percentage.then_some(Some(*percent));
                percent.ok_or(BadPermit::NotAPercentage(label))
            }
            _ => converted(
                label,
                entered,
                figure.units(&self.units),
                figure.units(units),
            ),
        }
    }

    /// The number that a high count of bacteria is above, in `units`.
    pub(super) fn high_count(&self, units: &str) -> Result<Option<Decimal>, BadPermit> {
        converted(HIGH_COUNT.label, &self.high_count, &self.units, units)
    }

    pub(super) fn problems(&self, units: &str) -> impl Iterator<Item = BadPermit> {
        let limit = |figure| self.limit(figure, units).ok().flatten();
        let range = limit(FigureId::DailyMinimum).zip(limit(FigureId::DailyMaximum));
        let is_upside_down = range.is_some_and(|(least, most)| least > most);
        let is_half_a_share =
            self.limits[FigureId::ShareAbove as usize].is_some() != self.high_count.is_some();
        let figures = FigureId::ALL.into_iter();
        figures
            .filter_map(move |figure| self.limit(figure, units).err())
            .chain(self.high_count(units).err())
            .chain(is_half_a_share.then_some(BadPermit::HalfAShare))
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
        let rules = self.settings.rules();
        AveragingTerms {
            averaging,
            code: self.settings.code,
            non_detect: rules.non_detect,
            estimate: rules.estimate.filter(|_| is_arithmetic(averaging)),
            average: if is_arithmetic(averaging) {
                rules.average
            } else {
                Average::Mean
            },
            week: rules.week,
            to_load: units::to_mg_per_litre(units)
                .filter(|_| is_arithmetic(averaging))
                .map(|shift| POUNDS_A_GALLON * 10_f64.powi(shift)),
        }
    }
}
