//! Programs that are legal but probably not what was meant.

use crate::unworded::no_words_for;
use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::Ident;
use impcore_eval::impcore::Warning;

pub fn warning(warning: &Warning) -> Diagnostic {
    match *warning {
        Warning::UnusedParameter { parameter, function } => Diagnostic::new(
            Code::UnusedParameter,
            format!("{} never uses its parameter {}", quoted(function), quoted(parameter)),
        )
        .at(parameter.span, "never used")
        .note("a name that begins with `_` says that this is meant"),
        Warning::HiddenByLocal { parameter, local } => Diagnostic::new(
            Code::UnusedParameter,
            format!("the local variable {} hides the parameter of that name", quoted(parameter)),
        )
        .at(parameter.span, "its argument can never be read")
        .at(local, "this starts at 0"),
        Warning::RedefinesBasis(name) => Diagnostic::new(
            Code::RedefinesBasis,
            format!("this redefines {}, which is in the initial basis", quoted(name)),
        )
        .at(name.span, "every caller will now get this definition"),
        Warning::StrictRecursion { call, connective } => {
            let lazy = if connective.name.is("and") { "&&" } else { "||" };
            Diagnostic::new(Code::StrictRecursion, format!("this recursive call is always made, because `{connective}` evaluates both sides"))
                .at(call, "evaluated on every call")
                .at(connective.span, "an ordinary function")
                .note(format!("`{lazy}` and `if` evaluate only what they need"))
        }
        Warning::HiddenByForm(name) => Diagnostic::new(
            Code::HiddenByForm,
            format!(
                "{} is a form of the rule file, so this function is never called",
                quoted(name)
            ),
        )
        .at(name.span, "the form comes first"),
        ref other => Diagnostic::new(Code::Unworded, no_words_for(other)),
    }
}

pub fn other_edition(print: Ident, newer: Ident) -> Diagnostic {
    let message = format!(
        "this program uses `print` beside `{newer}`, so it was probably written for impcore-2022"
    );
    Diagnostic::new(Code::OtherEdition, message)
        .at(print.span, "here `print` ends the line; in impcore-2022 it does not")
        .note("choose with `--lang impcore-2022` or `--lang impcore`, or a first line such as `; lang: impcore-2022`")
}
