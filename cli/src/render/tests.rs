//! The drawing libraries must survive any span, and agree on where it is.

use super::*;
use impcore_ast::Span;
use impcore_messages::Code;

#[test]
fn every_format_survives_any_span_and_names_the_same_place() {
    let long = "λx ".repeat(90);
    let lines = "\n".repeat(98);
    let pieces = [
        "a", "λ", "😀", "\n", "\r", "\t", "\x0c", "\u{2028}", "\u{85}", "\x1b[31m", "\u{200b}",
        " ", &long, &lines,
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut sources = SourceMap::default();
        let files = ["one.imp", "two.imp"].map(|name| {
            let text: String =
                (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            (text.len(), sources.add(name, text))
        });
        let mut diagnostic = Diagnostic::new(Code::Overflow, "headline").note("a note");
        for _ in 0..random.usize(1..4) {
            let (length, file) = files[random.usize(..2)];
            diagnostic = diagnostic.at(
                Span::new(file, random.usize(..length + 3), random.usize(..length + 3)),
                "label",
            );
        }
        let label = &Report::new(&diagnostic, &sources).labels[0];
        let place = format!("{}:{}:{}", label.file, label.line, label.column);
        for (format, after) in
            [(ErrorFormat::Rich, " ]"), (ErrorFormat::Rustc, "\n"), (ErrorFormat::Short, ": ")]
        {
            let drawn = render(&diagnostic, &sources, format, false);
            assert!(drawn.contains(&format!("{place}{after}")), "{place} in\n{drawn}");
            assert!(
                format == ErrorFormat::Short
                    || drawn
                        .lines()
                        .any(|line| line.trim_start().starts_with(&format!("{} ", label.line))),
                "{drawn}\n{diagnostic:?}"
            );
            assert!(!drawn.contains(['\x1b', '\r', '\x0c']), "{drawn:?}");
            assert!(
                format == ErrorFormat::Short || drawn.contains("a note") && drawn.contains("label"),
                "{drawn}"
            );
        }
    }
}
