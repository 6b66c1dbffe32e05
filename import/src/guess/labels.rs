//! The distinct labels of a table's rows, made from their types, names and levels.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::headings::Numbered;
use super::table::ScoredTable;
use crate::area::Area;
use crate::cell_patterns::{is_zero, number, unnumbered};
use crate::layout::{Exception, LabelBy, Lookup, Skip, TableLayout, label};
use crate::role::{ID, LEVEL, Role};
use crate::row_names::{AMONG_OTHER_WORDS, BARELY, Class, PLAINLY, Says, says, together};
use crate::vocabulary::{BLANK, OTHER_BLANK, SPIKE, words};
use mdl_engine::study::Kind;
use mdl_engine::words::quoted;

/// This many of a label's rows are lit, and are enough to judge its numbers by.
const SAMPLED: usize = 100;

/// The rows that have one label.
#[derive(Default)]
#[allow(clippy::struct_excessive_bools)] // None of these facts implies another.
pub(super) struct Label {
    pub(super) text: String,
    /// This is its first row's own texts, and says whether the others differ in their numbers.
    first: String,
    varies: bool,
    pub(super) says: Says,
    /// This is what its type alone says, if it has one.
    pub(super) of_type: Says,
    pub(super) has_type: bool,
    /// Without its word for a spike or a blank, it is the name of other rows.
    pub(super) has_twin: bool,
    pub(super) rows: usize,
    pub(super) with_level: usize,
    pub(super) numbers: Vec<f64>,
    pub(super) cells: Vec<Area>,
    /// `Some(None)` leaves its rows out. With `None`, they are of the table's kind.
    #[allow(clippy::option_option)]
    pub(super) kind: Option<Option<Kind>>,
    pub(super) is_said: bool,
    pub(super) was_asked: bool,
    /// These are its types and its name, each without its numbers.
    parts: Vec<String>,
}

impl Label {
    /// Names it as the file does: `“LCS”`, or `“MB 1” and the like`.
    pub(super) fn shown(&self) -> String {
        let name = if self.first.is_empty() {
            &self.text
        } else {
            &self.first
        };
        quoted(name) + if self.varies { " and the like" } else { "" }
    }

    /// Whether it tells its rows' kind, or has been asked to.
    pub(super) fn is_decided(&self) -> bool {
        self.kind.flatten().is_some() || self.was_asked || self.says.is_spike_or_blank()
    }
}

fn tally(table: &ScoredTable<'_>, layout: &TableLayout, by: LabelBy) -> Vec<Label> {
    let (mut labels, mut places, mut known) = (Vec::<Label>::new(), HashMap::new(), HashMap::new());
    let mut sources: Vec<_> = layout.sources.iter().collect();
    sources.retain(|it| it.role != Role::Blank);
    // Across a row, most columns have the same label.
    sources.dedup_by_key(|it| [Role::Type, ID, LEVEL].map(|role| it.column_of(role)));
    for source in sources {
        let types = source.column_of(Role::Type);
        let named = types.or(source.column_of(ID)).unwrap_or(source.column);
        let has_types = types.is_some_and(|it| table.columns[it].profile.distinct <= 20);
        let new_label = |texts: &[&str]| Label {
            text: label(texts),
            first: texts.join(", ").trim_matches([',', ' ']).into(),
            has_type: has_types && !texts[0].is_empty(),
            parts: texts.iter().map(|text| unnumbered(text)).collect(),
            ..Label::default()
        };
        for row in table.data(layout) {
            let (texts, result) = (by.texts(source, &row), row.get(source.column));
            if result.is_empty() && texts.iter().all(|it| it.is_empty()) {
                continue;
            }
            let place = *known.entry(texts).or_insert_with_key(|texts| {
                let place = *places
                    .entry(label(texts).to_lowercase())
                    .or_insert(labels.len());
                match labels.get_mut(place) {
                    Some(known) => known.varies = true,
                    None => labels.push(new_label(texts)),
                }
                place
            });
            let own = &mut labels[place];
            own.rows += 1;
            own.with_level +=
                usize::from(source.column_of(LEVEL).is_some() && !is_zero(source.get(&row, LEVEL)));
            if own.rows <= SAMPLED {
                own.numbers.extend(number(result));
                own.cells
                    .push(Area::cell(layout.area.sheet, row.number, named));
            }
        }
    }
    labels
}

