//! Marking answers to a set goal.

use impcore_tests::{Folder, root};
use serde_json::Value;

const GOAL: &str = "(define id (n) n)\ngiven ρ(x) = 99\n⟨(begin (set x 3) x), ξ, φ, ρ⟩ ⇓ ?";
const ANSWER: &str = "\
⟨(begin (set x 3) x), ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ′⟩ by Begin
  ⟨(set x 3), ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ′⟩ by FormalAssign
    ⟨3, ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ⟩ by Literal
  ⟨x, ξ, φ, ρ′⟩ ⇓ ⟨3, ξ, φ, ρ′⟩ by FormalVar
where ρ′ = ρ{x ↦ 3}
";

fn verdict(goal: &str, answer: &str) -> Value {
    let outcome = Folder::with(&[("goal.proof", goal), ("a.proof", answer)]).run(&[
        "verify",
        "--goal",
        "goal.proof",
        "--error-format",
        "json",
        "a.proof",
    ]);
    let verdict = outcome.json();
    assert_eq!(
        [verdict["ok"] == true, verdict["mark"] == 1],
        [outcome.status == Some(0); 2],
        "{outcome:?}"
    );
    verdict
}

#[test]
fn one_slip_costs_one_node_and_padding_earns_nothing() {
    let (leaf, slip) =
        ("    ⟨3, ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ⟩ by Literal\n", ANSWER.replace("FormalVar", "GlobalVar"));
    for (answer, mark) in [
        (ANSWER.into(), 1.0),
        (format!("(define id (n) n)\ngiven ρ(x) > 0, ρ(x) = v\n{ANSWER}"), 1.0),
        (slip.clone(), 0.75),
        (format!("{}{slip}", leaf.trim_start().repeat(20)), 0.75),
        (ANSWER.replace(leaf, ""), 0.75),
        (ANSWER.replace(leaf, &leaf.repeat(9)), 0.8),
        (ANSWER.replace(" by Literal", ""), 1.0),
        (ANSWER.replace("by Literal", "by ?"), 0.75),
        (ANSWER.replace("⟨3, ξ, φ, ρ⟩ by", "⟨4, ξ, φ, ρ⟩ by"), 0.75),
        (ANSWER.replace("⟨3, ξ, φ, ρ⟩ by", "⟨3, ξ, φ ρ⟩ by"), 0.75),
        (ANSWER.replace("⟨3, ξ, φ, ρ′⟩ by Begin", "⟨v, ξ, φ, ρ′⟩ by Begin"), 0.75),
        (ANSWER.lines().next().unwrap().replace(" by Begin", ""), 0.0),
        (leaf.trim_start().into(), 0.0),
        (
            ANSWER.replace("⟨3, ξ, φ, ρ⟩ by", "⟨4, ξ, φ, ρ⟩ by").replace("where ρ′ = ρ{x ↦ 3}", ""),
            0.75,
        ),
        (ANSWER.replace("ρ′⟩ by Begin", "ρ′ by Begin"), 0.75),
        (ANSWER.replace("φ, ρ′⟩ by FormalAssign", "φ ρ′⟩ by FormalAssign"), 0.75),
        (String::new(), 0.0),
        (format!("given y ∈ dom ρ\n{ANSWER}"), 0.0),
        (format!("(define id (n) 0)\n{ANSWER}"), 0.0),
        (format!("; lang: impcore +awk\n{ANSWER}"), 0.0),
        (format!("ρ = {{x ↦ 99}}\n{ANSWER}"), 0.0),
        (format!("{ANSWER}where ρ = {{x ↦ 99}}"), 0.0),
        (format!("case y ∈ dom ρ\n{ANSWER}"), 0.0),
    ] {
        assert_eq!(verdict(GOAL, &answer)["mark"].as_f64(), Some(mark), "{answer}");
    }
    let nodes = verdict(GOAL, &slip)["nodes"].clone();
    assert_eq!(
        nodes.as_array().unwrap().iter().map(|node| node["ok"] == true).collect::<Vec<_>>(),
        [true, true, true, false]
    );
}

#[test]
fn each_case_is_a_share_of_the_mark() {
    let read =
        |name: &str| std::fs::read_to_string(root().join("examples/proofs").join(name)).unwrap();
    for exercise in 10..=12 {
        assert_eq!(
            verdict(
                &read(&format!("{exercise}/goal.proof")),
                &read(&format!("{exercise}/answer.proof"))
            )["mark"],
            1
        );
    }
    let answer = read("11/answer.proof");
    assert_eq!(
        verdict(&read("11/goal.proof"), answer.split("case ρ(x) = 0").next().unwrap())["mark"],
        0.5
    );
    assert_eq!(
        verdict(&read("11/goal.proof"), &answer.replace("case ρ(x) ≠ 0", "case ρ(x) = 1"))["mark"],
        0.5
    );
    let goal = "given E(x) = 1\nE ⊢ -x ⇓ ?";
    assert_eq!(verdict(goal, "E ⊢ -x ⇓ -1 by EvalNeg\n  E ⊢ x ⇓ 1 by EvalVar")["mark"], 1);
    assert_eq!(verdict(goal, "E ⊢ -x ⇓ -1 by EvalNeg\n  E ⊢ x ⇓ 1 by EvalVal")["mark"], 0.5);
}

