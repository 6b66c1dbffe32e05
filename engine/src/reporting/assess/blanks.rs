//! The method blanks that were run beside a sample.

use rust_decimal::Decimal;

use crate::Day;
use crate::study::reading::Reading;
use crate::study::{Column, Kind, Study};
use crate::text::same_name;

/// Labs use a batch's name again, so a blank that is further off than this is another batch's.
const DAYS_OF_A_BATCH: i32 = 31;

struct Blank<'a> {
    value: Decimal,
    day: Option<Day>,
    batch: &'a str,
}

/// A test's blanks that are above zero, in order of date, with undated ones first.
pub(super) struct Blanks<'a>(Vec<Blank<'a>>);

impl<'a> Blanks<'a> {
    pub(super) fn of(study: &'a Study) -> Self {
        let (comma, mut blanks) = (study.comma(), Vec::new());
        for (_, row) in study.of_kind(Kind::Blank) {
            if let Ok(Reading::Number(value)) = study.result_of(row, comma)
                && value > Decimal::ZERO
                && !row.is_excluded()
            {
                blanks.push(Blank {
                    value,
                    day: study.day_of(row),
                    batch: row.get(Column::Batch),
                });
            }
        }
        blanks.sort_by_key(|blank| blank.day);
        Self(blanks)
    }

    fn dated(&self, first: Option<Day>, last: Option<Day>) -> &[Blank<'a>] {
        let start = self.0.partition_point(|blank| blank.day < first);
        &self.0[start..self.0.partition_point(|blank| blank.day <= last)]
    }

    /// Finds the highest blank of a sample's day or batch.
    pub(super) fn highest_beside(&self, day: Day, batch: &str) -> Option<Decimal> {
        let [first, last] = [-1, 1].map(|sign| Some(day.plus_days(sign * DAYS_OF_A_BATCH)));
        let near = self.dated(None, None).iter().chain(self.dated(first, last));
        let of_batch = near
            .take_while(|_| !batch.is_empty())
            .filter(|blank| same_name(batch, blank.batch));
        let of_day = self.dated(Some(day), Some(day));
        of_batch.chain(of_day).map(|blank| blank.value).max()
    }
}
