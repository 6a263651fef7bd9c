//! Each built-in rule's printed text, pasted into a rule file, does what its code does.

use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Dialect, Extension, Language};
use impcore_derivation::{Recorder, Rule};
use impcore_eval::impcore::{Error, Interpreter, Problem};
use impcore_eval::{Host, OutputFailed};
use impcore_session::{
    Context, Files, Kind, Recording, Settings, impcore::ImpcoreSession, rulebook,
};
use impcore_tests::generate::{Impcore, seeds};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// They are listed so that a rule that a student adds in Rust need not be one that a rule file could hold.
#[rustfmt::skip]
const RUNNABLE: &[&str] = &[
    "Literal", "FormalVar", "GlobalVar", "FormalAssign", "GlobalAssign", "IfTrue", "IfFalse", "WhileIterate", "WhileEnd",
    "EmptyBegin", "Begin", "ApplyUser", "DefineFunction", "ApplyAdd", "ApplySub", "ApplyMul", "ApplyDiv", "ApplyEqTrue", "ApplyEqFalse", "ApplyLtTrue",
    "ApplyLtFalse", "ApplyGtTrue", "ApplyGtFalse", "ApplyPrint", "ApplyPrintln", "ApplyPrintu", "DefineGlobal", "EvalExp",
    "ForIterate", "ForEnd", "ApplyRead", "AwkVar", "AwkAssign", "IconVar", "IconAssign", "FlipZero", "FlipOne",
    "ApplyUserRightToLeft",
];

/// These have a condition in English, a metavariable for an operator, or a list whose length the call does not give.
const REFUSED: &[&str] = &[
    "ApplyByReference",
    "ApplyFloat",
    "ApplyLocals",
    "ApplyPrimitiveRightToLeft",
    "ApplyRound",
    "ApplyTrunc",
    "ApplyWrap",
    "ReferenceAssign",
    "ReferenceVar",
];

struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path, _: usize) -> std::io::Result<Vec<u8>> {
        Err(std::io::ErrorKind::NotFound.into())
    }

    fn real_path(&self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn kind(&self, _: &Path) -> Option<Kind> {
        None
    }
}

struct World {
    output: String,
    coin: bool,
}

impl Host for World {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed> {
        self.output.print(text)
    }

    fn read_word(&mut self) -> Option<String> {
        Some("7".into())
    }

    fn flip(&mut self) -> bool {
        self.coin
    }
}

/// `None` if the rule file is refused.
fn interpreter(dialect: Dialect, rules: Option<&str>) -> Option<Interpreter> {
    let mut context = Context::new(Recording::new(0), NoFiles, 0);
    if let Some(rules) = rules {
        let file = context.sources.add("a.rules", format!("extends {dialect}\n{rules}"));
        rulebook::put_in_force(file, &[], &mut context).ok()?;
    }
    let mut settings = Settings::default();
    settings.limits.steps = Some(3_000);
    Some(ImpcoreSession::on_the_rules(dialect, &settings, &mut context).interpreter)
}

/// The derivation of a form, or its echo, with its output and then ξ.
fn effect(
    interpreter: &mut Interpreter,
    def: &Def,
    derives: bool,
    coin: bool,
) -> Result<String, Box<Error>> {
    let mut world = World { output: String::new(), coin };
    let shown = if derives {
        let derived = interpreter.derive(def, &[], Recorder::new(100, None), &mut world);
        derived.error.map_or(Ok(derived.derivation.to_outline()), Err)?
    } else {
        format!("{:?}", interpreter.run(def, &mut world)?)
    };
    Ok(format!(
        "{shown}\n{}\n{:?}",
        world.output,
        interpreter.environments().globals.iter().collect::<Vec<_>>()
    ))
}

/// Gives the rules that were used, or else the first form on which the two differ.
fn compare(
    by_text: &Interpreter,
    by_code: &Interpreter,
    dialect: Dialect,
    programs: impl Iterator<Item = String>,
) -> Result<BTreeSet<String>, String> {
    let mut used = BTreeSet::new();
    for (number, program) in programs.enumerate() {
        let (mut text, mut code) = (by_text.fork(), by_code.fork());
        for form in impcore_parser::impcore::parse(&program, Default::default(), dialect) {
            let outcomes = [&mut text, &mut code]
                .map(|side| effect(side, &form.def, number % 2 == 0, number % 4 < 2));
            let is_limit = outcomes.iter().any(|outcome| matches!(outcome, Err(error) if matches!(error.problem, Problem::Stopped(_))));
            match outcomes {
                [Ok(one), Ok(other)] if one == other => {
                    used.extend(
                        one.lines()
                            .filter_map(|line| Some(line.rsplit_once(" by ")?.1.to_string())),
                    );
                    used.extend(
                        (number % 2 == 1 && matches!(form.def.kind, DefKind::Exp(_)))
                            .then(|| "EvalExp".into()),
                    );
                }
                // A rule that does not apply leaves no effect, where the code leaves those so far.
                [Err(_), Err(_)] => {}
                _ if is_limit => {}
                outcomes => return Err(format!("{}\n{outcomes:#?}", form.def)),
            }
            text.reset_globals(
                &code
                    .environments()
                    .globals
                    .iter()
                    .map(|(name, value)| (name, *value))
                    .collect::<Vec<_>>(),
            );
        }
    }
    Ok(used)
}

