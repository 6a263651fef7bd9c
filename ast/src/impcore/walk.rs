//! Going over an expression by its [`Layout`], so that these walks serve every form.

use super::syntax::{Element, Exp, ExpKind, Layout};
use crate::{Ident, Span};

/// A name, where a form reads it, sets it, calls it or makes it.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Mention {
    pub name: Ident,
    pub usage: Usage,
    /// Where a form inside the expression binds this variable. A function's formals are outside.
    pub binder: Option<Span>,
}

#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Read,
    Set,
    Call,
    Bind,
}

impl Exp {
    /// The expressions directly inside this one, in the order written.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Exp> {
        self.layout().ungrouped().into_iter().filter_map(|element| element.exp())
    }

    /// This expression and all that are inside it, in the order written.
    pub fn descendants(&self) -> impl Iterator<Item = &Exp> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let exp = pending.pop()?;
            pending.extend(exp.children().rev());
            Some(exp)
        })
    }

    /// The [descendants](Self::descendants), each with the names that it mentions itself.
    #[doc(hidden)]
    pub fn with_mentions(&self) -> impl Iterator<Item = (&Exp, Vec<Mention>)> {
        // Each waits with how much of `scope` is around its form, and the binders that its form adds.
        let (mut pending, mut scope) = (vec![(self, 0, vec![])], vec![]);
        std::iter::from_fn(move || {
            let (exp, outer, binders) = pending.pop()?;
            scope.truncate(outer);
            scope.extend(binders);
            let mentions = exp.own_mentions(&scope);
            for element in exp.layout().ungrouped().into_iter().rev() {
                match element {
                    Element::Exp(inner) => pending.push((inner, scope.len(), vec![])),
                    Element::Scope(binders, inner) => pending.push((inner, scope.len(), binders)),
                    Element::Variable(_) | Element::Function(_) | Element::Binder(_) => {}
                    Element::Group(_) | Element::Fixed(_) => {}
                }
            }
            Some((exp, mentions))
        })
    }

    /// Every name in this expression, at any depth.
    #[doc(hidden)]
    pub fn mentions(&self) -> impl Iterator<Item = Mention> {
        self.with_mentions().flat_map(|(_, mentions)| mentions)
    }

    /// The names that this form mentions itself, under the binders in `scope`, innermost last.
    #[doc(hidden)]
    pub fn own_mentions(&self, scope: &[Ident]) -> Vec<Mention> {
        let variable = |name: Ident, usage| {
            let binder = scope.iter().rfind(|binder| **binder == name).map(|binder| binder.span);
            Mention { name, usage, binder }
        };
        if let ExpKind::Var(name) = self.kind {
            return vec![variable(Ident { name, span: self.span }, Usage::Read)];
        }
        let mention = |element| match element {
            Element::Variable(name) => Some(variable(name, Usage::Set)),
            Element::Function(name) => Some(Mention { name, usage: Usage::Call, binder: None }),
            Element::Binder(name) => {
                Some(Mention { name, usage: Usage::Bind, binder: Some(name.span) })
            }
            Element::Exp(_) | Element::Scope(..) | Element::Group(_) | Element::Fixed(_) => None,
        };
        self.layout().ungrouped().into_iter().filter_map(mention).collect()
    }
}

impl Mention {
    /// Whether it is a variable that no form inside the expression binds.
    pub fn is_free_variable(&self) -> bool {
        self.usage != Usage::Call && self.binder.is_none()
    }
}

impl<'a> Layout<'a> {
    /// The form's name, such as `if` or `apply`.
    pub fn form(&self) -> &'static str {
        match self {
            Layout::Word(form, _) | Layout::Keyword(form, _) | Layout::List(form, _) => form,
        }
    }

    /// The elements, with those of each group in its place.
    pub(super) fn ungrouped(self) -> Vec<Element<'a>> {
        match self {
            Layout::Word(..) => vec![],
            Layout::Keyword(_, elements) | Layout::List(_, elements) => ungrouped(elements),
        }
    }
}

impl<'a> Element<'a> {
    pub(super) fn exp(&self) -> Option<&'a Exp> {
        match *self {
            Element::Exp(exp) | Element::Scope(_, exp) => Some(exp),
            Element::Variable(_) | Element::Function(_) | Element::Binder(_) => None,
            Element::Group(_) | Element::Fixed(_) => None,
        }
    }
}

fn ungrouped(elements: Vec<Element>) -> Vec<Element> {
    if !elements.iter().any(|element| matches!(element, Element::Group(_))) {
        return elements;
    }
    let opened = |element| {
        if let Element::Group(inner) = element { ungrouped(inner) } else { vec![element] }
    };
    elements.into_iter().flat_map(opened).collect()
}
