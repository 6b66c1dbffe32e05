//! Choosing what tells a spike from a blank in this table.

use std::collections::HashMap;

use super::headings::{RESULT, Role};
use super::kinds::{self, Kinds};
use super::sources::Source;
use super::table::Row;
use crate::import::preview::{Answers, Preview};
use crate::procedures::Procedure;
use crate::study::{Column, Kind};
use crate::text::folded;

const ID: Role = Role::Cell(Column::SampleId);
const LEVEL: Role = Role::Cell(Column::Level);

pub(super) enum Sorting<'a> {
    By(Role, Kinds<'a>),
    All(Kind),
}

/// Also an empty cell.
pub(super) fn is_zero(text: &str) -> bool {
    text.bytes().all(|byte| b"0.,-".contains(&byte)) || (text.len() <= 4 && folded(text) == "na")
}

impl<'a> Sorting<'a> {
    /// `name` is the file's and the sheet's, which may say that these are blanks.
    pub(super) fn choose(
        rows: &[Row<'a>],
        sources: &[Source<'a>],
        name: &str,
        samples: bool,
        answers: &'a Answers,
        preview: &mut Preview,
    ) -> Self {
        let form = answers
            .get("procedure")
            .and_then(|name| Procedure::named(name))
            .map(|procedure| &procedure.form);
        let wanted = |kinds: &[Kind]| {
            form.and_then(|form| {
                kinds
                    .iter()
                    .copied()
                    .find(|kind| form.grid(*kind).is_some())
            })
            .unwrap_or(Kind::Spike)
        };
        let spikes = wanted(&[Kind::Spike, Kind::Check]);
        let Some(source) = sources.iter().find(|source| source.role != Role::Blank) else {
            return Self::All(Kind::Blank);
        };
        let cells = |role| {
            rows.iter()
                .filter(|row| !source.get(row, RESULT).is_empty())
                .map(move |row| source.get(row, role))
        };
        let by = |role, usual| Self::By(role, Kinds::new(answers, spikes, usual, samples));
        let named = |kind| cells(ID).any(|text| text.len() > 1 && kinds::guess(text) == Some(kind));
        // One missing level is a slip, not a blank.
        let unspiked = || {
            cells(LEVEL).filter(|level| is_zero(level)).count() > 1
                || cells(LEVEL).any(|level| level.starts_with('0') && is_zero(level))
        };
        let types_name_spikes =
            cells(Role::Type).any(|text| kinds::guess(text) == Some(Kind::Spike));
        // A type such as "QC" may cover both, with the ID telling them apart.
        if source.has(Role::Type) && (types_name_spikes || samples || !named(Kind::Spike)) {
            // Under captions, the rows before the first are the spikes.
            let only_blanks_named =
                !preview.columns.iter().any(|column| column.chosen == "Type") && !types_name_spikes;
            by(Role::Type, only_blanks_named.then(|| kinds::name("")))
        } else if samples {
            Self::All(Kind::Sample)
        } else if source.has(ID)
            && (named(Kind::Blank)
                || cells(ID).any(kinds::is_other_qc)
                || (named(Kind::Spike)
                    && cells(ID).any(|id| !id.is_empty() && kinds::guess(id).is_none())))
        {
            by(
                ID,
                (!named(Kind::Spike))
                    .then(|| commonest(cells(ID)))
                    .flatten(),
            )
        } else if source.role != Role::Replicate && unspiked() && !cells(LEVEL).all(is_zero) {
            preview.note(
                "There is no type column, so a row without a spike level is taken as a blank. Check that.".into(),
            );
            by(LEVEL, None)
        } else if sources.iter().any(|source| source.role == Role::Blank) {
            Self::All(spikes)
        } else {
            let blanks = folded(name).contains("blank") && !folded(name).contains("spike");
            Self::All(kinds::ask(
                preview,
                answers,
                if blanks {
                    Kind::Blank
                } else {
                    wanted(&[Kind::Spike, Kind::Check, Kind::Blank])
                },
            ))
        }
    }

    /// The kind, or the name of a type that is ignored.
    pub(super) fn kind(&mut self, source: &Source<'a>, row: &Row<'a>) -> Result<Kind, &str> {
        match self {
            _ if source.role == Role::Blank => Ok(Kind::Blank),
            Self::All(kind) => Ok(*kind),
            Self::By(LEVEL, kinds) => kinds.of(if is_zero(source.get(row, LEVEL)) {
                kinds::UNSPIKED
            } else {
                kinds::SPIKED
            }),
            Self::By(role, kinds) => kinds.of(source.get(row, *role)),
        }
    }
}

/// With no ID that says "spike", the commonest kind of ID is taken as the spikes.
fn commonest<'a>(ids: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for id in ids.filter(|id| kinds::guess(id).is_none() && !kinds::is_other_qc(id)) {
        *counts.entry(kinds::name(id)).or_default() += 1;
    }
    counts
        .into_iter()
        .max_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)))
        .map(|found| found.0)
}
