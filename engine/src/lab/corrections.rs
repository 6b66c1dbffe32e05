//! What has happened to an adopted record since it was signed.

use super::Lab;
use super::describing::{DescribedChange, Describer, signature};
use super::study_journal::{AdoptionRecord, AdoptionStatus};
use crate::Day;
use crate::evaluation::LimitStatus;
use crate::examples::NOT_IN_LAB;
use crate::journal::{KEPT, Location};
use crate::limits::Timeline;
use crate::study::label::HeaderChange;
use crate::study::label::Label;
use crate::study::set_limit::UNNAMED;
use crate::study::stored_event::EventKind;
use crate::study::{Column, units};
use std::sync::Arc;

/// A result that a record used, and that has been changed since.
#[derive(Clone, Debug, PartialEq)]
pub struct Correction {
    pub change: DescribedChange,
    pub signature: String,
    pub why: String,
}

impl std::fmt::Display for Correction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ({})", self.change, self.signature)?;
        match self.why.as_str() {
            "" => Ok(()),
            why => write!(f, ". Reason: {why}"),
        }
    }
}

impl Lab {
    pub fn corrections(&self, study: &str, record: &AdoptionRecord) -> Vec<Correction> {
        let Some(journal) = self.journals.get(study) else {
            return vec![];
        };
        let (cells, describer, mut found) =
            (&journal.replay.cells, Describer::new(journal), Vec::new());
        for event in journal.study.events() {
            if let EventKind::Corrected(HeaderChange { label, from, to }) = event.kind
                && record.adopted.study.typed(event.key).is_empty()
                && label.is_same(
                    &journal.study,
                    from,
                    match record.adopted.study.get(label.field()) {
                        "" if *label == Label::Instrument => UNNAMED,
                        text => text,
                    },
                )
            {
                found.extend(
                    cells
                        .candidates(&Location::Field(event.key.into()))
                        .pop()
                        .map(|candidate| Correction {
                            change: describer.change(
                                &Location::Field(label.field().key.into()),
                                from,
                                to,
                            ),
                            signature: signature(
                                &candidate.entry.stamp.by,
                                &candidate.entry.stamp.at,
                            ),
                            why: candidate.entry.why.clone(),
                        }),
                );
            }
        }
        for then in record.adopted.used() {
            let changed: Vec<_> = match cells.row(then.id) {
                Some(row) if row.is_kept && std::ptr::eq(then, &raw const *row.now) => vec![],
                Some(row) if row.is_kept => {
                    let columns = then.columns_unlike(&row.now);
                    let columns = columns.filter(|column| {
                        let keeps_units = *column == Column::Units
                            && units::same(
                                row.now.get(*column),
                                record.adopted.study.units_of(then),
                            );
                        !keeps_units
                            && (column.is_corrected_by_filling() || !then.get(*column).is_empty())
                    });
                    columns
                        .map(|column| (Location::Cell(then.id, column), then.typed(column)))
                        .collect()
                }
                Some(_) => vec![(Location::Row(then.id), KEPT)],
                None => vec![],
            };
            for (location, was) in changed {
                found.extend(
                    cells
                        .candidates(&location)
                        .pop()
                        .map(|candidate| Correction {
                            change: describer.change(&location, was, &cells.text(&location)),
                            signature: signature(
                                &candidate.entry.stamp.by,
                                &candidate.entry.stamp.at,
                            ),
                            why: candidate.entry.why.clone(),
                        }),
                );
            }
        }
        found
    }

    /// What has happened to a record since it was frozen, which every copy of it must say, and
    /// which limit was in force on `day` if it is not this one.
    pub fn remarks_on(&self, study: &str, record: &AdoptionRecord, day: Day) -> Vec<String> {
        let mut remarks = Vec::from_iter(match &record.status {
            AdoptionStatus::Withdrawn { stamp, why } => Some(format!(
                "Withdrawn by {}. Reason: {why}",
                signature(&stamp.by, &stamp.at)
            )),
            AdoptionStatus::Disputed => Some(
                "This MDL is not used, because it conflicts with someone else's change.".into(),
            ),
            AdoptionStatus::Stands => self.study(study).is_limit_in_doubt().then(|| {
                "This MDL is in doubt. Two people's changes conflict, or part of the study's \
                 history was altered or is missing."
                    .into()
            }),
        });
        let now = self.study(study).as_it_stood_on(day);
        if now.is_example() {
            remarks.insert(0, NOT_IN_LAB.into());
        }
        let in_force = Timeline::of(&now).on(day);
        let place = in_force
            .limit
            .as_ref()
            .filter(|limit| limit.as_adopted.is_none())
            .and_then(|limit| limit.record);
        let is_this = place.is_some_and(|place| Arc::ptr_eq(&now.adopted[place], &record.adopted));
        if !is_this || in_force.status != LimitStatus::InForce {
            remarks.push(format!("MDL / LOQ in use on {day:#}: {in_force}"));
        }
        if !record.is_whole {
            remarks.push(
                "This record's results cannot be listed, because an earlier part of the study's \
                 history was altered or is missing."
                    .into(),
            );
        }
        let corrections = self.corrections(study, record).into_iter();
        remarks.extend(corrections.map(|correction| format!("Corrected later. {correction}")));
        remarks
    }
}
