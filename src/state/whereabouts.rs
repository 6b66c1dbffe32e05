//! Where the latest entry is, besides in this browser.

use leptos::prelude::*;

use super::last_file::{FileNote, How, LastFile};
use super::records::{Loaded, Records};

#[derive(Clone, PartialEq)]
pub(crate) enum Whereabouts {
    /// With the last file, which lacks it.
    BrowserOnly(Option<How>),
    File(How),
}

impl Whereabouts {
    /// `None` while there is nothing to keep.
    pub(crate) fn follow() -> Memo<Option<Self>> {
        let records: Records = expect_context();
        let LastFile(last) = expect_context();
        Memo::new(move |_| {
            let (is_empty, latest) =
                records.watch(|lab| (lab.is_empty(), lab.draft().is_none().then(|| lab.tally())));
            if records.loaded.get() != Loaded::All {
                return None;
            }
            (!is_empty).then(|| match last.get() {
                Some(FileNote { tally, how }) if Some(tally) == latest => Self::File(how),
                earlier => Self::BrowserOnly(earlier.map(|note| note.how)),
            })
        })
    }

    pub(crate) fn briefly(&self) -> String {
        match self {
            Self::BrowserOnly(_) => "Not yet in a lab file".into(),
            Self::File(How::Downloaded(when)) => format!("Downloaded {when}"),
            Self::File(How::Opened(name)) => format!("As in {name}"),
        }
    }
}
