//! Pairs the brackets, and takes out each statement in which they, or a string, are left open.

use super::lexer::{Fault, Spanned, Token, Token::Fixed, can_end_expression, cannot_continue};
use super::{Problem, actions::Actions};
use impcore_ast::limits;
use std::ops::Range;

/// With this many, the text is no program, and the rest is not read.
const MOST_FAULTS: usize = 10_000;

#[derive(Default)]
struct Pairing {
    /// Each open bracket's index, and whether a `;` or `const` stands directly inside it.
    open: Vec<(usize, bool)>,
    open_braces: usize,
    /// From each opener that is closed to its closer, leaving out those inside another such pair.
    outermost: Vec<Range<usize>>,
    /// Each with the index of its token.
    faults: Vec<(usize, Problem)>,
}

/// Marks the pairs that hold parameters or statements. Each faulty statement gets one error.
pub(super) fn pair<'a>(
    text: &str,
    mut tokens: Vec<Spanned<'a>>,
    actions: &Actions,
) -> Vec<Spanned<'a>> {
    let Pairing { outermost, faults, .. } = Pairing::of(&mut tokens, actions);
    if faults.is_empty() {
        return tokens;
    }
    let (mut kept, mut start, mut faults) = (vec![], 0, &faults[..]);
    while start < tokens.len() {
        let end = end_of_paragraph(text, &tokens, start, &outermost);
        let own;
        (own, faults) = faults.split_at(faults.partition_point(|(index, _)| *index < end));
        // A string or a mismatch may be why a bracket seems unclosed. If not, blame the innermost.
        match own.iter().find(|(_, problem)| *problem != Problem::Unclosed).or(own.last()) {
            Some((index, problem)) => {
                report(tokens[*index], problem, actions);
                // What comes before a stray `}` may be a body whose `{` is missing.
                if (tokens[*index].1, problem) != (Fixed("}"), &Problem::StrayCloser) {
                    kept.extend(whole_statements(&tokens[start..=own[0].0]));
                }
            }
            None => kept.extend(&tokens[start..end]),
        }
        // With no indentation, there is no telling where an unclosed body ends.
        let is_body_open = own.iter().any(|(index, _)| tokens[*index].1 == Fixed("{"));
        if is_body_open && !text[tokens[start].0..tokens[end - 1].2].contains('\n') {
            break;
        }
        start = end;
    }
    kept
}

impl Pairing {
    fn of(tokens: &mut Vec<Spanned>, actions: &Actions) -> Pairing {
        let mut pairing = Pairing::default();
        for index in 0..tokens.len() {
            pairing.take(tokens, index, actions);
            if pairing.open.len() > limits::NESTING || pairing.faults.len() >= MOST_FAULTS {
                // What is open might have been closed further on.
                tokens.truncate(index + 1);
                if let Some(&(first, _)) = pairing.open.first() {
                    pairing.enclose(first..index);
                }
                return pairing;
            }
        }
        pairing.faults.extend(pairing.open.iter().map(|&(index, _)| (index, Problem::Unclosed)));
        pairing.faults.sort_by_key(|(index, _)| *index);
        pairing
    }

    fn take(&mut self, tokens: &mut [Spanned], index: usize, actions: &Actions) {
        let problem = match (tokens[index].1, self.open.last_mut()) {
            (Token::Faulty(Fault::String), _) => Some(Problem::UnterminatedString),
            (Token::Faulty(Fault::Comment), _) => Some(Problem::UnterminatedComment),
            (Fixed(bracket @ ("(" | "{")), _) => {
                self.open.push((index, false));
                self.open_braces += usize::from(bracket == "{");
                (self.open.len() > limits::NESTING).then_some(Problem::TooDeep)
            }
            (Fixed(";" | "const"), Some((_, has_statements))) => {
                *has_statements = true;
                None
            }
            (Fixed(")" | "}"), None) => Some(Problem::StrayCloser),
            (Fixed(closer @ (")" | "}")), Some(&mut (opener, _))) => {
                let (start, token, end) = tokens[opener];
                let matches = (token == Fixed("(")) == (closer == ")");
                // Braces outrank round brackets: `}` closes all that it must, and `)` closes no `{`.
                if matches || closer == "}" {
                    self.close(tokens, index);
                }
                (!matches).then(|| Problem::Mismatched { opener: actions.span(start, end) })
            }
            _ => None,
        };
        self.faults.extend(problem.map(|problem| (index, problem)));
    }

