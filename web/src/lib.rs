//! No promise: this crate serves only the playground's page, and may change in any release.
//!
//! A request is one JSON object. What comes back is a series of them, the last of which is the answer.
//! `page/protocol.ts` has their types.

#![doc(hidden)]

mod desk;
mod drawings;
#[cfg(any(target_arch = "wasm32", clippy))]
mod exports;
mod limits;
mod problem;
mod proofs;
mod request;
mod runs;
mod setting;
mod world;

use desk::Desk;
use impcore_ast::Language;
use impcore_messages::lessons::lesson;
use impcore_session::{Exit, by_ending, is_named_for_impcore};
use request::{Action, Request};
use serde_json::{Value, json};
use std::{path::Path, rc::Rc};

/// Fails only if `request` is not one that a page would send.
pub fn answer(request: &[u8], send: impl Fn(Value) + 'static) -> Result<(), serde_json::Error> {
    let (request, send): (Request, Rc<dyn Fn(Value)>) =
        (serde_json::from_slice(request)?, Rc::new(send));
    // In WebAssembly this is what first gives the stack a known size.
    let answer = impcore_ast::stack::deeper(|| carry_out(&mut Desk::new(&request, send.clone())));
    send(json!({ "answer": answer.ok() }));
    Ok(())
}

fn carry_out(desk: &mut Desk) -> Result<Value, Exit> {
    match &desk.request.action {
        Action::Describe => Ok(setting::describe(desk)),
        Action::Lesson { code } => Ok(json!(lesson(code))),
        Action::Decode { name, bytes } => {
            let file = desk.context.add_bytes(name, bytes)?;
            let path = Path::new(name);
            let language =
                by_ending(path).or(is_named_for_impcore(path).then_some(Language::Impcore));
            Ok(
                json!({ "text": desk.context.sources.file(file).text(), "language": language.map(Language::name) }),
            )
        }
        Action::Check => runs::check(desk),
        Action::Output => runs::output(desk),
        Action::Calls => runs::calls(desk),
        Action::Steps => runs::steps(desk),
        Action::Type => runs::type_of(desk),
        Action::Derivation(options) => drawings::derivation(options, desk),
        Action::Tree => drawings::trees(desk),
        Action::Rules => drawings::rules(desk),
        Action::Verdict => proofs::verdict(desk),
    }
}
