//! What each side can call of the other's.
//!
//! Both run in one interpreter. The teacher's file is parsed in a namespace, so its `helper` is
//! another name than the student's. To show one side a function is to bind that side's name to it.

use crate::assignment::Assignment;
use crate::clock::Clock;
use impcore_ast::impcore::{Def, DefKind, UserFunction};
use impcore_ast::{Name, Namespace};
use impcore_eval::impcore::{Error, Function, Interpreter};
use impcore_eval::{Limits, Silent};
use impcore_session::Context;
use impcore_session::impcore::{ImpcoreSession, initial};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub(super) struct Scopes {
    teachers: Namespace,
    /// The untouched initial basis, by the teacher's names. Empty unless the tests are sealed.
    basis: HashMap<Name, Function>,
    /// For each problem, the student's versions of the predefined functions that it `defines`.
    replacements: Vec<Vec<(Name, Function)>>,
    problem: Option<usize>,
    /// The teacher's name for each function that the student's code can call, and the student's name.
    provided: HashMap<Name, Name>,
}

impl Scopes {
    /// All is shared, but for the functions that both sides define.
    pub(super) fn open(
        mut teachers: Namespace,
        both_define: &[Name],
        session: &mut ImpcoreSession,
    ) -> Scopes {
        let interpreter = &mut session.interpreter;
        for &name in both_define {
            let teachers_name = teachers.enter(|| Name::new(&name.text()));
            share_function(name, teachers_name, interpreter);
            share_global(name, teachers_name, interpreter);
        }
        let (basis, replacements, provided) = Default::default();
        Scopes { teachers, basis, replacements, problem: None, provided }
    }

    /// Gives the teacher a basis of their own, and the student what is provided.
    pub(super) fn sealed(
        mut teachers: Namespace,
        assignment: &Assignment,
        session: &mut ImpcoreSession,
        limits: &Limits,
        clock: &Clock,
    ) -> Scopes {
        // In a third namespace, so that `<=` keeps its own `not` even where a problem defines that.
        let untouched =
            Namespace::default().enter(|| initial(session.dialect, limits, session.basis));
        let functions = untouched.environments().functions.iter();
        let basis: HashMap<Name, Function> = teachers.enter(|| {
            functions.map(|(name, function)| (Name::new(&name.text()), function.clone())).collect()
        });
        let interpreter = &mut session.interpreter;
        let by_teachers_names = basis.iter().map(|(name, function)| (*name, function));
        for (name, function) in untouched.environments().functions.iter().chain(by_teachers_names) {
            interpreter.bind_function(name, function.clone());
        }
        for item in assignment.items().into_iter().filter(|_| !assignment.provides.is_empty()) {
            clock.allow_form();
            // A form that needs the student's functions goes wrong now, and is run again after them.
            let _ = teachers.enter(|| interpreter.run(&item.def, &mut Silent));
        }
        let own: HashSet<Name> = assignment.functions().map(|function| function.name).collect();
        let mut provided = HashMap::new();
        for name in assignment.provides.iter().map(|provided| provided.name) {
            let students_name = Name::new(&name.text());
            share_global(name, students_name, interpreter);
            if own.contains(&name) {
                share_function(name, students_name, interpreter);
                provided.insert(name, students_name);
            }
        }
        Scopes { teachers, basis, replacements: vec![], problem: None, provided }
    }

    /// Lets sealed tests call the student's `functions`.
    pub(super) fn show_the_students(
        &mut self,
        assignment: &Assignment,
        functions: &[Rc<UserFunction>],
        session: &mut ImpcoreSession,
    ) {
        if !assignment.is_sealed() {
            return;
        }
        let own: HashSet<Name> = assignment.functions().map(|function| function.name).collect();
        let mut predefined = HashMap::new();
        for function in functions {
            self.provided.retain(|_, students_name| *students_name != function.name.name);
            let name = self.teachers.enter(|| Name::new(&function.name.name.text()));
            if self.basis.contains_key(&name) {
                predefined.insert(name, Function::User(function.clone()));
            } else if !own.contains(&name) {
                session.interpreter.bind_function(name, Function::User(function.clone()));
            }
        }
        let replacement = |name: Name| Some((name, predefined.get(&name)?.clone()));
        let problems = assignment.problems.iter();
        self.replacements = problems
            .map(|problem| problem.defines.iter().filter_map(|f| replacement(f.name)).collect())
            .collect();
    }

    pub(super) fn enter_problem(&mut self, problem: Option<usize>, session: &mut ImpcoreSession) {
        let left = std::mem::replace(&mut self.problem, problem);
        if left != problem {
            for (name, _) in left.into_iter().flat_map(|index| &self.replacements[index]) {
                session.interpreter.bind_function(*name, self.basis[name].clone());
            }
            for (name, function) in problem.into_iter().flat_map(|index| &self.replacements[index])
            {
                session.interpreter.bind_function(*name, function.clone());
            }
        }
    }

    /// Runs one of the teacher's forms.
    pub(super) fn run(
        &mut self,
        def: &Def,
        session: &mut ImpcoreSession,
        context: &mut Context,
    ) -> Result<(), Box<Error>> {
        self.teachers.enter(|| session.interpreter.run(def, context))?;
        if let DefKind::Define(function) = &def.kind
            && let Some(&students_name) = self.provided.get(&function.name.name)
        {
            share_function(function.name.name, students_name, &mut session.interpreter);
        }
        Ok(())
    }

    pub(super) fn is_predefined(&self, teachers_name: Name) -> bool {
        self.basis.contains_key(&teachers_name)
    }
}

fn share_function(name: Name, other: Name, interpreter: &mut Interpreter) {
    if let Some(function) = interpreter.environments().functions.get(name).cloned() {
        interpreter.bind_function(other, function);
    }
}

/// The other side gets a copy.
fn share_global(name: Name, other: Name, interpreter: &mut Interpreter) {
    if let Some(&value) = interpreter.environments().globals.get(name) {
        interpreter.bind_global(other, value);
    }
}
