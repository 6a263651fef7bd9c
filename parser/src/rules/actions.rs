//! What the productions of `rules.lalrpop` build.

use super::Problem;
use impcore_ast::rule_file::{
    Associativity, BindLine, Function, Pieces, PrecedenceLine, Productions, RuleFile, Symbol,
    WrittenRule,
};
use impcore_ast::{Ident, Span, symbols::DOTS, text::visible};

const EMPTY: &[&str] = &["ε", "ϵ"];

/// The `::=` or `|` before it, and its symbols.
type Alternative = (Span, Vec<Symbol>);
/// The first word of a line under `precedence`, and the rest.
type Level = ((Span, Option<Associativity>), Vec<Symbol>);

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
        is_context: bool,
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
        let mut alternatives: Vec<Vec<Symbol>> =
            first.into_iter().chain(others).map(|one| self.alternative(one)).collect();
        let is_dots = |symbols: &[Symbol]| matches!(symbols, [only] if only.is_among(DOTS));
        let continues = is_dots(&alternatives[0]).then(|| alternatives.remove(0)[0].word.span);
        if let Some(dots) = alternatives.iter().find(|symbols| is_dots(symbols)) {
            self.fail(Problem::Dots, dots[0].word.span);
        }
        self.file.productions.push(Productions { names, alternatives, is_context, continues });
    }

    pub(crate) fn precedence(&mut self, keyword: Span, levels: Vec<Level>) {
        self.problems.extend(levels.is_empty().then_some((Problem::Bare, keyword)));
        for ((word, associativity), symbols) in levels {
            let groups = symbols.split(|symbol| symbol.is_among(&["|"]));
            let groups: Vec<Vec<Symbol>> = groups.map(Vec::from).collect();
            match associativity {
                None => self.fail(Problem::NoAssociativity, word),
                Some(_) if symbols.is_empty() => self.fail(Problem::Bare, word),
                Some(_) if groups.iter().any(Vec::is_empty) => self.fail(Problem::EmptyGroup, word),
                Some(associativity) => {
                    self.file.precedence.push(PrecedenceLine { associativity, groups })
                }
            }
        }
    }

    /// `parts` are the symbols before the colon.
    pub(crate) fn bind(&mut self, keyword: Span, parts: Vec<Symbol>, form: Vec<Symbol>) {
        let sides: Vec<&[Symbol]> = parts.split(|symbol| symbol.is_among(&["in"])).collect();
        match sides[..] {
            [names @ [_, ..], scopes @ [_, ..]] if !form.is_empty() => {
                let (names, scopes) = (names.into(), scopes.into());
                self.file.bindings.push(BindLine { names, scopes, form });
            }
            _ => self.fail(Problem::MisshapenBind, keyword),
        }
    }

    pub(crate) fn function(&mut self, keyword: Span, head: Vec<Symbol>, clauses: Vec<Span>) {
        match &head[..] {
            [notation @ .., sign, result] if sign.is_among(&["="]) && !notation.is_empty() => {
                self.problems.extend(clauses.is_empty().then_some((Problem::NoClause, keyword)));
                let clauses = clauses.iter().map(|&line| Pieces::new(line, self.text)).collect();
                let (notation, result) = (notation.into(), *result);
                self.file.functions.push(Function { notation, result, clauses });
            }
            _ => self.fail(Problem::MisshapenFunction, keyword),
        }
    }

    pub(crate) fn rule(
        &mut self,
        premises: Vec<Span>,
        (bar, name): (Span, Ident),
        conclusion: Span,
    ) {
        let is_numbered = name.name.is("");
        if !is_numbered && !is_name(&name.name.text()) {
            return self.fail(Problem::NoName, bar);
        }
        let name = if is_numbered { Ident { span: bar, ..name } } else { name };
        let premises = premises.iter().map(|&line| Pieces::new(line, self.text)).collect();
        self.file.add_rule(WrittenRule { name, is_numbered, premises, conclusion });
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
        if symbols.is_empty() {
            self.fail(Problem::EmptyAlternative, sign);
        }
        symbols.retain(|symbol| !symbol.is_among(EMPTY) && !symbol.word.name.is(""));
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
