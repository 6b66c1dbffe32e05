//! The page.

mod browser;
mod ui;

fn main() {
    ui::start();
}
