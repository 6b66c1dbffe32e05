//! The stock standard that a test's spikes are made from.
//!
//! Only Plan a study has these fields on its form. Elsewhere they serve the recipe alone, so they
//! change no verdict and are not printed on a record.

use super::field::{Field, Input};
use super::reading::{Comma, NumberParts, read_number};
use super::{Column, Kind, Study, dates, field, short_date, units};
use crate::Day;

pub static STOCK: Field = Field::new("stock", "Stock standard", Input::Concentration);
pub static FLASK: Field =
    Field::new("final-volume", "Volume to prepare (mL)", Input::Number).or("100");
pub static LOT: Field = Field::new("stock-lot", "Stock lot", Input::Text);
pub static LOT_SINCE: Field = Field::new("stock-lot-since", "Lot in use since", Input::Date);
pub(crate) static FIELDS: [&Field; 4] = [&STOCK, &FLASK, &LOT, &LOT_SINCE];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stock {
    /// The concentration is in the same units as the level that is made from it.
    pub(crate) concentration: f64,
    pub(crate) flask_ml: f64,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {cause}", field.label)]
pub struct StockProblem {
    pub field: &'static Field,
    cause: String,
}

impl StockProblem {
    fn new(field: &'static Field, cause: &impl ToString) -> Self {
        let cause = cause.to_string();
        Self { field, cause }
    }
}

/// The stock's boxes, as they are typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StockEntries {
    pub stock: String,
    pub flask: String,
    pub lot: String,
    pub lot_since: String,
}

impl StockEntries {
    /// Takes each box that is still as it was in `opened` from `now`, so that a change made
    /// elsewhere meanwhile is kept.
    #[must_use]
    pub fn laid_over(&self, opened: &Self, now: &Self) -> Self {
        let pick = |part: fn(&Self) -> &String| {
            part(if part(self) == part(opened) {
                now
            } else {
                self
            })
            .clone()
        };
        Self {
            stock: pick(|entries| &entries.stock),
            flask: pick(|entries| &entries.flask),
            lot: pick(|entries| &entries.lot),
            lot_since: pick(|entries| &entries.lot_since),
        }
    }
}

impl Study {
    fn stock_number(
        &self,
        field: &'static Field,
        units: &str,
    ) -> Result<Option<f64>, StockProblem> {
        let read = read_number(self.get(field), units, self.comma_in(self.get(field)));
        match read.map_err(|cause| StockProblem::new(field, &cause))? {
            Some(value) if value.as_f64() <= 0.0 => {
                Err(StockProblem::new(field, &"Enter a number above zero."))
            }
            value => Ok(value.map(|value| value.as_f64())),
        }
    }

    /// A stock may be typed with the units on its label, such as mg/L for a test in ug/L.
    pub(crate) fn stock_units(&self) -> &str {
        let (own, usual) = (
            NumberParts::of(self.get(&STOCK)).rest.trim(),
            self.get(&field::UNITS),
        );
        if units::shift(own, usual).is_some() {
            own
        } else {
            usual
        }
    }

    /// Returns `None` while no stock has been entered.
    pub(crate) fn stock(&self) -> Result<Option<Stock>, StockProblem> {
        let concentration = self.stock_number(&STOCK, self.stock_units())?;
        let both = concentration.zip(self.stock_number(&FLASK, "mL")?);
        Ok(both.map(|(concentration, flask_ml)| Stock {
            concentration,
            flask_ml,
        }))
    }

    /// For a day before the present lot was opened, this is the lot of the last spike up to that day.
    pub fn lot_on(&self, day: Day) -> &str {
        let since = dates::read_alone(self.get(&LOT_SINCE)).ok().flatten();
        if since <= Some(day) {
            return self.get(&LOT);
        }
        let spikes = self.of_kind(Kind::Spike);
        let dated = spikes.filter_map(|(_, row)| Some((self.day_of(row)?, row)));
        let last = dated.filter(|(on, _)| *on <= day).max_by_key(|(on, _)| *on);
        last.map_or("", |(_, row)| row.get(Column::Lot))
    }

    pub fn stock_entries(&self) -> StockEntries {
        StockEntries {
            stock: self.typed(STOCK.key).into(),
            flask: self.typed(FLASK.key).into(),
            lot: self.typed(LOT.key).into(),
            lot_since: self.typed(LOT_SINCE.key).into(),
        }
    }

    /// Stores the entries, or changes nothing and says which of them cannot be used.
    pub fn set_stock(&mut self, entries: &StockEntries, today: Day) -> Result<(), StockProblem> {
        let since = short_date::read_typed(&entries.lot_since, today)
            .map_err(|cause| StockProblem::new(&LOT_SINCE, &cause))?;
        if since > Some(today) {
            return Err(StockProblem::new(
                &LOT_SINCE,
                &"That date is in the future.",
            ));
        }
        let since = since.map(|day| day.to_string()).unwrap_or_default();
        let mut changed = self.clone();
        let stock = self.without_thousands_mark(&entries.stock);
        changed.set(STOCK.key, &self.per_liter(&stock));
        changed.set(FLASK.key, &self.without_thousands_mark(&entries.flask));
        changed.set(LOT.key, entries.lot.trim());
        changed.set(LOT_SINCE.key, &since);
        changed.stock()?;
        *self = changed;
        Ok(())
    }

    /// A stock is made in water, so “ppm” on its label is mg/L.
    fn per_liter(&self, text: &str) -> String {
        let on_label = NumberParts::of(text).rest;
        let mut pairs = [("ppm", "mg/L"), ("ppb", "ug/L")].into_iter();
        let found = pairs.find(|(parts, per_liter)| {
            units::same(on_label, parts)
                && units::shift(per_liter, self.get(&field::UNITS)).is_some()
        });
        found.map_or(text.into(), |(_, per_liter)| {
            format!("{} {per_liter}", text.trim_end_matches(on_label))
        })
    }

    /// A bottle's label says “1,000 mg/L”. That is a thousand, unless the lab writes decimal commas.
    fn without_thousands_mark(&self, text: &str) -> String {
        if NumberParts::of(text).has_thousands_comma()
            && matches!(self.comma_in(text), Comma::Open | Comma::Thousands)
        {
            text.trim().replace(',', "")
        } else {
            text.trim().into()
        }
    }
}
