//! Reads a study, and applies the rules to it in turn.

mod data;
mod limits;
mod schedule;

use super::findings::{Assessment, Findings, ResultDesign, StudyDesign};
use super::form::{GRAVIMETRIC, INTERPOLATE, NATIVE_SIGNAL, RANK_ALL, STAGE, StageChoice};
use super::monitor::{LimitMonitor, Retirements};
use super::rules::blanks::{BlankOptions, CoarseBlanks, MdlFromBlanks};
use super::rules::design::{
    BatchSpread, EnteredLate, InstrumentCoverage, MixedLevels, SpikeLevel, StraySpikes, Undated,
    too_few_preparations,
};
use super::rules::exclusions::Exclusions;
use super::rules::limits::GreaterMdl;
use super::rules::outlook::{Outlook, drifts};
use super::rules::scope::{BlanksOnly, Documentation, OutOfScope};
use super::rules::spikes::{FailedSpikes, MatrixSignal, MdlFromSpikes, failure};
use super::rules::stage::{LevelNotRaised, StudyStage};
use super::rules::window::SelectedResults;
use crate::evaluation::{Finding, Restart};
use crate::procedures::analysis::{Analysis, Excluded, non_detects, summary};
use crate::procedures::common::form::NATIVE;
use crate::procedures::common::form::SAMPLE;
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::common::rules::scope::ExemptAnalyte;
use crate::procedures::problem::FieldProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::Flag;
use crate::study::label::Label;
use crate::study::set_limit::SetLimit;
use crate::study::stored_event::EventKind;
use crate::study::{Kind, field};

pub(crate) fn study<'a>(reader: &mut StudyReader<'a>) -> Assessment<'a> {
    let study = reader.study;
    if let Some(exempt) = ExemptAnalyte::find(study) {
        return Err(OutOfScope(exempt));
    }
    let monitor = existing(reader);
    let stage = monitor
        .as_ref()
        .map_or(StudyStage::Initial, |monitor| stage(reader, monitor));
    let verified = monitor.as_ref().filter(|_| stage.is_verification());
    let data = data::read(reader, monitor.as_ref().map(|monitor| &monitor.limit));
    // Choosing to start again does not excuse what the existing MDL's period required.
    let bound = monitor
        .as_ref()
        .filter(|_| stage.is_verification() || stage == StudyStage::Restarted(None));
    let design = design(reader, &data, bound);

    let (matrix, from_spikes) = spikes(reader, &data);
    let from_blanks = MdlFromBlanks::of(&data.blanks, blank_options(reader));
    let greater = if data.blanks_only {
        Some(GreaterMdl::of_blanks_only(from_blanks.mdl()))
    } else {
        let mdl_spikes = from_spikes.as_ref().and_then(MdlFromSpikes::mdl);
        mdl_spikes.map(|spikes| GreaterMdl::of(spikes, from_blanks.mdl()))
    };

    reader.flag(&data.spikes, |spike| failure(spike).map(Flag::FailedSpike));
    let failed = FailedSpikes::among(&data.spikes, stage);
    // 2(c): an initial study with a non-detect among its spikes gives no MDL.
    let spikes_hold = failed.is_ongoing() || non_detects(&data.spikes) == 0;
    let mdl = greater.and_then(GreaterMdl::mdl).filter(|_| spikes_hold);
    let limits = mdl.map(|mdl| limits::read(reader, &data, mdl, verified));
    let schedule = schedule::read(reader, &data, bound);
    let restarted_by = |cause| stage == StudyStage::Restarted(Some(cause));
    let validated = monitor
        .as_ref()
        .filter(|_| stage.is_verification() || restarted_by(Restart::InstrumentFailed));
    let must_raise = monitor.as_ref().is_some_and(|monitor| {
        data.level <= monitor.level
            && monitor
                .spikes_failed(reader.as_of, reader.is_adopting)
                .is_some()
    });
    let existing = verified.and_then(|monitor| monitor.mdl);
    let mut warnings = drifts(
        &data.blanks,
        existing
            .map(|value| value.as_f64())
            .or(mdl)
            .or(from_blanks.mdl()),
    );
    if let Some(existing) = existing {
        let outlook = Outlook {
            data: &data,
            existing,
            mdl,
            mdl_blanks: from_blanks.mdl(),
            failed: &failed,
        };
        warnings.extend(outlook.warnings());
    }
    let is_gravimetric = study.typed(GRAVIMETRIC) == field::YES;

    Ok(Findings {
        stage,
        pinned: !reader.get(&field::EVALUATED).is_empty(),
        is_adopting: reader.is_adopting,
        blanks_only: BlanksOnly::to_confirm(study.name(), study.has(Kind::Spike), is_gravimetric)
            .filter(|_| data.blanks_only),
        design,
        matrix,
        from_spikes,
        coarse_blanks: CoarseBlanks::find(&data.blanks, &from_blanks),
        from_blanks,
        first_named: validated.and_then(|monitor| monitor.first_named),
        new_instruments: validated
            .map(|monitor| monitor.new_instruments(reader.as_of))
            .unwrap_or_default(),
        level_not_raised: (must_raise && failed.is_met()).then_some(LevelNotRaised),
        failed_spikes: (!data.blanks_only).then_some(failed),
        greater,
        limits,
        quarters: schedule.quarters,
        on_time: schedule.on_time,
        spikes_ahead: schedule.spikes_ahead,
        due: schedule.due,
        warnings,
        before_adopting: schedule.before_adopting,
        documentation: Documentation::judge(
            reader.get(&field::METHOD),
            reader.units,
            reader.get(&field::MATRIX),
            reader.chosen(&SAMPLE),
        ),
        mdl_history: schedule::mdl_history(reader),
        data,
    })
}

