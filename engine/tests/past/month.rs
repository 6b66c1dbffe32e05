//! A past month's figures.

use super::*;
use mdl_engine::reporting::months;
use mdl_engine::reporting::sheet::MonthSheet;

impl Bench {
    fn month(&self, start: &str) -> Vec<Table> {
        MonthSheet::of(&[self.lab.study(&self.id)], day(start), self.today).tables
    }
}

#[test]
fn it_keeps_its_method_and_units() {
    let mut bench = Bench::a_year();
    bench
        .on("2025-12-10")
        .log(Kind::Sample, "0.50", &[])
        .wait(1)
        .log(Kind::Sample, "0.02", &[])
        .on("2026-01-20");
    let before = bench.month("2025-12-01");
    assert_eq!(before.last().unwrap().rows, [["Ammonia", "SM 4500-NH3 D"]]);
    bench
        .change("units", "ug/L")
        .change("method", "EPA 350.1")
        .log(Kind::Sample, "700", &[]);
    assert_eq!(bench.month("2025-12-01"), before);

    let january = bench.month("2026-01-01");
    assert_eq!(january[0].rows[0][3..5], ["700", "ug/L"]);
    assert_eq!(
        january.last().unwrap().rows[0][1],
        "SM 4500-NH3 D until January 19, 2026, then EPA 350.1"
    );
    let each = months(&bench.study(), bench.today);
    assert_eq!(
        each.iter()
            .map(|month| month.figures().remove(0).units)
            .collect::<Vec<_>>(),
        ["mg/L", "ug/L"]
    );
}

#[test]
fn a_sample_that_is_analyzed_in_the_next_month_has_the_limit_of_that_day() {
    let mut bench = Bench::a_year();
    bench
        .adopt("2026-01-05")
        .log(Kind::Sample, "0.02", &[(Column::Collected, "2025-12-31")]);
    bench.on("2026-01-20").change("units", "ug/L");
    let mut tables = bench.month("2025-12-01").into_iter();
    let by_day = tables
        .find(|table| table.headings[0] == "Collected")
        .unwrap();
    assert_eq!(by_day.rows, [["2025-12-31", "<0.038"]]);
}
