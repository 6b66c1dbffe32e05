//! What is due, as an iCalendar file (RFC 5545).

use chrono::TimeDelta;
use icalendar::{Alarm, Calendar, Component, Event, EventLike, Property, ValueType};

use crate::evaluation::{Due, Task};
use crate::lab::listing::Listing;
use crate::text::folded;
use crate::{Day, PRODUCT};

pub fn write<'a>(listings: impl Iterator<Item = &'a Listing>, today: Day) -> String {
    let mut calendar = Calendar::empty();
    calendar.append_property(("VERSION", "2.0"));
    calendar.append_property(Property::new("PRODID", format!("-//{PRODUCT}//EN")));
    for listing in listings {
        for due in &listing.due {
            calendar.push(event(listing, due, today));
        }
    }
    calendar.to_string()
}

fn event(listing: &Listing, due: &Due, today: Day) -> Event {
    let (study, task) = (folded(&listing.id), identity(&due.task));
    let id = format!("{study}-{}-{task}.mdl-calculator", compact(due.by));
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
        .alarm(alarm)
        .done()
}

/// Calendars that users already have know a task by this, so it never changes. It is the same
/// while a task is part done, so that importing again makes no duplicate.
fn identity(task: &Task) -> String {
    match task {
        Task::QuarterlySpikes { instrument, .. } if instrument.is_empty() => String::new(),
        Task::QuarterlySpikes { instrument, .. } => format!("on{}", folded(instrument)),
        Task::AnnualVerification => "annualverification".into(),
        Task::InitialStudy => "newinitialstudy".into(),
        Task::NelacVerification => "nelacverification".into(),
        Task::Renewal => "renewthelimit".into(),
    }
}

fn compact(day: Day) -> String {
    day.to_string().replace('-', "")
}
