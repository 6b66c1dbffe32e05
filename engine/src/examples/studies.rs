//! The published examples with their credit, and made-up ones for the other procedures.

use super::example::Example;
use super::rows::{Noise, add, fluorine, plant};
use crate::ProcedureId;
use crate::study::{Column, Kind};

const GUIDANCE: &str =
    "Example from Wisconsin DNR, Analytical Detection Limit Guidance (1996), part V.";
const EPA: &str = "Example from US EPA report 820-R-22-003.";
pub(crate) const MADE_UP: &str = "Example with made-up results.";

const AMMONIA_RESULTS: &str = "0.20 0.21 0.22 0.22 0.24 0.21 0.23";
const AMMONIA_FIELDS: &[(&str, &str)] = &[
    ("analyte", "Ammonia-N"),
    ("method", "Ion selective electrode"),
    ("spike", "0.25"),
    ("units", "mg/L"),
];
const FLUORINE_FIELDS: &[(&str, &str)] = &[
    ("analyte", "Adsorbable organic fluorine"),
    ("method", "EPA 1621 (draft)"),
    ("instrument", "CIC"),
    ("spike", "4.95"),
    ("units", "ug/L"),
    ("matrix", "Reagent water"),
];
const PLANT_FIELDS: &[(&str, &str)] = &[
    ("analyte", "Total phosphorus"),
    ("method", "SM 4500-P E"),
    ("spike", "0.10"),
    ("units", "mg/L"),
    ("matrix", "Reagent water"),
];
/// Each digit is one result, in thousandths of a mg/L.
const PHOSPHORUS_RESULTS: &str = "444444444444544444444444444444444434444344544444445444\
                                  444454544444434444445444534444444444444444444444";

pub static AMMONIA: Example = Example {
    title: "Ammonia",
    procedure: ProcedureId::Replicates,
    fields: AMMONIA_FIELDS,
    credit: GUIDANCE,
    rows: |study, _| add(study, Kind::Spike, AMMONIA_RESULTS, &[]),
};

pub(super) static ATRAZINE: Example = Example {
    title: "Atrazine",
    procedure: ProcedureId::Replicates,
    fields: &[
        ("analyte", "Atrazine"),
        ("method", "EPA 507"),
        ("spike", "0.21"),
        ("units", "ug/L"),
        ("required-mdl", "0.3"),
    ],
    credit: GUIDANCE,
    rows: |study, _| {
        add(
            study,
            Kind::Spike,
            "0.23 0.21 0.24 0.19 0.18 0.23 0.22 0.17 0.16",
            &[],
        );
    },
};

pub(super) static LEAD: Example = Example {
    title: "Lead, with an outlier",
    procedure: ProcedureId::Replicates,
    fields: &[
        ("analyte", "Lead"),
        ("method", "EPA 200.9"),
        ("spike", "5"),
        ("units", "ug/L"),
        ("required-mdl", "1.5"),
    ],
    credit: GUIDANCE,
    rows: |study, _| {
        add(study, Kind::Spike, "4.9 4.7 4.6 4.5 6.8 4.7 4.8 4.8", &[]);
        add(study, Kind::Blank, "-0.8", &[]);
    },
};

pub(super) static GASOLINE: Example = Example {
    title: "Gasoline range organics",
    procedure: ProcedureId::Replicates,
    fields: &[
        ("analyte", "Gasoline range organics"),
        ("method", "Wisconsin GRO"),
        ("spike", "20"),
        ("units", "ug/L"),
        ("required-loq", "100"),
    ],
    credit: GUIDANCE,
    rows: |study, _| {
        add(
            study,
            Kind::Spike,
            "25.4 22.1 23.6 16.9 22.3 19.3 23.5",
            &[],
        );
        add(study, Kind::Blank, "<50", &[]);
    },
};

pub(super) static PHOSPHORUS: Example = Example {
    title: "Phosphorus, 102 results",
    procedure: ProcedureId::Replicates,
    fields: &[
        ("analyte", "Total phosphorus"),
        ("units", "mg/L"),
        ("sample", "unspiked"),
        ("precision", "3-places"),
    ],
    credit: "Example from the South Florida Water Management District's laboratory (2002).",
    rows: |study, _| {
        PHOSPHORUS_RESULTS
            .chars()
            .for_each(|digit| add(study, Kind::Spike, &format!("0.00{digit}"), &[]));
    },
};

