//! Several columns, tables or runs of rows that may be one test, or may not.

use std::collections::{HashMap, HashSet};

use super::doubt::{Change, Doubt, ReviewContext, grouped, locations, named};
use crate::apply::{FoundResult, FoundStudy};
use crate::layout::{Exception, Grouping, TableLayout};
use crate::names::without_generic_words;
use crate::question::{Answer, Need, Topic};
use crate::read::letters;
use crate::role::{LEVEL, Role};
use mdl_engine::stats::median;
use mdl_engine::study::{Column, Kind, field};
use mdl_engine::words::{a_few, list, quoted};

/// An analyte that comes again further down, with no level and far lower results, may be its blanks.
pub(super) fn second_block(context: &ReviewContext<'_>) -> Vec<Doubt> {
    // A block starts after any row that is not data.
    let starts: Vec<Vec<_>> = context
        .tables
        .iter()
        .map(|table| {
            let number = |place: &usize| table.cells(context.file).row(*place).number;
            table
                .data
                .windows(2)
                .filter(|it| number(&it[0]) + 1 < number(&it[1]))
                .map(|it| it[1])
                .collect()
        })
        .collect();
    let block = |it: &&FoundResult| match (it.location, context.tables[it.location.table].grouping)
    {
        (at, Grouping::Rows) => [at.table, at.place],
        (at, _) => [
            at.table,
            starts[at.table].partition_point(|start| *start <= at.place),
        ],
    };
    let (mut low, mut studies) = (Vec::new(), Vec::new());
    let name = |it: &&FoundStudy| {
        (
            it.study.title(),
            it.study.get(&field::MATRIX).to_owned(),
            it.results[0].get(Column::Instrument).to_owned(),
        )
    };
    for (_, namesakes) in grouped(context.studies(), name) {
        if namesakes
            .iter()
            .any(|it| it.of_kind(Kind::Blank).next().is_some())
        {
            continue;
        }
        let blocks = grouped(
            namesakes.iter().flat_map(|it| it.of_kind(Kind::Spike)),
            block,
        );
        let usual =
            |results: &[&FoundResult]| median(results.iter().map(|it| it.number().unwrap_or(0.0)));
        if let [(_, first), (_, second)] = &blocks[..]
            && usual(second) < usual(first).map(|it| it / 2.0)
            && second.iter().all(|it| {
                context.tables[it.location.table].sources[it.location.source]
                    .column_of(LEVEL)
                    .is_none()
                    || it.get(Column::Level).is_empty()
            })
        {
            low.extend(second.iter().copied());
            studies.push(namesakes[0]);
        }
    }
    let is_apart_already = low
        .iter()
        .all(|it| context.tables[it.location.table].grouping == Grouping::Rows);
    let apart = (!is_apart_already).then(|| {
        Change::Except(
            locations(low.iter().copied()),
            Exception::SeparateStudy("lower level".into()),
        )
    });
    let doubt = context.doubt(Topic::SecondBlock, locations(low), |rows| {
        format!(
            "{} comes again in {rows}, with far lower results. What are those?",
            named(studies)
        )
    });
    Vec::from_iter(doubt.map(|it| {
        it.or(
            Answer::Kind(Kind::Blank),
            "Its method blanks",
            Exception::Kind(Kind::Blank),
        )
        .answer(Answer::Apart, "The spikes of another study", apart)
    }))
}

/// Some of a study's results: those of one table, one list and one title.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part<'a> {
    table: usize,
    column: Option<usize>,
    title: &'a str,
}

impl<'a> Part<'a> {
    fn of(context: &ReviewContext<'a>, result: &FoundResult) -> Self {
        let (location, table) = (result.location, &context.tables[result.location.table]);
        let source = &table.sources[location.source];
        let is_a_list = !source.role.holds_one_kind();
        Self {
            table: location.table,
            column: is_a_list.then_some(source.column),
            title: if source.has(Role::Title) {
                source.get(&context.row(location), Role::Title)
            } else {
                ""
            },
        }
    }

