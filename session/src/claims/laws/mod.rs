//! Whether the algebraic laws in a file's comments hold of its functions.

mod comments;
mod ranges;
mod read;
mod text;

use super::reach::Reach;
use super::side::Side;
use super::witness::run_command;
use super::{Counterexample, Options, Verdict};
use crate::{Context, Exit};
use comments::Comments;
use impcore_ast::impcore::{Def, Exp};
use impcore_ast::text::single_spaced;
use impcore_ast::{FileId, Name, Span, text::shortened, text::visible};
use impcore_eval::impcore::{Function, Value};
use impcore_messages::claims::laws::{self as law_message, Flaw};
use impcore_messages::{Diagnostic, claims as message, one_line};
use impcore_parser::impcore::{Lexeme, lexemes};
use impcore_rulebook::small::{Effort, Numbers, Plan, State, Trial, Variable, search};
use impcore_rulebook::trial::{Job, Results, agree};
use read::{Condition, Law, Reader};

const TRIALS: usize = 1_000;
/// More laws than this take longer, so that each still gets a fair test.
const MOST_SHARING: usize = 50;
const MOST_LAWS: usize = 1_000;

pub fn laws(files: &[FileId], options: &Options, context: &mut Context) -> Result<(), Exit> {
    let side = Side::load(files, "laws", options, context)?;
    let all: Vec<_> = files.iter().flat_map(|&file| read(file, &side, context)).collect();
    if let Some((span, ..)) = all.get(MOST_LAWS) {
        context.report(law_message::too_many(MOST_LAWS, *span));
        return Err(Exit::Failure);
    }
    let plan = options
        .plan(TRIALS, all.iter().filter(|(.., law)| law.is_ok()).count().clamp(1, MOST_SHARING));
    let (mut rows, mut words) = (vec![], vec![]);
    for (span, text, law) in all {
        let (verdict, complaint) = match law {
            Ok(law) => law.test(span, &side, plan, context),
            Err(Flaw::Skipped(reason)) => (Verdict::Skipped(reason.words()), None),
            Err(Flaw::Malformed(slip, span)) => {
                let diagnostic = law_message::malformed(&slip, span);
                (Verdict::Malformed(diagnostic.message.clone()), Some(diagnostic))
            }
        };
        let (name, line) =
            (one_line(context.sources.file(span.file).name()), context.sources.position(span).line);
        if !options.as_json {
            context.say(&format!(
                "{name}:{line}: {}: {}\n",
                verdict.in_brief(),
                one_line(&shortened(&text, 200))
            ));
        }
        complaint.into_iter().for_each(|complaint| context.report(complaint));
        if matches!(verdict, Verdict::Refuted(_)) {
            verdict.complain(context);
        }
        let mut row = verdict.to_json();
        (row["file"], row["line"], row["law"]) = (name.into(), line.into(), text.into());
        rows.push(row);
        words.push(verdict.in_a_word());
    }
    let end = match options.as_json {
        true => serde_json::Value::from(rows).to_string(),
        false if words.is_empty() => law_message::NO_LAWS.into(),
        false => message::summary("law", &words),
    };
    context.say(&format!("{}\n", visible(&end)));
    Ok(())
}

/// Each with its place, and its text on one line.
fn read(file: FileId, side: &Side, context: &Context) -> Vec<(Span, String, Result<Law, Flaw>)> {
    let comments = Comments::new(context.sources.file(file).text());
    let is_own = |word: &str| matches!(side.runner.basis.environments().functions.get(Name::new(word)), Some(Function::User(own)) if own.name.span.file != side.session.basis);
    let reader = Reader { text: &comments.text, file, side, sources: &context.sources };
    let read = |written: &comments::Written| {
        let text = single_spaced(&comments.text[written.whole.clone()]);
        (Span::new(file, written.whole.start, written.whole.end), text, reader.law(written))
    };
    comments
        .laws(&is_own)
        .iter()
        .filter(|written| !reader.is_infix(written))
        .take(MOST_LAWS + 1)
        .map(read)
        .collect()
}

