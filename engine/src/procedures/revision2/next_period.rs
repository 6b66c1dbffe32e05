//! What adopting a limit does to the study.

use super::form::{KEEP, NEW_INSTRUMENT, STAGE};
use crate::study::{Adopted, Column, Kind, Study, field};

/// The adopted MDL becomes the existing one, and the choices made for this period are cleared.
pub(super) fn start(study: &mut Study, record: &Adopted) {
    let Some(limits) = record.evaluation.limits.first() else {
        return;
    };
    let instrument = study.get(&field::INSTRUMENT).to_owned();
    let level = record.evaluation.spike_level();
    study.fill_empty(Column::Level, level, |row| row.kind == Kind::Spike);
    study.fill_empty(Column::Instrument, &instrument, |row| {
        matches!(row.kind, Kind::Spike | Kind::Blank)
    });
    study.set(field::EXISTING_MDL.key, &limits.detection);
    study.set(field::EXISTING_LOQ.key, &limits.quantitation);
    study.set(field::EXISTING_DATE.key, &record.worked_out().to_string());
    for key in [KEEP, STAGE.key, NEW_INSTRUMENT.key, field::EVALUATED.key] {
        study.set(key, "");
    }
}
