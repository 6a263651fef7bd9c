//! Builds a derivation while an evaluator goes through it: up the left, across, down the right.

use crate::condition::SideCondition;
use crate::from_text::{self, PieceReader};
use crate::notation::{Atom, Metavariable, Notation};
use crate::tree::{Condition, Environment, Mark, Node};
use crate::{Derivation, Piece, Rule};
use impcore_ast::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The text that a derivation may hold. A few thousand nodes can each show a very large program.
const MOST_BYTES: usize = 32 << 20;
/// An atom of a term takes more room than its text, so it counts as this much at least.
const LEAST_BYTES_IN_A_TERM: usize = 4;

pub struct Recorder {
    /// Whether programs are to be written in abstract syntax.
    #[doc(hidden)]
    pub is_abstract: bool,
    derivation: Derivation,
    most_nodes: usize,
    deepest: usize,
    /// The nodes that have no answer yet, root first.
    open: Vec<usize>,
    /// How many unfinished judgments lie deeper than is recorded.
    hidden: usize,
    has_failed: bool,
    bytes: usize,
    /// Each environment's index. `sizes` has the length of its text.
    known: FxHashMap<Environment, usize>,
    sizes: Vec<usize>,
    reader: PieceReader,
}

/// The derivation has reached its limit.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Full {
    pub most_nodes: usize,
}

/// How far a recording had got.
#[doc(hidden)]
pub struct Bookmark {
    nodes: usize,
    environments: usize,
    conditions: usize,
    bytes: usize,
}

impl Recorder {
    /// Premises more than `deepest` levels above the root are folded away, and do not count as nodes.
    pub fn new(most_nodes: usize, deepest: Option<usize>) -> Recorder {
        Recorder {
            is_abstract: false,
            derivation: Derivation::default(),
            most_nodes,
            deepest: deepest.unwrap_or(usize::MAX),
            open: vec![],
            hidden: 0,
            has_failed: false,
            bytes: 0,
            known: FxHashMap::default(),
            sizes: vec![],
            reader: PieceReader::default(),
        }
    }

    /// An empty one with the same settings.
    #[doc(hidden)]
    #[must_use]
    pub fn like_this(&self) -> Recorder {
        Recorder {
            is_abstract: self.is_abstract,
            ..Recorder::new(self.most_nodes, Some(self.deepest))
        }
    }

    #[doc(hidden)]
    pub fn most_nodes(&self) -> usize {
        self.most_nodes
    }

    /// Makes the outline list environments by name and not write them out.
    pub fn name_environments(&mut self) {
        self.derivation.names_environments = true;
    }

    /// Starts a judgment, as a premise of the one that is open.
    pub fn open(
        &mut self,
        span: Span,
        question: impl FnOnce(&mut Recorder) -> Vec<Piece>,
    ) -> Result<(), Full> {
        if self.open.len() > self.deepest {
            self.hidden += 1;
            self.innermost().into_iter().for_each(|node| node.mark = Some(Mark::Folded));
            return Ok(());
        }
        let index = self.derivation.nodes.len();
        if index > 0 && (index >= self.most_nodes || self.is_overfull()) {
            return Err(Full { most_nodes: self.most_nodes });
        }
        let question = self.charged(question);
        self.bytes += self.open.len() / 8;
        self.innermost().into_iter().for_each(|node| node.premises.push(index));
        self.derivation.nodes.push(Node::new(question, self.open.len(), span));
        self.open.push(index);
        Ok(())
    }

    pub fn by(&mut self, rule: &'static Rule) {
        if let (false, Some(node)) = (self.is_hiding(), self.innermost()) {
            node.rule = Some(rule);
        }
    }

    pub fn given(&mut self, condition: impl FnOnce() -> String) {
        self.side_condition(|| from_text::side_condition(&condition()));
    }

    /// The same, as structure.
    #[doc(hidden)]
    pub fn side_condition(&mut self, condition: impl FnOnce() -> SideCondition) {
        let premises = self.innermost().map_or(0, |node| node.premises.len());
        self.side_condition_after(premises, condition);
    }

    /// A side condition that belongs after so many of the premises, which may be fewer than there are by now.
    #[doc(hidden)]
    pub fn side_condition_after(
        &mut self,
        premises: usize,
        condition: impl FnOnce() -> SideCondition,
    ) {
        if let Some(&index) = self.open.last().filter(|_| !self.is_hiding()) {
            let says = condition();
            self.bytes += self.size(&says.notation);
            self.derivation.nodes[index].conditions.push(Condition { says, after: premises });
        }
    }

    #[doc(hidden)]
    pub fn bookmark(&mut self) -> Bookmark {
        let conditions = self.innermost().map_or(0, |node| node.conditions.len());
        Bookmark {
            nodes: self.derivation.nodes.len(),
            environments: self.sizes.len(),
            conditions,
            bytes: self.bytes,
        }
    }

