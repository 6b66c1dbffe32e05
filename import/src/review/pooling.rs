//! Several columns, tables or runs of rows that may be one test, or may not.

use super::context::{ReviewContext, grouped, named};
use super::doubt::{Change, Doubt};
use crate::apply::{FoundResult, FoundStudy};
use crate::layout::{Exception, Grouping, TableLayout};
use crate::names::without_generic_words;
use crate::question::{Answer, Need, Topic};
use crate::read::letters;
use crate::role::ID;
use crate::role::{LEVEL, Role};
use mdl_engine::stats::median;
use mdl_engine::study::{Column, Kind, field};
use mdl_engine::words::{a_few, list, quoted};
use std::collections::HashMap;

/// An analyte that comes again further down, with no level and far lower results, may be its blanks.
pub(super) fn second_block(context: &ReviewContext<'_>) -> Vec<Doubt> {
    // A block starts after any row that is not data.
    let starts = |table: &TableLayout| -> Vec<_> {
        let numbers = table.rows(context.file).map(|row| row.number);
        let pairs = numbers.clone().zip(numbers.skip(1));
        pairs.filter(|it| it.0 + 1 < it.1).map(|it| it.1).collect()
    };
    let starts: Vec<_> = context.tables.iter().map(starts).collect();
    let is_a_row = |it: &FoundResult| context.table(it).grouping == Grouping::Rows;
    let block = |it: &&FoundResult| {
        let (table, row) = (it.location.table, context.row(it).number);
        let block = starts[table].partition_point(|start| *start <= row);
        (table, if is_a_row(it) { row } else { block })
    };
    let name = |it: &&FoundStudy| {
        [
            &it.study.title(),
            it.study.get(&field::MATRIX),
            it.results[0].get(Column::Instrument),
        ]
        .join("\n")
    };
    let usual = |all: &[&FoundResult]| median(all.iter().map(|it| it.number().unwrap_or(0.0)));
    let has_a_level = |it: &&FoundResult| {
        context.source(it).column_of(LEVEL).is_some() && it.measurement.has(Column::Level)
    };
    let (mut low, mut studies) = (Vec::new(), Vec::new());
    for (_, namesakes) in grouped(context.studies(), name) {
        let of_kind = |kind| namesakes.iter().flat_map(move |it| it.of_kind(kind));
        if of_kind(Kind::Blank).next().is_none()
            && let [(_, first), (_, second)] = &grouped(of_kind(Kind::Spike), block)[..]
            && usual(second) < usual(first).map(|it| it / 2.0)
            && !second.iter().any(has_a_level)
        {
            low.extend(second.iter().copied());
            studies.push(namesakes[0]);
        }
    }
    let pooled = low.iter().copied().filter(|it| !is_a_row(it));
    let apart = Change::of(pooled, Exception::SeparateStudy("lower level".into()));
    let (names, blanks) = (named(&studies), Exception::Kind(Kind::Blank));
    let doubt = Doubt::new(context, Topic::SecondBlock, low, |rows| {
        format!("{names} comes again in {rows}, with far lower results. What are those?")
    })
    .or(Answer::Kind(Kind::Blank), "Its method blanks", blanks)
    .answer(Answer::Apart, "The spikes of another study", [apart]);
    vec![doubt]
}

/// Some of a study's results: those of one table, one list and one title.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part<'a> {
    table: usize,
    sheet: usize,
    /// A run of replicates is one list, whatever its columns.
    column: Option<usize>,
    heading: Option<&'a str>,
    title: &'a str,
}

impl<'a> Part<'a> {
    fn of(context: &ReviewContext<'a>, result: &FoundResult) -> Self {
        let (table, source) = (context.table(result), context.source(result));
        let column = Some(source.column).filter(|_| !source.role.holds_one_kind());
        Self {
            table: result.location.table,
            sheet: table.area.sheet,
            column,
            heading: column.map(|it| table.headings[it].as_str()),
            title: context.detail(result, Role::Title),
        }
    }

