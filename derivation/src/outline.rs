//! The text notation that `impcore verify` reads: a judgment a line, its premises indented below.

use crate::Derivation;
use crate::naming::Names;
use crate::notation::{Atom, plain, spaced};
use crate::tree::Mark;
use impcore_ast::text::visible;
use unicode_width::UnicodeWidthStr;

impl Derivation {
    pub fn to_outline(&self) -> String {
        let mut names = Names::new(self, usize::MAX);
        let mut text: String =
            self.preamble.iter().map(|line| format!("{}\n", visible(line))).collect();
        if self.names_environments {
            text.extend(names.legend().iter().map(|line| plain(line) + "\n"));
        }
        let (root, mut cases) = (usize::from(!self.cases.is_empty()), self.cases.iter());
        let arrow = spaced(Atom::symbol("⇓"));
        for node in &self.nodes[root..] {
            text.extend(
                cases
                    .by_ref()
                    .take(usize::from(node.depth == root))
                    .map(|case| format!("case {}\n", plain(case))),
            );
            let indent = "  ".repeat(node.depth - root);
            let mut write = |atoms: &[Atom]| match self.names_environments {
                true => plain(&names.shorten(atoms)),
                false => visible(&self.written_out(atoms, 1)).into_owned(),
            };
            let (question, answer) =
                (write(&node.question), write(&node.conclusion()[node.question.len()..]));
            // A judgment may run on before its arrow.
            let length = indent.len()
                + question.width()
                + answer.width()
                + " by ".len()
                + node.label().width();
            text += &match node
                .question
                .strip_suffix(&arrow)
                .filter(|_| self.width.is_some_and(|width| length > width))
            {
                Some(start) => format!("{indent}{}\n{indent}    ⇓ {answer}", write(start)),
                None => format!("{indent}{question}{answer}"),
            };
            text += &match node.mark {
                // With no rule and no premises it is a claim, which `verify` settles by evaluating it.
                Some(Mark::Folded | Mark::Brief) => "\n".into(),
                Some(Mark::Stuck) => " by ? ; stuck here\n".into(),
                Some(Mark::CutOff) => " by ? ; cut off here\n".into(),
                None => format!(" by {}\n", node.label()),
            };
        }
        text
    }
}
