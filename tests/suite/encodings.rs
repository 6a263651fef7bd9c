//! A file as people really save it gives the same result as a clean one.

use impcore_tests::Folder;

const PROGRAMS: &[(&str, &[&str], &str)] = &[
    ("impcore", &[], "; café\n(val é 2)\n(+ é\n 1)\n(/ é 0)\n"),
    ("kamin", &[], "; café\n(set é 2)\n(/ é 0)\n"),
    ("javascripty", &[], "// café\nconst é = 2\nconsole.log(é + 'é')\né(1)\n"),
    (
        "impcore",
        &["verify"],
        "; café\nrho = {é -> 1}\n<(begin é), xi, phi, rho> => <2, xi, phi, rho> by Begin\n  <é, xi, phi, rho> => <1, xi, phi, rho> by FormalVar\n",
    ),
];

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        ("a mark and CRLF", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|character| character as u8).collect()),
        ("lone CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("form feeds", text.replace('\n', "\x0c\n").into()),
        ("a #! line", format!("#!/usr/bin/env impcore {text}").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

#[test]
fn every_way_of_saving_reads_alike_from_a_file_a_use_and_a_pipe() {
    let folder = Folder::default();
    for &(language, subcommand, text) in PROGRAMS {
        let results = |bytes: &[u8]| {
            folder.write("saved", bytes);
            let common = [subcommand, &["--lang", language, "--error-format", "short"]].concat();
            let mut sources = vec![&["saved"][..], &["-"]];
            sources.extend(
                (language == "impcore" && subcommand.is_empty())
                    .then_some(&["-e", "(use saved) é"][..]),
            );
            sources
                .into_iter()
                .map(|source| folder.pipe(bytes, &[&common, source].concat()))
                .collect::<Vec<_>>()
        };
        let clean = results(text.as_bytes());
        assert!(clean.iter().all(|outcome| outcome.codes().len() == 1), "{clean:?}");
        for (how, bytes) in savings(text) {
            assert_eq!(results(&bytes), clean, "{language} {subcommand:?} with {how}");
        }
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with(&[("a.imp", "(define f\x1bc () \x07x\u{9b}) (f\x1bc)")]);
    for format in ["rich", "rustc", "short", "json", "classic"] {
        for subcommand in ["run", "check", "parse", "derive", "profile", "test"] {
            let outcome = folder.run(&[subcommand, "--error-format", format, "a.imp"]);
            let all = outcome.stdout + &outcome.stderr;
            assert!(all.contains('␇') || all.contains('␛'), "{subcommand} {format}: {all}");
            assert!(!all.contains(['\x1b', '\x07', '\u{9b}']), "{subcommand} {format}: {all:?}");
        }
    }
}
