//! JavaScripty programs. Every name is declared once, so that Node gives them the same meaning.

use super::pick;
use fastrand::Rng;

const NUMBERS: &[&str] =
    &["0", "1", "2", "3", "7", "-1", "0.5", "0.1", "1e21", "1e-7", "-0", "NaN", "Infinity"];
const STRINGS: &[&str] = &[
    "\"\"",
    "\"a\"",
    "'b c'",
    "\"10\"",
    "\" 9 \"",
    "\"0x1f\"",
    "\"1e3\"",
    "\"\\u00e9\\t\"",
    "\"😀\"",
    "\"\\uffee\"",
    "'it\\'s'",
];

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    Bool,
    String,
    Undefined,
    Function(Vec<Type>, Box<Type>),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Annotated, and well typed.
    Typed,
    /// Not annotated, with values of one type used as another.
    Converting,
    /// The same, with dynamic type errors too.
    Faulty,
}

pub struct JavaScripty {
    random: Rng,
    kind: Kind,
    scope: Vec<(String, Type)>,
    names: u32,
}

impl JavaScripty {
    pub fn typed(seed: u64) -> String {
        JavaScripty::program(seed, Kind::Typed)
    }

    pub fn converting(seed: u64) -> String {
        JavaScripty::program(seed, Kind::Converting)
    }

    pub fn faulty(seed: u64) -> String {
        JavaScripty::program(seed, Kind::Faulty)
    }

    fn program(seed: u64, kind: Kind) -> String {
        let mut generator =
            JavaScripty { random: Rng::with_seed(seed), kind, scope: vec![], names: 0 };
        let (statements, type_) = (generator.statements(3), generator.plain_type());
        format!("{statements}({})", generator.exp(&type_, 3))
    }

    fn statements(&mut self, depth: u32) -> String {
        let statement = |this: &mut Self| {
            if this.random.bool() {
                let type_ = this.plain_type();
                return format!("console.log({});\n", this.exp(&type_, depth));
            }
            let (name, type_) = (this.name(), this.type_());
            let value = this.exp(&type_, depth);
            this.scope.push((name.clone(), type_));
            format!("const {name} = {value};\n")
        };
        (0..self.random.u32(..=depth)).map(|_| statement(self)).collect()
    }

    fn exp(&mut self, wanted: &Type, depth: u32) -> String {
        let converts = self.kind != Kind::Typed
            && !matches!(wanted, Type::Function(..))
            && self.random.u8(..4) == 0;
        let type_ = &match () {
            () if self.kind == Kind::Faulty && self.random.u8(..20) == 0 => self.type_(),
            () if converts => self.plain_type(),
            () => wanted.clone(),
        };
        let Some(below) = depth.checked_sub(1) else { return self.leaf(type_) };
        let text = match (self.random.u8(..12), type_) {
            (0, _) => return self.leaf(type_),
            (1, _) => format!(
                "{} ? {} : {}",
                self.exp(&Type::Bool, below),
                self.exp(type_, below),
                self.exp(type_, below)
            ),
            (2, _) => format!("{}, {}", self.exp(&Type::Undefined, below), self.exp(type_, below)),
            (3 | 4, _) => {
                let parameters: Vec<Type> =
                    (0..self.random.u8(..3)).map(|_| self.type_()).collect();
                let callee =
                    self.exp(&Type::Function(parameters.clone(), type_.clone().into()), below);
                let arguments: Vec<String> =
                    parameters.iter().map(|parameter| self.exp(parameter, below)).collect();
                format!("({callee})({})", arguments.join(", "))
            }
            (5, Type::Number) => {
                let (f, n, number) = (self.name(), self.name(), self.annotation(&Type::Number));
                format!(
                    "(function {f}({n}{number}){number} {{ return {n} < 1 ? {} : {n} * {f}({n} - 1) }})(2)",
                    self.exp(type_, below)
                )
            }
            (6, Type::Number) => format!("- {}", self.exp(type_, below)),
            (_, Type::Number) => self.binary(&["+", "-", "*", "/"], type_, below),
            (_, Type::String) => self.binary(&["+"], type_, below),
            (5, Type::Bool) => format!("!{}", self.exp(type_, below)),
            (6 | 7, Type::Bool) => self.binary(&["&&", "||"], type_, below),
            (8, Type::Bool) => {
                let operands = self.plain_type();
                self.binary(&["===", "!=="], &operands, below)
            }
            (_, Type::Bool) => {
                let operands = pick(&mut self.random, &[Type::Number, Type::String]);
                self.binary(&["<", "<=", ">", ">="], &operands, below)
            }
            (_, Type::Undefined) => {
                let printed = self.plain_type();
                format!("console.log({})", self.exp(&printed, below))
            }
            (_, Type::Function(parameters, result)) => self.function(parameters, result, below),
        };
        // Leaving the brackets out tries precedence, and changes the types.
        let is_bare = self.kind != Kind::Typed
            && matches!(type_, Type::Number | Type::Bool | Type::String)
            && !text.contains([',', '?'])
            && self.random.bool();
        if is_bare { text } else { format!("({text})") }
    }