    /// Gives what tells it from the `others`. `first` is its first result.
    fn name(self, context: &ReviewContext<'_>, first: &FoundResult, others: &[Self]) -> String {
        let any = |differs: &dyn Fn(&Self) -> bool| others.iter().any(differs);
        match self.column.zip(self.heading) {
            _ if any(&|it| it.sheet != self.sheet) => context.file.sheets[self.sheet].name.clone(),
            _ if any(&|it| it.title != self.title) => self.title.chars().take(60).collect(),
            Some((_, heading)) if any(&|it| it.heading != self.heading) => heading.into(),
            Some((own, _)) if any(&|it| it.column != self.column) => {
                format!("column {}", letters(own))
            }
            _ => format!("from row {}", context.row(first).number),
        }
    }
}

/// Asks about columns, sheets or titled runs of rows that all go to one study.
pub(super) fn parts(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (mut studies, mut apart, mut example) = (Vec::new(), Vec::new(), String::new());
    let sources = context.tables.iter().flat_map(|it| &it.sources);
    let has_parts = sources.clone().count() > 1 || sources.clone().any(|it| it.has(Role::Title));
    let mut need = Need::Nothing;
    for found in context.studies().take_while(|_| has_parts) {
        let groups = grouped(found.in_use(), |it| Part::of(context, it));
        let (mut lists, mut days) = (HashMap::new(), HashMap::new());
        let (mut is_pooled, mut is_one_log) = (false, true);
        for (part, results) in &groups {
            for it in results {
                let (list, day) = ((it.kind(), it.get(Column::Point)), it.measurement.date());
                is_pooled |= *lists.entry(list).or_insert(part) != part;
                is_one_log &= !day.is_empty() && *days.entry((list, day)).or_insert(part) == part;
            }
        }
        if !is_pooled {
            continue;
        }
        let parts: Vec<_> = groups.iter().map(|it| it.0).take(200).collect();
        let names: Vec<_> = groups
            .iter()
            .map(|it| it.0.name(context, it.1[0], &parts))
            .collect();
        let analyte = found.study.get(&field::ANALYTE);
        let is_a_period = |name: &String| {
            let rest = name.replace(analyte, "");
            let is_year = rest
                .trim()
                .parse()
                .is_ok_and(|it| (1990..2100).contains(&it));
            is_year
                || (rest.contains(char::is_alphabetic) && without_generic_words(&rest).is_empty())
        };
        // One list may go on in the next columns, under the same heading. Then no name serves both.
        let is_like = |it: &Part<'_>| {
            Part {
                column: it.column,
                ..parts[0]
            } == *it
        };
        let names_of =
            |it: &FoundResult| [Role::Type, ID].map(|role| context.source(it).column_of(role));
        let shares_names = names_of(groups[0].1[0]) == names_of(groups[1].1[0])
            && names_of(groups[0].1[0]) != [None; 2];
        let goes_on =
            parts.iter().all(is_like) && !shares_names && groups[0].1[0].kind() != Kind::Sample;
        need = need.max(match is_one_log {
            true if names.iter().all(is_a_period) => Need::Nothing,
            _ if goes_on || (is_one_log && !analyte.is_empty()) => Need::Look,
            _ => Need::Answer,
        });
        if studies.is_empty() {
            example = list(&a_few(names.iter().map(|name| quoted(name))));
        }
        studies.push(found);
        for ((_, results), name) in groups.into_iter().zip(names) {
            apart.push(Change::of(results, Exception::SeparateStudy(name.into())));
        }
    }
    let likeliest = if need == Need::Answer {
        Answer::Apart
    } else {
        Answer::Keep
    };
    let (results, names) = (studies.iter().flat_map(|it| it.in_use()), named(&studies));
    let doubt = Doubt::new(context, Topic::Pooled, results, |_| {
        format!("The results of {example} all go to {names}. Are they one test?")
    })
    .or_keep("Yes: they are one test")
    .answer(Answer::Apart, "No: make a study for each", apart);
    vec![doubt.likeliest(likeliest, need)]
}
