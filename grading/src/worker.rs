//! The process that marks one submission. It reads an order, and writes a result.

use crate::clock::Clock;
use crate::order::{Order, Setup};
use crate::{answer, marking};
use impcore_eval::Limits;
use impcore_session::{Context, Exit, Files};
use std::{io, rc::Rc};

pub fn work(setup: &Setup<impl Files + Clone + 'static>, parent: &mut Context) -> Result<(), Exit> {
    let order: Order = serde_json::from_reader(io::stdin().lock()).map_err(|_| Exit::Usage)?;
    let limits = &setup.settings.limits;
    let clock = Rc::new(Clock::start(order.timeout, limits.interrupt.clone()));
    if limits.depth <= Limits::default().depth {
        cap_memory();
    }
    let result = match &order.task.goal {
        Some(goal) => answer::mark(&order, goal, setup, &clock),
        None => marking::mark(&order, setup, &clock),
    };
    parent.say(&serde_json::to_string(&result).map_err(|_| Exit::Failure)?);
    Ok(())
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
