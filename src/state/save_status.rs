//! Where the latest entry is, besides in this browser.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_storage::{Confirmation, KeptFileStatus, Loaded};

use super::keeper::Keeper;
use super::last_file::{FileNote, How, LastFile};
use super::records::Records;

#[derive(Clone, PartialEq)]
pub(crate) enum SaveStatus {
    /// No file has the latest entry. This holds the last file that there was, if any.
    BrowserOnly(Option<How>),
    File(How),
    // These four hold the kept file's name.
    HalfTyped(String),
    OnItsWay(String),
    HeldUp(String),
    Kept {
        name: String,
        read_back_at: String,
    },
}

impl SaveStatus {
    /// `None` while there is nothing to keep.
    pub(crate) fn follow() -> Memo<Option<Self>> {
        let records: Records = expect_context();
        let Keeper { kept, .. } = expect_context();
        let LastFile(last) = expect_context();
        Memo::new(move |_| {
            let (is_empty, latest) = records.watch(|lab| {
                (
                    lab.is_empty(),
                    lab.draft().is_none().then(|| lab.checksum()),
                )
            });
            Some(match (kept.get(), last.get()) {
                _ if records.loaded.get() != Loaded::All => return None,
                (
                    Some(KeptFileStatus {
                        name,
                        trouble: Some(_),
                        ..
                    }),
                    _,
                ) => Self::HeldUp(name),
                (
                    Some(KeptFileStatus {
                        name,
                        confirmed: Some(Confirmation { checksum, at }),
                        ..
                    }),
                    _,
                ) if Some(checksum) == latest => {
                    let day = Day::from_iso(at.get(..10)?)?;
                    let read_back_at = if day == records.today.get() {
                        at.get(11..16)?.into()
                    } else {
                        day.brief_month_and_day()
                    };
                    Self::Kept { name, read_back_at }
                }
                (Some(KeptFileStatus { name, .. }), _) if latest.is_none() => Self::HalfTyped(name),
                (Some(KeptFileStatus { name, .. }), _) => Self::OnItsWay(name),
                _ if is_empty => return None,
                (None, Some(FileNote { checksum, how })) if Some(checksum) == latest => {
                    Self::File(how)
                }
                (None, earlier) => Self::BrowserOnly(earlier.map(|note| note.how)),
            })
        })
    }

    /// This leaves out the file's name, which could be too long for the header's one line.
    pub(crate) fn briefly(&self) -> String {
        match self {
            Self::BrowserOnly(_) => "Not yet in a lab file".into(),
            Self::File(How::Downloaded(_)) => "Downloaded as a lab file".into(),
            Self::File(How::Opened(_)) => "Same as the lab file".into(),
            Self::HalfTyped(_) => "Enter updates the lab file".into(),
            Self::OnItsWay(_) => "Updating the lab file".into(),
            Self::HeldUp(_) => "Lab file is not updating".into(),
            Self::Kept { read_back_at, .. } => format!("In the lab file, {read_back_at}"),
        }
    }
}
