//! Reminders as an iCalendar file (RFC 5545).

use chrono::TimeDelta;
use icalendar::{Alarm, Calendar, Component, Event, EventLike, Property, ValueType};

use super::calendar::{Reminder, compact};
use crate::{Day, PRODUCT};

/// `revision` is higher in a later export, which is how a calendar knows to take its dates.
pub fn write(reminders: &[Reminder], today: Day, revision: u32) -> String {
    let mut calendar = Calendar::empty();
    calendar.append_property(("VERSION", "2.0"));
    calendar.append_property(Property::new("PRODID", format!("-//{PRODUCT}//EN")));
    for reminder in reminders {
        calendar.push(event(reminder, today).sequence(revision).done());
    }
    calendar.to_string()
}

fn event(
    Reminder {
        id,
        by,
        summary,
        description,
    }: &Reminder,
    today: Day,
) -> Event {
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
        .uid(id)
        .add_property("DTSTAMP", &stamp)
        .append_property(whole_day("DTSTART", *by))
        .append_property(whole_day("DTEND", by.plus_days(1)))
        .summary(&summary.replace(char::is_control, " "))
        .description(&description.replace(char::is_control, " "))
        .alarm(alarm)
        .done()
}
