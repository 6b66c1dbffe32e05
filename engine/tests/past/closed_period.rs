//! The audit pack of a closed period is the same before and after any change “from now on”.

use std::fmt::Write;

use proptest::prelude::*;
use proptest::sample::select;
use rust_decimal::Decimal;

use super::*;
use mdl_engine::export::audit::parts;
use mdl_engine::export::parts::as_csv;
use mdl_engine::reporting::Influent;
use mdl_engine::reporting::counting::{CountingRules, LabRules};

#[derive(Clone, Copy, Debug)]
enum Later {
    Level,
    Method,
    Instrument,
    Units,
    Retirement,
    Adoption,
    TypedMdl,
    Source(LimitSource),
    FixedLimit,
    FixedTestsUnits,
    FixedTestsMethod,
    FixedTestGetsAnMdl,
    AnotherTest,
    LabRules,
}

const CHANGES: &[Later] = &[
    Later::Level,
    Later::Method,
    Later::Instrument,
    Later::Units,
    Later::Retirement,
    Later::Adoption,
    Later::TypedMdl,
    Later::Source(LimitSource::Fixed),
    Later::Source(LimitSource::OtherLab),
    Later::Source(LimitSource::NoLimits),
    Later::FixedLimit,
    Later::FixedTestsUnits,
    Later::FixedTestsMethod,
    Later::FixedTestGetsAnMdl,
    Later::AnotherTest,
    Later::LabRules,
];

/// The ways in which the closed year was kept.
#[derive(Clone, Copy, Debug)]
enum Year {
    Typed,
    LoqByRuleAndNoMeter,
    Imported,
    Verified,
    WithANewMeter,
}

const YEARS: &[Year] = &[
    Year::Typed,
    Year::LoqByRuleAndNoMeter,
    Year::Imported,
    Year::Verified,
    Year::WithANewMeter,
];

struct Plant {
    bench: Bench,
    ammonia: String,
    solids: String,
}

impl Plant {
    fn after(year: Year) -> Self {
        let mut bench = match year {
            Year::LoqByRuleAndNoMeter => {
                Bench::a_year_of(&format!("{USUAL}|instrument=|existing-loq="), &[])
            }
            Year::Imported => Bench::a_year_of(
                USUAL,
                &[(Column::Units, "mg/L"), (Column::Instrument, "Meter A")],
            ),
            _ => Bench::a_year(),
        };
        bench.on("2025-12-22").log(Kind::Sample, "0.5", &[]);
        match year {
            Year::Verified => _ = bench.adopt("2025-12-22"),
            Year::WithANewMeter => {
                bench
                    .change("instrument", "Meter B")
                    .enter("Note on 2025 Q4 on Meter B", "It came late")
                    .log(Kind::Blank, "0.002", &[]);
            }
            _ => {}
        }
        let ammonia = bench.id.clone();
        bench
            .on("2025-03-03")
            .add_test("pH", LimitSource::NoLimits, "method=SM 4500-H B");
        bench
            .add_test("TSS", LimitSource::Fixed, "method=SM 2540 D")
            .log(Kind::Blank, "0.2 2.5", &[]);
        let solids = bench.id.clone();
        bench.on("2026-01-05");
        Self {
            bench,
            ammonia,
            solids,
        }
    }

    fn make(&mut self, change: Later, step: usize) {
        let is_of_solids = matches!(
            change,
            Later::FixedLimit
                | Later::FixedTestsUnits
                | Later::FixedTestsMethod
                | Later::FixedTestGetsAnMdl
        );
        let bench = self.bench.wait(23);
        bench.id.clone_from(if is_of_solids {
            &self.solids
        } else {
            &self.ammonia
        });
        let (study, today) = (bench.study(), bench.today.to_string());
        let is_micro = study.typed("units") == "ug/L";
        let scale = Decimal::from(if is_micro { 1000 } else { 1 });
        let scaled = |amount: &str| (exact(amount) * scale).normalize().to_string();
        match change {
            Later::Level => {
                bench.change(
                    "spike",
                    &(exact(study.typed("spike")) + exact("0.01") * scale).to_string(),
                );
            }
            Later::Method | Later::FixedTestsMethod => {
                bench.change("method", &format!("EPA 35{step}.1"));
            }
            Later::Instrument => _ = bench.change("instrument", &format!("Meter {step}")),
            Later::Units | Later::FixedTestsUnits => {
                bench.change("units", if is_micro { "mg/L" } else { "ug/L" });
            }
            Later::Retirement => {
                let name = study
                    .instruments_in_use()
                    .first()
                    .copied()
                    .unwrap_or("A spare meter");
                bench
                    .lab
                    .retire(&bench.id, &today, name, "", bench.today)
                    .unwrap();
            }
            Later::Adoption => adopt_afresh(bench, step, &scaled),
            // Once an MDL is adopted, the boxes for a typed one are gone.
            Later::TypedMdl if !study.adopted.is_empty() => {}
            Later::TypedMdl => {
                let mdl = scaled(&format!("0.05{step}"));
                bench
                    .enter("existing-mdl", &mdl)
                    .new_mdl(&mdl, "", &today)
                    .unwrap();
                bench.log(Kind::Sample, &scaled("0.5"), &[]);
            }
            Later::Source(source) => _ = bench.set_source(source, &scaled("0.1")),
            Later::FixedLimit => _ = bench.set_source(LimitSource::Fixed, &scaled("4")),
            Later::FixedTestGetsAnMdl => _ = bench.set_source(LimitSource::OwnStudy, ""),
            Later::LabRules => {
                let mut rules = CountingRules::default();
                rules.set("non-detects", "half").unwrap();
                let from = Some(bench.today.month_start());
                bench.lab.choose_rules(&LabRules::new(from, rules));
                bench.lab.choose_influent(&Influent::At("Wet well".into()));
            }
            Later::AnotherTest => {
                bench
                    .add_test("BOD", LimitSource::Fixed, "method=SM 5210 B")
                    .log(Kind::Blank, "0.1", &[]);
                bench
                    .lab
                    .start(case("ammonia.csv").with("analyte=A trial"), "a case");
            }
        }
    }

