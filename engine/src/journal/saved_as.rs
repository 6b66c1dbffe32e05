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

pub(super) struct FileText<'a> {
    pub(super) text: Cow<'a, str>,
    /// This is `None` if the file is encoded as we write it.
    pub(super) resaved: Option<Resaved>,
}

/// How another program saved a file, and the first line that shows it.
pub(super) struct Resaved {
    pub(super) line: usize,
    pub(super) how: SavedAs,
}

pub(super) fn decode(bytes: &[u8]) -> FileText<'_> {
    let Decoded { text, saved_in } = encoding::decode(bytes, UTF_8);
    let has_windows_line_ends = text
        .split('\n')
        .next()
        .is_some_and(|first| first.ends_with('\r'));
    let from_the_start = |how| Resaved { line: 1, how };
    let resaved = match saved_in {
        SavedIn::Utf8 => has_windows_line_ends.then_some(from_the_start(SavedAs::WindowsLineEnds)),
        SavedIn::Utf8WithBom => Some(from_the_start(SavedAs::ByteOrderMark)),
        SavedIn::Utf16 => Some(from_the_start(SavedAs::Utf16)),
        // An error with no length means only that the file was cut in the middle of a letter.
        SavedIn::Other(error) => error.error_len().map(|_| {
            let lines = bytes[..error.valid_up_to()].split(|byte| *byte == b'\n');
            Resaved {
                line: lines.count(),
                how: SavedAs::NotUnicode,
            }
        }),
    };
    FileText { text, resaved }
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
