//! The lab file: one JSON document, an entry a line.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::format1::{self, UnreadableStudy};
use super::id::Id;
use super::line::{FlawCause, JournalLine};
pub use super::saved_as::SavedAs;
use super::saved_as::{FileText, Resaved, compact, decode};
use crate::json::to_json;
use crate::study::Study;
use crate::{PRODUCT, VERSION};

/// Raise it with any change that an older release could misread.
pub const FORMAT: u32 = 3;
/// This is more than a page can hold in memory, so any file that the page saved is within it.
pub const MOST_BYTES: usize = 1 << 30;

const END: &str = "]}";

/// For each study, the entries that nothing follows. The file's header lists them, so that removing
/// a study's last entries shows.
pub(crate) type LatestEntries = BTreeMap<String, Vec<Id>>;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Header {
    product: String,
    format: u32,
    #[serde(skip_deserializing)]
    version: &'static str,
    latest: LatestEntries,
}

pub(crate) fn write(lines: impl Iterator<Item = JournalLine>, latest: LatestEntries) -> String {
    let header = Header {
        product: PRODUCT.into(),
        format: FORMAT,
        version: VERSION,
        latest,
    };
    let mut text = to_json(&header);
    text.pop();
    text.push_str(",\"entries\":[");
    for (place, line) in lines.enumerate() {
        text.push_str(if place == 0 { "\n" } else { ",\n" });
        text.push_str(line.text());
    }
    text + "\n" + END + "\n"
}

/// The contents of a lab file, with a remark on each thing that is wrong with it.
#[derive(Clone, Debug, Default)]
pub struct LabFile {
    pub lines: Vec<JournalLine>,
    /// The studies of a format 1 file.
    pub copies: Vec<Study>,
    pub remarks: Vec<FileRemark>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FileRemark {
    /// Lines are counted from 1.
    pub line: usize,
    pub fault: FileFault,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FileFault {
    SavedAs(SavedAs),
    CutOff,
    /// A drive or a crash has put zero bytes in place of some of the text.
    Zeros,
    /// The first line, which says what the file is, cannot be read.
    Header,
    /// An entry cannot be used. The id is the one that its line claims.
    Entry(FlawCause, Option<Id>),
    /// The line follows an entry that the file lacks.
    Gap,
    Study(UnreadableStudy),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LabFileRefusal {
    #[error("The file is empty.")]
    Empty,
    #[error(
        "This is not an MDL Calculator lab file. Choose a file that was made with Save lab file."
    )]
    Foreign,
    #[error(
        "This file was saved by a newer version of MDL Calculator (format {0}). Open it with that \
         version."
    )]
    Newer(u32),
    #[error("This file cannot be read as a lab file: {0}.")]
    Damaged(String),
    #[error("This file is larger than 1 GB, which is the most that a lab file can be.")]
    TooLarge,
}

impl FileRemark {
    /// Whether something in the file is not as we wrote it, beyond its encoding.
    pub fn is_damage(&self) -> bool {
        !matches!(self.fault, FileFault::SavedAs(how) if how != SavedAs::NotUnicode)
    }
}

impl fmt::Display for FileRemark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Line {}: ", self.line)?;
        match &self.fault {
            FileFault::SavedAs(how) => write!(f, "another program saved the file again, {how}."),
            FileFault::CutOff => f.write_str("the file is cut off here."),
            FileFault::Zeros => f.write_str("part of the file has been filled with zeros here."),
            FileFault::Header => f.write_str("the start of the file is damaged."),
            FileFault::Gap => f.write_str("an earlier entry in the lab's history is missing."),
            FileFault::Study(why) => write!(f, "this study {why}."),
            FileFault::Entry(cause, id) => {
                let name = id.map(|id| format!("entry {}", id.fingerprint()));
                let what = match cause {
                    FlawCause::Altered => "was altered after it was saved, and is not used",
                    FlawCause::Unreadable => "cannot be read, and is not used",
                    FlawCause::Newer => "needs a newer version of MDL Calculator, and is not used",
                    FlawCause::Missing => {
                        "is listed as a study's latest change, but is missing from the file"
                    }
                };
                write!(f, "{} {what}.", name.as_deref().unwrap_or("this line"))
            }
        }
    }
}

