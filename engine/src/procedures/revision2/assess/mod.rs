//! Reads a study, and applies the rules to it in turn.

mod data;
mod limits;
mod schedule;

use super::findings::{Design, Findings, Outcome, Spread};
use super::form::{
    EXISTING_DATE, EXISTING_MDL, INTERPOLATE, METHOD_CHANGED, NATIVE_SIGNAL, NEW_INSTRUMENT,
    RANK_ALL, STAGE,
};
use super::rules::blanks::{CoarseBlanks, FromBlanks, Options};
use super::rules::design::{
    Batches, Instrument, MixedLevels, SpikeLevel, Undated, too_few_preparations,
};
use super::rules::exclusions::Exclusions;
use super::rules::limits::Greater;
use super::rules::scope::{Documentation, OutOfScope};
use super::rules::spikes::{FailedSpikes, FromSpikes, Matrix, failure};
use super::rules::stage::{self, NewInstrument, Restart, Stage};
use super::rules::window::Data;
use crate::Day;
use crate::procedures::analysis::{Analysis, Excluded, non_detects, summary};
use crate::procedures::common::assess as common;
use crate::procedures::common::form::NATIVE;
use crate::procedures::common::rules::Sample;
use crate::procedures::common::rules::scope::Exempt;
use crate::procedures::procedure::Procedure;
use crate::procedures::reader::Reader;
use crate::procedures::remark::Flag;
use crate::stats::number::float;
use crate::study::{Kind, field};

pub(crate) fn study<'a>(reader: &mut Reader<'a>, procedure: &Procedure) -> Outcome<'a> {
    if let Some(exempt) = Exempt::find(reader.study.name()) {
        return Err(OutOfScope(exempt));
    }
    let data = data::read(reader);
    let (existing, last_verified) = (reader.exact(&EXISTING_MDL), reader.date(&EXISTING_DATE));
    let mut stage = match existing {
        Some(_) => stage_at_outset(reader, &data, last_verified),
        None => Stage::Initial,
    };
    let mut design = design(reader, &data, stage);

    let (matrix, from_spikes) = spikes(reader, &data);
    let options = Options {
        always_rank: reader.is_on(&RANK_ALL),
        interpolate: reader.is_on(&INTERPOLATE),
    };
    let from_blanks = FromBlanks::of(&data.blanks, options);
    let (mdl_spikes, mdl_blanks) = (
        from_spikes.as_ref().and_then(FromSpikes::mdl),
        from_blanks.mdl(),
    );

    let record = reader.study.in_force(reader.as_of);
    let adopted_spikes = record.and_then(|record| record.evaluation.figure("mdl-spikes"));
    let mut new_instruments = Vec::new();
    for name in stage::new_instruments(&data, last_verified, reader.get(&NEW_INSTRUMENT)) {
        let Some(existing) = existing.filter(|_| stage.is_verification()) else {
            break;
        };
        let new = NewInstrument::judge(name, &data, existing, adopted_spikes, mdl_spikes);
        stage.restart_if(new.has_failed(), Restart::InstrumentNotValidated);
        new_instruments.push(new);
    }
    if stage == Stage::Restarted(Restart::InstrumentNotValidated) {
        design.instruments.extend(Instrument::each(&data, false));
    }

    reader.flag(&data.spikes, |spike| failure(spike).map(Flag::FailedSpike));
    let failed = FailedSpikes::among(&data.spikes, stage.is_verification());
    stage.restart_if(failed.need_a_new_study(), Restart::SpikesFailed);
    // 2(c): an initial study with a non-detect among its spikes gives no MDL.
    let spikes_hold = failed.verifying || non_detects(&data.spikes) == 0;

    let greater = if data.blanks_only {
        Some(Greater::of_blanks_only(mdl_blanks))
    } else {
        mdl_spikes.map(|spikes| Greater::of(spikes, mdl_blanks))
    };
    let mdl = greater.and_then(Greater::mdl).filter(|_| spikes_hold);
    let to_verify = existing.filter(|_| stage.is_verification());
    let limits = mdl.map(|mdl| limits::read(reader, procedure, &data, mdl, to_verify));
    let schedule = schedule::read(reader, &data, stage, last_verified);

    Ok(Findings {
        stage,
        pinned: !reader.get(&field::EVALUATED).is_empty(),
        design,
        matrix,
        from_spikes,
        coarse_blanks: CoarseBlanks::find(&data.blanks, &from_blanks),
        from_blanks,
        new_instruments,
        failed_spikes: (!data.blanks_only).then_some(failed),
        greater,
        limits,
        quarters: schedule.quarters,
        on_time: schedule.on_time,
        due: schedule.due,
        before_adopting: schedule.before_adopting,
        documentation: Documentation::judge(
            reader.get(&field::METHOD),
            reader.units,
            reader.get(&field::MATRIX),
            common::sample(reader),
        ),
        existing,
        adopted: schedule::adopted(reader),
        data,
    })
}

