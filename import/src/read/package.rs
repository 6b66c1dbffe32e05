//! The zip file of XML parts that an .xlsx or an .ods is.

use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read};

use percent_encoding::percent_decode_str;
use quick_xml::XmlVersion;
use quick_xml::encoding::DecodingReader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use zip::{CompressionMethod, ZipArchive};

use super::limits;
use super::refusal::{OtherFormat, Refusal};

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// Each part's place in the archive, by its `part_name`.
    parts: HashMap<String, usize>,
}

/// Gives the one spelling of a path that is written in `folder`. Programs differ in case, slashes and
/// percent escapes, and a path may start at the root or go through `..`.
pub(super) fn part_name(folder: &str, path: &str) -> String {
    let path = percent_decode_str(path).decode_utf8_lossy().to_lowercase();
    let start = if path.starts_with(['/', '\\']) {
        ""
    } else {
        folder
    };
    let mut steps = Vec::new();
    for step in start.split('/').chain(path.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

/// Names are without their prefixes, which differ from one program to the next.
pub(super) enum Xml<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub(super) fn get(self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes
            .with_checks(false)
            .map_while(Result::ok)
            .find(|found| {
                found.key.local_name().as_ref() == name
                    && found.key.as_namespace_binding().is_none()
            })?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
    }

    /// A missing attribute is empty.
    pub(super) fn text(self, name: &str) -> String {
        self.get(name).unwrap_or_default()
    }

    pub(super) fn number(self, name: &str) -> Option<usize> {
        self.get(name)?
            .parse::<u32>()
            .ok()
            .map(|number| number as usize)
    }

    pub(super) fn is(self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

impl<'a> Package<'a> {
    /// The sizes that the archive states are added up here, and each part is then held to its own.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Refusal> {
        let mut archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|_| Refusal::no_contents())?;
        let (mut parts, mut total) = (HashMap::new(), 0_u64);
        for index in 0..archive.len() {
            let part = archive
                .by_index_raw(index)
                .map_err(|_| Refusal::no_contents())?;
            if part.encrypted() {
                return Err(Refusal::Protected);
            }
            total = total.saturating_add(part.size());
            parts.insert(
                part_name("", &String::from_utf8_lossy(part.name_raw())),
                index,
            );
        }
        limits::check_unpacked(total)?;
        Ok(Self { archive, parts })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.parts.contains_key(name)
    }

    /// Gives each XML event of a part to `visit`. A missing part has none.
    pub(super) fn walk(
        &mut self,
        name: &str,
        visit: &mut dyn FnMut(Xml<'_>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let Some(index) = self.parts.get(name) else {
            return Ok(());
        };
        let damaged = || Refusal::Damaged(format!("its part {name} cannot be read"));
        let packed = self
            .archive
            .by_index_raw(*index)
            .map_err(|_| damaged())?
            .compression();
        if !matches!(
            packed,
            CompressionMethod::Stored | CompressionMethod::Deflated
        ) {
            return Err(OtherFormat::Compression.into());
        }
        let part = self.archive.by_index(*index).map_err(|_| damaged())?;
        let stated = part.size();
        let bytes = BufReader::new(part.take(stated + 1));
        let mut xml = quick_xml::Reader::from_reader(DecodingReader::new(bytes));
        xml.config_mut().expand_empty_elements = true;
        let (mut buffer, mut depth) = (Vec::new(), 0_usize);
        loop {
            buffer.clear();
            match xml.read_event_into(&mut buffer).map_err(|_| damaged())? {
                Event::Start(tag) => {
                    depth += 1;
                    visit(Xml::Open(tag.local_name().as_ref(), Tag(&tag)))?;
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Xml::Close(tag.local_name().as_ref()))?;
                }
                Event::Text(text) => visit(Xml::Text(&text.xml10_content()))?,
                Event::CData(text) => visit(Xml::Text(&text))?,
                Event::GeneralRef(name) => {
                    visit(Xml::Text(
                        &unescape(&format!("&{};", &*name)).map_err(|_| damaged())?,
                    ))?;
                }
                Event::Eof => {
                    let is_overlong = xml.get_ref().get_ref().get_ref().limit() == 0;
                    return if depth > 0 || is_overlong {
                        Err(damaged())
                    } else {
                        Ok(())
                    };
                }
                _ => {}
            }
        }
    }
}