pub(super) static FLUORINE: Example = Example {
    title: "Initial study: fluorine",
    procedure: ProcedureId::Revision2,
    fields: FLUORINE_FIELDS,
    credit: EPA,
    rows: |study, _| {
        study.set("evaluation-date", "2022-02-14");
        fluorine(study);
    },
};

pub static PLANT: Example = Example {
    title: "A small plant's two years",
    procedure: ProcedureId::Revision2,
    fields: PLANT_FIELDS,
    credit: MADE_UP,
    rows: |study, today| {
        plant(study, today);
        study.set("existing-mdl", "0.025");
        study.set("existing-date", &today.plus_months(-12).to_string());
    },
};

pub(super) static PLAN: Example = Example {
    title: "Planning an ammonia study",
    procedure: ProcedureId::Plan,
    fields: &[
        ("analyte", "Ammonia-N"),
        ("spike", "0.25"),
        ("units", "mg/L"),
        ("plan-for", "1.11"),
        ("instrument-limit", "0.05"),
        ("stock", "100"),
        ("final-volume", "1000"),
    ],
    credit: MADE_UP,
    rows: |study, _| {
        add(study, Kind::Spike, "0.20 0.21", &[]);
    },
};

pub(super) static ROUNDS: Example = Example {
    title: "Two rounds of ammonia",
    procedure: ProcedureId::Iterated,
    fields: AMMONIA_FIELDS,
    credit: MADE_UP,
    rows: |study, _| {
        add(
            study,
            Kind::Spike,
            AMMONIA_RESULTS,
            &[(Column::Level, "0.25"), (Column::Round, "1")],
        );
        add(
            study,
            Kind::Spike,
            "0.05 0.03 0.04 0.06 0.05 0.03 0.04",
            &[(Column::Level, "0.043"), (Column::Round, "2")],
        );
    },
};

pub(super) static METERS: Example = Example {
    title: "Two ammonia meters",
    procedure: ProcedureId::Instruments,
    fields: AMMONIA_FIELDS,
    credit: MADE_UP,
    rows: |study, _| {
        add(
            study,
            Kind::Spike,
            AMMONIA_RESULTS,
            &[(Column::Instrument, "Meter A")],
        );
        add(
            study,
            Kind::Spike,
            "0.22 0.25 0.23 0.21 0.25 0.22 0.24",
            &[(Column::Instrument, "Meter B")],
        );
    },
};

pub(super) static DILUTION: Example = Example {
    title: "A serial dilution",
    procedure: ProcedureId::Verification,
    fields: &[
        ("analyte", "Ammonia-N"),
        ("units", "mg/L"),
        ("stated-mdl", "0.043"),
        ("claimed-loq", "0.14"),
    ],
    credit: MADE_UP,
    rows: |study, _| {
        for (level, result) in [
            ("0.5", "0.47"),
            ("0.15", "0.14"),
            ("0.043", "0.04"),
            ("0.02", "ND"),
        ] {
            add(study, Kind::Check, result, &[(Column::Level, level)]);
        }
    },
};

pub(super) static TITRATION: Example = Example {
    title: "Ammonia by titration",
    procedure: ProcedureId::Calculated,
    fields: &[
        ("analyte", "Ammonia-N"),
        ("units", "mg/L"),
        ("drop-volume", "0.05"),
        ("normality", "0.02"),
        ("equivalent-weight", "14.007"),
        ("sample-volume", "250"),
    ],
    credit: MADE_UP,
    rows: |_, _| {},
};

pub(super) static SOLIDS: Example = Example {
    title: "Suspended solids",
    procedure: ProcedureId::Calculated,
    fields: &[
        ("analyte", "Total suspended solids"),
        ("units", "mg/L"),
        ("limit-kind", "gravimetric"),
        ("least-mass", "1"),
        ("sample-volume", "500"),
    ],
    credit: MADE_UP,
    rows: |_, _| {},
};

pub(super) static BOD: Example = Example {
    title: "BOD",
    procedure: ProcedureId::Calculated,
    fields: &[("analyte", "BOD"), ("units", "mg/L"), ("limit-kind", "bod")],
    credit: GUIDANCE,
    rows: |_, _| {},
};

pub(super) static CRITICAL_LEVEL: Example = Example {
    title: "Lc and QL for phosphorus",
    procedure: ProcedureId::CriticalLevel,
    fields: PLANT_FIELDS,
    credit: MADE_UP,
    rows: plant,
};

