//! Which of a file's tables are read.

use super::result_columns::ResultColumns;
use super::sheets::SheetTable;
use crate::asker::Asker;
use crate::cell_patterns::statistic;
use crate::layout::{is_our_results_csv, table_name};
use crate::question::{Answer, Need, Question, Topic};
use crate::read::SourceFile;
use crate::role::Role;
use crate::vocabulary::{SIDE_SHEET, VAGUE};
use mdl_engine::words::{a_few, list, quoted};

/// How much there is to say that a table holds results.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Nothing,
    /// It holds a signal, a summary or other quality control.
    Aside,
    Numbers,
    Results,
}

fn evidence(table: &SheetTable<'_>) -> Evidence {
    let (scored, said) = (&table.scored, &table.scored.said);
    let found = ResultColumns::of(scored);
    let types = scored.likeliest(Role::Type).map(|it| &it.profile);
    let is_statistics = scored
        .sample
        .iter()
        .all(|row| statistic(row.label()).is_some())
        && types.is_none_or(|it| !it.mostly(it.kinds()));
    match found.readings.first().filter(|_| found.blanks.is_empty()) {
        _ if said.has_results() || said.kept_roles.iter().any(|it| it.role.holds_results()) => {
            Evidence::Results
        }
        _ if said.is_cleared || is_statistics => Evidence::Nothing,
        None if found.blanks.is_empty() => Evidence::Nothing,
        _ if SIDE_SHEET.is_in(&table.sheet.name) || (scored.are_samples && table.signs.is_log) => {
            Evidence::Aside
        }
        Some(best) if found.column(best).is_signal => Evidence::Aside,
        Some(best) if best.strength < VAGUE - 5 && !scored.names_its_rows() => Evidence::Numbers,
        _ => Evidence::Results,
    }
}

/// Every visible table that has results is read, unless others have better evidence of them.
pub(super) fn choose(
    tables: &[SheetTable<'_>],
    file: &SourceFile,
    asker: &mut Asker<'_>,
) -> Vec<bool> {
    let mut all: Vec<_> = tables.iter().map(|it| (it, evidence(it))).collect();
    // The tables below the first of our own results CSV hold figures that were worked out from it.
    if tables
        .first()
        .is_some_and(|it| is_our_results_csv(&it.scored.headings()))
    {
        all.iter_mut()
            .skip(1)
            .for_each(|it| it.1 = Evidence::Nothing);
    }
    let best_of = |test: &dyn Fn(&SheetTable<'_>) -> bool| {
        all.iter().filter(|it| test(it.0)).map(|it| it.1).max()
    };
    let best = best_of(&|it| it.is_in_view());
    let (mut chosen, mut unclear) = (Vec::new(), Vec::new());
    for (place, (table, own)) in all.iter().copied().enumerate() {
        let (name, area) = (&table.sheet.name, &table.scored.area);
        chosen.push(match (table.is_wanted, own) {
            (Some(false), _) => false,
            (Some(true), _) if best_of(&|it| it.scored.area.sheet == area.sheet) == Some(own) => {
                true
            }
            (_, Evidence::Nothing) => tables.len() == 1,
            (None, _) if table.sheet.is_hidden => {
                let text = format!("The sheet {} is hidden. Should it be read?", quoted(name));
                let question = table
                    .scored
                    .question(Topic::HiddenSheet(name.clone()), &text, &[]);
                let question = question
                    .about([area.clone()])
                    .yes_or_no("read it", "leave it out");
                asker.is_yes(question.likeliest(Answer::No).needing(Need::Look))
            }
            _ if Some(own) == best => true,
            (_, Evidence::Aside) => {
                let name = table_name(area, file);
                asker.note(format!(
                    "Nothing is read from {name}, which seems to hold no results."
                ));
                false
            }
            _ => {
                unclear.push(place);
                false
            }
        });
    }
    let areas = unclear.iter().map(|it| tables[*it].scored.area.clone());
    let names = list(&a_few(areas.clone().map(|area| table_name(&area, file))));
    let text = format!(
        "There are numbers in {names}, but nothing says that they are results. Should they be read?"
    );
    let question = Question::new(Topic::UnclearTables.of_file(), text).about(areas);
    let question = question.yes_or_no("read them", "leave them out");
    if !unclear.is_empty() && asker.is_yes(question.likeliest(Answer::No)) {
        for place in unclear {
            chosen[place] = true;
        }
    }
    chosen
}
