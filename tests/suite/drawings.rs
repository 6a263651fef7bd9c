//! The formats of a derivation.

use impcore_derivation::{Rule, latex};
use impcore_tests::{Folder, Outcome, root};

const NAME: &str = r#"a<b&\_%$#"'^~λé😀</script><img/src=x>"#;

fn folder() -> Folder {
    let program = format!(
        "(define fact (n) (if (= n 0) 1 (* n (fact (- n 1))))) (val i 0) (define {NAME} ({NAME}) {NAME})"
    );
    Folder::with(&[("a.imp", &program)])
}

fn derive(folder: &Folder, format: &str, exp: &str) -> Outcome {
    let whole = if format == "latex" { &["--standalone"][..] } else { &[] };
    folder.run(&[&["derive", "a.imp", "--format", format, "-e", exp], whole].concat())
}

#[test]
fn homework_fits_eighty_columns() {
    for exp in ["(fact 3)", "(while (< i 3) (set i (+ i 1)))"] {
        let tree = derive(&folder(), "tree", exp).success();
        assert!(
            tree.lines().all(|line| line.chars().count() <= 80)
                && tree.contains("D2:")
                && tree.contains("where"),
            "{tree}"
        );
    }
}

#[test]
fn a_tree_keeps_to_any_width_and_is_whole_where_there_is_room() {
    let draw = |exp: &str, options: &[&str]| {
        folder()
            .run(&[&["derive", "a.imp", "--given", "x in dom rho", "-e", exp], options].concat())
            .success()
    };
    for width in [30, 41, 57, 80, 133] {
        let tree = draw(
            "(if x (fact 2) (begin 1 2 3 4 5 6 7 8 (set x 9)))",
            &["--width", &width.to_string()],
        );
        assert!(tree.lines().all(|line| line.chars().count() <= width), "{tree}");
    }
    let seven = "(* (+ x 1) (- x 1))";
    assert!(
        !draw(seven, &["--format", "latex"]).contains("impPart{")
            && !draw(seven, &["--fold-leaves", "--width", "130"]).contains("D1")
    );
    let tree = draw("(if (set x 1) x 0)", &["--width", "200"]);
    assert!(
        tree.contains("x ∈ dom ρ₁   ρ₁(x) = 1") && tree.contains("1 ≠ 0   ⟨x, ξ₁, φ, ρ₁⟩"),
        "{tree}"
    );
    // Beamer refuses a `#` in a frame, and T1 fonts would make a dash of `--`.
    let latex = folder()
        .run(&["derive", "--rho", "a--b<<c=1", "--format", "latex", "-e", "a--b<<c"])
        .success();
    assert!(["#", "--", "<<"].iter().all(|text| !latex.contains(text)), "{latex}");
}

#[test]
fn a_derivation_that_goes_wrong_is_shown_up_to_there() {
    let stuck = derive(&folder(), "json", "(+ 1 (/ 2 0))");
    assert_eq!(
        (stuck.codes(), &stuck.json()["premises"][1]["conditions"][1]),
        (vec!["E205"], &serde_json::json!("stuck here"))
    );
    for format in ["tree", "outline", "latex", "svg", "html", "json"] {
        let endless =
            folder().run(&["derive", "--limit", "500", "--format", format, "-e", "(while 1 0)"]);
        assert!(endless.codes() == ["E304"] && endless.stdout.contains("WhileIterate"), "{format}");
    }
}

#[test]
fn names_stay_text() {
    let (folder, call) = (folder(), format!("({NAME} 1)"));
    let [svg, html, outline] =
        ["svg", "html", "outline"].map(|format| derive(&folder, format, &call).success());
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(picture.descendants().filter_map(|node| node.text()).any(|text| text.contains(NAME)));
    assert!(html.matches("</script>").count() == 2 && !html.contains("<img"));
    assert!(derive(&folder, "json", &call).json()["conclusion"].as_str().unwrap().contains(NAME));
    folder.pipe(outline, &["verify", "-"]).success();
}

