//! The one limit that the page checks for itself, before it reads a file.

const MOST_BYTES: usize = 50 << 20;

pub fn check(bytes: usize) -> Result<(), String> {
    if bytes > MOST_BYTES {
        return Err(
            "It is larger than 50 MB, which is the limit. Export a shorter period or fewer columns."
                .into(),
        );
    }
    Ok(())
}
