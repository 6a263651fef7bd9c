//! Whether two expressions do the same in every ξ and ρ.

use super::reach::Reach;
use super::side::Side;
use super::witness::Witness;
use super::{Counterexample, Options, Verdict};
use crate::given;
use crate::{Context, Exit, MOST_NODES};
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::proof::is_spelt_as_expression;
use impcore_ast::{Dialect, Extension, FileId, Name, Span, text::joined, text::visible};
use impcore_derivation::Recorder;
use impcore_eval::impcore::equivalence::Case;
use impcore_eval::impcore::{Error, Function, Primitive, Value};
use impcore_eval::verify::Semantics;
use impcore_messages::claims as message;
use impcore_messages::{rulebook::syntax_error, words::quoted};
use impcore_parser::impcore::parse_part;
use impcore_proofs::unknowns::{Binding, Facts, MOST_CASES};
use impcore_rulebook::small::{Effort, Numbers, State, Trial, Variable, search};
use impcore_rulebook::trial::{Job, Results, agree};
use std::rc::Rc;

const TRIALS: usize = 2_000;
/// For each side in each case of a proof that has variables. One with none may take as long as a trial.
const STEPS_IN_A_CASE: u64 = 1_000;

pub struct Equiv<'a> {
    pub exps: [&'a str; 2],
    pub with: &'a [FileId],
    pub given: &'a str,
    pub as_outline: bool,
}

struct Claim {
    side: Side,
    exps: [Def; 2],
    facts: Rc<Facts>,
    reach: Reach,
    /// The files' globals that it can reach.
    bound: Vec<Name>,
}

pub fn equiv(request: &Equiv, options: &Options, context: &mut Context) -> Result<(), Exit> {
    let claim = Claim::read(request, options, context)?;
    let mut limits = claim.side.runner.limits.clone();
    limits.steps = limits
        .steps
        .min(Some(STEPS_IN_A_CASE))
        .filter(|_| !claim.reach.variables.is_empty())
        .or(limits.steps);
    let prover = claim.side.runner.basis.fork_within(limits);
    let prove = |depth| {
        prover.prove_same(claim.exps.each_ref(), &claim.facts, &Recorder::new(MOST_NODES, depth))
    };
    let (verdict, always_wrong) = match prove(Some(0)) {
        Ok(cases) => {
            let error =
                cases.iter().map(|case| case.sides[0].error.clone()).collect::<Option<Vec<_>>>();
            (
                Verdict::Proved { cases: cases.len(), assumptions: claim.assumptions() },
                error.and_then(|all| all.into_iter().next()),
            )
        }
        Err(unproved) => {
            claim.test(unproved.suspect, message::no_proof(&unproved.lack.about), options, context)
        }
    };
    if request.as_outline {
        if let Verdict::Proved { cases, .. } = verdict {
            match (cases <= MOST_CASES).then(|| prove(None).ok()).flatten() {
                Some(cases) => context.say(&visible(&claim.outline(&cases, request.given))),
                None => context.report(message::no_outline()),
            }
        }
        context.say(&visible(&format!("; {}\n", verdict.to_text().replace('\n', "\n; "))));
        verdict.complain(context);
    } else {
        verdict.announce(options, context);
    }
    let mut mentions = claim.exps.iter().flat_map(Def::exps).flat_map(|exp| exp.mentions());
    let is_mistakable =
        |name: Name| is_spelt_as_expression(&name.text()) && !claim.bound.contains(&name);
    if let Some(mention) =
        mentions.find(|one| one.is_free_variable() && is_mistakable(one.name.name))
    {
        context.report(impcore_messages::proofs::expression_variable(mention.name));
    }
    if let Some(error) = always_wrong {
        let span = claim.exps[0].span;
        let reason =
            claim.side.session.setting(span, &context.sources).runtime_error(&error).message;
        context.report(message::always_wrong(&reason, span));
    }
    Ok(())
}

