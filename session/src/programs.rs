//! Tells a program from other text, so that nothing else is laid out or repaired.
//!
//! The parser cannot, since any word is a variable: `Dear class,` is two expressions. So this looks at the words
//! that stand outside all brackets. In `(val n 1) n` the `n` is used in a form too, but in a letter most words are not.

use crate::choice::{Choice, Preference, by_ending, is_named_for_impcore, names_its_language};
use crate::{Context, Settings, languages, rulebook::is_rule_file};
use impcore_ast::{Dialect, FileId, Language};
use impcore_messages::input::Content;
use impcore_parser::impcore::{Lexeme, lexemes};
use std::collections::HashSet;
use std::path::Path;

/// The endings of languages whose text can pass for Impcore's brackets, or for a mistake that has a repair.
const FOREIGN_ENDINGS: &[&str] = &[
    "c", "cl", "clj", "cljs", "cpp", "edn", "el", "hs", "ini", "java", "jl", "js", "json", "jsy",
    "lisp", "lsp", "lua", "markdown", "md", "ml", "pl", "py", "r", "rb", "rkt", "rs", "scala",
    "scm", "sexp", "sh", "sml", "smt2", "ss", "tex", "toml", "ts", "wat", "yaml", "yml",
];

/// What stands between the parts of a judgment or a step, in any of its spellings.
const JUDGMENT_SIGNS: &[&str] = &["⇓", "⊢", "→", "⟨", "=>", "-->", "|-", "\\Downarrow", "\\vdash"];

/// What a source holds, if that is no program in Impcore or Kamin's language.
pub fn other_content(
    file: FileId,
    preference: &Preference,
    context: &mut Context,
) -> Option<Content> {
    let path = context.loader.path(file).map(Path::to_path_buf);
    let has_ending = |endings: &[&str]| path.as_deref().is_some_and(|path| ends_in(path, endings));
    if path.as_deref().is_some_and(is_rule_file) {
        return Some(Content::Rules);
    }
    let choice = Choice::work_out(&[file], preference, context);
    let dialect = choice.map(|choice| choice.dialect).unwrap_or_default();
    let is_javascripty = dialect.language == Language::JavaScripty;
    let source = context.sources.file(file);
    let outline = Outline::of(source.text(), dialect);
    if has_ending(&["proof"]) || !is_javascripty && outline.has_judgment() {
        return Some(Content::Derivation);
    } else if is_javascripty {
        return Some(Content::JavaScripty);
    }
    let interpreter = source.text().lines().next().filter(|line| line.starts_with("#!"));
    if path.as_deref().is_some_and(is_named_as_program)
        || names_its_language(file, source.text())
        || interpreter.is_some_and(|line| line.contains("impcore"))
    {
        return None;
    }
    let is_program = if !outline.loose_words.is_empty() || outline.has_string {
        false
    } else if has_ending(FOREIGN_ENDINGS) || interpreter.is_some() {
        !outline.heads.is_empty() && has_no_error(file, dialect, context)
    } else {
        path.is_none() || outline.is_empty || outline.is_recognisable(dialect, context)
    };
    (!is_program).then_some(Content::OtherText)
}

/// Whether a file's ending is one of Impcore's or of Kamin's language.
pub fn is_named_as_program(path: &Path) -> bool {
    let lower = path.to_string_lossy().to_ascii_lowercase();
    is_named_for_impcore(lower.as_ref()) || by_ending(path) == Some(Language::Kamin)
}

fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

fn has_no_error(file: FileId, dialect: Dialect, context: &mut Context) -> bool {
    let found = context.quietly(|context| languages::check(&[file], dialect, context));
    found.iter().all(|diagnostic| diagnostic.is_warning())
}

/// The words of a text, by where they stand among its brackets.
#[derive(Default)]
struct Outline {
    /// Those outside all brackets that no program would have there.
    loose_words: Vec<String>,
    /// Those that follow an opening bracket, or touch one as in `f(x)`.
    heads: HashSet<String>,
    /// Whether it names a variable.
    has_names: bool,
    has_string: bool,
    /// Whether there is nothing but comments.
    is_empty: bool,
}

impl Outline {
    fn of(text: &str, dialect: Dialect) -> Outline {
        let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        let mut outline = Outline { is_empty: true, ..Outline::default() };
        // Every expression binds `it`.
        let mut inner_words = HashSet::from(["it"]);
        let mut outer_words = vec![];
        // How many outer words came before the last line that starts at the margin.
        let mut before_form = 0;
        let mut depth = 0;
        let mut previous = "";
        for (lexeme, range) in lexemes(text, start..text.len()) {
            let (before, word, after) =
                (&text[..range.start], &text[range.clone()], &text[range.end..]);
            if before.ends_with('\n') {
                before_form = outer_words.len();
            }
            match lexeme {
                Lexeme::Comment => continue,
                Lexeme::Open => depth += 1,
                Lexeme::Close if depth > 0 => depth -= 1,
                // These words may be a form that lacks its opening bracket.
                Lexeme::Close => outer_words.truncate(before_form),
                Lexeme::Word if is_number(word) => {}
                Lexeme::Word if matches!(previous, "(" | "[") || after.starts_with('(') => {
                    outline.heads.insert(word.into());
                }
                Lexeme::Word if depth > 0 => {
                    outline.has_names = true;
                    inner_words.insert(word);
                }
                // A program may end by showing a variable that another file defines.
                Lexeme::Word if !outline.heads.is_empty() && is_lone_name(before, word, after) => {
                    outline.has_names = true;
                }
                Lexeme::Word if word == "quit" && dialect.language == Language::Kamin => {}
                Lexeme::Word => outer_words.push(word),
            }
            outline.has_string |= word.starts_with('"') && previous != "use";
            outline.is_empty = false;
            previous = word;
        }
        outer_words.retain(|word| !inner_words.contains(word));
        outline.loose_words = outer_words.into_iter().map(String::from).collect();
        outline
    }

    fn has_judgment(&self) -> bool {
        self.loose_words.iter().any(|word| JUDGMENT_SIGNS.iter().any(|sign| word.contains(sign)))
    }

    /// Whether it uses a keyword or a function of the initial basis, or only makes calls such as `(fib 10)`.
    fn is_recognisable(&self, dialect: Dialect, context: &mut Context) -> bool {
        let basis = languages::start(dialect, &Settings::default(), context).names();
        let keywords = languages::keywords(dialect);
        let is_known = |head: &String| keywords.contains(&head.as_str()) || basis.contains(head);
        self.heads.iter().any(is_known) || !self.heads.is_empty() && !self.has_names
    }
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    digits.starts_with(|first: char| first.is_ascii_digit()) && digits.parse::<f64>().is_ok()
}

/// Whether a word could be a variable, and is the only thing outside brackets on its line.
fn is_lone_name(before: &str, word: &str, after: &str) -> bool {
    let is_first = before.ends_with('\n') || before.trim_end_matches([' ', '\t']).ends_with(')');
    let rest = after.trim_start_matches([' ', '\t']);
    let is_last = rest.is_empty() || rest.starts_with(['\n', ';']);
    is_first && is_last && word.starts_with(char::is_lowercase) && !word.ends_with(['.', ',', ':'])
}
