//! A test file, with all that it uses, once it has been read.

use impcore_ast::impcore::{Def, DefKind, Exp, Mention, Usage, UserFunction};
use impcore_ast::{Dialect, FileId, Ident, Name, Span};
use impcore_messages::Diagnostic;
use std::{collections::BTreeMap, rc::Rc};

pub(crate) struct Assignment {
    pub dialect: Dialect,
    pub script: Script,
    /// With any, the two sides are sealed.
    pub problems: Vec<Problem>,
    pub provides: Vec<Ident>,
    pub files: Vec<FileId>,
    /// The last of each name.
    pub(super) definitions: BTreeMap<Name, Rc<UserFunction>>,
    /// What is wrong with its comments. Without problems, they are only comments.
    pub(super) faults: Vec<Diagnostic>,
    pub(super) first_directive: Option<Span>,
}

/// One file. Its tests run after its steps.
#[derive(Default)]
pub(crate) struct Script {
    pub steps: Vec<Step>,
    pub tests: Vec<Item>,
}

pub(crate) enum Step {
    Form(Item),
    Use(Script),
}

pub(crate) struct Item {
    pub def: Def,
    /// An index into the problems.
    pub problem: Option<usize>,
    pub is_hidden: bool,
}

pub(crate) struct Problem {
    pub name: String,
    pub points: f64,
    pub heading: Span,
    pub defines: Vec<Ident>,
    pub forbids: Vec<Ident>,
}

impl Assignment {
    pub(crate) fn is_sealed(&self) -> bool {
        !self.problems.is_empty()
    }

    /// Every form and test, in the order in which they run.
    pub(crate) fn items(&self) -> Vec<&Item> {
        let mut items = vec![];
        self.script.gather(&mut items);
        items
    }

    pub(crate) fn tests(&self) -> impl Iterator<Item = &Item> {
        self.items().into_iter().filter(|item| matches!(item.def.kind, DefKind::Test(_)))
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = Ident> {
        self.definitions.values().map(|function| function.name)
    }

    pub(crate) fn function(&self, name: Name) -> Option<Rc<UserFunction>> {
        self.definitions.get(&name).cloned()
    }

    pub(crate) fn globals(&self) -> impl Iterator<Item = Ident> {
        let name =
            |item: &Item| if let DefKind::Val(name, _) = item.def.kind { Some(name) } else { None };
        self.items().into_iter().filter_map(name)
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = Ident> {
        let exps = self.items().into_iter().flat_map(|item| item.def.exps());
        let is_call = |mention: &Mention| mention.usage == Usage::Call;
        exps.flat_map(Exp::mentions).filter(is_call).map(|mention| mention.name)
    }
}

impl Script {
    fn gather<'a>(&'a self, items: &mut Vec<&'a Item>) {
        for step in &self.steps {
            match step {
                Step::Form(item) => items.push(item),
                Step::Use(script) => impcore_ast::stack::deeper(|| script.gather(items)),
            }
        }
        items.extend(&self.tests);
    }
}
