//! The lab's studies as the import leaves them, and which of them a table most likely belongs to.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use super::fit::{self, Doubt};
use super::plan::{OfferedTest, StudyChange};
use super::tests_by_name::TestsByName;
use super::words;
use crate::incoming::Incoming;
use mdl_engine::catalogue::{self, same_method, spelling};
use mdl_engine::journal::Origins;
use mdl_engine::study::{Kind, Study, field};
use mdl_engine::text::same_name;

/// Only the newest studies of one name are tried, so that thousands of them take no longer.
const MOST_NAMESAKES: usize = 60;

pub(super) struct WorkingStudy<'a> {
    /// A study that the file makes has an id that holds only within this import.
    pub(super) id: Cow<'a, str>,
    /// The lab's study is borrowed until the import changes it.
    pub(super) study: Cow<'a, Study>,
    pub(super) origins: Origins,
    /// This is the place of the table that makes it, if the lab does not have it.
    pub(super) made_by: Option<usize>,
    /// These are the names of the tables that it has taken.
    pub(super) tables: Vec<String>,
}

/// The study that a table goes to unless the user says otherwise.
pub(super) struct Proposal {
    pub(super) place: usize,
    pub(super) doubts: Vec<Doubt>,
}

pub(super) struct Studies<'a> {
    pub(super) all: Vec<WorkingStudy<'a>>,
    /// These are the first of them, as they were before the import.
    lab: &'a [Arc<Study>],
    pub(super) by_name: TestsByName,
    by_id: HashMap<Cow<'a, str>, usize>,
    open: Option<usize>,
}

impl<'a> Studies<'a> {
    pub(super) fn new(lab: &'a [Arc<Study>], open: &str) -> Self {
        let mut studies = Self {
            all: vec![],
            lab,
            by_name: TestsByName::default(),
            by_id: HashMap::new(),
            open: lab.iter().position(|study| study.id == open),
        };
        for study in lab {
            studies.push(Cow::Borrowed(&study.id), Cow::Borrowed(study), None);
        }
        studies
    }

    /// Returns the study's place.
    pub(super) fn push(
        &mut self,
        id: Cow<'a, str>,
        study: Cow<'a, Study>,
        made_by: Option<usize>,
    ) -> usize {
        let place = self.all.len();
        self.by_name.insert(place, &study);
        self.by_id.insert(id.clone(), place);
        self.all.push(WorkingStudy {
            id,
            study,
            origins: Origins::default(),
            made_by,
            tables: vec![],
        });
        place
    }

