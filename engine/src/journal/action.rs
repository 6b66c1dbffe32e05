//! An action as lines. A large action is several entries.

use super::entry::{Entry, EntryKind};
use super::line::{Line, Sealed};

const MOST_ROWS_IN_AN_ENTRY: usize = 1000;

impl Entry {
    /// The last line is the entry itself. It follows its parts, which count only once it arrives.
    pub(crate) fn into_lines(mut self) -> Vec<Line> {
        let part = |set| {
            Sealed::new(Self {
                study: self.study.clone(),
                step: self.step,
                ..Self::new(EntryKind::Part, set)
            })
        };
        let parts = self.set.split_off_parts(MOST_ROWS_IN_AN_ENTRY);
        let mut entries: Vec<_> = parts.into_iter().map(part).collect();
        self.step = self.step.saturating_add(u32::from(!entries.is_empty()));
        self.after.extend(entries.iter().map(|part| part.id));
        entries.push(Sealed::new(self));
        entries.into_iter().map(Line::Sound).collect()
    }
}
