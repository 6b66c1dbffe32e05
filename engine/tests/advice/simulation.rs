//! How often a cause is named in made-up studies of 16 spikes and 100 blanks, by three analysts on
//! two instruments. `MDL_SEEDS=5000` makes more of each kind, and `--nocapture` prints the rates.

use super::*;
use mdl_engine::stats::critical::normal_quantile;

const USUAL_SEEDS: u64 = 100;
/// This is the standard deviation of the blanks, of every shape.
const S: f64 = 0.005;

/// This is the `SplitMix64` generator.
struct Random(u64);

impl Random {
    fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((mixed ^ (mixed >> 31)) >> 12) as f64 + 0.5) / 2_f64.powi(52)
    }

    fn normal(&mut self) -> f64 {
        normal_quantile(self.uniform())
    }

    fn one_of<'a>(&mut self, names: &[&'a str]) -> &'a str {
        names[(self.uniform() * names.len() as f64) as usize]
    }
}

#[derive(Clone, Copy, Debug)]
enum Blanks {
    Normal,
    /// The spikes are twice as noisy, so they set the MDL.
    UnderNoisySpikes,
    Exponential,
    Lognormal,
    /// The last digit is two thirds of the standard deviation.
    Rounded,
    HalfNotDetected,
    MostNotDetected,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shift {
    None,
    Analyst,
    Instrument,
    LastFifth,
    MiddleFifth,
}

impl Blanks {
    /// `shift` is in standard deviations.
    fn result(self, random: &mut Random, shift: f64) -> String {
        let z = shift
            + match self {
                Self::Exponential => -random.uniform().ln(),
                // A log standard deviation of 0.7 gives a standard deviation of 1.016.
                Self::Lognormal => (0.7 * random.normal()).exp() / 1.016,
                _ => random.normal(),
            };
        match self {
            Self::HalfNotDetected if z < 0.0 => "ND".into(),
            Self::MostNotDetected if z < 1.28 => "ND".into(),
            Self::Rounded => format!("{:.3}", 0.0015 * z),
            _ => format!("{:.4}", S * z),
        }
    }
}

fn made_up(seed: u64, blanks: Blanks, shift: Shift) -> Study {
    let mut random = Random(seed << 8 | (blanks as u64) << 4 | shift as u64);
    let mut study = Study::new(ProcedureId::Revision2).with("spike=0.05|units=mg/L");
    let spike_s = match blanks {
        Blanks::UnderNoisySpikes => 2.0 * S,
        Blanks::Normal => S,
        // Quiet spikes leave the blanks to set the MDL, so that those are what is tested.
        _ => S / 10.0,
    };
    for week in 0..100 {
        let is_shifted = match shift {
            Shift::None => false,
            Shift::Analyst | Shift::Instrument => week % 5 == seed % 5,
            Shift::LastFifth => week >= 80,
            Shift::MiddleFifth => (40..60).contains(&week),
        };
        let analyst = match shift {
            Shift::Analyst if is_shifted => "MS",
            Shift::Analyst => random.one_of(&["JT", "RK"]),
            _ => random.one_of(&["JT", "JT", "RK", "RK", "MS"]),
        };
        let instrument = match shift {
            Shift::Instrument if is_shifted => "Meter B",
            Shift::Instrument => "Meter A",
            _ => random.one_of(&["Meter A", "Meter B"]),
        };
        let date = today().plus_days(7 * (week as i32 - 100)).to_string();
        let cells = [
            (Column::Date, &*date),
            (Column::Analyst, analyst),
            (Column::Instrument, instrument),
        ];
        let blank = blanks.result(&mut random, if is_shifted { 4.0 } else { 0.0 });
        add(&mut study, Kind::Blank, &blank, &cells);
        if week % 6 == 5 {
            let spike = format!("{:.5}", 0.05 + spike_s * random.normal());
            add(&mut study, Kind::Spike, &spike, &cells);
        }
    }
    study
}

/// Gives the percentage of studies whose diagnosis passes `is_counted`.
fn rate(blanks: Blanks, shift: Shift, is_counted: &dyn Fn(&Diagnosis) -> bool) -> f64 {
    let seeds = std::env::var("MDL_SEEDS").map_or(USUAL_SEEDS, |seeds| seeds.parse().unwrap());
    // A rate near 1% takes more studies to measure than one near 100%.
    let seeds = if shift == Shift::None {
        3 * seeds
    } else {
        seeds / 4
    };
    let counted = (0..seeds).filter(|seed| is_counted(&diagnosis(&made_up(*seed, blanks, shift))));
    let percent = 100.0 * counted.count() as f64 / seeds as f64;
    println!("{blanks:?} blanks, shift {shift:?}: {percent:.2}% of {seeds}");
    percent
}

const SHAPES: [Blanks; 6] = [
    Blanks::Normal,
    Blanks::Exponential,
    Blanks::Lognormal,
    Blanks::Rounded,
    Blanks::HalfNotDetected,
    Blanks::MostNotDetected,
];

#[test]
fn a_cause_is_named_in_at_most_3_percent_of_clean_studies() {
    for blanks in SHAPES.into_iter().chain([Blanks::UnderNoisySpikes]) {
        let named = rate(blanks, Shift::None, &|found| !found.causes.is_empty());
        assert!(named <= 3.0, "{blanks:?}: {named}%");
    }
}

#[test]
fn a_shift_of_4_s_in_a_fifth_of_the_blanks_is_named_rightly_in_90_percent() {
    for (shift, name, words) in [
        (Shift::Analyst, "analyst", "by MS"),
        (Shift::Instrument, "instrument", "on Meter B"),
        (Shift::LastFifth, "since", "rose"),
        (Shift::MiddleFifth, "since", "before and after"),
    ] {
        // The right cause must be the only one, and its sentence must lead with the right group.
        let is_right = |found: &Diagnosis| match found.causes.as_slice() {
            [cause] => {
                let sentence = found.sentence(cause);
                let own_part = sentence.split(", and those").next().unwrap();
                cause.name() == name && own_part.contains(words)
            }
            _ => false,
        };
        for blanks in SHAPES {
            let right = rate(blanks, shift, &is_right);
            assert!(right >= 90.0, "{blanks:?}, {shift:?}: {right}%");
        }
    }
}
