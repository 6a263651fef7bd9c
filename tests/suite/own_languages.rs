//! Languages that a rule file defines: the search, small steps, and `verify`.

use fastrand::Rng;
use impcore_tests::{Folder, Outcome, generate::seeds, root};

const WHILE: &str = "\
n ::= INTEGER
x ::= NAME
a ::= n | x | a - a
c ::= skip | x := a | c; c | while a do c
σ ::= {x -> n}
judgment ⟨a, σ⟩ ⇓ n
judgment ⟨c, σ⟩ ⇓ σ
--- Num
<n, sigma> => n

--- Var
⟨x, σ⟩ ⇓ σ(x)

⟨a1, σ⟩ ⇓ n1    ⟨a2, σ⟩ ⇓ n2
--- Minus
⟨a1 - a2, σ⟩ ⇓ n1 - n2

--- Skip
⟨skip, σ⟩ ⇓ σ

⟨a, σ⟩ ⇓ n
--- Assign
⟨x := a, σ⟩ ⇓ σ{x ↦ n}

⟨c2, σ'⟩ ⇓ σ''    ⟨c1, σ⟩ ⇓ σ'
--- Seq
⟨c1; c2, σ⟩ ⇓ σ''

⟨a, σ⟩ ⇓ 0
--- Done
⟨while a do c, σ⟩ ⇓ σ

⟨a, σ⟩ ⇓ n    n != 0    ⟨c; (while a do c), σ⟩ ⇓ σ'
--- Again
⟨while a do c, σ⟩ ⇓ σ'
";

/// Functions have no annotations, and the values repeat the productions of the terms.
const LAMBDA: &str = r"
x ::= NAME
t ::= x | \x. t | t t | 0 | succ t | pred t
nv ::= 0 | succ nv
T ::= Nat | T -> T
G ::= {x |-> T}
judgment G |- t : T
judgment t --> t
judgment T <: T

G(x) = T
--- T-Var
G |- x : T

G{x |-> T1} |- t : T2
--- T-Abs
G |- \x. t : T1 -> T2

G |- t1 : T1 -> T2    G |- t2 : T1
--- T-App
G |- t1 t2 : T2

--- T-Zero
G |- 0 : Nat

t --> t'
--- E-Succ
succ t --> succ t'

t --> t'
--- E-Pred
pred t --> pred t'

--- E-PredSucc
pred (succ nv) --> nv

T1 <: T2   T2 <: T3
--- Trans
T1 <: T3

--- Refl
T <: T
";

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("examples/rules/{name}.rules"))).unwrap()
}

fn with(rules: &str, input: &str, arguments: &[&str]) -> Outcome {
    let options = ["--rules", "a.rules", "--error-format", "short"];
    Folder::with(&[("a.rules", rules)]).pipe(input, &[arguments, &options].concat())
}

fn derive(rules: &str, judgment: &str) -> Outcome {
    with(rules, judgment, &["derive", "--format", "outline", "--max-steps", "1000000"])
}

#[track_caller]
fn conclusion(rules: &str, judgment: &str) -> String {
    let outline = derive(rules, judgment).success();
    with(rules, &outline, &["verify"]).success();
    outline.split(" by ").next().unwrap().into()
}

#[test]
fn each_hole_is_solved_in_either_direction() {
    let naturals = example("naturals");
    for asked in [
        "s(z) plus s(z) is ?",
        "? plus s(z) is s(s(z))",
        "s(?) plus s(z) is s(s(z))",
        "s(z) plus ? is s(s(z))",
    ] {
        assert_eq!(conclusion(&naturals, asked), "s(z) plus s(z) is s(s(z))");
    }
    assert_eq!(conclusion(&naturals, "? plus ? is ?"), "z plus z is z");
    assert_eq!(conclusion(&example("typed"), "{} |- ? + 22 => 42"), "{} ⊢ 20 + 22 ⇓ 42");
    assert_eq!(
        conclusion(WHILE, "<y := 0; while x do (y := y - 2; x := x - 1), {x -> 3}> => ?")
            .rsplit('⇓')
            .next(),
        Some(" {y ↦ -6, x ↦ 0}")
    );
}

