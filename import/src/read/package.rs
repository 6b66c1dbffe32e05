//! The zip file of XML parts that an .xlsx or an .ods is.

use std::io::{BufReader, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::limits;
use super::refusal::Refusal;

pub(super) struct Package<'a>(ZipArchive<Cursor<&'a [u8]>>);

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
            .find(|found| found.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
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
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
        let mut total = 0_u64;
        for index in 0..archive.len() {
            let part = archive.by_index_raw(index).map_err(Refusal::damaged)?;
            if part.encrypted() {
                return Err(Refusal::Protected);
            }
            total = total.saturating_add(part.size());
        }
        limits::check_unpacked(total)?;
        Ok(Self(archive))
    }

    /// Finds a part by its path, in any case and with either slash, since programs differ in both.
    pub(super) fn find(&self, path: &str) -> Option<usize> {
        let is_it = |index: &usize| {
            let name = self.0.name_for_index(*index).and_then(Result::ok);
            name.is_some_and(|name| name.replace('\\', "/").eq_ignore_ascii_case(path))
        };
        self.0
            .index_for_name(path)
            .or_else(|| (0..self.0.len().min(5000)).find(is_it))
    }

    pub(super) fn has(&self, path: &str) -> bool {
        self.find(path).is_some()
    }

    /// Gives each XML event of a part to `visit`. A missing part has none.
    pub(super) fn walk(
        &mut self,
        path: &str,
        visit: &mut dyn FnMut(Xml<'_>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let Some(index) = self.find(path) else {
            return Ok(());
        };
        let part = self.0.by_index(index).map_err(Refusal::damaged)?;
        let most = part.size() + 1;
        let mut xml = quick_xml::Reader::from_reader(BufReader::new(part.take(most)));
        xml.config_mut().expand_empty_elements = true;
        let (mut buffer, mut depth) = (Vec::new(), 0_usize);
        loop {
            buffer.clear();
            match xml.read_event_into(&mut buffer).map_err(Refusal::damaged)? {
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
                        &unescape(&format!("&{};", &*name)).map_err(Refusal::damaged)?,
                    ))?;
                }
                Event::Eof if xml.get_ref().get_ref().limit() == 0 => {
                    return Err(Refusal::damaged("a part is larger than it says"));
                }
                Event::Eof if depth > 0 => return Err(Refusal::damaged("a part ends early")),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}