const OWN: &str = "n ::= INTEGER
x ::= NAME
a ::= n | x | ζ | Φ a | a ⊎ a | □ | ⟦a⟧
b ::= true | a = a | ¬b | not b | b ∧ b
c ::= print a
E₁ ::= {x ↦ a}
judgment b ↝ b
judgment c ⟼ c
judgment E₁ ⊢ a ⇓ a

--- β₁
¬(a_left = a_right') ↝ not (a_right' = a_left)

--- Print
print Φ a ⟼ print a

x ∈ dom E₁    E₁(x) = a
--- Var
E₁ ⊢ x ⇓ a
";

const IN_OWN: [&[&str]; 4] = [
    &["rules"],
    &["derive", "-e", "{y ↦ Φ ⟦ζ ⊎ □⟧} ⊢ y ⇓ ?"],
    &["step", "-e", "¬(ζ = ⟦□⟧)"],
    &["parse", "-e", "Φ ⟦ζ ⊎ □⟧"],
];

fn in_own(arguments: &[&str], options: &[&str]) -> String {
    let folder = Folder::with(&[("own.rules", OWN)]);
    folder.run(&[arguments, &["--rules", "own.rules"], options].concat()).success()
}

#[test]
fn each_command_warns_once_of_what_latex_lacks() {
    let rules = "a ::= 😀 | 語 a\njudgment a ⟶ a\n\n--- Drop\n語 a ⟶ a\n";
    let folder = Folder::with(&[("own.rules", rules)]);
    let commands: [&[&str]; 4] = [
        &["rules"],
        &["derive", "-e", "語 😀 ⟶ ?"],
        &["step", "-e", "語 語 😀"],
        &["parse", "-e", "語 😀"],
    ];
    for command in commands {
        let run =
            |options: &[&str]| folder.run(&[command, &["--rules", "own.rules"], options].concat());
        for options in [&["--format", "latex"][..], &["--format", "latex", "--standalone"]] {
            let latex = run(options);
            assert_eq!((latex.status, latex.codes()), (Some(0), vec!["W025"]), "{latex:?}");
            let warning = "`語` and `😀`, so they are shown as U+8A9E and U+1F600";
            assert!(
                latex.stderr.contains(warning) && latex.stdout.contains("U+1F600"),
                "{latex:?}"
            );
        }
        assert_eq!(run(&[]).stderr, "");
    }
    let warning = |name: &str| {
        folder.run(&["derive", "--format", "latex", "-e", &format!("(val {name} 1)")]).stderr
    };
    assert_eq!(warning("λé"), "");
    assert!(warning("😀").contains("no symbol for `😀`, so it is shown as U+1F600"));
    assert!(warning("一二三四五六七").contains("`五` and 2 more, so they are shown as U+4E00, "));
}

#[test]
fn an_underscore_is_a_subscript_unless_a_nonterminal_has_it() {
    let rules = "if_stmt ::= skip | do exp\nexp ::= zero\njudgment if_stmt ⟶ if_stmt\n
if_stmt ⟶ if_stmt'\n--- Any\ndo exp_arg ⟶ if_stmt1\n";
    let folder = Folder::with(&[("own.rules", rules)]);
    let latex = folder.run(&["rules", "--rules", "own.rules", "--format", "latex"]).success();
    for set in [r"\textit{if\_stmt}'", r"\textit{if\_stmt}_{1}", r"\textit{exp}_{\mathit{arg}}"] {
        assert!(latex.contains(set), "{set} in {latex}");
    }
    assert!(!latex.contains(r"\mathit{stmt}"), "{latex}");
}

/// Gives the log.
fn compiled(document: &str) -> String {
    let folder = Folder::with(&[("a.tex", document)]);
    let compiled = folder.shell("pdflatex -interaction=nonstopmode -halt-on-error a.tex");
    assert!(
        compiled.status == Some(0) && !compiled.stdout.contains("Overfull"),
        "{document}\n{}",
        compiled.stdout
    );
    compiled.stdout
}

