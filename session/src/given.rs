//! The facts of `--given`.

use crate::{Context, Exit};
use impcore_ast::Dialect;
use impcore_eval::{javascripty::Assumptions, verify::Semantics};
use impcore_messages::proofs;
use impcore_messages::{Code, Diagnostic};
use impcore_parser::notation;

/// They may be about the language's usual environments alone.
pub(crate) fn assume(
    text: &str,
    environments: &[&str],
    (semantics, dialect): (Semantics, Dialect),
    context: &mut Context,
) -> Result<Assumptions, Exit> {
    let file = context.sources.add("--given", text);
    let given = notation::parse_given(context.sources.file(file).text(), file, dialect.into());
    for error in &given.errors {
        context.error(|sources| proofs::built_in_reading_error(error, dialect, sources));
    }
    if !given.errors.is_empty() {
        return Err(Exit::Usage);
    }
    let assumed = semantics.assume(&given.document).map_err(|findings| {
        for finding in &findings {
            context.error(|sources| {
                // A fact runs no program, so nothing of the language's own can go wrong in one.
                let explain = |_: &_| {
                    Diagnostic::new(Code::Notation, "this cannot be assumed")
                        .at(finding.span, "here")
                };
                proofs::finding(finding, false, sources, explain)
            });
        }
        Exit::Failure
    })?;
    let mut equations = given.document.facts().filter_map(|fact| fact.equation);
    if equations.any(|equation| equation.is_of_environments)
        || assumed.facts.environments().iter().any(|name| !environments.contains(&&**name))
    {
        return Err(context.usage(format!(
            "`--given` takes facts about what is bound in {}",
            environments.join(" and ")
        )));
    }
    Ok(assumed)
}
