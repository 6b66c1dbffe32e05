//! The bench sheet, and the lot that each spike records.

use super::*;
use mdl_engine::daily_log::BenchSheet;
use mdl_engine::study::stock::StockEntries;

impl LoggedTest {
    fn bench(&self) -> BenchSheet {
        BenchSheet::of(self.lab.studies().map(AsRef::as_ref), self.today)
    }

    fn open_lot(&mut self, lot: &str, since: &str) {
        let entries = StockEntries {
            stock: "1000".into(),
            lot: lot.into(),
            lot_since: since.into(),
            ..StockEntries::default()
        };
        let today = self.today;
        self.lab
            .edit(&self.id, |study| study.set_stock(&entries, today).unwrap());
    }
}

#[test]
fn there_is_a_line_for_each_spike_still_to_run() {
    let lines = |logged: &LoggedTest| logged.bench().to_run[0].lines.len();
    let mut logged = LoggedTest::ammonia();
    logged.on("2026-04-06").blanks("0.002");
    assert_eq!(lines(&logged), 2);
    assert_eq!(lines(logged.log(Kind::Spike, "0.21", 1)), 1);
    assert_eq!(lines(logged.log(Kind::Spike, "0.22", 1)), 2);
    assert_eq!(logged.bench().quarter_in_words(), "July to September 2026");
    // The verification is due on 2027-02-05, and has only those two of its seven spikes.
    assert_eq!(lines(logged.on("2027-01-04")), 5);

    let mut new = LoggedTest::of(new_test("Ammonia").with("spike=0.25"));
    assert_eq!(lines(new.log(Kind::Spike, "0.21", 1)), 6);
    assert_eq!(LoggedTest::of(new_test("TSS")).bench().to_run, []);
}

#[test]
fn a_spike_records_the_lot_of_its_own_day() {
    let mut logged = LoggedTest::ammonia();
    logged.open_lot("A1", "");
    logged.log(Kind::Spike, "0.21", 1).blanks("0.002");
    logged.on("2026-02-10").open_lot("B2", "2026-02-02");
    logged.enter_for(day("2026-02-01"), Kind::Spike, "0.22");
    logged.enter_for(day("2026-02-02"), Kind::Spike, "0.23");
    let study = logged.lab.study(&logged.id);
    let lots = study.measurements.iter().map(|row| row.get(Column::Lot));
    assert_eq!(lots.collect::<Vec<_>>(), ["A1", "", "A1", "B2"]);
    // The lot also comes back from a lab file and from a CSV.
    study.run();
    let recipe = logged.bench().to_run.remove(0).recipe.unwrap();
    assert_eq!(recipe.steps().unwrap().len(), 2);
}

#[test]
fn a_first_mdl_that_is_ready_is_not_said_to_need_no_spikes() {
    let mut new = LoggedTest::of(new_test("Ammonia").with("spike=0.25"));
    for (place, spike) in AMMONIA.split(' ').enumerate() {
        new.log(Kind::Spike, spike, 1)
            .log(Kind::Blank, &format!("0.00{place}"), 0);
    }
    let sheet = new.bench();
    assert_eq!((sheet.done.len(), sheet.to_adopt.len()), (0, 1));
}
