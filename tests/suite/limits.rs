//! The limits hold in a process with 1 GiB of address space, and past each comes a short refusal.

use impcore_tests::{Folder, Outcome};

fn capped(source: impl AsRef<[u8]>, arguments: &str) -> Outcome {
    let folder = Folder::default();
    folder.write("a", source);
    folder.shell(&format!("ulimit -v 1048576; exec impcore {arguments} a"))
}

#[track_caller]
fn assert_refused(outcome: &Outcome, code: &str) {
    assert_eq!(
        (outcome.status, outcome.codes()),
        (Some(1), vec![code]),
        "{:.2000}",
        outcome.stderr
    );
    assert!(outcome.stderr.len() < 4000, "{} bytes", outcome.stderr.len());
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inside, &close.repeat(depth)].concat()
}

#[test]
fn calls_go_exactly_as_deep_as_the_limit() {
    let impcore =
        |depth| format!("(define f (n) (if (= n 1) 1 (+ 1 (f (- n 1))))) (print (f {depth}))");
    let javascripty = |depth| {
        format!("function f(n) {{ return n === 1 ? 1 : 1 + f(n - 1) }} console.log(f({depth}))")
    };
    for (program, arguments) in [
        (&impcore as &dyn Fn(u32) -> String, "--engine rules"),
        (&impcore, "--engine native"),
        (&impcore, "--lang kamin"),
        (&javascripty, "--lang javascripty"),
    ] {
        assert_eq!(capped(program(100_000), &format!("-qq {arguments}")).success(), "100000\n");
        assert_refused(&capped(program(100_001), arguments), "E302");
    }
}

#[test]
fn recursion_through_deep_brackets_or_with_a_huge_limit_ends_cleanly() {
    assert_refused(
        &capped(format!("(define f () {}) (f)", nested("(+ 1 ", "(f)", ")", 5000)), ""),
        "E302",
    );
    assert_refused(
        &capped("(define f () (+ 1 (f))) (f)", "--max-depth 1000000000 --max-steps 0"),
        "E302",
    );
}

#[test]
fn brackets_nest_exactly_as_deep_as_the_limit() {
    for subcommand in
        ["run", "check", "parse", "parse --format json", "parse --format dot", "profile"]
    {
        capped(nested("(+ 1 ", "0", ")", 10_000), subcommand).success();
        assert_refused(&capped(nested("(+ 1 ", "0", ")", 10_001), subcommand), "E115");
    }
    for subcommand in ["run", "check", "type", "parse"] {
        let arguments = format!("{subcommand} --lang javascripty");
        capped(nested("(1 + ", "0", ")", 10_000), &arguments).success();
        assert_refused(&capped(nested("(1 + ", "0", ")", 10_001), &arguments), "E115");
    }
}

#[test]
fn a_long_flat_program_is_not_nesting() {
    let statements: String =
        (1..=100_000).map(|n| format!("const x{n} = x{} + x0\n", n - 1)).collect();
    assert_eq!(
        capped(format!("const x0 = 1\n{statements}x100000"), "--lang javascripty").success(),
        "100001\n"
    );
    assert_eq!(
        capped(format!("0{}", " + 1".repeat(50_000)), "--lang javascripty").success(),
        "50000\n"
    );
}

#[test]
fn junk_gives_a_bounded_answer() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..100_000).map(|_| random.u8(1..)).collect();
    for junk in [
        ")".repeat(1_000_000).into_bytes(),
        "(".repeat(1_000_000).into(),
        "(]\n".repeat(50_000).into(),
        noise,
    ] {
        for arguments in ["run", "check", "verify", "--lang javascripty"] {
            let outcome = capped(&junk, &format!("{arguments} --error-format short"));
            assert!(
                outcome.status == Some(1) && outcome.stderr.lines().count() <= 101,
                "{arguments}: {:?}",
                outcome.status
            );
        }
    }
}

