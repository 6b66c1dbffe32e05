//! An action on its way to being lines. A large one is in parts, whose text the host may hash, since
//! a browser does that several times sooner than this code can.

use super::entry::{Did, Entry};
use super::id::Id;
use super::line::{Line, Sealed, Unsealed};

/// A larger action is several entries.
const MOST_ROWS: usize = 1000;

pub struct Action {
    parts: Vec<Unsealed>,
    /// It follows the parts, and so cannot be written until they have their ids.
    closing: Entry,
}

impl Action {
    pub(crate) fn new(mut closing: Entry) -> Self {
        let part = |set| {
            Unsealed::new(Entry {
                study: closing.study.clone(),
                step: closing.step,
                ..Entry::new(Did::Part, set)
            })
        };
        let parts: Vec<_> = closing
            .set
            .split_off_parts(MOST_ROWS)
            .into_iter()
            .map(part)
            .collect();
        closing.step = closing.step.saturating_add(u32::from(!parts.is_empty()));
        Self { parts, closing }
    }

    /// What there is to hash.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(Unsealed::json)
    }

    /// The last is the entry itself.
    pub fn lines(self) -> Vec<Line> {
        self.lines_with(&[])
    }

    /// `hashes` are the SHA-256 of each part. One that is missing or empty is worked out here.
    pub fn lines_with(mut self, hashes: &[Vec<u8>]) -> Vec<Line> {
        let mut hashes = hashes.iter();
        let mut lines = Vec::new();
        for part in self.parts {
            let given = hashes.next().and_then(|hash| Id::of_hash(hash));
            let id = given.unwrap_or_else(|| Id::of(part.json()));
            self.closing.after.push(id);
            lines.push(Line::Sound(part.seal(id)));
        }
        lines.push(Line::Sound(Sealed::new(self.closing)));
        lines
    }
}
