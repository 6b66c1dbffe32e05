//! What a layout keeps of the names in its files. A name that means a test is kept by that test,
//! so this is only for a name that is left out, and for what release 2.0.0 kept.

use std::collections::BTreeMap;

use crate::incoming::Incoming;
use mdl_engine::journal::Choices;

const LEFT_OUT: &str = "out";

pub(super) enum KeptAnswer<'a> {
    LeftOut,
    /// The table goes to the test of this name.
    Test(&'a str),
}

pub(super) struct KeptAnswers<'a> {
    kept: &'a BTreeMap<String, Choices>,
    changed: BTreeMap<String, Choices>,
}

fn key(table: &Incoming) -> String {
    format!("test:{}", table.name())
}

impl<'a> KeptAnswers<'a> {
    pub(super) fn new(
        kept: &'a BTreeMap<String, Choices>,
        changed: BTreeMap<String, Choices>,
    ) -> Self {
        Self { kept, changed }
    }

    pub(super) fn get(&self, table: &Incoming) -> Option<KeptAnswer<'a>> {
        match self.kept.get(&table.signature)?.get(&key(table))?.as_str() {
            LEFT_OUT => Some(KeptAnswer::LeftOut),
            answer => answer.strip_prefix("is ").map(KeptAnswer::Test),
        }
    }

    /// Notes the user's choice for a table. Only a named table of samples is left out again, as a
    /// contract lab's report may list a test each month that the plant does not report.
    pub(super) fn note(&mut self, table: &Incoming, is_left_out: bool) {
        let is_kept = is_left_out && table.has_only_samples() && !table.name().is_empty();
        if table.signature.is_empty() || (!is_kept && self.get(table).is_none()) {
            return;
        }
        let kept = self.kept.get(&table.signature);
        let layout = self
            .changed
            .entry(table.signature.clone())
            .or_insert_with(|| kept.cloned().unwrap_or_default());
        if is_kept {
            layout.insert(key(table), LEFT_OUT.into());
        } else {
            layout.remove(&key(table));
        }
    }

    pub(super) fn into_layouts(self) -> BTreeMap<String, Choices> {
        self.changed
    }
}
