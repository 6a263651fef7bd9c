//! How well single mistakes are repaired, and what the search costs.

use impcore_bench::{Contender, race};
use impcore_tests::Folder;
use impcore_tests::generate::{MISTAKES, mistake};
use impcore_tests::repairs::{Score, programs};

fn main() {
    let (brackets, others) = MISTAKES.split_at(6);
    for (name, kinds) in [("brackets", brackets), ("others", others)] {
        let mut score = Score::default();
        for (program, kind) in
            programs().iter().flat_map(|program| kinds.iter().map(move |kind| (program, kind)))
        {
            score.add(program, kind, 20);
        }
        score.misses.iter().for_each(|miss| println!("{miss}"));
        let share = |count: usize| 100.0 * count as f64 / score.tried as f64;
        println!(
            "{name}: of {}, {:.1}% on the line, {:.1}% with one message, {:.1}% restored, {:.1}% changed into another program",
            score.tried,
            share(score.on_the_line),
            share(score.one_message),
            share(score.restored),
            share(score.changed)
        );
    }
    let (folder, all) = (Folder::default(), programs().concat());
    let long = all.repeat(500usize.div_ceil(all.lines().count()));
    folder.write("right", &long);
    let mut slowest = (0.0, 0.0);
    for kind in MISTAKES {
        folder.write("wrong", (0..).find_map(|seed| mistake(&long, kind, seed)).unwrap().text);
        let [wrong, right] = race(
            &["wrong", "right"].map(|file| Contender::of_any_status(&["impcore", "check", file])),
            9,
            &folder,
        );
        slowest = if wrong > slowest.0 { (wrong, right) } else { slowest };
    }
    println!(
        "{} lines with the slowest kind of mistake: {:.1} ms, or {:.2} times as long as with none",
        long.lines().count(),
        slowest.0 * 1e3,
        slowest.0 / slowest.1
    );
    // The classic format seeks no repair.
    for (name, piece) in
        [("prose", "It is (not) a program, at all.\n"), ("brackets", "(+ 1 ((x) 2\n) ) (if)\n")]
    {
        folder.write("junk", piece.repeat(500_000 / piece.len()));
        let contenders = ["short", "classic"].map(|format| {
            Contender::of_any_status(&["impcore", "check", "--error-format", format, "junk"])
        });
        let [with, without] = race(&contenders, 9, &folder);
        println!(
            "500 kB of {name}: {:.0} ms, or {:.2} times as long as with no search",
            with * 1e3,
            with / without
        );
    }
}
