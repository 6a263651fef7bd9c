//! The proof tree. It is kept flat, so that no depth of proof is a danger to the stack.

use crate::{Rule, written::Remark};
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
    pub(crate) cases: Vec<String>,
    /// What a drawing says after `where`, besides the names that it makes up.
    pub(crate) legend: Vec<String>,
    /// The room that a drawing has, in characters, if that is not its format's usual.
    pub(crate) width: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub rule: Option<&'static Rule>,
    /// The judgment up to and including its arrow.
    pub question: Vec<Piece>,
    /// The rest of it, if evaluation got that far.
    pub answer: Option<Vec<Piece>>,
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
    /// As the rule says it, with ρ for whichever environment that is.
    pub text: String,
    /// How many premises come before it.
    pub after: usize,
    /// What to draw in place of the text, unless this is empty.
    pub pieces: Vec<Piece>,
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

/// Part of a judgment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Piece {
    /// The judgment's own punctuation.
    Notation(&'static str),
    /// Program text or a value. It may hold any character.
    Code(Rc<str>),
    /// What [`Recorder::environment`](crate::Recorder::environment) gave.
    Environment(usize),
    /// Notation that somebody wrote.
    #[doc(hidden)]
    Mathematics(Rc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Environment {
    /// Such as ξ or Γ.
    pub symbol: &'static str,
    /// Whether the bindings are updates to the unknown environment that the symbol names.
    pub is_open: bool,
    pub bindings: Rc<[Binding]>,
}

pub(crate) type Binding = (Rc<str>, Vec<Piece>);

impl Condition {
    pub(crate) fn new(text: String, after: usize) -> Condition {
        Condition { text, after, pieces: vec![] }
    }
}

impl Piece {
    pub fn code(thing: impl ToString) -> Piece {
        Piece::Code(thing.to_string().into())
    }
}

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
            let is_code = |piece: &&Piece| matches!(piece, Piece::Code(_));
            let is_unchanged = |piece: &Piece| {
                !matches!(piece, Piece::Environment(_)) || node.question.contains(piece)
            };
            let (Some(answer), Some(Piece::Notation(arrow))) = (&node.answer, node.question.last())
            else {
                continue;
            };
            // A closure's environment is part of its value.
            let is_closure = answer.len() > 1 && !node.question.contains(&answer[0]);
            if let (Some(subject), Some(value), false) =
                (node.question.iter().find(is_code), answer.iter().find(is_code), is_closure)
                && answer.iter().all(is_unchanged)
                && [&node.question, answer]
                    .iter()
                    .all(|side| side.iter().filter(is_code).count() == 1)
            {
                (node.question, node.answer) = (
                    vec![subject.clone(), Piece::Notation(arrow.trim_start_matches('⟩'))],
                    Some(vec![value.clone()]),
                );
                (node.conditions, node.mark) = (vec![], Some(Mark::Brief));
            }
        }
    }

    /// Pieces as plain text, with environments written out down to `levels` inside one another.
    pub(crate) fn written_out(&self, pieces: &[Piece], levels: usize) -> String {
        let text = |piece: &Piece| match piece {
            Piece::Notation(text) => text.to_string(),
            Piece::Code(text) | Piece::Mathematics(text) => text.to_string(),
            Piece::Environment(index) => match &self.environments[*index] {
                environment if levels == 0 && !environment.bindings.is_empty() => "{…}".into(),
                environment => self.written_out(&environment.in_full(), levels.saturating_sub(1)),
            },
        };
        pieces.iter().map(text).collect()
    }
}

impl Environment {
    pub(crate) fn in_full(&self) -> Vec<Piece> {
        let base = self.is_open.then_some(Piece::Notation(self.symbol));
        let updates =
            (!self.is_open || !self.bindings.is_empty()).then(|| braces(self.bindings.iter()));
        base.into_iter().chain(updates.into_iter().flatten()).collect()
    }
}

impl Node {
    pub(crate) fn new(question: Vec<Piece>, depth: usize, span: Span) -> Node {
        let (rule, answer, conditions, premises, mark, written, remark) = Default::default();
        Node { rule, question, answer, conditions, premises, depth, span, mark, written, remark }
    }

    /// The whole judgment, with `?` for an answer that was never reached.
    pub(crate) fn conclusion(&self) -> Vec<Piece> {
        [&self.question[..], self.answer.as_deref().unwrap_or(&[Piece::Notation("?")])].concat()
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

/// `{x ↦ 1, y ↦ 2}`
pub(crate) fn braces<'a>(bindings: impl Iterator<Item = &'a Binding>) -> Vec<Piece> {
    let mut pieces = vec![Piece::Notation("{")];
    for (index, (name, meaning)) in bindings.enumerate() {
        pieces.extend((index > 0).then_some(Piece::Notation(", ")));
        pieces.extend([Piece::Code(name.clone()), Piece::Notation(" ↦ ")]);
        pieces.extend(meaning.iter().cloned());
    }
    pieces.push(Piece::Notation("}"));
    pieces
}
