//! Grammars in rule files: parse trees, derivations of a text, and `check`.

use impcore_tests::{Folder, Outcome, generate::seeds};

const AMBIGUOUS: &str = "n ::= INTEGER\ne ::= n | e / e";

fn parse(grammar: &str, text: &str, options: &[&str]) -> Outcome {
    let folder = Folder::with(&[("g.rules", grammar), ("text", text)]);
    folder.run(
        &[&["parse", "--error-format", "short", "--rules", "g.rules", "text"], options].concat(),
    )
}

fn trees(grammar: &str, text: &str) -> usize {
    let outcome = parse(grammar, text, &["--format", "json", "--limit", "1000"]);
    if outcome.status == Some(0) { outcome.json().as_array().unwrap().len() } else { 0 }
}

fn check(grammar: &str) -> Outcome {
    Folder::with(&[("g.rules", grammar)]).run(&["check", "--error-format", "short", "g.rules"])
}

#[test]
fn a_derivation_goes_leftmost_or_rightmost() {
    let grammar = "i ::= -n | n\nn ::= d | d n\nd ::= 0 | 1\n  | 2";
    let steps = |format| parse(grammar, "01", &["--format", format]).success();
    assert_eq!(steps("leftmost"), "i\n⇒ n\n⇒ d n\n⇒ 0 n\n⇒ 0 d\n⇒ 0 1\n");
    assert_eq!(steps("rightmost"), "i\n⇒ n\n⇒ d n\n⇒ d d\n⇒ d 1\n⇒ 0 1\n");
    assert_eq!(parse("S ::= a S b | ε", "", &["--format", "leftmost"]).success(), "S\n⇒ ε\n");
}

#[test]
fn every_tree_is_found_once() {
    let counts =
        ["1", "1/2", "1/2/3", "1/2/3/4", "1/2/3/4/5/6/7"].map(|text| trees(AMBIGUOUS, text));
    assert_eq!(counts, [1, 1, 2, 5, 132]);
    assert_eq!(trees("S ::= A A A\nA ::= a | ε", "a"), 3);
}

/// The trees of `symbols` over `text`, counted from the definition. A production that has two symbols or more has a terminal.
fn count(grammar: &[Vec<Vec<u8>>; 2], symbols: &[u8], text: &[u8]) -> usize {
    let terminals = symbols.iter().filter(|symbol| symbol.is_ascii_lowercase()).count();
    match symbols {
        _ if terminals > text.len() => 0,
        [] => usize::from(text.is_empty()),
        [letter @ (b'A' | b'B'), rest @ ..] => (0..=text.len() - terminals)
            .map(|end| match count(grammar, rest, &text[end..]) {
                0 => 0,
                after => {
                    after
                        * grammar[usize::from(letter - b'A')]
                            .iter()
                            .map(|right| count(grammar, right, &text[..end]))
                            .sum::<usize>()
                }
            })
            .sum(),
        [terminal, rest @ ..] => {
            if text[0] == *terminal {
                count(grammar, rest, &text[1..])
            } else {
                0
            }
        }
    }
}

#[test]
fn random_grammars_give_as_many_trees_as_the_definition() {
    let mut several = 0;
    for seed in seeds(40) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut right = || {
            let mut symbols: Vec<u8> =
                (0..random.usize(..4)).map(|_| b"AABab"[random.usize(..5)]).collect();
            if !symbols.is_empty() && symbols.iter().all(u8::is_ascii_uppercase) {
                symbols.insert(random.usize(..=symbols.len()), b'a');
            }
            symbols
        };
        let grammar = [(); 2].map(|()| {
            std::collections::BTreeSet::from([(); 4].map(|()| right()))
                .into_iter()
                .collect::<Vec<_>>()
        });
        let line = |(name, rights): (char, &Vec<Vec<u8>>)| {
            let spaced = |right: &Vec<u8>| {
                right.iter().map(|&symbol| format!("{} ", symbol as char)).collect::<String>() + "ε"
            };
            format!("{name} ::= {}\n", rights.iter().map(spaced).collect::<Vec<_>>().join(" | "))
        };
        let file: String = "AB".chars().zip(&grammar).map(line).collect();
        for text in ["aa", "aba", "aaab"] {
            let expected = count(&grammar, b"A", text.as_bytes()).min(1000);
            assert_eq!(trees(&file, text), expected, "{text} in\n{file}");
            several += usize::from(expected > 1);
        }
    }
    assert!(several > 10);
}

