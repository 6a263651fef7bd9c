//! The process that marks submissions. For each line that it reads, an order, it writes a line, the result.

use crate::clock::Clock;
use crate::order::{Order, Setup};
use crate::result::FileResult;
use crate::{answer, marking};
use impcore_eval::Limits;
use impcore_session::{Context, Exit, Files};
use std::{io, rc::Rc, thread};

const STACK_BYTES: usize = 8 << 20;

pub fn work(
    setup: &Setup<impl Files + Clone + Sync + 'static>,
    parent: &mut Context,
) -> Result<(), Exit> {
    if setup.settings.limits.depth <= Limits::default().depth {
        cap_memory();
    }
    for line in io::stdin().lines() {
        let order = line.ok().and_then(|line| serde_json::from_str(&line).ok());
        let result = obey(&order.ok_or(Exit::Usage)?, setup).ok_or(Exit::Failure)?;
        parent.say(&(serde_json::to_string(&result).map_err(|_| Exit::Failure)? + "\n"));
        parent.flush();
    }
    Ok(())
}

fn obey(order: &Order, setup: &Setup<impl Files + Clone + Sync + 'static>) -> Option<FileResult> {
    let clock = || Clock::start(order.timeout, setup.settings.limits.interrupt.clone());
    let Some(goal) = &order.task.goal else {
        return Some(marking::mark(order, setup, &Rc::new(clock())));
    };
    // Names and unknowns belong to a thread, so on its own one an answer leaves nothing to the next.
    thread::scope(|scope| {
        let mark = || answer::mark(order, goal, setup, &clock());
        thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, mark).ok()?.join().ok()
    })
}

/// Gradescope allows 768 MB for everything. Under a cap, the parser and the evaluator stop with their own errors.
#[cfg(target_os = "linux")]
fn cap_memory() {
    const MOST_BYTES: u64 = 640 << 20;
    // A system that refuses has limits of its own.
    if let Ok((soft, hard)) = rlimit::Resource::AS.get() {
        let _ = rlimit::Resource::AS.set(soft.min(MOST_BYTES), hard);
    }
}

#[cfg(not(target_os = "linux"))]
fn cap_memory() {}
