//! The judge that runs a program and writes down its derivation.

use super::unknowns::Values;
use crate::impcore::extensions::restated;
use crate::impcore::judge::Judge;
use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::{Environments, Error, Globals, Interpreter, Problem, Value};
use crate::verify::domain::Domain;
use crate::{Host, Stop};
use impcore_ast::impcore::{Abstract, AddedForm, Def, DefKind, Exp, UserFunction};
use impcore_ast::{Dialect, Language, Name, text::joined};
use impcore_derivation::Piece::{self, Notation};
use impcore_derivation::{Bookmark, Derivation, Recorder, Rule, SideCondition};
use impcore_proofs::unknowns::{DERIVED_CASES, Facts, Lack, rest};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A derivation as far as it got, and why it got no further.
#[non_exhaustive]
pub struct Derived {
    pub derivation: Derivation,
    /// The defined functions that it depends on, in the order of their definitions.
    pub functions: Vec<Rc<UserFunction>>,
    pub error: Option<Box<Error>>,
    /// An expression's v, with its ξ′ and ρ′.
    pub(crate) result: Option<(Value, [Bindings; 2])>,
}

type Bindings = Vec<(Name, Value)>;

struct Derive {
    recorder: Recorder,
    dialect: Dialect,
    facts: Rc<Facts>,
    called: FxHashSet<Name>,
    /// ξ as last shown. It seldom changes, and may be large.
    globals: Option<(Vec<(Name, Value)>, Piece)>,
}

impl Interpreter {
    /// Derives ⟨e, ξ, φ, ρ⟩ ⇓ … for an expression, with `formals` as ρ, and ⟨d, ξ, φ⟩ → … for a definition.
    pub fn derive(
        &mut self,
        def: &Def,
        formals: &[(Name, Value)],
        recorder: Recorder,
        host: &mut dyn Host,
    ) -> Derived {
        self.derive_under(def, formals, recorder, Rc::default(), host)
    }

    /// The same in any ξ and ρ that fit the `facts`, by cases where that does not settle a test.
    /// If it stops for want of a fact, that is given in place of an error.
    #[doc(hidden)]
    pub fn derive_given(
        &self,
        def: &Def,
        formals: &[(Name, Value)],
        facts: &Rc<Facts>,
        recorder: &Recorder,
        host: &mut dyn Host,
    ) -> (Derived, Option<Lack>) {
        let mut once = || self.derive_one_case(def, formals, facts, recorder, host);
        let mut room = recorder.most_nodes();
        let cases = facts.by_cases(DERIVED_CASES, || match once() {
            (_, Some(lack)) if lack.is_test => Err(lack),
            (derived, lack) => {
                room = room.checked_sub(derived.derivation.size()).ok_or_else(|| {
                    Lack::beyond("an outcome whose cases have more nodes than the limit")
                })?;
                Ok((derived, lack))
            }
        });
        let cases = match cases {
            Ok(cases) => cases,
            Err(too_many) => return (once().0, Some(too_many)),
        };
        let (mut trees, mut functions, mut failure) =
            (vec![], Vec::<Rc<UserFunction>>::new(), None);
        for (case, (derived, lack)) in cases {
            trees.push((joined(case, ", "), derived.derivation));
            functions.extend(
                derived
                    .functions
                    .into_iter()
                    .filter(|new| !functions.contains(new))
                    .collect::<Vec<_>>(),
            );
            failure = failure.or(derived.error.map(|error| (error, lack)));
        }
        let (error, lack) = failure.unzip();
        (
            Derived { derivation: Derivation::by_cases(trees), functions, error, result: None },
            lack.flatten(),
        )
    }

    /// As far as the facts go.
    pub(crate) fn derive_one_case(
        &self,
        def: &Def,
        formals: &[(Name, Value)],
        facts: &Rc<Facts>,
        recorder: &Recorder,
        host: &mut dyn Host,
    ) -> (Derived, Option<Lack>) {
        let values =
            Values { functions: &self.environments.functions, facts, dialect: self.dialect };
        let any = |name| -> Vec<(Name, Value)> {
            let bindings = values.completed(
                &crate::javascripty::Environment::default().extend(rest(), values.unknown(name)),
            );
            bindings.visible().into_iter().map(|(name, value)| (name, *value)).collect()
        };
        let (mut copy, own) =
            (self.fork(), self.environments.globals.iter().map(|(name, value)| (name, *value)));
        copy.reset_globals(&any("ξ").into_iter().chain(own).collect::<Vec<_>>());
        let derived = copy.derive_under(
            def,
            &[&any("ρ"), formals].concat(),
            recorder.like_this(),
            facts.clone(),
            host,
        );
        (derived, facts.take_lack())
    }