pub fn looks_like_lab_file(start: &[u8]) -> bool {
    decode(&start[..start.len().min(64)])
        .text
        .trim_start()
        .starts_with('{')
}

/// The JSON of one entry or study, and the number of the line that it starts on.
struct Item<'a> {
    line: usize,
    json: &'a str,
}

struct Document<'a> {
    header: Header,
    items: Vec<Item<'a>>,
}

impl LabFile {
    /// `known` gives back a line that has been checked before, to save doing so again.
    pub fn read(
        bytes: &[u8],
        known: &dyn Fn(&str) -> Option<JournalLine>,
    ) -> Result<Self, LabFileRefusal> {
        let FileText { text, resaved } = decode(bytes);
        if text.trim().is_empty() {
            return Err(LabFileRefusal::Empty);
        }
        let mut file = Self::default();
        if let Some(Resaved { line, how }) = resaved {
            file.remark(line, FileFault::SavedAs(how));
        }
        let Document { header, items } = file.split(&text)?;
        if header.format == 1 {
            file.read_studies(items);
        } else {
            file.read_entries(items, header.latest, known);
        }
        file.remarks.sort_by_key(|remark| remark.line);
        Ok(file)
    }

    /// Finds the first part of the file that the lab cannot take in. Such a file is never written
    /// over, except by a repair.
    pub fn lost_part(&self) -> Option<&FileRemark> {
        let mut remarks = self.remarks.iter();
        remarks.find(|remark| {
            matches!(
                remark.fault,
                FileFault::CutOff
                    | FileFault::Zeros
                    | FileFault::Header
                    | FileFault::Study(_)
                    | FileFault::SavedAs(SavedAs::NotUnicode)
            )
        })
    }

    fn remark(&mut self, line: usize, fault: FileFault) {
        self.remarks.push(FileRemark { line, fault });
    }