/// In a document that loads no more than the manual asks for.
fn in_a_paper(preamble: &str, fragment: &str) -> String {
    let start = r"\documentclass[11pt]{article}\usepackage{mathpartir,graphicx}";
    format!("{start}{preamble}\n\\begin{{document}}\n{fragment}\\end{{document}}\n")
}

#[test]
fn a_language_of_ones_own_is_typeset_from_its_structure() {
    let all = IN_OWN.map(|arguments| in_own(arguments, &["--format", "latex"]));
    for latex in &all {
        assert!(!latex.contains("U+") && latex.contains(r"\providecommand{\square}"), "{latex}");
    }
    let [rules, tree, ..] = all;
    for wanted in
        [r"a_{\mathit{right}}'", r"\rightsquigarrow", r"\longmapsto", r"\impCode{print}\ \Phi"]
    {
        assert!(rules.contains(wanted), "{wanted} in {rules}");
    }
    assert!(tree.contains(r"E_{1{,}0}(\impCode{y})"), "{tree}");
    assert!(in_own(IN_OWN[1], &[]).contains("y ∈ dom E₁,₀"));
}

#[test]
fn an_operator_keeps_the_brackets_around_its_operand() {
    let steps = in_own(&["step", "-e", "¬(1 = 2)"], &[]);
    assert_eq!(steps, "  0  ¬(1 = 2)    [β₁]\n     ^^^^^^^^\n  1  not (2 = 1)\n");
    let tree = in_own(&["derive", "-e", "¬(1 = 2) ↝ ?"], &["--format", "outline"]);
    assert_eq!(tree, "¬(1 = 2) ↝ not (2 = 1) by β₁\n");
    let command = in_own(&["derive", "-e", "print Φ (1 ⊎ 2) ⟼ ?"], &[]);
    assert!(command.contains("⟼ print 1 ⊎ 2"), "{command}");
}

#[test]
#[ignore = "needs pdflatex and mathpartir"]
fn every_symbol_compiles_with_and_without_its_package() {
    let blocks = ['\u{a0}'..='\u{2bff}', '\u{3008}'..='\u{3009}', '\u{1d400}'..='\u{1d56b}'];
    let is_known = |symbol: &char| !latex::code(&symbol.to_string()).contains("U+");
    let symbols: Vec<char> = blocks.into_iter().flatten().filter(is_known).collect();
    assert!(symbols.len() > 500, "{}", symbols.len());
    let rule = |symbol: &char| {
        let conclusion = format!("e {symbol} e{symbol}{symbol}′ {symbol}₁");
        Rule::new(symbol.to_string().leak(), &[], conclusion.leak())
    };
    let rules: Vec<Rule> = symbols.iter().map(rule).collect();
    let fragment = latex::rules(&rules.iter().collect::<Vec<_>>());
    compiled(&latex::standalone(&fragment));
    compiled(&in_a_paper("", &fragment));
    for arguments in IN_OWN {
        compiled(&in_own(arguments, &["--format", "latex", "--standalone"]));
        compiled(&in_a_paper("", &in_own(arguments, &["--format", "latex"])));
    }
}

#[test]
#[ignore = "needs pdflatex and mathpartir"]
fn a_tree_is_broken_before_it_is_shrunk() {
    // Its width before shrinking, in points, on a line of so many.
    let width = |options: &[&str], line: usize| -> f64 {
        let arguments = ["derive", "--format", "latex", "-e", "(* (+ x 1) (- x 1))"];
        let tree = Folder::with(&[]).run(&[&arguments, options].concat()).success();
        let preamble = format!(
            r"\textwidth={line}pt \newcommand{{\impFit}}[1]{{\sbox0{{#1}}\typeout{{WIDTH \the\wd0}}}}"
        );
        let log = compiled(&in_a_paper(&preamble, &tree));
        assert_eq!(log.matches("WIDTH ").count(), 1, "the tree is whole");
        log.split_once("WIDTH ").unwrap().1.split_once("pt").unwrap().0.parse().unwrap()
    };
    const SLIDE: usize = 307;
    for options in [
        &["--rho", "x=3"][..],
        &["--rho", "x=3", "--notation", "abstract"],
        &["--given", "x in dom rho"],
    ] {
        let narrow = width(options, SLIDE);
        assert!(SLIDE as f64 / narrow > 0.66, "{options:?}: {narrow}");
        assert!(width(options, 2000) > 1.5 * narrow, "{options:?}");
    }
}

