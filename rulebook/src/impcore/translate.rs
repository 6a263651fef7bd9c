//! A rule of Impcore, from the notation of derivations to patterns. Its place says what a metavariable stands for.

use super::forms::{
    APPLY, DEFINES, EFFECTS, EVALUATES, EXP, FIRST_EFFECT, Forms, LITERAL, PRIMITIVE, Sort, USER,
    VAL,
};
use crate::engine::names::tidy;
use crate::engine::{Draft, Head, Metavariables, Operator, Pattern, premise};
use crate::{Fault, Mistake};
use impcore_ast::proof::{
    Environment, Fact, FactKind, Formula, FormulaKind, Judgment, JudgmentKind, Literal, Relation,
    State, letter, spelling,
};
use impcore_ast::rule_file::{ImpcoreRule, Schema, Statement, Written};
use impcore_ast::symbols::{DOTS, PRIMES};
use impcore_ast::{Ident, Name, Span};

type Translated<T = Pattern> = Result<T, Mistake>;

struct Translator<'a> {
    rule: &'a ImpcoreRule,
    forms: &'a Forms,
    metavariables: Metavariables,
    /// While the added forms are being found, any form will do, and says nothing of its parts.
    is_probing: bool,
}

pub(super) fn draft(rule: &ImpcoreRule, forms: &Forms) -> Translated<Draft> {
    if !rule
        .name
        .name
        .text()
        .chars()
        .all(|next| next.is_alphanumeric() || "_- ".contains(next) || PRIMES.contains(next))
    {
        return unwritable(
            "the name of a rule of Impcore has only letters, digits, hyphens and primes",
            rule.name.span,
        );
    }
    let mut translator =
        Translator { rule, forms, metavariables: Metavariables::default(), is_probing: false };
    let (conclusion, premises) =
        (translator.judgment(&rule.conclusion, true)?, translator.premises());
    let premises = premises.into_iter().collect::<Translated<_>>()?;
    Ok(Draft { metavariables: translator.metavariables, premises, conclusion })
}

/// What the rest of a rule takes the parts of its conclusion's form to be.
pub(super) fn sorts_by_use(rule: &ImpcoreRule, forms: &Forms) -> Metavariables {
    let mut translator =
        Translator { rule, forms, metavariables: Metavariables::default(), is_probing: true };
    // Any mistake is found again when the rule is translated in earnest.
    let _ = (translator.judgment(&rule.conclusion, true), translator.premises());
    translator.metavariables
}

pub(super) fn subject(rule: &ImpcoreRule) -> Option<&Schema> {
    let JudgmentKind::Expression(def, ..) = &rule.conclusion.kind else { return None };
    rule.schemas.get(&def.span)
}

/// One spelling for `rho1'` and `ρ₁′`.
pub(super) fn spelt(name: &str) -> String {
    let name = spelling(name);
    let (stem, marks) = name
        .split_at(name.find(|next: char| next == '′' || next.is_numeric()).unwrap_or(name.len()));
    tidy(stem, marks)
}

