//! Importing: from a file's bytes to the lab.

mod ambiguous_columns;
mod cases;
mod cell_formatting;
mod files;
mod form_generator;
mod forms;
mod generated;
mod home_made;
mod instruments;
mod layouts;
mod logs;
mod names;
mod pastes;
mod record;
mod review;
mod samples;
mod table_generator;

#[path = "../../fuzz/checks.rs"]
mod fuzz_checks;
mod importing;
#[path = "../../engine/tests/support/mod.rs"]
mod support;

use importing::*;
use mdl_import::merger::ImportMerger;
use mdl_import::preview::Request;
use support::*;

/// A line for each ammonia result, put in place of `#`. `@` is its number.
fn lines(line: &str) -> String {
    let each = AMMONIA.split(' ').zip(1..);
    each.map(|(result, number): (_, u8)| {
        line.replace('#', result).replace('@', &number.to_string()) + "\n"
    })
    .collect()
}

fn read(text: &str) -> Previewed {
    preview("", text.as_bytes(), &[])
}