pub(crate) fn blank_options(reader: &StudyReader<'_>) -> BlankOptions {
    BlankOptions {
        always_rank: reader.is_on(&RANK_ALL),
        interpolate: reader.is_on(&INTERPOLATE),
    }
}

/// An MDL from another procedure, such as Revision 1.11, is not one to verify.
fn existing<'a>(reader: &mut StudyReader<'a>) -> Option<LimitMonitor<'a>> {
    // Reading these boxes marks any that is unreadable.
    let (mdl, loq) = (
        reader.positive_decimal(&field::EXISTING_MDL),
        reader.positive_decimal(&field::EXISTING_LOQ),
    );
    if loq.is_some() && loq <= mdl {
        reader.reject(&field::EXISTING_LOQ, FieldProblem::NotAboveMdl);
    }
    reader.date(&field::EXISTING_DATE);
    let determined = reader
        .study
        .determined_by(reader.as_of)
        .filter(SetLimit::is_of_revision_2);
    let undated = || reader.study.typed_limit().filter(|typed| !typed.is_dated());
    let monitor = LimitMonitor::over(determined.or_else(undated)?);
    if monitor.mdl.is_none() && reader.chosen(&STAGE) != StageChoice::Initial {
        reader.reject(&field::UNITS, FieldProblem::NotThoseOfTheMdl);
    }
    Some(monitor)
}

fn stage(reader: &StudyReader<'_>, monitor: &LimitMonitor<'_>) -> StudyStage {
    match monitor.restart(reader.as_of, reader.is_adopting) {
        Some(restart) => StudyStage::Restarted(Some(restart.cause)),
        None if reader.chosen(&STAGE) == StageChoice::Initial => StudyStage::Restarted(None),
        None if reader.is_adopting || monitor.is_verification_near(reader.as_of) => {
            StudyStage::Verification
        }
        None => StudyStage::Forecast,
    }
}

