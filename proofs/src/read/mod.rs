//! Turns a text into a document.
//!
//! `spelling` first puts symbols in place of LaTeX and of a PDF's look-alikes. Then `reader` goes down the lines,
//! and `braces` takes over wherever premises stand in braces. Both ask `statements` what a piece of text says.
//! One that says nothing may be `prose`, or may have a bracket that `slips` can mend.

mod braces;
mod brackets;
mod citation;
mod error;
mod extent;
mod keywords;
mod layout;
mod notation;
mod openers;
mod prose;
mod reader;
mod sentences;
mod slips;
mod spelling;
mod statements;
mod text;

pub use citation::cited_judgment;
pub use error::{Problem, Slip, SyntaxError};
pub use layout::{Indentation, has_turnstile, is_comment};
pub use notation::{Notation, Passage, Place};
pub use prose::has_sign;
pub use reader::{Parsed, read, read_given};
pub use spelling::{Vocabulary, respelt};
pub use text::{Lines, Text, outside_strings, string_length};
