//! How much a page is given to show, so that it never freezes.

use impcore_messages::words::grouped;
use impcore_messages::{Code, Diagnostic};

pub(crate) const DOCUMENT_BYTES: usize = 1 << 20;
/// Of output, or of a list of steps or calls.
pub(crate) const TEXT_BYTES: usize = 500_000;
pub(crate) const WRITES: usize = 10_000;
pub(crate) const TESTS: usize = 1_000;
pub(crate) const STEPS: usize = 500;
pub(crate) const NODES: usize = 1_000;
pub(crate) const DRAWING_BYTES: usize = 2 << 20;

/// `most` is of `things`, such as "steps".
pub(crate) fn shows_only(most: usize, things: &str) -> Diagnostic {
    let message = format!("the playground shows at most {} {things}", grouped(most as u64));
    Diagnostic::new(Code::DisplayLimit, message).note("the `impcore` command shows more")
}

pub(crate) fn too_large(name: &str) -> Diagnostic {
    let message =
        format!("`{name}` is larger than the playground's limit of {} MiB", DOCUMENT_BYTES >> 20);
    Diagnostic::new(Code::TooLarge, message)
}
