//! Native code for hot Impcore, by way of Cranelift.
//!
//! The rules are the definition and this is only a shortcut: it gives the same output, globals and
//! errors, at the limits too. Whatever it does not know it declines, and that stays on the rules.
//! It declines everything once the rules' source has been changed, or where native code cannot run.

// These are the targets that both Cranelift and corosensei serve. `Cargo.toml` has the same list.
#[cfg_attr(
    not(all(
        target_pointer_width = "64",
        any(all(target_arch = "x86_64", any(unix, windows)), all(target_arch = "aarch64", unix))
    )),
    path = "absent.rs"
)]
mod compiler;

pub use compiler::Jit;
