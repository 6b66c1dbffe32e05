//! A doubt about the outcome, and what each answer to it does to the layout.

use std::collections::{HashMap, HashSet};

use crate::apply::{FoundResult, FoundStudy, Outcome, ResultLocation};
use crate::asking::Key;
use crate::guess::TableRemarks;
use crate::layout::{Address, Block, Classification, Lookup, Role, Rule, Skip, Then, When};
use crate::preview::Need;
use crate::read::{Row, SourceFile, letters};
use mdl_engine::evaluation::Limits;
use mdl_engine::study::Kind;
use mdl_engine::words::{a_few, list};

pub(super) struct Doubt {
    pub(super) key: Key,
    pub(super) need: Need,
    pub(super) text: String,
    pub(super) answers: Vec<DoubtAnswer>,
    pub(super) likeliest: &'static str,
}

pub(super) struct DoubtAnswer {
    pub(super) value: String,
    pub(super) wording: String,
    pub(super) changes: Vec<LayoutChange>,
}

pub(super) enum LayoutChange {
    Results(Vec<ResultLocation>, Then),
    /// This and the variants below start with the index of the table that they change.
    WholeKind(usize, Kind),
    LabelKind(usize, String, Kind),
    JoinRepeats(usize),
    /// This column has the result wherever it has a number.
    Raw(usize, usize),
    /// These places hold results after all.
    Data(usize, Vec<usize>),
}

impl Doubt {
    /// Makes a doubt that must be answered, since it has no safe default.
    pub(super) fn new(key: Key, text: String) -> Self {
        Self {
            key,
            need: Need::Answer,
            text,
            answers: vec![],
            likeliest: "",
        }
    }

    pub(super) fn safe_if(self, is_safe: bool) -> Self {
        Self {
            need: if is_safe { Need::Look } else { Need::Answer },
            ..self
        }
    }

    /// Names the likeliest answer, which is otherwise the first.
    pub(super) fn likeliest(self, likeliest: &'static str) -> Self {
        Self { likeliest, ..self }
    }

    pub(super) fn answer(
        mut self,
        value: &str,
        wording: &str,
        changes: impl IntoIterator<Item = LayoutChange>,
    ) -> Self {
        self.answers.push(DoubtAnswer {
            value: value.into(),
            wording: wording.into(),
            changes: changes.into_iter().collect(),
        });
        self
    }

    pub(super) fn or_keep(self, wording: &str) -> Self {
        self.answer("keep", wording, [])
    }

    pub(super) fn or_leave_out(
        self,
        wording: &str,
        locations: &[ResultLocation],
        why: Skip,
    ) -> Self {
        self.answer(
            "out",
            wording,
            [LayoutChange::Results(locations.into(), Then::LeaveOut(why))],
        )
    }

    pub(super) fn or_non_detects(self, wording: &str, locations: &[ResultLocation]) -> Self {
        self.answer(
            "non-detect",
            wording,
            [LayoutChange::Results(locations.into(), Then::NonDetect)],
        )
    }

    pub(super) fn or_exclude(self, locations: &[ResultLocation], reason: String) -> Self {
        self.answer(
            "exclude",
            "Import as excluded, so that the record has it",
            [LayoutChange::Results(
                locations.into(),
                Then::Exclude(reason),
            )],
        )
    }
}

impl LayoutChange {
    pub(super) fn make(self, blocks: &mut [Block], file: &SourceFile) {
        match self {
            Self::Results(locations, then) => {
                let mut cells = HashMap::<_, HashSet<_>>::new();
                for location in locations {
                    let block = &blocks[location.block];
                    let cell = (
                        block.table(file).row(location.place).number,
                        block.sources[location.source].column,
                    );
                    cells.entry(location.block).or_default().insert(cell);
                }
                for (block, cells) in cells {
                    blocks[block].rules.push(Rule {
                        when: When::Among(cells),
                        then: then.clone(),
                    });
                }
            }
            Self::WholeKind(block, kind) => {
                blocks[block].classification = Classification::All(kind);
            }
            Self::LabelKind(block, label, kind) => {
                if let Classification::By(_, kinds) = &mut blocks[block].classification {
                    kinds.insert(label.to_lowercase(), kind);
                }
            }
            Self::Raw(block, column) => {
                blocks[block].roles[column] = Role::Raw;
                blocks[block].sources[0].set(Role::Raw, Lookup::Column(column));
            }
            Self::JoinRepeats(block) => blocks[block].joins_repeats = true,
            Self::Data(block, places) => {
                let block = &mut blocks[block];
                block.not_data.retain(|row| !places.contains(&row.place));
                block.data.extend(places);
                block.data.sort_unstable();
            }
        }
    }
}

