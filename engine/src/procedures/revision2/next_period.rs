//! What adopting a limit does to the study.

use super::form::{EXISTING_DATE, EXISTING_MDL, KEEP, NEW_INSTRUMENT, ONGOING_SINCE, STAGE};
use crate::evaluation::Status;
use crate::study::{Adopted, Column, Kind, Study, field};

/// The adopted MDL becomes the existing one, and the choices made for this period are cleared.
pub(super) fn start(study: &mut Study, record: &Adopted) {
    let adopted = &record.evaluation;
    let Some(limits) = adopted.limits.first() else {
        return;
    };
    let effective = record.effective.to_string();
    let instrument = study.get(&field::INSTRUMENT).to_owned();
    if let Some(level) = adopted.exact("spike-level") {
        study.fill_empty(Kind::Spike, Column::Level, &level.to_string());
    }
    for kind in [Kind::Spike, Kind::Blank] {
        study.fill_empty(kind, Column::Instrument, &instrument);
    }
    study.set(EXISTING_MDL.key, &limits.detection);
    study.set(EXISTING_DATE.key, &effective);
    // Format 1 stores no stage. But every verification has 4(f)'s ratio, and no initial study does.
    if adopted.figure("mdl-ratio").is_none() {
        study.set(ONGOING_SINCE.key, &effective);
    }
    if adopted
        .check("new-instrument")
        .is_none_or(|check| check.status != Status::Needed)
    {
        study.set(NEW_INSTRUMENT.key, "");
    }
    for key in [KEEP, STAGE.key, field::EVALUATED.key] {
        study.set(key, "");
    }
}
