//! Writing JSON.

use serde::Serialize;

/// The JSON text of one of our own stored types.
///
/// # Panics
///
/// If the type has a map whose keys are not strings. That is a fault of the code, and no input causes it.
pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a stored type has only strings as its keys")
}
