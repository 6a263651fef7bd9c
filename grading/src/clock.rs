//! A worker's time, which it hands out in shares.

use impcore_eval::Interrupt;
use std::cell::Cell;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// The exit status of a worker that could not stop in time to give a result.
pub(crate) const GAVE_UP: i32 = 3;
/// How long after its time is up a worker may take to write its result.
const GRACE: Duration = Duration::from_secs(2);

pub(crate) struct Clock {
    pub limit: Duration,
    start: Instant,
    /// What top-level forms may still take. They have half of the time between them.
    for_forms: Cell<Duration>,
    form_started: Cell<Option<Instant>>,
    alarm: Arc<Alarm>,
}

struct Alarm {
    interrupt: Interrupt,
    /// From the start. `None` once the work is done.
    due: Mutex<Option<Duration>>,
    moved_up: Condvar,
}

impl Clock {
    pub(crate) fn start(limit: Duration, interrupt: Interrupt) -> Clock {
        let alarm =
            Arc::new(Alarm { interrupt, due: Mutex::new(Some(limit)), moved_up: Condvar::new() });
        let (start, watched) = (Instant::now(), alarm.clone());
        thread::spawn(move || watched.watch(start, limit.saturating_add(GRACE)));
        Clock {
            limit,
            start,
            for_forms: Cell::new(limit / 2),
            form_started: Cell::new(None),
            alarm,
        }
    }

    /// Gives a top-level form half of what is left for them, so that an endless one starves no other.
    pub(crate) fn allow_form(&self) {
        self.end_form();
        self.allow(self.for_forms.get() / 2);
        self.form_started.set(Some(Instant::now()));
    }

    /// An equal part of all that is left, for each of this many tests.
    pub(crate) fn share_among(&self, tests: usize) -> Duration {
        self.limit.saturating_sub(self.start.elapsed()).div_f64(tests.max(1) as f64)
    }

    /// Withdraws any interrupt, and raises the next after this long.
    pub(crate) fn allow(&self, time: Duration) {
        self.end_form();
        let mut due = self.alarm.due();
        let (old, new) = (*due, Some(self.start.elapsed().saturating_add(time)));
        *due = new;
        // Waking the other thread for every form would cost more than most forms do.
        if new < old || self.alarm.interrupt.is_raised() {
            self.alarm.moved_up.notify_one();
        }
        if time.is_zero() { self.alarm.interrupt.raise() } else { self.alarm.interrupt.clear() }
    }

    fn end_form(&self) {
        let spent = self.form_started.take().map(|started| started.elapsed());
        self.for_forms.set(self.for_forms.get().saturating_sub(spent.unwrap_or_default()));
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        *self.alarm.due() = None;
        self.alarm.moved_up.notify_one();
    }
}

impl Alarm {
    fn watch(&self, start: Instant, end: Duration) {
        let mut due = self.due();
        while let Some(time) = *due {
            let Some(left) = end.checked_sub(start.elapsed()) else { std::process::exit(GAVE_UP) };
            let wait = time.checked_sub(start.elapsed()).unwrap_or_else(|| {
                self.interrupt.raise();
                left
            });
            due = self
                .moved_up
                .wait_timeout(due, wait.min(left))
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
    }

    fn due(&self) -> MutexGuard<'_, Option<Duration>> {
        self.due.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
