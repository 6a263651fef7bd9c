//! The operators. A new binary one is a line in this table, a production, and its meaning on numbers.

/// Makes `BinaryOp` and `Family` from the table below.
macro_rules! operators {
    ($($family:ident { $($(#[$note:meta])* $name:ident $symbol:literal $level:ident,)+ })+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum BinaryOp {
            $($($(#[$note])* $name,)+)+
        }

        /// Operators that share their rules of evaluation, stepping and typing.
        #[doc(hidden)]
        #[derive(Clone, Copy, PartialEq)]
        pub enum Family {
            $($family,)+
        }

        impl BinaryOp {
            #[doc(hidden)]
            pub const ALL: &[BinaryOp] = &[$($(BinaryOp::$name,)+)+];

            pub fn symbol(self) -> &'static str {
                match self { $($(BinaryOp::$name => $symbol,)+)+ }
            }

            #[doc(hidden)]
            #[inline]
            pub fn family(self) -> Family {
                match self { $($(BinaryOp::$name => Family::$family,)+)+ }
            }

            pub(super) fn level(self) -> Level {
                match self { $($(BinaryOp::$name => Level::$level,)+)+ }
            }
        }

        impl Family {
            /// The side condition of its rules, such as `bop ∈ {===, !==}`.
            pub const fn condition(self) -> &'static str {
                match self { $(Family::$family => condition!($($symbol)+),)+ }
            }
        }
    };
}

macro_rules! condition {
    ($first:literal $($rest:literal)*) => { concat!("bop ∈ {", $first, $(", ", $rest,)* "}") };
}

// Under each family: an operator's name, its symbol, and its level in the grammar.
operators! {
    Sequence {
        /// `;` between statements, which means the same as `,`
        Then ";" Call,
        Comma "," Comma,
    }
    Or {
        Or "||" Or,
    }
    And {
        And "&&" And,
    }
    Equality {
        Eq "===" Equality,
        Ne "!==" Equality,
    }
    Inequality {
        Lt "<" Inequality,
        Le "<=" Inequality,
        Gt ">" Inequality,
        Ge ">=" Inequality,
    }
    Arithmetic {
        Plus "+" Sum,
        Minus "-" Sum,
        Times "*" Product,
        Div "/" Product,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Neg,
    Not,
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOp::Neg => "-",
            UnaryOp::Not => "!",
        }
    }
}

/// The levels of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Comma,
    Conditional,
    Or,
    And,
    Equality,
    Inequality,
    Sum,
    Product,
    Unary,
    Call,
}

impl Level {
    /// The loosest that the right operand of an operator at this level may have.
    pub(super) fn tighter(self) -> Level {
        match self {
            Level::Comma => Level::Conditional,
            Level::Conditional => Level::Or,
            Level::Or => Level::And,
            Level::And => Level::Equality,
            Level::Equality => Level::Inequality,
            Level::Inequality => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Unary,
            Level::Unary | Level::Call => Level::Call,
        }
    }
}