    pub(super) fn place_of(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// An example's made-up rows must not take in real ones unnoticed.
    fn is_offered(&self, place: usize) -> bool {
        !self.all[place].study.is_example() || self.open == Some(place)
    }

    /// Lists the studies that `name` may mean, with the likeliest for this table first.
    fn candidates(&self, name: &str, table: &Incoming) -> Vec<usize> {
        let (meant, given) = (self.by_name.meant_by(name), self.by_name.given(name));
        let open = self
            .open
            .filter(|open| name.is_empty() || meant.contains(open));
        let others = meant
            .iter()
            .rev()
            .copied()
            .filter(|place| open != Some(*place));
        let mut places: Vec<_> = open
            .into_iter()
            .chain(others.take(MOST_NAMESAKES))
            .filter(|place| table.is_exported || self.is_offered(*place))
            .collect();
        let are_samples = table.has_only_samples();
        let is_same = |study: &Study, field| same_name(study.get(field), table.study.get(field));
        places.sort_by_cached_key(|place| {
            let study = &self.all[*place].study;
            [
                name.is_empty() && open != Some(*place),
                !are_samples && !Doubt::of_mismatches(study, table).is_empty(),
                !given.contains(place),
                are_samples && !study.test().can_report(),
                !fit::is_test(study),
                fit::is_by_another_method(study, table),
                !is_same(study, &field::MATRIX),
                !is_same(study, &field::ANALYTE),
            ]
        });
        places
    }

    /// Returns `None` if the table makes a new study with no question. `name` is the table's, or
    /// what the lab has said that it means.
    pub(super) fn propose(&self, name: &str, table: &Incoming) -> Option<Proposal> {
        let places = self.candidates(name, table);
        let is_in_lab = |place: &usize| self.all[*place].made_by.is_none();
        let holds_all = |place: &&usize| fit::holds_all(&self.all[**place].study, table);
        if let Some(place) = places
            .iter()
            .filter(|place| is_in_lab(place))
            .find(holds_all)
        {
            return Some(Proposal {
                place: *place,
                doubts: vec![],
            });
        }
        let proposals = places.iter().map(|place| Proposal {
            place: *place,
            doubts: self.doubts(*place, table, &places),
        });
        let is_worth_asking = |proposal: &Proposal| {
            let study = &self.all[proposal.place].study;
            let is_namesake = !name.is_empty() && is_in_lab(&proposal.place);
            proposal.doubts.first() == Some(&Doubt::Unnamed)
                || (is_namesake && fit::is_test(study) && !study.is_example())
        };
        // With no name to go by, the study on screen comes first even if it must be asked about.
        let is_plain = |proposal: &Proposal| proposal.doubts.is_empty();
        let mut usable = proposals.filter(|found| is_plain(found) || is_worth_asking(found));
        let first = usable.next();
        match first {
            Some(first) if is_plain(&first) || name.is_empty() => Some(first),
            Some(first) => usable.find(is_plain).or(Some(first)),
            None if places.is_empty() => self.propose_by_part_of_name(table),
            None => None,
        }
    }

    fn propose_by_part_of_name(&self, table: &Incoming) -> Option<Proposal> {
        let mut places = self.by_name.named_within(table.name()).into_iter();
        let is_known = catalogue::named(table.name()).is_some();
        let place = places.find(|place| {
            let found = &self.all[*place];
            !is_known && found.made_by.is_none() && found.study.was_set_up()
        })?;
        let mut doubts = vec![Doubt::SimilarName(table.name().into())];
        doubts.extend(Doubt::of_mismatches(&self.all[place].study, table));
        Some(Proposal { place, doubts })
    }

    fn doubts(&self, place: usize, table: &Incoming, candidates: &[usize]) -> Vec<Doubt> {
        let WorkingStudy { study, tables, .. } = &self.all[place];
        let (name, is_open) = (table.name(), self.open == Some(place));
        let is_of_a_study = !table.has_only_samples();
        let has_rival = || {
            let mut others = candidates.iter().map(|other| &self.all[*other].study);
            others.any(|other| {
                let [theirs, ours] = [other, study].map(|study| study.get(&field::METHOD));
                fit::is_test(other) && !theirs.is_empty() && !same_method(theirs, ours)
            })
        };
        let is_named = !study.get(&field::ANALYTE).is_empty();
        let doubt = if !fit::gathers(study, table) {
            Some(Doubt::WholeStudy)
        } else if !is_of_a_study {
            None
        } else if tables.contains(&spelling(name)) {
            Some(Doubt::KeptApart)
        } else if name.is_empty() {
            let is_begun = study.was_set_up() || Kind::ALL.into_iter().any(|kind| study.has(kind));
            (is_named && is_begun).then_some(Doubt::Unnamed)
        } else {
            let is_decided = is_open
                || !table.study.get(&field::METHOD).is_empty()
                || study.get(&field::METHOD).is_empty()
                || self.by_name.given(name).contains(&place);
            (!is_decided && has_rival()).then_some(Doubt::SeveralMethods)
        };
        let mismatches = Doubt::of_mismatches(study, table);
        doubt.into_iter().chain(mismatches).collect()
    }

    /// Gives the name to one test, or to none, and takes it from those that had it.
    pub(super) fn move_name(&mut self, name: &str, to: Option<usize>) {
        let given = self.by_name.given(name);
        for place in given.iter().filter(|place| Some(**place) != to) {
            self.all[*place].study.to_mut().remove_other_name(name);
        }
        let is_needed =
            |place: &usize| !given.contains(place) && self.by_name.namesakes(name) != [*place];
        if let Some(place) = to.filter(is_needed) {
            self.all[place].study.to_mut().add_other_name(name);
        }
    }

    pub(super) fn offered(&self) -> Vec<OfferedTest> {
        let mut namesakes = HashMap::<_, usize>::new();
        for found in self.all.iter().filter(|found| found.made_by.is_none()) {
            *namesakes.entry(found.study.name()).or_default() += 1;
        }
        let offer = |(place, found): (usize, &WorkingStudy<'_>)| {
            let (study, name) = (&found.study, found.study.name());
            (self.is_offered(place) || !found.tables.is_empty()).then(|| OfferedTest {
                id: found.id.to_string(),
                wording: match (found.made_by, namesakes.get(name)) {
                    (Some(_), _) => format!("{} (new)", study.title()),
                    (None, Some(1)) => name.into(),
                    (None, _) => words::in_full(&self.lab[place]),
                },
                first_table: found.made_by.map_or(0, |table| table + 1),
            })
        };
        self.all.iter().enumerate().filter_map(offer).collect()
    }

    /// The studies that take a table come in the order of the file, before any others.
    pub(super) fn into_changes(self, order: &[usize]) -> Vec<StudyChange> {
        let mut all: Vec<_> = self.all.into_iter().map(Some).collect();
        let places = order.iter().copied().chain(0..all.len());
        let change = |found: WorkingStudy<'_>| {
            let is_changed = matches!(found.study, Cow::Owned(_));
            let takes_a_table = !found.tables.is_empty();
            (is_changed || takes_a_table).then(|| StudyChange {
                study: found.study.into_owned(),
                origins: found.origins,
                is_changed,
                takes_a_table,
            })
        };
        places
            .filter_map(|place| all[place].take())
            .filter_map(change)
            .collect()
    }
}