impl Claim {
    fn read(request: &Equiv, options: &Options, context: &mut Context) -> Result<Claim, Exit> {
        let side = Side::load(request.with, "equiv", options, context)?;
        let dialect = side.session.dialect;
        let exps = read_expressions(request.exps, &side, context)?;
        (context.tally.errors == 0).then_some(()).ok_or(Exit::Failure)?;
        let facts = given::assume(
            request.given,
            &["ξ", "ρ"],
            (Semantics::Impcore(&side.runner.basis), dialect),
            context,
        )?
        .facts;
        let mut reach = Reach::of(exps.iter().flat_map(Def::exps), &side);
        let written = side.changes.iter().flat_map(|changes| changes.written_names());
        for name in facts.names().into_iter().chain(written) {
            reach.variables.extend((!reach.variables.contains(&name)).then_some(name));
        }
        if let Some(name) = reach.variables.iter().find(|name| facts.constrains(&name.text())) {
            return Err(context.usage(format!(
                "in `--given`, the value of the variable {} is written ρ({name}) or ξ({name})",
                quoted(name)
            )));
        }
        let numbers = request
            .given
            .split(|next: char| !next.is_ascii_digit())
            .filter_map(|digits| digits.parse().ok());
        reach.constants.splice(..0, numbers.flat_map(|n: i32| [n, -n]));
        reach
            .constants
            .splice(..0, [i32::MAX, i32::MIN].into_iter().filter(|_| dialect.has(Extension::Wrap)));
        let globals = &side.runner.basis.environments().globals;
        let bound: Vec<Name> =
            reach.variables.iter().copied().filter(|&name| globals.get(name).is_some()).collect();
        if let Some(name) = bound.iter().find(|&&name| !facts.assume_bound("ξ", name)) {
            return Err(context.usage(format!(
                "`--given` says that ξ does not bind {}, but `--with` defines it",
                quoted(name)
            )));
        }
        Ok(Claim { side, exps, facts, reach, bound })
    }

    fn assumptions(&self) -> Vec<String> {
        let (mut primitives, mut predefined, mut computes) =
            (vec![], vec![], self.side.changes.is_some());
        for (name, function) in &self.reach.functions {
            match function {
                Function::Primitive(primitive) => {
                    primitives.push(*name);
                    computes |= matches!(
                        primitive,
                        Primitive::Add | Primitive::Sub | Primitive::Mul | Primitive::Div
                    );
                }
                Function::User(user) => predefined
                    .extend((user.name.span.file == self.side.session.basis).then_some(*name)),
            }
        }
        message::assumptions(&primitives, &predefined, &self.bound, computes)
    }

    /// `suspect` is where the proof broke down. It also gives an error, if both sides went wrong in every trial.
    fn test(
        &self,
        suspect: Option<Vec<Binding>>,
        reason: String,
        options: &Options,
        context: &Context,
    ) -> (Verdict, Option<Box<Error>>) {
        let (variables, mut has_ended, mut error) = (self.variables(), false, None);
        let reads = self
            .reach
            .functions
            .iter()
            .any(|(_, function)| matches!(function, Function::Primitive(Primitive::Read)));
        let inputs = Numbers::any(&self.reach.constants, false);
        let mut trial = |state: &State, effort: &mut Effort| {
            if !self.allows(state) {
                return Trial::Void;
            }
            let mut results = self.exps.each_ref().map(|exp| {
                self.side.runner.results(
                    Job { state, forms: std::slice::from_ref(exp), is_expression: true },
                    effort,
                )
            });
            has_ended |= results.iter().any(|side| !side.endings.is_empty() || side.is_cut_short);
            error = results[0].error.clone().or(error.take());
            agree(&mut results, PartialEq::eq).map(|_| results)
        };
        let searched = search(
            options.plan(TRIALS, 1),
            vec![],
            |picks| State {
                input: if reads { inputs.integer(picks) } else { 0 },
                ..State::pick(&variables, picks)
            },
            &mut trial,
        );
        let tested = Verdict::tested(&searched, Some(reason));
        let failure = searched.failure.or_else(|| {
            let state = State::from(suspect?);
            let Trial::Fails(results) = trial(&state, &mut Effort::ample()) else { return None };
            Some((state, results))
        });
        match failure {
            Some((state, results)) => (self.refuted(state, &results, context), None),
            None => (tested, error.filter(|_| !has_ended)),
        }
    }

    /// Each is bound only in the ways that the facts allow.
    fn variables(&self) -> Vec<Variable> {
        let numbers =
            Numbers::any(&self.reach.constants, self.side.session.dialect.has(Extension::Floats));
        let variable = |&name: &Name| {
            let mut variable = Variable::new(name, &numbers);
            for (side, letter) in ["ξ", "ρ"].into_iter().enumerate() {
                variable.ways.retain(|way| self.facts.membership(letter, name) != Some(!way[side]));
                if let Some(value) = self.facts.value(letter, name) {
                    variable.numbers[side] = Numbers::within(value..=value, &[]);
                }
            }
            variable
        };
        self.reach.variables.iter().map(variable).collect()
    }