    /// Gives what tells it from the `others`.
    fn name(self, context: &ReviewContext<'_>, others: &[Self]) -> String {
        let table = &context.tables[self.table];
        let heading = |part: &Self| {
            part.column
                .map(|it| &context.tables[part.table].headings[it])
        };
        match self.column {
            _ if others
                .iter()
                .any(|it| context.tables[it.table].area.sheet != table.area.sheet) =>
            {
                context.file.sheets[table.area.sheet].name.clone()
            }
            _ if others.iter().any(|it| it.title != self.title) => {
                self.title.chars().take(60).collect()
            }
            Some(column) if others.iter().any(|it| heading(it) != heading(&self)) => {
                table.headings[column].clone()
            }
            Some(column) if others.iter().any(|it| it.column != self.column) => {
                format!("column {}", letters(column))
            }
            _ => format!(
                "from row {}",
                table.cells(context.file).row(table.data[0]).number
            ),
        }
    }
}

/// Asks about columns, sheets or titled runs of rows that all go to one study.
pub(super) fn parts(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (mut studies, mut apart, mut example, mut need) =
        (Vec::new(), Vec::new(), Vec::new(), Need::Nothing);
    let is_simple = |it: &TableLayout| it.sources.len() == 1 && !it.sources[0].has(Role::Title);
    let is_one_part =
        context.read_tables().count() == 1 && context.read_tables().all(|it| is_simple(it.1));
    for found in context.studies().take_while(|_| !is_one_part) {
        let groups = grouped(found.in_use(), |it| Part::of(context, it));
        let (mut lists, mut days) = (HashMap::new(), HashMap::new());
        let (mut is_pooled, mut is_one_log) = (false, true);
        for (part, result) in groups
            .iter()
            .flat_map(|it| it.1.iter().map(|result| (it.0, *result)))
        {
            let (list, day) = (
                (result.kind(), result.get(Column::Point)),
                result.measurement.date(),
            );
            is_pooled |= *lists.entry(list).or_insert(part) != part;
            is_one_log &= !day.is_empty() && *days.entry((list, day)).or_insert(part) == part;
        }
        if !is_pooled {
            continue;
        }
        let parts: Vec<_> = groups.iter().map(|it| it.0).take(200).collect();
        let names: Vec<_> = groups.iter().map(|it| it.0.name(context, &parts)).collect();
        let analyte = found.study.get(&field::ANALYTE);
        let is_a_period = |name: &String| {
            let rest = name.replace(analyte, "");
            let is_year = rest
                .trim()
                .parse()
                .is_ok_and(|year: u16| (1990..2100).contains(&year));
            without_generic_words(&rest).is_empty()
                && (is_year || rest.contains(char::is_alphabetic))
        };
        // One list may go on in the next columns, under the same heading.
        let headings: HashSet<_> = parts
            .iter()
            .map(|it| {
                (
                    it.table,
                    it.title,
                    it.column
                        .map(|column| &context.tables[it.table].headings[column]),
                )
            })
            .collect();
        let goes_on = headings.len() == 1 && found.of_kind(Kind::Sample).next().is_none();
        need = need.max(match () {
            () if is_one_log && names.iter().all(is_a_period) => Need::Nothing,
            () if goes_on || (is_one_log && !analyte.is_empty()) => Need::Look,
            () => Need::Answer,
        });
        if studies.is_empty() {
            let distinct: Vec<_> = names.iter().map(|name| quoted(name)).collect();

            example = a_few(distinct.into_iter());
        }
        studies.push(found);
        apart.extend(groups.into_iter().zip(names).map(|(it, name)| {
            Change::Except(locations(it.1), Exception::SeparateStudy(name.into()))
        }));
    }
    let doubt = context.doubt(
        Topic::Pooled,
        locations(studies.iter().flat_map(|it| it.in_use())),
        |_| {
            format!(
                "The results of {} all go to {}. Are they one test?",
                list(&example),
                named(studies.iter().copied())
            )
        },
    );
    Vec::from_iter(doubt.map(|it| {
        it.or_keep("Yes: they are one test")
            .answer(Answer::Apart, "No: make a study for each", apart)
            .likeliest(if need == Need::Answer {
                Answer::Apart
            } else {
                Answer::Keep
            })
            .needing(need)
    }))
}
