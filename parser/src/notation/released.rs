//! The edge: the notation of the first release, and the released types that [`parse`] gives.
//!
//! There every line is a `define`, a named environment or a judgment, so words such as `case` are free to be names.

use super::actions::{Actions, Parsed};
use super::book::Book;
use super::{Problem, Setting, SyntaxError, looks};
use crate::ERRORS_PER_FORM;
use impcore_ast::notation::{Environment, Judgment, Line, Node, State, Term, TermKind};
use impcore_ast::proof::{self, Formula, FormulaKind, JudgmentKind, Literal};
use impcore_ast::{Dialect, FileId, Language, Span, stack::deeper};
use impcore_proofs::read::{self, Indentation, Lines, Place, Text, cited_judgment, is_comment};

/// The memory that checking the lines will take, for each byte of their text.
const CHECKING_BYTES_PER_BYTE: usize = 50;
/// A line that might have been anything.
const UNKNOWN: Line = Line::Broken { depth: None };

/// The lines of a file, and its errors. A line with an error is [`Line::Broken`].
///
/// This reads the outline notation alone, with no headings, assumptions or side conditions.
pub fn parse(text: &str, file: FileId, dialect: Dialect) -> (Vec<Line>, Vec<SyntaxError>) {
    let (text, setting) =
        (Text::plain(text, file), Setting { is_released: true, ..dialect.into() });
    let (book, mut lines, mut indentation) =
        (Book::new(setting), Lines::new(text), Indentation::flush());
    let (mut read, mut errors) = (vec![], vec![]);
    while !lines.is_at_end() {
        let (line, indent) = lines.next_line();
        let span = text.span_of(line);
        if line.is_empty() || is_comment(line) {
            continue;
        } else if errors.len() > ERRORS_PER_FORM {
            read.push(UNKNOWN);
            break;
        } else if !crate::memory::has_room(line.len(), lines.position * CHECKING_BYTES_PER_BYTE) {
            errors.push(SyntaxError { problem: Problem::OutOfMemory, span });
            read.push(UNKNOWN);
            break;
        }
        if line.starts_with(['(', '[']) && dialect.language != Language::JavaScripty {
            let passage = book.definition(&mut lines, line);
            errors.extend(passage.errors);
            read.push(passage.declaration.map_or(UNKNOWN, Line::Definition));
        } else if let Ok(Parsed::Definition(name, meaning)) =
            Actions::new(text, setting).entry(span)
        {
            read.push(Line::Environment(name, environment(&meaning)));
        } else {
            read.push(node(&book, text, span, || indentation.enter(indent), &mut errors));
        }
    }
    (read, errors)
}

fn node(
    book: &Book,
    text: Text,
    span: Span,
    mut depth: impl FnMut() -> Result<usize, read::Problem>,
    errors: &mut Vec<SyntaxError>,
) -> Line {
    let (written, by) = match cited_judgment(book, text, span, Place::Margin, true) {
        Ok(read) => read,
        Err(found) => {
            errors.extend(found.into_iter().map(|found| error(found, span)));
            return Line::Broken {
                depth: looks::is_judgment(text.at(span)).then(|| depth().ok()).flatten(),
            };
        }
    };
    let span = written.span;
    match (depth(), judgment(written.syntax.kind)) {
        (Ok(depth), Some(judgment)) => Line::Node(Box::new(Node { judgment, by, depth, span })),
        // An earlier error may be why this line seems out of place.
        (Err(problem), _) if errors.is_empty() => {
            errors.push(error(read::SyntaxError::Layout(problem, span), span));
            UNKNOWN
        }
        _ => UNKNOWN,
    }
}

fn error(error: read::SyntaxError<SyntaxError>, line: Span) -> SyntaxError {
    let (problem, span) = match error {
        read::SyntaxError::Language(error) => return error,
        read::SyntaxError::Layout(read::Problem::UnevenIndentation, span) => {
            (Problem::UnevenIndentation, span)
        }
        read::SyntaxError::Layout(read::Problem::PremiseOfNothing, span) => {
            (Problem::PremiseOfNothing, span)
        }
        read::SyntaxError::Layout(_, span) => {
            (Problem::Unexpected { expected: vec!["name".into()] }, span)
        }
        read::SyntaxError::Slip(_) => (Problem::Unexpected { expected: vec![] }, line),
    };
    SyntaxError { problem, span }
}

/// That notation has no small steps.
fn judgment(kind: JudgmentKind) -> Option<Judgment> {
    Some(match kind {
        JudgmentKind::Expression(def, before, after) => Judgment::Expression(
            def,
            state(&before),
            after.map(|(value, after)| (term(&value), state(&after))),
        ),
        JudgmentKind::Definition(def, before, after) => {
            Judgment::Definition(def, state(&before), after.as_ref().map(state))
        }
        JudgmentKind::Evaluates(start, exp, value) => {
            Judgment::Evaluates(environment(&start), exp, value.as_ref().map(term))
        }
        JudgmentKind::HasType(start, exp, type_) => {
            Judgment::HasType(environment(&start), exp, type_.as_ref().map(term))
        }
        JudgmentKind::Steps(..) => return None,
    })
}

fn state(state: &proof::State) -> State {
    State {
        globals: environment(&state.globals),
        functions: environment(&state.functions),
        formals: state.formals.as_ref().map(environment),
    }
}

fn environment(written: &proof::Environment) -> Environment {
    let update = |bindings: &Vec<(_, Formula)>| {
        bindings.iter().map(|(name, value)| (*name, term(value))).collect()
    };
    let updates = deeper(|| written.updates.iter().map(update).collect());
    Environment { base: written.base, updates, span: written.span }
}

fn term(formula: &Formula) -> Term {
    let kind = match &formula.kind {
        FormulaKind::Literal(Literal::Word(word)) => TermKind::Word(word.clone()),
        FormulaKind::Literal(Literal::User { formals, locals, body }) => {
            TermKind::User { formals: formals.clone(), locals: locals.clone(), body: body.clone() }
        }
        FormulaKind::Literal(Literal::Value(exp)) => TermKind::Value(exp.clone()),
        FormulaKind::Literal(Literal::Closure(exp, kept)) => {
            TermKind::Closure(exp.clone(), environment(kept))
        }
        FormulaKind::Literal(Literal::Type(type_)) => TermKind::Type(type_.clone()),
        // That notation works nothing out, so these are never read.
        FormulaKind::Name(_) | FormulaKind::Lookup(..) | FormulaKind::Apply(..) => {
            TermKind::Word(String::new())
        }
    };
    Term { kind, span: formula.span }
}
