//! Turning a file's bytes into text, for the import and for lab files alike.

use std::borrow::Cow;
use std::str::Utf8Error;

pub use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs::{UTF_16BE, UTF_16LE};

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub saved_in: SavedIn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SavedIn {
    Utf8,
    Utf8WithBom,
    Utf16,
    /// The error gives the first place where the file is not UTF-8.
    Other(Utf8Error),
}

/// A byte order mark decides the encoding. Release 2.0.0 also read UTF-16 without one, and UTF-8 with
/// stray bytes in it, so both are still read. The stray bytes are taken to be in `strays`.
pub fn decode<'a>(bytes: &'a [u8], strays: &'static Encoding) -> Decoded<'a> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let (text, saved_in) = match (
        marked.or_else(|| unmarked_utf_16(bytes)),
        str::from_utf8(bytes),
    ) {
        (Some(encoding), _) if encoding == UTF_8 => {
            (encoding.decode(bytes).0, SavedIn::Utf8WithBom)
        }
        (Some(encoding), _) => (encoding.decode(bytes).0, SavedIn::Utf16),
        (None, Ok(text)) => (text.into(), SavedIn::Utf8),
        (None, Err(first_stray)) => {
            let pieces = bytes.utf8_chunks().flat_map(|chunk| {
                [
                    chunk.valid().into(),
                    strays.decode_without_bom_handling(chunk.invalid()).0,
                ]
            });
            (
                pieces.collect::<String>().into(),
                SavedIn::Other(first_stray),
            )
        }
    };
    Decoded { text, saved_in }
}

/// In UTF-16, every other byte of Western text is zero. A run of zeros is damage or padding, and says nothing.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes.as_chunks::<2>().0.iter().take(2048);
    let units = start.take_while(|unit| **unit != [0, 0]);
    let is_mostly_zero = |half: usize| {
        units.clone().filter(|unit| unit[half] == 0).count() * 2 > units.clone().count()
    };
    (is_mostly_zero(1).then_some(UTF_16LE)).or_else(|| is_mostly_zero(0).then_some(UTF_16BE))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_are_not_taken_for_utf_16() {
        let damaged = [b"{\"a\":1}\n".as_slice(), &[0; 4000]].concat();
        assert_eq!(decode(&damaged, UTF_8).saved_in, SavedIn::Utf8);
        let padded = [b"\0p\0H".as_slice(), &[0; 4000]].concat();
        assert!(decode(&padded, UTF_8).text.starts_with("pH"));
    }
}
