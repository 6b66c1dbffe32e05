//! One cause gets one note, however many tests and days it touches, and the note says where the
//! cure is.

use std::mem::discriminant;

use super::findings::Month;
use super::remark::{Cause, Remark};
use super::rules::months::Withheld;
use super::rules::qualify::SampleNote;
use crate::Day;
use crate::procedures::problem::RowProblem;
use crate::study::Column;

/// It is shown as its sentences.
#[derive(Clone, Debug, PartialEq)]
pub struct MonthNote {
    /// There is at least one, and all have the same kind of cause.
    pub(super) places: Vec<NotedPlace>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct NotedPlace {
    pub(super) test_id: String,
    pub(super) test_name: String,
    pub(super) point: String,
    pub(super) remark: Remark,
}

/// Where a note's button leads. Each `test` is a study's id.
#[derive(Clone, Debug, PartialEq)]
pub enum Cure {
    /// The test's worksheet, where its MDL, LOQ or reporting limit is entered.
    Worksheet { test: String },
    /// The test's list of samples, where its question is answered or an undated row is found.
    Samples { test: String, row: Option<u32> },
    /// A cell of the first result that the note is about.
    Result {
        test: String,
        point: String,
        day: Day,
        row: u32,
        column: Column,
    },
    /// The flow of the first day that the note is about.
    Flow { point: String, day: Day },
    /// The point's permit, where the influent is chosen too.
    Permit { point: String },
    /// Another point's tab, where it can be renamed.
    Tab { point: String },
}

/// How much a note matters. The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// A figure or an outcome is withheld until it is cured.
    Withholds,
    /// The figures are given, but something should be checked.
    Check,
    Information,
}

impl Cause {
    fn weight(&self) -> Weight {
        match self {
            Self::OverRange | Self::Excluded | Self::Averaged => Weight::Information,
            Self::Result(note) if note.withholds_loads() => Weight::Withholds,
            Self::Result(_) | Self::Unnamed | Self::LoqAboveLimit { .. } => Weight::Check,
            _ => Weight::Withholds,
        }
    }

    /// Causes that differ only in their numbers, or in the text that was typed, are of one kind.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Held(own), Self::Held(other)) => match (&own.cause, &other.cause) {
                (RowProblem::Sample(own), RowProblem::Sample(other)) => {
                    discriminant(own) == discriminant(other)
                }
                (own, other) => discriminant(own) == discriminant(other),
            },
            (Self::Result(own), Self::Result(other)) => discriminant(own) == discriminant(other),
            (Self::LoqAboveLimit { .. }, Self::LoqAboveLimit { .. }) => true,
            _ => self == other,
        }
    }
}

impl NotedPlace {
    /// A note has one button, so it covers only what is cured in one place.
    fn shares_note_with(&self, other: &Self) -> bool {
        self.remark.cause.is_like(&other.remark.cause)
            && match (self.cure(), other.cure()) {
                (Some(Cure::Flow { .. } | Cure::Permit { .. }), _) => self.point == other.point,
                (Some(Cure::Worksheet { .. }), _) => self.test_id == other.test_id,
                _ => true,
            }
    }

    fn cure(&self) -> Option<Cure> {
        let Remark { cause, day, row } = &self.remark;
        let (test, point) = (self.test_id.clone(), self.point.clone());
        let cell = |point: &str, column| {
            Some(Cure::Result {
                test: self.test_id.clone(),
                point: point.into(),
                day: (*day)?,
                row: (*row)?,
                column,
            })
        };
        match cause {
            Cause::Missing(_) | Cause::Result(SampleNote::Restart(_) | SampleNote::Expired) => {
                Some(Cure::Worksheet { test })
            }
            Cause::Unsettled | Cause::Undated | Cause::Unnamed => {
                Some(Cure::Samples { test, row: *row })
            }
            Cause::NoPoint => cell("", Column::Point),
            Cause::Held(problem) => cell(&point, problem.column),
            Cause::Result(SampleNote::FactorBelowOne) => cell(&point, Column::Dilution),
            Cause::Result(note) if note.is_about_flow() => Some(Cure::Flow {
                point,
                day: (*day)?,
            }),
            Cause::Permit(_)
            | Cause::NewPoint
            | Cause::Withheld(Withheld::NeverAveraged | Withheld::NoLoad | Withheld::NoInfluent) => {
                Some(Cure::Permit { point })
            }
            Cause::Withheld(_) => Some(Cure::Samples { test, row: None }),
            Cause::Result(_)
            | Cause::LoqAboveLimit { .. }
            | Cause::OverRange
            | Cause::Excluded
            | Cause::Averaged => None,
        }
    }
}

impl MonthNote {
    /// Gathers the notes of some tests and points in one month, gravest first.
    pub fn of<'a>(months: impl IntoIterator<Item = &'a Month>) -> Vec<Self> {
        let mut notes = Vec::<Self>::new();
        for month in months {
            for remark in &month.remarks {
                let place = NotedPlace {
                    test_id: month.test_id.clone(),
                    test_name: month.test_name.clone(),
                    point: month.point.clone(),
                    remark: remark.clone(),
                };
                let mut known = notes.iter_mut();
                match known.find(|note| note.first().shares_note_with(&place)) {
                    Some(note) => note.places.push(place),
                    None => notes.push(Self {
                        places: vec![place],
                    }),
                }
            }
        }
        notes.sort_by_key(Self::weight);
        notes
    }

    pub(super) fn first(&self) -> &NotedPlace {
        &self.places[0]
    }

    pub fn weight(&self) -> Weight {
        self.first().remark.cause.weight()
    }

    /// A note that only informs has no cure.
    pub fn cure(&self) -> Option<Cure> {
        self.first().cure()
    }
}
