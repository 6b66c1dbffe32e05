//! What the user can say that the selected cells are, and the words for each.

use mdl_engine::study::{Column, Kind};
use mdl_import::request::Meaning;
use mdl_import::role::{DATE, Role};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label {
    pub(super) meaning: Meaning,
    pub(super) wording: &'static str,
    /// Typing this letter in the grid gives the label.
    pub(super) shortcut: Option<char>,
}

const fn label(meaning: Meaning, wording: &'static str, shortcut: char) -> Label {
    Label {
        meaning,
        wording,
        shortcut: Some(shortcut),
    }
}

/// These have a button each. A sample's date is the day when it was collected.
pub(super) fn usual(are_samples: bool) -> [Label; 5] {
    let date = if are_samples {
        Role::Cell(Column::Collected)
    } else {
        DATE
    };
    [
        label(Meaning::Kind(Kind::Spike), "Spikes", 'S'),
        label(Meaning::Kind(Kind::Blank), "Blanks", 'B'),
        label(Meaning::Kind(Kind::Sample), "Samples", 'A'),
        label(Meaning::Detail(date), "Dates", 'D'),
        label(Meaning::NotUsed, "Not used", 'N'),
    ]
}

/// These are under More.
pub(super) fn others() -> impl Iterator<Item = Label> {
    let first = [
        label(Meaning::Results, "Results, by each row's type", 'R'),
        label(Meaning::Headings, "Headings", 'H'),
        label(Meaning::Detail(Role::Analyte), "Analyte names", 'T'),
    ];
    let details = Role::details().filter(|role| *role != Role::Analyte);
    first.into_iter().chain(details.map(|role| Label {
        meaning: Meaning::Detail(role),
        wording: plain_name(role),
        shortcut: None,
    }))
}

/// A role's own name is stored with a layout, and cannot change.
fn plain_name(role: Role) -> &'static str {
    match role {
        Role::Type => "Type (blank, spike…)",
        Role::Cell(Column::SampleId) => "Sample name or ID",
        Role::Qualifier => "Qualifier (<, J, U…)",
        Role::Raw => "Instrument's reading",
        Role::Matrix => "Matrix (water, soil…)",
        Role::Fraction => "Total or dissolved",
        Role::Cell(Column::Flow) => "Flow",
        Role::Day => "Day of the month",
        Role::Cell(Column::Excluded) => "Reason for excluding",
        Role::Cell(Column::Identified) => "Identified (yes or no)",
        Role::Cell(Column::Round) => "Round of the study",
        _ => role.name(),
    }
}