    /// All that the paper, the CSV and the workbook show, but for the fingerprints of the logs and
    /// the list of later changes.
    fn pack(&self, to: &str) -> String {
        let mut pack = self.bench.pack("2025-01-01", to);
        let mut drawn = String::new();
        pack.fingerprint = None;
        pack.cover[0].rows.iter_mut().for_each(|row| _ = row.pop());
        for chapter in &mut pack.chapters {
            chapter.fingerprint = None;
            assert!(
                chapter
                    .tables
                    .pop()
                    .unwrap()
                    .title
                    .starts_with("Corrections since")
            );
            let rows = chapter
                .study
                .measurements
                .iter()
                .zip(&chapter.evaluation.rows);
            let header =
                ["method", "instrument", "spike", "units"].map(|key| chapter.study.typed(key));
            let rows: Vec<_> = rows
                .map(|(row, outcome)| (Column::ALL.map(|column| row.get(column)), outcome))
                .collect();
            writeln!(
                drawn,
                "{header:?}\n{:?}\n{:?}",
                chapter.plots, chapter.is_unrecorded
            )
            .unwrap();
            drawn.extend(rows.iter().map(|row| format!("{row:?}\n")));
        }
        drawn + &as_csv(&parts(pack))
    }
}

/// Runs seven spikes and seven blanks on a meter that is in use, and adopts what they give.
fn adopt_afresh(bench: &mut Bench, step: usize, scaled: &dyn Fn(&str) -> String) {
    let study = bench.study();
    if study.test().source() != LimitSource::OwnStudy {
        bench.set_source(LimitSource::OwnStudy, "");
    }
    let meter = study.typed("instrument");
    if !meter.is_empty() && !study.instruments_in_use().contains(&meter) {
        bench.change("instrument", &format!("Meter {step}"));
    }
    for (spike, blank) in AMMONIA.split(' ').zip(QUIET.split(' ')) {
        bench
            .wait(1)
            .log(Kind::Spike, &scaled(spike), &[])
            .log(Kind::Blank, &scaled(blank), &[]);
    }
    let today = bench.today.to_string();
    let proposal = bench.lab.propose(&bench.id, &today, bench.today).unwrap();
    let asked = proposal.evaluation.guidance.questions.iter();
    for question in asked.filter(|question| study.answer_in(&question.target).is_empty()) {
        let answer = question
            .answers
            .first()
            .map_or("Forgotten", |(stored, _)| stored);
        bench
            .lab
            .edit(&bench.id, |study| study.answer(&question.target, answer));
    }
    bench.adopt(&today);
}

fn check(year: Year, to: &str, changes: &[Later]) {
    let mut plant = Plant::after(year);
    let before = plant.pack(to);
    for (step, change) in changes.iter().enumerate() {
        plant.make(*change, step);
        let after = plant.pack(to);
        let differs = before
            .lines()
            .zip(after.lines())
            .find(|(then, now)| then != now);
        assert!(
            before == after,
            "{year:?} to {to}, after {:?}: {differs:#?}",
            &changes[..=step]
        );
    }
}

#[test]
fn no_single_change_alters_it() {
    for year in YEARS {
        for change in CHANGES {
            check(*year, "2025-12-31", &[*change]);
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_series_of_changes_alters_it(
        year in select(YEARS),
        to in select(&["2025-12-31", "2025-08-20"]),
        changes in prop::collection::vec(select(CHANGES), 2..7),
    ) {
        check(year, to, &changes);
    }
}
