//! Lays known studies out as a lab or an instrument might, differently for each seed.

use std::fmt::Write;

/// `SplitMix64`
pub(super) struct Dice(pub(super) u64);

impl Dice {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    /// One of the texts between bars.
    pub(super) fn pick<'a>(&mut self, texts: &'a str) -> &'a str {
        let all: Vec<_> = texts.split('|').collect();
        all[self.below(all.len())]
    }

    /// Nearly normal, with a standard deviation of 1.
    pub(super) fn noise(&mut self) -> f64 {
        (0..12)
            .map(|_| self.below(1000) as f64 / 1000.0)
            .sum::<f64>()
            - 6.0
    }

    fn word(&mut self) -> String {
        let syllables = "ko|vru|zel|pim|dax|qua|tor|wib|nuf|gly";
        format!(
            "X{}{}{}",
            self.pick(syllables),
            self.pick(syllables),
            self.pick(syllables)
        )
    }
}

pub(super) struct Known {
    name: String,
    level: f64,
    pub(super) spikes: Vec<f64>,
    /// `None` is a non-detect.
    pub(super) blanks: Vec<Option<f64>>,
}

/// What a file does that an import could take wrongly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trouble {
    None,
    /// Its headings, and perhaps its analytes and types, are in no list.
    UnknownWords,
    LessThanApart,
    Code,
    HalfTheLimit,
    StatusCode,
    RejectedRow,
    Injections,
    CopiedRows,
    OtherBasis,
}

type Grid = Vec<Vec<String>>;

pub(super) struct Made {
    pub(super) studies: Vec<Known>,
    pub(super) trouble: Trouble,
    pub(super) sheets: Vec<(String, Grid)>,
    dice: Dice,
    /// What it calls a spike and a blank.
    names: [String; 2],
}

