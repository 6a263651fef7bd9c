//! `impcore test` on a class of 500, against the shell loop that it replaces.

use impcore_bench::{Contender, race};
use impcore_tests::Folder;

const LOOP: &str = "for file in class/*; do cat $file tests.imp | impcore -qq; done";

fn main() {
    let folder = Folder::default();
    for student in 0..500 {
        // 20 functions of five lines each.
        let function = |index| {
            format!(
                "; Submission {student}: the sum of the first n multiples of {index}.\n(define sum{index} (n)\n  (if (<= n 0)\n      0\n      (+ (* n {index}) (sum{index} (- n 1)))))\n"
            )
        };
        folder.write(&format!("class/{student}.imp"), (0..20).map(function).collect::<String>());
    }
    let test =
        |n: u32| format!("(check-expect (sum{} {n}) {})\n", n % 20, n % 20 * n * (n + 1) / 2);
    let problem = |n: u32| {
        format!(
            "; problem: {n} (2 points)\n; defines: sum{}\n; forbids: while globals\n{}",
            n % 20,
            test(n)
        )
    };
    folder.write("tests.imp", (50..80).map(test).collect::<String>());
    folder.write("problems.imp", (50..80).map(problem).collect::<String>());
    let contenders = [
        Contender::new(
            &["impcore", "test", "class", "--with", "tests.imp", "--jobs", "2"],
            "All 15000 tests passed.\n",
        ),
        Contender::new(
            &["impcore", "test", "class", "--with", "problems.imp", "--flat", "--jobs", "2"],
            "All 15000 tests passed.\n",
        ),
        Contender::new(&["sh", "-c", LOOP], "All 30 tests passed.\n"),
    ];
    let [plain, sealed, by_loop] = race(&contenders, 5, &folder);
    for (kind, time) in [("plain", plain), ("sealed", sealed)] {
        println!(
            "500 submissions, {kind}: {time:.2} s, {:.2} times the shell loop",
            time / by_loop
        );
    }
}
