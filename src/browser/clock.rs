//! The date, chance, and waiting.

use gloo_timers::future::TimeoutFuture;
use js_sys::{Date, Math, Promise};
use leptos::prelude::{document, window};
use mdl_engine::Day;
use wasm_bindgen_futures::JsFuture;

use super::host::next_turn;

/// The date on the user's own calendar.
pub(crate) fn today() -> Day {
    let now = Date::new_0();
    let local_days = (now.get_time() / 60_000.0 - now.get_timezone_offset()) / 1440.0;
    Day::from_unix_days(local_days.floor() as i32)
}

/// The time on the user's own clock, such as `2026-03-09T09:14:05-06:00`.
pub(crate) fn now() -> String {
    let now = Date::new_0();
    let ahead = -now.get_timezone_offset() as i32;
    let (sign, ahead) = (if ahead < 0 { '-' } else { '+' }, ahead.abs());
    let (hours, minutes, seconds) = (now.get_hours(), now.get_minutes(), now.get_seconds());
    format!(
        "{}T{hours:02}:{minutes:02}:{seconds:02}{sign}{:02}:{:02}",
        today(),
        ahead / 60,
        ahead % 60
    )
}

/// A count that rises with time, and fits a calendar's 31 bits until 2088.
pub(crate) fn seconds_since_2020() -> u32 {
    (Date::now() / 1000.0 - 1_577_836_800.0) as u32
}

pub(crate) async fn until(is_so: impl Fn() -> bool) {
    while !is_so() {
        TimeoutFuture::new(10).await;
    }
}

/// Waits for a frame, before work that would hold it up. A hidden tab has none.
pub(crate) async fn let_it_draw() {
    let frame = Promise::new(&mut |drawing, _| {
        _ = window().request_animation_frame(&drawing);
        _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&drawing, 200);
    });
    _ = JsFuture::from(frame).await;
    TimeoutFuture::new(0).await;
}

/// Milliseconds since 1970, and a random number.
pub(crate) fn seed() -> (u64, u32) {
    (
        Date::now() as u64,
        (Math::random() * f64::from(u32::MAX)) as u32,
    )
}

/// Lets long work give the page a turn now and then.
pub(crate) struct Pace(f64);

impl Pace {
    const MILLISECONDS: f64 = 30.0;

    pub(crate) fn new() -> Self {
        Self(Date::now())
    }

    pub(crate) async fn yield_if_due(&mut self) {
        if Date::now() - self.0 > Self::MILLISECONDS {
            self.pause().await;
        }
    }

    /// Gives the page a turn now, around a long step that cannot be split.
    pub(crate) async fn pause(&mut self) {
        // A hidden tab has nothing to draw, and may be closing.
        if !document().hidden() {
            _ = JsFuture::from(next_turn()).await;
            *self = Self::new();
        }
    }
}
