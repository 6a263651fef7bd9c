//! Finds the comments that are laws, and where each ends. When in doubt, a comment is left alone.

use super::text::{Item, balance, equals_length, first_word, is_only_a_name, item};
use impcore_parser::impcore::{Lexeme, lexemes};
use std::ops::Range;

const MOST_LINES: usize = 20;
pub(super) const CONDITIONS: [&str; 3] = ["where", "when", "if"];
/// An indented line that begins with one of these may narrow the law above it.
const CONNECTIVES: [&str; 11] = [
    "if",
    "and",
    "or",
    "for",
    "with",
    "unless",
    "provided",
    "given",
    "assuming",
    "otherwise",
    "iff",
];

pub(super) struct Comments {
    /// The file, with spaces for the semicolons that open each comment. So a law can be parsed where it stands.
    pub text: String,
    /// What each says, and whether it goes on from the one on the line above.
    lines: Vec<(Range<usize>, bool)>,
}

pub(super) struct Written {
    pub whole: Range<usize>,
    pub equals: Range<usize>,
    /// Whether words such as `even case:` come before it.
    pub has_label: bool,
}

impl Comments {
    pub(super) fn new(source: &str) -> Comments {
        let (mut text, mut lines, mut previous) = (String::new(), vec![], None::<usize>);
        for (lexeme, range) in lexemes(source, 0..source.len()) {
            if lexeme == Lexeme::Comment {
                let words = source[range.clone()].trim_start_matches(';');
                text += &source[text.len()..range.start];
                text += &" ".repeat(range.len() - words.len());
                let start = range.end - words.trim_start().len();
                let goes_on =
                    previous.is_some_and(|end| source[end..range.start].matches('\n').count() == 1);
                lines.push((start..start + words.trim().len(), goes_on));
            }
            previous = (lexeme == Lexeme::Comment).then_some(range.end);
        }
        text += &source[text.len()..];
        Comments { text, lines }
    }

    /// `is_own` tells the file's functions.
    pub(super) fn laws(&self, is_own: &dyn Fn(&str) -> bool) -> Vec<Written> {
        let (mut laws, mut first, mut is_narrowed) = (vec![], 0, false);
        while let Some((line, _)) = self.lines.get(first) {
            let (start, has_label) = self.after_label(line.clone());
            // `Laws, for n < 10:` holds for those straight below it.
            let words = &self.text[line.clone()];
            is_narrowed = if words.ends_with(':') {
                words.contains(['<', '>', '=', '≠', '≤', '≥'])
            } else {
                is_narrowed && self.lines[first].1 && words.starts_with('(')
            };
            let has_label = has_label || is_narrowed;
            let (mut whole, mut last) = (start..line.end, first);
            let may_be_law = self.text[whole.clone()].starts_with('(')
                || is_own(first_word(&self.text[whole.clone()]));
            while let Some((next, true)) =
                self.lines.get(last + 1).filter(|_| may_be_law && last - first < MOST_LINES)
                && self.runs_on(whole.clone(), next.clone())
            {
                (whole.end, last) = (next.end, last + 1);
            }
            let equals = may_be_law
                .then(|| {
                    self.equals(whole.clone()).or_else(|| self.stray_equals(whole.clone(), is_own))
                })
                .flatten();
            first = if equals.is_some() { last + 1 } else { first + 1 };
            laws.extend(equals.map(|equals| Written { whole, equals, has_label }));
        }
        laws
    }

    /// Passes over a bullet, a number, or words with a colon.
    fn after_label(&self, line: Range<usize>) -> (usize, bool) {
        let text = &self.text[line.clone()];
        let is_mark = |word: &str| {
            let number = word.trim_start_matches('(').trim_end_matches(['.', ')', ':']);
            ["-", "*", "•", "--"].contains(&word)
                || number.len() < word.len() && number.parse::<u8>().is_ok()
        };
        let rest = text
            .split_once(char::is_whitespace)
            .filter(|(word, _)| is_mark(word))
            .map_or(text, |(_, rest)| rest.trim_start());
        let labelled = rest
            .split_once(':')
            .filter(|(_, law)| !rest.starts_with('(') && law.trim_start().starts_with('('));
        let (label, law) = labelled.unwrap_or(("law", rest));
        (line.end - law.trim_start().len(), !is_only_a_name(label))
    }

    fn runs_on(&self, so_far: Range<usize>, next: Range<usize>) -> bool {
        let (before, after) = (&self.text[so_far.clone()], &self.text[next.clone()]);
        let (word, last) = (
            first_word(after).to_lowercase(),
            before.rsplit(char::is_whitespace).next().unwrap_or_default(),
        );
        let column = |offset: usize| self.text[..offset].rsplit('\n').next().map_or(0, str::len);
        let has_its_own = after.contains(") ==")
            && after.contains([',', ':'])
            && !before.ends_with("==")
            && balance(&self.text, so_far.clone()) == 0
            && !after.ends_with(char::is_numeric);
        if after.is_empty()
            || after.ends_with(':')
            || has_its_own
            || self.equals(self.after_label(next.clone()).0..next.end).is_some()
        {
            return false;
        } else if balance(&self.text, so_far.clone()) > 0 || equals_length(after) > 0 {
            return true;
        }
        let Some(equals) = self.equals(so_far.clone()) else { return false };
        let is_formula = after[first_word(after).len()..].trim_start().starts_with('(')
            || after.contains(['<', '>', '=', '≠', '≤', '≥']);
        let is_variable = |word: &str| {
            word.len() <= 2
                && word != "a"
                && word.starts_with(char::is_alphabetic)
                && !CONNECTIVES.contains(&word)
        };
        let words = |text| str::split(text, |next: char| !next.is_alphanumeric());
        let shares_a_variable =
            words(after).any(|word| is_variable(word) && words(before).any(|other| other == word));
        let is_sentence = after.starts_with(char::is_uppercase) && !is_formula;
        equals.end == so_far.end
            || last.ends_with(',')
            || CONDITIONS.contains(&&*last.to_lowercase())
            || CONDITIONS.contains(&&*word) && (word != "if" && !is_sentence || is_formula)
            || column(next.start) > column(so_far.start)
                && (CONNECTIVES.contains(&&*word) || shares_a_variable)
    }

    /// The `==` that follows a whole left side.
    fn equals(&self, within: Range<usize>) -> Option<Range<usize>> {
        let Item::Whole(left) = item(&self.text, within.clone()) else { return None };
        let start = within.end - self.text[left.end..within.end].trim_start().len();
        let length = equals_length(&self.text[start..within.end]);
        (length > 0 && self.text[left].starts_with('(')).then_some(start..start + length)
    }

    /// The `==` after a call of one of the file's functions whose brackets do not balance.
    fn stray_equals(
        &self,
        within: Range<usize>,
        is_own: &dyn Fn(&str) -> bool,
    ) -> Option<Range<usize>> {
        let text = &self.text[within.clone()];
        is_own(first_word(text.trim_start_matches('('))).then_some(())?;
        let start = within.start + text.find(" ==")? + 1;
        let (length, left) = (equals_length(&self.text[start..within.end]), within.start..start);
        let is_broken = match balance(&self.text, left.clone()) {
            ..0 => self.text[left].trim_end().ends_with(')'),
            0 => false,
            // `(f (n == 0))` is only code with an infix test.
            open => {
                matches!(item(&self.text, left), Item::Unclosed)
                    && (open == 1 || balance(&self.text, within) > 0)
            }
        };
        (is_broken && length > 0).then_some(start..start + length)
    }
}
