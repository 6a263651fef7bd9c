//! Nothing but time tells the engines apart.

use impcore_ast::{Dialect, FileId};
use impcore_eval::impcore::native::{Engine, Entry, State};
use impcore_eval::impcore::{Error, Interpreter, Value};
use impcore_eval::{Limits, Silent};
use impcore_tests::Folder;
use impcore_tests::generate::{Impcore, seeds};
use std::{cell::Cell, rc::Rc};

const DIALECTS: &[&str] =
    &["impcore", "impcore-2022", "impcore +locals +for", "impcore +wrap +for"];

/// The output and status, and each diagnostic's code, message and primary span.
fn observe(program: &str, options: &[&str], engine: &str) -> (String, Option<i32>, Vec<String>) {
    let outcome = Folder::default()
        .pipe(program, &[options, &["--engine", engine, "--error-format", "json"]].concat());
    let reports = outcome
        .diagnostics()
        .into_iter()
        .map(|report| format!("{} {} {}", report["code"], report["message"], report["labels"][0]))
        .collect();
    (outcome.stdout, outcome.status, reports)
}

#[test]
fn generated_programs_agree_at_tight_and_loose_limits() {
    let mut all = String::new();
    for seed in seeds(80) {
        let mut random = fastrand::Rng::with_seed(seed);
        let program = Impcore::new(seed, DIALECTS[seed as usize % DIALECTS.len()]).program();
        // The loosest limit lets loops get hot, so that `auto` hands over in the middle of one.
        let (steps, depth) =
            [(random.u32(1..40), 1000), (2000, random.u32(1..6)), (60_000, 100_000)]
                [random.usize(..3)];
        let options = ["--max-steps", &steps.to_string(), "--max-depth", &depth.to_string()];
        let on_the_rules = observe(&program, &options, "rules");
        for engine in ["native", "auto"] {
            assert_eq!(
                observe(&program, &options, engine),
                on_the_rules,
                "{engine} {options:?}\n{program}"
            );
        }
        all.extend(on_the_rules.2);
    }
    for code in ["E201", "E203", "E204", "E205", "E206", "E207", "E301", "E302"] {
        assert!(all.contains(code), "no program met {code}");
    }
}

#[test]
fn functions_that_call_one_another_agree_at_every_limit() {
    for seed in seeds(40) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut program = "(val g 0)\n".to_string();
        let count = random.usize(2..5);
        for index in 0..count {
            let [one, other] = [(); 2].map(|()| format!("(f{} (- n 1)", random.usize(..count)));
            let body = match random.u8(..5) {
                0 => format!("{one} (+ a {index}))"),
                1 => format!("(if (mod n 2) {one} n) {other} (/ 60 a)))"),
                2 => format!("(begin (set g (+ g a)) {one} g))"),
                3 => format!("{one} {other} a))"),
                _ => format!("(if (> a n) (+ 1 {one} a)) {other} (* 2 a)))"),
            };
            program += &format!("(define f{index} (n a) (if (< n 1) a {body}))\n");
        }
        program.extend((0..14).map(|n| format!("(f0 {n} 1) (not (f1 {n} 0)) g\n")));
        let (steps, depth) =
            [(random.u32(1..30), 100), (500, random.u32(1..14))][random.usize(..2)];
        let options = ["--max-steps", &steps.to_string(), "--max-depth", &depth.to_string()];
        assert_eq!(
            observe(&program, &options, "native"),
            observe(&program, &options, "rules"),
            "{options:?}\n{program}"
        );
    }
}

#[test]
fn code_without_recursion_still_meets_the_depth_limit() {
    let program = "(define f (n) (>= n 1)) (define g (n) (f n)) (g 1) (val i 0) (while (< i 3) (set i (+ i (g 1))))";
    for depth in 1..7 {
        let options = ["--max-depth", &depth.to_string()];
        let on_the_rules = observe(program, &options, "rules");
        assert_eq!(on_the_rules.2.is_empty(), depth >= 4);
        assert_eq!(observe(program, &options, "native"), on_the_rules);
    }
}

