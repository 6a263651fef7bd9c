//! The functions that the rules mention, as they are printed: figures 3.3 and 3.5, with strings and functions.
//! `value.rs` and `substitution.rs` compute them.

pub struct Definition {
    pub name: &'static str,
    /// Each has a left side, a right side, and a condition that may be empty.
    pub equations: &'static [[&'static str; 3]],
}

#[rustfmt::skip]
pub const DEFINITIONS: &[Definition] = &[
    Definition { name: "toNumber", equations: &[
        ["toNumber(n)", "n", ""],
        ["toNumber(true)", "1", ""],
        ["toNumber(false)", "0", ""],
        ["toNumber(undefined)", "NaN", ""],
        ["toNumber(s)", "0", "if s is empty or only spaces"],
        ["toNumber(s)", "n", "if s spells n, between any spaces"],
        ["toNumber(s)", "NaN", "otherwise"],
    ] },
    Definition { name: "toBoolean", equations: &[
        ["toBoolean(n)", "false", "if n is 0 or NaN"],
        ["toBoolean(n)", "true", "otherwise"],
        ["toBoolean(b)", "b", ""],
        ["toBoolean(undefined)", "false", ""],
        ["toBoolean(s)", "false", "if s is empty"],
        ["toBoolean(s)", "true", "otherwise"],
        ["toBoolean(v)", "true", "if v is a function"],
    ] },
    Definition { name: "toString", equations: &[
        ["toString(s)", "s", ""],
        ["toString(v)", "s", "if s spells v, which is no function; -0 is spelt 0"],
    ] },
    Definition { name: "substitution", equations: &[
        ["x₁[e′/x]", "e′", "if x = x₁"],
        ["x₁[e′/x]", "x₁", "if x ≠ x₁"],
        ["(const x₁ = e₁; e₂)[e′/x]", "const x₁ = e₁[e′/x]; e₂", "if x = x₁"],
        ["(const x₁ = e₁; e₂)[e′/x]", "const x₁ = e₁[e′/x]; e₂[e′/x]", "if x ≠ x₁"],
        ["v[e′/x]", "v", "if v is no function, or binds x"],
        ["(uop e₁)[e′/x]", "uop e₁[e′/x]", ""],
        ["(e₁ bop e₂)[e′/x]", "e₁[e′/x] bop e₂[e′/x]", ""],
        ["(e₁ ? e₂ : e₃)[e′/x]", "e₁[e′/x] ? e₂[e′/x] : e₃[e′/x]", ""],
        ["console.log(e₁)[e′/x]", "console.log(e₁[e′/x])", ""],
        ["((x₁, …, xₙ) => e)[e′/x]", "(x₁, …, xₙ) => e[e′/x]", "if it does not bind x"],
        ["e(e₁, …, eₙ)[e′/x]", "e[e′/x](e₁[e′/x], …, eₙ[e′/x])", ""],
    ] },
];
