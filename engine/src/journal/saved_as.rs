//! Seeing through what an editor does to a file when it saves it again.

use std::borrow::Cow;
use std::fmt;

use crate::encoding::{self, Decoded, SavedIn, UTF_8};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SavedAs {
    Utf16,
    ByteOrderMark,
    WindowsLineEnds,
    /// The file was saved in a code page, which spoils any line with such letters as µ.
    NotUnicode,
    /// The file was laid out anew by a JSON tool.
    Reformatted,
}

impl fmt::Display for SavedAs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf16 => "as UTF-16",
            Self::ByteOrderMark => "with a byte order mark",
            Self::WindowsLineEnds => "with Windows line ends",
            Self::NotUnicode => "in an encoding other than UTF-8",
            Self::Reformatted => "in another layout",
        })
    }
}

/// Decodes the file, and finds the first line that shows it to have been saved by another program.
pub(super) fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<(usize, SavedAs)>) {
    let Decoded { text, saved_in } = encoding::decode(bytes, UTF_8);
    let has_windows_line_ends = text
        .split('\n')
        .next()
        .is_some_and(|first| first.ends_with('\r'));
    let saved_as = match saved_in {
        SavedIn::Utf8 => has_windows_line_ends.then_some((1, SavedAs::WindowsLineEnds)),
        SavedIn::Utf8WithBom => Some((1, SavedAs::ByteOrderMark)),
        SavedIn::Utf16 => Some((1, SavedAs::Utf16)),
        // An error with no length means only that the file was cut in the middle of a letter.
        SavedIn::Other(error) => error.error_len().map(|_| {
            let lines = bytes[..error.valid_up_to()].split(|byte| *byte == b'\n');
            (lines.count(), SavedAs::NotUnicode)
        }),
    };
    (text, saved_as)
}

/// Removes the white space outside strings, which gives JSON as we write it.
pub(super) fn compact(json: &str) -> String {
    let (mut in_text, mut is_escaped) = (false, false);
    let keep = |letter: &char| {
        in_text ^= *letter == '"' && !is_escaped;
        is_escaped = in_text && *letter == '\\' && !is_escaped;
        in_text || !letter.is_ascii_whitespace()
    };
    json.chars().filter(keep).collect()
}
