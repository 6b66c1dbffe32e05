//! How a confirmed layout is stored in the lab's record: as text by key. Labs have stored these
//! keys and values, so none may change. docs/formats.md lists them.

use std::ops::Range;

use crate::area::Area;
use crate::question::{Answer, PointSource, Topic};
use crate::read::{Table, letters};
use crate::request::{Meaning, Pointed};
use crate::role::Role;
use crate::row_names::{Class, says};
use crate::vocabulary::{BLANK, METHOD_BLANK};
use mdl_engine::journal::Choices;
use mdl_engine::study::Kind;

/// A layout has this if it was kept with its columns of limits understood.
pub(crate) const LIMITS: &str = "limits";
/// A layout has this if the user cleared every guess.
pub(crate) const CLEARED: &str = "cleared";
/// A layout has this if it is that of a sheet of samples.
pub(crate) const SAMPLES: &str = "samples";
/// This is the fingerprint of the rows that were pointed at as results.
pub(crate) const SHAPE: &str = "shape";
const CELLS: &str = "cells:";

/// Gives a text that is equal for tables that have the same headings.
pub(crate) fn signature<'a>(headings: impl Iterator<Item = &'a str>) -> String {
    let plain = |heading: &str| {
        let letters = heading.chars().filter(|c| c.is_alphanumeric());
        letters.flat_map(char::to_lowercase).collect::<String>()
    };
    let all: Vec<_> = headings.map(plain).collect();
    all.join(",").trim_end_matches(',').into()
}

pub(crate) fn column_key(column: usize) -> String {
    format!("column:{column}")
}

pub(crate) fn sheet_key(name: &str) -> String {
    format!("read:{name}")
}

/// Whether the lab told release 2.0.0 to name a sheet's results after the sheet, if it said.
pub(crate) fn is_named_by_sheet(layout: &Choices, sheet: &str) -> Option<bool> {
    Some(layout.get(&format!("analyte:{sheet}"))? == "sheet")
}

/// Whether the lab told release 2.0.0 that an empty cell in this column is not the one above it.
pub(crate) fn stays_empty(layout: &Choices, column: usize) -> bool {
    layout
        .get(&format!("empty:{column}"))
        .is_some_and(|it| it == "none")
}

/// Gives the key of an answer that holds for the next file too. Answers about columns have none,
/// because every column's role is kept.
pub(crate) fn key(topic: &Topic) -> Option<String> {
    Some(match topic {
        Topic::HiddenSheet(name) => sheet_key(name),
        Topic::FlowColumn(point) => format!("flow:{point}"),
        Topic::Label(label) => format!("type:{}", label.to_ascii_lowercase()),
        Topic::SpikeLabel => "spikes".into(),
        Topic::DoubtfulLabels(kind) => format!("own:{}", kind.name()),
        Topic::Comma => "comma".into(),
        Topic::DateOrder => "dates".into(),
        Topic::FlaggedU => "flag-u".into(),
        Topic::Surrogates => "surrogates:false".into(),
        Topic::MatrixSpikes => "matrix-spikes".into(),
        Topic::Empty(kind) => format!("empty-{}s", kind.name()),
        Topic::EmptyNotDetected => "said-not-detected".into(),
        Topic::Points => "point".into(),
        Topic::FlowAsTest => "flows".into(),
        Topic::Dilution => "dilution".into(),
        Topic::NotDetectedFlag(column) => format!("non-detects:{column}"),
        Topic::Rejected { column, text } => format!("rejected:{}:{column}", text.to_lowercase()),
        Topic::Questioned { column, text } => {
            format!("questioned:{}:{column}", text.to_lowercase())
        }
        Topic::Mark { column, text } => format!("split:{column}:{text}"),
        Topic::Word(text) => format!("word:{text}"),
        Topic::Code(code) => format!("code:{code}"),
        Topic::AtLimit { column, is_half } => {
            format!("limit:{column}:{}", if *is_half { "0.5" } else { "1" })
        }
        Topic::Repeated(number) => format!("repeated@{number}"),
        Topic::Zeros(Kind::Sample) => "zero-samples".into(),
        Topic::Zeros(_) => "zeros".into(),
        Topic::Pooled => "pooled".into(),
        Topic::OneSample => "one-sample".into(),
        Topic::SharedId => "shared-id".into(),
        _ => return None,
    })
}