fn design<'a>(
    reader: &mut StudyReader<'a>,
    data: &SelectedResults<'a>,
    verified: Option<&LimitMonitor<'_>>,
) -> StudyDesign<'a> {
    let spread = |results: &[Analysis<'_>]| ResultDesign {
        batches: BatchSpread::of(results),
        too_few_preparations: too_few_preparations(results),
    };

    let retirements = Retirements::of(reader.study);
    let would_count = |excluded: &Excluded<'_>| {
        let day = reader.study.day_of(excluded.row);
        let level = excluded.result.and_then(|result| result.level);
        day.and_then(|day| data.window.leaves_out(day)).is_none()
            && excluded
                .result
                .is_none_or(|result| retirements.by(reader.as_of, result.instrument).is_none())
            && level.is_none_or(|level| Some(level) == data.level)
            && !(data.blanks_only && excluded.row.kind == Kind::Spike)
    };
    let mut excluded = [Kind::Spike, Kind::Blank]
        .map(|kind| reader.excluded(kind))
        .concat();
    excluded.retain(would_count);
    StudyDesign {
        spikes: (!data.blanks_only).then(|| spread(&data.spikes)),
        blanks: spread(&data.blanks),
        undated: Undated(undated(reader, &data.spikes) + undated(reader, &data.blanks)),
        instruments: InstrumentCoverage::each(data, verified.is_some()),
        level: data.needs_level.then(|| SpikeLevel::of(data)),
        stray_spikes: verified.map(|monitor| StraySpikes::since(monitor.limit.worked_out, data)),
        entered_late: entered_late(reader, data),
        mixed_levels: data
            .needs_level
            .then(|| MixedLevels::find(&data.spikes))
            .flatten(),
        exclusions: Exclusions {
            all: excluded,
            verifying: verified.is_some(),
        },
    }
}

/// In a list no longer than this, an empty date is plain to see without a note at each row.
const SHORT_LIST: usize = 12;

fn undated<'a>(reader: &mut StudyReader<'a>, results: &[Analysis<'a>]) -> usize {
    if results.len() > SHORT_LIST {
        reader.flag(results, |result| {
            result.day.is_none().then_some(Flag::NoDate)
        });
    }
    results.iter().filter(|result| result.day.is_none()).count()
}

fn entered_late<'a>(reader: &mut StudyReader<'a>, data: &SelectedResults<'a>) -> EnteredLate {
    let events = reader.study.events();
    let is_late = |result: &Analysis<'_>| {
        let takes_header = |label: Label| {
            label
                .column()
                .is_some_and(|column| result.row.get(column).is_empty())
        };
        events.iter().any(|event| {
            result.day.is_some_and(|day| day < event.on)
                && match event.kind {
                    EventKind::Changed(change) => match change.label {
                        Label::Level => {
                            result.row.kind == Kind::Spike && takes_header(Label::Level)
                        }
                        Label::Instrument | Label::Units => takes_header(change.label),
                        Label::Method => false,
                    },
                    _ => false,
                }
        })
    };
    let flag = |result: &Analysis<'_>| is_late(result).then_some(Flag::BeforeHeaderChange);
    EnteredLate(reader.flag(&data.spikes, flag) + reader.flag(&data.blanks, flag))
}

fn spikes(
    reader: &mut StudyReader<'_>,
    data: &SelectedResults<'_>,
) -> (Option<MatrixSignal>, Option<MdlFromSpikes>) {
    let sample = reader.chosen(&SAMPLE);
    let (native, signal) = (reader.number(&NATIVE), reader.number(&NATIVE_SIGNAL));
    let matrix = (sample != SampleMatrix::Water)
        .then(|| MatrixSignal::judge(sample == SampleMatrix::SpikedMatrix, native, signal));
    let (level, native) = (data.level, native.unwrap_or(0.0));
    if let Some(level) = level {
        reader.show_recoveries(&data.spikes, level.as_f64(), native);
    }
    (
        matrix,
        summary(&data.spikes).map(|summary| MdlFromSpikes {
            summary,
            level,
            native,
        }),
    )
}
