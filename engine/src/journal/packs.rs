//! How a browser stores lines: in packs of one study each, which are added and never changed.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::id::Id;
use super::line::JournalLine;

/// A study's small packs are joined once it has this many, since each costs a request at start-up.
const SMALL_PACKS: usize = 32;
/// A pack with fewer lines than this is small.
const SMALL: usize = 500;

pub struct Pack {
    /// The key joins its study's prefix, a name made from its lines, and their size.
    pub key: String,
    pub lines: Vec<JournalLine>,
}

/// How the keys of a study's packs begin.
pub fn key_prefix(study: &str) -> String {
    Id::of(study).to_string()
}

pub fn prefix_of(key: &str) -> &str {
    key.split(' ').next().unwrap_or_default()
}

/// How many bytes these packs hold.
pub fn size_of(keys: &[String]) -> usize {
    let sizes = keys
        .iter()
        .filter_map(|key| key.rsplit(' ').next()?.parse().ok());
    sizes.fold(0, usize::saturating_add)
}

impl Pack {
    fn new(prefix: &str, lines: Vec<JournalLine>) -> Self {
        let name = lines
            .iter()
            .map(JournalLine::id)
            .fold(Id::default(), Id::plus);
        let size: usize = lines.iter().map(|line| line.text().len()).sum();
        Self {
            key: format!("{prefix} {name} {size}"),
            lines,
        }
    }

    pub fn read(key: String, text: &str) -> Self {
        Self {
            key,
            lines: text.lines().map(JournalLine::stored).collect(),
        }
    }

    pub fn text(&self) -> String {
        self.lines
            .iter()
            .map(JournalLine::text)
            .collect::<Vec<_>>()
            .join("\n")
    }
}

/// Larger packs to write, and the keys of the small ones that they replace.
pub struct Compaction {
    pub joined: Vec<Pack>,
    pub replaced: Vec<String>,
}

/// What one tab knows of the store.
#[derive(Default)]
pub struct PackIndex {
    stored: HashMap<String, Vec<JournalLine>>,
    /// These lines are in the tab, and are not known to be in the store.
    waiting: Vec<JournalLine>,
}

impl PackIndex {
    pub fn wait(&mut self, lines: Vec<JournalLine>) {
        self.waiting.extend(lines);
    }

    pub fn waiting(&self) -> &[JournalLine] {
        &self.waiting
    }

    pub fn has(&self, key: &str) -> bool {
        self.stored.contains_key(key)
    }

    /// A key that should be in the store. If it is not, the store may have been cleared.
    pub fn any_key(&self) -> Option<&String> {
        self.stored.keys().next()
    }

    /// What to write next. It goes on waiting until it is `stored`.
    pub fn to_write(&self) -> Vec<Pack> {
        let by_study = JournalLine::by_study(self.waiting.clone()).into_iter();
        by_study
            .map(|(study, lines)| Pack::new(&key_prefix(&study), lines))
            .collect()
    }

    /// These have been read from the store, or written to it.
    pub fn stored(&mut self, packs: Vec<Pack>) {
        if !self.waiting.is_empty() {
            let ids: HashSet<_> = packs
                .iter()
                .flat_map(|pack| &pack.lines)
                .map(JournalLine::id)
                .collect();
            self.waiting.retain(|line| !ids.contains(&line.id()));
        }
        self.stored
            .extend(packs.into_iter().map(|pack| (pack.key, pack.lines)));
    }

    /// The store holds just these. A store that lacks any other is behind, and is filled again.
    pub fn found(&mut self, keys: &[String]) {
        let keys: HashSet<_> = keys.iter().collect();
        let gone = self.stored.extract_if(|key, _| !keys.contains(key));
        self.waiting.extend(gone.flat_map(|(_, lines)| lines));
    }

    pub fn to_compact(&self) -> Compaction {
        let mut small = BTreeMap::<_, Vec<_>>::new();
        for (key, _) in self.stored.iter().filter(|(_, lines)| lines.len() < SMALL) {
            small.entry(prefix_of(key)).or_default().push(key.clone());
        }
        small.retain(|_, keys| keys.len() >= SMALL_PACKS);
        let joined = |(prefix, keys): (&&str, &Vec<String>)| {
            let mut seen = HashSet::new();
            let lines = keys.iter().flat_map(|key| &self.stored[key]);
            Pack::new(
                prefix,
                lines
                    .filter(|line| seen.insert(line.id()))
                    .cloned()
                    .collect(),
            )
        };
        Compaction {
            joined: small.iter().map(joined).collect(),
            replaced: small.into_values().flatten().collect(),
        }
    }

    pub fn compacted(&mut self, compaction: Compaction) {
        for key in &compaction.replaced {
            self.stored.remove(key);
        }
        self.stored(compaction.joined);
    }
}
