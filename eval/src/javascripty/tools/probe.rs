//! The judge that finds the type of one expression inside a program, for an editor.

use crate::javascripty::judge::Judge;
use crate::javascripty::typing::{Typed, Typer};
use crate::javascripty::{Environment, Interpreter};
use impcore_ast::Span;
use impcore_ast::javascripty::{Exp, Type};
use impcore_derivation::Rule;

struct Probe {
    target: Span,
    /// The rule of the judgment that is being established.
    rule: Option<&'static Rule>,
    found: Option<(Type, Option<&'static Rule>)>,
}

impl Interpreter {
    /// The type of the expression written at `part` of `whole`, and the rule that gives it.
    pub fn type_of_part(&self, whole: &Exp, part: Span) -> Option<(Type, Option<&'static Rule>)> {
        let mut probe = Probe { target: part, rule: None, found: None };
        // Errors elsewhere in the program do not matter here.
        let _ = Typer { judge: &mut probe, errors: vec![] }.premise(&self.types, whole);
        probe.found
    }
}

impl Judge for Probe {
    const RECOVERS: bool = true;

    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed {
        let outer = typer.judge.rule.take();
        let type_ = typer.infer(environment, exp)?;
        let rule = std::mem::replace(&mut typer.judge.rule, outer);
        if exp.span == typer.judge.target {
            typer.judge.found.get_or_insert((type_.clone(), rule));
        }
        Ok(type_)
    }

    fn by(&mut self, rule: &'static Rule) {
        self.rule = Some(rule);
    }
}
