//! What has been typed and chosen in a permit's dialog, until it is saved.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::Influent;
use mdl_engine::reporting::permit_table::{PermitChange, PermitTable, known_points};
use mdl_engine::study::Study;
use mdl_engine::text::same_name;

use crate::state::{Editor, OpenStudy, Records};

pub(super) fn point_in_words(point: &str) -> &str {
    if point.is_empty() {
        "No point named"
    } else {
        point
    }
}

#[derive(Clone, Copy)]
pub(super) struct PermitForm {
    // These are stored, since every handler holds a copy of the form.
    editor: StoredValue<Editor>,
    records: StoredValue<Records>,
    open_id: RwSignal<String>,
    /// This is the month in view, or `None` for the start.
    month: Option<Day>,
    pub(super) points: StoredValue<Vec<String>>,
    pub(super) table: RwSignal<PermitTable>,
    /// This holds the name of a point that is being added.
    pub(super) new_name: RwSignal<Option<String>>,
    /// This is `None` until the user chooses one.
    pub(super) influent: RwSignal<Option<Influent>>,
    pub(super) problem: RwSignal<String>,
}

fn tests(records: Records, open_id: RwSignal<String>) -> Vec<Arc<Study>> {
    records.peek(|lab| lab.tests_for_permits(&open_id.read_untracked()))
}

impl PermitForm {
    pub(super) fn new(point: String, month: Option<Day>) -> Self {
        let (records, open_id) = (expect_context(), expect_context::<OpenStudy>().id);
        let tests = tests(records, open_id);
        let points = known_points(&tests);
        Self {
            editor: StoredValue::new(expect_context()),
            records: StoredValue::new(records),
            open_id,
            month,
            table: RwSignal::new(PermitTable::of(&tests, &point, month)),
            new_name: RwSignal::new(points.is_empty().then_some(point)),
            points: StoredValue::new(points),
            influent: RwSignal::default(),
            problem: RwSignal::default(),
        }
    }

    pub(super) fn tests(self) -> Vec<Arc<Study>> {
        tests(self.records.get_value(), self.open_id)
    }

    fn table_of(self, point: &str) -> PermitTable {
        PermitTable::of(&self.tests(), point, self.month)
    }

    pub(super) fn show_point(self, point: &str) {
        self.table.set(self.table_of(point));
    }

    pub(super) fn show_period(self, from: Option<Day>) {
        let point = self.table.read_untracked().point.clone();
        self.table.set(PermitTable::of(&self.tests(), &point, from));
    }

    pub(super) fn copy_from(self, point: &str) {
        self.table.write().copy_from(&self.table_of(point));
    }

    /// Says whether the table can be saved, and shows the problem if it cannot.
    pub(super) fn is_valid(self) -> bool {
        let points = self.points.read_value();
        let is_known = |name: &String| points.iter().any(|own| same_name(own, name));
        let taken = self.new_name.get_untracked().filter(is_known).map(|name| {
            let name = point_in_words(&name);
            format!("“{name}” is already in the list. Give the new point another name.")
        });
        let problem =
            taken.or_else(|| Some(self.table.read_untracked().first_problem()?.to_string()));
        problem.map(|problem| self.problem.set(problem)).is_none()
    }

    /// Returns whether it was saved.
    pub(super) fn save(self, change: PermitChange) -> bool {
        let (mut table, influent) = (self.table.get_untracked(), self.influent.get_untracked());
        table.point = self.new_name.get_untracked().unwrap_or(table.point);
        let table = table.rebased_on(&self.tests());
        let saved = self
            .editor
            .get_value()
            .change(|lab| lab.save_permit(&table, change, influent.as_ref()));
        saved
            .map_err(|why| self.problem.set(why.to_string()))
            .is_ok()
    }

    pub(super) fn remove_period(self) {
        let table = self.table.get_untracked();
        self.editor
            .get_value()
            .change(|lab| lab.remove_permit(&table));
        self.editor
            .get_value()
            .say_edited("Removed those permit limits. History keeps them.".into());
    }
}
