//! Why a problem scores 0 whatever its tests would say: a function is missing, or breaks a ban.

use super::scopes::Scopes;
use crate::assignment::{Assignment, Problem};
use impcore_ast::impcore::{Exp, Mention, Usage, UserFunction};
use impcore_ast::{Extension, Ident, Name, SourceMap, Span};
use impcore_eval::impcore::Function;
use impcore_messages::{Diagnostic, grading as message, words::most_similar};
use impcore_parser::impcore::{Lexeme, lexemes, shapes};
use impcore_session::impcore::ImpcoreSession;
use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

struct Inspection<'a> {
    problem: &'a Problem,
    assignment: &'a Assignment,
    scopes: &'a Scopes,
    session: &'a ImpcoreSession,
    sources: &'a SourceMap,
}

/// `functions` are the student's.
pub(super) fn breach(
    problem: &Problem,
    assignment: &Assignment,
    functions: &[Rc<UserFunction>],
    scopes: &Scopes,
    session: &ImpcoreSession,
    sources: &SourceMap,
) -> Option<Diagnostic> {
    let inspection = Inspection { problem, assignment, scopes, session, sources };
    let written = |name: &str| functions.iter().find(|function| function.name.name.is(name));
    let mut roots = vec![];
    for wanted in problem.defines.iter().map(|wanted| wanted.name.text()) {
        let Some(function) = written(&wanted) else {
            let broken =
                session.broken.iter().copied().rfind(|&span| sources.text(span) == &*wanted);
            let similar = most_similar(&wanted, functions.iter().map(|function| function.name));
            let similar = similar.and_then(|name| written(&name)).map(|function| function.name);
            return Some(message::not_written(&problem.name, &wanted, broken, similar));
        };
        roots.push(function.clone());
    }
    if problem.forbids.is_empty() {
        return None;
    } else if roots.is_empty() {
        roots = inspection.called_by_its_tests();
    }
    inspection.first_banned(roots)
}

impl Inspection<'_> {
    /// Follows calls through everyone's functions, and holds only the student's to the bans.
    fn first_banned(&self, roots: Vec<Rc<UserFunction>>) -> Option<Diagnostic> {
        let mut seen: HashSet<_> = roots.iter().map(Rc::as_ptr).collect();
        let mut pending: VecDeque<_> = roots.into_iter().map(|root| (None, root)).collect();
        while let Some((mut root, function)) = pending.pop_front() {
            if self.is_students(function.name.span) {
                let root = *root.get_or_insert(function.name);
                if let Some((ban, place)) = self.banned_in(&function) {
                    return Some(message::forbidden(
                        &self.problem.name,
                        &ban.text(),
                        place,
                        function.name,
                        root,
                    ));
                }
            }
            let callees =
                self.callees(&function.body).filter(|callee| seen.insert(Rc::as_ptr(callee)));
            pending.extend(callees.map(|callee| (root, callee)));
        }
        None
    }

    /// Where a problem that `defines` nothing starts from.
    fn called_by_its_tests(&self) -> Vec<Rc<UserFunction>> {
        let is_its_own =
            |index: usize| std::ptr::eq(&self.assignment.problems[index], self.problem);
        let items =
            self.assignment.items().into_iter().filter(|item| item.problem.is_some_and(is_its_own));
        items.flat_map(|item| item.def.exps()).flat_map(|exp| self.callees(exp)).collect()
    }

    fn callees(&self, exp: &Exp) -> impl Iterator<Item = Rc<UserFunction>> {
        exp.mentions()
            .filter(|mention| mention.usage == Usage::Call)
            .filter_map(|call| self.user_function(call.name.name))
    }

    /// The teacher's own may not have been defined yet.
    fn user_function(&self, name: Name) -> Option<Rc<UserFunction>> {
        match self.session.interpreter.environments().functions.get(name) {
            Some(Function::User(function)) => Some(function.clone()),
            Some(Function::Primitive(_)) => None,
            None => self.assignment.function(name),
        }
    }

    fn banned_in(&self, function: &UserFunction) -> Option<(Name, Span)> {
        function.body.with_mentions().find_map(|(exp, mentions)| {
            let keyword = self.keyword(exp);
            self.problem.forbids.iter().find_map(|ban| {
                let as_form = keyword.filter(|&word| ban.name.is(self.sources.text(word)));
                let as_name =
                    || mentions.iter().find(|mention| self.breaks(*ban, mention, function));
                Some((ban.name, as_form.or_else(|| Some(as_name()?.name.span))?))
            })
        })
    }

    /// As it is written, so that `&&` is no `if`.
    fn keyword(&self, exp: &Exp) -> Option<Span> {
        let text = self.sources.file(exp.span.file).text();
        let (_, word) = lexemes(text, exp.span.range())
            .filter(|(lexeme, _)| *lexeme != Lexeme::Comment)
            .nth(1)?;
        let is_keyword =
            shapes(self.session.dialect).any(|shape| *shape.keyword == text[word.clone()]);
        is_keyword.then(|| Span::new(exp.span.file, word.start, word.end))
    }

    fn breaks(&self, ban: Ident, mention: &Mention, within: &UserFunction) -> bool {
        let (name, environments) = (mention.name.name, self.session.interpreter.environments());
        if ban.name.is("globals") {
            let is_local = within.formals.iter().chain(&within.locals).any(|x| x.name == name)
                || self.session.dialect.has(Extension::Icon)
                    && environments.globals.get(name).is_none();
            return mention.is_free_variable() && !is_local;
        } else if mention.usage != Usage::Call || !name.is(&ban.name.text()) {
            return false;
        }
        // A helper that only shares its name with a predefined function, or a teacher's, is not that function.
        let is_own =
            self.user_function(name).is_some_and(|callee| self.is_students(callee.name.span));
        let is_wanted =
            self.assignment.problems.iter().any(|problem| problem.defines.contains(&ban));
        let names_another =
            self.scopes.is_predefined(ban.name) || self.assignment.function(ban.name).is_some();
        !(is_own && names_another && !is_wanted)
    }

    fn is_students(&self, span: Span) -> bool {
        span.file != self.session.basis && !self.assignment.files.contains(&span.file)
    }
}
