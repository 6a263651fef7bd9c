//! Impcore's trees as [`Sketch`]es.

use super::{Def, DefKind, Exp, Layout, Test};
use crate::{Ident, Sketch, stack::deeper, text::joined};

impl Def {
    /// Hands over the nodes of this form's tree, each parent before its children.
    pub fn sketch(&self, draw: &mut dyn FnMut(Sketch)) {
        let (kind, name) = match &self.kind {
            DefKind::Val(name, _) => ("val", Some(name)),
            DefKind::Exp(_) => ("exp", None),
            DefKind::Define(function) => ("define", Some(&function.name)),
            DefKind::Use(file) => ("use", Some(file)),
            DefKind::Test(Test::Expect(..)) => ("check-expect", None),
            DefKind::Test(Test::Assert(_)) => ("check-assert", None),
            DefKind::Test(Test::Error(_)) => ("check-error", None),
            DefKind::Quit => ("quit", None),
            DefKind::Broken(name) => ("error", name.as_ref()),
        };
        draw(Sketch::new(0, kind, name.map(Ident::to_string), self.span));
        if let DefKind::Define(function) = &self.kind {
            for (kind, names) in [("formal", &function.formals), ("local", &function.locals)] {
                for name in names {
                    draw(Sketch::new(1, kind, Some(name.to_string()), name.span));
                }
            }
        }
        for exp in self.exps() {
            exp.sketch(1, draw);
        }
    }
}

impl Exp {
    fn sketch(&self, depth: usize, draw: &mut dyn FnMut(Sketch)) {
        let layout = self.layout();
        let text = match layout {
            Layout::Word(_, word) => Some(word.to_string()),
            Layout::Keyword(..) | Layout::List(..) => {
                let names = self.own_mentions(&[]).into_iter().map(|mention| mention.name);
                Some(joined(names, " ")).filter(|names| !names.is_empty())
            }
        };
        draw(Sketch::new(depth, layout.form(), text, self.span));
        for child in self.children() {
            deeper(|| child.sketch(depth + 1, draw));
        }
    }
}
