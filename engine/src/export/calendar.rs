//! What is due, as an iCalendar file (RFC 5545).

use chrono::TimeDelta;
use icalendar::{Alarm, Calendar, Component, Event, EventLike, Property, ValueType};

use crate::evaluation::{Due, Task};
use crate::lab::listing::Listing;
use crate::text::folded;
use crate::{Day, PRODUCT};

/// `revision` is higher in a later export, which is how a calendar knows to take its dates.
pub fn write<'a>(listings: impl Iterator<Item = &'a Listing>, today: Day, revision: u32) -> String {
    let mut calendar = Calendar::empty();
    calendar.append_property(("VERSION", "2.0"));
    calendar.append_property(Property::new("PRODID", format!("-//{PRODUCT}//EN")));
    for listing in listings {
        for due in &listing.due {
            calendar.push(event(listing, due, today).sequence(revision).done());
        }
    }
    calendar.to_string()
}

fn event(listing: &Listing, due: &Due, today: Day) -> Event {
    let id = format!("{}-{}.mdl-calculator", token(&listing.id), identity(due));
    let whole_day = |key, day| {
        Property::new(key, compact(day))
            .append_parameter(ValueType::Date)
            .done()
    };
    // Without a stamp and an id on each part, the library would read the clock and make one up.
    let stamp = format!("{}T000000Z", compact(today));
    let alarm = Alarm::display("Due in two weeks", TimeDelta::zero())
        // The library writes a duration in seconds. Calendar programs write days.
        .add_property("TRIGGER", "-P14D")
        .add_property("DTSTAMP", &stamp)
        .uid(&format!("{id}.alarm"))
        .done();
    Event::new()
        .uid(&id)
        .add_property("DTSTAMP", &stamp)
        .append_property(whole_day("DTSTART", due.by))
        .append_property(whole_day("DTEND", due.by.plus_days(1)))
        .summary(&format!("MDL, {}: {}", listing.name, due.task).replace(char::is_control, " "))
        .description(
            &format!("Limit in force on {today}: {}", listing.in_force)
                .replace(char::is_control, " "),
        )
        .alarm(alarm)
        .done()
}

/// Calendars know an event by this, so it never changes. It is the same while a task is part done
/// or its date moves, so that importing again updates the event and makes no second one.
fn identity(due: &Due) -> String {
    match &due.task {
        Task::QuarterlySpikes { instrument, .. } if instrument.is_empty() => {
            format!("{}-", compact(due.by))
        }
        Task::QuarterlySpikes { instrument, .. } => {
            format!("{}-on{}", compact(due.by), token(instrument))
        }
        Task::SpikesToVerify(_) => "spikestoverify".into(),
        Task::NelacVerification => "nelacverification".into(),
        // A study has one of these at a time, and each takes the place of the last.
        Task::AnnualVerification | Task::InitialStudy | Task::Renewal => "limit".into(),
    }
}

/// A name as letters and digits. Those outside ASCII are spelled out, so that two names stay two.
fn token(name: &str) -> String {
    let others: String = name.chars().filter(|letter| !letter.is_ascii()).collect();
    folded(name) + &hex::encode(others)
}

fn compact(day: Day) -> String {
    day.to_string().replace('-', "")
}
