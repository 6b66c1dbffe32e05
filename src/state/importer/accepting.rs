//! Taking what was read into the lab.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::import::absorb::Landing;
use mdl_engine::journal::Line;
use mdl_engine::lab::Lab;
use mdl_engine::words::count;

use super::{Importer, PASTED};
use crate::browser::clock::Pace;
use crate::browser::host;
use crate::state::messages::Reversal;
use crate::state::navigation::Route;

/// In bytes.
const ROOM_FOR_A_ROW: usize = 300;

impl Importer {
    /// While an answer is still being applied, this waits for it.
    pub(crate) fn accept(self) {
        let number = self.current();
        let is_ready = self.with_reading(number, |reading| {
            reading.accepted = reading.unanswered > 0;
            reading.unanswered == 0
        });
        let landings = self.shown.read_untracked().landings.clone();
        if is_ready == Some(true)
            && !landings.is_empty()
            && self.shown.read_untracked().open_questions() == 0
        {
            self.with_reading(number, |reading| reading.unanswered += 1);
            self.shown
                .update(|shown| shown.progress = "Importing".into());
            spawn_local(async move { _ = self.take_in(number, landings).await });
        }
    }

    async fn take_in(self, number: u32, landings: Arc<Vec<Landing>>) -> Option<()> {
        let shown = self.shown.get_untracked();
        let (name, preview) = shown.name.zip(shown.preview)?;
        let name = name.replace(PASTED, "a pasted table");
        let (mut ids, mut lines, mut imports) = (Vec::new(), Vec::new(), Vec::new());
        let (mut pace, mut layouts) = (Pace::new(), preview.layouts.clone());
        host::make_room(
            landings
                .iter()
                .map(|landing| landing.added * ROOM_FOR_A_ROW)
                .sum(),
        );
        for landing in landings.iter() {
            let (id, own) = match landing.added {
                0 => (landing.study.id.clone(), vec![]),
                _ => self.records.alter(|lab| {
                    lab.prepare_import(
                        &landing.study,
                        &name,
                        landing.origins.clone(),
                        std::mem::take(&mut layouts),
                    )
                }),
            };
            imports.extend(own.last().map(Line::id).map(|entry| (id.clone(), entry)));
            lines.extend(own);
            ids.push(id);
            pace.breathe().await;
        }
        pace.pause().await;
        let landed_on = self.with_reading(number, |reading| reading.landed_on)?;
        // The lab has changed under the preview, so where each row goes is worked out again.
        if landed_on != self.records.peek(Lab::tally) {
            self.with_reading(number, |reading| reading.accepted = true);
            spawn_local(self.land(number, Arc::unwrap_or_clone(preview)));
            return None;
        }
        let is_one_study = ids.iter().all(|id| *id == ids[0]);
        if is_one_study {
            self.open.open(ids.first()?.clone());
        }
        self.editor.change(|lab| lab.add(lines));
        self.with_reading(number, |reading| {
            let forecasts = std::mem::take(&mut reading.forecasts);
            for ((id, incoming), forecast) in ids.iter().zip(&*reading.studies).zip(forecasts) {
                if let Some(forecast) = forecast {
                    self.listings
                        .foresee(id, &incoming.study, forecast, reading.request.today);
                }
            }
        });
        match imports.len() {
            0 => self
                .messages
                .say("Everything in that file was already here.".into()),
            changed => self.messages.done(
                format!("Imported into {}.", count(changed, "study")),
                Reversal::TakeBack(imports),
            ),
        }
        // Clearing the preview away takes as long again.
        pace.pause().await;
        self.with_reading(number, |_| ())?;
        self.navigation.go(match () {
            () if shown.samples => Route::Results,
            () if is_one_study => Route::Worksheet,
            () => Route::Studies,
        });
        self.end();
        Some(())
    }
}
