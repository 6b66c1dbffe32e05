//! Printing. The paper is drawn only while the browser prints, so it costs nothing as the user types.

pub(super) mod record;

use std::any::Any;
use std::cell::RefCell;

use leptos::prelude::*;

use super::state::{Route, app};
use super::widgets;
use crate::browser::dom;

thread_local! {
    /// Dropping it takes the paper off the page.
    static PAPER: RefCell<Option<Box<dyn Any>>> = RefCell::default();
}

pub(super) fn start() {
    crate::browser::events::on_print(show);
    Effect::new(|| {
        app().changed.track();
        app().route.track();
        app().open.track();
        if dom::is_print_media() {
            show(true);
        }
    });
}

pub(super) fn button() -> AnyView {
    widgets::button("Print", "", || {
        show(true);
        _ = window().print();
    })
}

fn show(printing: bool) {
    PAPER.take();
    let (Some(place), Some(paper)) = (
        dom::element("paper"),
        (printing || dom::is_print_media())
            .then(|| untrack(paper))
            .flatten(),
    ) else {
        return;
    };
    PAPER.set(Some(Box::new(leptos::mount::mount_to(place, || paper))));
}

/// `None` where the screen itself is what prints.
fn paper() -> Option<AnyView> {
    let (study, today) = (app().study.get(), app().today.get());
    match app().route.get() {
        Route::Worksheet => Some(match study.fresh_record(today) {
            Some(adopted) => record::study(&adopted.study, &adopted.evaluation, Some(adopted)),
            None => record::study(&study, &app().evaluation.get(), None),
        }),
        Route::Record(place) => study
            .adopted
            .get(place)
            .map(|adopted| record::study(&adopted.study, &adopted.evaluation, Some(adopted))),
        Route::Results => Some(record::samples(&study, &app().evaluation.get())),
        Route::Studies => Some(record::summary(today)),
        Route::Help => None,
    }
}
