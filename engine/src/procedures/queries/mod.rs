//! Results that look like a slip. Every procedure has these same rules, however a result came in.

pub(super) mod rules;
#[cfg(test)]
mod tests;
