//! A study's fields: the text of each as it is stored, and the events that they hold.

use std::collections::BTreeMap;
use std::ops::Deref;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::stored_event::StoredEvent;

/// This dereferences to a map from each field's key to its text. An event is parsed once, as its
/// field is set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields {
    texts: BTreeMap<String, String>,
    /// The events are kept in the order that they were recorded.
    events: Vec<StoredEvent>,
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
        Ok(Self { texts, events })
    }
}