impl Translator<'_> {
    /// Judgments go first, since they say the most about sorts.
    fn premises(&mut self) -> Vec<Translated> {
        let lines = &self.rule.premises;
        let judgment = |line: &Written<Statement>| match line.premise()? {
            Statement::Judgment(node) => Some(self.judgment(node, false)),
            Statement::Fact(_) | Statement::Distinct(..) => None,
        };
        let judgments: Vec<_> = lines.iter().map(judgment).collect();
        let translated = |(line, judgment): (&Written<Statement>, Option<Translated>)| {
            let pattern = |statement| judgment.unwrap_or_else(|| self.side_condition(statement));
            Ok(premise(match line {
                Written::Once(statement) => Written::Once(pattern(statement)?),
                Written::ForEach(statement, each) => Written::ForEach(pattern(statement)?, *each),
                Written::Dots(span) => Written::Dots(*span),
            }))
        };
        lines.iter().zip(judgments).map(translated).collect()
    }

    fn side_condition(&mut self, statement: &Statement) -> Translated {
        match statement {
            Statement::Judgment(node) => self.judgment(node, false),
            Statement::Fact(fact) => self.fact(fact),
            Statement::Distinct(names, span) => {
                let parts = names.iter().map(|&name| self.name(name)).collect::<Translated<_>>()?;
                let list = Pattern { head: Head::List(0), parts, span: *span };
                Ok(Pattern { head: Head::Distinct, parts: vec![list], span: *span })
            }
        }
    }

    fn judgment(&mut self, node: &Judgment, is_conclusion: bool) -> Translated {
        let (shape, def, before, value, after) = match &node.kind {
            JudgmentKind::Expression(def, before, Some((value, after))) => {
                (EVALUATES, def, before, Some(value), after)
            }
            JudgmentKind::Definition(def, before, Some(after)) if is_conclusion => {
                (DEFINES, def, before, None, after)
            }
            JudgmentKind::Definition(.., Some(_)) => {
                return unwritable("a premise is about an expression, not a definition", node.span);
            }
            JudgmentKind::Expression(..)
            | JudgmentKind::Definition(..)
            | JudgmentKind::Evaluates(..)
            | JudgmentKind::HasType(..)
            | JudgmentKind::Steps(..) => {
                return unwritable(
                    "a rule has whole judgments, such as `⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩`",
                    node.span,
                );
            }
        };
        let subject = self.expression(&self.rule.schemas[&def.span], shape == DEFINES)?;
        if is_conclusion && subject.as_meta().is_some() {
            return unwritable(
                "a conclusion is about one form, such as `IF(e₁, e₂, e₃)` or `FLIP()`",
                subject.span,
            );
        }
        let value = value
            .map_or(Ok(Pattern::leaf(Head::Integer(0), node.span)), |value| self.formula(value));
        let ([globals, formals], value, [new_globals, new_formals]) =
            (self.state(before)?, value?, self.state(after)?);
        Ok(form(shape, vec![subject, globals, formals, value, new_globals, new_formals], node.span))
    }

    fn state(&mut self, state: &State) -> Translated<[Pattern; 2]> {
        if !is_phi(&state.functions) {
            return unwritable(
                "only φ can stand here, since no rule in a file changes the functions",
                state.functions.span,
            );
        }
        let globals = self.environment(&state.globals)?;
        let none = Pattern::leaf(Head::Empty, state.globals.span);
        Ok([globals, state.formals.as_ref().map_or(Ok(none), |formals| self.environment(formals))?])
    }

    fn environment(&mut self, written: &Environment) -> Translated {
        let mut map = match written.base {
            Some(base) if letter(&base.name.text()) == Some('φ') => {
                return unwritable("φ holds functions, and cannot stand here", base.span);
            }
            Some(base) => self.metavariable(base, Sort::Environment)?,
            None => Pattern::leaf(Head::Empty, written.span),
        };
        for (key, value) in written.updates.iter().flatten() {
            map = match is_dots(*key) {
                true => Pattern { head: Head::Ellipsis, parts: vec![map], span: key.span },
                false => {
                    let parts = vec![map, self.name(*key)?, self.formula(value)?];
                    Pattern { head: Head::Update, parts, span: written.span }
                }
            };
        }
        Ok(map)
    }

    fn expression(&mut self, schema: &Schema, is_definition: bool) -> Translated {
        let (span, integer) = (
            schema.span,
            schema
                .formula
                .as_ref()
                .filter(|formula| matches!(formula.kind, FormulaKind::Literal(_))),
        );
        let (word, parts) = match (schema.head, &schema.parts, integer) {
            (.., Some(integer)) if !is_definition => {
                return Ok(form(LITERAL, vec![self.formula(integer)?], span));
            }
            (Some(word), None, _) if !is_definition => return self.metavariable(word, Sort::Exp),
            (Some(word), Some(parts), _) => (word, parts),
            _ => return Err(Mistake::new(Fault::NoSuchForm, span)),
        };
        let (text, mut shapes) = (word.name.text(), self.forms.named(&word.name.text()));
        let mut patterns = vec![];
        if shapes.is_empty() && self.forms.is_keyword(&text) {
            return unwritable("a rule file cannot mention this form", word.span);
        } else if shapes.is_empty() && self.is_probing {
            return Ok(Pattern::leaf(Head::Hole, span));
        } else if shapes.is_empty() && schema.is_concrete {
            (shapes, patterns) = (vec![APPLY], vec![self.name(word)?]);
        }
        shapes.retain(|shape| [VAL, EXP].contains(shape) == is_definition);
        // With its dots left out, a list is like any other that the form may have.
        let is_elision = |part: &&Schema| part.head.is_some_and(is_dots);
        let elisions = parts.iter().filter(is_elision).count();
        let count = patterns.len() + parts.len() - elisions;
        let takes = |&shape: &usize| {
            self.forms.sorts(shape, count).is_some() && (elisions == 0 || self.forms.repeats(shape))
        };
        let Some(shape) = shapes.iter().copied().find(takes) else {
            let fault = shapes.first().map_or(Fault::NoSuchForm, |&shape| {
                Fault::PartCount(self.forms.fewest_parts(shape))
            });
            return Err(Mistake::new(fault, if shapes.is_empty() { word.span } else { span }));
        };
        let mut sorts =
            self.forms.sorts(shape, count).unwrap_or_default().into_iter().skip(patterns.len());
        for part in parts {
            let sort = if is_elision(&part) { Some(Sort::Name) } else { sorts.next() };
            patterns.push(match (sort, part) {
                (Some(Sort::Name), &Schema { head: Some(name), parts: None, .. }) => {
                    self.name(name)?
                }
                (Some(Sort::Name), _) => return unwritable("a name belongs here", part.span),
                (Some(Sort::Value), Schema { formula: Some(formula), .. }) => {
                    self.formula(formula)?
                }
                (Some(Sort::Value), _) => return unwritable("a value belongs here", part.span),
                _ => self.expression(part, false)?,
            });
        }
        Ok(form(shape, patterns, span))
    }

    fn fact(&mut self, fact: &Fact) -> Translated {
        let equation =
            |parts| Pattern { head: Head::Compare(Relation::Equal), parts, span: fact.span };
        let phi = || Pattern::leaf(Head::Defined(Name::new("φ"), 0), fact.span);
        let meaning_of = |name, meaning| {
            equation(vec![
                Pattern { head: Head::Lookup, parts: vec![phi(), name], span: fact.span },
                meaning,
            ])
        };
        let here = |name: Name| Ident { name, span: fact.span };
        Ok(match &fact.kind {
            FactKind::Member { name, environment, holds } => {
                let parts = vec![
                    self.name(*name)?,
                    if is_phi(environment) { phi() } else { self.environment(environment)? },
                ];
                Pattern { head: Head::Member(*holds), parts, span: fact.span }
            }
            FactKind::Compare(left, relation, right) => Pattern {
                head: Head::Compare(*relation),
                parts: self.sides([left, right], *relation)?,
                span: fact.span,
            },
            FactKind::Same(left, right) => {
                equation(vec![self.environment(left)?, self.environment(right)?])
            }
            FactKind::Primitive { name, primitive } => meaning_of(
                self.name(*name)?,
                form(PRIMITIVE, vec![self.name(here(*primitive))?], fact.span),
            ),
            FactKind::User { name, formals, body: Some(body) } => {
                let formals = formals
                    .iter()
                    .flat_map(|list| list.text().split(',').map(Name::new).collect::<Vec<_>>());
                let mut parts = formals
                    .map(|formal| self.name(here(formal)))
                    .collect::<Translated<Vec<_>>>()?;
                parts.push(self.expression(&self.rule.schemas[&body.span], false)?);
                meaning_of(self.name(*name)?, form(USER, parts, fact.span))
            }
            FactKind::Words(words) => {
                let inside = |(before, after, _): &(&str, &str, _)| {
                    words
                        .strip_prefix(before)
                        .unwrap_or(words)
                        .strip_suffix(after)
                        .filter(|word| letter(word).is_some())
                };
                let found = (FIRST_EFFECT..).zip(&EFFECTS).filter(|(_, (before, ..))| {
                    words.starts_with(before) || words.ends_with("read")
                });
                let Some((shape, value)) =
                    found.into_iter().find_map(|(shape, effect)| Some((shape, inside(effect)?)))
                else {
                    return unwritable(
                        "what is printed or read is one metavariable, as in `v printed`",
                        fact.span,
                    );
                };
                form(
                    shape,
                    vec![self.metavariable(here(Name::new(value)), Sort::Value)?],
                    fact.span,
                )
            }
            FactKind::User { .. }
            | FactKind::Plain(_)
            | FactKind::Holds(_)
            | FactKind::SameProgram { .. }
            | FactKind::Prints(_) => {
                return unwritable("a rule file has no such side condition", fact.span);
            }
        })
    }

    /// Names and expressions can be equal or not too.
    fn sides(&mut self, sides: [&Formula; 2], relation: Relation) -> Translated<Vec<Pattern>> {
        let word = |side: &Formula| {
            if let FormulaKind::Name(word) = side.kind { Some(word) } else { None }
        };
        let known = sides
            .iter()
            .filter_map(|side| self.sort_of(word(side)?))
            .find(|&sort| sort != Sort::Value);
        let side = |side: &Formula| match (
            word(side),
            known.filter(|_| matches!(relation, Relation::Equal | Relation::Unequal)),
        ) {
            (Some(word), Some(Sort::Name)) => self.name(word),
            (Some(word), Some(sort)) => self.metavariable(word, sort),
            _ => self.formula(side),
        };
        sides.into_iter().map(side).collect()
    }

    fn formula(&mut self, formula: &Formula) -> Translated {
        let (head, parts) = match &formula.kind {
            FormulaKind::Literal(literal) => return integer(literal, formula.span),
            FormulaKind::Name(name) => return self.metavariable(*name, Sort::Value),
            FormulaKind::Lookup(environment, name) => {
                (Head::Lookup, vec![self.environment(environment)?, self.name(*name)?])
            }
            FormulaKind::Apply(symbol, operands) => {
                let operators = [
                    ("+", Operator::Add),
                    ("-", Operator::Subtract),
                    ("*", Operator::Multiply),
                    ("/", Operator::Divide),
                ];
                let Some((_, operator)) = operators.into_iter().find(|(known, _)| known == symbol)
                else {
                    return unwritable(
                        "a rule's arithmetic is `+`, `-`, `×` and `÷`",
                        formula.span,
                    );
                };
                let zero = (operands.len() == 1)
                    .then(|| Ok(Pattern::leaf(Head::Integer(0), formula.span)));
                (
                    Head::Operator(operator),
                    zero.into_iter()
                        .chain(operands.iter().map(|operand| self.formula(operand)))
                        .collect::<Translated<_>>()?,
                )
            }
        };
        Ok(Pattern { head, parts, span: formula.span })
    }

    /// One letter is a metavariable, and so is a part of the form that the rule adds. Any other word, such as `it`, is itself.
    fn name(&mut self, word: Ident) -> Translated {
        if is_dots(word) {
            return Ok(Pattern::leaf(Head::Ellipsis, word.span));
        }
        let own = subject(self.rule).filter(|schema| {
            schema.head.is_some_and(|head| {
                self.forms.named(&head.name.text()).iter().all(|&shape| shape > USER)
            })
        });
        let is_part = own
            .and_then(|schema| schema.parts.as_ref())
            .is_some_and(|parts| parts.iter().any(|part| part.head == Some(word)));
        match is_part || letter(&word.name.text()).is_some() {
            true => self.metavariable(word, Sort::Name),
            false => Ok(Pattern::leaf(Head::Name(word.name), word.span)),
        }
    }

    fn metavariable(&mut self, word: Ident, sort: Sort) -> Translated {
        if let Some(other) = self.sort_of(word).filter(|&other| other != sort) {
            return Err(Mistake::new(
                Fault::TwoSorts {
                    name: spelt(&word.name.text()),
                    here: sort.noun(),
                    elsewhere: other.noun(),
                },
                word.span,
            ));
        }
        Ok(Pattern::leaf(
            Head::Meta(self.metavariables.number(spelt(&word.name.text()), Some(sort as usize))),
            word.span,
        ))
    }

    fn sort_of(&self, word: Ident) -> Option<Sort> {
        let name = spelt(&word.name.text());
        self.metavariables.0.iter().find(|known| known.name == name)?.sort.map(Sort::numbered)
    }
}

fn integer(literal: &Literal, span: Span) -> Translated {
    if let Literal::Word(word) = literal
        && let Ok(integer) = word.trim().parse::<i32>()
    {
        return Ok(Pattern::leaf(Head::Integer(integer.into()), span));
    }
    unwritable("a value is a 32-bit integer, a metavariable, `ρ(x)`, or arithmetic on those", span)
}

pub(super) fn is_dots(word: Ident) -> bool {
    DOTS.contains(&&*word.name.text())
}

fn is_phi(environment: &Environment) -> bool {
    environment.updates.is_empty()
        && environment.base.is_some_and(|base| spelling(&base.name.text()) == "φ")
}

fn form(shape: usize, parts: Vec<Pattern>, span: Span) -> Pattern {
    Pattern { head: Head::Shape(shape), parts, span }
}

fn unwritable<T>(reason: &'static str, span: Span) -> Translated<T> {
    Err(Mistake::new(Fault::Unwritable(reason), span))
}
