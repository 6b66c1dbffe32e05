//! Which screen is in view.

use leptos::prelude::*;
use mdl_engine::lab::Screen;

use super::messages::Messages;
use crate::browser::events::on_window;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    Today,
    SetUp,
    Worksheet,
    Studies,
    Results,
    MonthSheet,
    Help,
    /// Shows the history of the open study alone.
    History,
    LabHistory,
    /// Shows the open study's adopted record at this index.
    Record(usize),
}

impl Route {
    pub(crate) fn address(self) -> String {
        match self {
            Self::Today => "#/today".into(),
            Self::SetUp => "#/set-up".into(),
            Self::Worksheet => "#/worksheet".into(),
            Self::Studies => "#/studies".into(),
            Self::Results => "#/results".into(),
            Self::MonthSheet => "#/month".into(),
            Self::Help => "#/help".into(),
            Self::History => "#/history".into(),
            Self::LabHistory => "#/lab-history".into(),
            Self::Record(place) => format!("#/record/{}", place + 1),
        }
    }

    pub(crate) fn screen(self) -> Screen {
        match self {
            Self::Worksheet => Screen::Worksheet,
            Self::Results => Screen::Samples,
            Self::MonthSheet => Screen::Month,
            Self::Today => Screen::Today,
            Self::Studies => Screen::Studies,
            _ => Screen::Other,
        }
    }

    fn in_address_bar() -> Self {
        let address = window().location().hash().unwrap_or_default();
        let record = address
            .strip_prefix("#/record/")
            .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1))
            .map(Self::Record);
        // Help reads the rest of such an address itself, as a page and a section of the manual.
        let help = address.starts_with("#/help/").then_some(Self::Help);
        [
            Self::Today,
            Self::SetUp,
            Self::Studies,
            Self::Results,
            Self::MonthSheet,
            Self::Help,
            Self::History,
            Self::LabHistory,
        ]
        .into_iter()
        .find(|route| route.address() == address)
        .or(record)
        .or(help)
        .unwrap_or(Self::Worksheet)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Navigation {
    pub(crate) route: RwSignal<Route>,
}

impl Navigation {
    pub(super) fn new() -> Self {
        let messages: Messages = expect_context();
        let navigation = Self {
            route: RwSignal::new(Route::in_address_bar()),
        };
        on_window("hashchange", move |_| {
            // A message belongs to the screen that it was given on.
            if !navigation.is_at(Route::in_address_bar()) {
                messages.close_toast();
                navigation.arrive(Route::in_address_bar());
            }
        });
        navigation
    }

    /// Sends a visit with no route to Today. It is called once the lab is known to be set up.
    pub(super) fn start_on_today(self) {
        if window().location().hash().unwrap_or_default().is_empty() {
            self.route.set(Route::Today);
            _ = window().location().replace(&Route::Today.address());
        }
    }

    /// Reads the route without tracking it.
    pub(crate) fn is_at(self, route: Route) -> bool {
        self.route.get_untracked() == route
    }

    fn arrive(self, route: Route) {
        self.route.set(route);
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    pub(crate) fn go(self, route: Route) {
        if !self.is_at(route) {
            self.arrive(route);
        }
        _ = window().location().set_hash(&route.address());
    }
}