#[test]
#[ignore = "slow in a build that is not optimised"]
fn trees_that_would_not_fit_are_refused() {
    let wide: String =
        (0..2000).map(|n| format!("(define f{n} () (begin {}))\n", "1 ".repeat(2000))).collect();
    let folder =
        Folder::with(&[("a", &wide), ("b", &"<1,xi,phi,rho> => <1,xi,phi,rho>\n".repeat(500_000))]);
    for command in ["run -qq a", "check a", "verify b"] {
        assert_refused(&folder.shell(&format!("ulimit -v 120000; exec impcore {command}")), "E305");
    }
}

#[test]
fn a_long_line_is_shown_as_a_window() {
    let source = format!("(begin {0} wrong {0})", "1 ".repeat(250_000));
    for format in ["rich", "rustc"] {
        assert_refused(&capped(&source, &format!("--error-format {format}")), "E201");
    }
}

#[test]
fn growth_in_javascripty_stops_at_a_named_limit() {
    assert_refused(
        &capped("function f(s) { return f(s + s) } f('a')", "--lang javascripty"),
        "E305",
    );
    let doubling = "function f(g) { return f(x => g(g(x))) } f(x => x)";
    assert_refused(&capped(doubling, "step"), "E305");
}

#[test]
#[ignore = "slow in a build that is not optimised"]
fn long_runs_and_many_redefinitions_take_little_memory() {
    let run = |source: &str, arguments: &str| {
        Folder::with(&[("a", source)])
            .shell(&format!("ulimit -d 65536; exec impcore -qq {arguments} a"))
            .success()
    };
    let calls = |count| {
        format!("(define f (n) (+ n 1)) (val i 0) (while (< i {count}) (set i (f i))) (print i)")
    };
    if impcore_jit::Jit::is_available() {
        assert_eq!(run(&calls(50_000_000), ""), "50000000\n");
    }
    assert_eq!(run(&calls(3_000_000), "--engine rules"), "3000000\n");
    let closures = "function f(n) { return n < 1 ? (x => x)(1) : ((a, b) => () => a + b)(f(n - 1), f(n - 1))() } console.log(f(18))";
    assert_eq!(run(closures, "--lang javascripty"), "262144\n");
    let redefinitions: String =
        (0..10_000).map(|n| format!("(define f () {n}) (set sum (+ sum (f)))\n")).collect();
    assert_eq!(
        run(&format!("(val sum 0) {redefinitions} (print sum)"), "--engine native"),
        "49995000\n"
    );
}

#[test]
fn a_closed_pipe_and_a_full_disk_end_the_run_cleanly() {
    for engine in ["rules", "native"] {
        let endless = format!("impcore --max-steps 0 --engine {engine} -e '(while 1 (print 1))'");
        let closed =
            Folder::default().shell(&format!("({endless}; echo status $? >&2) | head -n 1"));
        assert_eq!((closed.stdout.as_str(), closed.stderr.as_str()), ("1\n", "status 1\n"));
        assert_refused(&Folder::default().shell(&format!("{endless} > /dev/full")), "E004");
    }
}

#[test]
#[ignore = "takes a minute without optimisation"]
fn rule_files_hold_under_the_cap() {
    let under = |rules: &str, arguments: &str, text: &str| {
        let folder = Folder::with(&[("a.rules", rules), ("a", text)]);
        folder.shell(&format!(
            "ulimit -v 1048576; exec impcore {arguments} --error-format short --rules a.rules a"
        ))
    };
    let counting = "extends impcore\n⟨GO(), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩\n--- Go\n⟨GO(), ξ, φ, ρ⟩ ⇓ ⟨v + 1, ξ′, φ, ρ′⟩";
    assert_refused(&under(counting, "run", "(go)"), "E302");
    assert_refused(
        &under("n ::= INTEGER\njudgment n up\nn + 1 up\n--- Up\nn up", "derive", "0 up"),
        "E703",
    );
    assert_refused(
        &under("t ::= a | t t\njudgment t ok\nt t ok\n--- Double\nt ok", "derive", "a ok"),
        "E703",
    );
    assert_refused(&under("e ::= 1 | e e", "parse", &"1".repeat(2_000)), "E703");
    assert_refused(&under("e ::= 1 | e 1", "parse", &"1".repeat(3_000_000)), "E703");
}
