//! What kind of result a table holds, where its rows do not say.

use std::collections::HashMap;

use super::profile::are_close;
use super::sheets::SheetTable;
use crate::asker::Asker;
use crate::cell_patterns::{is_value, is_zero, number};
use crate::layout::{Source, TableLayout, table_name};
use crate::question::{Answer, Question, Topic};
use crate::read::{Row, SourceFile};
use crate::role::{DATE, LEVEL, Role};
use crate::row_names::of_title;
use crate::vocabulary::{FOR_THE_MDL, SPIKE};
use mdl_engine::study::Kind;

/// Two years of quarterly spikes are this many. A longer dated list is more likely of samples.
const MOST_DATED_SPIKES: usize = 16;

/// Gives what a table's headings, titles, levels or sheet say that its results are.
pub(super) fn known(table: &SheetTable<'_>, layout: &TableLayout) -> Option<Kind> {
    let (scored, sources) = (&table.scored, &layout.sources);
    let is_pointed = |it: &Source| scored.said.partly_results.contains(&it.column);
    // Cells that are pointed at in part say nothing of the rest of their columns.
    if sources.iter().all(is_pointed) && (scored.are_samples || scored.said.is_cleared) {
        return None;
    } else if scored.are_samples {
        return Some(Kind::Sample);
    }
    let has_kind_column = sources.iter().any(|it| it.role.holds_one_kind());
    let is_levelled = sources.first().is_some_and(|source| {
        let unlevelled = scored
            .data(layout)
            .filter(|row| is_zero(source.get(row, LEVEL)));
        unlevelled.count() <= usize::from(layout.data.len() > 1)
    });
    // The rows before a title that says "Method blanks" are the spikes.
    let is_titled = layout.captions.iter().any(|it| it.role == Role::TitledKind);
    let are_spikes = has_kind_column || is_levelled || is_titled || scored.is_form;
    let of_sheet = of_title(&table.sheet.name).filter(|_| !has_kind_column);
    of_sheet.or(are_spikes.then_some(Kind::Spike))
}

/// Whether each analyte's results are few and close together, as a study's replicates are.
fn are_like_replicates(layout: &TableLayout, file: &SourceFile, most: usize) -> bool {
    let mut lists = HashMap::<_, Vec<_>>::new();
    for source in &layout.sources {
        for row in layout
            .rows(file)
            .filter(|row| is_value(row.get(source.column)))
        {
            let list = lists.entry(source.get(&row, Role::Analyte)).or_default();
            list.push(number(row.get(source.column)).unwrap_or(0.0));
        }
    }
    lists.values().all(|it| it.len() <= most && are_close(it))
}

/// With nothing in a table to go by, the user says what all of it holds.
pub(super) fn ask(
    table: &SheetTable<'_>,
    layout: &TableLayout,
    file: &SourceFile,
    is_alone: bool,
    asker: &mut Asker<'_>,
) -> Option<Kind> {
    if let Some(kind) = asker.request.expected.filter(|kind| *kind != Kind::Sample) {
        return Some(kind);
    }
    let scored = &table.scored;
    let top = scored
        .band
        .rows(scored.places.start..scored.header.rows.end);
    let mut titles = top
        .flat_map(Row::texts)
        .chain([&*table.sheet.name, &file.name]);
    let says_mdl = titles.any(|it| FOR_THE_MDL.is_in(it));
    let is_dated = layout.has(DATE) || layout.has(Role::Day);
    let most = match layout.sources.len() {
        _ if says_mdl || !is_dated => usize::MAX,
        1 if layout.data.len() >= 7 => MOST_DATED_SPIKES,
        _ => 0,
    };
    let is_named_blanks = file.name.to_lowercase().contains("blank") && !SPIKE.is_in(&file.name);
    let are_alike = are_like_replicates(layout, file, most);
    let are_spikes = are_alike && !table.signs.hints_at_samples;
    let likeliest = match table.signs.hints_at_samples {
        _ if is_named_blanks => Kind::Blank,
        true if !are_alike => Kind::Sample,
        _ => Kind::Spike,
    };
    let text = match table_name(&layout.area, file) {
        _ if is_alone => "What are these results?".into(),
        name => format!("What are the results in {name}?"),
    };
    let lit = layout
        .sources
        .iter()
        .map(|it| layout.area.column(it.column));
    // A sheet of blanks and a sheet of spikes may have the same headings.
    let id = Topic::TableKind.of_layout(&format!("{} {}", layout.area.sheet, layout.signature));
    let question = Question::new(id, text)
        .about(lit)
        .option(Answer::Kind(Kind::Spike), "MDL spikes (replicates)")
        .option(Answer::Kind(Kind::Blank), "Method blanks")
        .option(Answer::Kind(Kind::Sample), "Samples to report")
        .option(Answer::LeaveOut, "Something else: leave them out")
        .likeliest(Answer::Kind(likeliest));
    asker
        .ask(question.preselected_if(is_named_blanks || are_spikes))?
        .kind()
}
