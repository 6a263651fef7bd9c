//! Wherever native code leaves a check out, or pays for many steps at once, it gives what the rules give.

use super::{DIALECTS, observe};
use impcore_ast::text::single_spaced;
use impcore_tests::generate::seeds;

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

fn agree(program: &str, options: &[&str]) -> String {
    let on_the_rules = observe(program, options, "rules");
    assert_eq!(observe(program, options, "native"), on_the_rules, "{options:?}\n{program}");
    on_the_rules.2.concat()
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
            agree(&program, &[]);
        }
    }
}

#[test]
fn a_check_is_left_out_only_where_a_test_has_made_it_needless() {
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
        agree(&program, &[]);
    }
}

#[test]
fn divisibility_agrees_at_every_edge() {
    for dialect in ["impcore", "impcore +wrap"] {
        let mut program = format!("; lang: {dialect}\n");
        for (least_m, least_n) in [(0, 0), (i32::MIN, 1), (i32::MIN, i32::MIN)] {
            program += &format!(
                "(define f (m n) (if (< m {least_m}) 2 (if (< n {least_n}) 2 (= (mod m n) 0))))\n"
            );
            let others = [3, 7, 65_537, 715_827_882, 1 << 30, 2_147_483_629, 46_340 * 46_341];
            for m in EDGES.iter().chain(&others) {
                program.extend(EDGES.iter().chain(&others).map(|n| format!("(f {m} {n}) ")));
            }
        }
        agree(&program, &[]);
    }
}

#[test]
fn what_has_not_been_negative_yet_may_become_so() {
    let program = "(val g 8) (define halve (n) (/ (+ n g) 2))
        (halve 1) (halve -13) (halve 3)
        (define halve (n) (/ (+ n g) 2)) (halve 1) (set g -4) (halve 1)
        (define down (n) (if (= n -3) (/ n 2) (down (- n 1)))) (down 4)
        (define lower () (set g (- g 1)))
        (define sum (n total) (begin (while n (begin (set total (+ total (mod g 4))) (lower) (set n (- n 1)))) total))
        (set g 6) (sum 12 0)";
    let (printed, ..) = observe(program, &[], "native");
    assert_eq!(single_spaced(&printed), "8 halve 4 -2 5 halve 4 -4 -1 down -1 lower sum 6 2");
}

#[test]
fn loops_agree_wherever_a_limit_cuts_them_short() {
    fn statement(random: &mut fastrand::Rng, depth: u32) -> String {
        let variable = ["x", "y", "g"][random.usize(..3)];
        let small = random.i32(-2..5);
        match random.u8(..if depth == 0 { 5 } else { 9 }) {
            0 => format!("(set {variable} {})", exp(random, 1)),
            1 => format!("(set {variable} (- {variable} {small}))"),
            2 => format!("(set g (mod (+ g {variable}) {}))", ["7", "x", "y"][random.usize(..3)]),
            3 => format!("(set {variable} (helper {variable} {small}))"),
            4 => format!("(print (/ {variable} 2))"),
            5 => format!("(if (= (mod x y) 0) {} 0)", statement(random, depth - 1)),
            6 => format!(
                "(if (>= {variable} {small}) {} {})",
                statement(random, depth - 1),
                statement(random, depth - 1)
            ),
            7 => {
                format!("(while (< y x) (begin {} (set y (+ y 1))))", statement(random, depth - 1))
            }
            _ => {
                format!("(begin {} {})", statement(random, depth - 1), statement(random, depth - 1))
            }
        }
    }
    let mut all = String::new();
    for seed in seeds(24) {
        let mut random = fastrand::Rng::with_seed(seed);
        let helper = [
            "(+ x y)",
            "(set g (- g y))",
            "(begin (while (> y 0) (set y (- y 1))) x)",
            "(if (< y 1) x (helper (- x 1) (- y 1)))",
            "(if (< y 1) x (+ 1 (helper x (- y 1))))",
        ][random.usize(..5)];
        let (dialect, body) = (DIALECTS[seed as usize % DIALECTS.len()], statement(&mut random, 2));
        let mut program = format!(
            "; lang: {dialect}\n(val g 1) (define helper (x y) {helper})
             (define f (n x y) (begin (while (!= n 0) (begin {body} (set n (- n 1)))) (+ x y)))\n"
        );
        for round in 0..16 {
            // Native code is made at the first call, so the surprises come later.
            let [x, y] = [(); 2].map(|()| match round {
                ..8 => random.i32(1..9),
                _ => [EDGES[random.usize(..EDGES.len())], random.i32(-3..9)][random.usize(..2)],
            });
            program += &format!("(f {} {x} {y}) g ", random.u32(..40));
        }
        let (steps, depth) = (random.u32(10..300), [100, random.u32(2..9)][random.usize(..2)]);
        all += &agree(
            &program,
            &["--max-steps", &steps.to_string(), "--max-depth", &depth.to_string()],
        );
    }
    assert!(["E301", "E302"].iter().all(|code| all.contains(code)));
}

#[test]
fn a_long_run_stops_at_the_very_step_and_depth() {
    let program = "(val g 0)
        (define down (n) (if (= n 0) 0 (begin (set g (+ g 1)) (down (- n 1)))))
        (down 69999) (down 70000) g
        (while 1 (set g (+ g (not (> g g))))) g";
    let errors = agree(program, &["--max-steps", "100001", "--max-depth", "70000"]);
    assert_eq!([errors.matches("E301").count(), errors.matches("E302").count()], [1, 1]);
}