#[test]
#[ignore = "needs pdflatex and mathpartir"]
fn the_latex_compiles_and_fits_its_page() {
    let folder = folder();
    let wide = format!("(begin {})", "(set i (+ i 1234567)) ".repeat(30));
    let mut documents: Vec<String> =
        ["(fact 4)", &format!("({NAME} 1)"), "(define f (x) x)", "(+ 1 (/ 1 0))", &wide]
            .map(|exp| derive(&folder, "latex", exp).stdout)
            .into();
    for arguments in [
        &["rules", "--ext", "locals,for,read,awk,by-reference,floats,flip,right-to-left,wrap"][..],
        &["rules", "--ext", "icon"],
        &["derive", "--rho", "x=1", "--width", "40", "-e", "(if x (+ x x) 0)"],
        &[
            "derive",
            "--given",
            "x in dom rho",
            "--notation",
            "abstract",
            "-e",
            "(if x (/ 7 x) (set x 1))",
        ],
        &["rules", "--lang", "kamin"],
        &["rules", "--lang", "javascripty"],
        &["rules", "--ext", "right-to-left,no-short-circuit", "SearchBinary2"],
        &["derive", "--lang", "javascripty", "-e", "const f = x => x + '{%}\\\\'; f(!1 || 2)"],
        &["derive", "--judgment", "type", "-e", "(x: number) => x < 1"],
        &["derive", "--judgment", "step", "-e", "1 + 2 * 3"],
        &["step", "-e", "const $_ = '#&'; console.log($_ + 1)"],
    ] {
        documents.push(
            folder.run(&[arguments, &["--format", "latex", "--standalone"]].concat()).success(),
        );
    }
    let awkward = "t ::= % | t & t | _ t^ | λ\nΣ ::= {t ↦ t}\njudgment Σ $ t ~> t\n\nt₁ ≠ t₂\n--- [#→_{\\x}, y=]\nΣ $ t₁ & t₂ ~> _ t₁^";
    folder.write("a.rules", awkward);
    let typed = root().join("examples/rules/typed.rules").display().to_string();
    for (rules, arguments) in [
        ("a.rules", &["rules"][..]),
        ("a.rules", &["derive", "-e", "{% ↦ λ} $ % & λ ~> ?"]),
        ("a.rules", &["step", "-e", "{} $ % & λ"]),
        ("a.rules", &["parse", "-e", "_ % & λ^"]),
        (&typed, &["rules"]),
        (&typed, &["derive", "-e", "{} ⊢ (λx:int. (x < 1)) 2 ⇓ ?"]),
    ] {
        documents.push(
            folder
                .run(
                    &[arguments, &["--rules", rules, "--format", "latex", "--standalone"]].concat(),
                )
                .success(),
        );
    }
    for document in documents {
        compiled(&document);
    }
}

#[test]
#[ignore = "needs Chromium, and `npm ci` in web"]
fn the_page_plays_in_a_browser() {
    let folder = folder();
    folder.write(
        "small.html",
        derive(&folder, "html", &format!("(* (+ 10 1) ({NAME} 9))")).success(),
    );
    folder.write("loop.html", derive(&folder, "html", "(while (< i 3) (set i (+ i 1)))").success());
    folder.write("large.html", derive(&folder, "html", "(while 1 (fact 3))").stdout);
    Outcome::of(folder.command("node").arg(root().join("web/tests/player.js")).arg(NAME), b"")
        .success();
}
