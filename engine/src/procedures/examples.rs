//! Studies to start from: the published ones with their credit, and made-up ones for the other procedures.

use crate::Day;
use crate::study::{Column, Kind, Measurement, Study, field};

pub struct Example {
    pub title: &'static str,
    pub procedure: &'static str,
    /// `key=value`, with `|` between.
    fields: &'static str,
    credit: &'static str,
    /// Adds the rows. Made-up dates count back from today, so that an example never ages.
    rows: fn(&mut Study, Day),
}

const GUIDANCE: &str =
    "Example from Wisconsin DNR, Analytical Detection Limit Guidance (1996), part V.";
const EPA: &str = "Example from US EPA report 820-R-22-003.";
pub const MADE_UP: &str = "Example with made-up results.";

const AMMONIA: &str = "0.20 0.21 0.22 0.22 0.24 0.21 0.23";
const AMMONIA_FIELDS: &str =
    "analyte=Ammonia-N|method=Ion selective electrode|spike=0.25|units=mg/L";
const FLUORINE_FIELDS: &str = "analyte=Adsorbable organic fluorine|method=EPA 1621 (draft)|instrument=CIC|spike=4.95|units=ug/L|matrix=Reagent water";
const PLANT_FIELDS: &str =
    "analyte=Total phosphorus|method=SM 4500-P E|spike=0.10|units=mg/L|matrix=Reagent water";
/// In thousandths of a mg/L.
const PHOSPHORUS: &str = "444444444444544444444444444444444434444344544444445444444454544444434444445444534444444444444444444444";

const fn example(
    title: &'static str,
    procedure: &'static str,
    fields: &'static str,
    credit: &'static str,
    rows: fn(&mut Study, Day),
) -> Example {
    Example {
        title,
        procedure,
        fields,
        credit,
        rows,
    }
}

