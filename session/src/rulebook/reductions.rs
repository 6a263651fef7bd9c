//! The graph of every reduction from a term, in each format.

use super::language::require_steps;
use super::source::{NO_TERMINAL, content, refuse};
use crate::{Context, Exit, Settings};
use impcore_ast::text::{joined, visible};
use impcore_ast::{FileId, Span};
use impcore_derivation::graph::{Graph, Look};
use impcore_messages::rulebook as message;
use impcore_rulebook::Language;
use impcore_rulebook::language::{Reductions, Standing};
use serde_json::json;

/// Of answers, or of the states of a graph, unless `--limit` says otherwise.
pub const USUAL_LIMIT: usize = 100;

#[derive(Clone, Copy)]
pub enum GraphFormat {
    Text,
    Json,
    Dot,
    Svg,
}

/// With at most so many states.
pub fn draw(
    language: &Language,
    file: FileId,
    format: GraphFormat,
    most: usize,
    settings: &Settings,
    context: &mut Context,
) -> Result<(), Exit> {
    require_steps(language, context)?;
    let span = content(file, context);
    let reductions = language
        .reductions(context.sources.file(file).text(), span, &settings.limits, most)
        .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context))?;
    context.say(&match format {
        GraphFormat::Text => as_text(&reductions),
        GraphFormat::Json => as_json(&reductions),
        GraphFormat::Dot => graph(&reductions).to_dot(),
        GraphFormat::Svg => graph(&reductions).to_svg(),
    });
    warn(&reductions, span, context);
    Ok(())
}

/// Of each state that is stuck, and if the graph is not whole.
pub(super) fn warn(reductions: &Reductions, span: Span, context: &mut Context) {
    let stuck = reductions.states.iter().filter(|(_, standing)| *standing == Standing::Stuck);
    let stuck = stuck.map(|(state, _)| message::stuck(state, span));
    stuck
        .chain(message::part_of_graph(reductions, span))
        .for_each(|warning| context.report(warning));
}

fn as_text(reductions: &Reductions) -> String {
    let (mut text, mut steps) = (String::new(), reductions.steps.iter().peekable());
    for (number, (state, standing)) in reductions.states.iter().enumerate() {
        text += &format!("{number:>3}  {}\n", visible(state));
        while let Some((_, to, rules)) = steps.next_if(|(from, ..)| *from == number) {
            text += &format!("       → {to}    [{}]\n", rules.join(", "));
        }
        if *standing == Standing::Unexplored {
            text += "       → …\n";
        }
    }
    let normal =
        reductions.states.iter().enumerate().filter(|(_, (_, standing))| standing.is_normal());
    let normal: Vec<String> =
        normal.map(|(number, (state, _))| format!("{number:>3}  {}\n", visible(state))).collect();
    let so_far = if reductions.is_whole() { "" } else { " among these" };
    match normal.len() {
        0 => format!("{text}\nno normal form{so_far}\n"),
        1 => format!("{text}\nnormal form{so_far}\n{}", normal[0]),
        _ => format!("{text}\nnormal forms{so_far}\n{}", normal.concat()),
    }
}

fn as_json(reductions: &Reductions) -> String {
    let state = |(number, (program, standing)): (usize, &(String, Standing))| json!({ "id": number, "program": program, "normal": standing.is_normal(), "stuck": *standing == Standing::Stuck });
    let step = |(from, to, rules): &(usize, usize, Vec<&str>)| json!({ "from": from, "to": to, "rules": rules });
    let states: Vec<_> = reductions.states.iter().enumerate().map(state).collect();
    let steps: Vec<_> = reductions.steps.iter().map(step).collect();
    format!("{}\n", json!({ "states": states, "steps": steps, "complete": reductions.is_whole() }))
}

/// An edge is labelled with its last rule, which is the one that does the work.
fn graph(reductions: &Reductions) -> Graph {
    let look = |standing: &Standing| match standing {
        Standing::Steps => Look::Plain,
        Standing::Normal => Look::End,
        Standing::Stuck => Look::Fault,
        Standing::Unexplored => Look::Open,
    };
    Graph {
        nodes: reductions
            .states
            .iter()
            .map(|(state, standing)| (state.clone(), look(standing)))
            .collect(),
        edges: reductions
            .steps
            .iter()
            .map(|(from, to, rules)| (*from, *to, joined(rules.last(), "")))
            .collect(),
    }
}
