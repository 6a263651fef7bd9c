//! What can be wrong with the syntax of a JavaScripty program.

use impcore_ast::Span;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SyntaxError {
    pub problem: Problem,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    UnterminatedString,
    UnterminatedComment,
    BadEscape,
    BadNumber,
    StrangeCharacter,
    Unclosed,
    StrayCloser,
    Mismatched {
        opener: Span,
    },
    /// The span is empty if the statement ended too soon.
    Unexpected(Expected),
    /// JavaScript that is not JavaScripty.
    Outside(Feature),
    MisplacedReturn,
    PrintArguments(usize),
    UnknownType,
    RepeatedParameter {
        first: Span,
    },
    TooDeep,
    TooLong,
    #[doc(hidden)]
    BreakBeforeArrow,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Expected {
    Expression,
    Name,
    Type,
    /// Any of these symbols, where `;` stands for the end of the statement.
    Symbols(Vec<char>),
    Arrow,
    /// Nothing may follow the body of an arrow function, unless the function is in brackets.
    EndOfArrow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// An operator such as `==` or `%`. The span is that operator.
    Operator,
    /// A word such as `let` or `while`. The span is that word.
    Keyword,
    Assignment,
    Object,
    Property,
    Array,
    Template,
    RegularExpression,
    UnaryPlus,
    SeveralConstants,
    /// `name` or `ref` in a declaration, or one of those, `var` or `const` on a parameter
    #[doc(hidden)]
    Mode,
    #[doc(hidden)]
    Cast,
    #[doc(hidden)]
    Interface,
    #[doc(hidden)]
    ObjectType,
    /// `const x: T = e`
    #[doc(hidden)]
    DeclaredType,
    /// `Null` or `RegExp`
    #[doc(hidden)]
    Type,
}