#[test]
fn types_are_inferred_by_unification() {
    assert_eq!(
        conclusion(LAMBDA, r"{} ⊢ λf. (λy. (f (f y))) : ?"),
        r"{} |- \f. \y. (f (f y)) : (Nat -> Nat) -> (Nat -> Nat)"
    );
    assert_eq!(conclusion(LAMBDA, r"G |- (\y. y) 0 : ?"), r"G |- (\y. y) 0 : Nat");
    assert_eq!(derive(LAMBDA, r"{} |- \y. (y y) : ?").codes(), ["E706"]);
}

#[test]
fn none_is_told_from_none_within_the_limit() {
    for (rules, judgment, code, fact) in [
        (LAMBDA, "Nat <: Nat -> Nat", "E706", "there is no derivation"),
        (LAMBDA, "G |- y : ?", "E706", "serves for every environment"),
        (WHILE, "⟨while 1 do skip, {}⟩ ⇓ ?", "E706", "leads back to itself"),
        (WHILE, "⟨x := 1 - y, {z ↦ 1}⟩ ⇓ ?", "E706", "Var needs `{z ↦ 1}(y)`"),
        (WHILE, "⟨while 1 do x := x - 1, {x ↦ 0}⟩ ⇓ ?", "E703", "there may be one"),
        (WHILE, "⟨-9223372036854775807 - 2, {}⟩ ⇓ ?", "E703", "there may be one"),
        (
            "n ::= INTEGER\njudgment n big\nn × n = 10000\n--- Big\nn big",
            "? big",
            "E703",
            "there may be one",
        ),
        (
            &example("typed"),
            "{} ⊢ if true then 1 else (1 + true) : ?",
            "E706",
            "T-Plus needs `{} ⊢ true : int`",
        ),
    ] {
        let outcome = derive(rules, judgment);
        assert!(
            outcome.codes() == [code] && outcome.stderr.contains(fact),
            "{judgment}: {}",
            outcome.stderr
        );
        assert!(outcome.stdout.contains(if code == "E706" {
            "stuck here"
        } else {
            "cut off here"
        }));
    }
}

#[test]
fn a_side_condition_that_nothing_settles_is_met_by_a_guess() {
    let rules = "n ::= z | s(n)\njudgment n other n\nn₁ ≠ n₂\n--- Other\nn₁ other n₂";
    assert_eq!(conclusion(rules, "z other ?"), "z other s(z)");
    assert_eq!(derive(rules, "s(z) other s(z)").codes(), ["E706"]);
}

#[test]
fn a_judgment_that_cannot_be_read_says_why() {
    for (judgment, fact) in [
        (
            "{} ⊢ 1 + 2 + 3 ⇓ ?",
            "1:6: error[E705]: this has more than one reading, such as `(1 + 2) + 3` and `1 + (2 + 3)`",
        ),
        ("{} ⊢ 2 * 3 ⇓ ?", "1:6: error[E702]: `2 * 3` is no term"),
        ("{} ⊢ (1 + 2 ⇓ ?", "1:13: error[E702]"),
        ("{} ⊢ 99999999999999999999 ⇓ ?", "1:6: error[E703]"),
    ] {
        let outcome = derive(&example("typed"), judgment);
        assert!(outcome.stderr.contains(fact) && outcome.codes().len() == 1, "{}", outcome.stderr);
    }
    let misspelt = derive(&WHILE.replace("⟨skip, σ⟩", "⟨skp, σ⟩"), "");
    assert!(
        misspelt.stderr.contains("a.rules:19:2: error[E702]")
            && misspelt.stderr.contains("`skp`, which is no terminal or metavariable")
    );
}