impl Law {
    /// With a warning, if no trial counted.
    fn test(
        &self,
        span: Span,
        side: &Side,
        plan: Plan,
        context: &Context,
    ) -> (Verdict, Option<Diagnostic>) {
        let parts = self.condition.iter().flat_map(Condition::parts).chain(&self.sides);
        let constants = Reach::of(parts.flat_map(Def::exps), side).constants;
        let variable = |&name: &Name| {
            let numbers = Numbers::within(ranges::range(name, self.sides[0].exps()[0]), &constants);
            Variable { ways: vec![[false, true]], ..Variable::new(name, &numbers) }
        };
        let variables: Vec<Variable> = self.variables.iter().map(variable).collect();
        let mut outside = Results::default();
        let searched = search(
            plan,
            vec![],
            |picks| State::pick(&variables, picks),
            |state, effort| self.trial(side, state, &mut outside, effort),
        );
        let Some((state, results)) = searched.failure else {
            let narrowed = self.variables.iter().filter_map(|&name| {
                Some((name, ranges::by_letter(name, self.sides[0].exps()[0])?))
            });
            let error = side.error(&outside, span, context);
            let warning = (searched.trials == 0)
                .then(|| message::no_trial(searched.cut_short > 0, error, Some(span)));
            return (Verdict::tested(&searched, law_message::taking(narrowed.collect())), warning);
        };
        let spans = self.sides.each_ref().map(|def| def.span);
        let behaviours = message::behaviours(
            &results,
            [0, 1].map(|index| side.error(&results[index], spans[index], context)),
            false,
        );
        let programs = self.sides.each_ref().map(|def| instance(def.exps()[0], &state));
        let commands = (0..2)
            .map(|index| {
                run_command(
                    side,
                    &["-qq"],
                    &format!("(println {})", programs[index]),
                    &results[index],
                )
            })
            .collect();
        let (diagnostic, program) = (
            law_message::refuted(spans, &state, &behaviours),
            format!("(check-expect {})", programs.join(" ")),
        );
        (
            Verdict::Refuted(Box::new(Counterexample {
                diagnostic,
                state,
                program: Some(program),
                behaviours,
                commands,
            })),
            None,
        )
    }

    /// Only values count, as in a `check-expect`. The first time that the left side goes wrong is kept, as `outside`.
    fn trial(
        &self,
        side: &Side,
        state: &State,
        outside: &mut Results,
        effort: &mut Effort,
    ) -> Trial<[Results; 2]> {
        let mut run = |def: &Def| {
            let mut results = side.runner.results(
                Job { state, forms: std::slice::from_ref(def), is_expression: true },
                effort,
            );
            results.endings.iter_mut().for_each(|ending| ending.output.clear());
            results
        };
        let mut value = |def: &Def| {
            let results = run(def);
            let first = results.endings.first()?.value;
            (!results.is_cut_short && results.endings.iter().all(|ending| ending.value == first))
                .then_some(first)
        };
        let applies = match &self.condition {
            None => true,
            Some(Condition::Impcore(test)) => value(test).is_some_and(Value::is_true),
            Some(Condition::Infix([left, right], relation)) => {
                let [left, right] = [left, right].map(|side| {
                    value(side).and_then(|value| value.to_string().parse::<f64>().ok())
                });
                left.zip(right).is_some_and(|(left, right)| relation.holds_of(&left, &right))
            }
        };
        let Some(left) = applies.then(|| run(&self.sides[0])) else { return Trial::Void };
        if left.endings.is_empty() {
            outside.error = outside.error.take().or(left.error);
            return if left.is_cut_short { Trial::CutShort } else { Trial::Void };
        }
        let mut results = [left, run(&self.sides[1])];
        agree(&mut results, |one, other| one.value == other.value).map(|_| results)
    }
}

/// With its value in the place of each variable.
fn instance(exp: &Exp, state: &State) -> String {
    let (text, mut written, mut done) = (exp.to_string(), String::new(), 0);
    for (_, word) in lexemes(&text, 0..text.len())
        .filter(|(lexeme, word)| *lexeme == Lexeme::Word && !text[..word.start].ends_with('('))
    {
        if let Some((_, value)) =
            state.formals.iter().find(|(name, _)| name.is(&text[word.clone()]))
        {
            written += &format!("{}{value}", &text[done..word.start]);
            done = word.end;
        }
    }
    written + &text[done..]
}