pub static EXAMPLES: [Example; 25] = [
    example(
        "Ammonia",
        "replicates",
        AMMONIA_FIELDS,
        GUIDANCE,
        |study, _| add(study, Kind::Spike, AMMONIA, &[]),
    ),
    example(
        "Atrazine",
        "replicates",
        "analyte=Atrazine|method=EPA 507|spike=0.21|units=ug/L|required-mdl=0.3",
        GUIDANCE,
        |study, _| {
            add(
                study,
                Kind::Spike,
                "0.23 0.21 0.24 0.19 0.18 0.23 0.22 0.17 0.16",
                &[],
            );
        },
    ),
    example(
        "Lead, with an outlier",
        "replicates",
        "analyte=Lead|method=EPA 200.9|spike=5|units=ug/L|required-mdl=1.5",
        GUIDANCE,
        |study, _| {
            add(study, Kind::Spike, "4.9 4.7 4.6 4.5 6.8 4.7 4.8 4.8", &[]);
            add(study, Kind::Blank, "-0.8", &[]);
        },
    ),
    example(
        "Gasoline range organics",
        "replicates",
        "analyte=Gasoline range organics|method=Wisconsin GRO|spike=20|units=ug/L|required-loq=100",
        GUIDANCE,
        |study, _| {
            add(
                study,
                Kind::Spike,
                "25.4 22.1 23.6 16.9 22.3 19.3 23.5",
                &[],
            );
            add(study, Kind::Blank, "<50", &[]);
        },
    ),
    example(
        "Phosphorus, 102 results",
        "replicates",
        "analyte=Total phosphorus|units=mg/L|sample=unspiked|precision=3-places",
        "Example from the South Florida Water Management District's laboratory (2002).",
        |study, _| {
            PHOSPHORUS
                .chars()
                .for_each(|digit| add(study, Kind::Spike, &format!("0.00{digit}"), &[]))
        },
    ),
    example(
        "Initial study: fluorine",
        "revision2",
        FLUORINE_FIELDS,
        EPA,
        |study, _| {
            study.set("evaluation-date", "2022-02-14");
            fluorine(study);
        },
    ),
    example(
        "A small plant's two years",
        "revision2",
        PLANT_FIELDS,
        MADE_UP,
        |study, today| {
            plant(study, today);
            study.set("existing-mdl", "0.025");
            study.set("existing-date", &today.plus_months(-12).to_string());
        },
    ),
    example(
        "Planning an ammonia study",
        "plan",
        "analyte=Ammonia-N|spike=0.25|units=mg/L|plan-for=1.11|instrument-limit=0.05|stock=100|final-volume=1000",
        MADE_UP,
        |study, _| {
            add(study, Kind::Spike, "0.20 0.21", &[]);
        },
    ),
    example(
        "Two rounds of ammonia",
        "iterated",
        AMMONIA_FIELDS,
        MADE_UP,
        |study, _| {
            add(
                study,
                Kind::Spike,
                AMMONIA,
                &[(Column::Level, "0.25"), (Column::Round, "1")],
            );
            add(
                study,
                Kind::Spike,
                "0.05 0.03 0.04 0.06 0.05 0.03 0.04",
                &[(Column::Level, "0.043"), (Column::Round, "2")],
            );
        },
    ),
    example(
        "Two ammonia meters",
        "instruments",
        AMMONIA_FIELDS,
        MADE_UP,
        |study, _| {
            add(
                study,
                Kind::Spike,
                AMMONIA,
                &[(Column::Instrument, "Meter A")],
            );
            add(
                study,
                Kind::Spike,
                "0.22 0.25 0.23 0.21 0.25 0.22 0.24",
                &[(Column::Instrument, "Meter B")],
            );
        },
    ),
    example(
        "A serial dilution",
        "verification",
        "analyte=Ammonia-N|units=mg/L|stated-mdl=0.043|claimed-loq=0.14",
        MADE_UP,
        |study, _| {
            for (level, result) in [
                ("0.5", "0.47"),
                ("0.15", "0.14"),
                ("0.043", "0.04"),
                ("0.02", "ND"),
            ] {
                add(study, Kind::Check, result, &[(Column::Level, level)]);
            }
        },
    ),
    example(
        "Ammonia by titration",
        "calculated",
        "analyte=Ammonia-N|units=mg/L|drop-volume=0.05|normality=0.02|equivalent-weight=14.007|sample-volume=250",
        MADE_UP,
        |_, _| {},
    ),
    example(
        "Suspended solids",
        "calculated",
        "analyte=Total suspended solids|units=mg/L|limit-kind=gravimetric|least-mass=1|sample-volume=500",
        MADE_UP,
        |_, _| {},
    ),
    example(
        "BOD",
        "calculated",
        "analyte=BOD|units=mg/L|limit-kind=bod",
        GUIDANCE,
        |_, _| {},
    ),
    example(
        "Lc and QL for phosphorus",
        "critical-level",
        PLANT_FIELDS,
        MADE_UP,
        plant,
    ),
    example(
        "120 batches of QL checks",
        "critical-ongoing",
        "analyte=Total phosphorus|units=mg/L|stated-lc=0.02|stated-ql=0.10",
        MADE_UP,
        |study, today| {
            let mut noise = Noise(5);
            for batch in 0..120 {
                let cells = [
                    (
                        Column::Date,
                        &*today.plus_days(3 * (batch - 120)).to_string(),
                    ),
                    (Column::Batch, &format!("P-{}", batch + 1)),
                ];
                add(study, Kind::Blank, &noise.result(0.004, 0.005), &cells);
                add(study, Kind::Check, &noise.result(0.098, 0.007), &cells);
            }
        },
    ),
    example(
        "Spikes in effluent",
        "critical-matrix",
        "analyte=Total phosphorus|spike=0.10|units=mg/L|matrix=Effluent",
        MADE_UP,
        |study, _| add(study, Kind::Check, "0.086 0.093", &[]),
    ),
    example(
        "Fluorine blanks",
        "iupac",
        FLUORINE_FIELDS,
        EPA,
        |study, _| fluorine(study),
    ),
    example(
        "From an MDL of 1.4",
        "minimum-level",
        "analyte=Copper|units=ug/L|stated-mdl=1.4",
        MADE_UP,
        |_, _| {},
    ),
    example(
        "A year of nitrate spikes",
        "long-term",
        "analyte=Nitrate-N|spike=0.10|units=mg/L",
        MADE_UP,
        |study, today| {
            let mut noise = Noise(3);
            for step in 0..26 {
                add(
                    study,
                    Kind::Spike,
                    &noise.result(0.1, 0.009),
                    &[(Column::Date, &today.plus_days(14 * (step - 26)).to_string())],
                );
            }
        },
    ),
    example(
        "Spikes at five levels",
        "calibration",
        "analyte=Perchlorate|units=ug/L",
        MADE_UP,
        |study, _| {
            let mut noise = Noise(11);
            for level in [0.0, 0.2, 0.5, 1.0, 2.0, 4.0]
                .into_iter()
                .flat_map(|level| [level; 5])
            {
                let (kind, spike) = if level > 0.0 {
                    (Kind::Spike, crate::stats::number::long(level))
                } else {
                    (Kind::Blank, String::new())
                };
                add(
                    study,
                    kind,
                    &noise.result(level, 0.07 + 0.03 * level),
                    &[(Column::Level, &spike)],
                );
            }
        },
    ),
    example(
        "Confirming 0.25 mg/L",
        "reporting-level",
        AMMONIA_FIELDS,
        MADE_UP,
        |study, today| {
            add(study, Kind::Spike, AMMONIA, &[]);
            add(
                study,
                Kind::Check,
                "0.23",
                &[(Column::Date, &today.to_string())],
            );
        },
    ),
    example(
        "Two instruments' spikes",
        "nelac",
        "analyte=Lead|units=ug/L|stated-lod=0.5|claimed-loq=2",
        MADE_UP,
        |study, today| {
            for (instrument, level, result) in [
                ("Furnace 1", "1.2", "1.1"),
                ("Furnace 2", "1.2", "1.4"),
                ("Furnace 1", "2", "1.9"),
            ] {
                add(
                    study,
                    Kind::Check,
                    result,
                    &[
                        (Column::Level, level),
                        (Column::Date, &today.plus_days(-20).to_string()),
                        (Column::Instrument, instrument),
                    ],
                );
            }
        },
    ),
    example(
        "Lead against an action level",
        "project-limits",
        "analyte=Lead|units=ug/L|stated-mdl=0.5|claimed-loq=2|project-limit=5|action-level=15",
        MADE_UP,
        |_, _| {},
    ),
    example(
        "Every limit for phosphorus",
        "compare",
        PLANT_FIELDS,
        MADE_UP,
        plant,
    ),
];

