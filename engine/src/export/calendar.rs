//! What is due, as an iCalendar file (RFC 5545).

use crate::lab::listing::Listing;
use crate::text::folded;
use crate::{Day, PRODUCT};

/// Section 3.1: a line holds 75 bytes, and goes on after a space.
fn fold(line: &str, file: &mut String) {
    let mut length = 0;
    for c in line.chars() {
        if length + c.len_utf8() > 75 {
            file.push_str("\r\n ");
            length = 1;
        }
        file.push(c);
        length += c.len_utf8();
    }
    file.push_str("\r\n");
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace(';', "\\;")
        .replace(',', "\\,")
        .replace(char::is_control, " ")
}

pub fn write<'a>(listings: impl Iterator<Item = &'a Listing>, today: Day) -> String {
    let compact = |day: Day| day.to_string().replace('-', "");
    let mut lines = vec![
        "BEGIN:VCALENDAR".into(),
        "VERSION:2.0".into(),
        format!("PRODID:-//{PRODUCT}//EN"),
    ];
    for listing in listings {
        for due in &listing.due {
            // The same task keeps its id while it is part done, so that importing again makes no duplicate.
            let task = due
                .what
                .split_once("spike")
                .map_or(due.what.as_str(), |(_, rest)| rest.trim_start_matches('s'));
            lines.extend([
                "BEGIN:VEVENT".into(),
                format!("UID:{}-{}-{}.mdl-calculator", folded(&listing.id), compact(due.by), folded(task)),
                format!("DTSTAMP:{}T000000Z", compact(today)),
                format!("DTSTART;VALUE=DATE:{}", compact(due.by)),
                format!("DTEND;VALUE=DATE:{}", compact(due.by.plus_days(1))),
                format!("SUMMARY:{}", escaped(&format!("MDL, {}: {}", listing.name, due.what))),
                "BEGIN:VALARM\nACTION:DISPLAY\nDESCRIPTION:Due in two weeks\nTRIGGER:-P14D\nEND:VALARM\nEND:VEVENT"
                    .into(),
            ]);
        }
    }
    lines.push("END:VCALENDAR".into());
    let mut file = String::new();
    lines
        .iter()
        .flat_map(|lines| lines.lines())
        .for_each(|line| fold(line, &mut file));
    file
}