    fn close(&mut self, tokens: &mut [Spanned], closer: usize) {
        let wants_brace = tokens[closer].1 == Fixed("}") && self.open_braces > 0;
        while self.open.pop_if(|open| wants_brace && tokens[open.0].1 == Fixed("(")).is_some() {}
        let Some((opener, has_statements)) = self.open.pop() else { return };
        self.open_braces -= usize::from(wants_brace);
        self.enclose(opener..closer);
        if wants_brace && has_statements {
            tokens[opener].1 = Fixed("expression{");
        } else if !wants_brace && holds_parameters(tokens, opener, closer) {
            tokens[opener].1 = Fixed("parameters(");
        }
    }

    fn enclose(&mut self, pair: Range<usize>) {
        while self.outermost.pop_if(|inner| inner.start > pair.start).is_some() {}
        self.outermost.push(pair);
    }
}

fn report((start, _, end): Spanned, problem: &Problem, actions: &Actions) {
    let end = match problem {
        Problem::UnterminatedString => start + 1,
        Problem::UnterminatedComment => start + 2,
        _ => end,
    };
    actions.error(problem.clone(), start, end);
}

/// The next token that seems to begin a statement, on a line indented no further than that of `start`.
fn end_of_paragraph(text: &str, tokens: &[Spanned], start: usize, pairs: &[Range<usize>]) -> usize {
    let indentation = |index: usize| {
        let gap = &text[index.checked_sub(1).map_or(0, |at| tokens[at].2)..tokens[index].0];
        gap.rsplit_once('\n').map(|(_, before)| before.len())
    };
    let margin = indentation(start).unwrap_or(0);
    let begins_statement = |&index: &usize| {
        let (previous, token) = (tokens[index - 1].1, tokens[index].1);
        let around = pairs.get(pairs.partition_point(|pair| pair.end < index));
        indentation(index).is_some_and(|width| width <= margin)
            && around.is_none_or(|pair| pair.start >= index)
            && cannot_continue(token)
            && token != Fixed("return")
            && token.braces() == 0
            && (previous == Fixed(";") || can_end_expression(previous) || token == Fixed("const"))
    };
    (start + 1..tokens.len()).find(begins_statement).unwrap_or(tokens.len())
}

/// As far as the last place where a statement outside all brackets has surely ended.
fn whole_statements<'t, 'a>(tokens: &'t [Spanned<'a>]) -> &'t [Spanned<'a>] {
    let (mut depth, mut end) = (0, 0);
    for (index, &(_, token, _)) in tokens.iter().enumerate() {
        match token {
            Fixed("(" | "parameters(") => depth += 1,
            Fixed(")") => depth -= 1,
            Fixed(";") if depth == 0 => end = index + 1,
            Fixed("const") if depth == 0 => end = index,
            _ => depth += token.braces(),
        }
    }
    &tokens[..end]
}

fn holds_parameters(tokens: &[Spanned], opener: usize, closer: usize) -> bool {
    let at = |index: Option<usize>| Some(tokens.get(index?)?.1);
    let (before, after) = (at(opener.checked_sub(1)), at(Some(closer + 1)));
    let follows_function = before == Some(Fixed("function"))
        || matches!(before, Some(Token::Name(_)))
            && at(opener.checked_sub(2)) == Some(Fixed("function"));
    let is_annotated = at(Some(opener + 2)) == Some(Fixed(":")) && closer > opener + 2;
    let has_only_result = closer == opener + 1
        && after == Some(Fixed(":"))
        && !before.is_some_and(can_end_expression);
    follows_function || after == Some(Fixed("=>")) || is_annotated || has_only_result
}
