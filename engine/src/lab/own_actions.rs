//! What this tab has done, action by action, and on which screen. Undo reaches nothing else.

use std::collections::HashSet;
use std::sync::Arc;

use crate::journal::{HashedEntry, Id};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Screen {
    #[default]
    Worksheet,
    Samples,
    Month,
    Today,
    Studies,
    /// Any screen that has no undo.
    Other,
}

/// What the user is looking at.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
    pub screen: Screen,
    /// The id of the one study that the screen shows. It is `None` for a screen of the whole lab.
    pub study: Option<String>,
}

impl View {
    /// `open_study` matters only on a screen that shows one study.
    pub fn of(screen: Screen, open_study: &str) -> Self {
        let is_of_one_study = matches!(screen, Screen::Worksheet | Screen::Samples);
        Self {
            screen,
            study: is_of_one_study.then(|| open_study.into()),
        }
    }
}

/// Entries with the same tag are one action.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct ActionTag {
    number: u64,
    view: View,
}

pub(super) struct UndoStep {
    pub(super) entry: Arc<HashedEntry>,
    /// The study had this many adoptions. Undo never reaches back past an adoption.
    pub(super) adoptions: usize,
}

pub(super) struct OwnAction {
    pub(super) tag: ActionTag,
    /// The steps are in the order that they were made.
    pub(super) steps: Vec<UndoStep>,
}

impl OwnAction {
    fn touches(&self, study: &str) -> bool {
        self.steps.iter().any(|step| step.entry.study == study)
    }

    /// A sample that was added to several tests is in view on the samples of each.
    pub(super) fn is_in(&self, view: &View) -> bool {
        self.tag.view == *view
            || (self.tag.view.screen == view.screen
                && view.study.as_ref().is_some_and(|id| self.touches(id)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Direction {
    Undo,
    Redo,
}

#[derive(Default)]
pub(super) struct OwnActions {
    /// The latest action is last, in both lists.
    pub(super) done: Vec<OwnAction>,
    pub(super) undone: Vec<OwnAction>,
    pub(super) entries: HashSet<Id>,
    /// While this is set, every edit joins that action.
    pub(super) group: Option<ActionTag>,
    begun: u64,
}

impl OwnActions {
    pub(super) fn tag_for(&mut self, view: &View) -> ActionTag {
        self.group.clone().unwrap_or_else(|| {
            self.begun += 1;
            ActionTag {
                number: self.begun,
                view: view.clone(),
            }
        })
    }

    pub(super) fn record(&mut self, tag: ActionTag, step: UndoStep) {
        self.undone
            .retain(|action| !action.is_in(&tag.view) && !action.touches(&step.entry.study));
        match self.done.last_mut().filter(|last| last.tag == tag) {
            Some(last) => last.steps.push(step),
            None => self.done.push(OwnAction {
                tag,
                steps: vec![step],
            }),
        }
    }

    /// Gives the list that an action is taken from, and then the one that its reversal goes on.
    pub(super) fn lists(&mut self, direction: Direction) -> [&mut Vec<OwnAction>; 2] {
        match direction {
            Direction::Undo => [&mut self.done, &mut self.undone],
            Direction::Redo => [&mut self.undone, &mut self.done],
        }
    }
}
