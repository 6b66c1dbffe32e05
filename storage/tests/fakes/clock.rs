//! Tasks on a clock that moves only when a test says so.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures::channel::oneshot;
use futures::executor::{LocalPool, LocalSpawner};
use futures::task::LocalSpawnExt;

struct Timer {
    due: u32,
    ring: oneshot::Sender<()>,
}

pub(crate) struct Clock {
    now: Cell<u32>,
    timers: RefCell<Vec<Timer>>,
    pool: RefCell<LocalPool>,
    spawner: LocalSpawner,
}

impl Clock {
    pub(crate) fn new() -> Rc<Self> {
        let pool = LocalPool::new();
        Rc::new(Self {
            now: Cell::new(1),
            timers: RefCell::default(),
            spawner: pool.spawner(),
            pool: RefCell::new(pool),
        })
    }

    pub(crate) fn now(&self) -> u32 {
        self.now.get()
    }

    pub(crate) fn spawn(&self, task: impl Future<Output = ()> + 'static) {
        self.spawner.spawn_local(task).unwrap();
    }

    pub(crate) async fn sleep(&self, milliseconds: u32) {
        let (ring, rung) = oneshot::channel();
        let due = self.now() + milliseconds;
        self.timers.borrow_mut().push(Timer { due, ring });
        rung.await.unwrap();
    }

    /// Runs every task, and every timer in its turn, for this long.
    pub(crate) fn pass(&self, milliseconds: u32) {
        let end = self.now() + milliseconds;
        loop {
            self.pool.borrow_mut().run_until_stalled();
            let mut timers = self.timers.borrow_mut();
            timers.sort_by_key(|timer| timer.due);
            if timers.first().is_none_or(|timer| timer.due > end) {
                break;
            }
            let timer = timers.remove(0);
            self.now.set(timer.due);
            _ = timer.ring.send(());
        }
        self.now.set(end);
    }
}