#[test]
fn a_cyclic_grammar_and_millions_of_trees_stop_at_the_limit() {
    for (grammar, text) in [
        ("S ::= S | a", "a".into()),
        ("S ::= S S | ε | a", "aa".into()),
        (AMBIGUOUS, ["1"; 40].join("/")),
    ] {
        let outcome = parse(grammar, &text, &["--format", "json"]);
        assert_eq!((outcome.json().as_array().unwrap().len(), outcome.codes()), (10, vec!["W014"]));
        assert!(outcome.stderr.contains("more parse trees"));
    }
}

#[test]
fn long_texts_parse_on_either_side() {
    for grammar in ["e ::= 1 | e / 1", "e ::= 1 | 1 / e"] {
        let outcome = parse(grammar, &["1"; 20_000].join("/"), &[]);
        assert_eq!(outcome.success().lines().count(), 59_999);
    }
}

#[test]
fn words_are_the_longest_terminals() {
    let grammar = "x ::= NAME\ns ::= if x \"|\" x | x := INTEGER | x : x";
    assert_eq!(
        ["if iffy|b", "a:=-1", "a:b", "if:a"].map(|text| trees(grammar, text)),
        [1, 1, 1, 0]
    );
    assert!(
        parse(AMBIGUOUS, "100//5", &[])
            .stderr
            .starts_with("text:1:5: error[E702]: expected an integer, but found `/`")
    );
    assert!(
        parse(AMBIGUOUS, "100 /\n", &[])
            .stderr
            .contains("1:6: error[E702]: expected an integer, but found the end")
    );
}

#[test]
fn check_finds_the_shortest_ambiguous_text() {
    let statements = "s ::= x := e | if e then s | if e then s else s | while e do s | { l }\nl ::= s | l ; s\n\
                      e ::= t | e + t | e - t\nt ::= f | t * f\nf ::= x | INTEGER | ( e )\nx ::= NAME";
    for (grammar, words) in [(AMBIGUOUS, 5), ("S ::= S S | a", 3), (statements, 13)] {
        let outcome = check(grammar);
        assert_eq!(
            outcome.stderr.split('`').nth(1).map(|text| text.split(' ').count()),
            Some(words),
            "{outcome:?}"
        );
    }
    check(&statements.replace("| if e then s |", "|")).success();
}

#[test]
fn check_finds_idle_nonterminals() {
    for (grammar, fact) in [
        ("S ::= a\nT ::= b", "2:1: warning[W015]: `T` is unreachable"),
        ("S ::= a | T\nT ::= b T", "`T` derives nothing"),
        ("S ::= aSb | ε", "`aSb` is one terminal"),
    ] {
        let outcome = check(grammar);
        assert!(outcome.stderr.contains(fact) && outcome.codes().len() == 1, "{outcome:?}");
    }
    check("S ::= Skip | E₁ ; S\nE ::= a E′\nE′ ::= + a E′ | ε").success();
}

#[test]
fn a_terminal_stays_text_in_every_picture() {
    let (grammar, text) = ("S ::= \"<a>&\" \\input \"%$\u{1b}\"", "<a>& \\input %$\u{1b}");
    let drawn = |format| parse(grammar, text, &["--format", format]).success();
    roxmltree::Document::parse(&drawn("svg")).unwrap();
    let latex = parse(grammar, text, &["--format", "latex"]);
    assert_eq!((latex.status, latex.codes()), (Some(0), vec!["W025"]));
    assert!(!latex.stdout.contains("\\input") && !latex.stderr.contains('\u{1b}'));
    assert!(drawn("dot").contains(r#""\\""#));
    assert!(["text", "leftmost", "json"].iter().all(|format| !drawn(format).contains('\u{1b}')));
}
