//! `impcore verify --goal` on 200 answers of 30 nodes, against a shell loop that only verifies them.

use impcore_bench::{Contender, race};
use impcore_tests::Folder;

const EXP: &str = "(begin (set y (+ (* x x) (- y 1))) (if (> x 0) (set x (+ (* 2 x) (* y 3))) 0) (+ (- y (* x 2)) (+ (+ x 1) 7)))";

fn main() {
    // In the second, most values and environments hold a polynomial.
    for given in ["ρ(x) = 3, ρ(y) = 2", "ρ(x) > 0, ρ(y) = 2"] {
        let folder = Folder::default();
        let answer = folder
            .run(&[
                "derive",
                "--given",
                given,
                "--notation",
                "abstract",
                "--format",
                "outline",
                "-e",
                EXP,
            ])
            .success();
        let nodes = answer.matches(" by ").count();
        assert!(nodes >= 30, "{answer}");
        folder.write("goal.proof", format!("given {given}\n⟨{EXP}, ξ, φ, ρ⟩ ⇓ ?\n"));
        for student in 0..200 {
            let slips = usize::from(student % 4 == 0);
            folder.write(
                &format!("class/{student}.proof"),
                format!("Answer {student}\n{}", answer.replacen("FormalVar", "GlobalVar", slips)),
            );
        }
        let contenders = [
            Contender::new(
                &["sh", "-c", "impcore verify --goal goal.proof class --jobs 2 2>/dev/null; true"],
                "200 files, 150 verified.\n",
            ),
            Contender::new(
                &[
                    "sh",
                    "-c",
                    "for file in class/*; do impcore verify $file 2>/dev/null; done; true",
                ],
                " judgments\n",
            ),
        ];
        let [marked, by_loop] = race(&contenders, 5, &folder);
        println!(
            "200 answers of {nodes} nodes, given {given}: {marked:.2} s, {:.2} times the shell loop",
            marked / by_loop
        );
    }
}
