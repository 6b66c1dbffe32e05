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
mod pointing;
mod profile;
mod raw_results;
mod result_columns;
mod result_strength;
mod roles;
mod rows;
mod scored;
mod selection;
mod sheets;
mod sources;
mod table;
mod table_kind;
mod tables;
mod titles;
mod unnamed_kinds;

use crate::asker::Asker;
use crate::layout::{Grouping, TableLayout};
use crate::names::Analytes;
use crate::read::{Refusal, SourceFile, limits};
use crate::role::{DATE, ID, Role};
use profile::Profile;
use sheets::SheetTable;
use table::ScoredTable;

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
    let of_sheet = |sheet: &usize| sheets::tables(file, *sheet, &analytes, asker);
    let mut found: Vec<_> = sheets.iter().flat_map(of_sheet).collect();
    let in_view = found.iter().filter(|it| it.is_in_view());
    let are_samples =
        contents::are_samples(&in_view.map(|it| &it.signs).collect::<Vec<_>>(), asker);
    for table in &mut found {
        table.scored.are_samples = are_samples;
    }
    let chosen = found.iter().zip(chosen_tables::choose(&found, file, asker));
    let lay_out =
        |(table, is_read): (&SheetTable<'_>, _)| columns_and_rows(&table.scored, is_read, asker);
    let mut tables: Vec<_> = chosen.map(lay_out).collect();
    captions::share(&mut tables, file, &analytes, asker);

    let (mut results, is_alone) = (0_usize, tables.iter().filter(|it| it.is_read).count() == 1);
    for (table, layout) in found.iter().zip(&mut tables).filter(|it| it.1.is_read) {
        let scored = &table.scored;
        layout.sources = sources::connect(scored, layout, asker);
        results = results.saturating_add(layout.data.len().saturating_mul(layout.sources.len()));
        limits::check_cells(results)?;
        if !are_samples && !scored.said.is_cleared {
            combined_names::split(scored, layout);
            labels::leave_out_other_blanks(scored, layout);
        }
        let (kinds, is_unknown) =
            kinds::sort(scored, layout, table_kind::known(table, layout), asker);
        layout.kinds = kinds;
        if is_unknown && !layout.sources.is_empty() && !layout.data.is_empty() {
            layout.kinds.of_the_rest = table_kind::ask(table, layout, file, is_alone, asker);
        }
    }
    let conventions = conventions::of(&tables, file, asker);
    for ((table, layout), conventions) in found.iter().zip(&mut tables).zip(conventions) {
        layout.conventions = conventions;
        table.keep(layout, asker);
    }
    Ok(Guess {
        tables,
        are_samples,
    })
}

/// A table that is not read still has its captions, which may speak for its neighbors.
fn columns_and_rows(table: &ScoredTable<'_>, is_read: bool, asker: &mut Asker<'_>) -> TableLayout {
    let mut roles = vec![Role::Ignored; table.columns.len()];
    if is_read {
        roles = roles::assign(table, asker);
        if !table.said.kept_roles.is_empty() {
            asker.note("These headings are read as they were for an earlier file.");
        }
        if table.header.is_shifted {
            asker.note(
                "There is one heading too few, so the first column is taken for row numbers.",
            );
        }
    }
    let mut layout = TableLayout {
        area: table.area.clone(),
        is_read,
        signature: table.header.signature.clone(),
        heading_rows: table.header.rows.clone(),
        headings: table.headings(),
        grouping: grouping(table, &roles),
        roles,
        ..TableLayout::default()
    };
    rows::sort(table, &mut layout);
    layout.captions = captions::of_table(table, &layout);
    layout
}

fn grouping(table: &ScoredTable<'_>, roles: &[Role]) -> Grouping {
    let across = roles.iter().filter(|it| it.holds_one_kind()).count();
    let names = roles.iter().position(|it| *it == Role::Analyte);
    // Many rows of one analyte, each with its ID or its date, are one study.
    let is_a_log = |it: &Profile| {
        it.distinct * 3 < it.filled && (roles.contains(&ID) || roles.contains(&DATE))
    };
    match names.map(|column| &table.columns[column].profile) {
        _ if table.is_form => Grouping::Columns,
        Some(names) if across > 2 && !is_a_log(names) => Grouping::Rows,
        _ => Grouping::Names,
    }
}

/// Gives the role that a column with this heading would have.
pub(crate) fn role_of_heading(heading: &str) -> Option<Role> {
    headings::meaning(heading).map(|it| it.role)
}
