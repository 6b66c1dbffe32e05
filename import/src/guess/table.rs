//! One table's layout, from its headings down to where each result's details are.

use std::collections::BTreeMap;

use super::blocks::TableSpan;
use super::captions::Caption;
use super::columns::Columns;
use super::header::Header;
use super::profile::SampledRows;
use super::questions::{
    ask_analyte, ask_blanks, ask_date, ask_of_correcting_blanks, ask_other_analytes,
    ask_result_option, ask_runs,
};
use super::sources::Sources;
use super::{non_results, raw_results, rows, transposed};
use crate::asking::{Asker, Key};
use crate::cell_patterns::{is_value, mentions, says_counts, says_t_table};
use crate::layout::{
    Block, Classification, Conventions, DATE, Direction, ID, RESULT, Role, Rule, SheetSlice, Skip,
    SkippedRow, Source, Then, When,
};
use crate::names::Analytes;
use crate::read::Table;
use mdl_engine::study::Kind;
use mdl_engine::study::dates::DateOrder;
use mdl_engine::study::reading::Comma;

/// How much there is to say that a table holds results.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    Nothing,
    /// The numbers are an instrument's signal.
    Counts,
    Numbers,
    Results,
}

pub(super) struct Guesser<'a> {
    /// The sheet's name may say what its tables hold.
    pub(super) name: &'a str,
    pub(super) table: &'a Table,
    pub(super) sheet: usize,
    pub(super) slice: Option<&'a SheetSlice>,
    pub(super) is_transposed: bool,
    pub(super) analytes: &'a Analytes<'a>,
    /// What the user has said of rows, by their numbers.
    pub(super) said: &'a BTreeMap<usize, &'a str>,
    /// The captions of the tables above hold until another takes their place.
    pub(super) captions: Vec<Caption<'a>>,
}

impl Guesser<'_> {
    pub(super) fn block(&mut self, found: &TableSpan, asker: &mut Asker<'_>) -> (Block, Evidence) {
        let table = self.table;
        let header = Header::of(table, found, self.is_transposed, self.analytes);
        let span = if self.is_transposed {
            header.rows.start..table.len()
        } else {
            found.span.clone()
        };
        let sample = SampledRows::of(
            table,
            header.rows.end..span.end,
            header.headings.len(),
            self.analytes,
        );
        let mut columns = Columns::new(&header, &sample, self.analytes, asker.are_samples());
        let is_sure = if self.is_transposed {
            columns.roles = transposed::roles(&header.headings, &found.span);
            if !columns.is_settled(asker)[0] {
                columns.roles = ask_runs(&columns, &found.span, asker);
            }
            columns.correct(asker);
            true
        } else {
            guess_columns(&mut columns, self.analytes.knows(self.name), asker)
        };
        if asker.request.layouts.contains_key(&header.signature) {
            asker.note("These headings are read as they were corrected for an earlier file.");
        }
        if header.is_shifted {
            asker.note(
                "There is one heading too few, so the first column is taken for row numbers.",
            );
        }

        let mut rows = if self.is_transposed {
            studies_across(table, span, &columns)
        } else {
            rows::sort(table, span, &columns, &|row| {
                self.said
                    .get(&row)
                    .is_some_and(|said| Kind::named(said).is_some())
            })
        };
        self.captions.retain(|earlier| {
            earlier.role != Role::Title && rows.captions.iter().all(|own| own.role != earlier.role)
        });
        rows.captions.splice(0..0, self.captions.iter().copied());
        self.captions.clone_from(&rows.captions);

        let direction = direction(&columns, self.is_transposed);
        let is_study_per_row = direction == Direction::StudyPerRow;
        let sources = Sources {
            table,
            columns: &columns,
            rows: &rows,
            is_study_per_row,
        }
        .all(asker);
        let evidence = self.evidence(&columns, &sources, is_sure);
        let mut block = Block {
            sheet: self.sheet,
            slice: self.slice.cloned(),
            span: found.span.clone(),
            is_transposed: self.is_transposed,
            is_read: false,
            signature: header.signature.clone(),
            heading_rows: header.rows.clone(),
            headings: header.headings.clone(),
            roles: columns.roles,
            data: rows.data,
            not_data: rows.not_data,
            sources,
            direction,
            classification: Classification::All(Kind::Spike),
            conventions: Conventions {
                comma: Comma::Open,
                from_workbook: table.delimited.is_none(),
                order: DateOrder::MonthFirst,
                flagged_is_limit: false,
            },
            rules: self.rules(),
            joins_repeats: false,
        };
        if !self.is_transposed {
            let mut rules = non_results::all(&block, table);
            // The user's word on a row stands.
            for rule in &mut rules {
                if let When::Among(cells) = &mut rule.when {
                    cells.retain(|cell| !self.said.contains_key(&cell.0));
                }
            }
            block.rules.append(&mut rules);
        }
        (block, evidence)
    }

    fn evidence(&self, columns: &Columns<'_>, sources: &[Source], is_sure: bool) -> Evidence {
        let header = columns.header;
        let is_counts = |column: usize| {
            says_counts(&header.headings[column]) || says_counts(&header.units[column])
        };
        let name = self.name;
        match () {
            () if sources
                .iter()
                .all(|source| columns.profile(source.column).values == 0) =>
            {
                Evidence::Nothing
            }
            () if !is_sure && header.headings.iter().any(|text| says_t_table(text)) => {
                Evidence::Nothing
            }
            () if sources.iter().all(|source| is_counts(source.column))
                || says_counts(name)
                || mentions(name, "rsd rsds sd recovery recoveries") =>
            {
                Evidence::Counts
            }
            () if is_sure || self.analytes.knows(name) => Evidence::Results,
            () => Evidence::Numbers,
        }
    }

    fn rules(&self) -> Vec<Rule> {
        let rule = |(row, said): (&usize, &&str)| {
            let then = Kind::named(said)
                .map(Then::Kind)
                .or((*said == "ignored").then_some(Then::LeaveOut(Skip::Answer)))?;
            Some(Rule {
                when: When::Row(*row),
                then,
            })
        };
        self.said
            .iter()
            .filter(|_| !self.is_transposed)
            .filter_map(rule)
            .collect()
    }
}