pub(super) static QL_CHECKS: Example = Example {
    title: "120 batches of QL checks",
    procedure: ProcedureId::CriticalOngoing,
    fields: &[
        ("analyte", "Total phosphorus"),
        ("units", "mg/L"),
        ("stated-lc", "0.02"),
        ("stated-ql", "0.10"),
    ],
    credit: MADE_UP,
    rows: |study, today| {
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
};

pub(super) static EFFLUENT: Example = Example {
    title: "Spikes in effluent",
    procedure: ProcedureId::CriticalMatrix,
    fields: &[
        ("analyte", "Total phosphorus"),
        ("spike", "0.10"),
        ("units", "mg/L"),
        ("matrix", "Effluent"),
    ],
    credit: MADE_UP,
    rows: |study, _| add(study, Kind::Check, "0.086 0.093", &[]),
};

pub(super) static IUPAC: Example = Example {
    title: "Fluorine blanks",
    procedure: ProcedureId::Iupac,
    fields: FLUORINE_FIELDS,
    credit: EPA,
    rows: |study, _| fluorine(study),
};

pub(super) static MINIMUM_LEVEL: Example = Example {
    title: "From an MDL of 1.4",
    procedure: ProcedureId::MinimumLevel,
    fields: &[
        ("analyte", "Copper"),
        ("units", "ug/L"),
        ("stated-mdl", "1.4"),
    ],
    credit: MADE_UP,
    rows: |_, _| {},
};

pub(super) static NITRATE: Example = Example {
    title: "A year of nitrate spikes",
    procedure: ProcedureId::LongTerm,
    fields: &[
        ("analyte", "Nitrate-N"),
        ("spike", "0.10"),
        ("units", "mg/L"),
    ],
    credit: MADE_UP,
    rows: |study, today| {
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
};

pub(super) static FIVE_LEVELS: Example = Example {
    title: "Spikes at five levels",
    procedure: ProcedureId::Calibration,
    fields: &[("analyte", "Perchlorate"), ("units", "ug/L")],
    credit: MADE_UP,
    rows: |study, _| {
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
};

pub(super) static REPORTING_LEVEL: Example = Example {
    title: "Confirming 0.25 mg/L",
    procedure: ProcedureId::ReportingLevel,
    fields: AMMONIA_FIELDS,
    credit: MADE_UP,
    rows: |study, today| {
        add(study, Kind::Spike, AMMONIA_RESULTS, &[]);
        add(
            study,
            Kind::Check,
            "0.23",
            &[(Column::Date, &today.to_string())],
        );
    },
};

pub(super) static NELAC: Example = Example {
    title: "Two instruments' spikes",
    procedure: ProcedureId::Nelac,
    fields: &[
        ("analyte", "Lead"),
        ("units", "ug/L"),
        ("stated-lod", "0.5"),
        ("claimed-loq", "2"),
    ],
    credit: MADE_UP,
    rows: |study, today| {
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
};

pub(super) static PROJECT: Example = Example {
    title: "Lead against an action level",
    procedure: ProcedureId::ProjectLimits,
    fields: &[
        ("analyte", "Lead"),
        ("units", "ug/L"),
        ("stated-mdl", "0.5"),
        ("claimed-loq", "2"),
        ("project-limit", "5"),
        ("action-level", "15"),
    ],
    credit: MADE_UP,
    rows: |_, _| {},
};

pub(super) static EVERY_LIMIT: Example = Example {
    title: "Every limit for phosphorus",
    procedure: ProcedureId::Compare,
    fields: PLANT_FIELDS,
    credit: MADE_UP,
    rows: plant,
};

/// A plant's operator is offered these first.
pub static PLANT_EXAMPLES: [&Example; 6] = [&AMMONIA, &PLANT, &LEAD, &PHOSPHORUS, &SOLIDS, &BOD];

/// The examples are in the order of their procedures.
pub static EXAMPLES: [&Example; 25] = [
    &AMMONIA,
    &ATRAZINE,
    &LEAD,
    &GASOLINE,
    &PHOSPHORUS,
    &FLUORINE,
    &PLANT,
    &PLAN,
    &ROUNDS,
    &METERS,
    &DILUTION,
    &TITRATION,
    &SOLIDS,
    &BOD,
    &CRITICAL_LEVEL,
    &QL_CHECKS,
    &EFFLUENT,
    &IUPAC,
    &MINIMUM_LEVEL,
    &NITRATE,
    &FIVE_LEVELS,
    &REPORTING_LEVEL,
    &NELAC,
    &PROJECT,
    &EVERY_LIMIT,
];
