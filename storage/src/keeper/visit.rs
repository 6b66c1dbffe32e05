//! When the kept file is visited, and how long a visit may take.

use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use super::{Keeper, LONGEST_WAIT, PATIENCE};
use crate::kept_file::{FileTrouble, Unreachable};
use crate::page::{Loaded, Page};
use crate::race::race;
use crate::storage::Storage;

const NO_ANSWER: FileTrouble = FileTrouble::Unreachable(Unreachable::NoAnswer);

impl<S: Storage, P: Page> Keeper<S, P> {
    /// Takes in what the file holds now. A file that does not answer is not waited for.
    pub async fn catch_up(self: &Rc<Self>) {
        let earlier = self.visits().begun;
        self.visit_soon();
        let is_over = || match &*self.status.borrow() {
            Some(status) => status.trouble == Some(NO_ANSWER) || self.visits().ended > earlier,
            None => true,
        };
        self.page().until(is_over).await;
    }

    /// Waits for the file's first reading, which has no visit of its own to limit it.
    pub async fn within_time_limit<T>(
        &self,
        reading: impl Future<Output = Result<T, Unreachable>>,
    ) -> Result<T, Unreachable> {
        let limit = async {
            self.page().sleep(LONGEST_WAIT).await;
            Err(Unreachable::NoAnswer)
        };
        race(reading, limit).await
    }

    pub fn visit_soon(self: &Rc<Self>) {
        self.visit_within(0);
    }

    pub(super) fn visit_within(self: &Rc<Self>, milliseconds: u32) {
        let due = self.page().now() + f64::from(milliseconds);
        let is_planned = self.visits().next_due.is_some_and(|planned| planned <= due);
        if is_planned || self.file().is_none() {
            return;
        }
        self.visits().next_due = Some(due);
        let keeper = self.clone();
        self.page().spawn(async move {
            let page = keeper.page();
            page.sleep(milliseconds).await;
            page.until(|| page.loaded() == Loaded::All).await;
            // An earlier visit may have taken this one's place.
            if keeper.visits().next_due == Some(due) {
                keeper.visits().next_due = None;
                keeper.visit().await;
            }
        });
    }

    /// Gives up the visit that is under way, if any, and begins another.
    pub(super) fn visit_afresh(self: &Rc<Self>) {
        self.visits().running = None;
        self.visits().next_due = None;
        self.memory().last_read = None;
        self.visit_soon();
    }

    async fn visit(self: &Rc<Self>) {
        let Some(file) = self.file() else { return };
        let number = {
            let mut visits = self.visits();
            visits.is_another_wanted = visits.running.is_some();
            if visits.is_another_wanted {
                return;
            }
            visits.begun += 1;
            visits.running = Some(visits.begun);
            visits.is_committing = false;
            visits.begun
        };
        // This is asked before each step, so a visit that was given up neither merges nor writes.
        let given_up = poll_fn(|_| {
            if self.visits().running == Some(number) {
                Poll::Pending
            } else {
                Poll::Ready(None)
            }
        });
        let limited = async { Some(race(self.read_unite_write(&file), self.time_limit()).await) };
        let Some(outcome) = race(given_up, limited).await else {
            return;
        };

        let is_another_wanted = {
            let mut visits = self.visits();
            (visits.running, visits.ended) = (None, number);
            // A drive that is only slow gets longer each time, so that it can finish.
            visits.extra_time = if outcome == Err(NO_ANSWER) {
                (2 * visits.extra_time + PATIENCE).min(LONGEST_WAIT)
            } else {
                0
            };
            visits.is_another_wanted
        };
        self.report(outcome.err());
        if is_another_wanted {
            self.visit_soon();
        }
    }

    async fn time_limit(self: &Rc<Self>) -> Result<(), FileTrouble> {
        self.page().sleep(PATIENCE).await;
        self.report(Some(NO_ANSWER));
        let extra_time = self.visits().extra_time;
        self.page().sleep(extra_time).await;
        // A commit cannot be called back, so the visit goes on watching for what it would overwrite.
        if self.visits().is_committing {
            self.page().sleep(LONGEST_WAIT).await;
        }
        Err(NO_ANSWER)
    }

    fn report(&self, trouble: Option<FileTrouble>) {
        self.saver.kept_file_was_tried();
        self.update_status(|status| {
            status.confirmed.take_if(|_| trouble.is_some());
            status.trouble = trouble;
        });
    }
}
