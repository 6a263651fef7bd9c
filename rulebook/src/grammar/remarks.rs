//! Finds the words that a textbook prints beside a production, such as `abstraction`, which here are terminals.

use super::{Grammar, extent};
use impcore_ast::rule_file::{RuleFile, Symbol};
use impcore_ast::{SourceMap, Span};

impl Grammar {
    /// Each follows three spaces, begins with a letter, ends in a terminal, and ends its line.
    pub fn remarks(&self, file: &RuleFile, sources: &SourceMap) -> Vec<Span> {
        let remark = |symbols: &Vec<Symbol>| {
            let last = symbols
                .last()
                .filter(|last| self.nonterminal(last).is_none() && !last.is_quoted)?;
            let text = sources.file(last.word.span.file).text();
            let follows_gap = |symbol: &Symbol| {
                let (before, own) = text.split_at(symbol.word.span.start());
                (before.ends_with("   ") || before.ends_with('\t'))
                    && own.starts_with(char::is_alphabetic)
            };
            let first = symbols.iter().skip(1).position(follows_gap)? + 1;
            let ends_line =
                !text[last.word.span.end()..].trim_start_matches([' ', '\t']).starts_with('|');
            extent(&symbols[first..]).filter(|_| ends_line)
        };
        file.productions.iter().flat_map(|line| &line.alternatives).filter_map(remark).collect()
    }
}
