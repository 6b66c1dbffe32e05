//! The page. It renders evaluations and forms, and holds no formula or threshold.

mod adopted;
mod downloads;
mod help;
mod import;
mod print;
mod result;
mod samples;
mod saving;
mod shell;
mod state;
mod studies;
mod widgets;
mod worksheet;

use crate::browser::{self, dom};

pub(crate) fn start() {
    browser::host::report_panics();
    browser::host::offer_after_failure(state::lab_file_if_intact);
    let Some(root) = dom::element("app") else {
        return;
    };
    root.set_inner_html("");
    let page = leptos::mount::mount_to(root, || {
        state::App::start();
        saving::start();
        print::start();
        shell::shell()
    });
    page.forget();
}
