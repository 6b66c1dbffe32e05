//! The limits and flows that a study's samples lack, and their incoming twins have.

use std::collections::HashSet;
use std::sync::Arc;

use crate::adjust::shifted;
use mdl_engine::lab::flows::has_entered_flow;
use mdl_engine::reporting::form::is_yet_to_be_multiplied;
use mdl_engine::study::reading::{Comma, read_in};
use mdl_engine::study::{Column, Kind, Measurement, Study, units};
use mdl_engine::words::{count, list};

struct Gain {
    /// This is the row's place in the study.
    place: usize,
    column: Column,
    text: String,
}

#[derive(Default)]
pub(super) struct Gains {
    cells: Vec<Gain>,
    /// This counts the samples that take no limits, since that would undo their dilution.
    multiplied: usize,
}

impl Gains {
    /// Notes what the study's row at `place` gains from `twin`, which is one of `incoming`'s.
    pub(super) fn note(
        &mut self,
        study: &Study,
        place: usize,
        incoming: &Study,
        twin: &Measurement,
    ) {
        let known = &study.measurements[place];
        if known.kind != Kind::Sample {
            return;
        }
        let mut offer = |column, text: String| {
            if !known.has(column) && !text.is_empty() {
                self.cells.push(Gain {
                    place,
                    column,
                    text,
                });
            }
        };
        offer(Column::Flow, twin.get(Column::Flow).into());
        let (from, to) = (incoming.units_of(twin), study.units_of(known));
        let Some(shift) = units::shift_if_needed(from, to).filter(|_| twin.has_own_limits()) else {
            return;
        };
        let limits = [Column::Mdl, Column::Loq];
        let differs = |column| {
            let read = |row: &Measurement, units| read_in(row.get(column), units, to, Comma::Open);
            known.has(column) && twin.has(column) && read(known, to) != read(twin, from)
        };
        if !known.has_own_limits() && is_yet_to_be_multiplied(known) {
            self.multiplied += 1;
        } else if !limits.into_iter().any(differs) {
            for column in limits {
                // A limit that names its units needs no shift.
                let text = twin.get(column);
                offer(column, shifted(text, shift).unwrap_or_else(|| text.into()));
            }
        }
    }

    /// A flow that was typed or corrected is in the lab's record, and one in the row would hide it.
    pub(super) fn spare_entered_flows(&mut self, study: &Study, record: &Study) {
        self.cells.retain(|gain| {
            gain.column != Column::Flow
                || !has_entered_flow(record, study, &study.measurements[gain.place])
        });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// The study's rows must still be in the places where they were noted.
    pub(super) fn fill(&self, study: &mut Study) {
        for gain in &self.cells {
            Arc::make_mut(&mut study.measurements[gain.place]).set(gain.column, &gain.text);
        }
    }

    pub(super) fn sentence(&self) -> Option<String> {
        let part = |(noun, are_flows)| {
            let cells = self.cells.iter();
            let cells = cells.filter(|gain| (gain.column == Column::Flow) == are_flows);
            let rows = cells.map(|gain| gain.place).collect::<HashSet<_>>().len();
            (rows > 0).then(|| format!("the {noun} of {}", count(rows, "sample")))
        };
        let parts = [("limits", false), ("flow", true)];
        let parts: Vec<_> = parts.into_iter().filter_map(part).collect();
        (!self.is_empty()).then(|| format!("Fills in {} that you already have.", list(&parts)))
    }

    pub(super) fn warning(&self) -> Option<String> {
        (self.multiplied > 0).then(|| {
            format!(
                "Check the dilution of {}. The result is multiplied by it here, but the other copy has limits that mark it as final. Those limits are not added.",
                count(self.multiplied, "sample")
            )
        })
    }
}