/// For a study that has an existing MDL, before its results are judged.
fn stage_at_outset(reader: &Reader<'_>, data: &Data<'_>, last_verified: Option<Day>) -> Stage {
    let (study, changed) = (reader.study, data.window.method_changed);
    let entered_since_adoption = study
        .in_force(reader.as_of)
        .is_some_and(|record| record.study.get(&METHOD_CHANGED) != study.get(&METHOD_CHANGED));
    if stage::method_changed(changed, last_verified, entered_since_adoption) {
        Stage::Restarted(Restart::MethodChanged)
    } else if stage::was_spiked_too_low(data, last_verified) {
        Stage::Restarted(Restart::SpikesFailedAtLowerLevel)
    } else if reader.get(&STAGE) == "initial" {
        Stage::Restarted(Restart::LabsChoice)
    } else {
        Stage::Verification
    }
}

fn design<'a>(reader: &mut Reader<'a>, data: &Data<'a>, stage: Stage) -> Design<'a> {
    let spread = |results: &[Analysis<'_>]| Spread {
        batches: Batches::of(results),
        too_few_preparations: too_few_preparations(results),
    };
    let undated = |result: &Analysis<'_>| result.day.is_none().then_some(Flag::NoDate);
    let would_count = |excluded: &Excluded<'_>| {
        let day = reader.study.day_of(excluded.row);
        let level = excluded.result.and_then(|result| result.level);
        day.and_then(|day| data.window.leaves_out(day)).is_none()
            && level.is_none_or(|level| Some(level) == data.level)
            && !(data.blanks_only && excluded.row.kind == Kind::Spike)
    };
    let mut excluded = [Kind::Spike, Kind::Blank]
        .map(|kind| reader.excluded(kind))
        .concat();
    excluded.retain(would_count);
    let lacks_level = data.needs_level && data.level.is_none();
    Design {
        spikes: (!data.blanks_only).then(|| spread(&data.spikes)),
        blanks: spread(&data.blanks),
        undated: Undated(reader.flag(&data.spikes, undated) + reader.flag(&data.blanks, undated)),
        instruments: Instrument::each(data, stage.is_verification()),
        level: data.needs_level.then(|| SpikeLevel::of(data)),
        mixed_levels: lacks_level
            .then(|| MixedLevels::find(&data.spikes))
            .flatten(),
        exclusions: Exclusions {
            all: excluded,
            verifying: stage.is_verification(),
        },
    }
}

fn spikes(reader: &mut Reader<'_>, data: &Data<'_>) -> (Option<Matrix>, Option<FromSpikes>) {
    let sample = common::sample(reader);
    let (native, signal) = (reader.number(&NATIVE), reader.number(&NATIVE_SIGNAL));
    let matrix = (sample != Sample::Water)
        .then(|| Matrix::judge(sample == Sample::SpikedMatrix, native, signal));
    let (level, native) = (data.level, native.unwrap_or(0.0));
    if let Some(level) = level {
        reader.show_recoveries(&data.spikes, float(level), native);
    }
    (
        matrix,
        summary(&data.spikes).map(|summary| FromSpikes {
            summary,
            level,
            native,
        }),
    )
}
