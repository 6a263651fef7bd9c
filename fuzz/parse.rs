//! No text may make a parser panic, and what parses must print as text that parses to the same tree.

#![no_main]

use impcore_ast::impcore::DefKind;
use impcore_ast::{Dialect, Extension, FileId, Language};
use impcore_parser::{impcore, javascripty, notation, rules};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The command turns every line ending into `\n` before a parser sees it.
    let text = text.replace('\r', "\n");
    // Names are interned for as long as their thread lives.
    std::thread::spawn(move || parse_in_every_language(&text)).join().unwrap();
});

fn parse_in_every_language(text: &str) {
    let file = FileId::default();
    let extended = Extension::ALL.iter().copied().fold(Language::Impcore2022.into(), Dialect::with);
    for dialect in [Dialect::default(), extended, Language::Kamin.into()] {
        for form in impcore::parse(text, file, dialect) {
            assert!(form.errors.iter().all(|error| text.get(error.span.range()).is_some()));
            if !matches!(form.def.kind, DefKind::Broken(_)) {
                // The space keeps a name that begins with `#!` from being a first line.
                let printed = format!(" {}", form.def);
                let again: Vec<_> =
                    impcore::parse(&printed, file, dialect).map(|form| form.def.kind).collect();
                assert_eq!(again, [form.def.kind], "{printed}");
            }
        }
        notation::parse(text, file, dialect);
        notation::parse_proof(text, file, dialect.into());
        let written = rules::parse(text, file).0.rules;
        notation::parse_rules(text, &written.iter().collect::<Vec<_>>(), dialect);
    }
    notation::parse(text, file, Language::JavaScripty.into());
    notation::parse_proof(text, file, Dialect::from(Language::JavaScripty).into());
    let (program, errors) = javascripty::parse(text, file);
    assert!(errors.iter().all(|error| text.get(error.span.range()).is_some()));
    if errors.is_empty() {
        let printed = program.to_exp().to_string();
        let (again, errors) = javascripty::parse(&printed, file);
        assert!(errors.is_empty() && again.to_exp().to_string() == printed, "{printed}");
    }
}
