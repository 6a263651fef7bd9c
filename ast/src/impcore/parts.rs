//! A simpler view of a form than its layout, with no binders and no groups.

use super::syntax::{Element, Exp, Layout};
use crate::Ident;

/// Any expression, seen only as what it is made of.
pub enum Parts<'a> {
    /// The form's name and its one word.
    Word(&'static str, &'a dyn std::fmt::Display),
    /// A keyword and what follows it, in brackets.
    Keyword(&'static str, Vec<Part<'a>>),
    /// The form's name and what stands in its brackets.
    List(&'static str, Vec<Part<'a>>),
}

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Exp(&'a Exp),
    /// A variable that the form assigns to.
    Variable(Ident),
    Function(Ident),
}

impl Exp {
    pub fn parts(&self) -> Parts<'_> {
        let parts = || self.layout().ungrouped().into_iter().filter_map(part).collect();
        match self.layout() {
            Layout::Word(form, word) => Parts::Word(form, word),
            Layout::Keyword(keyword, _) => Parts::Keyword(keyword, parts()),
            Layout::List(form, _) => Parts::List(form, parts()),
        }
    }
}

impl<'a> Parts<'a> {
    /// The form's name, such as `if` or `apply`.
    pub fn form(&self) -> &'static str {
        match self {
            Parts::Word(form, _) | Parts::Keyword(form, _) | Parts::List(form, _) => form,
        }
    }

    pub fn into_inner(self) -> Vec<Part<'a>> {
        match self {
            Parts::Word(..) => vec![],
            Parts::Keyword(_, parts) | Parts::List(_, parts) => parts,
        }
    }
}

fn part(element: Element) -> Option<Part> {
    match element {
        Element::Exp(exp) | Element::Scope(_, exp) => Some(Part::Exp(exp)),
        Element::Variable(name) => Some(Part::Variable(name)),
        Element::Function(name) => Some(Part::Function(name)),
        Element::Binder(_) | Element::Group(_) | Element::Fixed(_) => None,
    }
}
