//! Stage three: giving each column its role. What the user has said is taken first, and the rest
//! go by their scores. This is the one place where the two meet.

use super::column_questions as ask;
use super::corrections::ColumnRole;
use super::headings::{RoleScore, score};
use super::raw_results;
use super::result_columns::ResultColumns;
use super::scored::Naming;
use super::table::ScoredTable;
use crate::asker::Asker;
use crate::role::{FLOW, RESULT, Role};
use crate::row_names::says;
use crate::vocabulary::{SURE, Strength};
use mdl_engine::study::Kind;

const KEPT: Strength = 1_000;
const POINTED: Strength = 2_000;

/// A column that may take a role.
#[derive(Clone, Copy)]
struct Candidate {
    column: usize,
    claim: RoleScore,
}

pub(super) fn assign(table: &ScoredTable<'_>, asker: &mut Asker<'_>) -> Vec<Role> {
    let (said, mut candidates) = (&table.said, Vec::new());
    let mut add = |column, role, strength| {
        let claim = score(role, strength);
        candidates.push(Candidate { column, claim });
    };
    for (it, strength) in said.roles.iter().zip(POINTED..) {
        add(it.column, it.role, strength);
    }
    for it in result_columns(table, asker) {
        add(it.column, it.role, KEPT + 1);
    }
    for it in said.kept_roles.iter().filter(|it| !it.role.holds_results()) {
        add(it.column, it.role, KEPT);
    }
    for own in table.columns.iter().filter(|_| !said.is_cleared) {
        for it in own.details.iter().filter(|it| !said.has_cells_of(it.role)) {
            add(own.index, it.role, it.strength);
        }
    }
    let mut roles = by_strength(table, candidates);

    // A column that is pointed at as blanks, where its rows are named, is the one that has them.
    let mut results = roles.iter_mut().filter(|it| it.holds_results());
    if let (Some(only @ Role::Blank), None) = (results.next(), results.next())
        && said.has(Role::Blank)
        && table.names_its_rows()
        && !said.is_cleared
    {
        *only = RESULT;
    }
    if !said.is_cleared && !said.kept_roles.iter().any(|it| it.role.holds_results()) {
        raw_results::find(table, &mut roles, asker);
        ask::of_unused_columns(table, &mut roles, asker);
    }
    roles
}

/// Gives each role once, or once for each column of results.
fn by_strength(table: &ScoredTable<'_>, mut candidates: Vec<Candidate>) -> Vec<Role> {
    candidates.sort_by_key(|it| (std::cmp::Reverse(it.claim.strength), it.column));
    let results = candidates
        .iter()
        .filter(|it| it.claim.role.holds_results())
        .count();
    let (mut roles, mut holders) = (vec![None; table.columns.len()], Vec::<Candidate>::new());
    for own in candidates {
        let RoleScore { role, strength } = own.claim;
        let heading = |it: &Candidate| &table.columns[it.column].heading.text;
        let mut others = holders.iter().filter(|it| it.claim.role == role);
        let has_room = match role {
            _ if role.holds_results() || matches!(role, Role::Ignored | Role::LimitUnits) => true,
            Role::Qualifier | FLOW => {
                strength >= POINTED || others.all(|it| it.claim.strength < POINTED)
            }
            // A second column of types holds names, unless it has the first one's heading.
            Role::Type if results <= 1 => {
                others.clone().count() < 2
                    && others.all(|it| heading(it) != heading(&own) || heading(it).is_empty())
            }
            _ => others.next().is_none_or(|first| {
                results > 1 && (first.claim.strength == strength || strength >= POINTED)
            }),
        };
        if roles[own.column].is_none() && has_room {
            roles[own.column] = Some(role);
            holders.push(own);
        }
    }
    let roles = roles.into_iter();
    roles.map(|role| role.unwrap_or(Role::Ignored)).collect()
}

/// Gives the columns of results besides those that were pointed at whole.
fn result_columns(table: &ScoredTable<'_>, asker: &mut Asker<'_>) -> Vec<ColumnRole> {
    let (said, mut chosen) = (&table.said, table.said.kept_roles.clone());
    chosen.retain(|it| it.role.holds_results());
    if !said.is_cleared {
        let found = ResultColumns::of(table);
        let reading = match found.readings.first() {
            _ if !chosen.is_empty() => None,
            best if found.is_sure() => best,
            _ if said.has_results() => None,
            _ => ask::results(table, &found, asker),
        };
        chosen.extend(reading.iter().flat_map(|it| &it.columns));
        if !found.blanks.is_empty() && are_blanks(table, &found.blanks, &chosen, asker) {
            let blanks = found.blanks.iter();
            chosen.extend(blanks.map(|it| ColumnRole::new(*it, Role::Blank)));
        }
    }
    // A column that the user points at takes the place of a single one, and joins several.
    let is_main = |it: &ColumnRole| it.role.holds_results() && it.role != Role::Blank;
    if let [only] = chosen.iter().copied().filter(is_main).collect::<Vec<_>>()[..]
        && said.roles.iter().any(is_main)
        && (only.role != Role::Series || table.columns[only.column].naming == Naming::Nothing)
    {
        chosen.retain(|it| *it != only);
    }
    chosen.retain(|it| said.role(it.column).is_none());
    for column in said.partly_results.iter().copied() {
        let mut known = chosen.iter().chain(&said.roles);
        if !known.any(|it| it.column == column && it.role.holds_results()) {
            chosen.push(ColumnRole::new(column, RESULT));
        }
    }
    chosen
}

/// Beside rows that are named as blanks, a column of blanks is the instrument's own correction.
fn are_blanks(
    table: &ScoredTable<'_>,
    columns: &[usize],
    results: &[ColumnRole],
    asker: &mut Asker<'_>,
) -> bool {
    let long = results.iter().find(|it| it.role != Role::Replicate);
    let before = 0..long.map_or(0, |it| it.column);
    let names = table
        .sample
        .iter()
        .flat_map(|row| row.within(&before).texts());
    let has_own_rows = names.filter(|it| says(it).is(Kind::Blank)).count() >= 3;
    let is_a_run = table.names_its_rows() && table.columns.iter().any(|it| it.is_signal);
    let is_sure = |it: &usize| {
        table.columns[*it]
            .meaning
            .is_some_and(|it| it.strength >= SURE)
    };
    let is_doubted = has_own_rows || (is_a_run && !columns.iter().all(is_sure));
    !is_doubted || asker.is_yes(ask::are_blanks(table, columns).preselected_if(has_own_rows))
}