    fn derive_under(
        &mut self,
        def: &Def,
        formals: &[(Name, Value)],
        recorder: Recorder,
        facts: Rc<Facts>,
        host: &mut dyn Host,
    ) -> Derived {
        let mut judge = Derive {
            recorder,
            dialect: self.dialect,
            facts,
            called: FxHashSet::default(),
            globals: None,
        };
        let mut functions = self.environments.functions.closures.clone();
        let outcome = if let DefKind::Exp(exp) = &def.kind {
            let mut machine = self.machine(&mut judge, host);
            formals.iter().for_each(|&(name, value)| machine.formals.bind(name, value));
            machine.premise(exp).map(|value| {
                let globals = machine.globals.iter().map(|(name, value)| (name, *value));
                Some((value, [globals.collect(), machine.formals.bindings().into()]))
            })
        } else {
            self.derive_definition(def, &mut judge, host).map(|()| None)
        };
        let (result, error) =
            outcome.map_or_else(|error| (None, Some(error)), |result| (result, None));
        functions.extend(self.environments.functions.iter().filter_map(|(name, function)| {
            match function {
                crate::impcore::Function::User(function) if judge.called.contains(&name) => {
                    Some(function.clone())
                }
                crate::impcore::Function::User(_) | crate::impcore::Function::Primitive(_) => None,
            }
        }));
        Derived { derivation: judge.recorder.finish(), functions, error, result }
    }

    fn show_globals(&self, judge: &mut Derive) -> Piece {
        let Environments { globals, functions } = &self.environments;
        let values = Values { functions, facts: &judge.facts, dialect: self.dialect };
        show_globals(&mut judge.recorder, &mut judge.globals, globals, values)
    }

    fn derive_definition(
        &mut self,
        def: &Def,
        judge: &mut Derive,
        host: &mut dyn Host,
    ) -> Outcome<()> {
        let globals = self.show_globals(judge);
        // The root is never refused.
        let _ = judge.recorder.open(def.span, |recorder| {
            let subject = if recorder.is_abstract {
                Piece::code(Abstract(def, self.added_forms()))
            } else {
                Piece::code(def)
            };
            vec![Notation("⟨"), subject, Notation(", "), globals, Notation(", φ⟩ → ")]
        });
        self.definition(def, judge, host).inspect_err(|_| judge.recorder.fail(false))?;
        let globals = self.show_globals(judge);
        let update = if let DefKind::Define(function) = &def.kind
            && self.dialect.language != Language::Kamin
        {
            show_binding(function, self.added_forms(), &judge.recorder)
        } else {
            vec![]
        };
        judge.recorder.close(|_| {
            [vec![Notation("⟨"), globals, Notation(", φ")], update, vec![Notation("⟩")]].concat()
        });
        Ok(())
    }
}

