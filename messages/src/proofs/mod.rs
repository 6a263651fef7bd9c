//! What `impcore verify` finds in a derivation.

mod findings;
mod layout;
mod obstacles;
mod remarks;
mod syntax;

pub use findings::{finding, lacking};
pub use layout::{Sample, no_judgment, reading_error};
pub use obstacles::{javascripty_cause, obstacle};
pub use remarks::{defined_again, expression_variable, other_language, read_as_empty};
pub use syntax::{built_in_reading_error, syntax_error};
