//! The views that are pictures: a derivation, parse trees, and the rules.

use crate::desk::Desk;
use crate::limits::{self, DRAWING_BYTES, NODES, TEXT_BYTES};
use crate::request::{Deriving, SOURCE};
use crate::setting::current_dialect;
use impcore_ast::text::{shortened, visible};
use impcore_ast::{FileId, Span};
use impcore_derivation::latex::{self, Typesetter};
use impcore_derivation::{Picture, notation::Atom};
use impcore_session::rulebook::parse::{self, MOST_TREES, ParseFormat};
use impcore_session::rules::Listing;
use impcore_session::{
    self as session, Context, Exit, Judgment, Preference, Settings, rulebook, syntax_tree,
};
use serde_json::{Value, json};

const LONGEST_CAPTION: usize = 70;

pub(crate) fn derivation(options: &Deriving, desk: &mut Desk) -> Result<Value, Exit> {
    let formals: Vec<String> = options
        .rho
        .split(',')
        .map(str::trim)
        .filter(|binding| !binding.is_empty())
        .map(String::from)
        .collect();
    let request = session::Request {
        judgment: match &*options.judgment {
            "type" => Judgment::Type,
            "step" => Judgment::Step,
            _ => Judgment::Eval,
        },
        most_nodes: NODES,
        depth: None,
        formals: &formals,
        globals: &[],
        given: Some(options.given.trim()).filter(|given| !given.is_empty()),
        is_abstract: options.is_abstract,
    };
    desk.adopt_rules()?;
    let has_expression = !options.expression.trim().is_empty();
    let expression = has_expression
        .then(|| desk.context.add_bytes("the field Derive", options.expression.as_bytes()))
        .transpose()?;
    let (mut derivation, error) = match rulebook::own_language(&mut desk.context)? {
        Some(own) => {
            let file = expression.map_or_else(|| desk.open(SOURCE), Ok)?;
            rulebook::language::derive(&own, file, &request, &desk.settings, &mut desk.context)?
        }
        None => {
            let (file, choice) = desk.program()?;
            let files: Vec<FileId> = [file].into_iter().chain(expression).collect();
            session::start(choice.dialect, &desk.settings, &mut desk.context).derive(
                &files,
                &request,
                &mut desk.context,
            )?
        }
    };
    error.into_iter().for_each(|error| desk.context.report(error));
    if options.folds_leaves {
        derivation.fold_leaves();
    }
    let (latex, player) =
        (derivation.to_latex_document(), derivation.to_html(&desk.context.sources));
    derivation.set_width(desk.request.columns);
    Ok(
        json!({ "drawing": drawing(derivation.to_svg(), latex, &mut desk.context)?, "player": player }),
    )
}

pub(crate) fn drawing(svg: String, latex: String, context: &mut Context) -> Result<Value, Exit> {
    if svg.len() > DRAWING_BYTES {
        context.report(limits::shows_only(DRAWING_BYTES, "bytes of a drawing"));
        return Err(Exit::Failure);
    }
    Ok(json!({ "svg": svg, "latex": latex }))
}

pub(crate) fn trees(desk: &mut Desk) -> Result<Value, Exit> {
    desk.adopt_rules()?;
    let rulebook = desk.context.rulebook.clone();
    let Some(grammar) = rulebook.as_deref().and_then(|rulebook| rulebook.grammar()) else {
        return syntax_trees(desk);
    };
    let file = desk.open(SOURCE)?;
    let draw = |format| {
        move |context: &mut Context, _: &Settings| {
            parse::draw(
                grammar,
                file,
                &parse::View { format, most_trees: MOST_TREES, standalone: true },
                context,
            )
        }
    };
    let svg = desk.keeping(usize::MAX, draw(ParseFormat::Svg))?;
    if svg.is_cut_short {
        desk.context.report(limits::shows_only(TEXT_BYTES, "bytes of parse trees"));
    }
    let svg = Some(svg.text).filter(|svg| !svg.is_empty()).ok_or(Exit::Failure)?;
    let latex = desk.again(draw(ParseFormat::Latex));
    let [leftmost, rightmost] =
        [true, false].map(|is_leftmost| desk.again(draw(ParseFormat::Derivation { is_leftmost })));
    Ok(
        json!({ "trees": [{ "caption": "", "drawing": { "svg": svg, "latex": latex } }], "leftmost": leftmost, "rightmost": rightmost }),
    )
}

/// One for each top-level form.
fn syntax_trees(desk: &mut Desk) -> Result<Value, Exit> {
    let (file, choice) = desk.program()?;
    let (mut forms, mut count) = (Vec::<(Span, Vec<(usize, Atom)>)>::new(), 0);
    syntax_tree::visit(file, choice.dialect, &mut desk.context, |node, _| {
        count += 1;
        if count <= NODES {
            forms.extend((node.depth == 0).then(|| (node.span, vec![])));
            let label = Atom::code(shortened(syntax_tree::label(node), LONGEST_CAPTION));
            forms
                .last_mut()
                .into_iter()
                .for_each(|(_, labels)| labels.push((node.depth, label.clone())));
        } else if count == NODES + 1 && node.depth > 0 {
            forms.pop();
        }
    });
    if count > NODES {
        desk.context.report(limits::shows_only(NODES, "nodes of syntax trees"));
    }
    let tree = |(span, labels): (Span, Vec<(usize, Atom)>)| {
        let (picture, line) = (
            Picture::new(labels),
            desk.context.sources.text(span).lines().next().unwrap_or_default(),
        );
        let latex = picture.to_latex_document(&mut Typesetter::default());
        let drawing = json!({ "svg": picture.to_svg(), "latex": latex });
        json!({ "caption": visible(&shortened(line, LONGEST_CAPTION)), "drawing": drawing })
    };
    Ok(
        json!({ "trees": forms.into_iter().map(tree).collect::<Vec<_>>(), "leftmost": "", "rightmost": "" }),
    )
}

pub(crate) fn rules(desk: &mut Desk) -> Result<Value, Exit> {
    desk.adopt_rules()?;
    let preference = match desk.context.rulebook {
        Some(_) => Preference::default(),
        None => current_dialect(desk)?.into(),
    };
    let listing = Listing::new(None, &preference, &mut desk.context)?;
    let rules = listing.rules.iter().map(|rule| json!({ "name": rule.name, "premises": rule.premises, "conclusion": rule.conclusion }));
    Ok(json!({
        "grammar": listing.grammar(),
        "rules": rules.collect::<Vec<_>>(),
        "definitions": listing.definitions().collect::<Vec<_>>(),
        "latex": latex::standalone(&listing.to_latex()),
    }))
}