    /// The facts cannot speak of a float.
    fn allows(&self, state: &State) -> bool {
        let mut bindings = vec![];
        for (letter, all) in state.sides() {
            for &(name, value) in
                all.iter().filter(|(name, _)| self.facts.membership(letter, *name).is_some())
            {
                let Value::Int(integer) = value else { return false };
                bindings.push((letter.into(), name, integer));
            }
        }
        self.facts.allow(&bindings)
    }

    fn refuted(&self, state: State, results: &[Results; 2], context: &Context) -> Verdict {
        let (spans, subjects) =
            (self.exps.each_ref().map(|exp| exp.span), self.exps.each_ref().map(Def::to_string));
        let witness = Witness {
            sides: [&self.side; 2],
            state: &state,
            functions: "",
            subjects: subjects.each_ref().map(String::as_str),
            is_expression: true,
        };
        let commands =
            witness.commands(witness.programs(results, &mut Effort::ample()).as_ref(), results);
        let behaviours = message::behaviours(
            results,
            [0, 1].map(|side| self.side.error(&results[side], spans[side], context)),
            true,
        );
        let diagnostic = message::not_equivalent(spans, &state, &behaviours);
        Verdict::Refuted(Box::new(Counterexample {
            diagnostic,
            state,
            program: None,
            behaviours,
            commands,
        }))
    }

    /// A derivation file, with both trees in each case.
    fn outline(&self, cases: &[Case], given: &str) -> String {
        let dialect = self.side.session.dialect;
        let mut lines: Vec<String> = (dialect != Dialect::default())
            .then(|| format!("; lang: {dialect}"))
            .into_iter()
            .collect();
        lines.extend(self.reach.functions.iter().filter_map(|(_, function)| match function {
            Function::User(user) if user.name.span.file != self.side.session.basis => {
                Some(user.to_string())
            }
            Function::User(_) | Function::Primitive(_) => None,
        }));
        let own = Some(given.trim().replace('\n', " ")).filter(|facts| !facts.is_empty());
        let facts = joined(
            own.into_iter().chain(self.bound.iter().map(|name| format!("{name} ∈ dom ξ"))),
            ", ",
        );
        lines.extend((!facts.is_empty()).then(|| format!("given {facts}")));
        for Case { facts, sides } in cases {
            lines.extend(
                (!facts.is_empty())
                    .then(|| format!("{}case {facts}", if lines.is_empty() { "" } else { "\n" })),
            );
            lines.extend(self.exps.iter().zip(sides).map(|(exp, side)| match side.error {
                Some(_) => format!("⟨{exp}, ξ, φ, ρ⟩ ⇓ ? by Stuck"),
                None => side.derivation.to_outline().trim_end().into(),
            }));
        }
        lines.join("\n") + "\n\n"
    }
}

/// They make one source, so that a counterexample can show both.
fn read_expressions(
    texts: [&str; 2],
    side: &Side,
    context: &mut Context,
) -> Result<[Def; 2], Exit> {
    let [first, second] = texts.map(|text| text.trim().replace("\r\n", "\n").replace('\r', "\n"));
    let file = context.sources.add("<command line>", format!("{first}\n{second}"));
    let mut read = |start: usize, text: &str| {
        let whole = context.sources.file(file).text();
        let forms: Vec<_> =
            parse_part(whole, Span::new(file, start, start + text.len()), side.session.dialect)
                .collect();
        for (form, error) in
            forms.iter().flat_map(|form| form.errors.iter().map(move |error| (form, error)))
        {
            context.error(|sources| {
                syntax_error(error, form.def.span, side.runner.basis.added_forms(), sources)
            });
        }
        match &forms[..] {
            _ if forms.iter().any(|form| !form.errors.is_empty()) => Err(Exit::Failure),
            [form] if matches!(form.def.kind, DefKind::Exp(_)) => Ok(form.def.clone()),
            _ => Err(context.usage(format!(
                "expected one expression, but found {}",
                if text.is_empty() { "nothing".into() } else { quoted(text) }
            ))),
        }
    };
    let [one, other] = [read(0, &first), read(first.len() + 1, &second)];
    Ok([one?, other?])
}
