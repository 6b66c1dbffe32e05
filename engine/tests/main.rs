//! Tests of the engine as a whole. Expected values are from the sources, or from `SciPy` 1.17 with exact fractions.

mod advice;
mod changed_workbook;
mod daily_log;
mod examples;
mod exports;
#[path = "../../import/tests/importing.rs"]
mod importing;
mod limits;
mod past;
mod properties;
mod readable_exports;
mod record;
mod second_release;
mod situations;
mod snapshots;
mod support;
mod wording;

use support::*;