#[test]
fn arithmetic_by_a_constant_agrees_at_every_edge() {
    let edges = [
        i32::MIN,
        i32::MIN + 1,
        -715_827_883,
        -715_827_882,
        -4,
        -1,
        0,
        1,
        3,
        715_827_882,
        715_827_883,
        (1 << 30) - 1,
        1 << 30,
        i32::MAX,
    ];
    for dialect in ["impcore", "impcore +wrap"] {
        for operator in ["+", "-", "*", "/", "mod"] {
            let mut program = format!("; lang: {dialect}\n");
            for constant in [i32::MIN, -3, -2, -1, 0, 1, 2, 3, 4, i32::MAX] {
                for body in [
                    format!("({operator} n {constant})"),
                    format!("({operator} {constant} n)"),
                    format!("(= ({operator} n {constant}) 0)"),
                ] {
                    program += &format!("(define f (n) {body})\n");
                    program.extend(edges.map(|edge| format!("(f {edge}) ")));
                }
            }
            assert_eq!(
                observe(&program, &[], "native"),
                observe(&program, &[], "rules"),
                "{operator} in {dialect}"
            );
        }
    }
}

#[test]
fn a_check_is_left_out_only_where_a_test_has_made_it_needless() {
    const EDGES: &[i32] = &[
        i32::MIN,
        i32::MIN + 1,
        -46_341,
        -46_340,
        -2,
        -1,
        0,
        1,
        2,
        46_340,
        46_341,
        i32::MAX - 1,
        i32::MAX,
    ];
    fn exp(random: &mut fastrand::Rng, depth: u32) -> String {
        let [kind, operator] = [random.usize(..8), random.usize(..5)];
        let mut part = |less: u32| exp(random, depth.saturating_sub(less));
        match kind {
            _ if depth == 0 && kind < 5 => ["x", "y"][kind % 2].into(),
            _ if depth == 0 => EDGES[random.usize(..EDGES.len())].to_string(),
            0..3 => format!(
                "(if ({} {} {}) {} {})",
                ["<", ">", "=", "<=", "!="][operator],
                part(9),
                part(9),
                part(1),
                part(1)
            ),
            3 => format!("(begin (set x {}) {})", part(2), part(1)),
            _ => format!("({} {} {})", ["+", "-", "*", "/", "mod"][operator], part(1), part(2)),
        }
    }
    for seed in seeds(12) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut program = format!("; lang: {}\n", DIALECTS[seed as usize % DIALECTS.len()]);
        // Each function has so few calls that all their errors are shown.
        for _ in 0..4 {
            let [test, base, next, rest] = [0, 1, 1, 4].map(|depth| exp(&mut random, depth));
            program += &format!(
                "(define f (n x y) (if (< n 1) {rest} (if (< x {test}) {base} (f (- n 1) {next} x))))\n"
            );
            for n in 0..24 {
                let [x, y] = [(); 2].map(|()| EDGES[random.usize(..EDGES.len())]);
                program += &format!("(f {} {x} {y}) ", n % 3);
            }
        }
        assert_eq!(observe(&program, &[], "native"), observe(&program, &[], "rules"), "{program}");
    }
}

/// Counts the times that the compiler really takes over, since declining everything would agree too.
struct Counting(impcore_jit::Jit, Rc<Cell<u32>>);

impl Engine for Counting {
    fn evaluate(&mut self, entry: Entry, state: State) -> Option<Result<Value, Box<Error>>> {
        self.0.evaluate(entry, state).inspect(|_| self.1.set(self.1.get() + 1))
    }

    fn forget(&mut self, name: impcore_ast::Name) {
        self.0.forget(name);
    }

    fn finish_form(&mut self) {
        self.0.finish_form();
    }
}

#[test]
fn only_what_is_hot_is_handed_over() {
    let handovers = |source: &str| {
        let (count, mut interpreter) =
            (Rc::new(Cell::new(0)), Interpreter::new(Dialect::default(), Limits::default()));
        interpreter.attach(Box::new(Counting(impcore_jit::Jit::when_hot(), count.clone())));
        for form in impcore_parser::impcore::parse(source, FileId::default(), Dialect::default()) {
            interpreter.run(&form.def, &mut Silent).unwrap();
        }
        count.get()
    };
    let fib = "(define fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
    assert_eq!(handovers(&format!("{fib} (fib 10)")), 0);
    assert_eq!(handovers(&format!("{fib} (fib 25)")) > 0, impcore_jit::Jit::is_available());
    if !impcore_jit::Jit::is_available() {
        return;
    }
    assert_eq!(handovers("(val i 0) (while (< i 100000) (set i (+ i 1)))"), 1);
    let many_short_forms =
        format!("(define down (n) (while n (set n (- n 1)))) {}", "(down 5000) ".repeat(20));
    assert_eq!(handovers(&many_short_forms), 15);
}
