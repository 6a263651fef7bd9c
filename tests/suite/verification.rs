//! What `verify` says about particular mistakes, and where.

use impcore_tests::Folder;

const PROOF: &str = "\
(define nxt (n) (+ n 1))
<(if 1 (nxt 2) 0), xi, phi, rho> => <3, xi, phi, rho> by IfTrue
  <1, xi, phi, rho> => <1, xi, phi, rho> by Literal
  <(nxt 2), xi, phi, rho> => <3, xi, phi, rho> by applyuser
    <2, xi, phi, rho> => <2, xi, phi, rho> by Literal
    <(+ n 1), xi, phi, {n -> 2}> => <3, xi, phi, {n -> 2}> by ApplyAdd
      <n, xi, phi, {n -> 2}> => <2, xi, phi, {n -> 2}> by FormalVar
      <1, xi, phi, {n -> 2}> => <1, xi, phi, {n -> 2}>
";

/// Each diagnostic, as its code and its line.
pub(crate) fn faults(proof: &str) -> Vec<String> {
    let outcome = Folder::default()
        .pipe(proof, &["verify", "--max-steps", "1000", "--error-format", "json", "-"]);
    assert_eq!(
        outcome.status == Some(0),
        outcome.diagnostics().iter().all(|report| report["severity"] == "warning"),
        "{outcome:?}"
    );
    outcome
        .diagnostics()
        .iter()
        .map(|report| {
            format!("{} {}", report["code"].as_str().unwrap(), report["labels"][0]["line"])
        })
        .collect()
}

#[test]
fn one_slip_is_blamed_on_one_node() {
    assert!(faults(PROOF).is_empty());
    for (right, wrong, fault) in [
        ("FormalVar", "FormalVal", "E602 7"),
        ("FormalVar", "GlobalVar", "E603 7"),
        ("IfTrue", "IfFalse", "E603 2"),
        ("IfTrue", "Begin", "E603 2"),
        ("    <2, xi, phi, rho> => <2, xi, phi, rho> by Literal\n", "", "E604 5"),
        ("<n, xi, phi, {n -> 2}> => <2,", "<n, xi, phi, {n -> 2}> => <5,", "E606 7"),
        ("<1, xi, phi, {n -> 2}> =>", "<1, xi, phi, {n -> 4}> =>", "E605 8"),
        ("by FormalVar", "by ?", "E608 7"),
    ] {
        assert_eq!(faults(&PROOF.replace(right, wrong)), [fault], "{wrong}");
    }
}

#[test]
fn independent_slips_are_all_reported() {
    assert_eq!(
        faults(&PROOF.replace("IfTrue", "IfFalse").replace("FormalVar", "GlobalVar")),
        ["E603 2", "E603 7"]
    );
}

#[test]
fn an_unreadable_judgment_hides_no_other_slip() {
    let slipped = PROOF.replace("IfTrue", "IfFalse").replace("FormalVar", "GlobalVar");
    for unreadable in ["<2, xi, phi, rho2> =>", "<2, xi, phi rho> =>"] {
        let mut found = faults(&slipped.replace("<2, xi, phi, rho> =>", unreadable));
        found.sort();
        assert_eq!(found, ["E601 5", "E603 2", "E603 7"]);
    }
    let depends_on_it = "rho = {x -> 1\n<x, xi, phi, rho> => <1, xi, phi, rho> by FormalVar";
    assert_eq!(faults(depends_on_it), ["E601 1"]);
    assert_eq!(faults(&depends_on_it.replace("1\n", "1.5}\n")), ["E601 1"]);
}

#[test]
fn an_open_answer_that_depends_on_chance_is_only_a_hole() {
    let one = |line| faults(&format!("; lang: impcore +flip +read\n{line}"));
    for line in [
        "<(flip), xi, phi, rho> => ? by FlipOne",
        "<(flip), xi, phi, rho> => ? by FlipZero",
        "<(read), xi, phi, rho> => ? by ApplyRead",
    ] {
        assert_eq!(one(line), ["E608 2"], "{line}");
    }
    assert_eq!(one("<(flip), xi, phi, rho> => <0, xi, phi, rho> by FlipOne"), ["E603 2"]);
}

#[test]
fn a_comma_may_separate_formals_or_be_part_of_one() {
    let proof = |formals, written| {
        format!(
            "<(define f ({formals}) y), xi, phi> -> <xi, phi{{f -> USER(<{written}>, y)}}> by DefineFunction"
        )
    };
    assert!(faults(&proof("x y", "x,y")).is_empty());
    assert!(faults(&proof("x, y", "x,, y")).is_empty());
    assert_eq!(faults(&proof("x, y", "x, y")), ["E606 1"]);
}

