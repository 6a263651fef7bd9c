//! Files that cannot be read or written, and choices of language that cannot be met.

use super::words::{grouped, listed, place, quoted};
use crate::proofs::Sample;
use crate::{Code, Diagnostic, MOST_DIAGNOSTICS};
use impcore_ast::{Extension, FileId, Ident, Language, SourceMap, limits};
use std::io;

/// Why a file cannot be a source.
#[derive(Debug)]
pub enum Refusal {
    Unreadable(io::Error),
    NotText,
    Pdf,
    TooLarge,
}

/// Why a file is not one to lay out or repair.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Derivation,
    Rules,
    JavaScripty,
    OtherText,
    /// It was only found in a folder, and is not named as a program.
    Unopened,
}

pub fn left_alone(name: &str, content: Content) -> Diagnostic {
    let reason = match content {
        Content::Derivation => "it holds a derivation, not a program",
        Content::Rules => "it is a rule file, not a program",
        Content::JavaScripty => "it is JavaScripty, which has no layout here",
        Content::OtherText => "it does not look like an Impcore program",
        Content::Unopened => {
            "in a folder, only ordinary .imp, .ic, .impcore and .ch1 files are taken"
        }
    };
    let name = impcore_ast::text::shortened(name, 300);
    let warning = Diagnostic::new(Code::LeftAlone, format!("`{name}` is left as it is: {reason}"));
    let advice = "if it is one, end its name in .imp, or give it the first line `; lang: impcore`";
    warning.notes((content == Content::OtherText).then(|| advice.to_string()))
}

pub fn refused(name: &str, refusal: &Refusal) -> Diagnostic {
    let name = format!("`{}`", impcore_ast::text::shortened(name, 300));
    match refusal {
        Refusal::Unreadable(error) => {
            Diagnostic::new(Code::Unreadable, format!("cannot read {name}: {}", reason(error)))
        }
        Refusal::NotText => Diagnostic::new(
            Code::NotText,
            format!("{name} is not a text file: it holds a zero byte"),
        ),
        Refusal::Pdf => {
            Diagnostic::new(Code::NotText, format!("{name} is a PDF, and not a text file")).note(
                format!(
                    "a program or a derivation must be typed as plain text; {}",
                    Sample::Impcore.how_to_type()
                ),
            )
        }
        Refusal::TooLarge => {
            let most = limits::SOURCE_BYTES >> 20;
            Diagnostic::new(
                Code::TooLarge,
                format!("{name} is larger than the limit of {most} MiB for a source file"),
            )
        }
    }
}

pub fn not_utf8() -> Diagnostic {
    Diagnostic::new(
        Code::NotText,
        "the terminal sent a byte that is not UTF-8, so this entry is dropped",
    )
}

pub fn cannot_write(name: &str, error: &io::Error) -> Diagnostic {
    let reason = if error.kind() == io::ErrorKind::NotFound {
        "there is no such folder".into()
    } else {
        reason(error)
    };
    Diagnostic::new(Code::CannotWrite, format!("cannot write to {name}: {reason}"))
}

pub fn cannot_use(name: Ident, refusal: &Refusal) -> Diagnostic {
    let file = name.name.text();
    let mut diagnostic = refused(&file, refusal).at(name.span, "used here");
    if matches!(refusal, Refusal::Unreadable(_)) {
        diagnostic.code = Code::CannotUse;
        diagnostic = diagnostic.note(match file.starts_with(['"', '\'']) {
            true => "the quotes count as part of the file's name",
            false => "`use` looks in the working directory, then beside the file that holds it",
        });
    }
    diagnostic.classic(format!("Run-time error: cannot open file \"{file}\""))
}

/// `links` are the `use`s that lead from a file back to itself.
pub fn use_cycle(links: &[Ident], sources: &SourceMap) -> Diagnostic {
    let name = |link: &Ident| sources.file(link.span.file).name();
    let chain: Vec<&str> = links.iter().chain(links.first()).map(name).collect();
    let message = format!("a file uses itself: {}", chain.join(" uses "));
    let diagnostic =
        Diagnostic::new(Code::UseCycle, &message).classic(format!("Run-time error: {message}"));
    let steps =
        links.iter().map(|link| format!("{} uses {}", place(link.span, sources), quoted(link)));
    links
        .last()
        .into_iter()
        .fold(diagnostic, |diagnostic, last| {
            diagnostic.at(last.span, "this file is already being read")
        })
        .notes(steps)
}

pub fn use_outside(name: Ident) -> Diagnostic {
    let message = format!("{} is not a file in the submission's folder", quoted(name));
    Diagnostic::new(Code::UseOutside, message)
        .at(name.span, "`impcore test` reads nothing outside that folder")
}

pub fn use_of_another(name: Ident, owner: &str) -> Diagnostic {
    let message = format!("a submission cannot use {}: {owner}", quoted(name));
    Diagnostic::new(Code::UseOutside, message).at(name.span, "this is not read")
}

pub fn too_many_uses(name: Ident, most: usize) -> Diagnostic {
    let message =
        format!("one top-level `use` has passed the limit of {} files", grouped(most as u64));
    Diagnostic::new(Code::TooManyUses, message).at(name.span, "this would be one more")
}

pub fn too_many_errors() -> Diagnostic {
    Diagnostic::new(
        Code::TooManyErrors,
        format!("there are more than {MOST_DIAGNOSTICS} diagnostics; the rest are not shown"),
    )
}

/// A request that cannot be met whatever the program says.
pub fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Usage, message)
}

/// What would be a `usage` error, in a command line that an earlier release ran.
pub fn idle_option(reason: &str) -> Diagnostic {
    Diagnostic::new(Code::IdleOption, reason).note("the command runs all the same")
}

pub fn unknown_language(name: &str) -> Diagnostic {
    let real = listed(Language::ALL.iter().map(|language| language.name()), "and");
    usage(format!("there is no language {}; the languages are {real}", quoted(name)))
}

pub fn unknown_extension(name: &str) -> Diagnostic {
    let real = listed(Extension::ALL.iter().map(|extension| extension.name()), "and");
    usage(format!("there is no extension {}; the extensions are {real}", quoted(name)))
}

pub fn two_languages(claims: [(Language, FileId); 2], sources: &SourceMap) -> Diagnostic {
    let [first, second] = claims
        .map(|(language, file)| format!("`{}` is {}", sources.file(file).name(), language.name()));
    usage(format!("one run has one language, but {first} and {second}"))
}

pub fn extension_does_not_apply(extension: Extension, language: Language) -> Diagnostic {
    usage(format!("the `{}` extension does not apply to {}", extension.name(), language.name()))
}

pub fn awk_with_icon() -> Diagnostic {
    usage(
        "the `awk` and `icon` extensions cannot both be on: each gives an unbound variable its own meaning",
    )
}

/// The system's words, without its error number. Our own may hold a path, and so keep their case.
fn reason(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound {
        return "there is no such file".into();
    }
    let words = error.to_string();
    words.split_once(" (os error").map(|(system, _)| system.to_lowercase()).unwrap_or(words)
}
