//! The one limit that the page checks for itself, before it reads a file.

const MOST_BYTES: usize = 50 << 20;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("It is larger than 50 MB, which is the limit. Export a shorter period or fewer columns.")]
pub struct TooLarge;

pub fn check(bytes: usize) -> Result<(), TooLarge> {
    if bytes > MOST_BYTES {
        return Err(TooLarge);
    }
    Ok(())
}
