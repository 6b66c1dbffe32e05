//! Step two: from a file's cells to a layout. It goes in stages, and none changes what an earlier
//! one gave: find the tables, score their columns, assign the roles, and sort the rows.

mod captions;
mod chosen_tables;
mod column_questions;
mod combined_names;
mod contents;
mod conventions;
mod corrections;
mod header;
mod headings;
mod kinds;
mod labelled;
mod labels;
mod profile;
mod raw_results;
mod result_columns;
mod result_strength;
mod roles;
mod rows;
mod scored;
mod sheets;
mod sources;
mod table_kind;
mod tables;
mod titles;
mod unnamed_kinds;

use std::collections::HashSet;

use crate::asker::Asker;
use crate::kept;
use crate::layout::{Exception, Grouping, Skip, TableLayout};
use crate::names::Analytes;
use crate::read::{Refusal, SourceFile, limits};
use crate::role::{DATE, ID, Role};
use mdl_engine::procedures::Procedure;
use mdl_engine::study::Kind;
use sheets::SheetTable;

pub(crate) struct Guess {
    pub(crate) tables: Vec<TableLayout>,
    /// The file is read as samples to report.
    pub(crate) are_samples: bool,
}

pub(crate) fn layout(
    file: &SourceFile,
    sheets: &[usize],
    asker: &mut Asker<'_>,
) -> Result<Guess, Refusal> {
    let analytes = Analytes::new(&asker.request.analytes);
    let tables: Vec<_> = sheets
        .iter()
        .flat_map(|sheet| sheets::tables(file, *sheet, &analytes, asker))
        .collect();
    let is_in_view = |sheet: usize| {
        asker
            .request
            .uses_sheet(sheet)
            .unwrap_or(!file.sheets[sheet].is_hidden)
    };
    let signs: Vec<_> = tables
        .iter()
        .filter(|it| is_in_view(it.scored.found.area.sheet))
        .map(|it| &it.signs)
        .collect();
    let are_samples = contents::are_samples(&signs, asker);
    let chosen = chosen_tables::choose(&tables, file, are_samples, asker);

    let lay_out =
        |(table, is_read)| columns_and_rows(table, is_read, are_samples, &analytes, asker);
    let mut layouts: Vec<_> = tables.iter().zip(chosen).map(lay_out).collect();
    let read: HashSet<_> = layouts
        .iter()
        .filter(|it| it.is_read)
        .map(|it| it.area.sheet)
        .collect();
    for of_sheet in layouts.chunk_by_mut(|a, b| a.area.sheet == b.area.sheet) {
        captions::lend(of_sheet);
        let name = &file.sheets[of_sheet[0].area.sheet].name;
        let is_told = asker
            .kept(&of_sheet[0].signature)
            .is_some_and(|it| kept::is_named_by_sheet(it, name));
        for table in of_sheet.iter_mut().filter(|_| is_told) {
            table.captions.retain(|it| it.role != Role::Analyte);
        }
        captions::name_after_sheet(of_sheet, name, is_told || read.len() > 1, &analytes);
    }

    let (mut results, is_alone) = (0_usize, layouts.iter().filter(|it| it.is_read).count() == 1);
    for (table, layout) in tables.iter().zip(&mut layouts).filter(|it| it.1.is_read) {
        let SheetTable { scored, said, .. } = table;
        layout.sources = sources::connect(scored, layout, (said, are_samples), asker);
        results = results.saturating_add(layout.data.len().saturating_mul(layout.sources.len()));
        limits::check_cells(results)?;
        if !are_samples && !said.is_cleared {
            combined_names::split(scored, layout, &analytes);
            for ([row, column], name) in labels::other_blanks(scored, layout) {
                layout.except(row, column, Exception::LeaveOut(Skip::Type(name.into())));
            }
        }
        let is_all_pointed = layout
            .sources
            .iter()
            .all(|it| said.partly_results.contains(&it.column));
        let known = if are_samples {
            Some(Kind::Sample).filter(|_| !is_all_pointed)
        } else {
            table_kind::known(layout, file).filter(|_| !(said.is_cleared && is_all_pointed))
        };
        let (kinds, is_unknown) = kinds::sort(scored, layout, said, known, asker);
        layout.kinds = kinds;
        if is_unknown && !layout.sources.is_empty() && !layout.data.is_empty() {
            layout.kinds.of_the_rest = table_kind::ask(table, layout, file, is_alone, asker);
        }
        let form = asker
            .request
            .procedure()
            .map(|id| Procedure::with_id(id).form);
        layout.kinds.spikes_are_checks =
            form.is_some_and(|it| it.grid(Kind::Spike).is_none() && it.grid(Kind::Check).is_some());
    }
    for (conventions, layout) in conventions::of(&layouts, file, asker)
        .into_iter()
        .zip(&mut layouts)
    {
        layout.conventions = conventions;
    }
    for (table, layout) in tables.iter().zip(&layouts) {
        table.keep(layout, &file.sheets[layout.area.sheet].name, asker);
    }
    Ok(Guess {
        tables: layouts,
        are_samples,
    })
}

/// A table that is not read still has its captions, which may speak for its neighbors.
fn columns_and_rows(
    table: &SheetTable<'_>,
    is_read: bool,
    are_samples: bool,
    analytes: &Analytes<'_>,
    asker: &mut Asker<'_>,
) -> TableLayout {
    let SheetTable { scored, said, .. } = table;
    let roles = if is_read {
        roles::assign(scored, said, are_samples, asker)
    } else {
        vec![Role::Ignored; scored.columns.len()]
    };
    if is_read && !said.kept_roles.is_empty() {
        asker.note("These headings are read as they were for an earlier file.");
    }
    if is_read && scored.header.is_shifted {
        asker.note("There is one heading too few, so the first column is taken for row numbers.");
    }
    let rows = rows::sort(scored, &roles, said, analytes);
    let mut layout = TableLayout {
        area: scored.found.area.clone(),
        is_read,
        signature: scored.header.signature.clone(),
        heading_rows: scored.header.rows.clone(),
        headings: scored.header.headings.clone(),
        grouping: grouping(table, &roles),
        roles,
        data: rows.data,
        not_data: rows.not_data,
        ..TableLayout::default()
    };
    for [row, column] in rows.statistics {
        layout.except(row, column, Exception::LeaveOut(Skip::Total));
    }
    layout.captions = captions::of_table(scored, &layout, said, analytes);
    layout
}

fn grouping(table: &SheetTable<'_>, roles: &[Role]) -> Grouping {
    let across = roles
        .iter()
        .filter(|it| matches!(it, Role::Replicate | Role::Blank))
        .count();
    // Many rows of one analyte, each with its ID or its date, are one study.
    let is_a_row_each = roles
        .iter()
        .position(|it| *it == Role::Analyte)
        .is_some_and(|column| {
            let names = &table.scored.columns[column].profile;
            names.distinct * 3 >= names.filled || !(roles.contains(&ID) || roles.contains(&DATE))
        });
    if table.scored.is_form {
        Grouping::Columns
    } else if across > 2 && is_a_row_each {
        Grouping::Rows
    } else {
        Grouping::Names
    }
}

/// Gives the role that a column with this heading would have.
pub(crate) fn role_of_heading(heading: &str) -> Option<Role> {
    headings::meaning(heading).map(|it| it.role)
}
