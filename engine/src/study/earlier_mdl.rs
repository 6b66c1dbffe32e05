//! A typed MDL from before the one in the boxes or the first adopted one, and how it is stored.
//!
//! Each is a field of its own. The key `Existing MDL from 2026-01-05` with the text
//! `mdl 0.043; loq 0.15; units mg/L` is an MDL that held from that day until the next one.

use std::fmt;
use std::ops::Bound;

use rust_decimal::Decimal;

use super::Study;
use crate::Day;
use crate::evaluation::{Limits, describe};

const PREFIX: &str = "Existing MDL from ";
const UNITS: &str = "; units ";
const TYPED_LOQ: &str = "loq";
const LOQ_BY_RULE: &str = "loq-by-rule";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EarlierMdl<'a> {
    pub from: Day,
    pub(crate) mdl: Decimal,
    /// An LOQ that followed the lab's rule is stored too, since the rule may change.
    pub(crate) loq: Option<Decimal>,
    pub(crate) is_loq_by_rule: bool,
    pub(crate) units: &'a str,
}

impl<'a> EarlierMdl<'a> {
    pub fn key(&self) -> String {
        format!("{PREFIX}{}", self.from)
    }

    pub(crate) fn text(&self) -> String {
        let name = if self.is_loq_by_rule {
            LOQ_BY_RULE
        } else {
            TYPED_LOQ
        };
        let loq = self.loq.map(|loq| format!("; {name} {loq}"));
        let units = Some(self.units).filter(|units| !units.is_empty());
        format!(
            "mdl {}{}{}",
            self.mdl,
            loq.unwrap_or_default(),
            units
                .map(|units| format!("{UNITS}{units}"))
                .unwrap_or_default()
        )
    }

    /// Returns `None` unless the field holds an earlier MDL.
    pub(crate) fn parse(key: &str, text: &'a str) -> Option<Self> {
        let from = Day::from_iso(key.strip_prefix(PREFIX)?)?;
        let (numbers, units) = text.split_once(UNITS).unwrap_or((text, ""));
        let number = |wanted: &str| {
            let mut parts = numbers.split("; ").filter_map(|part| part.split_once(' '));
            let (_, number) = parts.find(|(name, _)| *name == wanted)?;
            number.parse().ok().filter(|number| *number > Decimal::ZERO)
        };
        Some(Self {
            from,
            mdl: number("mdl")?,
            loq: number(TYPED_LOQ).or_else(|| number(LOQ_BY_RULE)),
            is_loq_by_rule: number(TYPED_LOQ).is_none(),
            units,
        })
    }

    pub(crate) fn as_limits(&self) -> Limits {
        Limits {
            only_for: String::new(),
            detection: self.mdl.to_string(),
            quantitation: self.loq.map(|loq| loq.to_string()).unwrap_or_default(),
            units: self.units.into(),
        }
    }
}

/// Writes the MDL and the LOQ, as in `0.043 / 0.15 mg/L`.
impl fmt::Display for EarlierMdl<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&describe(&[self.as_limits()]))
    }
}

impl Study {
    /// Yields the typed MDLs that a newer one has replaced, oldest first.
    pub fn earlier_mdls(&self) -> impl Iterator<Item = EarlierMdl<'_>> {
        let fields = self
            .fields
            .range::<str, _>((Bound::Included(PREFIX), Bound::Unbounded));
        fields
            .take_while(|(key, _)| key.starts_with(PREFIX))
            .filter_map(|(key, text)| EarlierMdl::parse(key, text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// docs/formats.md gives these forms.
    #[test]
    fn it_is_stored_and_read_back() {
        let key = "Existing MDL from 2026-01-05";
        for (text, said) in [
            ("mdl 0.043; loq 0.20; units mg N/L", "0.043 / 0.20 mg N/L"),
            ("mdl 43; loq-by-rule 150; units ug/L", "43 / 150 ug/L"),
            ("mdl 0.043", "0.043"),
        ] {
            let earlier = EarlierMdl::parse(key, text).unwrap();
            assert_eq!(
                [earlier.key(), earlier.text(), earlier.to_string()],
                [key, text, said]
            );
        }
        assert_eq!(EarlierMdl::parse(key, "mdl -1"), None);
    }
}
