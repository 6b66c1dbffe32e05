//! Which of a file's tables are read.

use super::result_columns::ResultColumns;
use super::sheets::SheetTable;
use crate::asker::Asker;
use crate::cell_patterns::statistic;
use crate::kept;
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

fn evidence(table: &SheetTable<'_>, sheet: &str, are_samples: bool) -> Evidence {
    let (scored, said) = (&table.scored, &table.said);
    if said.has_results() || said.kept_roles.iter().any(|it| it.role.holds_results()) {
        return Evidence::Results;
    }
    let found = ResultColumns::of(scored, are_samples, &|_| false);
    let best = found.readings.first();
    let is_statistics = scored.sample.iter().all(|row| {
        row.filled()
            .next()
            .is_some_and(|it| statistic(it.1).is_some())
    }) && scored
        .likeliest(Role::Type)
        .is_none_or(|it| !it.profile.mostly(it.profile.kinds()));
    match best {
        _ if said.is_cleared || is_statistics => Evidence::Nothing,
        _ if are_samples && table.signs.is_log => Evidence::Aside,
        None if found.blanks.is_empty() => Evidence::Nothing,
        _ if SIDE_SHEET.is_in(sheet) => Evidence::Aside,
        Some(best) if scored.columns[best.first()].is_signal => Evidence::Aside,
        Some(best)
            if best.strength < VAGUE - 5 && found.blanks.is_empty() && !scored.names_its_rows() =>
        {
            Evidence::Numbers
        }
        _ => Evidence::Results,
    }
}

/// Every visible table that has results is read, unless others have better evidence of them.
pub(super) fn choose(
    tables: &[SheetTable<'_>],
    file: &SourceFile,
    are_samples: bool,
    asker: &mut Asker<'_>,
) -> Vec<bool> {
    let sheet_of = |table: &SheetTable<'_>| &file.sheets[table.scored.found.area.sheet];
    let mut all: Vec<_> = tables
        .iter()
        .map(|it| evidence(it, &sheet_of(it).name, are_samples))
        .collect();
    // The tables below the first of our own results CSV hold figures that were worked out from it.
    if tables
        .first()
        .is_some_and(|it| is_our_results_csv(&it.scored.header.headings))
    {
        all[1..].fill(Evidence::Nothing);
    }
    let said = |table: &SheetTable<'_>| {
        let kept = asker
            .kept(&table.scored.header.signature)
            .and_then(|it| it.get(&kept::sheet_key(&sheet_of(table).name)));
        asker
            .request
            .uses_sheet(table.scored.found.area.sheet)
            .or(kept.map(|it| it == "yes"))
    };
    let said: Vec<_> = tables.iter().map(said).collect();
    let is_in_view = |place: &usize| said[*place].unwrap_or(!sheet_of(&tables[*place]).is_hidden);
    let best = (0..tables.len())
        .filter(is_in_view)
        .map(|place| all[place])
        .max();
    let (mut chosen, mut unclear) = (Vec::new(), Vec::new());
    for (place, table) in tables.iter().enumerate() {
        let (sheet, area, own) = (sheet_of(table), &table.scored.found.area, all[place]);
        let on_its_sheet =
            (0..tables.len()).filter(|it| tables[*it].scored.found.area.sheet == area.sheet);
        let is_best_there = on_its_sheet.map(|it| all[it]).max() == Some(own);
        chosen.push(match (said[place], own) {
            (Some(false), _) => false,
            (Some(true), _) if is_best_there => true,
            (_, Evidence::Nothing) => tables.len() == 1,
            (None, _) if sheet.is_hidden => {
                let text = format!(
                    "The sheet {} is hidden. Should it be read?",
                    quoted(&sheet.name)
                );
                let question = Question::new(
                    Topic::HiddenSheet(sheet.name.clone())
                        .of_layout(&table.scored.header.signature),
                    text,
                );
                let question = question
                    .about([area.clone()])
                    .option(Answer::No, "No: leave it out")
                    .option(Answer::Yes, "Yes: read it");
                asker.ask(question.needing(Need::Look)) == Some(Answer::Yes)
            }
            _ if Some(own) == best => true,
            (_, Evidence::Aside) => {
                asker.note(format!(
                    "Nothing is read from {}, which seems to hold other things than the results.",
                    table_name(area, file)
                ));
                false
            }
            _ => {
                unclear.push(place);
                false
            }
        });
    }
    let areas = || {
        unclear
            .iter()
            .map(|place| tables[*place].scored.found.area.clone())
    };
    let names = list(&a_few(areas().map(|area| table_name(&area, file))));
    let text = format!(
        "There are numbers in {names}, but nothing says that they are results. Should they be read?"
    );
    let question = Question::new(Topic::UnclearTables.of_file(), text).about(areas());
    let question = question
        .option(Answer::No, "No: leave them out")
        .option(Answer::Yes, "Yes: read them");
    if !unclear.is_empty() && asker.ask(question) == Some(Answer::Yes) {
        for place in unclear {
            chosen[place] = true;
        }
    }
    chosen
}