#[test]
fn steps_go_on_until_none_can_be_taken() {
    let trace =
        with(LAMBDA, "succ (pred (succ (pred (succ 0))))", &["step", "--format", "json"]).json();
    let states: Vec<_> =
        trace.as_array().unwrap().iter().map(|state| state["program"].as_str().unwrap()).collect();
    assert_eq!(states, ["succ (pred (succ (pred (succ 0))))", "succ (pred (succ 0))", "succ 0"]);
    assert_eq!(
        (&trace[1]["rules"], &trace[1]["redex"]),
        (&serde_json::json!(["E-Succ", "E-PredSucc"]), &serde_json::json!({"start": 6, "end": 19}))
    );
    let counter =
        "n ::= INTEGER\nc ::= up\njudgment ⟨c, n⟩ → ⟨c, n⟩\n--- Up\n⟨up, n⟩ → ⟨up, n + 1⟩";
    assert!(with(counter, "<up, 0>", &["step", "--limit", "3"]).stdout.contains("2  ⟨up, 2⟩"));
    assert_eq!(with(WHILE, "skip", &["step"]).status, Some(2));
}

#[test]
fn printed_rules_read_back_the_same() {
    for rules in [WHILE, LAMBDA, &example("typed"), &example("naturals")] {
        let printed = with(rules, "", &["rules"]).success();
        assert_eq!(with(&printed, "", &["rules"]).success(), printed);
        Folder::with(&[("a.rules", rules)]).run(&["check", "a.rules"]).success();
    }
}

/// An expression of the typed example, and its value.
fn integer(random: &mut Rng, depth: u32, bound: Option<i64>) -> (String, i64) {
    let Some(depth) = depth.checked_sub(1) else {
        let literal = random.i64(-3..9);
        return bound
            .filter(|_| random.bool())
            .map_or((literal.to_string(), literal), |value| ("y".into(), value));
    };
    let [(a, one), (b, other)] = [(); 2].map(|()| integer(random, depth, bound));
    match random.u8(..3) {
        0 => (format!("({a} + {b})"), one + other),
        1 => (format!("(if ({a} < {b}) then {a} else {b})"), one.min(other)),
        _ => {
            let (body, value) = integer(random, depth, Some(one));
            (format!("((λy:int. {body}) {a})"), value)
        }
    }
}

#[test]
fn what_is_derived_is_right_and_verifies_and_a_changed_result_does_not() {
    let rules = example("typed");
    for seed in seeds(12) {
        let mut random = Rng::with_seed(seed);
        let (exp, value) = integer(&mut random, 2, None);
        assert!(
            conclusion(&rules, &format!("{{}} ⊢ {exp} ⇓ ?")).ends_with(&format!("⇓ {value}")),
            "{exp}"
        );
        assert!(conclusion(&rules, &format!("{{}} ⊢ {exp} : ?")).ends_with(": int"), "{exp}");
        let mut lines: Vec<String> =
            derive(&rules, &format!("{{}} ⊢ {exp} ⇓ ?")).stdout.lines().map(String::from).collect();
        let place = random.usize(..lines.len());
        let (start, rule) =
            (lines[place].rsplit_once('⇓').unwrap().0, lines[place].rsplit_once(" by ").unwrap().1);
        lines[place] = format!("{start}⇓ 1000 by {rule}");
        let outcome = with(&rules, &lines.join("\n"), &["verify"]);
        assert!(
            outcome.codes().len() == 1 && outcome.stderr.contains(&format!("input:{}:", place + 1)),
            "{lines:#?}\n{}",
            outcome.stderr
        );
    }
}

const ANSWER: &str = "\
Homework 3: problem 1
E ⊢ y + 22 ⇓ 42    (Plus)
  42 = 20 + 22
  E |- 22 => 22 by int
  E ⊢ y
      ⇓ 20 by Var
    E(y) = 20    y ∈ dom E
where E = {y ↦ 20}
";

