//! One sampling point's permit as a table: tests down, and limits across.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::assess::points;
use super::counting::CountingRules;
use super::form::{CODE, HIGH_COUNT, STYLE, WHOSE_RULES, setting_applies};
use super::permit::{BadPermit, Permit};
use super::permits::{NewPoint, Permits};
use super::rules::figures::FigureId;
use crate::Day;
use crate::catalogue::Averaging;
use crate::study::field::UNITS;
use crate::study::{Field, Study};
use crate::text::same_name;

#[derive(Clone, Debug, PartialEq)]
pub struct PermitTable {
    pub point: String,
    /// The table shows the limits that hold from this month, or from the start.
    pub from: Option<Day>,
    /// These are all the months from which a test has had other limits here, oldest first.
    pub periods: Vec<Option<Day>>,
    pub rows: Vec<PermitRow>,
    /// The table was opened for this month.
    month: Option<Day>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PermitRow {
    pub test_id: String,
    pub name: String,
    pub units: String,
    pub averaging: Averaging,
    /// This is the permit as it was when the table was opened.
    opened: Permit,
    /// This has the text of each box, by its field's key.
    boxes: BTreeMap<&'static str, String>,
    /// The test has limits at another point, and nobody has said whether they apply here.
    pub(crate) question: Option<NewPoint>,
}

/// What the user's changes to a permit mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PermitChange {
    /// Each limit was mistyped or left out, and so is corrected back to when its permit began.
    Correction,
    NewFrom(Day),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{test}: {problem}")]
pub struct BadRow {
    pub test: String,
    pub problem: BadPermit,
}

/// A longer period's limit is seldom the higher one, so the two numbers may be in each other's boxes.
#[derive(Clone, Debug, PartialEq)]
pub struct SwappedLimits {
    pub(super) test: String,
    pub(super) averaging: Averaging,
    pub(super) shorter: FigureId,
    pub(super) longer: FigureId,
}

/// One box that the user has changed.
pub struct ChangedBox<'a> {
    pub row: &'a PermitRow,
    pub field: &'static Field,
    pub before: String,
    pub now: &'a str,
}

fn permits_of(test: &Study) -> Permits {
    Permits::of(test, test.get(&UNITS))
}

/// Lists each point that has samples or a permit, as it is first spelled.
pub fn known_points(tests: &[Arc<Study>]) -> Vec<String> {
    let mut known = Vec::<String>::new();
    for test in tests {
        let permitted = permits_of(test).all.into_iter().map(|permit| permit.point);
        for point in points(test).into_iter().map(String::from).chain(permitted) {
            if !known.iter().any(|other| same_name(other, &point)) {
                known.push(point);
            }
        }
    }
    known
}

/// Names the tests with a permit that does not follow the lab's rules in this month.
pub fn tests_with_own_rules(tests: &[Arc<Study>], month: Day) -> Vec<String> {
    let has_own = |test: &&Arc<Study>| {
        let permits = permits_of(test);
        let mut each = permits
            .all
            .iter()
            .map(|any| permits.at(&any.point, month, false));
        test.test().averaging() != Averaging::Extremes && each.any(|own| !own.settings.follows_lab)
    };
    tests
        .iter()
        .filter(has_own)
        .map(|test| test.name().into())
        .collect()
}

