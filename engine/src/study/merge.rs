//! Three-way merge of studies. It serves two tabs, undo after another tab's edit, and lab files.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Column, Measurement, Study};

struct Merge {
    clashed: bool,
}

impl Study {
    /// This study plus what `other` changed since `base`. Where both changed one cell, this study's
    /// text stays and the flag is true.
    pub fn merged(&self, base: &Self, other: &Self) -> (Self, bool) {
        let mut merge = Merge { clashed: false };
        let mut study = self.clone();
        study.procedure = merge
            .text(&base.procedure, &self.procedure, &other.procedure)
            .into();
        for key in base.fields.keys().chain(other.fields.keys()) {
            study.set(
                key,
                merge.text(base.typed(key), self.typed(key), other.typed(key)),
            );
        }
        study.measurements =
            merge.rows(&base.measurements, &self.measurements, &other.measurements);

        study
            .adopted
            .retain(|record| other.adopted.contains(record) || !base.adopted.contains(record));
        for record in other
            .adopted
            .iter()
            .filter(|record| !base.adopted.contains(record) && !self.adopted.contains(record))
        {
            let place = study
                .adopted
                .partition_point(|earlier| earlier.effective <= record.effective);
            study.adopted.insert(place, record.clone());
        }
        (study, merge.clashed)
    }
}

type Rows = [Arc<Measurement>];

fn places(rows: &Rows) -> HashMap<u32, usize> {
    rows.iter()
        .enumerate()
        .map(|(place, row)| (row.id, place))
        .collect()
}

impl Merge {
    fn text<'a>(&mut self, base: &str, ours: &'a str, theirs: &'a str) -> &'a str {
        self.clashed |= ours != base && theirs != base && ours != theirs;
        if ours == base { theirs } else { ours }
    }

    fn row(
        &mut self,
        base: Option<&Arc<Measurement>>,
        ours: &Arc<Measurement>,
        theirs: &Arc<Measurement>,
    ) -> Arc<Measurement> {
        if ours == theirs {
            return ours.clone();
        }
        let mut row = Measurement::clone(ours);
        for column in Column::ALL {
            row.set(
                column,
                self.text(
                    base.map_or("", |base| base.typed(column)),
                    ours.typed(column),
                    theirs.typed(column),
                ),
            );
        }
        Arc::new(row)
    }

    /// A row deleted on one side goes, unless the other side edited it.
    fn rows(&mut self, base: &Rows, ours: &Rows, theirs: &Rows) -> Vec<Arc<Measurement>> {
        let (in_base, in_ours, in_theirs) = (places(base), places(ours), places(theirs));
        let before = |row: &Measurement| in_base.get(&row.id).map(|place| &base[*place]);

        // Their new rows go after the row that they followed.
        let mut added = vec![Vec::new(); ours.len() + 1];
        let mut gap = 0;
        for row in theirs {
            match in_ours.get(&row.id) {
                Some(place) => gap = place + 1,
                None if before(row) != Some(row) => added[gap].push(row.clone()),
                None => {}
            }
        }
        let mut rows = std::mem::take(&mut added[0]);
        for (row, following) in ours.iter().zip(&mut added[1..]) {
            match in_theirs.get(&row.id) {
                Some(place) => rows.push(self.row(before(row), row, &theirs[*place])),
                None if before(row) != Some(row) => rows.push(row.clone()),
                None => {}
            }
            rows.append(following);
        }
        rows
    }
}
