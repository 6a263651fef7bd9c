//! The text notation that `impcore verify` reads: a judgment a line, its premises indented below.

use crate::Derivation;
use crate::naming::{Names, plain};
use crate::tree::Mark;
use impcore_ast::text::visible;

impl Derivation {
    pub fn to_outline(&self) -> String {
        let mut names = Names::new(self, usize::MAX);
        let mut text: String =
            self.preamble.iter().map(|line| format!("{}\n", visible(line))).collect();
        if self.names_environments {
            text.extend(names.legend().iter().map(|line| plain(line) + "\n"));
        }
        for node in &self.nodes {
            text += &"  ".repeat(node.depth);
            text += &match self.names_environments {
                true => plain(&names.shorten(&node.conclusion())),
                false => visible(&self.written_out(&node.conclusion(), 1)).into_owned(),
            };
            text += &match node.mark {
                // With no rule and no premises it is a claim, which `verify` settles by evaluating it.
                Some(Mark::Folded) => "\n".into(),
                Some(Mark::Stuck) => " by ? ; stuck here\n".into(),
                Some(Mark::CutOff) => " by ? ; cut off here\n".into(),
                None => format!(" by {}\n", node.label()),
            };
        }
        text
    }
}
