//! Finds unbound names and wrong argument counts without running the program.
//!
//! Functions are looked up at each call, so a body is judged against every definition that is in
//! force at some time while it is. When in doubt, nothing is reported.

use super::amendments::Amendments;
use super::warnings::{self, Warning};
use crate::impcore::{Environments, Function, Interpreter, Problem, Value};
use impcore_ast::impcore::{
    AddedForm, Def, DefKind, Exp, ExpKind, Mention, Test, Usage, UserFunction,
};
use impcore_ast::{Dialect, Extension, Language, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{ops::Range, rc::Rc};

#[non_exhaustive]
pub enum Finding<'a> {
    /// Evaluating `culprit`, in the body of `within` if that is given, would fail.
    Error {
        problem: Problem,
        culprit: &'a Exp,
        within: Option<&'a UserFunction>,
    },
    Warning(Warning),
}

/// Is shown a program's forms in the order in which they would run.
pub struct Checker {
    dialect: Dialect,
    /// The names defined so far. The globals' values mean nothing.
    environments: Environments,
    basis: Environments,
    /// The program's own functions, in order. An index into this serves as a time.
    defined: Vec<Rc<UserFunction>>,
    times: FxHashMap<Name, Vec<usize>>,
    /// Names whose meaning cannot be known: broken definitions, and in Kamin's language any that is set.
    unknown: FxHashSet<Name>,
    /// A used file could not be read, so any name might be defined.
    is_incomplete: bool,
    /// Functions whose bodies have been followed from a top-level call.
    followed: FxHashSet<Name>,
    /// Under a rule file, nothing is assumed about which parts of an expression are evaluated.
    amendments: Option<Rc<dyn Amendments>>,
}

type Report<'r> = &'r mut dyn FnMut(Finding, &Environments);

impl Checker {
    /// Starts from what `interpreter` has defined, which should be the initial basis.
    pub fn new(interpreter: &Interpreter) -> Checker {
        let amendments = interpreter.amendments.clone();
        let bound = amendments.as_ref().map_or(Some(&[][..]), |amendments| amendments.names());
        let keywords = interpreter.added_forms().iter().map(|form| Name::new(form.keyword));
        Checker {
            dialect: interpreter.dialect,
            environments: interpreter.environments.clone(),
            basis: interpreter.environments.clone(),
            defined: vec![],
            times: FxHashMap::default(),
            unknown: keywords.chain(bound.into_iter().flatten().copied()).collect(),
            is_incomplete: bound.is_none(),
            followed: FxHashSet::default(),
            amendments,
        }
    }

    /// Checks what a form evaluates at once, and notes what it defines.
    pub fn visit(&mut self, def: &Def, report: Report) {
        if self.dialect.language == Language::Kamin {
            let mentions = def.exps().into_iter().flat_map(Exp::mentions);
            let assigned = mentions.filter(|mention| mention.usage == Usage::Set);
            self.unknown.extend(assigned.map(|mention| mention.name.name));
        }
        if let Some(amendments) = &self.amendments {
            for exp in def.exps().into_iter().flat_map(Exp::descendants) {
                self.unknown.extend(
                    AddedForm::of(exp, amendments.forms())
                        .into_iter()
                        .flat_map(|form| form.names(exp)),
                );
            }
        }
        match &def.kind {
            DefKind::Define(function) => return self.define(function, report),
            DefKind::Test(Test::Error(_)) => return,
            DefKind::Broken(name) => return self.unknown.extend(name.map(|ident| ident.name)),
            DefKind::Val(..)
            | DefKind::Exp(_)
            | DefKind::Test(_)
            | DefKind::Use(_)
            | DefKind::Quit => {}
        }
        for exp in def.exps() {
            let now = self.defined.len();
            self.check(exp, None, now..now, report);
            if self.amendments.is_none() {
                self.follow_calls(exp, report);
            }
        }
        if let DefKind::Val(x, _) = def.kind {
            self.environments.globals.bind(x.name, Value::Int(0));
        } else if matches!(def.kind, DefKind::Exp(_)) && self.dialect.language != Language::Kamin {
            self.environments.globals.bind(Name::new("it"), Value::Int(0));
        }
    }

    /// All that has been defined, and whether anything else may have been.
    #[doc(hidden)]
    pub fn knowledge(&self) -> (Environments, bool) {
        (self.environments.clone(), self.is_incomplete)
    }

    /// Notes that part of the program could not be read.
    pub fn skip_unreadable_file(&mut self) {
        self.is_incomplete = true;
    }

    /// Checks the bodies of the functions, now that every definition is known.
    pub fn finish(self, report: Report) {
        for (time, function) in self.defined.iter().enumerate() {
            let times = &self.times[&function.name.name];
            let replaced = times.get(times.partition_point(|&other| other <= time));
            let in_force = time + 1..replaced.copied().unwrap_or(self.defined.len());
            self.check(&function.body, Some(function), in_force, report);
        }
    }

