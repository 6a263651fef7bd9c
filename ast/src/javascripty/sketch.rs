//! JavaScripty's trees as [`Sketch`]es.

use super::{Exp, ExpKind, Program, Statement};
use crate::{Sketch, stack::deeper};

impl Program {
    /// Hands over the nodes of each statement's tree, each parent before its children.
    pub fn sketch(&self, draw: &mut dyn FnMut(Sketch)) {
        for statement in &self.statements {
            match statement {
                Statement::Const(x, exp, span) => {
                    draw(Sketch::new(0, "const", Some(x.to_string()), *span));
                    exp.sketch(1, draw);
                }
                Statement::Exp(exp) => exp.sketch(0, draw),
            }
        }
    }
}

impl Exp {
    fn sketch(&self, depth: usize, draw: &mut dyn FnMut(Sketch)) {
        let (kind, text) = match &self.kind {
            ExpKind::Number(_) | ExpKind::Bool(_) | ExpKind::String(_) | ExpKind::Undefined => {
                ("literal", Some(self.to_string()))
            }
            ExpKind::Function(function) => ("function", function.name.map(|name| name.to_string())),
            ExpKind::Var(x) => ("var", Some(x.to_string())),
            ExpKind::Unary(op, _) => ("unary", Some(op.symbol().into())),
            ExpKind::Binary(op, ..) => ("binary", Some(op.symbol().into())),
            ExpKind::If(..) => ("if", None),
            ExpKind::Const(x, ..) => ("const", Some(x.to_string())),
            ExpKind::Print(_) => ("print", None),
            ExpKind::Call(..) => ("call", None),
            ExpKind::TypeError => ("typeerror", None),
        };
        draw(Sketch::new(depth, kind, text, self.span));
        if let ExpKind::Function(function) = &self.kind {
            for parameter in &function.parameters {
                draw(Sketch::new(
                    depth + 1,
                    "parameter",
                    Some(parameter.name.to_string()),
                    parameter.name.span,
                ));
                if let Some(annotation) = &parameter.annotation {
                    draw(Sketch::new(
                        depth + 2,
                        "type",
                        Some(annotation.type_.to_string()),
                        annotation.span,
                    ));
                }
            }
            if let Some(result) = &function.result {
                draw(Sketch::new(depth + 1, "type", Some(result.type_.to_string()), result.span));
            }
        }
        for child in self.kind.children() {
            deeper(|| child.sketch(depth + 1, draw));
        }
    }
}