    fn binary(&mut self, operators: &[&str], operands: &Type, depth: u32) -> String {
        format!(
            "{} {} {}",
            self.exp(operands, depth),
            pick(&mut self.random, operators),
            self.exp(operands, depth)
        )
    }

    fn function(&mut self, parameters: &[Type], result: &Type, depth: u32) -> String {
        let outer = self.scope.len();
        let written: Vec<String> = parameters
            .iter()
            .map(|type_| {
                let name = self.name();
                self.scope.push((name.clone(), type_.clone()));
                name + &self.annotation(type_)
            })
            .collect();
        let written = written.join(", ");
        let text = match self.random.u8(..3) {
            0 => format!("({written}) => {}", self.exp(result, depth)),
            1 => format!(
                "({written}) => {{ {}return {} }}",
                self.statements(depth),
                self.exp(result, depth)
            ),
            _ => format!(
                "function ({written}) {{ {}return {}; }}",
                self.statements(depth),
                self.exp(result, depth)
            ),
        };
        self.scope.truncate(outer);
        text
    }

    fn leaf(&mut self, type_: &Type) -> String {
        let names: Vec<String> = self
            .scope
            .iter()
            .filter(|(_, other)| other == type_)
            .map(|(name, _)| name.clone())
            .collect();
        match type_ {
            _ if !names.is_empty() && self.random.u8(..3) > 0 => pick(&mut self.random, &names),
            Type::Number => pick(&mut self.random, NUMBERS).into(),
            Type::Bool => self.random.bool().to_string(),
            Type::String => pick(&mut self.random, STRINGS).into(),
            Type::Undefined => "undefined".into(),
            Type::Function(parameters, result) => {
                format!("({})", self.function(parameters, result, 0))
            }
        }
    }

    fn plain_type(&mut self) -> Type {
        pick(
            &mut self.random,
            &[Type::Number, Type::Number, Type::Bool, Type::Bool, Type::String, Type::Undefined],
        )
    }

    fn type_(&mut self) -> Type {
        if self.random.u8(..4) > 0 {
            return self.plain_type();
        }
        Type::Function(
            (0..self.random.u8(..3)).map(|_| self.plain_type()).collect(),
            self.plain_type().into(),
        )
    }

    fn annotation(&self, type_: &Type) -> String {
        if self.kind != Kind::Typed {
            return String::new();
        }
        match type_ {
            Type::Number => ": number".into(),
            Type::Bool => ": bool".into(),
            Type::String => ": string".into(),
            Type::Undefined => ": Undefined".into(),
            Type::Function(parameters, result) => {
                let written: Vec<String> = parameters
                    .iter()
                    .enumerate()
                    .map(|(place, type_)| format!("p{place}{}", self.annotation(type_)))
                    .collect();
                format!(": ({}) =>{}", written.join(", "), &self.annotation(result)[1..])
            }
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }
}