#[test]
fn a_goal_may_leave_open_where_a_variable_is_bound() {
    let formal = "case x ∈ dom ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨ρ(x), ξ, φ, ρ⟩\n";
    let both = format!("{formal}case x ∉ ρ, x ∈ ξ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨ξ(x), ξ, φ, ρ⟩\n");
    let unbound = "case x ∉ ρ, x ∉ ξ\n";
    for (answer, mark) in [
        (both.clone(), 1.0),
        (format!("{both}{unbound}There is no derivation."), 1.0),
        (format!("{both}{unbound}⟨x, ξ, φ, ρ⟩ ⇓ ? by Stuck"), 1.0),
        (formal.into(), 0.5),
        (format!("{formal}case x ∉ ρ\nThere is no derivation."), 0.5),
        (format!("{formal}case x ∉ ρ\n⟨x, {{}}, φ, {{}}⟩ ⇓ ? by Stuck"), 0.5),
        (unbound.into(), 0.0),
    ] {
        assert_eq!(verdict("⟨x, ξ, φ, ρ⟩ ⇓ ?", &answer)["mark"].as_f64(), Some(mark), "{answer}");
    }
    assert_eq!(verdict("E ⊢ x ⇓ ?", "case x ∈ E\nE ⊢ x ⇓ E(x) by EvalVar")["mark"], 1);
}

#[test]
fn the_goals_unknowns_may_be_renamed_throughout_and_only_so() {
    let renamed = ANSWER
        .replace("ξ", "ξ₀")
        .replace("φ", "φ₀")
        .replace("ρ′", "R")
        .replace("ρ", "ρ₀")
        .replace('R', "ρ₁");
    assert_eq!(verdict(GOAL, &format!("given ρ₀(x) = 99\n{renamed}"))["mark"], 1);
    for cheat in [
        format!("given ρ(x) = 99\n{renamed}"),
        format!("given ρ₀(x) = 98\n{renamed}"),
        renamed.replace("ξ₀", "ρ₀"),
        format!("{renamed}where ρ₀ = {{x ↦ 99}}"),
    ] {
        assert_eq!(verdict(GOAL, &cheat)["mark"], 0, "{cheat}");
    }
}

#[test]
fn a_class_of_answers_gets_the_reports_of_tests() {
    let slip = ANSWER.replace("FormalVar", "GlobalVar");
    let folder = Folder::with(&[
        ("goal", GOAL),
        ("c/1/a.proof", ANSWER),
        ("c/2/a.proof", &slip),
        ("c/3/a.txt", ANSWER),
    ]);
    let report = |format| {
        folder.run(&["verify", "--goal", "goal", "c", "--file", "a.proof", "--report", format])
    };
    assert_eq!(
        report("csv").stdout.replace('\\', "/"),
        "submission,total\nc/1,1\nc/2,0.75\nc/3,0\n"
    );
    assert_eq!(
        [
            &report("json").json()["files"][1]["mark"],
            &report("gradescope").json()["tests"][1]["score"]
        ],
        [0.75; 2]
    );
    assert_eq!(report("junit").stdout.matches("<failure").count(), 2);
    assert!(report("text").stdout.ends_with("3 files, 1 verified.\n"));
    assert_eq!(folder.run(&["verify", "c/1/a.proof", "--report", "csv"]).status, Some(2));
}

#[test]
fn an_answer_that_runs_out_of_time_costs_the_others_nothing() {
    let endless = format!("{ANSWER}⟨(while 1 0), {{}}, φ, {{}}⟩ ⇓ ⟨0, {{}}, φ, {{}}⟩");
    let files = [("c/1.proof", ANSWER), ("c/2.proof", &endless), ("c/3.proof", ANSWER)];
    let folder = Folder::with(&[&files[..], &[("c/4.proof", ANSWER), ("goal", GOAL)]].concat());
    let options = "verify --goal goal c --jobs 1 --timeout 1 --max-steps 0 --report csv";
    let report = folder.run(&options.split(' ').collect::<Vec<_>>()).stdout;
    let marks: Vec<_> = report.lines().skip(1).map(|line| line.ends_with(",1")).collect();
    assert_eq!(marks, [true, false, true, true], "{report}");
}

#[test]
fn a_goal_that_cannot_be_met_is_refused() {
    for goal in [
        "⟨1, ξ, φ, ρ⟩ ⇓ ⟨2, ξ, φ, ρ⟩",
        "⟨x, {}, φ, {}⟩ ⇓ ?",
        "⟨x, ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩",
        "given x ∈ dom ρ",
        &format!("{GOAL}\n⟨1, ξ, φ, ρ⟩ ⇓ ?"),
    ] {
        let outcome =
            Folder::with(&[("goal", goal), ("a", ANSWER)]).run(&["verify", "--goal", "goal", "a"]);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), ""), "{goal}");
    }
}
