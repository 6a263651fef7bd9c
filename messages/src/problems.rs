//! What is wrong or doubtful in the comments that divide a test file into problems.

use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::Span;

const HEADING: &str = "`; problem: NAME (5 points)`";
const MEANT_THE_SUBMISSION: &str = "if a `use` is meant to load the submission, name that file with `--file`, or under `--flat` move your own away";

fn error(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(Code::BadProblem, message).at(span, label)
}

fn warning(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(Code::DoubtfulProblem, message).at(span, label)
}

pub fn bad_heading(comment: Span) -> Diagnostic {
    error(
        format!("a problem begins with a line such as {HEADING}"),
        comment,
        "this has another form",
    )
}

pub fn without_problems(comment: Span) -> Diagnostic {
    let message = format!("this is only a comment, since the file has no line such as {HEADING}");
    warning(message, comment, "it has no effect")
}

pub fn misspelt(comment: Span, word: &str) -> Diagnostic {
    warning(
        format!("this is only a comment; did you mean `; {word}:`?"),
        comment,
        "it has no effect",
    )
}

pub fn not_on_its_own_line(comment: Span) -> Diagnostic {
    error(
        "this comment needs a line of its own, above what it is about",
        comment,
        "it follows a form",
    )
}

pub fn outside_a_problem(comment: Span) -> Diagnostic {
    error("this belongs to a problem, but none has begun", comment, "it comes before the first")
}

pub fn name_taken(name: &str, heading: Span) -> Diagnostic {
    error(
        format!("the gradebook has a column {} already", quoted(name)),
        heading,
        "this needs another name",
    )
}

pub fn no_tests(name: &str, heading: Span) -> Diagnostic {
    error(
        format!("problem {} has no tests", quoted(name)),
        heading,
        "none comes before the next problem",
    )
}

pub fn nothing_to_provide(name: &str, word: Span) -> Diagnostic {
    error(
        format!("the tests do not define {}, so they cannot provide it", quoted(name)),
        word,
        "provided here",
    )
}

pub fn defined_by_the_tests(name: &str, word: Span, definition: Span) -> Diagnostic {
    let message = format!(
        "the tests define {} themselves, so they would never call the student's",
        quoted(name)
    );
    error(message, word, "the student is to write this")
        .at(definition, "this one needs another name")
        .note(MEANT_THE_SUBMISSION)
}

pub fn needs_no_student(test: Span, definition: Span) -> Diagnostic {
    warning(
        "these tests call only functions of their own, so an empty file would pass",
        test,
        "no student's function is reached",
    )
    .at(definition, "this is the one that they call")
    .note(MEANT_THE_SUBMISSION)
}

pub fn never_called(name: &str, word: Span) -> Diagnostic {
    warning(format!("no test calls {}", quoted(name)), word, "a submission without it scores 0")
}

pub fn unknown_ban(name: &str, word: Span, similar: Option<String>) -> Diagnostic {
    let message = format!("{} is no form, and no function that the tests know", quoted(name));
    let guess = similar.map(|similar| format!("did you mean {}?", quoted(similar)));
    warning(
        message,
        word,
        guess.as_deref().unwrap_or("only a student's function of this name is forbidden"),
    )
}

pub fn earns_nothing(test: Span) -> Diagnostic {
    warning("a test before the first problem earns no points", test, "it belongs to no problem")
}

pub fn passes_when_missing(test: Span) -> Diagnostic {
    let message =
        "this test passes when its function is missing, since its problem has no `; defines:`";
    warning(message, test, "any error will do")
}
