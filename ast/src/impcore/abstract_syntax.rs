//! Trees as the rules write them: `APPLY(+, VAR(x), LITERAL(1))`.

use super::syntax::{Def, DefKind, Element, Exp, ExpKind, Layout};
use super::{AddedForm, AddedPart};
use crate::{Ident, stack::deeper, text::joined};
use std::fmt::{self, Display, Formatter};

/// A form with a name that this notation could not be read back from stays in concrete syntax.
#[doc(hidden)]
pub struct Abstract<'a, T>(pub &'a T, pub &'a [AddedForm]);

impl Display for Abstract<'_, Exp> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Abstract(exp, added) = *self;
        if exp.kind == ExpKind::Nil
            || !exp.own_mentions(&[]).iter().all(|mention| is_plain(&mention.name))
        {
            return exp.fmt(out);
        }
        if let Some(form) = AddedForm::of(exp, added) {
            let part = |(kind, part): (&AddedPart, &Exp)| match kind {
                AddedPart::Exp => deeper(|| Abstract(part, added).to_string()),
                AddedPart::Name | AddedPart::Integer => part.to_string(),
            };
            let parts = joined(form.parts.iter().zip(exp.children()).map(part), ", ");
            return write!(out, "{}({parts})", form.keyword.to_uppercase());
        }
        match exp.layout() {
            Layout::Word(form, word) => write!(out, "{}({word})", form.to_uppercase()),
            Layout::Keyword(form, elements) | Layout::List(form, elements) => {
                write!(out, "{}(", form.to_uppercase())?;
                with_commas(&elements, added, out)?;
                out.write_str(")")
            }
        }
    }
}

impl Display for Abstract<'_, Def> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match &self.0.kind {
            DefKind::Val(x, e) if is_plain(x) => {
                write!(out, "VAL({x}, {})", Abstract(&**e, self.1))
            }
            DefKind::Exp(e) => write!(out, "EXP({})", Abstract(&**e, self.1)),
            DefKind::Define(f)
                if f.locals.is_empty() && f.formals.iter().chain([&f.name]).all(is_plain) =>
            {
                write!(
                    out,
                    "DEFINE({}, ⟨{}⟩, {})",
                    f.name,
                    joined(&f.formals, ", "),
                    Abstract(&f.body, self.1)
                )
            }
            DefKind::Val(..) | DefKind::Define(_) | DefKind::Use(_) => self.0.fmt(out),
            DefKind::Test(_) | DefKind::Quit | DefKind::Broken(_) => self.0.fmt(out),
        }
    }
}

fn with_commas(elements: &[Element], added: &[AddedForm], out: &mut Formatter) -> fmt::Result {
    for (index, element) in elements.iter().enumerate() {
        out.write_str(if index > 0 { ", " } else { "" })?;
        match element {
            Element::Exp(exp) | Element::Scope(_, exp) => {
                deeper(|| Abstract(*exp, added).fmt(out))?
            }
            Element::Variable(name) | Element::Function(name) | Element::Binder(name) => {
                name.fmt(out)?
            }
            Element::Fixed(word) => out.write_str(word)?,
            Element::Group(inner) => {
                out.write_str("⟨")?;
                with_commas(inner, added, out)?;
                out.write_str("⟩")?;
            }
        }
    }
    Ok(())
}

fn is_plain(name: &Ident) -> bool {
    !name.name.text().contains([',', '⟨', '⟩'])
}