#[test]
fn a_derivation_is_read_as_impcores_is() {
    let verify = |text: &str| with(&example("typed"), text, &["verify"]);
    assert_eq!(verify(ANSWER).success(), "standard input: verified, 3 judgments\n");
    assert!(verify("{} ⊢ 1 + 2 ⇓ 3").success().contains("1 only claimed"));
    for (right, wrong, fact) in [
        (
            "⇓ 42",
            "⇓ 43",
            "2:14: error[E606]: this does not follow by Plus, which gives `{y ↦ 20} ⊢ y + 22 ⇓ 42`",
        ),
        ("42 =", "41 =", "3:3: error[E611]"),
        ("by int", "by Bool", "4:20: error[E603]: this follows by Int"),
        ("by int", "by Integer", "4:20: error[E602]: there is no rule `Integer`; Int fits"),
        ("by int", "by ?", "4:20: error[E608]"),
        ("=> 22 by int", "=> 23", "4:3: error[E606]"),
        ("  E |- 22 => 22 by int\n", "", "2:1: error[E604]"),
        ("by int\n", "by int\n  E ⊢ 1 ⇓ 1 by Int\n", "5:3: error[E604]"),
        ("  E |- 22", "  {} |- 22", "4:3: error[E604]"),
        ("Homework", "given y ∈ dom E\nHomework", "1:1: error[E601]"),
        ("22 =>", "22 + =>", "4:13: error[E702]"),
    ] {
        let outcome = verify(&ANSWER.replacen(right, wrong, 1));
        assert!(
            outcome.stderr.contains(fact) && outcome.codes().len() == 1,
            "{wrong}: {}",
            outcome.stderr
        );
    }
    assert_eq!(verify("E ⊢ y ⇓ 20 by Var").status, Some(1));
}

#[test]
fn an_answer_is_marked_against_a_goal() {
    let padded = ANSWER.replace("by int\n", "by int\n  E ⊢ 1 ⇓ 1 by Int\n");
    let answers = [
        ANSWER,
        &ANSWER.replace("by Var", "by Int"),
        &padded,
        "{} ⊢ 1 ⇓ 1 by Int",
        "{y ↦ 20} ⊢ y + 22 ⇓ 42",
    ];
    let folder = Folder::with(&[
        ("a.rules", &example("typed")),
        ("goal", "{y ↦ 20} ⊢ y + 22 ⇓ ?"),
        ("false", "{} ⊢ y ⇓ ?"),
    ]);
    answers
        .iter()
        .enumerate()
        .for_each(|(number, answer)| folder.write(&format!("c/{number}.proof"), answer));
    let mark = |goal| {
        folder.run(&["verify", "--rules", "a.rules", "--goal", goal, "c", "--report", "csv"])
    };
    let report = mark("goal").stdout;
    assert_eq!(
        report.lines().skip(1).map(|line| line.rsplit(',').next().unwrap()).collect::<Vec<_>>(),
        ["1", "0.6667", "0.75", "0", "0"]
    );
    assert_eq!((mark("false").codes(), mark("false").stdout), (vec!["E606"], String::new()));
}

#[test]
fn a_wrong_node_earns_nothing_from_a_wrong_premise_and_no_judgment_passes_for_a_heading() {
    let answers = [
        "{} ⊢ 1 + 2 ⇓ 99 by Int\n  junk",
        "{} ⊢ 1 + 2 ⇓ 99 by Plus\n  {} ⊢ 7 ⇓ 8 by Int",
        "{} ⊢ 1 + 2 ⇓ 99 by Plus\n  {} ⊢ 1 ⇓ 5 by Int\n  {} ⊢ 2 ⇓ 2 by Int",
    ];
    let folder = Folder::with(&[("a.rules", &example("typed")), ("goal", "{} ⊢ 1 + 2 ⇓ ?")]);
    answers
        .iter()
        .enumerate()
        .for_each(|(number, answer)| folder.write(&format!("c/{number}.proof"), answer));
    let report = folder
        .run(&["verify", "--rules", "a.rules", "--goal", "goal", "c", "--report", "csv"])
        .stdout;
    assert_eq!(
        report.lines().skip(1).map(|line| line.rsplit(',').next().unwrap()).collect::<Vec<_>>(),
        ["0", "0", "0.3333"]
    );
    for text in ["{} ⊢ 1 ⇓ 1 by Int\nEnv ⊢ 1 ⇓ 3", "Env |- 1 => 3\n{} ⊢ 1 ⇓ 1 by Int"] {
        assert_eq!(with(&example("typed"), text, &["verify"]).codes(), ["E702"]);
    }
}

