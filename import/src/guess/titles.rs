//! What one cell of words says of the results under it: a title, a heading, or a cell that was pointed at.

use super::headings::listed;
use super::labelled;
use crate::cell_patterns::{is_date, month_in, split_units};
use crate::layout::Caption;
use crate::names::Placed;
use crate::names::{Analytes, split_place, without_generic_words};
use crate::read::Row;
use crate::role::{POINT, Role, UNITS};
use crate::row_names::of_title;
use mdl_engine::study::units;

/// Reads a title. One that says nothing known is kept too, since it may set its rows apart.
pub(super) fn of_cell(row: usize, column: usize, text: &str, known: &Analytes<'_>) -> Vec<Caption> {
    let is_a_label = text.ends_with(':') || listed(text).is_some_and(|it| !it.role.holds_results());
    if is_a_label || is_date(text) {
        return vec![];
    }
    let (title, units) = split_units(text);
    let Placed { place, rest } = split_place(title, false);
    let is_brief = title.split(' ').count() <= 4;
    let said = [
        (Role::TitledKind, of_title(title).map(|it| it.name().into())),
        (Role::Analyte, known.within(&rest)),
        (POINT, Some(place).filter(|it| is_brief && !it.is_empty())),
        (UNITS, units::is_concentration(units).then(|| units.into())),
        (Role::Month, month_in(title)),
    ];
    let shared = |role, text: &str| Caption::new(row, column, role, text).shared_if(true);
    let said = said
        .into_iter()
        .filter_map(|(role, text)| Some(shared(role, &text?)));
    let mut found: Vec<_> = said.collect();
    if found.is_empty() && !without_generic_words(title).is_empty() {
        found.push(shared(Role::Title, text));
    }
    found
}

/// Reads cells that the user has said are of this role. An analyte's name may come with its
/// sampling point and its units.
pub(super) fn pointed(row: Row<'_>, role: Role, analytes: &Analytes<'_>) -> Vec<Caption> {
    let is_label = |it: &str| it.ends_with(':') || listed(it).is_some_and(|it| it.role == role);
    let cells = row
        .filled()
        .filter(|it| !is_label(it.1) || row.count() == 1);
    let (mut found, is_alone) = (Vec::new(), cells.clone().count() == 1);
    for (column, text) in cells {
        let text = text.split_once(": ").map_or(text, |parts| parts.1.trim());
        let mut add = |role, text: &str, is_shared| {
            let caption = Caption::new(row.number, column, role, text).shared_if(is_shared);
            found.extend((!text.is_empty()).then_some(caption));
        };
        let (name, units) = split_units(text);
        match (role, month_in(text)) {
            (Role::Analyte, _) => {
                let Placed { place, rest } = split_place(name, true);
                let in_title = analytes
                    .within(&rest)
                    .filter(|_| rest.split(' ').count() > 3);
                add(role, &in_title.unwrap_or(rest), true);
                add(POINT, &place, false);
                add(UNITS, units, false);
            }
            (UNITS, _) if !units.is_empty() => add(role, units, is_alone),
            (_, Some(month)) if role.holds_dates() && !is_date(text) => {
                add(Role::Month, &month, true);
            }
            _ => add(role, &labelled::text_of(role, text, ["", ""]), is_alone),
        }
    }
    found
}