impl PermitTable {
    /// Gives the limits that hold in the month that begins on `month`, or from the start. `tests`
    /// must have been given the lab's rules.
    pub fn of(tests: &[Arc<Study>], point: &str, month: Option<Day>) -> Self {
        let mut periods = BTreeSet::from([None]);
        let mut row = |test: &Arc<Study>| {
            let permits = permits_of(test);
            let own = permits
                .all
                .iter()
                .filter(|own| same_name(&own.point, point));
            periods.extend(own.map(|own| own.from));
            let is_only_point = matches!(points(test)[..], [only] if same_name(only, point));
            let opened = permits.at(point, month, is_only_point);
            let has_namesake = tests
                .iter()
                .any(|own| own.id != test.id && own.name() == test.name());
            let units = test.get(&UNITS);
            let boxes = opened.to_form(units).into_iter();
            PermitRow {
                test_id: test.id.clone(),
                name: if has_namesake {
                    test.title()
                } else {
                    test.name().into()
                },
                units: units.into(),
                averaging: test.test().averaging(),
                boxes: boxes.map(|(field, text)| (field.key, text)).collect(),
                opened,
                question: permits.question(point),
            }
        };
        let rows = tests.iter().map(&mut row).collect();
        Self {
            point: point.into(),
            from: periods
                .iter()
                .copied()
                .rfind(|from| *from <= month)
                .flatten(),
            periods: periods.into_iter().collect(),
            rows,
            month,
        }
    }

    /// Makes the same changes to the tests as they are now, so that what someone else has changed
    /// while the table was open is kept. A number stays in the units that it was typed in.
    pub fn rebased_on(&self, tests: &[Arc<Study>]) -> Self {
        let mut fresh = Self::of(tests, &self.point, self.month);
        for row in &mut fresh.rows {
            match self.rows.iter().find(|own| own.test_id == row.test_id) {
                Some(own) if own.units != row.units => row.clone_from(own),
                Some(own) => own
                    .changes()
                    .for_each(|changed| row.set(changed.field, changed.now)),
                None => {}
            }
        }
        fresh
    }

    pub fn changes(&self) -> impl Iterator<Item = ChangedBox<'_>> {
        self.rows.iter().flat_map(PermitRow::changes)
    }

    /// A point's first limits hold from the start. Any later change must be explained.
    pub fn needs_explaining(&self) -> bool {
        let had_limits = self.rows.iter().any(|row| row.opened.has_limits());
        (had_limits || self.periods.len() > 1) && self.changes().next().is_some()
    }

    pub fn first_problem(&self) -> Option<BadRow> {
        self.rows
            .iter()
            .find_map(|row| row.permit(&self.point, None).err())
    }

    /// Only a row that has just been changed is asked about, since a permit may really be so.
    pub fn swapped_limits(&self) -> Option<SwappedLimits> {
        let rows = self.rows.iter();
        rows.filter(|row| row.changes().next().is_some())
            .find_map(PermitRow::swapped_limits)
    }

    /// Names another point whose limits may be meant for this one too.
    pub fn point_to_copy(&self) -> Option<&str> {
        let mut asked = self.rows.iter().filter(|row| !row.opened.has_limits());
        Some(&asked.find_map(|row| row.question.as_ref())?.other)
    }

    /// Fills each row that has no limits from another point's table of the same tests.
    pub fn copy_from(&mut self, other: &Self) {
        for (row, theirs) in self.rows.iter_mut().zip(&other.rows) {
            if !row.opened.has_limits() && theirs.opened.has_limits() {
                row.boxes.clone_from(&theirs.boxes);
            }
        }
    }
}

impl PermitRow {
    pub fn text(&self, field: &Field) -> &str {
        self.boxes.get(field.key).map_or("", String::as_str)
    }

    pub fn set(&mut self, field: &'static Field, text: &str) {
        self.boxes.insert(field.key, text.into());
    }

    /// A limit that does not suit the test still has its box, so that it can be cleared.
    pub fn has_box(&self, field: &Field) -> bool {
        let is_figures = |id: &FigureId| {
            id.field() == field || (*id == FigureId::ShareAbove && *field == HIGH_COUNT)
        };
        FigureId::ALL
            .into_iter()
            .find(is_figures)
            .is_some_and(|id| {
                id.can_be_limited(self.averaging, &self.units)
                    || self.opened.limit(id, &self.units) != Ok(None)
            })
    }

