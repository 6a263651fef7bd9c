//! Both engines against C, LuaJIT and Lua 5.4.

use impcore_bench::{Contender, race, workload};
use impcore_tests::{Folder, Outcome};

const WORKLOADS: [&str; 6] = ["ackermann", "choose", "collatz", "fib", "gcd", "primes"];

fn main() {
    println!(
        "| Workload | `auto` ÷ C | `auto` ÷ LuaJIT | `rules` ÷ Lua 5.4 | `auto`, MiB | `rules`, MiB |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    let rows = WORKLOADS.map(measure);
    let mean = |column: usize| {
        rows.iter().map(|ratios| ratios[column]).product::<f64>().powf(1.0 / rows.len() as f64)
    };
    println!(
        "| **Geometric mean** | **{:.2}** | **{:.2}** | **{:.2}** | | |",
        mean(0),
        mean(1),
        mean(2)
    );
}

fn measure(name: &str) -> [f64; 3] {
    let folder = Folder::default();
    let [imp, c, lua, out] =
        ["imp", "c", "lua", "out"].map(|ending| workload(&format!("{name}.{ending}")));
    let (answer, port) =
        (std::fs::read_to_string(out).unwrap(), folder.path().join("port").display().to_string());
    Outcome::of(folder.command("gcc").args(["-O2", "-o", &port, &c]), b"").success();
    let impcore = |engine| {
        Contender::new(
            &["impcore", "-qq", "--max-steps", "1000000000000", "--engine", engine, &imp],
            &answer,
        )
    };
    let contenders = [
        impcore("auto"),
        impcore("rules"),
        Contender::new(&[&port], &answer),
        Contender::new(&["luajit", &lua], &answer),
        Contender::new(&["lua5.4", &lua], &answer),
    ];
    let [auto, rules, c, luajit, lua] = race(&contenders, 5, &folder);
    let ratios = [auto / c, auto / luajit, rules / lua];
    let memory = [0, 1].map(|index| contenders[index].peak_mebibytes(&folder));
    println!(
        "| {name} | {:.2} | {:.2} | {:.2} | {:.1} | {:.1} |",
        ratios[0], ratios[1], ratios[2], memory[0], memory[1]
    );
    ratios
}
