//! Reads files and writes workbooks, away from the page.

fn main() {
    #[cfg(target_arch = "wasm32")]
    mdl_calculator::start_worker();
}
