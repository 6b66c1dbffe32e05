//! A study's fields: the text of each as it is stored, and what is parsed from that text.

use std::collections::BTreeMap;
use std::ops::Deref;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::field::ANALYTE;
use super::source_period::SourcePeriod;
use super::stored_event::StoredEvent;
use crate::catalogue::{self, UsualTest};

/// This dereferences to a map from each field's key to its text. An event, a source of limits and
/// the analyte are each parsed once, as their field is set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields {
    texts: BTreeMap<String, String>,
    /// The events are kept in the order that they were recorded.
    events: Vec<StoredEvent>,
    /// The oldest period is first.
    source_periods: Vec<SourcePeriod>,
    usual_test: Option<&'static UsualTest>,
}

impl Fields {
    /// An empty text removes the field.
    pub(super) fn set(&mut self, key: &str, text: &str) {
        if text.is_empty() {
            self.texts.remove(key);
        } else {
            self.texts.insert(key.into(), text.into());
        }
        self.events.retain(|event| event.key != key);
        self.events.extend(
            StoredEvent::all_in(key, text)
                .into_iter()
                .filter(|_| !text.is_empty()),
        );
        self.events.sort_by(StoredEvent::order);
        if key == ANALYTE.key || SourcePeriod::parse(key, text).is_some() {
            self.parse_test();
        }
    }

    fn parse_test(&mut self) {
        let texts = self.texts.iter();
        self.source_periods = texts
            .filter_map(|(key, text)| SourcePeriod::parse(key, text))
            .collect();
        self.source_periods.sort_by_key(|period| period.from);
        self.usual_test = self
            .texts
            .get(ANALYTE.key)
            .and_then(|name| catalogue::like(name));
    }

    pub(super) fn source_periods(&self) -> &[SourcePeriod] {
        &self.source_periods
    }

    pub(super) fn usual_test(&self) -> Option<&'static UsualTest> {
        self.usual_test
    }

    pub(super) fn events(&self) -> &[StoredEvent] {
        &self.events
    }
}

impl Deref for Fields {
    type Target = BTreeMap<String, String>;

    fn deref(&self) -> &Self::Target {
        &self.texts
    }
}

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.texts.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let texts = BTreeMap::<String, String>::deserialize(deserializer)?;
        let mut events: Vec<_> = texts
            .iter()
            .flat_map(|(key, text)| StoredEvent::all_in(key, text))
            .collect();
        events.sort_by(StoredEvent::order);
        let mut fields = Self {
            texts,
            events,
            ..Self::default()
        };
        fields.parse_test();
        Ok(fields)
    }
}
