//! What is asked of a table's columns, where neither their headings nor their cells decide.

use std::ops::Range;

use super::columns::Columns;
use super::headings::{is_other_date, says_analyzed};
use super::result_options::{ResultOption, ResultOptions};
use crate::asking::{Asker, Key};
use crate::cell_patterns::mentions;
use crate::layout::{DATE, ID, RESULT, Role};
use crate::preview::Need;
use crate::read::letters;
use mdl_engine::study::{Kind, dates};
use mdl_engine::words::{a_few, list, quoted};

const NOT_ANALYTES: &str =
    "by day weekday week month quarter shift initials operator reviewer client project status lot";
const NO_OR_YES: [(&str, &str); 2] = [("no", "No"), ("yes", "Yes")];

fn describe(columns: &Columns<'_>, column: usize) -> String {
    let cells = columns
        .sample
        .rows
        .iter()
        .map(|row| row.get(column))
        .filter(|text| !text.is_empty());
    let examples: Vec<String> = cells
        .take(3)
        .map(|text| text.chars().take(20).collect())
        .collect();
    match columns.header.headings[column].as_str() {
        "" => format!("Column {} ({}…)", letters(column), examples.join(", ")),
        heading => format!("{} ({}…)", quoted(heading), examples.join(", ")),
    }
}

pub(super) fn ask_result_option(
    columns: &Columns<'_>,
    ways: &ResultOptions,
    asker: &mut Asker<'_>,
) -> usize {
    let option = |way: &ResultOption| match way.role {
        Role::Series => (
            "apart".into(),
            "Each column of numbers is an analyte of its own".into(),
        ),
        Role::Blank => ("none".into(), "None: there are only blanks".into()),
        Role::Replicate if way.columns.len() > 1 => (
            "across".into(),
            "The numbers across each row are its replicates".into(),
        ),
        _ => (
            way.columns[0].to_string(),
            describe(columns, way.columns[0]),
        ),
    };
    let options: Vec<_> = ways.all.iter().map(option).collect();
    let has_blanks = ways.all.iter().any(|way| way.role == Role::Blank);
    let text = if has_blanks {
        "Which column holds the MDL spikes?"
    } else {
        "Which column holds the results?"
    };
    asker.ask(
        &Key::of_layout(&columns.header.signature, "results"),
        Need::Answer,
        text,
        &options,
        0,
    )
}

/// Words that come again and again, or one to a row of replicates, may be analytes that are not known.
pub(super) fn ask_analyte(columns: &mut Columns<'_>, asker: &mut Asker<'_>) {
    let is_across = columns.all(Role::Replicate).count() >= 3;
    let could_be = |column: &usize| {
        let profile = columns.profile(*column);
        let fits = if is_across {
            profile.distinct * 2 >= profile.filled
        } else {
            profile.distinct >= 2 && profile.distinct * 4 <= profile.filled
        };
        let is_other = columns.meanings[*column].is_some()
            || mentions(&columns.header.headings[*column], NOT_ANALYTES);
        !is_other
            && profile.is_words()
            && profile.filled == columns.sample.rows.len()
            && fits
            && profile.kinds == 0
    };
    let mut open: Vec<_> = columns
        .all(Role::Ignored)
        .filter(could_be)
        .take(6)
        .collect();
    let is_named = (0..columns.roles.len()).any(|column| {
        columns.roles[column].holds_results()
            && (columns.named_in(column).is_some()
                || columns.analytes.knows(&columns.header.labels[column]))
    });
    if !columns.roles.iter().any(|role| role.holds_results())
        || columns.find(Role::Analyte).is_some()
        || open.is_empty()
        || is_named
        || columns.all(RESULT).count() > 1
    {
        return;
    }
    open.sort_by_key(|column| {
        std::cmp::Reverse(if is_across {
            0
        } else {
            columns.profile(*column).distinct
        })
    });
    let mut options: Vec<_> = open
        .iter()
        .map(|column| (column.to_string(), describe(columns, *column)))
        .collect();
    options.push((
        "none".into(),
        "None: the results are all of one analyte".into(),
    ));
    let key = Key::of_layout(&columns.header.signature, "analyte");
    if let Some(column) = open.get(asker.ask(
        &key,
        Need::Answer,
        "Which column names the analyte?",
        &options,
        0,
    )) {
        columns.roles[*column] = Role::Analyte;
    }
}

/// Gives the roles, with one for each run of numbered headings among the `wanted` columns.
pub(super) fn ask_runs(
    columns: &Columns<'_>,
    wanted: &Range<usize>,
    asker: &mut Asker<'_>,
) -> Vec<Role> {
    let mut roles = columns.roles.clone();
    for run in columns
        .numbered_runs()
        .into_iter()
        .filter(|run| wanted.contains(&run[0]))
    {
        let [first, last] =
            [run[0], run[run.len() - 1]].map(|column| quoted(&columns.header.headings[column]));
        let options = [
            ("spike", "Spikes (replicates)"),
            ("blank", "Method blanks"),
            ("ignored", "Neither: leave them out"),
        ];
        let likeliest = if wanted
            .clone()
            .any(|column| roles.get(column) == Some(&Role::Replicate))
        {
            2
        } else {
            0
        };
        let key = Key::of_layout(&columns.header.signature, format!("run:{}", run[0]));
        let chosen = match columns.said_over(&run) {
            Some(kind) => usize::from(kind == Kind::Blank),
            None => asker.ask(
                &key,
                Need::Answer,
                &format!("What are {first} to {last}?"),
                &options,
                likeliest,
            ),
        };
        let role = [Role::Replicate, Role::Blank, Role::Ignored][chosen];
        for column in run {
            roles[column] = role;
        }
    }
    roles
}

