//! The book's notation, as the proof layer's reader needs it.

use super::actions::{Actions, Parsed};
use super::facts::{Environments, facts, is_environment};
use super::spelling::{Words, respelt};
use super::traces::{Searched, Tracer};
use super::{Setting, SyntaxError, looks, mentions, steps, substitution};
use impcore_ast::proof::{Environment, Fact, FactKind, Judgment, Trace};
use impcore_ast::{Ident, Span, impcore::Def};
use impcore_proofs::document;
use impcore_proofs::read::{Lines, Notation, Passage, Place, Text, Vocabulary};
use std::cell::RefCell;

pub(super) struct Book<'a> {
    setting: Setting<'a>,
    words: Words,
    environments: RefCell<Environments>,
    searched: Searched,
    pub traces: Vec<Trace>,
}

impl<'a> Book<'a> {
    pub(super) fn new(setting: Setting<'a>) -> Book<'a> {
        Book {
            setting,
            words: setting.dialect.into(),
            environments: RefCell::default(),
            searched: Searched::default(),
            traces: vec![],
        }
    }

    /// Reads the form that begins with this line, however many it takes.
    pub(super) fn definition(&self, lines: &mut Lines, line: &str) -> Passage<Def, SyntaxError> {
        let text = lines.text;
        let rest = text.span_of(&text.respelt[text.span_of(line).start()..]);
        let Some(form) =
            crate::impcore::parse_part(text.respelt, rest, self.setting.dialect).next()
        else {
            return Passage { declaration: None, errors: vec![], spoils: false };
        };
        let (span, spoils) = (form.def.span, !form.errors.is_empty());
        lines.position = span.end();
        let errors = form.errors.into_iter().map(|error| SyntaxError::in_impcore(error, span));
        Passage { errors: errors.collect(), declaration: (!spoils).then_some(form.def), spoils }
    }

    fn has_steps(&self) -> bool {
        self.words.is_javascripty && !self.setting.is_released
    }

    /// `Ok(None)` if it is no `name = environment`, as `v = w` is not.
    fn named_environment(
        &self,
        actions: &Actions,
        span: Span,
    ) -> Result<Option<Fact>, Vec<SyntaxError>> {
        let is_environment =
            |span| is_environment(actions.text.at(span), &self.environments.borrow());
        let right = actions.text.at(span).split_once('=').map(|(_, right)| right.trim_start());
        match right.map(|_| actions.entry(span)) {
            Some(Ok(Parsed::Definition(name, right)))
                if is_environment(name.span) || is_environment(right.span) =>
            {
                Ok(Some(definition(name, right)))
            }
            Some(Err(errors)) if right.is_some_and(|right| right.starts_with(['{', '['])) => {
                Err(errors)
            }
            _ => Ok(None),
        }
    }
}

/// `name = environment`
pub(super) fn definition(name: Ident, meaning: Environment) -> Fact {
    let left = Environment { base: Some(name), updates: vec![], span: name.span };
    Fact { span: name.span.to(meaning.span), kind: FactKind::Same(left, meaning) }
}

impl Notation for Book<'_> {
    type Judgment = Judgment;
    type Fact = Fact;
    type Declaration = Def;
    type Error = SyntaxError;

    const TAKES_ASSUMPTIONS: bool = true;

    fn judgment(
        &self,
        text: Text,
        span: Span,
        _: Place,
    ) -> Result<document::Judgment<Judgment>, Vec<SyntaxError>> {
        let actions = Actions::new(text, self.setting);
        let judgment = match self.has_steps() && steps::is_step(text.at(span)) {
            true => steps::judgment(text.at(span), &actions),
            false => actions.judgment(span),
        };
        judgment.map(mentions::judgment)
    }

    fn facts(
        &self,
        text: Text,
        span: Span,
        _: Place,
    ) -> Result<Vec<document::Fact<Fact>>, Vec<SyntaxError>> {
        let actions = Actions::new(text, self.setting);
        let named = self.named_environment(&actions, span);
        let found = match named {
            Ok(Some(fact)) => vec![fact],
            Ok(None) | Err(_) => {
                let found = facts(span, &actions, &self.environments.borrow());
                if found.is_empty()
                    || found.iter().any(|fact| matches!(fact.kind, FactKind::Words(_)))
                {
                    return Err(named.err().unwrap_or_default());
                }
                let errors = actions.errors.take();
                if errors.is_empty() { found } else { return Err(errors) }
            }
        };
        let found: Vec<_> = found.into_iter().map(mentions::fact).collect();
        let equations = found.iter().filter_map(|fact| fact.equation);
        let defined = equations.filter(|one| one.is_of_environments).filter_map(|one| one.left);
        self.environments.borrow_mut().extend(defined.map(|name| name.name));
        Ok(found)
    }

    fn facts_in_words(
        &self,
        text: Text,
        span: Span,
        place: Place,
    ) -> Option<Vec<document::Fact<Fact>>> {
        let written = text.written.get(span.range()).filter(|_| self.has_steps());
        // At the margin, a capital begins a heading.
        let written = written.filter(|line| place != Place::Margin || line.starts_with("prints"));
        if let Some(line) = written.and_then(looks::printed) {
            return Some(vec![mentions::fact(Fact { kind: FactKind::Prints(line.into()), span })]);
        }
        let actions = Actions::new(text, self.setting);
        let found = (place == Place::UnderNode)
            .then(|| facts(span, &actions, &self.environments.borrow()))?;
        let is_read = !found.is_empty() && actions.errors.take().is_empty();
        is_read.then(|| found.into_iter().map(mentions::fact).collect())
    }

    fn passage<'t>(
        &mut self,
        lines: &mut Lines<'t>,
        line: &'t str,
    ) -> Option<Passage<Def, SyntaxError>> {
        if !self.words.is_javascripty {
            return looks::is_definition(line).then(|| self.definition(lines, line));
        }
        let actions = Actions::new(lines.text, self.setting);
        let trace = Tracer { lines, actions: &actions, searched: &mut self.searched }
            .trace(steps::without_label(line))?;
        let spoils = trace.is_none();
        self.traces.extend(trace);
        Some(Passage { declaration: None, errors: actions.errors.take(), spoils })
    }

    fn whole_judgment<'t>(&mut self, lines: &mut Lines<'t>, line: &'t str) -> Option<&'t str> {
        let (actions, line) =
            (Actions::new(lines.text, self.setting), self.has_steps().then_some(line)?);
        Tracer { lines, actions: &actions, searched: &mut self.searched }
            .step_text(steps::without_label(line))
    }

    fn looks_like_judgment(&self, line: &str, _: bool) -> bool {
        looks::is_judgment(line) || self.has_steps() && steps::is_step(steps::without_label(line))
    }

    fn is_rule(&self, name: &str) -> bool {
        looks::is_rule(name)
    }

    fn may_be_rule(&self, name: &str) -> bool {
        !self.setting.is_released && looks::may_be_rule(name, self.words.is_javascripty)
    }

    fn respell(&self, text: &str) -> String {
        let mut respelt = respelt(text, self.setting.dialect);
        if self.words.is_javascripty && self.setting.substitute.is_some() {
            substitution::respell_as_calls(&mut respelt);
        }
        respelt
    }
}

impl Vocabulary for Book<'_> {
    fn has_strings(&self) -> bool {
        self.words.has_strings()
    }

    fn uses(&self, symbol: &str) -> bool {
        self.words.uses(symbol)
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.words.is_keyword(word)
    }

    fn may_comment(&self, mark: &str) -> bool {
        self.words.may_comment(mark)
    }
}