/// All that a check may look at.
pub(super) struct ReviewContext<'a> {
    pub(super) file: &'a SourceFile,
    pub(super) blocks: &'a [Block],
    pub(super) remarks: &'a [TableRemarks],
    pub(super) outcome: &'a Outcome,
    /// These are all the limits that the lab's tests have had.
    pub(super) our_limits: &'a [Limits],
}

impl<'a> ReviewContext<'a> {
    pub(super) fn tables(&self) -> impl Iterator<Item = (usize, &'a Block)> + use<'a> {
        self.blocks
            .iter()
            .enumerate()
            .filter(|found| found.1.is_read)
    }

    pub(super) fn studies(&self) -> impl Iterator<Item = &'a FoundStudy> + Clone + use<'a> {
        self.outcome.studies.iter()
    }

    pub(super) fn results(&self) -> impl Iterator<Item = &'a FoundResult> + Clone + use<'a> {
        self.studies().flat_map(FoundStudy::in_use)
    }

    pub(super) fn row(&self, location: ResultLocation) -> Row<'a> {
        self.blocks[location.block]
            .table(self.file)
            .row(location.place)
    }

    pub(super) fn column(&self, location: ResultLocation) -> usize {
        self.blocks[location.block].sources[location.source].column
    }

    /// Makes the key of an answer that also holds for the next file with this result's headings.
    pub(super) fn layout_key(&self, location: ResultLocation, name: String) -> Key {
        Key::of_layout(&self.blocks[location.block].signature, name)
    }

    /// Names rows for the user, as in `row 5`, `rows 5, 6 and 9`, or
    /// `rows 5, 6, 9 and 20 more of Blanks`.
    pub(super) fn rows(&self, locations: &[ResultLocation]) -> String {
        let mut rows: Vec<_> = locations
            .iter()
            .map(|location| {
                (
                    self.blocks[location.block].sheet,
                    self.address(*location).row,
                )
            })
            .collect();
        rows.sort_unstable();
        rows.dedup();
        let first = rows.iter().take(3).filter(|row| row.0 == rows[0].0);
        let mut named: Vec<_> = first.map(|row| row.1.to_string()).collect();
        named.extend(
            (rows.len() > named.len()).then(|| format!("{} more", rows.len() - named.len())),
        );
        let noun = if rows.len() == 1 { "row" } else { "rows" };
        format!(
            "{noun} {}{}",
            list(&named),
            rows.first()
                .map_or(String::new(), |row| self.of_sheet(row.0))
        )
    }

    /// Names a cell for the user, as in `D12`.
    pub(super) fn cell(&self, location: ResultLocation) -> String {
        let Address { row, column } = self.address(location);
        format!(
            "{}{row}{}",
            letters(column),
            self.of_sheet(self.blocks[location.block].sheet)
        )
    }

    fn address(&self, location: ResultLocation) -> Address {
        self.blocks[location.block].address(
            self.file,
            self.row(location).number,
            self.column(location),
        )
    }

    fn of_sheet(&self, sheet: usize) -> String {
        match self.file.sheets.as_slice() {
            [_] => String::new(),
            sheets => format!(" of {}", sheets[sheet].name),
        }
    }
}

pub(super) fn locations<'a>(
    results: impl IntoIterator<Item = &'a FoundResult>,
) -> Vec<ResultLocation> {
    results.into_iter().map(|result| result.location).collect()
}

/// Groups the items by key, in the order that the keys first come.
pub(super) fn grouped<T, K: Eq + std::hash::Hash + Clone>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(K, Vec<T>)>::new());
    for item in items {
        let key = key(&item);
        let place = *places.entry(key.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (key, vec![])));
        groups[place].1.push(item);
    }
    groups
}

/// Names studies for the user, as in `Lead`, or `Lead, Zinc and 3 more`.
pub(super) fn named<'a>(studies: impl IntoIterator<Item = &'a FoundStudy>) -> String {
    let mut all: Vec<_> = studies
        .into_iter()
        .map(|found| found.study.name())
        .collect();
    all.dedup();
    list(&a_few(
        all.iter().map(|name| name.chars().take(40).collect()),
    ))
}
