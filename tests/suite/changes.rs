//! Rule files that change Impcore.

use impcore_tests::{Folder, Outcome, root};

/// The lessons of the manual add `unless` and `let` in Rust, and these tests must pass after them.
const RULES: &str = "\
extends impcore +read

⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ′, φ, ρ′⟩    v₁ = 0
⟨e₂, ξ′, φ, ρ′⟩ ⇓ ⟨v₂, ξ″, φ, ρ″⟩
--- IfZeroThen
⟨IFZERO(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨v₂, ξ″, φ, ρ″⟩

⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ′, φ, ρ′⟩    v₁ > 0
--- IfZeroElse
⟨IFZERO(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨0, ξ′, φ, ρ′⟩

; The premises are out of order.
<e2, xi', phi, rho'{x -> v1}> => <v2, xi'', phi, rho''>
<e1, xi, phi, rho> => <v1, xi', phi, rho'>
--- Bind
<BIND(x, e1, e2), xi, phi, rho> => <v2, xi'', phi, rho'>

⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    v > 9
--- Left
⟨PICK(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩

⟨e₂, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    v < 9
--- Right
⟨PICK(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩

n > 0    ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    ⟨REPEAT(n - 1, e), ξ′, φ, ρ′⟩ ⇓ ⟨v′, ξ″, φ, ρ″⟩
--- RepeatMore
⟨REPEAT(n, e), ξ, φ, ρ⟩ ⇓ ⟨7, ξ″, φ, ρ″⟩

n ≤ 0
--- RepeatEnd
⟨REPEAT(n, e), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ⟩

⟨(if e₁ (begin e₂ (loop e₁ e₂)) 0), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩
--- Loop
⟨(loop e₁ e₂), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩

φ(f) = PRIMITIVE(/)    ⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    ⟨e₂, ξ′, φ, ρ′⟩ ⇓ ⟨0, ξ″, φ, ρ″⟩
--- ByZero
⟨APPLY(f, e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨-1, ξ″, φ, ρ″⟩
";

fn with(rules: &str, input: &str, arguments: &[&str]) -> Outcome {
    let options = ["--rules", "a.rules", "--error-format", "short"];
    Folder::with(&[("a.rules", rules)]).pipe(input, &[arguments, &options].concat())
}

fn run(program: &str) -> Outcome {
    with(RULES, "1 2 3", &["-e", program])
}

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("examples/rules/{name}.rules"))).unwrap()
}

#[test]
fn a_shared_premise_is_evaluated_once() {
    assert_eq!(run("(ifzero (print 7) (print 8)) (ifzero (print 0) 9)").success(), "7\n0\n0\n9\n");
    assert_eq!(run("(/ (print 7) 0) (/ (print 7) 2)").success(), "7\n-1\n7\n3\n");
}

#[test]
fn a_rule_that_does_not_apply_leaves_no_effect_no_output_and_takes_no_input() {
    for seed in ["1", "2", "3", "4", "5", "6"] {
        let program = "(val n 0) (pick (print (set n (read))) (print (+ n (read)))) n (read) (pick unbound 2)";
        assert_eq!(
            with(RULES, "1 2 3", &["--seed", seed, "-e", program]).success(),
            "0\n1\n1\n0\n2\n2\n"
        );
    }
    let stuck = run("(val n 0) (ifzero (print (set n -5)) 1) n");
    assert_eq!(stuck.stdout, "0\n0\n");
    assert!(
        stuck.stderr.contains("1:11: error[E211]")
            && stuck
                .stderr
                .contains("IfZeroElse needs v₁ > 0, where v₁ is -5; IfZeroThen needs v₁ = 0")
    );
    // An error in a premise is that premise's, and leaves the effects so far, as it does without a rule file.
    let wrong = run("(ifzero (begin (print 1) unbound) 1)");
    assert_eq!((wrong.stdout.as_str(), wrong.codes()), ("1\n", vec!["E201"]));
}

#[test]
fn a_new_form_has_the_parts_that_its_rules_use() {
    assert_eq!(
        run("(define f (y) (+ (bind y 5 (* y y)) y)) (f 1) (repeat 2 (print 1))").success(),
        "f\n26\n1\n1\n7\n"
    );
    assert_eq!(run("(bind 1 2 3) (repeat y 1) (ifzero 1) (bind y 1)").codes(), ["E212"; 4]);
    let check = |program| with(&example("for"), "", &["check", "-e", program]);
    assert_eq!(check("(for 1 2 3) (for 1 0 oops 0)").codes(), ["E212", "E201"]);
    with(RULES, "", &["check", "-e", "(define f (a) (bind y a y))"]).success();
}

#[test]
fn side_conditions_see_the_environment_that_they_name() {
    let only_var = example("awk").split("\n\n").take(3).collect::<Vec<_>>().join("\n\n");
    assert_eq!(with(&only_var, "", &["-e", "(set y y)"]).codes(), ["E202"]);
    assert_eq!(with(&example("awk"), "", &["-e", "(set y (+ y 1)) y"]).success(), "1\n1\n");
}

#[test]
fn the_examples_do_what_the_extensions_do() {
    for name in ["awk", "icon", "for"] {
        let program =
            std::fs::read_to_string(root().join(format!("examples/extensions/{name}.imp")))
                .unwrap();
        let program = program.split_once('\n').unwrap().1;
        assert_eq!(
            with(&example(name), program, &[]).success(),
            Folder::default().pipe(program, &["--ext", name]).success()
        );
        Folder::with(&[("a.rules", &example(name))]).run(&["check", "a.rules"]).success();
    }
}

#[test]
fn overlapping_rules_are_chosen_at_random_and_each_verifies() {
    let tosses =
        |seed| with(&example("flip"), "", &["--seed", seed, "-e", &"(flip)".repeat(40)]).success();
    assert!(
        tosses("1") == tosses("1")
            && tosses("1") != tosses("2")
            && (10..30).contains(&tosses("1").matches('1').count())
    );
    let verify = |value, by| {
        with(&example("flip"), &format!("⟨FLIP(), ξ, φ, ρ⟩ ⇓ ⟨{value}, ξ, φ, ρ⟩ {by}"), &["verify"])
    };
    assert_eq!(
        [(1, "by Heads"), (0, "by Tails"), (0, "by Heads"), (0, ""), (2, "")]
            .map(|(value, by)| verify(value, by).status),
        [0, 0, 1, 0, 1].map(Some)
    );
}

#[test]
fn a_rule_can_be_replaced_or_removed() {
    let rules = "extends impcore\nwithout GlobalAssign, ApplyUser\n⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨0, ξ′, φ, ρ′⟩\n--- while-end\n⟨WHILE(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨77, ξ′, φ, ρ′⟩";
    let outcome = with(rules, "", &["-e", "(val n 1) (while 0 0) (set n 2) (not 1) (+ n 1)"]);
    assert_eq!((outcome.stdout.as_str(), outcome.codes()), ("1\n77\n2\n", vec!["E211"; 2]));
    assert!(
        outcome.stderr.contains("GlobalAssign is removed")
            && outcome.stderr.contains("ApplyUser is removed")
    );
    let listed = with(rules, "", &["rules"]).success();
    assert!(
        !listed.contains("GlobalAssign")
            && !listed.contains(" WhileEnd")
            && listed.contains("⟨77, ξ′, φ, ρ′⟩")
    );
}

#[test]
fn what_is_derived_verifies_and_a_wrong_rule_or_value_does_not() {
    let exp = "(bind y (pick (print 1) 2) (ifzero (/ 0 y) (repeat 1 (loop y (set y 0)))))";
    for notation in ["concrete", "abstract"] {
        let outline = with(
            RULES,
            "",
            &["derive", "--format", "outline", "--notation", notation, "--given", "", "-e", exp],
        )
        .success();
        assert!(
            !outline.contains("Print") && outline.contains("BIND(y, ") == (notation == "abstract"),
            "{outline}"
        );
        with(RULES, &outline, &["verify"]).success();
        for (right, wrong) in [
            ("by Right", "by Left"),
            ("IfZeroThen", "IfZeroElse"),
            ("RepeatEnd", "RepeatMore"),
            ("ApplyDiv", "ByZero"),
            ("⇓ ⟨7", "⇓ ⟨0"),
        ] {
            assert_eq!(
                with(RULES, &outline.replace(right, wrong), &["verify"]).status,
                Some(1),
                "{wrong}"
            );
        }
    }
}

#[test]
fn tests_and_goals_are_marked_by_the_rules() {
    let goal = "⟨(ifzero 0 5), ξ, φ, ρ⟩ ⇓ ?";
    let answer =
        with(RULES, "", &["derive", "--format", "outline", "--given", "", "-e", "(ifzero 0 5)"])
            .success();
    let folder = Folder::with(&[
        ("a.rules", RULES),
        ("tests.imp", "; problem: f (1 point)\n; defines: f\n(check-expect (bind y 3 (f y)) 4)"),
        ("a.imp", "(define f (n) (bind m 1 (ifzero 0 (+ m n))))"),
        ("goal", goal),
        ("right.proof", &answer),
        ("slip.proof", &answer.replacen("by Literal", "by FormalVar", 1)),
    ]);
    let report = |arguments: &str| {
        folder.run(
            &format!("{arguments} --rules a.rules --report csv").split(' ').collect::<Vec<_>>(),
        )
    };
    assert_eq!(
        report("test a.imp --with tests.imp --coverage").success(),
        "submission,f,total\na.imp,1,1\n"
    );
    assert_eq!(
        report("verify --goal goal right.proof slip.proof").stdout,
        "submission,total\nright.proof,1\nslip.proof,0.6667\n"
    );
}

#[test]
fn one_mistake_in_a_rule_file_is_one_message_at_its_place() {
    let good = "extends impcore\n⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩\n--- Same\n⟨SAME(e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩";
    for (right, wrong, fact) in [
        ("impcore", "kamin", "1:9: error[E701]"),
        ("impcore", "impcore +fore", "1:17: error[E009]"),
        (
            "impcore",
            "impcore\nwithout IfTru",
            "2:9: error[E602]: there is no rule `IfTru`; did you mean IfTrue?",
        ),
        ("⟨e, ξ, φ, ρ⟩ ⇓", "⟨e, ξ, ρ⟩ ⇓", "2:11: error[E601]"),
        (
            "⟨e, ξ, φ, ρ⟩ ⇓",
            "⟨e, ξ′, φ, ρ⟩ ⇓",
            "2:5: error[E707]: nothing determines ξ′: the premises wait",
        ),
        ("⟨e, ξ, φ, ρ⟩ ⇓", "⟨e₂, ξ, φ, ρ⟩ ⇓", "2:2: error[E707]: nothing determines e₂"),
        (
            "⟨e, ξ, φ, ρ⟩ ⇓",
            "⟨v, ξ, φ, ρ⟩ ⇓",
            "2:2: error[E704]: v stands for an expression here, but for a value",
        ),
        ("⟨e, ξ, φ, ρ⟩ ⇓", "⟨IF(e), ξ, φ, ρ⟩ ⇓", "2:2: error[E704]: this form has 3 parts"),
        ("⟨e, ξ, φ, ρ⟩ ⇓", "⟨OTHER(e), ξ, φ, ρ⟩ ⇓", "2:2: error[E704]: `OTHER` is no form"),
        ("\n---", "    v is small\n---", "2:34: error[E704]"),
        ("SAME(e)", "SAME(e, …, vₙ)", "4:10: error[E710]"),
        ("--- Same\n", "--- Same\n\n", "3:1: error[E701]"),
        (" Same", " Same;", "3:1: error[E701]"),
        (
            "ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩\n",
            "ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    v + v₂ > 0\n",
            "2:38: error[E707]: nothing determines v₂",
        ),
        (
            "SAME(e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′",
            "SAME(e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ",
            "2:20: warning[W016]: the changes in ξ′",
        ),
    ] {
        let outcome = Folder::with(&[("a.rules", &good.replacen(right, wrong, 1))]).run(&[
            "check",
            "--error-format",
            "short",
            "a.rules",
        ]);
        assert!(
            outcome.stderr.contains(fact) && outcome.codes().len() == 1,
            "{wrong}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn an_overlap_with_a_built_in_rule_comes_with_its_state() {
    let rules = "extends impcore\nx ∈ dom ξ\n--- Shadow\n⟨VAR(x), ξ, φ, ρ⟩ ⇓ ⟨ξ(x), ξ, φ, ρ⟩";
    let warnings = Folder::with(&[("a.rules", rules)])
        .run(&["check", "--error-format", "short", "a.rules"])
        .stderr;
    assert!(
        warnings.contains(
            "Shadow and FormalVar overlap: both apply to `x`, where ξ = {x ↦ 0} and ρ = {x ↦ 1}"
        ),
        "{warnings}"
    );
}

#[test]
fn a_loop_under_a_rule_uses_no_depth_and_an_endless_one_stops() {
    let long = "(val i 0) (repeat 3000 (set i (+ i 1))) (loop (< i 6000) (set i (+ i 1))) i";
    assert_eq!(with(RULES, "", &["--max-depth", "3", "-e", long]).success(), "0\n7\n0\n6000\n");
    for (premise, value, code) in [
        ("GO(e)", "v", "E301"),
        ("GO(e)", "v + 1", "E302"),
        ("GO(BEGIN(e, e))", "v", "E305"),
        ("GO(BEGIN(e, e))", "v + 1", "E305"),
    ] {
        let rules = format!(
            "extends impcore\n⟨{premise}, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩\n--- Go\n⟨GO(e), ξ, φ, ρ⟩ ⇓ ⟨{value}, ξ′, φ, ρ′⟩"
        );
        assert_eq!(
            with(
                &rules,
                "",
                &[
                    "--max-steps",
                    if code == "E305" { "0" } else { "99999" },
                    "--max-depth",
                    "999",
                    "-e",
                    "(go 1)"
                ]
            )
            .codes(),
            [code],
            "{premise}"
        );
    }
}

#[test]
fn an_option_that_cannot_go_with_a_rule_file_is_refused() {
    for arguments in [
        &["--lang", "kamin", "-e", "1"][..],
        &["--engine", "native", "-e", "1"],
        &["step", "-e", "1"],
        &["explain"],
        &["-e", "; lang: impcore +awk\n1"],
    ] {
        assert_eq!(with(RULES, "", arguments).status, Some(2), "{arguments:?}");
    }
    assert_eq!(with("e ::= a", "", &["-e", "1"]).status, Some(2));
}

#[test]
fn an_error_does_not_leave_a_premises_own_environment_behind() {
    let rules = "extends impcore\n⟨e, {}, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩\n--- Pure\n⟨PURE(e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ′⟩";
    let outcome = with(rules, "", &["-e", "(val z 1) (pure z) z"]);
    assert_eq!((outcome.stdout.as_str(), outcome.codes()), ("1\n1\n", vec!["E201"]));
}

#[test]
fn a_test_guards_arithmetic_wherever_it_is_written_and_a_lookup_gives_a_value() {
    let rules = "extends impcore +by-reference\nv = 6 ÷ ρ(x)    x ∈ dom ρ\n--- Share if ρ(x) ≠ 0\n⟨SHARE(x), ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩";
    let outcome = with(rules, "", &["-e", "(define f (a) (share a)) (val z 2) (f z) (f 0)"]);
    assert_eq!((outcome.stdout.as_str(), outcome.codes()), ("f\n2\n3\n", vec!["E211"]));
}

#[test]
fn a_rule_for_calls_shares_its_premises_with_the_built_in_one() {
    let rules = "extends impcore\nφ(f) = USER(⟨x⟩, e′)    ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    v < 0\n--- Negative\n⟨APPLY(f, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩";
    let program = format!("(define id (n) n) {}1{}", "(id ".repeat(60), ")".repeat(60));
    assert_eq!(with(rules, "", &["--max-steps", "5000", "-e", &program]).success(), "id\n1\n");
    with(
        rules,
        &with(rules, "", &["derive", "--format", "outline", "-e", &program]).success(),
        &["verify"],
    )
    .success();
    let check = |rules: &str| Folder::with(&[("a.rules", rules)]).run(&["check", "a.rules"]).stderr;
    assert_eq!(
        (check(rules).matches("W017").count(), check(&rules.replace("Negative", "ApplyUser"))),
        (1, String::new())
    );
}

#[test]
fn a_loop_whose_last_premise_states_its_constant_value_uses_no_depth() {
    let rules = "extends impcore\n⟨e, ξ, φ, ρ⟩ ⇓ ⟨0, ξ′, φ, ρ′⟩    ⟨UNTIL(e), ξ′, φ, ρ′⟩ ⇓ ⟨0, ξ″, φ, ρ″⟩\n--- Again\n⟨UNTIL(e), ξ, φ, ρ⟩ ⇓ ⟨0, ξ″, φ, ρ″⟩\n\n\
                 ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    v ≠ 0\n--- Done\n⟨UNTIL(e), ξ, φ, ρ⟩ ⇓ ⟨0, ξ′, φ, ρ′⟩";
    let run = |rules: &str| {
        with(
            rules,
            "",
            &[
                "--max-depth",
                "3",
                "-e",
                "(val i 0) (until (= (set i (+ i 1)) 3)) (until (= (set i (+ i 1)) 99))",
            ],
        )
    };
    assert_eq!(run(rules).success(), "0\n0\n0\n");
    assert_eq!(
        run(&rules.replace("UNTIL(e), ξ, φ, ρ⟩ ⇓ ⟨0, ξ′,", "UNTIL(e), ξ, φ, ρ⟩ ⇓ ⟨1, ξ′,")).codes(),
        ["E211", "E302"]
    );
}
