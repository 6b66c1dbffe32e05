//! The manual's pages, which `build.rs` makes from `docs/`.

#[derive(PartialEq)]
pub(super) struct Page {
    /// The first is the page's title.
    pub(super) headings: &'static [Heading],
    pub(super) html: &'static str,
}

#[derive(PartialEq)]
pub(super) struct Heading {
    /// Without its `#`, this is also the heading's id.
    pub(super) address: &'static str,
    pub(super) text: &'static str,
    pub(super) level: usize,
}

/// The guide is first, and the reference follows.
static PAGES: &[Page] = include!(concat!(env!("OUT_DIR"), "/help_pages.rs"));

impl Page {
    pub(super) fn guide() -> &'static Self {
        &PAGES[0]
    }

    pub(super) fn reference() -> impl Iterator<Item = &'static Self> {
        PAGES.iter().skip(1)
    }

    /// An address that no page has leads to the guide.
    pub(super) fn at(address: &str) -> &'static Self {
        let has_it = |page: &&Self| page.headings.iter().any(|own| own.address == address);
        PAGES.iter().find(has_it).unwrap_or(Self::guide())
    }

    pub(super) fn title(&self) -> &Heading {
        &self.headings[0]
    }

    pub(super) fn sections(&self) -> impl Iterator<Item = &Heading> {
        self.headings.iter().filter(|heading| heading.level == 2)
    }
}