fn interpret(labels: &mut [Label], layout: &TableLayout, is_form: bool) {
    let has_types = layout.has(Role::Type);
    // `Diuron blank` is as plain as `Blank`, where its row is one of diuron.
    let mut analytes = HashSet::new();
    for detail in layout.sources.iter().flat_map(|it| it.all(Role::Analyte)) {
        if let Lookup::Above(names) = &detail.lookup {
            analytes.extend(names.iter().take(1000).flat_map(|it| words(&it.1)));
        }
    }
    let all: HashSet<_> = labels
        .iter()
        .flat_map(|it| &it.parts)
        .map(|it| words(it))
        .collect();
    // `S1` and `B1` are a spike and a blank, unless other letters show them to be wells of a plate.
    let letters: BTreeSet<_> = all
        .iter()
        .map(|it| it.concat())
        .filter(|it| it.len() == 1)
        .collect();
    let are_codes = letters.iter().all(|it| matches!(&**it, "b" | "s"));
    let is_code = |is_type| are_codes && (is_type || letters.len() == 2);
    let of_part = |part: &str, is_type: bool| {
        let numbered = Numbered::role_of(&format!("{part} 1"));
        match part.to_lowercase().as_str() {
            "s" if is_code(is_type) => Says::kind(Kind::Spike, BARELY),
            "b" if is_code(is_type) => Says::kind(Kind::Blank, PLAINLY),
            "check" if is_type => Says::kind(Kind::Check, BARELY),
            _ if is_form && numbered == Some(Role::Replicate) => Says::kind(Kind::Spike, PLAINLY),
            _ => match says(part) {
                found if found.strength == AMONG_OTHER_WORDS => {
                    let mut rest = words(part);
                    rest.retain(|word| !analytes.contains(word));
                    says(&rest.join(" "))
                }
                found => found,
            },
        }
    };
    for label in labels {
        let (types, names) = label
            .parts
            .split_at(usize::from(has_types).min(label.parts.len()));
        label.of_type = types.first().map_or(Says::NOTHING, |it| of_part(it, true));
        let names: Vec<_> = names.iter().map(|it| of_part(it, false)).collect();
        label.says = together(label.of_type, &names);
        label.has_twin = label.parts.iter().any(|part| {
            let (whole, mut rest) = (words(part), words(part));
            rest.retain(|word| !SPIKE.has(word) && !BLANK.has(word));
            !rest.is_empty()
                && rest != whole
                && all.contains(&rest)
                && !says(&rest.join(" ")).is_spike_or_blank()
        });
    }
}

/// Finds a table's labels, using no more columns than are needed to tell its rows apart.
pub(super) fn of(table: &ScoredTable<'_>, layout: &TableLayout) -> (LabelBy, Vec<Label>) {
    let (said, are_samples) = (&table.said, table.are_samples);
    let interpreted = |by| {
        let mut labels = tally(table, layout, by);
        interpret(&mut labels, layout, table.is_form);
        (by, labels)
    };
    // Beside a column of blanks, a blank's name says nothing of the spike in its row.
    let is_a_log = layout.roles.contains(&Role::Blank) && layout.roles.contains(&Role::Replicate);
    if is_a_log && said.names.is_empty() {
        return (LabelBy::Types, vec![]);
    }
    let found = interpreted(LabelBy::TypesAndId);
    let labels = || found.1.iter();
    let names_add = labels().any(|it| it.says.class != it.of_type.class)
        || said.names.iter().any(|it| layout.roles[it.column] == ID);
    let types_suffice =
        (are_samples && layout.has(Role::Type)) || labels().any(|it| it.of_type.is(Kind::Spike));
    if types_suffice && !names_add {
        return interpreted(LabelBy::Types);
    }
    // Where no name says which are the spikes, their level may. One missing level is a slip.
    let with_level: usize = labels().map(|it| it.with_level).sum();
    let rows: usize = labels().map(|it| it.rows).sum();
    let is_unnamed = labels().all(|it| it.says.class == Class::Unknown) && said.names.is_empty();
    let is_long = layout.sources.iter().all(|it| !it.role.holds_one_kind());
    if is_unnamed && is_long && !are_samples && with_level > 0 && (rows > with_level + 1) {
        return (LabelBy::Level, tally(table, layout, LabelBy::Level));
    }
    found
}

/// A column of blanks may have calibration blanks and trip blanks in it too.
pub(super) fn leave_out_other_blanks(table: &ScoredTable<'_>, layout: &mut TableLayout) {
    let is_other =
        |it: &&str| (BLANK.is_in(it) || OTHER_BLANK.is_in(it)) && says(it).class == Class::OtherQc;
    let mut found = Vec::new();
    for source in layout.sources.iter().filter(|it| it.role == Role::Blank) {
        for row in table.data(layout) {
            let names = [Role::Type, ID].map(|role| source.get(&row, role));
            let name = names.into_iter().find(is_other);
            found.extend(name.map(|name| (row.number, source.column, quoted(&unnumbered(name)))));
        }
    }
    for (row, column, name) in found {
        layout.except(row, column, Exception::LeaveOut(Skip::Type(name.into())));
    }
}
