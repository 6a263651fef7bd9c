//! How the time grows when a file is ten times as long. A ratio near 10 is linear.

use impcore_bench::{Contender, race};
use impcore_tests::Folder;

fn main() {
    let definition = |n: usize| format!("(define f{n} (x) (if x (f{} (- x 1)) {n}))\n", n / 2);
    let statement = |n: usize| {
        format!("const x{n} = {};\n", if n == 0 { "1".into() } else { format!("x0 + x{}", n / 2) })
    };
    for (ending, line) in [("imp", &definition as &dyn Fn(usize) -> String), ("jsy", &statement)] {
        let folder = Folder::default();
        let names = [10_000, 100_000].map(|lines| {
            let name = format!("{lines}.{ending}");
            folder.write(&name, (0..lines).map(line).collect::<String>());
            name
        });
        for subcommand in ["run", "check"] {
            let [short, long] = race(
                &names
                    .each_ref()
                    .map(|name| Contender::new(&["impcore", subcommand, "-qq", name], "")),
                9,
                &folder,
            );
            println!(
                "{subcommand} of .{ending}: 100,000 lines take {:.1} times as long as 10,000",
                long / short
            );
        }
    }
}