    pub fn label(&self, field: &'static Field) -> &'static str {
        let figure = FigureId::ALL.into_iter().find(|id| id.field() == field);
        figure.map_or(field.label, |id| id.label(self.averaging))
    }

    pub fn follows_lab(&self) -> bool {
        WHOSE_RULES.parse(self.text(&WHOSE_RULES)) == Some(true)
    }

    /// Lists the boxes that say how this test's results are counted, starting with whose rules
    /// hold. There are none for a test that is never averaged.
    pub fn rule_boxes(&self) -> Vec<&'static Field> {
        let mut own = CountingRules::default()
            .boxes()
            .map(|(field, _)| field)
            .to_vec();
        own.retain(|field| setting_applies(field, self.averaging));
        match own[..] {
            [] => vec![],
            _ if self.follows_lab() => vec![&WHOSE_RULES.field],
            _ => [vec![&WHOSE_RULES.field], own].concat(),
        }
    }

    /// Lists the boxes that a wastewater plant seldom needs.
    pub fn unusual_boxes(&self) -> Vec<&'static Field> {
        let mut boxes = vec![&CODE.field, &STYLE.field];
        boxes.retain(|field| setting_applies(field, self.averaging));
        boxes
    }

    pub fn is_at_fault(&self, field: &Field) -> bool {
        self.permit("", None)
            .is_err_and(|bad| bad.problem.is_about(field))
    }

    fn swapped_limits(&self) -> Option<SwappedLimits> {
        let permit = self.permit("", None).ok()?;
        let limit = |figure| permit.limit(figure, &self.units).ok().flatten();
        let is_swapped = |[shorter, longer]: &[FigureId; 2]| {
            let both = limit(*shorter).zip(limit(*longer));
            both.is_some_and(|(shorter, longer)| shorter < longer)
        };
        let [shorter, longer] = FigureId::SHORTER_AND_LONGER.into_iter().find(is_swapped)?;
        Some(SwappedLimits {
            test: self.name.clone(),
            averaging: self.averaging,
            shorter,
            longer,
        })
    }

    fn changes(&self) -> impl Iterator<Item = ChangedBox<'_>> {
        let shown = [self.rule_boxes(), self.unusual_boxes()].concat();
        let opened = self.opened.to_form(&self.units).into_iter();
        opened.filter_map(move |(field, before)| {
            let now = self.text(field).trim();
            let is_shown = field.options().is_empty() || shown.contains(&field);
            (is_shown && before != now).then_some(ChangedBox {
                row: self,
                field,
                before,
                now,
            })
        })
    }

    fn permit(&self, point: &str, from: Option<Day>) -> Result<Permit, BadRow> {
        let boxes = self.boxes.iter().map(|(key, text)| (*key, text.as_str()));
        Permit::from_form(point, from, &self.units, boxes).map_err(|problem| BadRow {
            test: self.name.clone(),
            problem,
        })
    }

    /// Gives the key and the text of the test's field that saving the row sets, if it sets one. A
    /// row that was left as it is still answers whether another point's limits apply.
    pub(crate) fn to_store(
        &self,
        point: &str,
        change: PermitChange,
    ) -> Result<Option<[String; 2]>, BadRow> {
        if self.changes().next().is_none() && self.opened.unknown.is_empty() {
            let asked = self.question.as_ref().map(|asked| NewPoint {
                point: point.into(),
                other: asked.other.clone(),
            });
            return Ok(
                asked.map(|asked| [asked.key(), asked.answer(self.opened.has_limits()).into()])
            );
        }
        let from = match change {
            PermitChange::Correction => self.opened.from,
            PermitChange::NewFrom(month) => Some(month),
        };
        let mut permit = self.permit(point, from)?;
        // The stored permit may spell its point in another case, and is then still the one to change.
        if same_name(&self.opened.point, point) {
            permit.point.clone_from(&self.opened.point);
        }
        Ok(Some([permit.key(), permit.stored_text()]))
    }
}
