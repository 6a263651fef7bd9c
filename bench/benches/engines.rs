//! Both engines against C, LuaJIT and Lua 5.4.

use impcore_bench::{Contender, race, workload};
use impcore_tests::{Folder, Outcome};
use std::fs;

const COLUMNS: [&str; 4] =
    ["`auto` ÷ C, instructions", "`auto` ÷ C, time", "`auto` ÷ LuaJIT", "`rules` ÷ Lua 5.4"];

fn main() {
    let files = fs::read_dir(workload(""))
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> =
        files.filter_map(|file| Some(file.strip_suffix(".imp")?.into())).collect();
    names.sort();
    println!("| Workload | {} | `auto`, MiB | `rules`, MiB |", COLUMNS.join(" | "));
    println!("| --- |{}", " ---: |".repeat(COLUMNS.len() + 2));
    let rows: Vec<_> = names.iter().map(|name| measure(name)).collect();
    let mean = |column: usize| {
        rows.iter().map(|ratios| ratios[column]).product::<f64>().powf(1.0 / rows.len() as f64)
    };
    let means: String =
        (0..COLUMNS.len()).map(|column| format!(" **{:.2}** |", mean(column))).collect();
    println!("| **Geometric mean** |{means} | |");
}

/// LuaJIT has no `//`, so the ports write each quotient in brackets of its own.
fn for_luajit(mut source: String) -> String {
    while let Some(at) = source.find("//") {
        source.replace_range(at..at + 2, "/");
        source.insert_str(source[..at].rfind('(').unwrap(), "math.floor");
    }
    source
}

fn measure(name: &str) -> [f64; COLUMNS.len()] {
    let folder = Folder::default();
    let [imp, c, lua, out] =
        ["imp", "c", "lua", "out"].map(|ending| workload(&format!("{name}.{ending}")));
    let (answer, port) =
        (fs::read_to_string(out).unwrap(), folder.path().join("port").display().to_string());
    Outcome::of(folder.command("gcc").args(["-O2", "-o", &port, &c]), b"").success();
    folder.write("luajit.lua", for_luajit(fs::read_to_string(&lua).unwrap()));
    let impcore = |engine| {
        Contender::new(
            &["impcore", "-qq", "--max-steps", "1000000000000", "--engine", engine, &imp],
            &answer,
        )
    };
    let native = [
        impcore("auto"),
        Contender::new(&[&port], &answer),
        Contender::new(&["luajit", "luajit.lua"], &answer),
    ];
    let interpreted = [impcore("rules"), Contender::new(&["lua5.4", &lua], &answer)];
    // The interpreters take seconds, so they get fewer rounds.
    let ([auto, c, luajit], [rules, lua]) =
        (race(&native, 5, &folder), race(&interpreted, 3, &folder));
    let instructions = native[0].instructions(&folder) / native[1].instructions(&folder);
    let ratios = [instructions, auto / c, auto / luajit, rules / lua];
    let [hot, cold] = [&native[0], &interpreted[0]].map(|engine| engine.peak_mebibytes(&folder));
    println!(
        "| {name} |{} {hot:.1} | {cold:.1} |",
        ratios.map(|ratio| format!(" {ratio:.2} |")).concat()
    );
    ratios
}
