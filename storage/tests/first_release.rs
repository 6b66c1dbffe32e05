//! What the first release left in the browser.

use std::rc::Rc;

use mdl_engine::journal::format1::Stored;
use mdl_engine::json::to_json;
use mdl_storage::{Failure, FirstRelease, FirstReleaseStudy, Saving};

use crate::fakes::{Browser, Clock, STUDY, Tab, started};

/// One study's JSON with the result 0.20, and then with 0.21 as well.
fn two_versions() -> [String; 2] {
    let (_, _, tab) = started();
    let before = to_json(&tab.lab().study(STUDY));
    tab.add("0.21");
    [before, to_json(&tab.lab().study(STUDY))]
}

fn leave(browser: &Browser, json: &str, unfinished: Option<&str>) {
    let study = FirstReleaseStudy {
        id: STUDY.into(),
        stored: Stored {
            format: 1,
            json: json.into(),
        },
        revision: None,
    };
    _ = browser.first_release.replace(Ok(FirstRelease {
        studies: vec![study],
        unfinished: unfinished.map(String::from),
        ..FirstRelease::default()
    }));
}

fn browser() -> Rc<Browser> {
    Browser::new(&Clock::new())
}

#[test]
fn its_study_is_taken_in_and_so_is_what_it_adds_later() {
    let ([before, after], browser) = (two_versions(), browser());
    leave(&browser, &before, None);
    let tab = Tab::open(&browser);
    assert_eq!(tab.results(), ["0.20"]);
    assert_eq!(tab.screen().open_study, STUDY);
    leave(&browser, &after, None);
    tab.saver.refresh();
    browser.clock.pass(100);
    assert_eq!(tab.results(), ["0.20", "0.21"]);
    assert_eq!(tab.lab().conflicts().count(), 0);
}

#[test]
fn an_edit_that_it_had_not_finished_saving_is_taken_in_once() {
    let ([before, after], browser) = (two_versions(), browser());
    let edits = serde_json::json!([{ "before": before, "after": after }]).to_string();
    leave(&browser, &before, Some(&edits));
    let (first, second) = (Tab::open(&browser), Tab::open(&browser));
    assert_eq!(first.results(), ["0.20", "0.21"]);
    assert_eq!(first.lab().checksum(), second.lab().checksum());
}

#[test]
fn a_study_or_an_edit_that_cannot_be_read_is_reported_with_its_text() {
    let browser = browser();
    leave(&browser, "{\"id\":", Some("[{\"after\":"));
    let found = Tab::open(&browser).screen().unreadable.clone();
    let texts: Vec<_> = found.iter().map(|study| &study.text).collect();
    assert_eq!(texts, ["{\"id\":", "[{\"after\":"]);
}

#[test]
fn its_storage_failing_is_reported_and_does_not_stop_saving() {
    let browser = browser();
    _ = browser.first_release.replace(Err(Failure("broken".into())));
    let tab = Tab::open(&browser);
    tab.add("0.20");
    browser.clock.pass(100);
    assert!(tab.screen().is_first_release_unreachable);
    assert_eq!(tab.screen().saving, Saving::Saved);
}