impl Example {
    pub fn study(&self, today: Day) -> Study {
        let mut study = Study::new(self.procedure);
        for (key, value) in self
            .fields
            .split('|')
            .filter_map(|field| field.split_once('='))
        {
            study.set(key, value);
        }
        study.set("notes", self.credit);
        (self.rows)(&mut study, today);
        study
    }
}

impl Study {
    pub fn is_example(&self) -> bool {
        EXAMPLES
            .iter()
            .any(|example| example.credit == self.typed(field::NOTES.key))
    }
}

/// Adds a row for each of the space-separated `results`.
pub fn add(study: &mut Study, kind: Kind, results: &str, cells: &[(Column, &str)]) {
    for result in results.split_whitespace() {
        study.push(cells.iter().fold(
            Measurement::new(kind).with(Column::Result, result),
            |row, (column, text)| row.with(*column, text),
        ));
    }
}

fn fluorine(study: &mut Study) {
    let batches = [
        ("2022-02-10", "B1", "4.453 4.738", "0.609 0.309 1.439 9.871"),
        ("2022-02-12", "B2", "5.307 4.656 4.693", "0.09 0.062"),
        ("2022-02-14", "B3", "6.229 3.718", "0.434 0.248"),
    ];
    for (date, batch, spikes, blanks) in batches {
        add(
            study,
            Kind::Spike,
            spikes,
            &[(Column::Date, date), (Column::Batch, batch)],
        );
        add(
            study,
            Kind::Blank,
            blanks,
            &[(Column::Date, date), (Column::Batch, batch)],
        );
    }
    study
        .row_mut(Kind::Blank, 3)
        .set(Column::Excluded, "Contaminated elution position");
}

/// A blank each week and a spike every sixth, with one contaminated month.
fn plant(study: &mut Study, today: Day) {
    let mut noise = Noise(1);
    for week in 0..104 {
        let (date, batch) = (
            today.plus_days(7 * (week - 104)).to_string(),
            format!("P-{}", week + 1),
        );
        let cells = [
            (Column::Date, date.as_str()),
            (Column::Batch, &batch),
            (Column::Instrument, "Spec 1"),
            (Column::Level, "0.10"),
        ];
        add(
            study,
            Kind::Blank,
            &noise.result(
                if (70..74).contains(&week) {
                    0.021
                } else {
                    0.004
                },
                0.005,
            ),
            &cells[..3],
        );
        if week % 6 == 1 {
            add(study, Kind::Spike, &noise.result(0.098, 0.006), &cells);
        }
    }
}

/// Repeatable, roughly normal scatter.
struct Noise(u32);

impl Noise {
    fn result(&mut self, mean: f64, sd: f64) -> String {
        let mut sum = -6.0;
        for _ in 0..12 {
            self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            sum += f64::from(self.0) / f64::from(u32::MAX);
        }
        rust_decimal::Decimal::new(((mean + sd * sum) * 1000.0).round() as i64, 3).to_string()
    }
}
