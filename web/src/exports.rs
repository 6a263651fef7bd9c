//! What the page's worker calls, and what it supplies. An instance serves one request.

#![allow(unsafe_code, reason = "naming an export or an import is unsafe; no code here is")]

use serde_json::{Value, json};
use std::cell::RefCell;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Copies these bytes, and keeps no pointer.
    safe fn receive(start: *const u8, length: usize);

    /// Hands this to `resume`, on a new stack if the browser can make one, and waits for it.
    #[allow(improper_ctypes, reason = "the worker does not look inside")]
    safe fn on_new_stack(work: &mut &mut dyn FnMut());
}

thread_local!(static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

/// Gives the place where the worker is to write a request.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(Vec::as_mut_ptr)
}

#[unsafe(no_mangle)]
extern "C" fn answer() {
    std::panic::set_hook(Box::new(|panic| send(json!({ "fault": panic.to_string() }))));
    impcore_eval::ON_A_BROWSERS_STACK.get_or_init(|| |mut work| on_new_stack(&mut work));
    if let Err(error) = crate::answer(&REQUEST.take(), send) {
        send(json!({ "fault": error.to_string() }));
    }
}

#[unsafe(no_mangle)]
extern "C" fn resume(work: &mut &mut dyn FnMut()) {
    work();
}

fn send(event: Value) {
    let text = event.to_string();
    receive(text.as_ptr(), text.len());
}
