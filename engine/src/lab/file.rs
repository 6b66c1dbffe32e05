//! The lab file: every study, as versioned JSON. `docs/formats.md` describes it.

use std::collections::HashSet;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Edit, Lab};
use crate::procedures::Procedure;
use crate::study::Study;
use crate::words::quoted;
use crate::{Day, PRODUCT, VERSION};

/// Raise it with any change that an older release could misread, and migrate in `read_study`.
pub const FORMAT: u32 = 1;
pub const MOST_BYTES: usize = 250 << 20;

const NEWER: &str = "was saved by a newer version of MDL Calculator. Open it with that version";

pub fn write_study(study: &Study) -> String {
    // Every key is a string and every number is finite, so this cannot fail.
    serde_json::to_string(study).unwrap_or_default()
}

/// The error completes "It …".
pub fn read_study(json: &str, format: u32) -> Result<Study, String> {
    if format > FORMAT {
        return Err(NEWER.into());
    }
    let mut study: Study =
        serde_json::from_str(json).map_err(|cause| format!("is damaged: {cause}"))?;
    if Procedure::named(&study.procedure).is_none() {
        return Err(format!(
            "uses the procedure {}, which this version does not have",
            quoted(&study.procedure)
        ));
    }
    if study
        .adopted
        .iter()
        .any(|record| record.evaluation.rows.len() != record.study.measurements.len())
    {
        return Err("is damaged: an adopted record does not match its results".into());
    }
    // Merging relies on each row's id being its own.
    let mut seen = HashSet::new();
    for row in study.measurements.iter_mut().filter(|row| row.id != 0) {
        if !seen.insert(row.id) {
            Arc::make_mut(row).id = 0;
        }
    }
    Ok(study)
}

/// One study a line, so that the file compares well and a damaged part is easy to find.
pub fn write<'a>(studies: impl Iterator<Item = &'a Study>, today: Day) -> String {
    let studies = studies.map(write_study).collect::<Vec<_>>().join(",\n");
    format!(
        "{{\"product\":\"{PRODUCT}\",\"format\":{FORMAT},\"version\":\"{VERSION}\",\"saved\":\"{today}\",\"studies\":[\n{studies}\n]}}\n"
    )
}

pub fn looks_like_one(start: &[u8]) -> bool {
    start
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(start)
        .trim_ascii_start()
        .starts_with(b"{")
}

pub fn read(bytes: &[u8]) -> Result<Vec<Study>, String> {
    #[derive(Deserialize)]
    struct Envelope<'a> {
        #[serde(default)]
        product: String,
        #[serde(default)]
        format: u32,
        #[serde(borrow)]
        studies: Option<&'a RawValue>,
    }
    let damaged = |cause: serde_json::Error| {
        format!(
            "The lab file is {}: {cause}.",
            if cause.is_eof() { "cut off" } else { "damaged" }
        )
    };
    let envelope: Envelope<'_> =
        serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))
            .map_err(damaged)?;
    if envelope.product == PRODUCT && envelope.format > FORMAT {
        return Err(format!("This lab file {NEWER}."));
    }
    let studies = envelope
        .studies
        .filter(|_| envelope.product == PRODUCT && envelope.format > 0)
        .ok_or("This is not an MDL Calculator lab file.")?;
    let mut ids = HashSet::new();
    let read = |(place, json): (usize, &RawValue)| {
        let mut study = read_study(json.get(), envelope.format)
            .map_err(|why| format!("Study {} of the lab file {why}.", place + 1))?;
        if !ids.insert(study.id.clone()) {
            study.id.clear();
        }
        Ok(study)
    };
    serde_json::from_str::<Vec<&RawValue>>(studies.get())
        .map_err(damaged)?
        .into_iter()
        .enumerate()
        .map(read)
        .collect()
}

impl Lab {
    pub fn replace_with(&mut self, studies: Vec<Study>) {
        let kept: HashSet<_> = studies.iter().map(|study| study.id.as_str()).collect();
        let removed: Vec<_> = self
            .studies
            .keys()
            .filter(|id| !kept.contains(id.as_str()))
            .cloned()
            .collect();
        self.apply(Edit::Other, studies, &removed);
    }

    /// Adds what the file has and the lab lacks. Gives how many studies disagreed with ours, and were kept beside them.
    pub fn merge_with(&mut self, studies: Vec<Study>) -> usize {
        let (mut changed, mut kept_twice) = (Vec::new(), 0);
        for theirs in studies {
            let Some(ours) = self.get(&theirs.id) else {
                changed.push(theirs);
                continue;
            };
            if let (merged, false) = ours.merged(&Study::default(), &theirs) {
                changed.extend((merged != **ours).then_some(merged));
            } else {
                let copy = theirs.copy("from the lab file");
                let known = self.studies().any(|study| {
                    study.fields == copy.fields
                        && study.measurements == copy.measurements
                        && study.adopted == copy.adopted
                });
                kept_twice += usize::from(!known);
                changed.extend((!known).then_some(copy));
            }
        }
        self.apply(Edit::Other, changed, &[]);
        kept_twice
    }
}
