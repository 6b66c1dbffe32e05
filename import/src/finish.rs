//! The last steps for new studies: their procedure, their header, and where each result came from.

use std::sync::Arc;

use super::adjust::pin_evaluation_date_if_old;
use super::apply::{FoundResult, FoundStudy, Outcome, ParsedResult};
use super::asker::Asker;
use super::incoming::Incoming;
use super::layout::{TableLayout, is_our_results_csv};
use super::question::{Need, Question, Topic};
use super::read::SourceFile;
use mdl_engine::ProcedureId;
use mdl_engine::procedures::Procedure;
use mdl_engine::procedures::analysis::distinct;
use mdl_engine::reporting::form::INCLUDED;
use mdl_engine::study::{Column, Kind, Study, field};
use mdl_engine::words::{a_few, count, list};

pub(super) fn studies(
    outcome: Outcome,
    file: &SourceFile,
    tables: &[TableLayout],
    asker: &mut Asker<'_>,
) -> (ProcedureId, Vec<Incoming>) {
    let (mut all, mut existing) = (Vec::new(), Vec::new());
    let likeliest = likeliest_procedure(&outcome.studies, asker.request.is_lab_set_up);
    let are_limits_another_labs = are_limits_another_labs(&outcome, tables);
    for FoundStudy {
        mut study,
        results,
        existing_mdl,
        ..
    } in outcome.studies
    {
        let usable = results.iter().filter(|it| !it.measurement.is_excluded());
        let unreadable = usable
            .filter(|it| it.value == ParsedResult::Unreadable)
            .count();
        if unreadable > 0 {
            asker.note(format!(
                "{}: {} cannot be read, and will be marked on the worksheet.",
                study.name(),
                count(unreadable, "result")
            ));
        }
        let origin = |it: &FoundResult| {
            let table = &tables[it.location.table];
            let row = table.cells(file).row(it.location.place).number as u32;
            (file.sheets[table.area.sheet].name.as_str(), row)
        };
        let origins = results.iter().map(origin).collect();
        existing.push(existing_mdl);
        let first = results.first().map(|result| &tables[result.location.table]);
        let signature = first
            .map(|table| table.signature.clone())
            .unwrap_or_default();
        study.measurements = results
            .into_iter()
            .map(|result| Arc::new(result.measurement))
            .collect();
        all.push(Incoming {
            study,
            origins,
            signature,
            is_exported: false,
            are_limits_another_labs,
        });
    }
    let chosen = asker.request.procedure();
    let procedure = Procedure::with_id(chosen.unwrap_or(likeliest));

    if procedure.form.has(&field::EXISTING_MDL) {
        offer_existing(&mut all, &existing, asker);
    }
    for Incoming { study, .. } in &mut all {
        study.procedure = procedure.id;
        let shared = [
            (Column::Level, &field::SPIKE),
            (Column::Instrument, &field::INSTRUMENT),
            (Column::Analyst, &field::ANALYST),
        ];
        for (column, field) in shared {
            let stays_in_rows = procedure
                .form
                .grids
                .iter()
                .any(|grid| grid.columns.contains(&column));
            if !stays_in_rows && !study.has(Kind::Sample) {
                move_to_header(study, column, field.key);
            }
        }
        if pin_evaluation_date_if_old(study, asker.request.today) {
            asker.note(format!(
                "{}: the newest result is over 24 months old, so it is evaluated as of {}.",
                study.name(),
                study.get(&field::EVALUATED)
            ));
        }
    }
    (procedure.id, all)
}

/// Only the answer that the limits are another lab's leaves them beside an included dilution.
fn are_limits_another_labs(outcome: &Outcome, tables: &[TableLayout]) -> bool {
    let mut found = outcome.studies.iter().flat_map(|found| &found.results);
    tables.iter().any(|it| is_our_results_csv(&it.headings))
        || found.any(|it| {
            it.measurement.has_own_limits() && it.get(Column::Dilution).ends_with(INCLUDED)
        })
}

fn offer_existing(all: &mut [Incoming], mdls: &[String], asker: &mut Asker<'_>) {
    let mut given: Vec<_> = all
        .iter_mut()
        .map(|incoming| &mut incoming.study)
        .zip(mdls)
        .filter(|found| !found.1.is_empty())
        .collect();
    let describe = |(study, mdl): &(&mut Study, &String)| {
        format!("{} {mdl} {}", study.name(), study.get(&field::UNITS))
            .trim_end()
            .to_owned()
    };
    let named = a_few(given.iter().map(describe));
    let text = format!(
        "The file gives a current MDL for {}. Is that the existing MDL, found under Revision 2?",
        list(&named)
    );
    let question = Question::new(Topic::ExistingMdl.of_file(), text)
        .yes_or_no("these results verify it", "start an initial study");
    if !given.is_empty() && asker.is_yes(question.needing(Need::Look)) {
        for (study, mdl) in &mut given {
            study.set(field::EXISTING_MDL.key, mdl);
        }
    }
}

fn likeliest_procedure(all: &[FoundStudy], is_lab_set_up: bool) -> ProcedureId {
    let any = |test: &dyn Fn(&FoundStudy) -> bool| all.iter().take(200).any(test);
    let count = |found: &FoundStudy, kind| found.of_kind(kind).count();
    let spike_cells = |found: &FoundStudy, column| {
        let cells = found.of_kind(Kind::Spike).map(|it| it.get(column));
        distinct(cells.filter(|text| !text.is_empty()))
    };
    let dated = |found: &FoundStudy| {
        distinct(found.results.iter().map(|result| result.get(Column::Date))) > 1
    };
    if any(&|found| spike_cells(found, Column::Round) > 1) {
        ProcedureId::Iterated
    } else if any(&|found| !dated(found) && spike_cells(found, Column::Level) >= 3) {
        ProcedureId::Calibration
    } else if any(&|found| {
        let blanks = count(found, Kind::Blank);
        blanks >= 7
            || (blanks > 0 && (dated(found) || count(found, Kind::Spike) == 0))
            || (dated(found) && spike_cells(found, Column::Batch) > 1)
            || (is_lab_set_up && spike_cells(found, Column::Date) > 0)
    }) {
        ProcedureId::Revision2
    } else if any(&|found| {
        spike_cells(found, Column::Instrument) > 1 && count(found, Kind::Spike) >= 14
    }) {
        ProcedureId::Instruments
    } else {
        ProcedureId::Replicates
    }
}

/// Moves a value that every row shares into the study's header.
fn move_to_header(study: &mut Study, column: Column, key: &str) {
    let mut filled = study
        .measurements
        .iter()
        .map(|row| row.get(column))
        .filter(|it| !it.is_empty());
    if let Some(value) = filled.next().map(String::from)
        && filled.all(|other| other == value)
    {
        study.set(key, &value);
        for row in &mut study.measurements {
            Arc::make_mut(row).set(column, "");
        }
    }
}
