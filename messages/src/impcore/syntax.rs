//! Syntax errors, each worded in terms of the form that went wrong.

use super::habits;
use crate::unworded::{no_words_for, unworded};
use crate::words::{counted, listed, quoted};
use crate::{Code, Diagnostic};
use crate::{brackets, limits, lookalikes};
use impcore_ast::{Extension, SourceMap, Span};
use impcore_parser::impcore::{Found, PartKind, Problem, Shape, SyntaxError};

/// `form` is the top-level form that holds the error.
pub fn syntax_error(error: &SyntaxError, form: Span, sources: &SourceMap) -> Diagnostic {
    let diagnostic = lookalikes::point_out(describe(error, sources), sources);
    let diagnostic = lookalikes::point_out_unseen(diagnostic, form, sources);
    // The book's interpreter has read the whole form by the time it complains.
    let file = sources.file(form.file);
    let classic = format!(
        "syntax error in {}, line {}: {}",
        file.name(),
        file.line_of(form.end()),
        diagnostic.message
    );
    diagnostic.classic(classic)
}

fn describe(error: &SyntaxError, sources: &SourceMap) -> Diagnostic {
    let (span, text) =
        (error.span, quoted(sources.text(error.span).lines().next().unwrap_or_default()));
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(span, label);
    match error.problem {
        Problem::Unclosed { missing, guess, guessed_opener } => {
            let closer = brackets::closer_for(sources.text(guessed_opener));
            let count = (missing > 1)
                .then(|| format!("{} are missing in all", counted(missing, "closing bracket")));
            brackets::unclosed(span, sources)
                .at(guess, format!("from the indentation, a `{closer}` may belong after this"))
                .notes(count)
        }
        Problem::StrayCloser { previous } => {
            let stray = brackets::stray(span, sources);
            previous
                .into_iter()
                .fold(stray, |stray, form| stray.at(form, "this form is already complete"))
        }
        Problem::ClosedEarly { guess } => brackets::stray(span, sources)
            .at(guess, "from the indentation, this one may close its form too soon"),
        Problem::OutOfMemory => limits::out_of_memory(span),
        Problem::Mismatched { opener } => brackets::mismatched(opener, span, sources),
        Problem::Brace => new(
            Code::Brace,
            "curly braces are not part of the language".into(),
            "only ( ) and [ ] make a form",
        ),
        Problem::MissingPart { shape, found } => missing_part(shape, found, span),
        Problem::ExtraPart { shape, found, keyword, may_be_locals } => {
            let locals =
                "if the list after the parameters names local variables, it needs `--ext locals`";
            extra_part(shape, found, span, keyword).notes(may_be_locals.then(|| locals.into()))
        }
        Problem::WrongPart { shape, part, found } => {
            let wanted =
                if part.kind == PartKind::Names { "its parameters in brackets" } else { "a name" };
            let message = format!(
                "`{}` expects {wanted} here, but found {}",
                shape.keyword,
                thing(found, &text)
            );
            new(Code::ExpectedName, message, &format!("expected {wanted}")).note(shape_note(shape))
        }
        Problem::ParameterNotAName { found } => new(
            Code::ExpectedName,
            format!("a parameter must be a name, but found {}", thing(found, &text)),
            "expected a name",
        ),
        Problem::NestedDefinition { shape, outer, flush_left, .. } => {
            nested_definition(shape, span, outer, flush_left)
        }
        Problem::BadHead { found: Found::Nothing } => new(
            Code::BadHead,
            "expected a function's name or a keyword after `(`, but found nothing".into(),
            "these brackets are empty",
        ),
        Problem::BadHead { found } => {
            let message = format!(
                "expected a function's name or a keyword after `(`, but found {}",
                thing(found, &text)
            );
            new(Code::BadHead, message, "this is not a function's name")
                .note("brackets always make a call or a form; they never only group")
        }
        Problem::Habit(habit) => habits::in_syntax(habit, span, sources),
        Problem::NumberOutOfRange => new(
            Code::NumberOutOfRange,
            format!("the number {text} is out of range"),
            "this does not fit",
        )
        .note(format!("an integer runs from {} to {}", i32::MIN, i32::MAX)),
        Problem::ReservedWord => new(
            Code::ReservedWord,
            format!("{text} is a keyword, so in impcore-2022 it cannot be a name"),
            "used as a name here",
        ),
        Problem::RepeatedName { first, is_local } => {
            let kind = if is_local { "local variable" } else { "parameter" };
            new(Code::RepeatedName, format!("the {kind} {text} appears twice"), "the second time")
                .at(first, "the first time")
        }
        Problem::LocalsAreOff => {
            habits::extension_off("a list of local variables", Extension::Locals, span)
        }
        Problem::TooDeep => limits::too_deep(span),
        Problem::TooLong => limits::too_long("form", span),
        Problem::Malformed { shape: Some(shape) } => {
            let message = format!("this `{}` does not have the right shape", shape.keyword);
            new(Code::MissingPart, message, "in this form").note(shape_note(shape))
        }
        Problem::Malformed { .. } => {
            new(Code::MissingPart, "this form does not have the right shape".into(), "in this form")
        }
        ref other => unworded(other, span),
    }
}

fn missing_part(shape: &Shape, found: usize, form: Span) -> Diagnostic {
    let needed: Vec<_> = shape
        .parts
        .iter()
        .filter(|part| part.kind != PartKind::Exps)
        .map(|part| part.name)
        .collect();
    let at_least = if needed.len() < shape.parts.len() { "at least " } else { "" };
    let missing = listed(&needed[found..], "and");
    let message = format!("this `{}` is missing its {missing}", shape.keyword);
    Diagnostic::new(Code::MissingPart, message)
        .at(
            form,
            format!("expected {at_least}{}, but found {found}", counted(needed.len(), "part")),
        )
        .note(shape_note(shape))
}

fn extra_part(shape: &Shape, found: usize, extra: Span, keyword: Span) -> Diagnostic {
    let (name, needed) = (shape.keyword, shape.parts.len());
    let has_body = shape.parts.last().is_some_and(|part| part.name == "body");
    let message = match has_body {
        true => format!("`{name}` takes one body, but this one has {}", found + 1 - needed),
        false => format!("`{name}` takes {}, but this one has {found}", counted(needed, "part")),
    };
    let advice = "to evaluate several expressions in order, put them in one `(begin ...)`";
    Diagnostic::new(Code::ExtraPart, message)
        .at(extra, format!("the `{name}` should have ended before this"))
        .at(keyword, format!("the `{name}` starts here"))
        .note(shape_note(shape))
        .notes((has_body || name == "if").then(|| advice.into()))
}

fn nested_definition(shape: &Shape, span: Span, outer: Span, flush_left: bool) -> Diagnostic {
    let message = format!(
        "`{}` can stand only at top level, but this one is inside another form",
        shape.keyword
    );
    let note = match shape.keyword {
        _ if flush_left => {
            Some("it starts its line, so a closing bracket may be missing before it")
        }
        "val" => Some("inside an expression, `set` changes a variable that already exists"),
        _ => None,
    };
    Diagnostic::new(Code::NestedDefinition, message)
        .at(span, "this is not an expression")
        .at(outer, "the form around it opens here")
        .notes(note.map(String::from))
}

fn shape_note(shape: &Shape) -> String {
    format!("the form is {shape}")
}

fn thing(found: Found, text: &str) -> String {
    match found {
        Found::Number => format!("the number {text}"),
        Found::Name => format!("the name {text}"),
        Found::Brackets => format!("the form {text}"),
        Found::Nothing => "nothing".into(),
        other => no_words_for(other),
    }
}
