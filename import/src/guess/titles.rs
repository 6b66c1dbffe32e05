//! What one cell of words says of the results under it: a title, a heading, or a cell that was pointed at.

use super::headings::listed;
use super::labelled;
use crate::cell_patterns::{is_date, month_in, split_units};
use crate::layout::Caption;
use crate::names::{Analytes, split_place, without_generic_words};
use crate::read::Row;
use crate::role::{POINT, Role, UNITS};
use crate::row_names::of_title;
use mdl_engine::study::{Kind, units};

fn shared(row: usize, column: usize, role: Role, text: &str) -> Caption {
    Caption {
        row,
        column,
        role,
        text: text.into(),
        is_shared: true,
    }
}

pub(super) fn kind_caption(row: Row<'_>, column: usize, kind: Kind) -> Caption {
    shared(row.number, column, Role::TitledKind, kind.name())
}

/// Reads a title. One that says nothing known is kept too, since it may set its rows apart.
pub(super) fn of_title_cell(
    row: usize,
    (column, text): (usize, &str),
    analytes: &Analytes<'_>,
) -> Vec<Caption> {
    if is_date(text)
        || text.ends_with(':')
        || listed(text).is_some_and(|it| !it.role.holds_results())
    {
        return vec![];
    }
    let (title, units) = split_units(text);
    let place = Some(split_place(title, false).place).filter(|_| title.split(' ').count() <= 4);
    let said = [
        (
            Role::TitledKind,
            of_title(title).map(|kind| kind.name().to_owned()),
        ),
        (
            Role::Analyte,
            analytes.within(&split_place(title, false).rest),
        ),
        (POINT, place.filter(|place| !place.is_empty())),
        (
            UNITS,
            Some(units.to_owned()).filter(|units| units::is_concentration(units)),
        ),
        (Role::Month, month_in(title)),
    ];
    let known = said
        .into_iter()
        .filter_map(|(role, text)| Some(shared(row, column, role, &text?)));
    let mut found: Vec<_> = known.collect();
    if found.is_empty() && !without_generic_words(title).is_empty() {
        found.push(shared(row, column, Role::Title, text));
    }
    found
}

/// Reads cells that the user has said are of this role. An analyte's name may come with its
/// sampling point and its units.
pub(super) fn pointed(row: Row<'_>, role: Role, analytes: &Analytes<'_>) -> Vec<Caption> {
    let mut found = Vec::new();
    let is_label =
        |text: &str| text.ends_with(':') || listed(text).is_some_and(|it| it.role == role);
    let cells: Vec<_> = row
        .filled()
        .filter(|cell| !is_label(cell.1) || row.filled().len() == 1)
        .collect();
    for (column, text) in cells.iter().copied() {
        let text = text.split_once(": ").map_or(text, |parts| parts.1.trim());
        let mut add = |role, text: &str, is_shared| {
            let caption = Caption {
                is_shared,
                ..shared(row.number, column, role, text)
            };
            found.extend((!text.is_empty()).then_some(caption));
        };
        let (name, units) = split_units(text);
        match role {
            Role::Analyte => {
                let placed = split_place(name, true);
                let is_a_title = placed.rest.split(' ').count() > 3;
                let name = is_a_title.then(|| analytes.within(&placed.rest)).flatten();
                add(role, &name.unwrap_or(placed.rest), true);
                add(POINT, &placed.place, false);
                add(UNITS, units, false);
            }
            UNITS if !units.is_empty() => add(role, units, cells.len() == 1),
            _ if role.holds_dates() && !is_date(text) && month_in(text).is_some() => {
                add(
                    Role::Month,
                    &labelled::text_of(Role::Month, text, ["", ""]),
                    true,
                );
            }
            _ => add(
                role,
                &labelled::text_of(role, text, ["", ""]),
                cells.len() == 1,
            ),
        }
    }
    found
}
