//! Marking an answer to a set goal.

use super::{Summary, entry::judge_for, verifier::Judge};
use crate::{Choice, Context, Exit, Preference, Settings};
use impcore_ast::{Dialect, FileId, Span};
use impcore_messages::proofs;
use serde_json::Value;

pub struct Goal(Box<dyn Judge>);

impl Goal {
    pub fn read(
        file: FileId,
        preference: &Preference,
        settings: &Settings,
        context: &mut Context,
    ) -> Result<Goal, Exit> {
        judge_for(file, Some(file), preference, settings, context).map(Goal)
    }

    /// Refuses a goal that no answer could meet.
    pub fn check(&self, context: &mut Context) -> Result<(), Exit> {
        self.0.check_goal(context)
    }

    /// Reports what is wrong with an answer, and gives its mark and its verdict.
    pub fn mark(&self, file: FileId, context: &mut Context) -> (f64, Value) {
        self.judge(file, context).marked(&context.sources)
    }

    pub fn judge(&self, file: FileId, context: &mut Context) -> Summary {
        if !self.0.dialect().is_some_and(|dialect| changes_language(file, dialect, context)) {
            return self.0.judge(file, context);
        }
        let first_line = Span::new(file, 0, context.sources.file(file).line_range(1).end);
        context.report(proofs::other_language(first_line));
        Summary { holds: false, mark: Some(0.0), ..self.0.judge(file, context) }
    }

    /// Where its judgment is written.
    pub fn span(&self) -> Option<Span> {
        self.0.goal_span()
    }
}

fn changes_language(answer: FileId, of_goal: Dialect, context: &Context) -> bool {
    let preference =
        Preference { fallback: Some(of_goal.language.name().into()), ..Preference::default() };
    let own =
        Choice::work_out(&[answer], &preference, context).map_or(of_goal, |choice| choice.dialect);
    own.language != of_goal.language || own.extensions().any(|extension| !of_goal.has(extension))
}
