//! An unknown type, on its way through the typing rules.
//!
//! The released [`Type`] cannot grow, so at this edge an unknown one becomes a type that no program can write.

use impcore_ast::javascripty::{Annotation, FunctionType, Type};
use impcore_ast::{Ident, Name, Span};
use std::rc::Rc;

pub(super) fn stand_in_type(name: Name) -> Type {
    let span = Span::default();
    let parameters = vec![(Ident { name, span }, Annotation { type_: Type::Unknown, span })];
    Type::Function(Rc::new(FunctionType { parameters, result: Type::Unknown }))
}

/// The name of the unknown that a type stands in for, if it does.
pub(super) fn unknown_type(type_: &Type) -> Option<Name> {
    let Type::Function(function) = type_ else { return None };
    let [(name, Annotation { type_: Type::Unknown, .. })] = &function.parameters[..] else {
        return None;
    };
    Some(name.name)
}
