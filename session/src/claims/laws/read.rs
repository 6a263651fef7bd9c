//! From a comment to the two sides of a law and its condition.

use super::comments::{CONDITIONS, Written};
use super::text::{Item, balance, comparison, first_word, is_only_a_name, item, only_item};
use crate::claims::side::Side;
use impcore_ast::impcore::{AddedForm, Def, DefKind, Exp, ExpKind, Usage};
use impcore_ast::{FileId, Ident, Name, SourceMap, Span, proof::Relation};
use impcore_messages::claims::laws::{Flaw, Reason, Slip};
use impcore_messages::{rulebook::syntax_error, words::most_similar};
use impcore_parser::impcore::parse_part;
use std::ops::Range;

pub(super) struct Law {
    pub sides: [Def; 2],
    pub condition: Option<Condition>,
    pub variables: Vec<Name>,
}

pub(super) enum Condition {
    Impcore(Def),
    Infix([Def; 2], Relation),
}

pub(super) struct Reader<'a> {
    /// That of [`Comments`](super::comments::Comments).
    pub text: &'a str,
    pub file: FileId,
    pub side: &'a Side,
    pub sources: &'a SourceMap,
}

impl Reader<'_> {
    /// `(n mod 2) == 0` is prose.
    pub(super) fn is_infix(&self, written: &Written) -> bool {
        let mut words = self.text[written.whole.start + 1..written.equals.start].split_whitespace();
        let is_operator =
            |word: &str| self.is_function(word) || word.chars().all(|next| "%^".contains(next));
        self.text[written.whole.clone()].starts_with('(')
            && !words.next().is_some_and(|head| self.is_function(head))
            && words.next().is_some_and(is_operator)
    }

    /// What cannot be understood is skipped before anything is called malformed.
    pub(super) fn law(&self, Written { whole, equals, has_label }: &Written) -> Result<Law, Flaw> {
        if self.text[whole.clone()].contains("...") || self.text[whole.clone()].contains(['…', '⋯'])
        {
            return Err(Flaw::Skipped(Reason::Dots));
        }
        let before =
            whole.start..whole.start + self.text[whole.start..equals.start].trim_end().len();
        let left = only_item(self.text, before.clone()).ok_or_else(|| self.unbalanced(before))?;
        let right = match item(self.text, equals.end..whole.end) {
            Item::Whole(right) => right,
            Item::Unclosed | Item::Closer => {
                return Err(self.unbalanced(self.trimmed(equals.end..whole.end)));
            }
            Item::Nothing => {
                return Err(Flaw::Malformed(Slip::NoRightSide, self.span(equals.clone())));
            }
        };
        if matches!(item(self.text, right.end..whole.end), Item::Closer) {
            return Err(self.unbalanced(right.start..whole.end));
        }
        let left = self.expression(left);
        let mut variables = left.as_ref().map(|left| self.variables(left)).unwrap_or_default();
        let condition = self.condition(right.end..whole.end, &variables)?;
        let sides = [left?, self.expression(right)?];
        let tests = condition.iter().flat_map(Condition::parts);
        let all = || sides.iter().chain(tests.clone()).flat_map(Def::exps);
        all().flat_map(Exp::descendants).try_for_each(|exp| self.check_call(exp))?;
        let [on_the_right, in_the_condition] =
            [&sides[1..], condition.as_ref().map_or(&[][..], Condition::parts)].map(|defs| {
                let is_unbound = |name: &Ident| {
                    !variables.contains(&name.name)
                        && self.side.runner.basis.environments().globals.get(name.name).is_none()
                };
                defs.iter()
                    .flat_map(|def| self.free_names(def))
                    .filter(is_unbound)
                    .collect::<Vec<_>>()
            });
        // `where k = (+ n 1)` may bring in a name for the right side.
        for name in on_the_right.iter().chain(&in_the_condition) {
            if !on_the_right.contains(name)
                && name.name.text().chars().filter(char::is_ascii_alphabetic).count() > 2
            {
                return Err(Flaw::Skipped(Reason::English));
            } else if !(on_the_right.contains(name) && in_the_condition.contains(name)) {
                return Err(Flaw::Malformed(Slip::NotOnTheLeft(*name), name.span));
            }
            variables.extend((!variables.contains(&name.name)).then_some(name.name));
        }
        if all()
            .flat_map(Exp::mentions)
            .any(|mention| mention.usage == Usage::Set && variables.contains(&mention.name.name))
        {
            return Err(Flaw::Skipped(Reason::Assignment));
        } else if *has_label && !variables.is_empty() {
            return Err(Flaw::Skipped(Reason::WordsBefore));
        }
        Ok(Law { sides, condition, variables })
    }

    /// `rest` is all that follows the right side.
    fn condition(&self, rest: Range<usize>, variables: &[Name]) -> Result<Option<Condition>, Flaw> {
        let text = self.text[rest.clone()].trim_start();
        let mut words =
            text.trim_start_matches(|next: char| next.is_whitespace() || ",;:.".contains(next));
        let is_apart = words.len() < text.len();
        let start = rest.end - words.len();
        words = words.split(';').next().unwrap_or_default().trim_end().trim_end_matches(['.', ',']);
        let keyword = |words: &str| {
            CONDITIONS
                .contains(&&*first_word(words).to_lowercase())
                .then(|| first_word(words).len())
        };
        let within = match (
            keyword(words),
            words.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).and_then(keyword),
        ) {
            _ if words.is_empty() => return Ok(None),
            (Some(length), _) => {
                start + length + usize::from(words[length..].starts_with(':'))..start + words.len()
            }
            (None, Some(length)) => start + 1 + length..start + words.len() - 1,
            (None, None) if is_only_a_name(words) => return Ok(None),
            // With no variable there is nothing for a remark to narrow.
            (None, None) if variables.is_empty() && text.starts_with(';') => return Ok(None),
            (None, None) => {
                // `(n < 10)` and `for n < 10` can mean nothing else.
                let inner = words
                    .strip_prefix('(')
                    .and_then(|inner| inner.strip_suffix(')'))
                    .map(|inner| start + 1..start + 1 + inner.len());
                let bare = words
                    .strip_prefix("for ")
                    .map(|rest| start + 4..start + 4 + rest.len())
                    .or(is_apart.then_some(start..start + words.len()));
                let compared = inner.into_iter().chain(bare).find_map(|within| self.infix(within));
                return compared.unwrap_or(Err(Flaw::Skipped(Reason::WordsAfter))).map(Some);
            }
        };
        let within = self.trimmed(within);
        let group = only_item(self.text, within.clone())
            .filter(|group| self.text[group.clone()].starts_with('('));
        let head = first_word(self.text[within.clone()].trim_start_matches('('));
        match group {
            Some(group)
                if !self.is_function(head)
                    && let Some(infix) = self.infix(group.start + 1..group.end - 1) =>
            {
                infix
            }
            Some(group) if !variables.iter().any(|name| name.is(head)) => {
                self.expression(group).map(Condition::Impcore)
            }
            None if self.text[within.clone()].starts_with('(')
                && balance(self.text, within.clone()) != 0 =>
            {
                Err(self.unbalanced(within))
            }
            _ => self.infix(within).unwrap_or(Err(Flaw::Skipped(Reason::English))),
        }
        .map(Some)
    }

    fn infix(&self, within: Range<usize>) -> Option<Result<Condition, Flaw>> {
        let (left, relation, right) = comparison(self.text, within)?;
        // `n-1` and `2*m` are names to Impcore.
        let is_sum = |side: &Range<usize>| {
            let word = &self.text[side.clone()];
            !word.starts_with('(') && word.contains(['+', '*', '/', '%', '^', '<', '>', '='])
                || word
                    .rsplit_once('-')
                    .is_some_and(|(name, number)| !name.is_empty() && number.parse::<i32>().is_ok())
        };
        (!is_sum(&left) && !is_sum(&right)).then(|| {
            Ok(Condition::Infix([self.expression(left)?, self.expression(right)?], relation))
        })
    }

    fn expression(&self, range: Range<usize>) -> Result<Def, Flaw> {
        let span = self.span(range);
        let form = parse_part(self.text, span, self.side.session.dialect)
            .next()
            .ok_or(Flaw::Malformed(Slip::NoRightSide, span))?;
        match (form.errors.first(), &form.def.kind) {
            (None, DefKind::Exp(_)) => Ok(form.def),
            (None, _) => Err(Flaw::Malformed(
                Slip::NotImpcore("expected an expression, but found a definition".into()),
                span,
            )),
            (Some(error), _) => {
                let headline =
                    syntax_error(error, span, self.side.runner.basis.added_forms(), self.sources)
                        .message;
                Err(Flaw::Malformed(Slip::NotImpcore(headline), error.span))
            }
        }
    }

    /// A global is a constant of the law, unless it is spelt as variables are, or is a formal of a function that is called.
    fn variables(&self, left: &Def) -> Vec<Name> {
        let called: Vec<Name> = left.exps()[0]
            .mentions()
            .filter(|mention| mention.usage == Usage::Call)
            .map(|mention| mention.name.name)
            .collect();
        let functions = self
            .side
            .session
            .own_functions()
            .filter(|function| called.contains(&function.name.name));
        let formals: Vec<Ident> = functions.flat_map(|function| function.formals.clone()).collect();
        let (mut variables, globals) = (vec![], &self.side.runner.basis.environments().globals);
        for name in self.free_names(left) {
            let is_variable = globals.get(name.name).is_none()
                || name.name.text().chars().count() == 1
                || formals.contains(&name);
            variables.extend((is_variable && !variables.contains(&name.name)).then_some(name.name));
        }
        variables
    }

    /// Without those that a rule file's form takes as names.
    fn free_names(&self, def: &Def) -> Vec<Ident> {
        let (exp, added) = (def.exps()[0], self.side.runner.basis.added_forms());
        let taken: Vec<Name> = exp
            .descendants()
            .flat_map(|exp| AddedForm::of(exp, added).into_iter().flat_map(|form| form.names(exp)))
            .collect();
        exp.mentions()
            .filter(|mention| mention.is_free_variable() && !taken.contains(&mention.name.name))
            .map(|mention| mention.name)
            .collect()
    }

    fn check_call(&self, exp: &Exp) -> Result<(), Flaw> {
        let (ExpKind::Apply(function, actuals), None) =
            (&exp.kind, AddedForm::of(exp, self.side.runner.basis.added_forms()))
        else {
            return Ok(());
        };
        let (functions, function, found) =
            (&self.side.runner.basis.environments().functions, *function, actuals.len());
        match functions.get(function.name).map(|meaning| meaning.arity()) {
            _ if self
                .side
                .session
                .broken
                .iter()
                .any(|&name| function.name.is(self.sources.text(name))) =>
            {
                Err(Flaw::Skipped(Reason::BrokenFunction))
            }
            Some(takes) if takes == found => Ok(()),
            Some(takes) => Err(Flaw::Malformed(Slip::Count { function, takes, found }, exp.span)),
            None => {
                let meant = most_similar(
                    &function.name.text(),
                    functions.iter().rev().map(|(name, _)| name),
                );
                Err(Flaw::Malformed(Slip::Undefined(function, meant), function.span))
            }
        }
    }

    fn is_function(&self, word: &str) -> bool {
        self.side.runner.basis.environments().functions.get(Name::new(word)).is_some()
    }

    fn unbalanced(&self, range: Range<usize>) -> Flaw {
        let slip = if matches!(item(self.text, range.clone()), Item::Unclosed) {
            Slip::Unclosed
        } else {
            Slip::StrayCloser
        };
        // What follows an unclosed bracket may be any prose.
        let first_line =
            self.text[range.clone()].lines().next().map_or(0, |line| line.trim_end().len());
        Flaw::Malformed(slip, self.span(range.start..range.start + first_line))
    }

    fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let start = range.end - self.text[range.clone()].trim_start().len();
        start..start + self.text[range].trim().len()
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }
}

impl Condition {
    pub(super) fn parts(&self) -> &[Def] {
        match self {
            Condition::Impcore(test) => std::slice::from_ref(test),
            Condition::Infix(sides, _) => sides,
        }
    }
}
