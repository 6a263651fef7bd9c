//! Verdicts on claims, and their counterexamples. What was only tested is never called proved.

pub mod laws;

use crate::words::{counted, listed, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::{Name, Span, text::joined, text::shortened};
use impcore_eval::impcore::Value;
use impcore_rulebook::small::State;
use impcore_rulebook::trial::{Ending, Results};

pub const UNTRIED: &str = "with no trial";
const MOST_ENDINGS: usize = 4;
const MOST_BINDINGS: usize = 12;

/// What a proof takes for granted. `bound` are globals of a file, whatever their values.
pub fn assumptions(
    primitives: &[Name],
    predefined: &[Name],
    bound: &[Name],
    computes: bool,
) -> Vec<String> {
    let about = |names: &[Name], one: &str, several: &str| {
        let all = listed(names.iter().map(quoted), "and");
        (!names.is_empty())
            .then(|| format!("{all} {}", if names.len() == 1 { one } else { several }))
    };
    let all = [
        about(primitives, "is the primitive", "are the primitives"),
        about(predefined, "is the predefined function", "are the predefined functions"),
        about(bound, "is a global", "are globals"),
        computes.then(|| "there is no overflow".into()),
    ];
    all.into_iter().flatten().collect()
}

pub fn proved(cases: usize, assumptions: &[String]) -> String {
    let cases = if cases > 1 { format!(", in {}", counted(cases, "case")) } else { String::new() };
    let lines = assumptions.iter().map(|assumption| format!("\nassuming that {assumption}"));
    format!("proved{cases}{}", joined(lines, ""))
}

pub fn tested(trials: usize, cut_short: usize) -> String {
    let others = (cut_short > 0).then(|| {
        format!(
            "\n{} reached a limit or overflowed, and counted for nothing",
            counted(cut_short, "other trial")
        )
    });
    format!(
        "tested: no difference in {}, which is no proof{}",
        counted(trials, "trial"),
        others.unwrap_or_default()
    )
}

/// `about` is what stood in the way.
pub fn no_proof(about: &str) -> String {
    format!("a proof by cases stopped at {}", shortened(about, 200))
}

/// ", where ξ = {x ↦ 1}", or nothing if nothing is bound.
pub(crate) fn place(state: &State) -> String {
    let side = |(letter, bindings): (&str, &[(Name, _)])| {
        let shown = bindings
            .iter()
            .take(MOST_BINDINGS)
            .map(|(name, value): &(Name, Value)| format!("{} ↦ {value}", shortened(name, 60)));
        let more = if bindings.len() > MOST_BINDINGS { ", …" } else { "" };
        (!bindings.is_empty()).then(|| format!("{letter} = {{{}{more}}}", joined(shown, ", ")))
    };
    let bound = listed(state.sides().into_iter().filter_map(side), "and");
    if bound.is_empty() { bound } else { format!(", where {bound}") }
}

/// What each side does, with as much as tells them apart. `errors` has the reason for one that goes wrong.
pub fn behaviours(
    sides: &[Results; 2],
    errors: [Option<String>; 2],
    shows_environments: bool,
) -> [String; 2] {
    let all: Vec<&Ending> =
        sides.iter().flat_map(|side| side.endings.iter().take(MOST_ENDINGS)).collect();
    let names = if shows_environments { Ending::differing(&all) } else { vec![] };
    let shows_output = all.iter().any(|ending| ending.output != all[0].output);
    let describe = |ending: &Ending| {
        let printed = shows_output.then(|| match &*ending.output {
            "" => "prints nothing".into(),
            text => format!("prints {:?}", shortened(text, 60)),
        });
        let binding = |&(side, name): &(usize, Name)| match (
            ending.state.sides()[side].0,
            ending.get(side, name),
        ) {
            (letter, Some(value)) => format!("{letter}({name}) = {value}"),
            (letter, None) => format!("{name} ∉ dom {letter}"),
        };
        let left = (!names.is_empty()).then(|| {
            format!("leaves {}", joined(names.iter().take(MOST_BINDINGS).map(binding), ", "))
        });
        listed([format!("gives {}", ending.value)].into_iter().chain(printed).chain(left), "and")
    };
    std::array::from_fn(|side| {
        let mut ways: Vec<String> = vec![];
        for way in sides[side].endings.iter().take(MOST_ENDINGS).map(describe) {
            ways.extend((!ways.contains(&way)).then_some(way));
        }
        ways.sort();
        let has_more = sides[side].endings.len() > MOST_ENDINGS || sides[side].is_cut_short;
        ways.extend(has_more.then(|| "perhaps more".into()));
        match (&ways[..], &errors[side]) {
            ([], Some(reason)) => format!("goes wrong ({reason})"),
            ([], None) => "has a syntax error".into(),
            ([only], _) => only.clone(),
            _ => format!("either {}", ways.join(", or ")),
        }
    })
}

/// How a program of JavaScripty ends.
#[derive(PartialEq)]
pub enum ScriptEnding {
    Value(String),
    TypeError,
    Stuck,
    IllTyped,
}

/// Each side is given as what it prints, and how it ends.
pub fn script_behaviours(sides: &[(String, ScriptEnding); 2]) -> [String; 2] {
    sides.each_ref().map(|(output, ending)| {
        let ends = match ending {
            ScriptEnding::Value(value) => format!("gives {value}"),
            ScriptEnding::TypeError => "has a dynamic type error".into(),
            ScriptEnding::Stuck => "is stuck".into(),
            ScriptEnding::IllTyped => return "refuses it for its types".into(),
        };
        match listed(output.lines().map(|line| shortened(line, 30)), "then") {
            _ if sides[0].0 == sides[1].0 => ends,
            printed if printed.is_empty() => format!("prints nothing and {ends}"),
            printed => format!("prints {printed} and {ends}"),
        }
    })
}

pub fn not_equivalent(
    spans: [Span; 2],
    state: &State,
    [first, second]: &[String; 2],
) -> Diagnostic {
    Diagnostic::new(
        Code::NotEquivalent,
        format!(
            "the expressions differ{}: the first {first}, but the second {second}",
            place(state).trim_start_matches(',')
        ),
    )
    .at(spans[0], format!("this {first}"))
    .at(spans[1], format!("this {second}"))
}

/// `span` is of the program, the text or the judgment.
pub fn languages_differ(
    names: [&str; 2],
    subject: &str,
    span: Span,
    state: &State,
    [first, second]: &[String; 2],
) -> Diagnostic {
    let ([one, other], subject) = (
        names.map(quoted),
        if subject.is_empty() { "the empty text".into() } else { quoted(subject) },
    );
    Diagnostic::new(
        Code::LanguagesDiffer,
        format!(
            "{one} and {other} differ on {subject}{}: the first {first}, but the second {second}",
            place(state)
        ),
    )
    .at(span, "this tells them apart")
    .note(format!("{one} {first}\n{other} {second}"))
}

/// What two grammars or sets of rules do with a text that only one `side` derives.
pub fn derived_by(side: usize) -> [String; 2] {
    [0, 1].map(|other| if other == side { "derives it" } else { "does not derive it" }.into())
}

/// The end of a list of verdicts on so many things, each given as its word.
pub fn summary(noun: &str, verdicts: &[&str]) -> String {
    let count = |word| {
        Some(verdicts.iter().filter(|other| **other == word).count())
            .filter(|&count| count > 0)
            .map(|count| format!("{count} {word}"))
    };
    let counts = joined(
        ["tested", UNTRIED, "refuted", "malformed", "skipped"].into_iter().filter_map(count),
        ", ",
    );
    let caveat = if verdicts.contains(&"tested") { " Testing is no proof." } else { "" };
    format!("{}: {counts}.{caveat}", counted(verdicts.len(), noun))
}

/// The note that ends a counterexample.
pub fn to_repeat(commands: &[String]) -> String {
    format!(
        "to see it, run:\n{}",
        joined(commands.iter().map(|command| format!("  {command}")), "\n")
    )
}

/// `error` is why the left side of a law went wrong, if it did.
pub fn no_trial(is_cut_short: bool, error: Option<String>, span: Option<Span>) -> Diagnostic {
    let reason = match error {
        _ if is_cut_short => "each trial reached a limit or overflowed".into(),
        Some(error) => format!("the left side always went wrong: {error}"),
        None => "no values were found that meet the conditions".into(),
    };
    let diagnostic =
        Diagnostic::new(Code::EmptyClaim, format!("nothing was tested, since {reason}"));
    span.into_iter().fold(diagnostic, |diagnostic, span| diagnostic.at(span, "no trial counted"))
}

pub fn always_wrong(reason: &str, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::EmptyClaim,
        format!("the expressions agree only because both always went wrong: {reason}"),
    )
    .at(span, "this never gave a value")
}

pub fn no_outline() -> Diagnostic {
    Diagnostic::new(
        Code::DisplayLimit,
        "this proof has more cases or more nodes than `verify` reads",
    )
    .note("`--given` can leave out cases, by saying where each variable is bound")
}
