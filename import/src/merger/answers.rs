//! What the user has said of where a file's tables go.

use crate::question::{Answer, QuestionId, Topic};
use crate::request::Step;

/// Where one table's results go.
#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    /// The test with this id is the lab's, or one that an earlier table of the file makes.
    Test(String),
    NewTest,
    LeftOut,
}

impl Destination {
    /// Gives the answer that sends a table here.
    pub fn answer(&self) -> Answer {
        match self {
            Self::Test(id) => Answer::Test(id.clone()),
            Self::NewTest => Answer::NewTest,
            Self::LeftOut => Answer::LeaveOut,
        }
    }
}

/// Names a table by what the file says of it, so that an answer outlasts a change to the layout.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct TableKey(pub(super) String);

impl TableKey {
    pub(super) fn destination(&self) -> Topic {
        Topic::Destination(self.0.clone())
    }

    pub(super) fn known_rows(&self) -> Topic {
        Topic::KnownRows(self.0.clone())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MergeAnswers(Vec<(Topic, Answer)>);

impl MergeAnswers {
    /// Whether this question is the merger's, so that the file need not be read again.
    pub fn takes(id: &QuestionId) -> bool {
        use Topic::{Destination, Fit, KnownRows, SecondResults};
        matches!(
            id.topic,
            Destination(_) | KnownRows(_) | Fit { .. } | SecondResults
        )
    }

    pub fn of(steps: &[Step]) -> Self {
        let mut all = Vec::new();
        for step in steps {
            if let Step::Answer { id, answer } = step
                && Self::takes(id)
            {
                // Choosing another test for a table forgets what was answered about the one before.
                all.retain(|(topic, _)| !matches!(topic, Topic::Fit { table: Some(table), .. } if id.topic == Topic::Destination(table.clone())));
                all.push((id.topic.clone(), answer.clone()));
            }
        }
        Self(all)
    }

    pub(super) fn get(&self, topic: &Topic) -> Option<&Answer> {
        self.0.iter().rfind(|it| it.0 == *topic).map(|it| &it.1)
    }

    pub(super) fn destination(&self, table: &TableKey) -> Option<Destination> {
        match self.get(&table.destination())? {
            Answer::Test(id) => Some(Destination::Test(id.clone())),
            Answer::NewTest => Some(Destination::NewTest),
            _ => Some(Destination::LeftOut),
        }
    }

    pub(super) fn adds_known_rows(&self, table: &TableKey) -> bool {
        self.get(&table.known_rows()) == Some(&Answer::Yes)
    }
}