pub(crate) fn value(topic: &Topic, answer: &Answer) -> String {
    let text = match (topic, answer) {
        (_, Answer::Label(label)) => return label.to_ascii_lowercase(),
        (_, Answer::Columns(columns)) => return columns.iter().copied().map(letters).collect(),
        (Topic::Label(_), Answer::LeaveOut) => "ignored",
        (Topic::SpikeLabel, Answer::Nothing) => "(none)",
        (_, Answer::Kind(kind)) => kind.name(),
        (_, Answer::All) => "(all)",
        (_, Answer::Nothing) => "none",
        (_, Answer::Yes) => "yes",
        (_, Answer::No) => "no",
        (_, Answer::Keep) => "keep",
        (_, Answer::LeaveOut) => "out",
        (_, Answer::Exclude) => "exclude",
        (_, Answer::NonDetect) => "non-detect",
        (_, Answer::Measured) => "measured",
        (_, Answer::Join) => "join",
        (_, Answer::Apart) => "apart",
        (_, Answer::Thousands) => "thousands",
        (_, Answer::Decimal) => "decimal",
        (_, Answer::MonthFirst) => "month",
        (_, Answer::DayFirst) => "day",
        (_, Answer::Reading) => "reading",
        (_, Answer::Limit) => "limit",
        (_, Answer::Flow) => "flow",
        (_, Answer::Included) => "included",
        (_, Answer::Multiply) => "readings",
        (_, Answer::OwnLimits) => "own-limits",
        (_, Answer::PointBy(PointSource::Id)) => "id",
        (_, Answer::PointBy(PointSource::Name)) => "name",
        (_, Answer::PointBy(PointSource::Type)) => "type",
        (_, Answer::PointBy(PointSource::Other)) => "other",
        (_, Answer::Across | Answer::SpikesAndBlanks | Answer::NewTest | Answer::Test(_)) => "",
    };
    text.into()
}

/// Gives the labels whose kinds a layout has. A label that was confirmed as left out has `None`.
pub(crate) fn labels(layout: &Choices) -> impl Iterator<Item = (&str, Option<Kind>)> {
    layout
        .iter()
        .filter_map(|(key, value)| match key.split_once(':')? {
            ("type", label) => Some((label, Kind::named(value))),
            ("like", label) if value == "keep" => Some((label, None)),
            // Release 2.0.0 did not store the kind that was taken. If the name does not say, it is asked again.
            ("like", label) if BLANK.is_in(label) || METHOD_BLANK.is_in(label) => {
                Some((label, Some(Kind::Blank)))
            }
            ("like", label) if says(label).class != Class::Unknown => {
                Some((label, Some(Kind::Spike)))
            }
            _ => None,
        })
}

/// Cells are kept by their distance from the row of headings, which is row `anchor`.
pub(crate) fn store_cells(layout: &mut Choices, all: &[Pointed], anchor: usize) {
    layout.retain(|key, _| !key.starts_with(CELLS));
    for (order, Pointed { area, meaning }) in all.iter().enumerate() {
        let name = match meaning {
            Meaning::Kind(kind) => kind.name(),
            Meaning::Detail(role) => role.name(),
            Meaning::NotUsed => Role::Ignored.name(),
            Meaning::Results | Meaning::Headings => continue,
        };
        let [top, end] = [area.rows.start, area.rows.end].map(|row| row as i64 - anchor as i64);
        let Range { start, end: right } = area.columns;
        layout.insert(
            format!("{CELLS}{order:03}"),
            format!("{top} {end} {start} {right} {name}"),
        );
    }
}

pub(crate) fn cells(layout: &Choices, sheet: usize, anchor: usize) -> Vec<Pointed> {
    let read = |value: &String| {
        let [top, end, left, right, name] = value.splitn(5, ' ').collect::<Vec<_>>()[..] else {
            return None;
        };
        let row = |distance: &str| anchor.checked_add_signed(distance.parse().ok()?);
        let meaning = match Role::named(name) {
            Some(Role::Ignored) => Meaning::NotUsed,
            Some(role) => Meaning::Detail(role),
            None => Meaning::Kind(Kind::named(name)?),
        };
        let area = Area {
            sheet,
            rows: row(top)?..row(end)?,
            columns: left.parse().ok()?..right.parse().ok()?,
        };
        Some(Pointed { area, meaning })
    };
    let own = layout.iter().filter(|(key, _)| key.starts_with(CELLS));
    own.filter_map(|(_, value)| read(value)).collect()
}

/// Release 2.0.0 kept a form whose labels run down the side as a role for each of its rows. This
/// gives the same as pointing would, if one of the `layouts` is that of this sheet.
pub(crate) fn down_the_side<'a>(
    layouts: impl Iterator<Item = (&'a String, &'a Choices)>,
    sheet: usize,
    cells: &Table,
) -> Option<Vec<Pointed>> {
    let mut forms = layouts.filter(|(_, layout)| layout.contains_key("headings"));
    let rows = || cells.rows(0..1000);
    let (labels, layout) = forms.find_map(|(kept, layout)| {
        let is_it = |column: &usize| signature(rows().map(|row| row.get(*column))) == *kept;
        Some(((0..3).find(is_it)?, layout))
    })?;
    let pointed = rows().enumerate().filter_map(|(place, row)| {
        let meaning = match Role::named(layout.get(&column_key(place))?)? {
            Role::Ignored => return None,
            Role::Blank => Meaning::Kind(Kind::Blank),
            role if role.holds_results() => Meaning::Kind(Kind::Spike),
            role => Meaning::Detail(role),
        };
        let mut area = Area::cell(sheet, row.number, labels + 1);
        area.columns.end = row.width().max(area.columns.end);
        Some(Pointed { area, meaning })
    });
    Some(pointed.collect())
}
