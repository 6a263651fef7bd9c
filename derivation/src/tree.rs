//! The proof tree. It is kept flat, so that no depth of proof is a danger to the stack.

use crate::condition::SideCondition;
use crate::notation::{Atom, Metavariable, Notation, spaced};
use crate::{Rule, remark::Remark};
use impcore_ast::Span;
use std::rc::Rc;

/// A derivation, whole or as far as it got.
#[derive(Debug, Default)]
pub struct Derivation {
    /// The root first; each node before its premises.
    pub(crate) nodes: Vec<Node>,
    /// Each differs from the others, and comes after any that it mentions.
    pub(crate) environments: Vec<Environment>,
    /// What a file must say before the judgments make sense, such as the definitions in φ.
    pub(crate) preamble: Vec<String>,
    /// Whether the outline lists environments by name, as it must if closures hold them.
    pub(crate) names_environments: bool,
    /// What each case assumes. If there are any, the root stands for no rule, and its premises are their trees.
    /// An empty one assumes nothing new, and has no heading.
    pub(crate) cases: Vec<Notation>,
    /// What a drawing says after `where`, besides the names that it makes up.
    pub(crate) legend: Vec<Notation>,
    /// The room that a drawing has, in characters, if that is not its format's usual.
    pub(crate) width: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub rule: Option<&'static Rule>,
    /// The judgment up to and including its arrow.
    pub question: Notation,
    /// The rest of it, if evaluation got that far.
    pub answer: Option<Notation>,
    pub conditions: Vec<Condition>,
    pub premises: Vec<usize>,
    pub depth: usize,
    pub span: Span,
    pub mark: Option<Mark>,
    /// The rule's name as somebody wrote it.
    pub written: Option<Rc<str>>,
    pub remark: Option<Remark>,
}

#[derive(Debug)]
pub(crate) struct Condition {
    pub says: SideCondition,
    /// How many premises come before it.
    pub after: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// No rule applies here.
    Stuck,
    /// A limit was reached here.
    CutOff,
    /// Its premises hold, but are not shown.
    Folded,
    /// A leaf that is shown as only its expression and its value.
    Brief,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Environment {
    /// Such as ξ or Γ.
    pub symbol: Metavariable,
    /// Whether the bindings are updates to the unknown environment that the symbol names.
    pub is_open: bool,
    pub bindings: Rc<[Binding]>,
}

/// A name, and what it stands for.
pub(crate) type Binding = (Atom, Notation);

impl Derivation {
    /// Adds a line to those that the outline starts with.
    pub fn require(&mut self, line: String) {
        self.preamble.push(line);
    }

    #[doc(hidden)]
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Says how many characters a drawing may have across.
    #[doc(hidden)]
    pub fn set_width(&mut self, width: usize) {
        self.width = Some(width);
    }

    /// Shortens each premise that is a leaf and changes nothing to `x ⇓ 3`.
    #[doc(hidden)]
    pub fn fold_leaves(&mut self) {
        let root = usize::from(!self.cases.is_empty());
        for node in self
            .nodes
            .iter_mut()
            .filter(|node| node.depth > root && node.premises.is_empty() && node.mark.is_none())
        {
            if let Some([question, answer]) = node.in_brief() {
                node.question = question;
                node.answer = Some(answer);
                node.conditions.clear();
                node.mark = Some(Mark::Brief);
            }
        }
    }

    /// As plain text, with environments written out down to `levels` inside one another.
    pub(crate) fn written_out(&self, atoms: &[Atom], levels: usize) -> String {
        let mut text = String::new();
        for atom in atoms {
            match atom.as_environment().map(|index| &self.environments[index]) {
                Some(environment) if levels > 0 || environment.bindings.is_empty() => {
                    text += &self.written_out(&environment.in_full(), levels.saturating_sub(1))
                }
                _ => text += &atom.spelling(),
            }
        }
        text
    }
}

impl Environment {
    pub(crate) fn in_full(&self) -> Notation {
        let base = self.is_open.then(|| self.symbol.clone().into());
        let updates =
            (!self.is_open || !self.bindings.is_empty()).then(|| braces(self.bindings.iter()));
        base.into_iter().chain(updates.into_iter().flatten()).collect()
    }
}

impl Node {
    pub(crate) fn new(question: Notation, depth: usize, span: Span) -> Node {
        let (rule, answer, conditions, premises, mark, written, remark) = Default::default();
        Node { rule, question, answer, conditions, premises, depth, span, mark, written, remark }
    }

    /// The whole judgment, with `?` for an answer that was never reached.
    pub(crate) fn conclusion(&self) -> Notation {
        [&self.question[..], self.answer.as_deref().unwrap_or(&[Atom::symbol("?")])].concat()
    }

    /// The two sides of `x ⇓ 3`, if the judgment says no more than that.
    fn in_brief(&self) -> Option<[Notation; 2]> {
        let answer = self.answer.as_ref()?;
        let is_unchanged =
            |atom: &Atom| atom.as_environment().is_none() || self.question.contains(atom);
        // A closure's environment is part of its value.
        let is_closure = answer.len() > 1 && !self.question.contains(&answer[0]);
        let ending = self.question.rsplit(Atom::is_part).next()?;
        if is_closure || ending.is_empty() || !answer.iter().all(is_unchanged) {
            return None;
        }
        let mut question = vec![only_program(&self.question)?];
        question.extend(ending.iter().skip_while(|atom| atom.is_symbol("⟩")).cloned());
        Some([question, vec![only_program(answer)?]])
    }

    /// What stands beside the bar.
    pub(crate) fn label(&self) -> &str {
        match (self.mark, self.rule) {
            (Some(Mark::Stuck), _) => "STUCK",
            (Some(Mark::CutOff), _) => "CUT OFF",
            (_, Some(rule)) => rule.name,
            (_, None) => self.written.as_deref().unwrap_or("?"),
        }
    }

    pub(crate) fn is_failure(&self) -> bool {
        matches!(self.mark, Some(Mark::Stuck | Mark::CutOff))
    }
}

fn only_program(atoms: &[Atom]) -> Option<Atom> {
    let mut programs = atoms.iter().filter(|atom| atom.is_program());
    let first = programs.next()?;
    programs.next().is_none().then(|| first.clone())
}

/// `{x ↦ 1, y ↦ 2}`
pub(crate) fn braces<'a>(bindings: impl Iterator<Item = &'a Binding>) -> Notation {
    let comma = [Atom::symbol(","), Atom::Space];
    let arrow = spaced(Atom::symbol("↦"));
    let mut atoms = vec![Atom::symbol("{")];
    for (index, (name, meaning)) in bindings.enumerate() {
        if index > 0 {
            atoms.extend_from_slice(&comma);
        }
        atoms.push(name.clone());
        atoms.extend_from_slice(&arrow);
        atoms.extend_from_slice(meaning);
    }
    atoms.push(Atom::symbol("}"));
    atoms
}