impl Judge for Derive {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        let added = machine.amendments.map_or(&[][..], |amendments| amendments.forms());
        let Machine { judge, globals, functions, formals, .. } = machine;
        let values = Values { functions, facts: &judge.facts, dialect: judge.dialect };
        let question = |recorder: &mut Recorder| {
            let environments = [
                show_globals(recorder, &mut judge.globals, globals, values),
                show(recorder, "ρ", formals.bindings(), values),
            ];
            state(code(exp, added, recorder), environments, "⟩ ⇓ ")
        };
        if let Err(full) = judge.recorder.open(exp.span, question) {
            return Err(machine.stopped(Stop::Nodes(full.most_nodes), exp));
        }
        let outcome = machine.eval_by_facts(exp);
        let Machine { judge, globals, functions, formals, .. } = machine;
        let values = Values { functions, facts: &judge.facts, dialect: judge.dialect };
        match &outcome {
            Ok(value) => judge.recorder.close(|recorder| {
                let environments = [
                    show_globals(recorder, &mut judge.globals, globals, values),
                    show(recorder, "ρ", formals.bindings(), values),
                ];
                state(Piece::code(functions.write(*value)), environments, "⟩")
            }),
            Err(error) => judge.recorder.fail(matches!(error.problem, Problem::Stopped(_))),
        }
        outcome
    }

    fn body(machine: &mut Machine<Self>, function: &UserFunction) -> Outcome {
        machine.judge.called.insert(function.name.name);
        machine.premise(&function.body)
    }

    fn repeat(machine: &mut Machine<Self>, _: &Exp, rest: impl FnOnce() -> Exp) -> Option<Outcome> {
        (!machine.judge.recorder.is_hiding()).then(|| machine.premise(&rest()))
    }

    fn facts(&self) -> Option<&Facts> {
        Some(&self.facts)
    }

    fn by(&mut self, rule: &'static Rule) {
        self.recorder.by(restated(rule, self.dialect));
    }

    fn given(&mut self, condition: impl FnOnce() -> SideCondition) {
        self.recorder.side_condition(condition);
    }

    fn recorder(&mut self) -> Option<&mut Recorder> {
        Some(&mut self.recorder)
    }

    fn rewind(&mut self, bookmark: Bookmark) {
        self.recorder.rewind(bookmark);
        self.globals = None;
    }
}

/// {f ↦ USER(⟨x₁, …, xₙ⟩, e)}, with a second list if there are locals.
fn show_binding(function: &UserFunction, added: &[AddedForm], recorder: &Recorder) -> Vec<Piece> {
    let lists = [&function.formals]
        .into_iter()
        .chain(Some(&function.locals).filter(|locals| !locals.is_empty()));
    let mut pieces = vec![Notation("{"), Piece::code(function.name), Notation(" ↦ USER(")];
    pieces.extend(
        lists.flat_map(|names| [Notation("⟨"), Piece::code(joined(names, ", ")), Notation("⟩, ")]),
    );
    pieces.extend([code(&function.body, added, recorder), Notation(")}")]);
    pieces
}

fn code(exp: &Exp, added: &[AddedForm], recorder: &Recorder) -> Piece {
    if recorder.is_abstract { Piece::code(Abstract(exp, added)) } else { Piece::code(exp) }
}

fn state(subject: Piece, [globals, formals]: [Piece; 2], end: &'static str) -> Vec<Piece> {
    vec![Notation("⟨"), subject, Notation(", "), globals, Notation(", φ, "), formals, Notation(end)]
}

fn show_globals(
    recorder: &mut Recorder,
    last: &mut Option<(Vec<(Name, Value)>, Piece)>,
    globals: &Globals,
    values: Values,
) -> Piece {
    let bindings: Vec<_> = globals.iter().map(|(name, value)| (name, *value)).collect();
    let is_same = |old: &[(Name, Value)]| {
        old.len() == bindings.len()
            && old.iter().zip(&bindings).all(|(old, new)| old.1.is_identical_to(new.1))
    };
    match last {
        Some((old, piece)) if is_same(old) => piece.clone(),
        _ => {
            let piece = show(recorder, "ξ", &bindings, values);
            last.insert((bindings, piece)).1.clone()
        }
    }
}

fn show(
    recorder: &mut Recorder,
    symbol: &'static str,
    bindings: &[(Name, Value)],
    values: Values,
) -> Piece {
    // Kamin's language allows a repeated formal, and the first wins.
    let mut seen = FxHashSet::default();
    let is_open = bindings.first().is_some_and(|(name, _)| *name == rest());
    let members = if is_open { values.facts.members(symbol) } else { vec![] };
    let is_update = |name: Name, value: Value| {
        name != rest()
            && !(members.contains(&name) && value == values.unknown(&format!("{symbol}({name})")))
    };
    let visible = bindings
        .iter()
        .filter(|(name, value)| seen.insert(*name) && (!is_open || is_update(*name, *value)));
    let shown = visible.map(|(name, value)| (name.text(), vec![Piece::code(values.show(value))]));
    recorder.extension(symbol, is_open, shown.collect())
}
