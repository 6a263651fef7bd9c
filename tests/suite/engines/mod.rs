//! Nothing but time tells the engines apart.

mod shortcuts;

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
    // Each call would be compiled with a copy of the base case, so this loop is larger than it looks.
    let many_calls = format!(
        "{fib} (val i 0) (while (< i 40000) (begin (if (< i 0) (begin {}) 0) (set i (+ i 1))))",
        "(fib 1) ".repeat(200)
    );
    assert_eq!(handovers(&many_calls), 0);
    let many_short_forms =
        format!("(define down (n) (while n (set n (- n 1)))) {}", "(down 1000) ".repeat(20));
    assert_eq!(handovers(&many_short_forms), 15);
}
