//! Seeded properties of the parsers.

use crate::files_below;
use impcore_ast::{Dialect, FileId, Language};
use impcore_parser::impcore::{Lexeme, lexemes, parse};
use impcore_tests::Folder;
use impcore_tests::generate::{Impcore, seeds};
use std::fs;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "(", "(", ")", ")", "[", "]", "{", "}", " ", " ", "\n", "\r", "\t", ";", "define", "val", "if", "set", "x", "é", "1", "-", "99999999999",
    "const", "=", "=>", "function", "return", ",", ":", "?", "\"", "/*", "\\", "\x1b", "\u{2028}", "😀", "<", ">", "by", "xi", "->", "|-",
];

#[test]
fn any_bytes_parse_and_render_in_every_format() {
    let folder = Folder::default();
    let names: Vec<String> = seeds(60)
        .map(|seed| {
            let mut random = fastrand::Rng::with_seed(seed);
            let piece = |_| {
                if random.u8(..20) == 0 {
                    vec![random.u8(1..)]
                } else {
                    PIECES[random.usize(..PIECES.len())].into()
                }
            };
            folder.write(&seed.to_string(), (0..seed % 60).flat_map(piece).collect::<Vec<u8>>());
            seed.to_string()
        })
        .collect();
    for format in ["rich", "rustc", "short", "json", "classic"] {
        for language in Language::ALL {
            for subcommand in ["run", "verify"] {
                let options = [
                    subcommand,
                    "--error-format",
                    format,
                    "--lang",
                    language.name(),
                    "--max-steps",
                    "1000",
                ];
                let outcome = folder.run(
                    &options
                        .into_iter()
                        .chain(names.iter().map(String::as_str))
                        .collect::<Vec<_>>(),
                );
                assert!(
                    outcome.status == Some(1) && outcome.stderr.lines().count() >= 30,
                    "{options:?}: {outcome:?}"
                );
            }
        }
    }
}

fn trees(text: &str, dialect: Dialect) -> Vec<impcore_ast::impcore::Def> {
    parse(text, FileId::default(), dialect)
        .inspect(|form| assert!(form.errors.is_empty(), "{text}"))
        .map(|form| form.def)
        .collect()
}

#[test]
fn printing_or_reindenting_a_program_keeps_its_tree() {
    use impcore_ast::Extension::{Floats, For, Locals};
    let extended = Dialect::default().with(Locals).with(For).with(Floats);
    for (seed, dialect) in
        seeds(150).zip([Dialect::default(), extended, Language::Kamin.into()].into_iter().cycle())
    {
        let mut generator = Impcore::new(seed, &dialect.to_string());
        let text = generator.definitions() + &generator.exp(4);
        let original = trees(&text, dialect);
        let printed: String = original.iter().map(|def| format!("{def}\n")).collect();
        let mut random = fastrand::Rng::with_seed(seed);
        let scattered: String = printed
            .split(' ')
            .flat_map(|word| [word, ["\n", " ", "\n\n", "\n    "][random.usize(..4)]])
            .collect();
        for copy in [printed, scattered] {
            assert!(
                trees(&copy, dialect)
                    .iter()
                    .map(|def| &def.kind)
                    .eq(original.iter().map(|def| &def.kind)),
                "{copy}"
            );
        }
    }
}

#[test]
fn deleting_one_closing_bracket_gives_one_error_in_that_definition() {
    for path in files_below("examples", &["imp"]).iter().filter(|path| {
        path.parent().unwrap().ends_with("examples") && !path.ends_with("errors.imp")
    }) {
        let text = fs::read_to_string(path).unwrap();
        let forms = trees(&text, Dialect::default());
        for (_, closer) in
            lexemes(&text, 0..text.len()).filter(|(lexeme, _)| *lexeme == Lexeme::Close)
        {
            let damaged = [&text[..closer.start], " ", &text[closer.end..]].concat();
            let found: Vec<_> = parse(&damaged, FileId::default(), Dialect::default()).collect();
            let errors: Vec<_> = found.iter().flat_map(|form| &form.errors).collect();
            let victim = forms.iter().find(|def| def.span.range().contains(&closer.start)).unwrap();
            assert!(
                errors.len() == 1 && victim.span.range().contains(&errors[0].span.start()),
                "{damaged}\n{errors:?}"
            );
            assert_eq!(found.len(), forms.len(), "{damaged}");
        }
    }
}

#[test]
fn deleting_one_bracket_from_javascripty_gives_one_error() {
    for path in files_below("examples", &["jsy"]) {
        let text = fs::read_to_string(path).unwrap();
        for (at, _) in impcore_parser::javascripty::brackets(&text) {
            let damaged = [&text[..at], " ", &text[at + 1..]].concat();
            let (_, errors) = impcore_parser::javascripty::parse(&damaged, FileId::default());
            assert_eq!(errors.len(), 1, "{damaged}\n{errors:?}");
        }
    }
}
