//! Impcore and Kamin programs, with errors, redefinitions and endless loops among them.

use super::pick;
use fastrand::Rng;

const GLOBALS: &[&str] = &["a", "b", "i"];
const FUNCTIONS: &[(&str, usize)] = &[("f", 1), ("g", 2), ("h", 0), ("k", 3)];
const OPERATORS: &[&str] = &["+", "+", "-", "-", "*", "/", "<", ">", "="];
const PREDEFINED: &[&str] = &["mod", "mod", "and", "or", "<=", "!=", "&&", "||"];
const EXTREMES: &[i32] = &[i32::MAX, i32::MIN, i32::MAX - 1, 65536, -46341, 1 << 30, 1000];

/// One name or count in this many is wrong.
const ONE_SLIP_IN: u32 = 150;

pub struct Impcore {
    random: Rng,
    /// As on a first line: `impcore +for`.
    dialect: String,
    variables: Vec<&'static str>,
    /// How many of the functions may be called.
    callable: usize,
}

impl Impcore {
    pub fn new(seed: u64, dialect: &str) -> Impcore {
        Impcore {
            random: Rng::with_seed(seed),
            dialect: dialect.into(),
            variables: GLOBALS.into(),
            callable: 0,
        }
    }

    /// The first line, the globals and the functions.
    pub fn definitions(&mut self) -> String {
        let mut text = format!("; lang: {}\n", self.dialect);
        for name in GLOBALS {
            text += &format!(
                "({} {name} {})\n",
                if self.has("kamin") { "set" } else { "val" },
                self.random.i32(-3..9)
            );
        }
        for (index, &(name, arity)) in FUNCTIONS.iter().enumerate() {
            self.callable = index;
            text += &self.function(name, arity);
        }
        self.callable = FUNCTIONS.len();
        text
    }

    /// Definitions, and then forms that use and replace them. The globals are shown after each.
    pub fn program(&mut self) -> String {
        let mut text = self.definitions();
        for _ in 0..8 {
            let (name, arity) = pick(&mut self.random, FUNCTIONS);
            text += &match self.random.u8(..20) {
                0..3 => self.function(name, arity),
                3 => {
                    let name = pick(&mut self.random, &["mod", "+", "<", "and"]);
                    self.function(name, 2)
                }
                4 => format!("(val missing {})\n", self.exp(1)),
                5 => format!("(check-error {})\n", self.exp(3)),
                6..10 => self.repetition(3) + "\n",
                _ => self.exp(4) + "\n",
            };
            text += "a b i\n";
        }
        text
    }

    pub fn exp(&mut self, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.leaf() };
        match self.random.u8(..24) {
            0..3 => self.leaf(),
            3..9 => {
                let operator = pick(&mut self.random, OPERATORS);
                self.call(operator, 2, below)
            }
            9..12 if !self.has("kamin") => {
                let name = pick(&mut self.random, PREDEFINED);
                self.form(name, 2, below)
            }
            12..14 => self.form("if", 3, below),
            14..16 => format!("(set {} {})", self.variable(), self.exp(below)),
            16 => {
                let count = self.random.usize(usize::from(self.has("kamin"))..4);
                self.form("begin", count, below)
            }
            17 => self.repetition(below),
            18 => {
                let mut choices = vec![("print", 1)];
                choices.extend(
                    self.has("impcore")
                        .then_some([("println", 1), ("printu", 1), ("not", 1)])
                        .into_iter()
                        .flatten(),
                );
                choices.extend(
                    self.has("+floats")
                        .then_some([("trunc", 1), ("round", 1)])
                        .into_iter()
                        .flatten(),
                );
                choices.extend(self.has("+flip").then_some([("flip", 0); 4]).into_iter().flatten());
                choices.extend(self.has("+read").then_some([("read", 0); 4]).into_iter().flatten());
                let (name, arity) = pick(&mut self.random, &choices);
                self.call(name, arity, below)
            }
            _ if self.callable > 0 => {
                let (name, arity) = pick(&mut self.random, &FUNCTIONS[..self.callable]);
                self.call(name, arity, below)
            }
            _ => self.leaf(),
        }
    }

    fn function(&mut self, name: &str, arity: usize) -> String {
        let formals = &["n", "m", "a"][..arity];
        let has_locals = self.has("+locals") && self.random.bool();
        self.variables.extend(formals.iter().chain(formals).chain(if has_locals {
            &["t", "m"][..]
        } else {
            &[]
        }));
        let mut body = self.exp(3);
        if arity > 0 && self.random.bool() {
            let others: String = (1..arity).map(|_| format!(" {}", self.exp(1))).collect();
            let again = format!("({name} (- n 1){others})");
            body = match self.random.u8(..3) {
                0 => format!("(if (< n 1) {body} {again})"),
                1 => format!("(if (< n 1) {} (+ {again} {body}))", self.leaf()),
                _ => format!("(if (< n 2) {body} (- {again} {again}))"),
            };
        }
        self.variables.truncate(GLOBALS.len());
        format!(
            "(define {name} ({}){} {body})\n",
            formals.join(" "),
            if has_locals { " [locals t m]" } else { "" }
        )
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (x, rounds, body) = (self.variable(), self.random.u8(1..5), self.exp(depth));
        let [start, test, step] =
            [format!("(set {x} 0)"), format!("(< {x} {rounds})"), format!("(set {x} (+ {x} 1))")];
        match self.random.u8(..8) {
            0 => format!("(while {} {body})", self.exp(depth)),
            1..5 if self.has("+for") => format!("(for {start} {test} {step} {body})"),
            _ => format!("(begin {start} (while {test} (begin {body} {step})))"),
        }
    }

    fn call(&mut self, name: &str, arity: usize, depth: u32) -> String {
        let (name, count) =
            (if self.slips() { "nothing" } else { name }, arity + usize::from(self.slips()));
        self.form(name, count, depth)
    }

    fn form(&mut self, head: &str, count: usize, depth: u32) -> String {
        format!(
            "({head}{})",
            (0..count).map(|_| format!(" {}", self.exp(depth))).collect::<String>()
        )
    }

    fn leaf(&mut self) -> String {
        match self.random.u8(..20) {
            0 => pick(&mut self.random, EXTREMES).to_string(),
            1..4 if self.has("+floats") => {
                pick(&mut self.random, &["1.5", "-0.0", "2e3", "0.1"]).into()
            }
            1 if self.has("kamin") => pick(&mut self.random, &["()", "f"]).into(),
            1..10 => self.random.i32(-2..9).to_string(),
            _ => self.variable().into(),
        }
    }

    fn variable(&mut self) -> &'static str {
        let creates = self.has("+awk") || self.has("+icon") || self.has("kamin");
        if self.slips() || creates && self.random.u8(..12) == 0 {
            "missing"
        } else {
            pick(&mut self.random, &self.variables)
        }
    }

    fn slips(&mut self) -> bool {
        self.random.u32(..ONE_SLIP_IN) == 0
    }

    fn has(&self, word: &str) -> bool {
        self.dialect.contains(word)
    }
}