    /// Forgets what has been recorded since. The same judgment must be open as was then.
    #[doc(hidden)]
    pub fn rewind(&mut self, Bookmark { nodes, environments, conditions, bytes }: Bookmark) {
        self.derivation.nodes.truncate(nodes);
        self.sizes.truncate(environments);
        self.derivation
            .environments
            .drain(environments..)
            .for_each(|environment| _ = self.known.remove(&environment));
        (self.bytes, self.has_failed) = (bytes, false);
        if let Some(node) = self.innermost() {
            node.premises.retain(|&premise| premise < nodes);
            node.conditions.truncate(conditions);
        }
    }

    /// Finishes the open judgment.
    pub fn close(&mut self, answer: impl FnOnce(&mut Recorder) -> Vec<Piece>) {
        if self.is_hiding() {
            self.hidden -= 1;
        } else if let Some(index) = self.open.pop() {
            self.derivation.nodes[index].answer = Some(self.charged(answer));
        }
    }

    /// Leaves the open judgment without an answer. The first to fail is marked, as stuck or as cut off.
    pub fn fail(&mut self, at_limit: bool) {
        if self.is_hiding() {
            self.hidden -= 1;
        } else if let Some(index) = self.open.pop()
            && !std::mem::replace(&mut self.has_failed, true)
        {
            self.derivation.nodes[index].mark =
                Some(if at_limit { Mark::CutOff } else { Mark::Stuck });
        }
    }

    /// Like [`fail`](Self::fail), for a judgment that was asked for with its answer.
    #[doc(hidden)]
    pub fn abandon(&mut self, at_limit: bool, answer: impl FnOnce(&mut Recorder) -> Vec<Piece>) {
        if let Some(&index) = self.open.last().filter(|_| !self.is_hiding()) {
            self.derivation.nodes[index].answer = Some(self.charged(answer));
        }
        self.fail(at_limit);
    }

    /// Whether the text is past its limit, so that the next premise will be refused.
    pub fn is_overfull(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    /// Whether the open judgment is too deep to be recorded.
    pub fn is_hiding(&self) -> bool {
        self.hidden > 0
    }

    /// An environment as part of a judgment. Equal environments get one name.
    pub fn environment(
        &mut self,
        symbol: &'static str,
        bindings: Vec<(Rc<str>, Vec<Piece>)>,
    ) -> Piece {
        self.extension(symbol, false, bindings)
    }

    /// The same. If it `is_open`, the bindings update the unknown environment that `symbol` names.
    #[doc(hidden)]
    pub fn extension(
        &mut self,
        symbol: &'static str,
        is_open: bool,
        bindings: Vec<(Rc<str>, Vec<Piece>)>,
    ) -> Piece {
        let binding =
            |(name, meaning): (Rc<str>, _)| (Atom::Code((*name).into()), self.reader.read(meaning));
        let bindings = bindings.into_iter().map(binding).collect();
        Piece::Environment(self.intern(from_text::metavariable(symbol), is_open, bindings))
    }

    /// The same, as structure. It gives the number for an [`Atom::Environment`].
    #[doc(hidden)]
    pub fn intern(
        &mut self,
        symbol: Metavariable,
        is_open: bool,
        bindings: Vec<(Atom, Notation)>,
    ) -> usize {
        let environment = Environment { symbol, is_open, bindings: bindings.into() };
        self.known.get(&environment).copied().unwrap_or_else(|| {
            let size = environment
                .bindings
                .iter()
                .map(|(name, meaning)| name.spelling().len() + 8 + self.size(meaning))
                .sum();
            self.bytes += size;
            self.sizes.push(size);
            self.derivation.environments.push(environment.clone());
            self.known.insert(environment, self.sizes.len() - 1);
            self.sizes.len() - 1
        })
    }

    pub fn finish(self) -> Derivation {
        self.derivation
    }

    fn innermost(&mut self) -> Option<&mut Node> {
        self.derivation.nodes.get_mut(*self.open.last()?)
    }

    fn charged(&mut self, build: impl FnOnce(&mut Recorder) -> Vec<Piece>) -> Notation {
        let pieces = build(self);
        let atoms = self.reader.read(pieces);
        self.bytes += self.size(&atoms);
        atoms
    }

    fn size(&self, atoms: &[Atom]) -> usize {
        let in_a_term = |atom: &Atom| atom.spelling().len().max(LEAST_BYTES_IN_A_TERM);
        let size = |atom: &Atom| match atom {
            Atom::Environment(_) if self.derivation.names_environments => 8,
            Atom::Environment(index) => self.sizes[*index],
            Atom::Term(inside) => inside.iter().map(in_a_term).sum(),
            Atom::Metavariable(_)
            | Atom::Keyword(_)
            | Atom::Word(_)
            | Atom::Symbol(_)
            | Atom::Number(_)
            | Atom::Code(_)
            | Atom::Space => atom.spelling().len(),
        };
        atoms.iter().map(size).sum()
    }
}