fn programs(dialect: Dialect, count: u64) -> impl Iterator<Item = String> {
    seeds(count).map(move |seed| {
        Impcore::new(seed, &dialect.to_string()).program()
            + "(flip) (read) (printu 65) (print 1) (println (= a a)) (> 1 (begin)) (define z (x) (set x 1)) (z 0) (set fresh (+ unseen 1))"
    })
}

fn pasted(dialect: Dialect) -> (Vec<&'static Rule>, String) {
    let mut rules = Interpreter::rules(dialect);
    rules.retain(|rule| RUNNABLE.contains(&rule.name));
    let text = rules.iter().map(|rule| rule.to_text() + "\n").collect();
    (rules, text)
}

#[test]
fn each_rule_does_by_its_text_what_it_does_by_its_code() {
    let with = |language: Language, extensions: &[Extension]| {
        extensions.iter().copied().fold(language.into(), Dialect::with)
    };
    for dialect in [
        with(Language::Impcore, &[]),
        with(Language::Impcore2022, &[Extension::Awk, Extension::For, Extension::Locals]),
        with(Language::Impcore, &[Extension::Icon, Extension::Flip, Extension::Read]),
    ] {
        let (rules, text) = pasted(dialect);
        let [by_text, by_code] =
            [Some(&*text), None].map(|rules| interpreter(dialect, rules).unwrap());
        let used = compare(&by_text, &by_code, dialect, programs(dialect, 24))
            .unwrap_or_else(|form| panic!("{dialect}: {form}"));
        let unused: Vec<_> = rules.iter().filter(|rule| !used.contains(rule.name)).collect();
        assert!(unused.is_empty(), "{dialect}: {unused:?}");
    }
}

#[test]
fn a_list_of_premises_may_count_down() {
    let (dialect, name) = (Dialect::default().with(Extension::RightToLeft), "ApplyUserRightToLeft");
    let rule = Interpreter::rules(dialect).into_iter().find(|rule| rule.name == name).unwrap();
    let [by_text, by_code] =
        [Some(&*rule.to_text()), None].map(|rules| interpreter(dialect, rules).unwrap());
    assert!(compare(&by_text, &by_code, dialect, programs(dialect, 12)).unwrap().contains(name));
}

#[test]
fn a_slip_in_a_printed_rule_would_be_noticed() {
    let dialect = Dialect::default();
    for (right, wrong) in [
        ("⟨v, ξ′{x ↦ v}, φ, ρ′⟩", "⟨v, ξ{x ↦ v}, φ, ρ′⟩"),
        ("v₁ ≥ v₂", "v₁ > v₂"),
        ("⟨0, ξ′, φ, ρ′⟩", "⟨1, ξ′, φ, ρ′⟩"),
        ("ρ₀⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩", "ρ₀⟩ ⇓ ⟨v₁, ξₙ, φ, ρₙ⟩"),
        ("⟨v, ξ′, φ, ρₙ⟩", "⟨v, ξ′, φ, ρ′⟩"),
    ] {
        let [by_text, by_code] = [Some(&*pasted(dialect).1.replace(right, wrong)), None]
            .map(|rules| interpreter(dialect, rules).unwrap());
        assert!(compare(&by_text, &by_code, dialect, programs(dialect, 24)).is_err(), "{wrong}");
    }
}

#[test]
fn kamins_assignments_do_by_their_text_what_they_do_by_their_code() {
    let (kamin, impcore) = (Dialect::from(Language::Kamin), Dialect::default());
    let text: String = Interpreter::rules(kamin)
        .iter()
        .filter(|rule| rule.is_about("set"))
        .map(|rule| rule.to_text() + "\n")
        .collect();
    let [by_text, by_code] =
        [interpreter(impcore, Some(&text)), interpreter(kamin, None)].map(Option::unwrap);
    let exps = seeds(40).map(|seed| {
        format!("(begin (set a 1) (set b 2) (set i 0) {})", Impcore::new(seed, "kamin").exp(3))
    });
    // Every other program is run, which in Impcore sets `it`.
    let derived = exps.filter(|exp| !exp.contains("()")).flat_map(|exp| [exp, String::new()]);
    assert!(
        compare(&by_text, &by_code, impcore, derived)
            .unwrap()
            .is_superset(&["CreateGlobal", "GlobalAssign"].map(String::from).into())
    );
}

#[test]
fn every_other_rule_is_refused_and_not_misread() {
    for &extension in Extension::ALL {
        let dialect = Dialect::default().with(extension);
        for rule in
            Interpreter::rules(dialect).into_iter().filter(|rule| REFUSED.contains(&rule.name))
        {
            assert!(interpreter(dialect, Some(&rule.to_text())).is_none(), "{}", rule.name);
        }
    }
}

#[test]
#[ignore = "a student's own rules are in no list"]
fn no_rule_is_left_out() {
    let dialects = Extension::ALL.iter().map(|&extension| Dialect::default().with(extension));
    for rule in dialects.flat_map(Interpreter::rules) {
        assert!([RUNNABLE, REFUSED].concat().contains(&rule.name), "{}", rule.name);
    }
}
