//! Three PCs work, crash and exchange files in a seeded random order, with wrong clocks.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::importing::import;
use mdl_engine::journal::Id;
use mdl_engine::journal::packs::{Pack, PackIndex};
use mdl_engine::study::Adopted;

/// Does what the page does with the browser's store.
struct Pc {
    lab: Lab,
    index: PackIndex,
    store: BTreeMap<String, String>,
    /// What it has read from the shared file and is about to write there.
    about_to_write: Option<String>,
}

#[derive(Default)]
struct World {
    shared_file: String,
    downloads: Vec<String>,
    /// Each line that a page has said was saved.
    acknowledged: BTreeSet<Id>,
    /// Each record as it was when it was adopted.
    signed: BTreeMap<Id, Arc<Adopted>>,
    restarts: u32,
}

impl Pc {
    fn new(number: u32, store: BTreeMap<String, String>) -> Self {
        let mut new = Self {
            lab: pc(number),
            index: PackIndex::default(),
            store,
            about_to_write: None,
        };
        for (key, text) in &new.store {
            let pack = Pack::read(key.clone(), text);
            new.lab.receive(pack.lines.clone());
            new.index.stored(vec![pack]);
        }
        new
    }

    fn save(&mut self, world: &mut World) {
        self.index
            .found(&self.store.keys().cloned().collect::<Vec<_>>());
        self.index.wait(self.lab.take_unsaved());
        let packs = self.index.to_write();
        self.store
            .extend(packs.iter().map(|pack| (pack.key.clone(), pack.text())));
        world.acknowledged.extend(
            packs
                .iter()
                .flat_map(|pack| &pack.lines)
                .map(mdl_engine::journal::JournalLine::id),
        );
        self.index.stored(packs);
        let compaction = self.index.to_compact();
        self.store
            .retain(|key, _| !compaction.replaced.contains(key));
        self.store.extend(
            compaction
                .joined
                .iter()
                .map(|pack| (pack.key.clone(), pack.text())),
        );
        self.index.compacted(compaction);
    }

    fn work(&mut self, action: u8, pick: usize, world: &mut World) {
        let lab = &mut self.lab;
        let ids: Vec<_> = lab.studies().map(|study| study.id.clone()).collect();
        let id = ids
            .get(pick % 2 % ids.len().max(1))
            .cloned()
            .unwrap_or_else(|| lab.new_id());
        let value = format!("0.2{}", pick % 5);
        match action {
            0..=2 => lab.type_cell(&id, Kind::Spike, pick % 9, Column::Result, &value),
            3 => lab.type_field(&id, ["notes", "method"][pick % 2], &value),
            4 => lab.edit(&id, |study| {
                add(study, Kind::Blank, "0.001", &[(Column::Batch, &value)]);
            }),
            5 => lab.edit(&id, |study| study.measurements.truncate(7 + pick % 3)),
            6 => {
                _ = import(
                    lab,
                    "file.csv",
                    &fixture(["cases/ammonia.csv", "cases/fluorine.csv"][pick % 2]),
                );
            }
            7 | 8 if lab.adopt(&id, "2026-09-01", "QA", today()).is_ok() => {
                let record = lab.records(&id).last().unwrap();
                let rows = |study: &Study| study.measurements.clone();
                assert_eq!(rows(&record.adopted.study), rows(&lab.study(&id)));
                world.signed.insert(record.id, record.adopted.clone());
            }
            9 if lab.latest_record(&id).is_some() => withdraw(lab, &id),
            10 | 11 => _ = lab.undo(&worksheet(&id)),
            12 => _ = lab.redo(&worksheet(&id)),
            13 if pick.is_multiple_of(3) => lab.archive(&id),
            13 => lab
                .archived()
                .map(|study| study.id.clone())
                .collect::<Vec<_>>()
                .iter()
                .for_each(|id| lab.restore(id)),
            14 | 15 => lab
                .conflicts()
                .cloned()
                .collect::<Vec<_>>()
                .iter()
                .for_each(|conflict| lab.settle(conflict, pick % 2)),
            _ => {}
        }
        if lab.held().is_some() {
            lab.finish_because("A correction");
        }
    }

    fn act(&mut self, action: u8, pick: usize, world: &mut World) {
        self.lab.stamp.at = format!("{}-01-01T00:00:00Z", 1990 + pick % 60);
        match action {
            0..=15 => self.work(action, pick, world),
            16..=19 => self.save(world),
            20 => {
                let draft = self.lab.draft().cloned();
                world.restarts += 1;
                *self = Self::new(world.restarts + 3, std::mem::take(&mut self.store));
                draft.map(|draft| self.lab.resume(draft));
            }
            21 => {
                self.store.clear();
                self.save(world);
            }
            22 => world.downloads.push(self.lab.write_file()),
            23 => {
                _ = world
                    .downloads
                    .get(pick % world.downloads.len().max(1))
                    .map(|text| merge(&mut self.lab, text));
            }
            // Another PC may write between this one's reading and its writing.
            _ => match self.about_to_write.take() {
                Some(text) => world.shared_file = text,
                None => self.read_shared(world),
            },
        }
    }

    fn read_shared(&mut self, world: &World) {
        merge(&mut self.lab, &world.shared_file);
        self.about_to_write = Some(self.lab.write_file());
    }
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(136), failure_persistence: None, ..Config::default() })]

    #[test]
    fn three_pcs_converge_and_lose_nothing(actions in prop::collection::vec((0_usize..3, 0_u8..30, 0_usize..360), 60..160)) {
        let (mut first, ..) = two_pcs();
        let mut world = World { shared_file: saved(&mut first), ..World::default() };
        let mut pcs = [1, 2, 3].map(|number| Pc::new(number + 100, BTreeMap::new()));
        for pc in &mut pcs {
            pc.read_shared(&world);
        }
        for (who, action, pick) in actions {
            pcs[who].act(action, pick, &mut world);
        }
        for pc in &mut pcs {
            pc.lab.finish_because("A correction");
            // What was added up an entry at a time, and what the store holds, equal a replay.
            pc.save(&mut world);
            for again in [opened(99, &pc.lab.write_file()), Pc::new(99, pc.store.clone()).lab] {
                prop_assert!(again.studies().eq(pc.lab.studies()) && again.conflicts().eq(pc.lab.conflicts()));
            }
        }
        for who in [0, 1, 2, 0, 1] {
            pcs[who].read_shared(&world);
            world.shared_file = pcs[who].about_to_write.take().unwrap();
        }

        let replayed = opened(99, &world.shared_file);
        let kept: BTreeSet<_> = replayed.history(None, true, usize::MAX).items.iter().map(|event| event.id).collect();
        prop_assert!(world.acknowledged.is_subset(&kept));
        prop_assert_eq!(replayed.losses(), []);
        for Pc { lab, .. } in &pcs {
            prop_assert_eq!(&lab.write_file(), &world.shared_file);
            prop_assert!(lab.studies().eq(replayed.studies()) && lab.conflicts().eq(replayed.conflicts()));
        }
        for study in replayed.studies().chain(replayed.archived()) {
            for record in replayed.records(&study.id) {
                prop_assert_eq!(&record.adopted, &world.signed[&record.id]);
            }
        }
    }
}

#[test]
fn many_small_packs_become_one() {
    let (mut pc, mut world) = (Pc::new(1, BTreeMap::new()), World::default());
    for number in 1..=40 {
        enter(&mut pc.lab, "a", number, "0.2");
        pc.save(&mut world);
    }
    assert_eq!(pc.store.len(), 9);
    assert!(Pc::new(2, pc.store).lab.studies().eq(pc.lab.studies()));
}
