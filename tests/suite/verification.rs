//! What `verify` says about particular mistakes, and where.

use impcore_tests::Folder;

const PROOF: &str = "\
(define inc (n) (+ n 1))
<(if 1 (inc 2) 0), xi, phi, rho> => <3, xi, phi, rho> by IfTrue
  <1, xi, phi, rho> => <1, xi, phi, rho> by Literal
  <(inc 2), xi, phi, rho> => <3, xi, phi, rho> by applyuser
    <2, xi, phi, rho> => <2, xi, phi, rho> by Literal
    <(+ n 1), xi, phi, {n -> 2}> => <3, xi, phi, {n -> 2}> by ApplyAdd
      <n, xi, phi, {n -> 2}> => <2, xi, phi, {n -> 2}> by FormalVar
      <1, xi, phi, {n -> 2}> => <1, xi, phi, {n -> 2}>
";

/// Each diagnostic, as its code and its line.
fn faults(proof: &str) -> Vec<String> {
    let outcome = Folder::default()
        .pipe(proof, &["verify", "--max-steps", "1000", "--error-format", "json", "-"]);
    assert_eq!(outcome.status == Some(0), outcome.stderr.is_empty());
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
fn nothing_unproved_passes() {
    assert_eq!(faults("<(while 1 0), xi, phi, rho> => <0, xi, phi, rho>"), ["E607 1"]);
    assert_eq!(faults("<(/ 1 0), xi, phi, rho> => <0, xi, phi, rho>"), ["E606 1"]);
    assert_eq!(faults("<1, xi, phi, rho> => <2, xi, phi, rho> by ?"), ["E606 1"]);
    assert_eq!(
        faults("; lang: impcore +flip\n<(flip), xi, phi, rho> => <0, xi, phi, rho>"),
        ["E607 2"]
    );
    assert_eq!(faults("; only a comment"), ["E601 null"]);
    assert_eq!(faults("{} |- 1 + true : number"), ["E606 1"]);
}
