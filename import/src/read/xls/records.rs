//! The records of an .xls, and the numbers and strings in them.

use encoding_rs::WINDOWS_1252;

use crate::read::cell_style::{CellText, Font};

const CONTINUE: u16 = 0x3C;

/// One record, with those that continue it. Each getter gives `None` past its end.
pub(super) struct Record<'a> {
    pub(super) kind: u16,
    part: &'a [u8],
    /// The continuations are in reverse order, so that `pop` gives the next.
    continuations: Vec<&'a [u8]>,
}

fn split(stream: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let ([a, b, c, d], rest) = stream.split_first_chunk()?;
    let (part, rest) = rest.split_at_checked(u16::from_le_bytes([*c, *d]).into())?;
    Some((u16::from_le_bytes([*a, *b]), part, rest))
}

/// Takes the next record off the stream.
pub(super) fn next<'a>(stream: &mut &'a [u8]) -> Option<Record<'a>> {
    let (kind, part, mut rest) = split(stream)?;
    let mut continuations = Vec::new();
    while let Some((CONTINUE, part, after)) = split(rest) {
        continuations.push(part);
        rest = after;
    }
    continuations.reverse();
    *stream = rest;
    Some(Record {
        kind,
        part,
        continuations,
    })
}

impl Record<'_> {
    pub(super) fn byte(&mut self) -> Option<u8> {
        while self.part.is_empty() {
            self.part = self.continuations.pop()?;
        }
        self.part.split_off_first().copied()
    }

    pub(super) fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.byte()?;
        }
        Some(bytes)
    }

    pub(super) fn read_u16(&mut self) -> Option<usize> {
        self.bytes().map(u16::from_le_bytes).map(usize::from)
    }

    pub(super) fn read_u32(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    /// Reads a number that is packed into 30 bits ([MS-XLS] 2.5.217).
    pub(super) fn rk_number(&mut self) -> Option<f64> {
        let bits = self.read_u32()?;
        let number = match bits & 2 {
            0 => f64::from_bits(u64::from(bits & !3) << 32),
            _ => f64::from(bits as i32 >> 2),
        };
        Some(if bits & 1 == 0 {
            number
        } else {
            number / 100.0
        })
    }

    /// Excel 95 and earlier have a byte for each character.
    pub(super) fn excel_95_text(&mut self, length: usize) -> Option<CellText> {
        let bytes: Vec<_> = (0..length).map(|_| self.byte()).collect::<Option<_>>()?;
        Some(CellText::plain(
            WINDOWS_1252.decode_without_bom_handling(&bytes).0.into(),
        ))
    }

    /// Reads a string with its runs of formatting ([MS-XLS] 2.5.293).
    pub(super) fn text(&mut self, length: usize, fonts: &[Font]) -> Option<CellText> {
        let flags = self.byte()?;
        let runs = if flags & 8 == 0 { 0 } else { self.read_u16()? };
        let guide = if flags & 4 == 0 { 0 } else { self.read_u32()? };
        let (mut units, mut is_wide) = (Vec::new(), flags & 1 != 0);
        for _ in 0..length {
            // Each continuation says afresh how wide its characters are.
            if self.part.is_empty() {
                is_wide = self.byte()? & 1 != 0;
            }
            units.push(if is_wide {
                self.read_u16()? as u16
            } else {
                self.byte()?.into()
            });
        }
        let (mut text, mut start, mut font) = (CellText::default(), 0, Font::default());
        for _ in 0..runs {
            let end = self.read_u16()?.clamp(start, length);
            text.push(&String::from_utf16_lossy(&units[start..end]), font);
            (start, font) = (
                end,
                fonts.get(self.read_u16()?).copied().unwrap_or_default(),
            );
        }
        text.push(&String::from_utf16_lossy(&units[start..]), font);
        (0..guide).try_for_each(|_| self.byte().map(drop))?;
        Some(text)
    }
}