fn round(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

fn date(place: usize) -> String {
    format!("{}/{}/2026", 6 + place % 3, 13 + place)
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

impl Known {
    fn blank(&self, place: usize) -> String {
        match self.blanks.get(place) {
            Some(Some(value)) => format!("{value:.4}"),
            Some(None) => "ND".into(),
            None => String::new(),
        }
    }

    fn spike(&self, place: usize) -> String {
        self.spikes
            .get(place)
            .map_or(String::new(), |value| format!("{value:.4}"))
    }
}

impl Made {
    pub(super) fn new(seed: u64) -> Self {
        use Trouble::*;
        let mut dice = Dice(seed);
        let shape = dice.below(10);
        let troubles = [
            None,
            None,
            UnknownWords,
            UnknownWords,
            LessThanApart,
            Code,
            HalfTheLimit,
            StatusCode,
            RejectedRow,
            Injections,
            CopiedRows,
            OtherBasis,
        ];
        let trouble = troubles[dice.below(if shape < 4 { troubles.len() } else { 4 })];
        let has_non_detects =
            matches!(trouble, LessThanApart | Code | HalfTheLimit | StatusCode) || dice.one_in(4);
        let (spikes, blanks, is_named) = (
            7 + dice.below(3),
            7 + dice.below(5),
            trouble != UnknownWords || dice.one_in(2),
        );
        let study = |name: &str| {
            let level = [0.05, 0.2, 0.5, 2.0, 10.0][dice.below(5)];
            Known {
                name: if is_named {
                    name.into()
                } else {
                    dice.word() + &name[..1].to_lowercase()
                },
                level,
                spikes: (0..spikes)
                    .map(|_| round(level * (1.0 + 0.08 * dice.noise())))
                    .collect(),
                blanks: (0..blanks)
                    .map(|place| {
                        Some(round(level * (0.14 + 0.02 * dice.noise().abs())))
                            .filter(|_| !has_non_detects || place % 3 == 1)
                    })
                    .collect(),
            }
        };
        let studies = ["Ammonia", "Lead", "Total phosphorus", "Zinc"][..=seed as usize % 4]
            .iter()
            .copied()
            .map(study)
            .collect();
        let names = if trouble == UnknownWords && dice.one_in(3) {
            [dice.word() + "s", dice.word() + "b"]
        } else {
            [
                dice.pick("MDL|MDL Spike|Spike|mdl rep"),
                dice.pick("MB|Method Blank|LRB|Blank"),
            ]
            .map(String::from)
        };
        let mut made = Self {
            studies,
            trouble,
            sheets: vec![],
            dice,
            names,
        };
        made.lay_out(shape);
        made
    }

    fn lay_out(&mut self, shape: usize) {
        let studies = 0..self.studies.len();
        let grids = match shape {
            0..4 => vec![self.a_row_a_result()],
            4 => vec![self.a_column_an_analyte()],
            5 => vec![self.a_row_an_analyte()],
            6 => vec![self.labels_down_the_side()],
            7 => vec![studies.flat_map(|study| self.a_block(study)).collect()],
            8 => vec![self.groups_of_columns()],
            _ => studies.map(|study| self.a_bench_log(study)).collect(),
        };
        for (study, mut grid) in grids.into_iter().enumerate() {
            if self.dice.one_in(3) {
                grid.splice(
                    0..0,
                    [
                        row(["Example plant laboratory"]),
                        row(["Printed:", "9/28/2026"]),
                        vec![],
                    ],
                );
            }
            let name = if shape == 9 {
                &self.studies[study].name
            } else {
                "Sheet1"
            };
            self.sheets.push((name.into(), grid));
        }
    }

    fn heading(&mut self, known: &str) -> String {
        if self.trouble == Trouble::UnknownWords && !self.dice.one_in(4) {
            self.dice.word()
        } else {
            self.dice.pick(known).into()
        }
    }

    /// The cells of one result: ID, type, result, level, date and a column for the trouble.
    fn results(&mut self, study: usize) -> Grid {
        let (known, [spike, blank]) = (&self.studies[study], &self.names);
        let (level, limit) = (known.level.to_string(), round(known.level * 0.12));
        let usual = match self.trouble {
            Trouble::HalfTheLimit => limit.to_string(),
            Trouble::StatusCode => "1".into(),
            Trouble::OtherBasis => "as N".into(),
            _ => String::new(),
        };
        let spikes = (0..known.spikes.len()).map(|place| {
            row([
                &format!("{spike} {}", place + 1),
                spike,
                &known.spike(place),
                &level,
                &date(place),
                &usual,
            ])
        });
        let blanks = (0..known.blanks.len()).map(|place| {
            let (result, flag) = match self.trouble {
                _ if known.blanks[place].is_some() => (known.blank(place), usual.as_str()),
                Trouble::LessThanApart => (limit.to_string(), "<"),
                Trouble::Code => ("-999".into(), ""),
                Trouble::HalfTheLimit => ((limit / 2.0).to_string(), usual.as_str()),
                Trouble::StatusCode => (limit.to_string(), "2"),
                _ => (format!("<{limit}"), usual.as_str()),
            };
            row([
                &format!("{blank} {}", place + 1),
                blank,
                &result,
                "",
                &date(place),
                flag,
            ])
        });
        let mut rows: Grid = spikes.chain(blanks).collect();
        let low = format!("{:.4}", known.level * 0.6);
        match self.trouble {
            Trouble::RejectedRow => rows.push(row([
                &format!("{spike} 20"),
                spike,
                &low,
                &level,
                &date(1),
                self.dice.pick("TRUE|X|Rejected|void|9"),
            ])),
            Trouble::OtherBasis => rows.push(row([
                &format!("{blank} 20"),
                blank,
                &low,
                "",
                &date(1),
                "as NO3",
            ])),
            Trouble::Injections => {
                rows = rows.iter().flat_map(|row| vec![row.clone(); 3]).collect();
            }
            Trouble::CopiedRows => rows.extend(rows.clone()),
            _ => {}
        }
        if self.dice.one_in(2) {
            let high = (self.studies[study].level * 20.0).to_string();
            rows.extend([
                row(["CCV 1", "CCV", &high, &high, &date(0), &usual]),
                row(["CCB 1", "CCB", "0.0001", "", &date(0), &usual]),
            ]);
        }
        rows
    }

    fn a_row_a_result(&mut self) -> Grid {
        let known = [
            "Sample ID|Sample Name|Lab ID",
            "Type|QC Type|Sample Type",
            "Result|Conc.|Final Result|Concentration",
            "Spike|Spike Level|True Value",
            "Date|Analysis Date|Run Date",
            "",
            "Analyte|Compound|Parameter",
            "Units|Unit",
            "Absorbance|Peak Area",
            "Vial|Position",
            "Reviewed by|Client",
        ];
        let mut grid = vec![known.map(|known| self.heading(known)).to_vec()];
        grid[0][5] = if self.trouble == Trouble::HalfTheLimit {
            self.dice.pick("RL|Detection Limit|Xkozel").into()
        } else {
            self.dice.word()
        };
        for study in 0..self.studies.len() {
            for (place, mut cells) in self.results(study).into_iter().enumerate() {
                let signal = format!(
                    "{:.1}",
                    cells[2].parse().unwrap_or(0.0) * 4000.0 + 35.0 + self.dice.noise()
                );
                cells.extend(row([
                    &self.studies[study].name,
                    "mg/L",
                    &signal,
                    &(place + 1).to_string(),
                    self.dice.pick("QA|QB"),
                ]));
                grid.push(cells);
            }
        }
        let mut columns: Vec<_> = (0..known.len())
            .filter(|column| matches!(column, 2 | 5 | 6) || !self.dice.one_in(4))
            .collect();
        columns
            .extend((!columns.contains(&0) && !columns.contains(&1)).then(|| self.dice.below(2)));
        if self.dice.one_in(2) {
            (1..columns.len()).for_each(|last| columns.swap(last, self.dice.below(last + 1)));
        }
        grid.iter()
            .map(|cells| {
                columns
                    .iter()
                    .map(|column| cells[*column].clone())
                    .collect()
            })
            .collect()
    }

    /// Each line's name, and a result of each study.
    fn lines(&self) -> Grid {
        let (first, mut grid) = (&self.studies[0], Grid::new());
        for (kind, count) in [first.spikes.len(), first.blanks.len()]
            .into_iter()
            .enumerate()
        {
            for place in 0..count {
                let results = self.studies.iter().map(|study| {
                    if kind == 0 {
                        study.spike(place)
                    } else {
                        study.blank(place)
                    }
                });
                grid.push(
                    [format!("{} {}", self.names[kind], place + 1)]
                        .into_iter()
                        .chain(results)
                        .collect(),
                );
            }
        }
        grid
    }

    fn a_column_an_analyte(&mut self) -> Grid {
        let (units, first) = (
            self.dice.pick("| (mg/L)| [ppm]"),
            self.heading("Sample|Sample ID|Label"),
        );
        let mut grid = vec![
            [first]
                .into_iter()
                .chain(self.studies.iter().map(|study| study.name.clone() + units))
                .collect::<Vec<_>>(),
        ];
        if units.is_empty() && self.dice.one_in(2) {
            grid.push(
                [String::new()]
                    .into_iter()
                    .chain(self.studies.iter().map(|_| "mg/L".into()))
                    .collect(),
            );
        }
        grid.extend(self.lines());
        if self.dice.one_in(2) {
            grid.extend(["Mean", "Std Dev", "MDL"].map(|name| {
                [name.into()]
                    .into_iter()
                    .chain(self.studies.iter().map(|_| "0.0123".into()))
                    .collect()
            }));
        }
        grid
    }

    fn groups_of_columns(&mut self) -> Grid {
        let [result, spread] = ["Conc.|Result", "Conc. RSD|%RSD"].map(|known| self.heading(known));
        let names = self
            .studies
            .iter()
            .flat_map(|study| [study.name.clone(), String::new()]);
        let mut grid = vec![
            [String::new()].into_iter().chain(names).collect::<Vec<_>>(),
            vec![self.heading("Sample Name")],
        ];
        grid[1].extend(
            self.studies
                .iter()
                .flat_map(|_| [result.clone(), spread.clone()]),
        );
        for line in self.lines() {
            let pairs = line[1..].iter().flat_map(|result| {
                [
                    result.clone(),
                    format!("{:.1}", 3.0 + self.dice.noise().abs()),
                ]
            });
            grid.push([line[0].clone()].into_iter().chain(pairs).collect());
        }
        grid
    }

    fn a_row_an_analyte(&mut self) -> Grid {
        let stems = [
            self.heading("Rep|R|Replicate|Spike"),
            self.heading("Blank|MB"),
        ];
        let mut grid = vec![vec![
            self.heading("Analyte|Compound"),
            self.heading("Spike Level|True Value"),
        ]];
        for (stem, count) in stems
            .iter()
            .zip([self.studies[0].spikes.len(), self.studies[0].blanks.len()])
        {
            grid[0].extend((1..=count).map(|number| format!("{stem} {number}")));
        }
        grid[0].extend(row(["Mean", "MDL"]));
        let lines = self.lines();
        for (place, study) in self.studies.iter().enumerate() {
            let results = lines.iter().map(|line| line[place + 1].clone());
            grid.push(
                row([&study.name, &study.level.to_string()])
                    .into_iter()
                    .chain(results)
                    .chain(row(["0.5", "0.0123"]))
                    .collect(),
            );
        }
        grid
    }

    fn labels_down_the_side(&mut self) -> Grid {
        let by_row = self.a_row_an_analyte();
        (0..by_row[0].len())
            .map(|column| by_row.iter().map(|cells| cells[column].clone()).collect())
            .collect()
    }

    fn a_block(&mut self, study: usize) -> Grid {
        // Every block of a file is laid out alike.
        let seed = self.dice.0;
        let (title, headings) = (
            self.dice.pick("Analyte: #|#|# MDL study"),
            ["Sample|Sample ID", "Result|Conc.", "Date"].map(|known| self.heading(known)),
        );
        self.dice.0 = seed;
        let mut grid = vec![
            vec![title.replace('#', &self.studies[study].name)],
            headings.into(),
        ];
        grid.extend(
            self.lines()
                .iter()
                .enumerate()
                .map(|(place, line)| row([&line[0], &line[study + 1], &date(place % 9)])),
        );
        grid.push(vec![]);
        grid
    }

    fn a_bench_log(&mut self, study: usize) -> Grid {
        let headings = [
            "Date",
            "Analyst|Initials",
            "Blank|Method blank (mg/L)",
            "Spike true (mg/L)|True value",
            "Spike result (mg/L)|Spike found",
        ];
        let mut grid = vec![headings.map(|known| self.heading(known)).to_vec()];
        let known = &self.studies[study];
        for place in 0..known.spikes.len().max(known.blanks.len()) {
            let level = if place < known.spikes.len() {
                known.level.to_string()
            } else {
                String::new()
            };
            grid.push(row([
                &date(place),
                self.dice.pick("PO|JM"),
                &known.blank(place),
                &level,
                &known.spike(place),
            ]));
        }
        grid
    }

    /// As text in one of three dialects, or as a workbook.
    pub(super) fn bytes(&mut self) -> Vec<u8> {
        if self.sheets[0].0 == "Sheet1" && !self.dice.one_in(8) {
            let (mark, mut text) = (self.dice.pick(",|\t|;"), String::new());
            for cells in &self.sheets[0].1 {
                let european = |cell: &String| {
                    if mark == ";" && cell.trim_start_matches('<').parse::<f64>().is_ok() {
                        cell.replace('.', ",")
                    } else {
                        cell.clone()
                    }
                };
                writeln!(
                    text,
                    "{}",
                    cells.iter().map(european).collect::<Vec<_>>().join(mark)
                )
                .unwrap();
            }
            return text.into_bytes();
        }
        let mut workbook = rust_xlsxwriter::Workbook::new();
        for (name, grid) in &self.sheets {
            let sheet = workbook.add_worksheet().set_name(name).unwrap();
            for (row, cells) in (0..).zip(grid) {
                for (column, text) in (0..).zip(cells) {
                    match text.parse::<f64>() {
                        Ok(number) => sheet.write(row, column, number).unwrap(),
                        Err(_) => sheet.write(row, column, text).unwrap(),
                    };
                }
            }
        }
        workbook.save_to_buffer().unwrap()
    }
}
