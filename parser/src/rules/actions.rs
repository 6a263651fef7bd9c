//! What the productions of `rules.lalrpop` build.

use super::Problem;
use impcore_ast::rule_file::{Pieces, Productions, RuleFile, Symbol, WrittenRule};
use impcore_ast::{Ident, Span, text::visible};

const DOTS: &[&str] = &["⋯", "…", "...", r"\cdots", r"\ldots", r"\dots"];
const EMPTY: &[&str] = &["ε", "ϵ"];

/// The `::=` or `|` before it, and its symbols.
type Alternative = (Span, Vec<Symbol>);

pub(crate) struct Actions<'a> {
    pub(super) text: &'a str,
    pub(crate) file: RuleFile,
    pub(super) problems: Vec<(Problem, Span)>,
}

impl Actions<'_> {
    pub(crate) fn without(&mut self, keyword: Span, names: Vec<Ident>) {
        self.problems.extend(names.is_empty().then_some((Problem::Bare, keyword)));
        self.file.without.extend(names);
    }

    pub(crate) fn judgment(&mut self, keyword: Span, symbols: Vec<Symbol>) {
        self.problems.extend(symbols.is_empty().then_some((Problem::Bare, keyword)));
        self.file.judgments.push(symbols);
    }

    pub(crate) fn productions(
        &mut self,
        names: Vec<Ident>,
        first: Alternative,
        others: Vec<Alternative>,
    ) {
        let are_parted = names
            .windows(2)
            .all(|pair| self.text[pair[0].span.end()..pair[1].span.start()].contains(','));
        if names.is_empty() || !are_parted {
            return self.fail(Problem::NoNonterminal, first.0);
        }
        // The first alternative may have a `|` before it too.
        let first = Some(first).filter(|(_, symbols)| !symbols.is_empty() || others.is_empty());
        let alternatives =
            first.into_iter().chain(others).map(|one| self.alternative(one)).collect();
        self.file.productions.push(Productions { names, alternatives });
    }

    pub(crate) fn rule(
        &mut self,
        premises: Vec<Span>,
        (bar, name): (Span, Ident),
        conclusion: Span,
    ) {
        let dots = premises.iter().chain([&conclusion]).find_map(|line| {
            let found =
                DOTS.iter().find_map(|dots| self.text[line.range()].match_indices(dots).next());
            let (start, dots) = found.map(|(at, dots)| (line.start() + at, dots))?;
            let is_own = self.text.contains(&format!("\"{dots}\""));
            (!is_own).then(|| Span::new(line.file, start, start + dots.len()))
        });
        match dots {
            _ if !is_name(&name.name.text()) => self.fail(Problem::NoName, bar),
            Some(dots) => self.fail(Problem::Dots, dots),
            None => {
                let premises = premises.iter().map(|&line| Pieces::new(line, self.text)).collect();
                self.file.rules.push(WrittenRule { name, premises, conclusion });
            }
        }
    }

    pub(crate) fn fail(&mut self, problem: Problem, span: Span) {
        // After a blank line under a bar, the conclusion seems to be a premise of nothing.
        let is_the_conclusion = |&(last, bar): &(Problem, Span)| {
            matches!((last, problem), (Problem::NoConclusion, Problem::NoBar))
                && self.text[bar.end()..span.start()].trim().is_empty()
        };
        if !self.problems.last().is_some_and(is_the_conclusion) {
            self.problems.push((problem, span));
        }
    }

    fn alternative(&mut self, (sign, mut symbols): Alternative) -> Vec<Symbol> {
        let is_among = |symbol: &Symbol, words: &[&str]| {
            !symbol.is_quoted && words.contains(&&*symbol.word.name.text())
        };
        if symbols.is_empty() {
            self.fail(Problem::EmptyAlternative, sign);
        } else if let Some(dots) = symbols.iter().find(|symbol| is_among(symbol, DOTS)) {
            self.fail(Problem::Dots, dots.word.span);
        }
        symbols.retain(|symbol| !is_among(symbol, EMPTY) && !symbol.word.name.is(""));
        symbols
    }
}

/// A derivation must be able to cite it, and a drawing to have it beside a bar.
fn is_name(name: &str) -> bool {
    const LONGEST: usize = 40;
    (1..=LONGEST).contains(&name.chars().count())
        && name != "?"
        && !name.contains(';')
        && visible(name) == name
}
