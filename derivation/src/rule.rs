//! An inference rule as the book prints it.

use crate::notation::Figure;
use std::iter::repeat_n;

/// A named rule: its premises and side conditions, and its conclusion.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rule {
    pub name: &'static str,
    pub premises: &'static [&'static str],
    pub conclusion: &'static str,
    /// The structure that the text was made from, if it was not declared as text.
    pub(crate) figure: Option<&'static Figure>,
}

impl Rule {
    pub const fn new(
        name: &'static str,
        premises: &'static [&'static str],
        conclusion: &'static str,
    ) -> Rule {
        Rule { name, premises, conclusion, figure: None }
    }

    /// With the structure that its text spells.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_figure(self, figure: &'static Figure) -> Rule {
        Rule { figure: Some(figure), ..self }
    }

    /// Whether this is its name, in any case, with any hyphens or spaces, and with digits for subscripts.
    #[doc(hidden)]
    pub fn is_called(&self, name: &str) -> bool {
        let [written, own] = [name, self.name].map(|name| {
            let letters = name.chars().filter(|letter| !"-_ ".contains(*letter));
            letters.flat_map(|letter| match letter {
                '′' | '’' => repeat_n('\'', 1),
                '″' => repeat_n('\'', 2),
                '₀'..='₉' => repeat_n((b'0' + (letter as u32 - '₀' as u32) as u8) as char, 1),
                _ => repeat_n(letter.to_ascii_lowercase(), 1),
            })
        });
        written.eq(own)
    }

    /// Whether the conclusion is about a form of this name, as `⟨DO-WHILE(…)` is about `do-while`.
    pub fn is_about(&self, form: &str) -> bool {
        let letters = |text: &str| {
            text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
        };
        self.conclusion.split('(').next().map(letters) == Some(letters(form))
    }
}

/// Declares a [`Rule`] under its name in the book: its premises, `=>`, and its conclusion.
/// The last premise may be a constant expression, after a comma.
///
/// ```
/// impcore_derivation::rule! { Successor: "n ∈ Nat" => "s(n) ∈ Nat" }
/// assert_eq!(Successor.premises, ["n ∈ Nat"]);
/// ```
#[macro_export]
macro_rules! rule {
    ($visibility:vis $name:ident: $($premise:literal)* $(, $computed:expr)? => $conclusion:literal) => {
        #[allow(non_upper_case_globals)]
        $visibility const $name: &$crate::Rule =
            &$crate::Rule::new(stringify!($name), &[$($premise,)* $($computed)?], $conclusion);
    };
}
