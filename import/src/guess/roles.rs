//! Stage three: giving each column its role. What the user has said is taken first, and the rest
//! go by their scores. This is the one place where the two meet.

use super::column_questions as ask;
use super::corrections::{ColumnRole, Corrections};
use super::raw_results;
use super::result_columns::ResultColumns;
use super::scored::{Naming, ScoredTable};
use crate::asker::Asker;
use crate::role::{FLOW, RESULT, Role};
use crate::row_names::says;
use crate::vocabulary::{SURE, Strength};
use mdl_engine::study::Kind;

const KEPT: Strength = 1_000;
const POINTED: Strength = 2_000;

/// A column that may take a role.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) column: usize,
    pub(super) role: Role,
    pub(super) strength: Strength,
}

pub(super) fn assign(
    table: &ScoredTable<'_>,
    said: &Corrections,
    are_samples: bool,
    asker: &mut Asker<'_>,
) -> Vec<Role> {
    let given = |strength| {
        move |(order, it): (usize, &ColumnRole)| Candidate {
            column: it.column,
            role: it.role,
            strength: strength + order as Strength * Strength::from(strength == POINTED),
        }
    };
    let mut candidates: Vec<_> = said.roles.iter().enumerate().map(given(POINTED)).collect();
    let results = result_columns(table, said, are_samples, asker);
    candidates.extend(results.iter().enumerate().map(given(KEPT + 1)));
    let kept = said.kept_roles.iter().filter(|it| !it.role.holds_results());
    candidates.extend(kept.enumerate().map(given(KEPT)));
    for (column, own) in table
        .columns
        .iter()
        .enumerate()
        .filter(|_| !said.is_cleared)
    {
        let is_said = |role| {
            said.captions.iter().any(|it| it.role == role)
                || said.parts.iter().any(|it| it.role == role)
        };
        let details = own.details.iter().filter(|it| !is_said(it.role));
        candidates.extend(details.map(|it| Candidate {
            column,
            role: it.role,
            strength: it.strength,
        }));
    }
    let mut roles = by_strength(table, candidates);

    // A column that is pointed at as blanks, where its rows are named, is the one that has them.
    if let [only] = roles
        .iter_mut()
        .filter(|it| it.holds_results())
        .collect::<Vec<_>>()
        .as_mut_slice()
        && **only == Role::Blank
        && said.roles.iter().any(|it| it.role == Role::Blank)
        && table.names_its_rows()
        && !said.is_cleared
    {
        **only = RESULT;
    }
    if !said.is_cleared && !said.kept_roles.iter().any(|it| it.role.holds_results()) {
        let is_free = |column: usize| said.roles.iter().all(|it| it.column != column);
        raw_results::find(table, &mut roles, &is_free, asker);
        ask::of_unused_columns(table, &mut roles, (said, are_samples), asker);
    }
    roles
}

/// Gives each role once, or once for each column of results.
fn by_strength(table: &ScoredTable<'_>, mut candidates: Vec<Candidate>) -> Vec<Role> {
    candidates.sort_by_key(|it| (std::cmp::Reverse(it.strength), it.column));
    let results = candidates
        .iter()
        .filter(|it| it.role.holds_results())
        .count();
    let (mut roles, mut holders) = (vec![None; table.columns.len()], Vec::<Candidate>::new());
    for own in candidates {
        let headings = &table.header.headings;
        let mut others = holders.iter().filter(|it| it.role == own.role);
        let is_like = |other: &Candidate| other.strength == own.strength || own.strength >= POINTED;
        let has_room = match own.role {
            Role::Ignored | Role::LimitUnits => true,
            Role::Qualifier | FLOW => {
                own.strength >= POINTED || others.all(|it| it.strength < POINTED)
            }
            role if role.holds_results() => true,
            // A second column of types holds names, unless it has the first one's heading.
            Role::Type if results <= 1 => {
                others.clone().count() < 2
                    && others.all(|it| {
                        headings[it.column] != headings[own.column]
                            || headings[it.column].is_empty()
                    })
            }
            _ => others
                .next()
                .is_none_or(|first| results > 1 && is_like(first)),
        };
        if roles[own.column].is_none() && has_room {
            roles[own.column] = Some(own.role);
            holders.push(own);
        }
    }
    roles
        .into_iter()
        .map(|role| role.unwrap_or(Role::Ignored))
        .collect()
}

/// Gives the columns of results besides those that were pointed at whole.
fn result_columns(
    table: &ScoredTable<'_>,
    said: &Corrections,
    are_samples: bool,
    asker: &mut Asker<'_>,
) -> Vec<ColumnRole> {
    let is_said = |column: usize| {
        said.kept_roles.iter().chain(&said.roles).any(|it| {
            it.column == column && (!it.role.holds_results() || said.kept_roles.contains(it))
        })
    };
    let mut chosen = said.kept_roles.clone();
    chosen.retain(|it| it.role.holds_results());
    if !said.is_cleared {
        let found = ResultColumns::of(table, are_samples, &is_said);
        let is_open = chosen.is_empty() && !said.has_results();
        let reading = match () {
            () if !chosen.is_empty() => None,
            () if found.is_sure() => found.readings.first(),
            () if is_open => ask::results(table, &found, asker),
            () => None,
        };
        chosen.extend(reading.iter().flat_map(|it| &it.columns));
        chosen.extend(blanks(table, &found, &chosen, asker));
    }
    // A column that the user points at takes the place of a single one, and joins several.
    let is_main = |it: &ColumnRole| it.role.holds_results() && it.role != Role::Blank;
    let is_named = |it: &ColumnRole| {
        it.role == Role::Series && table.columns[it.column].naming != Naming::Nothing
    };
    if let [only] = chosen.iter().copied().filter(is_main).collect::<Vec<_>>()[..]
        && said.roles.iter().any(is_main)
        && !is_named(&only)
    {
        chosen.retain(|it| *it != only);
    }
    chosen.retain(|it| said.roles.iter().all(|other| other.column != it.column));
    for column in said.partly_results.iter().copied() {
        let mut known = chosen.iter().chain(&said.roles);
        if !known.any(|it| it.column == column && it.role.holds_results()) {
            chosen.push(ColumnRole {
                column,
                role: RESULT,
            });
        }
    }
    chosen
}

/// Beside rows that are named as blanks, a column of blanks is the instrument's own correction.
fn blanks(
    table: &ScoredTable<'_>,
    found: &ResultColumns<'_>,
    results: &[ColumnRole],
    asker: &mut Asker<'_>,
) -> Vec<ColumnRole> {
    let is_long = |it: &&ColumnRole| it.role != Role::Replicate;
    let has_own_rows = results.iter().find(is_long).is_some_and(|results| {
        let rows = table.sample.iter();
        let names = rows.flat_map(|row| row.within(&(0..results.column)).filled());
        names.filter(|cell| says(cell.1).is(Kind::Blank)).count() >= 3
    });
    let is_a_run = table.names_its_rows() && table.columns.iter().any(|it| it.is_signal);
    let is_method_blank = |column: &usize| {
        table.columns[*column]
            .meaning
            .is_some_and(|it| it.strength >= SURE)
    };
    let is_doubted = has_own_rows || (is_a_run && !found.blanks.iter().all(is_method_blank));
    let is_used = found.blanks.is_empty()
        || !is_doubted
        || ask::correcting_blanks(table, &found.blanks, has_own_rows, asker);
    let used = found.blanks.iter().filter(|_| is_used);
    used.map(|&column| ColumnRole {
        column,
        role: Role::Blank,
    })
    .collect()
}