#[test]
fn nothing_unproved_passes() {
    assert_eq!(faults("<(while 1 0), xi, phi, rho> => <0, xi, phi, rho>"), ["E607 1"]);
    assert_eq!(faults("<(/ 1 0), xi, phi, rho> => <0, xi, phi, rho>"), ["E606 1"]);
    assert_eq!(faults("<1, xi, phi, rho> => <2, xi, phi, rho> by ?"), ["E606 1"]);
    assert_eq!(
        faults("; lang: impcore +flip\n<(begin (flip)), xi, phi, rho> => <0, xi, phi, rho>"),
        ["E607 2"]
    );
    assert_eq!(faults("; only a comment"), ["E601 null"]);
    assert_eq!(faults("{} |- 1 + true : number"), ["E606 1"]);
}

#[test]
fn an_open_answer_is_filled_in_so_that_the_rest_is_checked() {
    let proof = |value, rule| {
        format!(
            "<(+ 1 2), xi, phi, rho> => {value} by {rule}\n  <1, xi, phi, rho> => ? by ?\n  <2, xi, phi, rho> => <2, xi, phi, rho>"
        )
    };
    assert_eq!(faults(&proof("<3, xi, phi, rho>", "ApplyAdd")), ["E608 2"]);
    assert_eq!(faults(&proof("?", "ApplyAdd")), ["E608 2"]);
    assert_eq!(faults(&proof("<9, xi, phi, rho>", "ApplyAdd")), ["E606 1", "E608 2"]);
    assert_eq!(faults(&proof("?", "ApplySub")), ["E603 1", "E608 2"]);
    assert_eq!(faults("<1, xi, phi, rho> => ? by Literal"), ["E608 1"]);
}

#[test]
fn a_wrong_rule_with_a_wrong_value_does_not_spoil_a_true_conclusion() {
    assert_eq!(
        faults(
            &PROOF.replace(
                "<2, xi, phi, {n -> 2}> by FormalVar",
                "<5, xi, phi, {n -> 2}> by GlobalVar"
            )
        ),
        ["E603 7"]
    );
}

#[test]
fn a_definition_binds_exactly_its_function() {
    let proof = |function| {
        format!(
            "; lang: impcore +locals\n<(define f (x) [locals y] y), xi, phi> -> <xi, phi{{f -> USER({function})}}> by DefineFunction"
        )
    };
    assert!(faults(&proof("<x>, <y>, y")).is_empty());
    assert_eq!(faults(&proof("<x>, y")), ["E606 2"]);
    let kamin = "; lang: kamin\n(define f (x) 1)\n<(define f (x) 3), {}, phi> -> <{f -> CLOSURE(f)}, phi> by DefineClosure";
    assert!(
        Folder::default().pipe(kamin, &["verify", "-"]).stderr.contains("should be CLOSURE(f#2)")
    );
}

#[test]
fn the_marker_can_pin_the_language_and_see_the_claims() {
    let folder = Folder::with(&[(
        "a.txt",
        "; lang: impcore +awk\n<(begin x), {}, phi, {}> => <0, {x -> 0}, phi, {}>",
    )]);
    assert_eq!(
        folder.run(&["verify", "a.txt"]).success(),
        "a.txt: verified, 1 judgment of impcore +awk, 1 only claimed\n"
    );
    let pinned = folder.run(&["verify", "--lang", "impcore", "--error-format", "json", "a.txt"]);
    assert_eq!(
        pinned.json(),
        serde_json::json!({ "file": "a.txt", "ok": false, "language": "impcore", "judgments": 1, "claims": 1 })
    );
    assert!(
        folder.run(&["rules", "--ext", "awk", "GlobalAssign"]).success().contains("x ∈ dom ξ′")
    );
}

#[test]
fn javascripty_judgments_read_as_the_rules_print_them() {
    let function = "function f(x: number): number { return x }";
    assert!(faults(&format!("Gamma |- {function} : (x: number) => number ; easy\nE |- {function} ==> <{function}, E> by EvalVal")).is_empty());
    assert!(faults("Gamma |- true ? 1 : 2; 3 : number").is_empty());
    assert!(
        Folder::default()
            .pipe("Gamma |- 1 : int by TypeNumber", &["verify", "-"])
            .stderr
            .contains("expected a type")
    );
}
