//! Habits from other languages. Many are good syntax here, and show only as a name that is not defined.

use crate::unworded::unworded;
use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::{Extension, Ident, SourceMap, Span};
use impcore_parser::impcore::{Habit, is_foreign_comment};

const COMMENT: &str = "a comment begins with `;`";
const INFIX: &str = "an operator comes first, as in `(+ 1 2)`";

pub(super) fn in_syntax(habit: Habit, span: Span, sources: &SourceMap) -> Diagnostic {
    let text = sources.text(span);
    let (message, label) = match habit {
        Habit::SchemeDefine => (
            "this `define` is written as in Scheme; here the name comes before the brackets, as in `(define f (x) body)`".into(),
            "expected the function's name alone",
        ),
        Habit::DefineVariable => {
            ("`define` is for functions; a variable is made with `(val name expression)`".into(), "expected parameters in brackets")
        }
        Habit::Comment => (format!("{COMMENT}, not with {}", quoted(text)), "this and the words after it count as parts"),
        Habit::Typed => ("this program is in Typed Impcore, which is another language, and is not implemented".into(), "a function here has no type"),
        Habit::Infix => (format!("this is infix notation, but {INFIX}"), "the operator is in the middle"),
        Habit::ThenElse => (format!("`if` has no `{text}` keyword: the form is (if condition then-branch else-branch)"), "this counts as a part"),
        Habit::SchemeForm => (format!("{} belongs to Scheme: {}", quoted(text), foreign_word(text).unwrap_or_default()), "there is no such form"),
        other => return unworded(other, span),
    };
    Diagnostic::new(Code::Habit, message).at(span, label)
}

/// `prefix` is how it is written here.
pub fn infix_entry(span: Span, prefix: Option<String>) -> Diagnostic {
    let advice = prefix
        .map_or(INFIX.into(), |prefix| format!("an operator comes first: {}", quoted(prefix)));
    Diagnostic::new(Code::Habit, format!("this is infix notation, but {advice}"))
        .at(span, "the operator is in the middle")
}

pub(super) fn extension_off(what: &str, extension: Extension, span: Span) -> Diagnostic {
    let name = extension.name();
    Diagnostic::new(
        Code::ExtensionOff,
        format!("{what} needs an extension that is off: turn it on with `--ext {name}`"),
    )
    .at(span, format!("this needs `{name}`"))
    .note(format!("a first line such as `; lang: impcore +{name}` also turns it on"))
}

/// The extension that would give an unknown name its meaning.
pub(super) fn extension_for(name: &str, is_function: bool) -> Option<Extension> {
    match name {
        "for" | "read" | "flip" | "locals" if is_function => Extension::named(name),
        "trunc" | "round" if is_function => Some(Extension::Floats),
        _ => (name.contains(|character: char| character.is_ascii_digit())
            && name.parse::<f64>().is_ok())
        .then_some(Extension::Floats),
    }
}

/// What to say about an unknown name that looks like another language, given the expression it heads.
pub(super) fn behind_name(
    name: Ident,
    culprit: &Exp,
    is_top_level: bool,
    sources: &SourceMap,
) -> Option<String> {
    let (text, after) = (name.name.text(), &sources.file(name.span.file).text()[name.span.end()..]);
    if let ExpKind::Apply(_, actuals) = &culprit.kind
        && is_infix(actuals)
    {
        return Some(format!("this is infix notation, but {INFIX}"));
    }
    match (foreign_word(&text), matches!(culprit.kind, ExpKind::Var(_))) {
        (Some(fact), _) => Some(fact.into()),
        (None, true) if is_top_level && &*text == "use" => {
            Some("`use` needs brackets, as in `(use file.imp)`".into())
        }
        (None, true) if is_operator(culprit) && !is_top_level => Some(INFIX.into()),
        (None, true) if after.starts_with('(') => Some(format!(
            "a call has its bracket before the name, as in {}",
            quoted(format_args!("({text} ...)"))
        )),
        (None, _) => None,
    }
}

/// Whether an error at this word makes the rest of its line fail too, as after a `//` comment.
pub fn spoils_its_line(span: Span, sources: &SourceMap) -> bool {
    let (word, after) = (sources.text(span), &sources.file(span.file).text()[span.end()..]);
    let is_call = after.starts_with('(') && !word.ends_with([')', ']']);
    is_call || is_foreign_comment(word) || matches!(word, "use" | "val" | "define")
}

/// What else would be blamed along with `culprit`, if it is really another language's form or comment.
pub fn spoilt_with(culprit: &Exp, sources: &SourceMap) -> Option<Span> {
    let ExpKind::Apply(f, actuals) = &culprit.kind else {
        return is_comment(culprit).then(|| rest_of_line(culprit.span, sources));
    };
    let is_no_call = ["let", "let*", "cond", "lambda", "locals"].contains(&&*f.name.text());
    (is_no_call || is_infix(actuals)).then_some(culprit.span)
}

/// Whether a call's arguments include the words of such a comment, so that their number means nothing.
pub fn holds_comment(call: &Exp) -> bool {
    call.children().any(is_comment)
}

pub fn rest_of_line(after: Span, sources: &SourceMap) -> Span {
    let file = sources.file(after.file);
    Span::new(after.file, after.end(), file.line_range(file.line_of(after.end())).end)
}

fn is_comment(exp: &Exp) -> bool {
    matches!(exp.kind, ExpKind::Var(word) if is_foreign_comment(&word.text()))
}

fn is_infix(actuals: &[Exp]) -> bool {
    actuals.len() > 1 && is_operator(&actuals[0])
}

fn is_operator(exp: &Exp) -> bool {
    matches!(exp.kind, ExpKind::Var(word) if word.text().chars().all(|c| "+-*/<>=!%&|".contains(c)))
}

pub(super) fn foreign_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "==" => "equality is written `=`",
        "%" | "modulo" | "remainder" => "the remainder is written `mod`",
        "!" => "negation is written `not`",
        "#t" | "#f" | "true" | "false" | "True" | "False" => {
            "there are no Booleans; 0 is false, and any other number is true"
        }
        "else" | "then" | "elif" => {
            "`if` has no such keyword, and the form is (if condition then-branch else-branch)"
        }
        "let" | "let*" | "letrec" => {
            "there is no `let`; an extra parameter can serve as a local variable"
        }
        "cond" => "there is no `cond`; put one `if` in the else-branch of another",
        "lambda" => "a function is made only by `define`",
        "set!" => "assignment is written `set`",
        "return" => "there is no `return`; a function gives the value of its body",
        "->" => "it looks like a prompt pasted from a transcript",
        _ if is_foreign_comment(word) => COMMENT,
        _ if word.starts_with(['"', '\'']) => "there are no strings or quotations",
        _ if word.ends_with(',') => "only spaces separate arguments, not commas",
        _ => return None,
    })
}
