//! The page. It renders evaluations and forms, and holds no formula or threshold.

// Leptos's `#[component]` takes props by value, and makes the items beside it `pub`.
#![allow(clippy::needless_pass_by_value, unreachable_pub)]

mod browser;
mod components;
mod paper;
mod screens;
mod shell;
mod state;

use leptos::prelude::*;

use shell::Shell;

/// In WebAssembly, talc allocates faster than Rust's own allocator.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[component]
fn App() -> impl IntoView {
    state::provide();
    paper::Printer::provide();
    view! { <Shell /> }
}

fn main() {
    browser::host::report_panics();
    if let Some(root) = browser::dom::element("app") {
        root.set_inner_html("");
        leptos::mount::mount_to(root, App).forget();
    }
}
