//! An import of a made-up file, whose outcome is dropped. A browser compiles code only as it is used,
//! and for speed only once it has run a while, so the first real file is then read a fifth sooner.

use std::fmt::Write;

use super::file::File;
use super::preview::{Request, View};
use crate::{Day, evaluate};

/// Several short ones take little memory, and a real file need not wait for them all.
pub(crate) const TIMES: usize = 15;
const ROWS: usize = 4000;
const ANALYTES: usize = 5;

/// Gives how many studies it made.
pub(crate) fn run() -> usize {
    let first = Day::from_unix_days(20_000);
    let mut text = String::from("Analyte,Type,Result,Units,Spike,Date,Batch,Instrument\n");
    for row in 0..ROWS {
        let (analyte, batch) = (row % ANALYTES, row / ANALYTES);
        let (kind, whole, level) = [("spike", 1, "1"), ("blank", 0, "")][(batch % 5).min(1)];
        let (noise, day) = (row * row % 997, first.plus_days(batch as i32));
        _ = writeln!(
            text,
            "A{analyte},{kind},{whole}.0{noise:03},mg/L,{level},{day},B{batch},A"
        );
    }
    let today = first.plus_days((ROWS / ANALYTES) as i32);
    let Ok(mut file) = File::read("", text.as_bytes(), &|_| {}) else {
        return 0;
    };
    let (_, studies) = file
        .preview(&Request::new(today), &|_| {})
        .unwrap_or_default();
    file.window(View::default());
    let each = studies.into_iter().map(|mut incoming| {
        (
            incoming.pack(&mut vec![]),
            evaluate::evaluate(&incoming.study, today),
        )
    });
    each.map(std::hint::black_box)
        .filter(|(packed, _)| packed.is_ok())
        .count()
}

#[test]
fn it_goes_the_whole_way() {
    assert_eq!(run(), ANALYTES);
}
