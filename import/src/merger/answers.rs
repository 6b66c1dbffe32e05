//! What the user has said of where a file's tables go. The page's lists hold it as text.

use mdl_engine::journal::Choices;

/// Every key starts with this, which tells it from those of the worker's questions.
const PREFIX: &str = "merge:";

/// Where one table's results go.
#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    /// The test with this id is the lab's, or one that an earlier table of the file makes.
    Test(String),
    NewTest,
    LeftOut,
}

impl Destination {
    /// Gives the value that stands for this choice in the page's lists.
    pub fn value(&self) -> String {
        match self {
            Self::Test(id) => format!("test:{id}"),
            Self::NewTest => "new".into(),
            Self::LeftOut => "out".into(),
        }
    }

    fn parse(value: &str) -> Option<Self> {
        match value {
            "new" => Some(Self::NewTest),
            "out" => Some(Self::LeftOut),
            _ => Some(Self::Test(value.strip_prefix("test:")?.into())),
        }
    }
}

/// The answer to whether some tables go to the tests that are proposed for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Consent {
    Join,
    NewTest,
    LeaveOut,
}

impl Consent {
    pub(super) const ALL: [Self; 3] = [Self::Join, Self::NewTest, Self::LeaveOut];

    pub(super) fn value(self) -> &'static str {
        match self {
            Self::Join => "join",
            Self::NewTest => "new",
            Self::LeaveOut => "out",
        }
    }
}

/// Names a table by what the file says of it, so that an answer outlasts a change to the layout.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct TableKey(pub(super) String);

impl TableKey {
    pub(super) fn destination(&self) -> String {
        format!("{PREFIX}goes-to:{}", self.0)
    }

    pub(super) fn known_rows(&self) -> String {
        format!("{PREFIX}known-rows:{}", self.0)
    }

    /// A doubt about a test that the user chose is asked for that table alone.
    pub(super) fn doubt(&self, name: &str) -> String {
        format!("{}/{name}", self.destination())
    }
}

/// One answer covers every table of the file that has this doubt.
pub(super) fn shared_doubt_key(name: &str) -> String {
    format!("{PREFIX}{name}")
}

pub(super) const SKIP_KNOWN_ROWS: &str = "skip";
pub(super) const ADD_KNOWN_ROWS: &str = "add";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MergeAnswers(Choices);

impl MergeAnswers {
    /// Whether the question with this key is the merger's, so that the file need not be read again.
    pub fn takes(key: &str) -> bool {
        key.starts_with(PREFIX)
    }

    /// Choosing another test for a table forgets what was answered about the one before.
    pub fn set(&mut self, key: &str, value: &str) {
        let below = format!("{key}/");
        self.0.retain(|key, _| !key.starts_with(&below));
        self.0.insert(key.into(), value.into());
    }

    pub(super) fn destination(&self, table: &TableKey) -> Option<Destination> {
        Destination::parse(self.0.get(&table.destination())?)
    }

    pub(super) fn adds_known_rows(&self, table: &TableKey) -> bool {
        let answer = self.0.get(&table.known_rows());
        answer.is_some_and(|answer| answer == ADD_KNOWN_ROWS)
    }

    /// The text is empty while the question is open.
    pub(super) fn text(&self, key: &str) -> &str {
        self.0.get(key).map_or("", String::as_str)
    }

    pub(super) fn consent(&self, key: &str) -> Option<Consent> {
        let answer = self.0.get(key)?;
        Consent::ALL
            .into_iter()
            .find(|consent| consent.value() == answer)
    }
}
