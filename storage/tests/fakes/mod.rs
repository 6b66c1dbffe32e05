mod browser;
mod clock;
mod file;
mod tab;

use std::rc::Rc;

pub(crate) use browser::Browser;
pub(crate) use clock::Clock;
pub(crate) use file::SharedFile;
pub(crate) use tab::{STUDY, Tab, results_in};

/// A browser with one tab open, which has stored the result 0.20.
pub(crate) fn started() -> (Rc<Clock>, Rc<Browser>, Tab) {
    let clock = Clock::new();
    let browser = Browser::new(&clock);
    let tab = Tab::open(&browser);
    tab.add("0.20");
    clock.pass(100);
    (clock, browser, tab)
}
