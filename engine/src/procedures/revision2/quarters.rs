//! Two spikes a quarter on each instrument (3(a)).

use super::data::Data;
use super::fields::ONGOING_SINCE;
use super::stage::Stage;
use crate::Day;
use crate::evaluation::{Due, Prerequisite, Task};
use crate::procedures::sheet::{Entry, Rule, Sheet, distinct, grouped};
use crate::study::{Column, Kind, dates};

const QUARTERS: Rule = Rule::new("quarters", "Two spikes each quarter", "Revision 2, 3(a)");

/// More names than this in the Instrument column are not instruments.
const MOST_INSTRUMENTS: usize = 30;

/// One instrument's quarter.
struct Quarter<'a> {
    start: Day,
    instrument: &'a str,
    spikes: usize,
    /// Spikes in separate batches.
    done: usize,
    batches: usize,
}

impl Quarter<'_> {
    fn on(&self) -> String {
        if self.instrument.is_empty() {
            String::new()
        } else {
            format!(" on {}", self.instrument)
        }
    }

    fn id(&self) -> crate::evaluation::Quarter {
        crate::evaluation::Quarter {
            start: self.start,
            instrument: self.instrument.into(),
        }
    }

    fn name(&self) -> String {
        self.start.quarter_name() + &self.on()
    }
}

fn due(quarter: &Quarter<'_>) -> Due {
    Due {
        by: quarter.start.plus_months(3).plus_days(-1),
        task: Task::QuarterlySpikes {
            instrument: quarter.instrument.into(),
            done: quarter.done,
            left: 2 - quarter.done,
        },
    }
}

enum State {
    Met,
    Running,
    NotJudged,
    Empty,
    OneBatch,
    Missed,
}

pub(super) fn check(sheet: &mut Sheet<'_>, data: &Data<'_>, stage: &Stage) {
    let since = sheet
        .date(&ONGOING_SINCE)
        .filter(|_| stage.is_verification());
    let first = data.in_window.iter().filter_map(|entry| entry.day).min();
    let Some(from) = since
        .or(first)
        .map(|day| day.max(data.start))
        .filter(|_| !data.blanks_only)
    else {
        return;
    };
    let last = data.in_window.iter().filter_map(|entry| entry.day).max();
    if !stage.is_verification() && last.is_none_or(|last| last < from.plus_months(6)) {
        return;
    }
    let starts: Vec<_> = (0..9)
        .map(|step| from.quarter_start().plus_months(3 * step))
        .take_while(|start| *start <= sheet.today)
        .collect();
    let mut instruments = grouped(&data.in_window, &|entry| entry.instrument);
    // Rows that name no instrument belong to the only one that is named.
    if let [(a, _), (b, _)] = instruments.as_slice()
        && (a.is_empty() || b.is_empty())
    {
        instruments = vec![(if a.is_empty() { b } else { a }, data.in_window.clone())];
    } else if instruments.is_empty() {
        instruments.push(("", vec![]));
    }
    instruments.truncate(MOST_INSTRUMENTS);

    let mut rows: Vec<_> = starts
        .iter()
        .map(|start| vec![start.quarter_name()])
        .collect();
    let mut deviations = Vec::new();
    let sample_days: Vec<_> = sheet
        .study
        .of_kind(Kind::Sample)
        .filter_map(|(_, row)| dates::read_alone(row.get(Column::Date)).ok()?)
        .collect();
    // A limit may be adopted a little ahead, when the present quarter cannot yet have been missed.
    let reached = if sheet.today <= sheet.calendar.plus_months(3) {
        sheet.today.min(sheet.calendar)
    } else {
        sheet.today
    };
    let level_since = data.spikes.iter().filter_map(|spike| spike.day).min();
    for (instrument, entries) in &instruments {
        let arrived = entries
            .iter()
            .filter_map(|entry| entry.day)
            .min()
            .filter(|_| instruments.len() > 1);
        let mut retired = false;
        for (start, row) in starts.iter().zip(&mut rows) {
            let end = start.plus_months(3);
            let within: Vec<_> = entries
                .iter()
                .filter(|entry| entry.day.is_some_and(|day| (*start..end).contains(&day)))
                .collect();
            // Before the present level came in, the level of the day was the right one.
            let counts = |entry: &&&Entry<'_>| {
                entry.row.kind == Kind::Spike
                    && (entry.level.is_none()
                        || entry.level == data.level
                        || level_since.is_none()
                        || entry.day < level_since)
            };
            let spikes = || within.iter().filter(counts);
            let done = distinct(spikes().filter_map(|spike| spike.batch()));
            let quarter = Quarter {
                start: *start,
                instrument,
                spikes: spikes().count(),
                done,
                batches: distinct(within.iter().filter_map(|entry| entry.batch())),
            };
            if within.is_empty() && (retired || arrived >= Some(end)) {
                row.push("Not in use".into());
                continue;
            }
            let sampled = distinct(
                sample_days
                    .iter()
                    .filter(|day| (*start..end).contains(day) && instruments.len() == 1),
            );
            if done >= 2 && sheet.today < end && stage.is_verification() {
                sheet.out.guidance.due.push(due(&Quarter {
                    start: end,
                    done: 0,
                    ..quarter
                }));
            }
            let state = match quarter {
                _ if done >= 2 => State::Met,
                _ if reached < end => State::Running,
                _ if *start < from && (since.is_some() || *start < data.start) => State::NotJudged,
                Quarter { batches: 0, .. } if sampled == 0 => State::Empty,
                Quarter {
                    batches: 1,
                    done: 1,
                    ..
                } if sampled <= 1 => State::OneBatch,
                _ => State::Missed,
            };
            row.push(if stage.is_verification() {
                judge(sheet, &quarter, &state, &mut deviations, &mut retired)
            } else {
                describe(&quarter, &state)
            });
        }
    }
    let headings = instruments
        .iter()
        .map(|(name, _)| if name.is_empty() { "Spikes" } else { name });
    let all_met = rows
        .iter()
        .flatten()
        .all(|cell| !cell.contains("missed") && !cell.contains("No results"));
    sheet.table(
        "Spikes by quarter",
        &["Quarter"].into_iter().chain(headings).collect::<Vec<_>>(),
        rows,
    );
    sheet.table(
        "Deviations from 3(a)",
        &["Quarter", "What happened", "The lab's note"],
        deviations,
    );
    match sheet.out.check("quarters") {
        None if all_met || stage.is_verification() => {
            _ = sheet.recommend(&QUARTERS, true, "Every finished quarter is met.".into(), "");
        }
        _ => sheet.skip(&QUARTERS, "This applies once an MDL is in force."),
    }
}

