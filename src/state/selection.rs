//! The studies that are checked on Studies, to be changed, adopted or printed together.

use std::collections::BTreeSet;

use leptos::prelude::*;

use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct StudySelection {
    records: Records,
    checked: RwSignal<BTreeSet<String>>,
    /// The paper is their records, and not the lab's summary, until the selection changes.
    pub(crate) is_on_paper: RwSignal<bool>,
}

impl StudySelection {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            checked: RwSignal::default(),
            is_on_paper: RwSignal::new(false),
        }
    }

    pub(crate) fn has(self, id: &str) -> bool {
        self.checked.read().contains(id)
    }

    /// Lists the checked studies that are still in the lab, by name.
    pub(crate) fn ids(self) -> Vec<String> {
        let checked = self.checked.read();
        self.records.watch_entries(|lab| {
            let mut studies: Vec<_> = checked.iter().filter_map(|id| lab.get(id)).collect();
            studies.sort_by_cached_key(|study| study.name().to_lowercase());
            studies.iter().map(|study| study.id.clone()).collect()
        })
    }

    pub(crate) fn check(self, id: &str, is_checked: bool) {
        self.is_on_paper.set(false);
        if is_checked {
            self.checked.write().insert(id.into());
        } else {
            self.checked.write().remove(id);
        }
    }

    pub(crate) fn set(self, ids: impl IntoIterator<Item = String>) {
        self.is_on_paper.set(false);
        self.checked.set(ids.into_iter().collect());
    }
}
