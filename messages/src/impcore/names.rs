//! A name that is not defined, with whatever is known that might explain it.

use super::{Setting, Stuck, habits};
use crate::lookalikes;
use crate::words::{most_similar, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::impcore::{ExpKind, KAMIN_BUILT_INS};
use impcore_ast::{Extension, Ident, Language, Name, Span};
use impcore_parser::impcore::shapes;

impl Setting<'_> {
    pub(super) fn unknown_name(&self, code: Code, name: Ident, stuck: &Stuck) -> Diagnostic {
        let (text, is_function) = (name.name.text(), code == Code::UndefinedFunction);
        let mut headline = match (is_function, code == Code::SetUnbound) {
            (true, _) => format!("the function {} is not defined", quoted(name)),
            (_, true) => format!("cannot set {}: there is no such variable", quoted(name)),
            _ => format!("the variable {} is not defined", quoted(name)),
        };
        let habit = self
            .operator_in_kamin(name)
            .or_else(|| self.misplaced_keyword(&text))
            .or_else(|| habits::behind_name(name, stuck.culprit, stuck.is_top_level, self.sources))
            .or_else(|| glued(&text, stuck.formals))
            .or_else(|| self.misplaced_locals(name, is_function));
        if let Some(found) = self.other_definition(name, is_function)
            && habit.is_none()
        {
            let fact = match self.broken.contains(&found) {
                true => "its definition has a syntax error",
                false => "its definition comes further down",
            };
            let headline = format!("{headline}: {fact}");
            return Diagnostic::new(code, headline)
                .at(name.span, "not defined at this point")
                .at(found, "this is the definition");
        }
        let extension = habits::extension_for(&text, is_function).filter(|&extension| {
            self.dialect.language.allows(extension) && !self.dialect.has(extension)
        });
        let in_other_space = self.in_other_name_space(name, is_function, stuck);
        if let (Some(extension), None) = (extension, &in_other_space) {
            return habits::extension_off(&quoted(name), extension, name.span);
        }
        let fact = habit.or(in_other_space);
        if let Some(fact) = &fact {
            headline += &format!(": {fact}");
        }
        let similar =
            fact.is_none().then(|| self.similar_name(&text, is_function, stuck)).flatten();
        let label = match &similar {
            Some(similar) => format!("did you mean {}?", quoted(similar)),
            None if is_function => "no function has this name".into(),
            None => "no parameter or global variable has this name".into(),
        };
        let hidden = similar.as_ref().and_then(|similar| {
            Some(format!("{} holds {}", quoted(similar), lookalikes::describe(similar)?))
        });
        let creation = (code == Code::SetUnbound)
            .then(|| "`set` changes a variable that exists; `val` makes one, at top level".into());
        lookalikes::point_out(
            Diagnostic::new(code, headline).at(name.span, label).notes(hidden).notes(creation),
            self.sources,
        )
    }

    /// Kamin's language takes any word there for a variable, so it is no sign of infix notation.
    fn operator_in_kamin(&self, name: Ident) -> Option<String> {
        (self.dialect.language == Language::Kamin).then_some(())?;
        let before = self.sources.file(name.span.file).text()[..name.span.start()].trim_end();
        match &*name.name.text() {
            "&&" | "||" | "<=" | ">=" | "!=" if before.ends_with('(') => {
                Some("Kamin's language has no such built-in".into())
            }
            word if KAMIN_BUILT_INS.contains(&word) => {
                Some("a built-in is not a value, and can only come first in a form".into())
            }
            _ => None,
        }
    }

    /// Without this, a `let` that a student has added would be said not to exist.
    fn misplaced_keyword(&self, word: &str) -> Option<String> {
        let shape = shapes(self.dialect).find(|shape| shape.keyword == word);
        Some(format!("the form is {}", shape.filter(|_| habits::foreign_word(word).is_some())?))
    }

    fn misplaced_locals(&self, name: Ident, is_function: bool) -> Option<String> {
        (is_function && name.name.is("locals") && self.dialect.has(Extension::Locals))
            .then(|| "a list of locals stands between a function's parameters and its body".into())
    }

    fn in_other_name_space(&self, name: Ident, is_function: bool, stuck: &Stuck) -> Option<String> {
        let is_variable = stuck.formals.contains(&name.name)
            || self.environments.globals.get(name.name).is_some();
        if !is_function {
            self.environments.functions.get(name.name)?;
            return Some(format!("{} is a function, which can only be called", quoted(name)));
        }
        let has_no_arguments =
            matches!(&stuck.culprit.kind, ExpKind::Apply(_, actuals) if actuals.is_empty());
        let advice = if has_no_arguments { ", which is written without brackets" } else { "" };
        is_variable.then(|| format!("{} is a variable{advice}", quoted(name)))
    }

    fn similar_name(&self, text: &str, is_function: bool, stuck: &Stuck) -> Option<String> {
        if !is_function {
            let globals = self.environments.globals.iter().map(|(name, _)| name);
            let globals = globals.filter(|name| !name.is_apart());
            return most_similar(text, stuck.formals.iter().copied().chain(globals));
        }
        let functions = self.environments.functions.iter().map(|(name, _)| name);
        let functions = functions.filter(|name| !name.is_apart()).map(|name| name.to_string());
        most_similar(
            text,
            functions.chain(shapes(self.dialect).map(|shape| shape.keyword.to_string())),
        )
    }

    /// A definition of the name that did not take effect: a broken one, or one later in the file.
    fn other_definition(&self, name: Ident, is_function: bool) -> Option<Span> {
        let wanted = name.name.text();
        if let Some(broken) = self.broken.iter().rfind(|&&span| self.sources.text(span) == &*wanted)
        {
            return Some(*broken);
        }
        let keyword = if is_function { "define" } else { "val" };
        let text = self.sources.file(self.form.file).text();
        let is_delimiter =
            |character: char| character.is_whitespace() || "()[];".contains(character);
        text[self.form.end()..].match_indices(keyword).find_map(|(at, _)| {
            let (before, after) =
                (&text[..self.form.end() + at], &text[self.form.end() + at + keyword.len()..]);
            let word = after.strip_prefix(char::is_whitespace)?.trim_start();
            word.strip_prefix(&*wanted)?.starts_with(is_delimiter).then_some(())?;
            let is_code =
                before.ends_with(['(', '[']) && !before.rsplit('\n').next()?.contains(';');
            let start = text.len() - word.len();
            is_code.then(|| Span::new(self.form.file, start, start + wanted.len()))
        })
    }
}

/// A parameter that has run into a comma, as in `(a, b)`, or into an operator, as in `n-1`.
fn glued(text: &str, formals: &[Name]) -> Option<String> {
    let is_formal = |word: &str| formals.iter().any(|formal| formal.is(word));
    if is_formal(&format!("{text},")) {
        return Some(
            "the parameter's name has a comma in it, and only spaces separate parameters".into(),
        );
    }
    let (left, rest) = text.split_at(text.rfind(['+', '-', '*', '/'])?);
    let (operator, right) = rest.split_at(1);
    let is_arithmetic = is_formal(left) && (is_formal(right) || right.parse::<u32>().is_ok());
    is_arithmetic.then(|| {
        format!(
            "this is one name; the arithmetic is written {}",
            quoted(format_args!("({operator} {left} {right})"))
        )
    })
}
