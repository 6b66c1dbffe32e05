//! A study's stored fields in an operator's words, for History and the exports.

use crate::limits::conversion::BoxesBefore;
use crate::procedures::all_fields;
use crate::procedures::revision2::form::answer_in_words;
use crate::reporting::REPORT;
use crate::reporting::counting::LabRules;
use crate::reporting::flows::PointAndDay;
use crate::reporting::form::FLOW_UNITS;
use crate::reporting::permit::Permit;
use crate::study::earlier_mdl::EarlierMdl;
use crate::study::source_period::SourcePeriod;
use crate::study::stored_event::StoredEvent;
use crate::study::{COMMA, DATE_ORDER, Field, Study, field};

pub(crate) struct FieldWords {
    pub(crate) label: String,
    pub(crate) text: String,
}

/// Finds the box that a key belongs to, on any form.
pub fn field_with_key(key: &str) -> Option<&'static Field> {
    let mut fields = all_fields().chain(REPORT.form.fields());
    fields.find(|field| field.key == key)
}

/// Words a field that is on no form: an answer, an event, a dated limit or a permit.
pub(crate) fn formless(study: &Study, key: &str, text: &str) -> FieldWords {
    let words = |label: &str, text: &str| FieldWords {
        label: label.into(),
        text: text.into(),
    };
    let units = study.get(&field::UNITS);
    if let Some(asked) = [&COMMA.field, &DATE_ORDER.field]
        .iter()
        .find(|field| field.key == key)
    {
        words(asked.label, asked.wording(text))
    } else if let Some(StoredEvent {
        on: Some(on), kind, ..
    }) = StoredEvent::parse(key, text)
    {
        words(&format!("Event of {on}"), &kind.to_string())
    } else if let Some(period) = SourcePeriod::parse(key, text) {
        words(key, &period.to_string())
    } else if let Some(earlier) = EarlierMdl::parse(key, text) {
        words(
            &format!("Earlier MDL / LOQ, from {}", earlier.from),
            &earlier.to_string(),
        )
    } else if let Some(before) = BoxesBefore::parse(key, text) {
        let each = before.boxes().map(|(key, amount)| {
            format!(
                "{} {amount}",
                field_with_key(key).map_or(key, |field| field.label)
            )
        });
        words(key, &each.collect::<Vec<_>>().join("; "))
    } else if PointAndDay::from_key(key).is_some() && !text.is_empty() {
        let number = text.trim_end_matches(char::is_alphabetic).trim_end();
        words(key, &format!("{number} {FLOW_UNITS}"))
    } else if let Some(chosen) = LabRules::from_field(key, text).filter(|_| !text.is_empty()) {
        words(key, &chosen.rules.in_words())
    } else if let Some(permit) = Permit::from_field(key, text, units) {
        words(key, &permit.in_words(units, study.test().averaging()))
    } else {
        let (label, text) = answer_in_words(key, text).unwrap_or((key, text));
        words(label, text)
    }
}
