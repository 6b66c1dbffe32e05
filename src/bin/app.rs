//! The page.

fn main() {
    #[cfg(target_arch = "wasm32")]
    mdl_calculator::start_page();
}
