//! Where the latest entry is, besides in this browser.

use leptos::prelude::*;

use super::keeper::{Keeper, Kept};
use super::last_file::{FileNote, How, LastFile};
use super::records::{Loaded, Records};

#[derive(Clone, PartialEq)]
pub(crate) enum SaveStatus {
    /// With the last file, which lacks it.
    BrowserOnly(Option<How>),
    File(How),
    /// The kept file's name.
    HalfTyped(String),
    OnItsWay(String),
    HeldUp(String),
    /// And the time at which it was read back.
    Kept(String, String),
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
                    Some(Kept {
                        name,
                        trouble: Some(_),
                        ..
                    }),
                    _,
                ) => Self::HeldUp(name),
                (
                    Some(Kept {
                        name,
                        holds: Some((checksum, at)),
                        ..
                    }),
                    _,
                ) if Some(checksum) == latest => {
                    let is_today = at.starts_with(&records.today.get().to_string());
                    Self::Kept(name, at.get(if is_today { 11..16 } else { 0..10 })?.into())
                }
                (Some(Kept { name, .. }), _) if latest.is_none() => Self::HalfTyped(name),
                (Some(Kept { name, .. }), _) => Self::OnItsWay(name),
                _ if is_empty => return None,
                (None, Some(FileNote { checksum, how })) if Some(checksum) == latest => {
                    Self::File(how)
                }
                (None, earlier) => Self::BrowserOnly(earlier.map(|note| note.how)),
            })
        })
    }

    pub(crate) fn briefly(&self) -> String {
        match self {
            Self::BrowserOnly(_) => "Not yet in a lab file".into(),
            Self::File(How::Downloaded(when)) => format!("Downloaded {when}"),
            Self::File(How::Opened(name)) => format!("As in {name}"),
            Self::HalfTyped(name) => format!("Enter sends it to {name}"),
            Self::OnItsWay(name) => format!("On its way to {name}"),
            Self::HeldUp(name) => format!("Not reaching {name}"),
            Self::Kept(name, at) => format!("In {name}, {at}"),
        }
    }
}