/// Of several columns of dates, no heading may say which is that of the analysis. The latest is likeliest.
pub(super) fn ask_date(columns: &mut Columns<'_>, asker: &mut Asker<'_>) {
    let results = columns.roles.iter().filter(|role| role.holds_results());
    let is_said = |column: usize| columns.meanings[column].as_ref().is_some_and(says_analyzed);
    if columns.are_samples || results.count() != 1 || columns.find(DATE).is_none_or(is_said) {
        return;
    }
    let days = |column: &usize| -> Vec<_> {
        let cells = columns.sample.rows.iter().map(|row| row.get(*column));
        cells
            .map(|text| dates::read_alone(text).ok().flatten())
            .collect()
    };
    let could_be = |column: &usize| {
        let profile = columns.profile(*column);
        profile.mostly(profile.dates) && !is_other_date(&columns.header.headings[*column])
    };
    let mut open: Vec<_> = columns.all(DATE).collect();
    open.extend(columns.all(Role::Ignored).filter(could_be).take(5));
    if open.iter().all(|column| days(column) == days(&open[0])) {
        return;
    }
    open.sort_by_cached_key(|column| std::cmp::Reverse(days(column)));
    let options: Vec<_> = open
        .iter()
        .map(|column| (column.to_string(), describe(columns, *column)))
        .collect();
    let key = Key::of_layout(&columns.header.signature, "analyzed");
    let text = "Which column holds the date of the analysis?";
    let chosen = asker.ask(&key, Need::Answer, text, &options, 0);
    for (place, column) in open.into_iter().enumerate() {
        columns.roles[column] = if place == chosen { DATE } else { Role::Ignored };
    }
}

/// Beside named rows, a column of blanks may be the correction that was made to each.
pub(super) fn ask_of_correcting_blanks(columns: &mut Columns<'_>, asker: &mut Asker<'_>) {
    let mut blanks = columns.headed(Role::Blank);
    blanks.retain(|column| columns.profile(*column).values > 0);
    if blanks.is_empty() || columns.find(RESULT).is_none() {
        return;
    }
    let is_a_run = columns
        .all(ID)
        .any(|column| columns.profile(column).kinds > 0)
        && columns
            .all(Role::Ignored)
            .any(|column| columns.is_counts(column));
    let own_rows = columns.rows_of_blanks();
    blanks.retain(|column| {
        if columns.roles[*column] == Role::Ignored {
            let heading = quoted(&columns.header.headings[*column]);
            asker.note(format!(
                "{heading} is not read, since each row says whether it is a blank."
            ));
        }
        columns.roles[*column] == Role::Blank
            && ((is_a_run && !columns.says_method_blank(*column))
                || own_rows.iter().any(|row| !row.get(*column).is_empty()))
    });
    let Some(first) = blanks.first() else {
        return;
    };
    let text = format!(
        "{} may be a correction that was made to each row. Does it hold method blanks?",
        describe(columns, *first)
    );
    let key = Key::of_layout(&columns.header.signature, format!("blanks:{first}"));
    if asker.ask(&key, Need::Answer, &text, &NO_OR_YES, 0) == 0 {
        for column in blanks {
            columns.roles[column] = Role::Ignored;
        }
    }
}

pub(super) fn ask_blanks(columns: &mut Columns<'_>, asker: &mut Asker<'_>) {
    if let Some(column) = columns.like_blanks() {
        let text = format!(
            "{} is not used, but is low beside the spikes. Does it hold method blanks?",
            describe(columns, column)
        );
        let key = Key::of_layout(&columns.header.signature, format!("blanks:{column}"));
        if asker.ask(&key, Need::Answer, &text, &NO_OR_YES, 0) == 1 {
            columns.roles[column] = Role::Blank;
        }
    }
}

pub(super) fn ask_other_analytes(columns: &mut Columns<'_>, asker: &mut Asker<'_>) {
    let others = columns.like_series();
    if others.is_empty() || columns.are_samples {
        return;
    }
    let named = a_few(others.iter().map(|column| describe(columns, *column)));
    let text = format!("Are these the results of other analytes: {}?", list(&named));
    let key = Key::of_layout(&columns.header.signature, "other-analytes");
    let options = [
        ("yes", "Yes: make a study for each"),
        ("no", "No: leave them out"),
    ];
    if asker.ask(&key, Need::Answer, &text, &options, 0) == 0 {
        for column in others {
            columns.roles[column] = Role::Series;
        }
    }
}
