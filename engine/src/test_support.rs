//! What unit tests share: the helpers of the other tests, and views of a procedure's findings.

#[path = "../tests/support/mod.rs"]
mod shared;

pub(crate) use shared::*;

pub(crate) use crate::procedures::problem::{Problem, RowProblem};
pub(crate) use crate::procedures::reader::StudyReader;
pub(crate) use crate::procedures::remark::{Flag, LeftOut, RowRemark};

/// The only problem, which is with a row: its number from 1, and the cause.
#[track_caller]
pub(crate) fn row_problem(reader: &StudyReader<'_>) -> (usize, RowProblem) {
    match reader.problems.as_slice() {
        [
            Problem::Row {
                position, cause, ..
            },
        ] => (*position, cause.clone()),
        other => panic!("{other:?}"),
    }
}

impl Study {
    /// What a procedure's `assess` finds, before there are any words.
    pub(crate) fn found<'a, T>(&'a self, assess: impl FnOnce(&mut StudyReader<'a>) -> T) -> T {
        assess(&mut StudyReader::new(
            Procedure::of(self).form,
            self,
            today(),
            &[],
        ))
    }

    /// The reader, once the study's procedure is done with it.
    pub(crate) fn read(&self) -> StudyReader<'_> {
        let mut reader = StudyReader::new(Procedure::of(self).form, self, today(), &[]);
        (Procedure::of(self).assess)(&mut reader);
        reader
    }

    /// `position` counts from 0.
    pub(crate) fn remark(&self, kind: Kind, position: usize) -> Option<RowRemark> {
        self.read().rows[self.of_kind(kind).nth(position).unwrap().0].remark
    }

    pub(crate) fn left_out(&self, why: LeftOut) -> usize {
        let rows = self.read().rows;
        rows.iter()
            .filter(|row| row.remark == Some(RowRemark::LeftOut(why)))
            .count()
    }
}
