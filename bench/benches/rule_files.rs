//! Rules from a file against the hand-written ones, and how parsing grows with the text.

use impcore_bench::{Contender, race};
use impcore_tests::{Folder, root};

const FIB: &str = "(define fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";

fn main() {
    let folder = Folder::default();
    let printed = ["IfTrue", "IfFalse", "FormalVar", "GlobalVar"]
        .map(|name| folder.run(&["rules", name]).success());
    folder.write("a.rules", format!("extends impcore\n\n{}", printed.join("\n")));
    // In the first, much of the hand-written rules' time goes to starting the process.
    for (n, answer) in [(20, "6765\n"), (30, "832040\n")] {
        let program = format!("{FIB} (fib {n})");
        let contenders = [["--rules", "a.rules"], ["--engine", "rules"]].map(|[option, value]| {
            Contender::new(&["impcore", option, value, "-e", &program], answer)
        });
        let [from_file, by_hand] = race(&contenders, 7, &folder);
        println!(
            "(fib {n}) with `if` and variables from a file: {:.1} times `--engine rules`",
            from_file / by_hand
        );
    }
    for (name, operators) in
        [("2-2-left", ["/", "/"]), ("2-2-right", ["/", "/"]), ("2-4-layered", ["/", "-"])]
    {
        let grammar =
            root().join(format!("examples/rules/figure-{name}.rules")).display().to_string();
        let contenders = [1_000, 10_000, 100_000].map(|words: usize| {
            let text: String =
                (0..words / 2).map(|place| format!("{place} {} ", operators[place % 2])).collect();
            folder.write(&words.to_string(), text + "1");
            Contender::new(
                &["impcore", "parse", "--rules", &grammar, "--format", "json", &words.to_string()],
                "]\n",
            )
        });
        let [short, long, longer] = race(&contenders, 9, &folder);
        println!(
            "figure {name}: 1,000 words in {:.1} ms; ten times the text takes {:.1} times as long, and ten times that {:.1} times",
            short * 1e3,
            long / short,
            longer / long
        );
    }
}
