//! Generates the parsers, and reads keywords, symbols and the shapes of forms off the grammars.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "it runs at build time")]

use std::{env, error::Error, fmt::Write, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let grammars = impcore_grammar::folder();
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Watching the folder notices a new grammar too. LALRPOP skips those that have not changed.
    println!("cargo::rerun-if-changed={}", grammars.display());
    // The files are read where they lie, so a conflict report names the one that was edited.
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&grammars)?;
    for language in ["impcore", "kamin"] {
        let grammar = fs::read_to_string(grammars.join(format!("{language}.lalrpop")))?;
        fs::write(out.join(format!("{language}_shapes.rs")), shapes(&grammar)?)?;
    }
    let grammar = fs::read_to_string(grammars.join("javascripty.lalrpop"))?;
    fs::write(out.join("javascripty_words.rs"), fixed_words(&grammar))?;
    Ok(())
}

/// Rust source for a function that knows each word that is declared as `Token::Fixed("word")`.
fn fixed_words(grammar: &str) -> String {
    let declared = grammar.lines().filter(|line| line.trim_start().starts_with('"'));
    let words: Vec<_> = declared
        .filter_map(|line| line.split("Token::Fixed(").nth(1)?.rsplit_once(')'))
        .map(|(word, _)| word)
        .collect();
    format!("fn is_in_the_grammar(word: &str) -> bool {{ matches!(word, {}) }}", words.join(" | "))
}

/// Rust source for a `&[Shape]`, with an entry for each production that begins `"(" "keyword"`.
fn shapes(grammar: &str) -> Result<String, Box<dyn Error>> {
    let mut source = String::from("&[\n");
    let mut is_definition = false;
    for line in grammar.lines().filter(|line| !line.trim_start().starts_with("//")) {
        if line.starts_with(char::is_alphabetic) {
            is_definition = line.starts_with("DefForm");
        }
        let mut symbols = line.split_whitespace().skip_while(|symbol| *symbol != r#""(""#).skip(1);
        let Some(keyword) = symbols.next().filter(|symbol| symbol.starts_with('"')) else {
            continue;
        };
        if keyword != r#"")""# {
            let parts: String =
                symbols.take_while(|symbol| *symbol != r#"")""#).map(part).collect();
            writeln!(
                source,
                "Shape {{ keyword: {keyword}, is_definition: {is_definition}, parts: &[{parts}] }},"
            )?;
        }
    }
    Ok(source + "]\n")
}

/// `<then_branch:Exp>` is a part called `then-branch`. Optional parts are left out.
fn part(symbol: &str) -> String {
    let symbol = symbol.trim_matches(['<', '>']);
    let (name, nonterminal) = symbol.split_once(':').unwrap_or(("expression", symbol));
    let kind = match nonterminal {
        "Exp" => "Exp",
        many if many == "Exps" || many.ends_with('*') => "Exps",
        "Name" => "Name",
        "Formals" => "Names",
        optional if optional.ends_with('?') => return String::new(),
        _ => "Other",
    };
    format!("ShapePart {{ name: {:?}, kind: PartKind::{kind} }}, ", name.replace('_', "-"))
}
