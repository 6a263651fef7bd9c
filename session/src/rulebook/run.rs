//! Runs a source in a language of the user's own: each judgment or term in it, in turn.

use super::reductions;
use super::source::{NO_TERMINAL, refuse};
use crate::{Context, Settings};
use impcore_ast::text::visible;
use impcore_ast::{FileId, Span};
use impcore_messages::rulebook as message;
use impcore_rulebook::language::{Halt, Outcome};
use impcore_rulebook::{Fault, Language, Mistake};

/// How often an entry that stops short is read again with more lines. Each reading starts from its beginning.
const MOST_READINGS: usize = 200;

/// With `most`, it gives every answer, or every normal form, up to that many.
pub fn run(
    language: &Language,
    file: FileId,
    most: Option<usize>,
    settings: &Settings,
    context: &mut Context,
) {
    let text = without_comments(context.sources.file(file).text());
    let pieces = pieces(language, &text, file);
    let mut rest = &pieces[..];
    while !rest.is_empty() && !context.has_failed() {
        let mut count = 1;
        let (span, outcome) = loop {
            let span = rest[0].to(rest[count - 1]);
            match language.run(&text, span, &settings.limits, most) {
                Err(mistake) if stops_short(&mistake) && count < rest.len().min(MOST_READINGS) => {
                    count += 1
                }
                outcome => break (span, outcome),
            }
        };
        match outcome {
            Ok(outcome) => report(outcome, span, context),
            Err(mistake) => drop(refuse(&[mistake], NO_TERMINAL, context)),
        }
        rest = &rest[count..];
    }
}

/// Whether more lines are needed before what has been typed can be run.
pub fn is_unfinished(language: &Language, text: &str) -> bool {
    open_brackets(text) > 0 || language.runs_on(text.trim_end(), "")
}

fn report(outcome: Outcome, span: Span, context: &mut Context) {
    let say = |line: &str, context: &mut Context| context.say(&format!("{}\n", visible(line)));
    let diagnostic = match outcome {
        Outcome::Answers(answers, extent) => {
            answers.iter().for_each(|answer| say(answer, context));
            message::more_answers(extent, answers.len(), span)
        }
        Outcome::NoDerivation(failure) => {
            Some(message::no_derivation(&failure, span, &context.sources))
        }
        Outcome::Stepped(state, steps, halt) => {
            if matches!(halt, Halt::Normal | Halt::Stuck) {
                say(&state, context);
            }
            message::halt(&halt, &state, steps, span)
        }
        Outcome::Reductions(graph) => {
            let normal: Vec<_> =
                graph.states.iter().filter(|(_, standing)| standing.is_normal()).collect();
            normal.iter().for_each(|(state, _)| say(state, context));
            if normal.is_empty() && graph.is_whole() {
                context.report(message::no_normal_form(span));
            }
            return reductions::warn(&graph, span, context);
        }
        Outcome::FalseCondition => Some(message::false_condition(span, &context.sources)),
    };
    diagnostic.into_iter().for_each(|diagnostic| context.report(diagnostic));
}

/// The lines, but that one which plainly goes on from the last is joined to it.
fn pieces(language: &Language, text: &str, file: FileId) -> Vec<Span> {
    let mut pieces: Vec<Span> = vec![];
    let (mut last_line, mut margin, mut depth) = ("", 0, 0);
    for line in text.lines() {
        let words = line.trim();
        let start = words.as_ptr().addr() - text.as_ptr().addr();
        let (span, indent) =
            (Span::new(file, start, start + words.len()), line.len() - line.trim_start().len());
        match pieces.last_mut() {
            _ if words.is_empty() => continue,
            Some(last) if indent > margin || depth > 0 || language.runs_on(last_line, words) => {
                *last = last.to(span)
            }
            _ => {
                pieces.push(span);
                (margin, depth) = (indent, 0);
            }
        }
        (last_line, depth) = (words, depth + open_brackets(words));
    }
    pieces
}

fn open_brackets(text: &str) -> isize {
    let count = |brackets: &str| text.matches(|next| brackets.contains(next)).count() as isize;
    count("({[⟨") - count(")}]⟩")
}

/// Each line that begins with `;`, or with `#!` at the top, is blanked, so that all else keeps its place.
fn without_comments(text: &str) -> String {
    let blanked = |(number, line): (usize, &str)| {
        let is_comment = line.starts_with(';') || number == 0 && line.starts_with("#!");
        if is_comment { " ".repeat(line.len() - 1) + "\n" } else { line.into() }
    };
    text.split_inclusive('\n').enumerate().map(blanked).collect()
}

fn stops_short(mistake: &Mistake) -> bool {
    matches!(mistake.fault, Fault::Unexpected { .. }) && mistake.span.range().is_empty()
}
