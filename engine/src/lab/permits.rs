//! Saving a point's permit, the lab's rules for non-detects and weeks, and its influent.

use std::sync::Arc;

use super::{LAB_RECORD, Lab};
use crate::reporting::Influent;
use crate::reporting::counting::{LabRules, is_key};
use crate::reporting::permit_table::{BadRow, PermitChange, PermitTable};
use crate::reporting::permits;
use crate::study::{Kind, Study, Unsettled};

impl Lab {
    /// Lists the tests that a permit's table has, with the lab's rules filled in. If the open study
    /// is an example, it stands alone.
    pub fn tests_for_permits(&self, open: &str) -> Vec<Arc<Study>> {
        if let Some(example) = self.get(open).filter(|study| study.is_example()) {
            return vec![example.clone()];
        }
        let tests = self
            .own_studies()
            .filter(|study| study.test().takes_samples());
        tests.map(|test| self.with_rules(test.clone())).collect()
    }

    /// Saves the rows that were changed, and the `influent` if another was chosen. Either all are
    /// saved or none, and one Undo takes them back.
    pub fn save_permit(
        &mut self,
        table: &PermitTable,
        change: PermitChange,
        influent: Option<&Influent>,
    ) -> Result<(), BadRow> {
        let rows = table.rows.iter();
        let fields = rows.map(|row| row.to_store(table.point.trim(), change));
        let fields: Vec<_> = fields.collect::<Result<_, _>>()?;
        self.as_one_action(|lab| {
            for (row, field) in table.rows.iter().zip(fields) {
                if let Some([key, text]) = field {
                    lab.edit(&row.test_id, |study| study.set(&key, &text));
                }
            }
            if let Some(influent) = influent {
                lab.choose_influent(influent);
            }
        });
        Ok(())
    }

    /// Removes the limits that begin in the table's first month. Those before them then go on.
    pub fn remove_permit(&mut self, table: &PermitTable) {
        self.as_one_action(|lab| {
            for row in &table.rows {
                lab.edit(&row.test_id, |study| {
                    permits::remove(study, &table.point, table.from);
                });
            }
        });
    }

    /// The rules hold from their month until the next choice, if there is a later one.
    pub fn choose_rules(&mut self, chosen: &LabRules) {
        self.edit(LAB_RECORD, |record| {
            record.set(&chosen.key(), &chosen.stored_text());
        });
    }

    /// The choice before it then holds in its months.
    pub fn remove_rules(&mut self, chosen: &LabRules) {
        self.edit(LAB_RECORD, |record| record.set(&chosen.key(), ""));
    }

    pub fn choose_influent(&mut self, influent: &Influent) {
        self.edit(LAB_RECORD, |record| influent.store_in(record));
    }

    /// Gives a test copies of the lab's rules and influent, so that reporting it needs nothing else.
    /// While two people disagree on one of those, its figures are withheld.
    pub(super) fn with_rules(&self, mut study: Arc<Study>) -> Arc<Study> {
        for (key, text) in self.record().fields.iter().filter(|(key, _)| is_key(key)) {
            Arc::make_mut(&mut study).set(key, text);
        }
        if self.disputed_settings().any(is_key) && study.has(Kind::Sample) {
            Arc::make_mut(&mut study)
                .unsettled
                .insert(Unsettled::Samples);
        }
        study
    }
}
