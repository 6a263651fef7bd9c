//! No promise: parsing the layout of a rule file.

pub(crate) mod actions;
pub(crate) mod lexer;

mod bars;
mod problem;
mod symbols;

pub use problem::Problem;

use actions::Actions;
use impcore_ast::{FileId, Span, rule_file::RuleFile};

crate::generated!("/rules.rs");

pub const MOST_BYTES: usize = 256 << 10;

/// The file may be used only if there is no problem.
pub fn parse(text: &str, file: FileId) -> (RuleFile, Vec<(Problem, Span)>) {
    if text.len() > MOST_BYTES {
        return (RuleFile::default(), vec![(Problem::TooLarge, Span::new(file, 0, 0))]);
    }
    let mut actions = Actions { text, file: RuleFile::default(), problems: vec![] };
    // The grammar has a production for every order in which the lexer can give its tokens.
    let _ = grammar::FileParser::new()
        .parse(&mut actions, lexer::tokens(text, file).into_iter().map(|token| Ok((0, token, 0))));
    (actions.file, actions.problems)
}