    /// Splits the file by lines where it can, since one broken line then spoils no other.
    fn split<'a>(&mut self, text: &'a str) -> Result<Document<'a>, LabFileRefusal> {
        let first = text.lines().next().unwrap_or_default();
        let header = serde_json::from_str::<Header>(&format!("{first}{END}")).ok();
        let header = header.map(Header::accepted).transpose()?;
        let items = || text.lines().skip(1).map(str::trim);
        let is_by_line =
            || items().any(|line| JournalLine::address(line.trim_end_matches(',')).is_some());
        match header {
            Some(header) if header.format > 1 && is_by_line() => Ok(self.by_line(header, text)),
            _ => match (read_as_one_document(text), header) {
                (Err(LabFileRefusal::Damaged(_)), Some(header)) => Ok(self.by_line(header, text)),
                (Err(LabFileRefusal::Damaged(_)), None) if is_by_line() => {
                    self.remark(1, FileFault::Header);
                    Ok(self.by_line(Header::default(), text))
                }
                (Ok(found), None) if found.header.format > 1 => {
                    self.remark(1, FileFault::SavedAs(SavedAs::Reformatted));
                    Ok(found)
                }
                (found, _) => found,
            },
        }
    }

    fn by_line<'a>(&mut self, header: Header, text: &'a str) -> Document<'a> {
        let text = text.trim_end_matches('\0');
        let lines = (1..).zip(text.lines().map(|line| line.trim().trim_matches(',')));
        let mut items: Vec<_> = lines
            .skip(1)
            .map(|(line, json)| Item { line, json })
            .filter(|item| !item.json.is_empty())
            .collect();
        // What is left of such a line is no entry. Those that it held are missed as any others are.
        let zeroed: Vec<_> = items
            .extract_if(.., |item| item.json.contains('\0'))
            .collect();
        if let Some(first) = zeroed.first() {
            self.remark(first.line, FileFault::Zeros);
        }
        if items.iter().all(|item| item.json != END) {
            self.remark(items.last().map_or(1, |last| last.line), FileFault::CutOff);
            items.pop_if(|item| serde_json::from_str::<&RawValue>(item.json).is_err());
        }
        items.retain(|item| item.json != END);
        Document { header, items }
    }

    fn read_studies(&mut self, items: Vec<Item<'_>>) {
        let mut ids = HashSet::new();
        for Item { line, json } in items {
            match format1::read(json) {
                Ok(mut study) => {
                    while !ids.insert(study.id.clone()) {
                        format1::name_by_content(&mut study);
                    }
                    self.copies.push(study);
                }
                Err(why) => self.remark(line, FileFault::Study(why)),
            }
        }
    }

    fn read_entries(
        &mut self,
        items: Vec<Item<'_>>,
        latest: LatestEntries,
        known: &dyn Fn(&str) -> Option<JournalLine>,
    ) {
        let (mut numbers, mut accounted_for) = (Vec::new(), HashSet::with_capacity(items.len()));
        for Item {
            line: number,
            json: text,
        } in items
        {
            let line = match known(text).unwrap_or_else(|| JournalLine::checked(text)) {
                JournalLine::Flawed(_) => JournalLine::checked(&compact(text)),
                sound @ JournalLine::Sound(_) => sound,
            };
            // A flaw that was found earlier is saved in a form of its own, and is not reported
            // again.
            if let JournalLine::Flawed(flaw) = &line {
                accounted_for.extend(&flaw.stands_for);
                if line.text() != compact(text) {
                    self.remark(
                        number,
                        FileFault::Entry(flaw.cause, flaw.stands_for.first().copied()),
                    );
                }
            }
            accounted_for.insert(line.id());
            numbers.push(number);
            self.lines.push(line);
        }
        let mut gaps = Vec::new();
        for (number, line) in numbers.into_iter().zip(&self.lines) {
            let JournalLine::Sound(entry) = line else {
                continue;
            };
            for id in entry.after.iter().filter(|id| accounted_for.insert(**id)) {
                gaps.push((number, FileFault::Gap, entry.study.clone(), *id));
            }
        }
        for (study, ids) in latest {
            for id in ids.into_iter().filter(|id| accounted_for.insert(*id)) {
                gaps.push((
                    1,
                    FileFault::Entry(FlawCause::Missing, Some(id)),
                    study.clone(),
                    id,
                ));
            }
        }
        let is_cut_off = self.lost_part().is_some();
        for (number, fault, study, id) in gaps {
            self.lines.push(JournalLine::missing(study, id));
            if !is_cut_off {
                self.remark(number, fault);
            }
        }
    }
}

impl Header {
    fn accepted(self) -> Result<Self, LabFileRefusal> {
        match self.format {
            _ if self.product != PRODUCT => Err(LabFileRefusal::Foreign),
            0 => Err(LabFileRefusal::Foreign),
            1..=FORMAT => Ok(self),
            newer => Err(LabFileRefusal::Newer(newer)),
        }
    }
}

/// Reads the file as one JSON document, however it is laid out.
fn read_as_one_document(text: &str) -> Result<Document<'_>, LabFileRefusal> {
    #[derive(Deserialize)]
    struct Body<'a> {
        #[serde(borrow, alias = "studies")]
        entries: Vec<&'a RawValue>,
    }
    let damaged = |cause: serde_json::Error| match cause.line() {
        _ if text.starts_with(['\0', '{']) && text.contains('\0') => {
            LabFileRefusal::Damaged("it has been filled with zeros".into())
        }
        line if cause.is_eof() => LabFileRefusal::Damaged(format!("it is cut off at line {line}")),
        _ if !text.contains(PRODUCT) => LabFileRefusal::Foreign,
        _ => LabFileRefusal::Damaged(cause.to_string()),
    };
    let header = serde_json::from_str::<Header>(text)
        .map_err(damaged)?
        .accepted()?;
    let (mut line, mut counted) = (1, 0);
    let numbered = |item: &RawValue| {
        let start = item.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count();
        counted = start;
        Item {
            line,
            json: &text[start..start + item.get().len()],
        }
    };
    let body: Body<'_> = serde_json::from_str(text).map_err(damaged)?;
    let items = body.entries.into_iter().map(numbered).collect();
    Ok(Document { header, items })
}
