//! Seeing through what an editor does to a file when it saves it again.

use std::borrow::Cow;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SavedAs {
    Utf16,
    ByteOrderMark,
    WindowsLineEnds,
    /// In a code page, which spoils any line with such letters as µ.
    NotUnicode,
    /// Laid out anew by a JSON tool.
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

/// The text, and the first line that shows it to have been saved some other way.
pub(super) fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<(usize, SavedAs)>) {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        (
            String::from_utf16_lossy(&units).into(),
            Some((1, SavedAs::Utf16)),
        )
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] | rest @ [b'{', 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, b'{', ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => (
            String::from_utf8_lossy(rest),
            Some((1, SavedAs::ByteOrderMark)),
        ),
        _ => match str::from_utf8(bytes) {
            Ok(text) => {
                let first = text.split('\n').next().unwrap_or_default();
                (
                    text.into(),
                    first
                        .ends_with('\r')
                        .then_some((1, SavedAs::WindowsLineEnds)),
                )
            }
            Err(error) => {
                let line = bytes[..error.valid_up_to()]
                    .split(|byte| *byte == b'\n')
                    .count();
                // Without a length, the file was only cut in the middle of a letter.
                let how = error.error_len().map(|_| (line, SavedAs::NotUnicode));
                (String::from_utf8_lossy(bytes), how)
            }
        },
    }
}

/// JSON without the space between its parts, which is how we write it.
pub(super) fn compact(json: &str) -> String {
    let (mut in_text, mut is_escaped) = (false, false);
    let keep = |letter: &char| {
        in_text ^= *letter == '"' && !is_escaped;
        is_escaped = in_text && *letter == '\\' && !is_escaped;
        in_text || !letter.is_ascii_whitespace()
    };
    json.chars().filter(keep).collect()
}
