//! Which results count: the last 24 months, since any change, at one spike level (2(b), 4(b), 4(d), 4(e)).

use rust_decimal::Decimal;

use super::fields::{BLANK_WINDOW, BLANKS_ONLY, DATA_FROM, METHOD_CHANGED, RETIRED};
use crate::Day;
use crate::procedures::settings::SAMPLE;
use crate::procedures::sheet::{Entry, Rule, Sheet};
use crate::study::{Column, Kind};
use crate::text::listed;
use crate::words::{count, list};

const WINDOW: Rule = Rule::new("window", "Last 24 months", "Revision 2, 2(b) and 4(b)");
const FUTURE: Rule = Rule::new("future-dates", "Dates in the future", "");

pub(super) struct Data<'a> {
    pub(super) spikes: Vec<Entry<'a>>,
    pub(super) blanks: Vec<Entry<'a>>,
    /// Everything in the window, whatever its level or the blank option.
    pub(super) in_window: Vec<Entry<'a>>,
    pub(super) level: Option<Decimal>,
    /// The first day that counts.
    pub(super) start: Day,
    pub(super) changed: Option<Day>,
    pub(super) blanks_only: bool,
    /// False for blanks-only and unspiked-matrix studies.
    pub(super) needs_level: bool,
}

impl<'a> Data<'a> {
    pub(super) fn read(sheet: &mut Sheet<'a>) -> Self {
        let (today, real_today) = (sheet.today, sheet.calendar.max(sheet.today));
        let edge = today.plus_months(-24);
        let changed = sheet.date(&METHOD_CHANGED).filter(|day| *day <= today);
        let from = sheet.date(&DATA_FROM).filter(|day| *day <= today);
        let start = edge.max(changed.max(from).unwrap_or(edge));
        sheet.earliest = Some(start);
        let retired = sheet.get(&RETIRED);
        let outside = |entry: &Entry<'_>| {
            if listed(entry.instrument, retired) {
                return Some("Retired instrument".into());
            }
            let day = entry.day.or(entry.prepared)?;
            match day {
                _ if day > real_today => Some("Dated in the future".into()),
                _ if day > today => Some("After the evaluation date".into()),
                _ if day < edge => Some("Over 24 months old".into()),
                _ if Some(day) < changed => Some("Before the method changed".into()),
                _ => (day < start).then(|| "Before the sensitivity changed".into()),
            }
        };

        let (mut spikes, mut blanks) = (sheet.entries(Kind::Spike), sheet.entries(Kind::Blank));
        let blanks_only = sheet.is_on(&BLANKS_ONLY);
        sheet.sift(&mut spikes, &|_| {
            blanks_only.then(|| "The study is blanks-only".into())
        });
        check_future(sheet, &spikes, &blanks);
        let left_out = sheet.sift(&mut spikes, &outside) + sheet.sift(&mut blanks, &outside);
        let left_out = if left_out > 0 {
            format!("; {} left out", count(left_out, "other"))
        } else {
            String::new()
        };
        sheet.need(
            &WINDOW,
            true,
            format!("Results from {start} to {today}{left_out}."),
            "",
        );

        let in_window = [spikes.as_slice(), &blanks].concat();
        let needs_level = !blanks_only && sheet.get(&SAMPLE) != "unspiked";
        let level = if needs_level {
            sheet.one_level(&mut spikes)
        } else {
            None
        };
        let adopted_level = sheet
            .study
            .in_force(today)
            .and_then(|record| record.evaluation.find("spike-level")?.text.parse().ok());
        if let Some((before, now)) = adopted_level
            .zip(level)
            .filter(|(before, now): &(Decimal, _)| before != now)
        {
            for spike in spikes.iter().filter(|spike| spike.level.is_none()) {
                sheet.refuse(
                    spike,
                    Column::Level,
                    format!(
                        "The spike level has changed from {before} to {now}. Enter this one's."
                    ),
                );
            }
            spikes.retain(|spike| spike.level.is_some());
        }
        if sheet.get(&BLANK_WINDOW) == "recent" {
            let since = Some(today.plus_months(-6));
            if blanks.iter().filter(|blank| blank.day >= since).count() > 50 {
                sheet.sift(&mut blanks, &|blank| {
                    (blank.day < since).then(|| "Before the last six months".into())
                });
            } else {
                sheet.keep_latest(&mut blanks, 50);
            }
        }
        Self {
            spikes,
            blanks,
            in_window,
            level,
            start,
            changed,
            blanks_only,
            needs_level,
        }
    }
}

fn check_future(sheet: &mut Sheet<'_>, spikes: &[Entry<'_>], blanks: &[Entry<'_>]) {
    let future: Vec<_> = spikes
        .iter()
        .chain(blanks)
        .filter(|entry| entry.day.or(entry.prepared) > Some(sheet.calendar.max(sheet.today)))
        .collect();
    if !future.is_empty() {
        let mut names: Vec<_> = future
            .iter()
            .take(3)
            .map(|entry| format!("{} {}", entry.row.kind.name(), entry.position))
            .collect();
        names.extend((future.len() > 3).then(|| format!("{} more", future.len() - 3)));
        sheet.recommend(
            &FUTURE,
            false,
            format!("Left out, being dated in the future: {}.", list(&names)),
            "Correct the date.",
        );
    }
}