fn describe(quarter: &Quarter<'_>, state: &State) -> String {
    let done = if quarter.done < quarter.spikes.min(2) {
        format!("{} in one batch", quarter.spikes)
    } else {
        format!("{} done", quarter.spikes)
    };
    match state {
        State::Met => done,
        State::Running => format!("{done}, {} due", 2 - quarter.done),
        State::NotJudged => format!("{done}, part of a quarter"),
        State::Empty => "No results".into(),
        State::OneBatch => "1 done, in the only batch".into(),
        State::Missed => format!("{done}, {} missed", 2 - quarter.done),
    }
}

/// The answers are stored under keys that read well in a lab file or a CSV.
fn judge(
    sheet: &mut Sheet<'_>,
    quarter: &Quarter<'_>,
    state: &State,
    deviations: &mut Vec<Vec<String>>,
    retired: &mut bool,
) -> String {
    let (name, described) = (quarter.name(), describe(quarter, state));
    match state {
        State::Met | State::NotJudged => return described,
        State::Running => {
            sheet.out.guidance.due.push(due(quarter));
            return described;
        }
        State::OneBatch => {
            sheet.recommend(
                &QUARTERS,
                false,
                format!("{name} had one batch, and so one spike."),
                "EPA's FAQ is reported to allow that.",
            );
            return described;
        }
        State::Empty => {
            let key = format!("Samples in {name}");
            let answers = [
                ("none", "No samples"),
                ("some", "Samples were run"),
                ("retired", "Instrument retired"),
            ];
            let text = format!("{name} has no results. Were samples analyzed?");
            sheet.ask(
                &key,
                text.clone(),
                answers
                    .map(|(value, wording)| (value, wording.into()))
                    .into(),
            );
            match sheet.study.typed(&key) {
                "some" => {}
                answer @ ("none" | "retired") => {
                    *retired = answer == "retired";
                    return "No samples, as confirmed".into();
                }
                _ => {
                    sheet.recommend(
                        &QUARTERS,
                        false,
                        format!("{name} has no results."),
                        "Confirm that there were no samples.",
                    );
                    sheet
                        .out
                        .guidance
                        .before_adopting
                        .push(Prerequisite::WhetherSamplesRan(quarter.id()));
                    return described;
                }
            }
        }
        State::Missed => {}
    }
    let key = format!("Note on {name}");
    let (note, missed) = (
        sheet.study.typed(&key).trim(),
        describe(quarter, &State::Missed),
    );
    sheet.ask(&key, format!("Why were spikes missed in {name}?"), vec![]);
    if note.is_empty() {
        sheet
            .out
            .guidance
            .before_adopting
            .push(Prerequisite::NoteOnMissedSpikes(quarter.id()));
    }
    sheet.recommend(
        &QUARTERS,
        false,
        format!("{name}: {missed}."),
        "A quarter cannot be made up. Its note prints as a deviation.",
    );
    deviations.push(vec![name, missed.clone(), note.into()]);
    missed
}