#[test]
fn any_map_is_only_of_its_own_sort() {
    let rules = "x ::= NAME\ni ::= INTEGER\nv ::= i | true\nE ::= {x ↦ v}\nN ::= {x ↦ i}\njudgment E numeric\n--- Num\nN numeric";
    assert_eq!(
        ["N numeric by Num", "E numeric by Num"].map(|text| with(rules, text, &["verify"]).status),
        [Some(0), Some(1)]
    );
}

#[test]
fn a_shallow_proof_is_found_among_endless_ones() {
    let rules = "p ::= NAME\nA, B ::= p | A ∧ B | A ⊃ B\nΓ ::= ε | Γ, A\njudgment Γ ⊢ A\n--- Hyp\nΓ, A ⊢ A\n\nΓ ⊢ A\n--- Weak\nΓ, B ⊢ A\n\n\
                 Γ ⊢ A    Γ ⊢ B\n--- ∧I\nΓ ⊢ A ∧ B\n\nΓ ⊢ A ∧ B\n--- ∧E₁\nΓ ⊢ A\n\nΓ ⊢ A ∧ B\n--- ∧E₂\nΓ ⊢ B\n\n\
                 Γ, A ⊢ B\n--- (⊃I)\nΓ ⊢ A ⊃ B\n\nΓ ⊢ A ⊃ B    Γ ⊢ A\n--- ⊃E\nΓ ⊢ B";
    assert_eq!(conclusion(rules, "ε, p ∧ q ⊢ q ∧ p"), "ε, p ∧ q ⊢ q ∧ p");
    with(rules, "Γ ⊢ q by ∧E2\n  Γ ⊢ A by Hyp\nwhere Γ = ε, A    A = p ∧ q", &["verify"]).success();
}

#[test]
fn textbooks_have_other_ways_to_write_things() {
    let rules = "<n> ::= INTEGER\nx ::= NAME\nc ::= skip | x := <n> | c; c    ; commands\nσ ::= {x ↦ <n>}\nγ ::= ⟨c, σ⟩ | σ\njudgment ⟨c, σ⟩ → γ\n\
                 --- Assign    if <n>1 = <n> - 1\n⟨x := <n>, σ⟩ → σ[<n>1/x]\n\n⟨c1, σ⟩ → σ'\n--- [Next]\n⟨c1; c2, σ⟩ → ⟨c2, σ'⟩";
    let trace = with(rules, "⟨y := 1; z := 3, {w : 0}⟩", &["step", "--format", "json"]).json();
    let states: Vec<_> =
        trace.as_array().unwrap().iter().map(|state| state["program"].as_str().unwrap()).collect();
    assert_eq!(states[1..], ["⟨z := 3, {y ↦ 0, w ↦ 0}⟩", "{y ↦ 0, z ↦ 2, w ↦ 0}"]);
    assert!(conclusion(WHILE, "⟨y -1, {y ↦ 3}⟩ ⇓ ?").ends_with("⇓ 2"));
    assert_eq!(
        conclusion(
            "n ::= INTEGER\njudgment (n, n) -> (n, n)\n--- Swap\n(n1, n2) -> (n2, n1)",
            "(1, 2) -> ?"
        ),
        "(1, 2) -> (2, 1)"
    );
}
