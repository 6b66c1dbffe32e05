//! Caches each study's one-line listing, so that a study is evaluated again only when it or the
//! date has changed.

use mdl_storage::Loaded;
use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::Day;
use mdl_engine::lab::listing::Listing;
use mdl_engine::procedures::has_peers;
use mdl_engine::study::Study;

use super::records::Records;
use crate::browser::clock::Pace;

const MOST_WITHOUT_PAUSE: usize = 30;

struct CachedListing {
    study: Arc<Study>,
    day: Day,
    listing: Arc<Listing>,
}

#[derive(Clone, Copy)]
pub(crate) struct Listings {
    records: Records,
    /// The key is the study's id.
    cache: StoredValue<HashMap<String, CachedListing>>,
}

impl Listings {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            cache: StoredValue::default(),
        }
    }

    pub(crate) fn of(self, study: &Arc<Study>, day: Day) -> Arc<Listing> {
        if let Some(cached) = self.cache.read_value().get(&study.id)
            && Arc::ptr_eq(&cached.study, study)
            && cached.day == day
            && !has_peers(study)
        {
            return cached.listing.clone();
        }
        let evaluation = self.records.peek(|lab| lab.evaluate(study, day));
        let listing = Arc::new(Listing::new(study, evaluation));
        let cached = CachedListing {
            study: study.clone(),
            day,
            listing: listing.clone(),
        };
        self.cache.write_value().insert(study.id.clone(), cached);
        listing
    }

    /// Keeps every study's listing current without stalling the page. The signal holds `None` until
    /// they are first evaluated.
    pub(crate) fn all(self) -> ReadSignal<Option<Vec<Arc<Listing>>>> {
        let ((all, set_all), latest_run) = (signal(None), StoredValue::new(0_u32));
        Effect::new(move || {
            self.records.changed.track();
            let (today, run) = (self.records.today.get(), latest_run.get_value() + 1);
            let is_whole = self.records.loaded.get() == Loaded::All;
            latest_run.set_value(run);
            spawn_local(async move {
                let (mut found, mut pace) = (Vec::new(), Pace::new());
                let mut studies = self.records.studies();
                studies.retain(|study| is_whole || !has_peers(study));
                // Many rows take as long to make as the rest of the screen, so that is drawn first.
                if studies.len() > MOST_WITHOUT_PAUSE {
                    pace.pause().await;
                }
                for study in studies {
                    found.push(self.of(&study, today));
                    pace.yield_if_due().await;
                    if latest_run.try_get_value() != Some(run) {
                        return;
                    }
                }
                set_all.try_set(Some(found).filter(|found| is_whole || !found.is_empty()));
            });
        });
        all
    }
}
