//! Draws up a form with a table of spikes and a table of blanks, differently for each seed.

use super::table_generator::Dice;

type Cells = Vec<Vec<String>>;

pub(super) struct Form {
    pub(super) text: String,
    /// As `name: spikes / blanks`.
    pub(super) results: String,
}

fn cells(lines: &str) -> Cells {
    let row = |line: &str| line.split(',').map(String::from).collect();
    lines.lines().map(row).collect()
}

fn table(dice: &mut Dice, title: &str, results: &[String]) -> Cells {
    let before = dice.pick("Date|#,Date|Date,Analyst|Date Prepared,Date Analyzed|No.,Batch,Date");
    let (heading, after) = (
        dice.pick("Result|Result (mg/L)|Concentration|mg/L"),
        dice.pick("||,Comments|,Initials"),
    );
    let mut rows = cells(&format!("{title}\n{before},{heading}{after}"));
    for (place, result) in results.iter().enumerate() {
        let detail = |heading| match heading {
            "#" | "No." => (place + 1).to_string(),
            "Analyst" => "JK".into(),
            "Batch" => format!("B{}", place + 11),
            _ => format!("{}/{}/2026", place / 3 + 1, place % 3 + 13),
        };
        rows.push(
            before
                .split(',')
                .map(detail)
                .chain([result.clone()])
                .collect(),
        );
    }
    if dice.one_in(3) {
        return rows;
    }
    rows.extend((0..dice.below(3)).map(|_| vec![]));
    let (width, labels) = (
        before.split(',').count(),
        dice.pick("Average,Std Dev|Mean,SD,t,MDL|n,Mean,Standard deviation|Count,Min,Max,Average"),
    );
    let at = if dice.one_in(2) { 0 } else { width - 1 };
    for (place, label) in labels.split(',').enumerate() {
        let mut row = vec![String::new(); width + 1];
        (row[at], row[width]) = (label.into(), format!("0.0{}7", place + 1));
        rows.push(row);
    }
    rows
}

/// Each with an empty column after it, and perhaps a little lower.
fn beside(dice: &mut Dice, tables: Vec<Cells>) -> Cells {
    let (mut sheet, mut left) = (Cells::new(), 0);
    for table in tables {
        let top = if dice.one_in(3) { dice.below(5) } else { 0 };
        sheet.resize(sheet.len().max(top + table.len()), vec![]);
        for (row, own) in sheet[top..].iter_mut().zip(&table) {
            row.resize(left, String::new());
            row.extend(own.iter().cloned());
        }
        left += table.iter().map(Vec::len).max().unwrap() + 1 + dice.below(2);
    }
    sheet
}

impl Form {
    pub(super) fn new(seed: u64) -> Self {
        let dice = &mut Dice(seed);
        let [spikes, blanks] = [(7, 3, 0.5), (7, 20, 0.05)].map(|(least, more, mean)| {
            let results = 0..least + dice.below(more);
            let result = |_| format!("{:.4}", mean + 0.03 * dice.noise());
            results.map(result).collect::<Vec<_>>()
        });
        let titles = [
            dice.pick("Spikes|Spiked Blanks|Spiked Samples (MDLs)|MDL spikes"),
            dice.pick("Blanks|Method Blanks|Method Blanks (MDLb)|Reagent blanks"),
        ];
        let mut tables = vec![
            table(dice, titles[0], &spikes),
            table(dice, titles[1], &blanks),
        ];
        tables.rotate_left(dice.below(2));
        let mut sheet = cells(dice.pick(
            "Analyte:,Lead\nSpike level:,0.5\n|MDL worksheet\n\nAnalyte:,Lead,,Spike level:,0.5\n\n",
        ));
        if dice.one_in(3) {
            sheet.extend(tables.join(&vec![]));
        } else {
            let aside = dice.pick(
                "||Summary\nMean,0.51\nSD,0.03\nMDL,0.09|n,Degrees of freedom,t\n7,6,3.143\n8,7,2.998\n9,8,2.896",
            );
            tables.extend((!aside.is_empty()).then(|| cells(aside)));
            sheet.extend(beside(dice, tables));
        }
        // As a spreadsheet saves it.
        let width = sheet.iter().map(Vec::len).max().unwrap();
        let line = |mut row: Vec<String>| {
            row.resize(width, String::new());
            row.join(",") + "\n"
        };
        Self {
            text: sheet.into_iter().map(line).collect(),
            results: format!("Lead: {} / {}", spikes.join(" "), blanks.join(" ")),
        }
    }
}