/// Gives whether headings, a level or the user say where the results are. With `is_named`, the
/// sheet is named for its analyte.
fn guess_columns(columns: &mut Columns<'_>, is_named: bool, asker: &mut Asker<'_>) -> bool {
    columns.guess_details();
    let details = columns.roles.clone();
    let ways = columns.guess_results();
    let [is_kept, is_corrected] = columns.is_settled(asker);
    let is_answered = asker
        .corrected(&Key::of_layout(&columns.header.signature, "results"))
        .is_some();
    let is_settled = (is_kept || is_corrected) && !is_answered;
    let is_open = !ways.is_sure && !is_settled && !ways.all.is_empty();
    let way = ways.all.get(if is_open {
        ask_result_option(columns, &ways, asker)
    } else {
        0
    });
    if let Some(way) = way {
        columns.follow(way);
    }
    if let Some(note) = raw_results::settle(columns).filter(|_| !is_settled) {
        asker.note(note);
    }
    if !is_kept && columns.find(RESULT).is_none() && columns.find(Role::Series).is_none() {
        columns.roles = ask_runs(columns, &(0..columns.roles.len()), asker);
    }
    if !is_kept {
        ask_date(columns, asker);
        ask_of_correcting_blanks(columns, asker);
        ask_other_analytes(columns, asker);
    }
    columns.correct(asker);
    if !is_kept && columns.find(Role::Series).is_none() {
        ask_blanks(columns, asker);
        if !is_named {
            ask_analyte(columns, asker);
        }
    }
    columns.settle_units(asker);
    let is_headed =
        |column: &usize| columns.meanings[*column].is_some() || columns.roles[*column] != RESULT;
    let has_details = details
        .iter()
        .filter(|role| **role != Role::Ignored)
        .count()
        >= 2;
    is_settled
        || (ways.is_sure
            && (has_details || way.is_some_and(|way| way.columns.iter().all(is_headed))))
}

fn direction(columns: &Columns<'_>, is_transposed: bool) -> Direction {
    let across = columns
        .all(Role::Replicate)
        .chain(columns.all(Role::Blank))
        .count();
    // Many rows of one analyte, each with its ID or date, are one study.
    let is_a_row_each = columns.find(Role::Analyte).is_some_and(|column| {
        let profile = columns.profile(column);
        profile.distinct * 3 >= profile.filled
            || across >= 7
            || (columns.find(ID).is_none() && columns.find(DATE).is_none())
    });
    match across {
        0 => Direction::Down,
        _ if columns.find(Role::Type).is_none()
            && (is_transposed || (across > 2 && is_a_row_each)) =>
        {
            Direction::StudyPerRow
        }
        _ => Direction::Across,
    }
}

/// A column of remarks or recoveries beside Appendix C is no study.
fn studies_across<'a>(
    table: &'a Table,
    span: std::ops::Range<usize>,
    columns: &Columns<'_>,
) -> rows::Rows<'a> {
    let (mut rows, analyte) = (rows::Rows::default(), columns.find(Role::Analyte));
    let mut is_any_named = false;
    for place in span.skip(1) {
        let row = table.row(place);
        let is_named = analyte.is_some_and(|column| !row.get(column).is_empty());
        let has_results = row.filled().any(|cell| {
            columns
                .roles
                .get(cell.0)
                .is_some_and(|role| role.holds_results())
                && is_value(cell.1)
        });
        if has_results && (is_named || !is_any_named) {
            rows.data.push(place);
        } else {
            rows.not_data.push(SkippedRow {
                place,
                why: Skip::NoStudy,
            });
        }
        is_any_named |= is_named && has_results;
    }
    rows
}