    fn define(&mut self, function: &Rc<UserFunction>, report: Report) {
        let name = function.name.name;
        for warning in warnings::about(function, &self.basis, &self.environments) {
            if self.amendments.is_none() || !matches!(warning, Warning::StrictRecursion { .. }) {
                report(Finding::Warning(warning), &self.environments);
            }
        }
        if self
            .amendments
            .iter()
            .flat_map(|amendments| amendments.forms())
            .any(|form| name.is(form.keyword))
        {
            report(Finding::Warning(Warning::HiddenByForm(function.name)), &self.environments);
        }
        self.times.entry(name).or_default().push(self.defined.len());
        self.defined.push(function.clone());
        self.followed.remove(&name);
        if self.dialect.language == Language::Kamin {
            self.environments.globals.bind(name, Value::Int(0));
        } else {
            self.environments.functions.bind(name, Function::User(function.clone()));
        }
    }

    /// Checks an expression that may run after any number of definitions in `when`, ends included.
    fn check(&self, exp: &Exp, within: Option<&UserFunction>, when: Range<usize>, report: Report) {
        let formals = formals_of(within);
        for (culprit, mentions) in exp.with_mentions() {
            let problem = self
                .unbound(&mentions, &formals)
                .or_else(|| self.miscounted(culprit, &formals, &when))
                .or_else(|| Problem::misshapen(culprit, self.amendments.as_ref()?.forms()));
            if let Some(problem) = problem {
                report(Finding::Error { problem, culprit, within }, &self.environments);
            }
        }
    }

    /// Looks in the bodies that a top-level expression is sure to reach for names not defined yet.
    fn follow_calls(&mut self, exp: &Exp, report: Report) {
        let mut pending = self.newly_called(exp);
        while let Some(function) = pending.pop() {
            let (within, formals) = (Some(&*function), formals_of(Some(&function)));
            for culprit in warnings::always_evaluated(&function.body) {
                if let Some(problem) = self.unbound(&culprit.own_mentions(&[]), &formals) {
                    report(Finding::Error { problem, culprit, within }, &self.environments);
                }
            }
            pending.extend(self.newly_called(&function.body));
        }
    }

    fn newly_called(&mut self, exp: &Exp) -> Vec<Rc<UserFunction>> {
        let callees = warnings::always_evaluated(exp).filter_map(|exp| {
            let ExpKind::Apply(f, _) = exp.kind else { return None };
            self.times.get(&f.name).filter(|_| !self.unknown.contains(&f.name))?.last()
        });
        let functions = callees.map(|&time| self.defined[time].clone());
        functions.filter(|function| self.followed.insert(function.name.name)).collect()
    }

    /// The first of these names that has no meaning.
    fn unbound(&self, mentions: &[Mention], formals: &FxHashSet<Name>) -> Option<Problem> {
        let may_exist = |name: Name| self.is_incomplete || self.unknown.contains(&name);
        let creates_variables =
            self.dialect.has(Extension::Awk) || self.dialect.has(Extension::Icon);
        let is_variable = |name: Name| {
            creates_variables
                || formals.contains(&name)
                || self.environments.globals.get(name).is_some()
                || may_exist(name)
        };
        let is_function = |name| self.environments.functions.get(name).is_some() || may_exist(name);
        mentions.iter().filter(|mention| mention.binder.is_none()).find_map(
            |&Mention { name: x, usage, .. }| match usage {
                Usage::Read => (!is_variable(x.name)).then_some(Problem::UnboundVariable(x)),
                Usage::Set => (!is_variable(x.name)).then_some(Problem::SetUnbound(x)),
                Usage::Call => (!is_function(x.name)).then_some(Problem::UndefinedFunction(x)),
                Usage::Bind => None,
            },
        )
    }

    /// A call that fits none of the definitions which it could reach.
    fn miscounted(
        &self,
        exp: &Exp,
        formals: &FxHashSet<Name>,
        when: &Range<usize>,
    ) -> Option<Problem> {
        let (name, found, is_built_in) = if let ExpKind::Apply(f, actuals) = &exp.kind {
            (f.name, actuals.len(), self.dialect.language == Language::Kamin)
        } else if let ExpKind::Call(head, actuals) = &exp.kind
            && let ExpKind::Var(name) = head.kind
            && !formals.contains(&name)
        {
            (name, actuals.len(), false)
        } else {
            return None;
        };
        if !is_built_in && (self.is_incomplete || self.unknown.contains(&name)) {
            return None;
        }
        let times = self.times.get(&name).filter(|_| !is_built_in).map_or(&[][..], Vec::as_slice);
        let [before_start, before_end] =
            [when.start, when.end].map(|limit| times.partition_point(|&time| time < limit));
        let predefined = self.basis.functions.get(name).filter(|_| before_start == 0).cloned();
        let own = times[before_start.saturating_sub(1)..before_end].iter();
        let mut misfit = None;
        for function in predefined
            .into_iter()
            .chain(own.map(|&time| Function::User(self.defined[time].clone())))
        {
            if function.arity() == found {
                return None;
            }
            misfit = Some(Problem::ArgumentCount { function, found });
        }
        misfit
    }
}

fn formals_of(function: Option<&UserFunction>) -> FxHashSet<Name> {
    let names =
        function.into_iter().flat_map(|function| function.formals.iter().chain(&function.locals));
    names.map(|ident| ident.name).collect()
}
