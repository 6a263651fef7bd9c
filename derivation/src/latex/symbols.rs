//! What LaTeX calls each character beyond ASCII.

use std::borrow::Cow;

pub(super) struct Symbol {
    /// For a formula.
    pub command: Cow<'static, str>,
    /// Whether TeX puts space around it, as it does for a relation or an operator.
    pub is_infix: bool,
    /// A command that it needs from amssymb or stmaryrd, and a likeness for a document that has not loaded them.
    pub fallback: Option<(&'static str, &'static str)>,
}

/// A Greek letter that looks like a Latin one has no command of its own.
#[rustfmt::skip]
const ORDINARY: &[(char, &str)] = &[
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ζ', r"\zeta"),
    ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"),
    ('ξ', r"\xi"), ('ο', "o"), ('π', r"\pi"), ('ρ', r"\rho"), ('ς', r"\varsigma"), ('σ', r"\sigma"), ('τ', r"\tau"),
    ('υ', r"\upsilon"), ('φ', r"\phi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"),
    ('ϵ', r"\epsilon"), ('ϑ', r"\vartheta"), ('ϕ', r"\phi"), ('ϖ', r"\varpi"), ('ϱ', r"\varrho"), ('µ', r"\mu"),
    ('Α', r"\mathrm{A}"), ('Β', r"\mathrm{B}"), ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('Ε', r"\mathrm{E}"), ('Ζ', r"\mathrm{Z}"),
    ('Η', r"\mathrm{H}"), ('Θ', r"\Theta"), ('Ι', r"\mathrm{I}"), ('Κ', r"\mathrm{K}"), ('Λ', r"\Lambda"), ('Μ', r"\mathrm{M}"),
    ('Ν', r"\mathrm{N}"), ('Ξ', r"\Xi"), ('Ο', r"\mathrm{O}"), ('Π', r"\Pi"), ('Ρ', r"\mathrm{P}"), ('Σ', r"\Sigma"),
    ('Τ', r"\mathrm{T}"), ('Υ', r"\Upsilon"), ('Φ', r"\Phi"), ('Χ', r"\mathrm{X}"), ('Ψ', r"\Psi"), ('Ω', r"\Omega"),
    ('⟨', r"\langle"), ('⟩', r"\rangle"), ('\u{2329}', r"\langle"), ('\u{232a}', r"\rangle"), ('\u{3008}', r"\langle"),
    ('\u{3009}', r"\rangle"), ('⟪', r"\langle\!\langle"), ('⟫', r"\rangle\!\rangle"), ('«', r"\langle\!\langle"),
    ('»', r"\rangle\!\rangle"), ('⌊', r"\lfloor"), ('⌋', r"\rfloor"), ('⌈', r"\lceil"), ('⌉', r"\rceil"),
    ('⦃', r"\{\!|"), ('⦄', r"|\!\}"), ('‖', r"\|"), ('…', r"\ldots"), ('⋯', r"\cdots"), ('⋮', r"\vdots"), ('⋱', r"\ddots"),
    ('¬', r"\neg"), ('⊤', r"\top"), ('⊥', r"\bot"), ('∀', r"\forall"), ('∃', r"\exists"), ('∅', r"\emptyset"),
    ('ℓ', r"\ell"), ('∞', r"\infty"), ('∂', r"\partial"), ('∇', r"\nabla"), ('∆', r"\Delta"), ('ℵ', r"\aleph"), ('℘', r"\wp"),
    ('♯', r"\sharp"), ('♭', r"\flat"), ('♮', r"\natural"), ('△', r"\triangle"), ('√', r"\surd"), ('♠', r"\spadesuit"),
    ('♣', r"\clubsuit"), ('♡', r"\heartsuit"), ('♢', r"\diamondsuit"), ('§', r"\S"), ('¶', r"\P"),
    ('∑', r"{\textstyle\sum}"), ('∏', r"{\textstyle\prod}"), ('∐', r"{\textstyle\coprod}"), ('⋃', r"{\textstyle\bigcup}"),
    ('⋂', r"{\textstyle\bigcap}"), ('⋀', r"{\textstyle\bigwedge}"), ('⋁', r"{\textstyle\bigvee}"), ('⨆', r"{\textstyle\bigsqcup}"),
    ('′', "{}'"), ('’', "{}'"), ('″', "{}''"), ('‴', "{}'''"), ('°', r"{}^{\circ}"),
    ('⁰', "{}^{0}"), ('¹', "{}^{1}"), ('²', "{}^{2}"), ('³', "{}^{3}"), ('⁴', "{}^{4}"), ('⁵', "{}^{5}"), ('⁶', "{}^{6}"),
    ('⁷', "{}^{7}"), ('⁸', "{}^{8}"), ('⁹', "{}^{9}"), ('⁺', "{}^{+}"), ('⁻', "{}^{-}"), ('ⁿ', "{}^{n}"), ('ⁱ', "{}^{i}"),
    ('ᵏ', "{}^{k}"), ('ℬ', r"\mathcal{B}"), ('ℰ', r"\mathcal{E}"), ('ℱ', r"\mathcal{F}"), ('ℋ', r"\mathcal{H}"),
    ('ℐ', r"\mathcal{I}"), ('ℒ', r"\mathcal{L}"), ('ℳ', r"\mathcal{M}"), ('ℛ', r"\mathcal{R}"), ('ℎ', "h"),
    ('✗', r"{\times}"), ('○', r"{\circ}"),
];

#[rustfmt::skip]
const INFIX: &[(char, &str)] = &[
    ('→', r"\rightarrow"), ('←', r"\leftarrow"), ('↔', r"\leftrightarrow"), ('↓', r"\downarrow"), ('↑', r"\uparrow"),
    ('⇒', r"\Rightarrow"), ('⇐', r"\Leftarrow"), ('⇔', r"\Leftrightarrow"), ('⇓', r"\Downarrow"), ('⇑', r"\Uparrow"),
    ('⟶', r"\longrightarrow"), ('⟵', r"\longleftarrow"), ('⟷', r"\longleftrightarrow"), ('⟹', r"\Longrightarrow"),
    ('⟸', r"\Longleftarrow"), ('⟺', r"\Longleftrightarrow"), ('↦', r"\mapsto"), ('⟼', r"\longmapsto"),
    ('↪', r"\hookrightarrow"), ('↩', r"\hookleftarrow"), ('⇀', r"\rightharpoonup"), ('⇁', r"\rightharpoondown"),
    ('↼', r"\leftharpoonup"), ('⇌', r"\rightleftharpoons"), ('↗', r"\nearrow"), ('↘', r"\searrow"), ('↙', r"\swarrow"),
    ('↖', r"\nwarrow"), ('↕', r"\updownarrow"), ('⇕', r"\Updownarrow"), ('↛', r"\not\rightarrow"), ('⇏', r"\not\Rightarrow"),
    ('⊢', r"\vdash"), ('⊣', r"\dashv"), ('⊨', r"\models"), ('⊧', r"\models"), ('⊬', r"\not\vdash"), ('⊭', r"\not\models"),
    ('∈', r"\in"), ('∉', r"\notin"), ('∋', r"\ni"), ('∌', r"\not\ni"), ('⊂', r"\subset"), ('⊃', r"\supset"), ('⊆', r"\subseteq"),
    ('⊇', r"\supseteq"), ('⊄', r"\not\subset"), ('⊈', r"\not\subseteq"), ('⊑', r"\sqsubseteq"), ('⊒', r"\sqsupseteq"),
    ('⋢', r"\not\sqsubseteq"), ('≠', r"\neq"), ('≤', r"\leq"), ('≥', r"\geq"), ('≰', r"\not\leq"), ('≱', r"\not\geq"),
    ('≮', r"\not<"), ('≯', r"\not>"), ('≪', r"\ll"), ('≫', r"\gg"), ('≺', r"\prec"), ('≻', r"\succ"), ('⪯', r"\preceq"),
    ('⪰', r"\succeq"), ('≡', r"\equiv"), ('≢', r"\not\equiv"), ('≈', r"\approx"), ('≉', r"\not\approx"), ('∼', r"\sim"),
    ('≁', r"\not\sim"), ('≃', r"\simeq"), ('≅', r"\cong"), ('≍', r"\asymp"), ('≐', r"\doteq"), ('∝', r"\propto"),
    ('≔', r"\mathrel{{:}{=}}"), ('∷', r"\mathrel{{:}{:}}"), ('⩴', r"\mathrel{{:}{:}{=}}"), ('∶', ":"),
    ('≝', r"\stackrel{\mathrm{def}}{=}"), ('≟', r"\stackrel{?}{=}"), ('∣', r"\mid"), ('∥', r"\parallel"), ('⋈', r"\bowtie"),
    ('×', r"\times"), ('÷', r"\div"), ('−', "-"), ('–', "-"), ('±', r"\pm"), ('∓', r"\mp"), ('·', r"\cdot"), ('⋅', r"\cdot"),
    ('•', r"\bullet"), ('∙', r"\bullet"), ('∘', r"\circ"), ('◦', r"\circ"), ('∗', r"\ast"), ('⋆', r"\star"), ('⋄', r"\diamond"),
    ('⊕', r"\oplus"), ('⊖', r"\ominus"), ('⊗', r"\otimes"), ('⊘', r"\oslash"), ('⊙', r"\odot"), ('∧', r"\wedge"), ('∨', r"\vee"),
    ('∪', r"\cup"), ('∩', r"\cap"), ('⊎', r"\uplus"), ('⊔', r"\sqcup"), ('⊓', r"\sqcap"), ('∖', r"\setminus"), ('⨿', r"\amalg"),
    ('▷', r"\triangleright"), ('◁', r"\triangleleft"), ('▹', r"\triangleright"), ('◃', r"\triangleleft"), ('▽', r"\bigtriangledown"),
    ('†', r"\dagger"), ('‡', r"\ddagger"), ('≀', r"\wr"), ('⧺', r"\mathbin{{+}\!\!{+}}"),
    // Without amssymb these two are defined, but as errors, so they ask for another of its symbols.
    ('⊏', r"\ifdefined\backepsilon\sqsubset\else\subset\fi"), ('⊐', r"\ifdefined\backepsilon\sqsupset\else\supset\fi"),
];

#[rustfmt::skip]
const ORDINARY_IN_PACKAGES: &[(char, &str, &str)] = &[
    ('⟦', r"\llbracket", r"[\!["), ('⟧', r"\rrbracket", r"]\!]"), ('⦇', r"\llparenthesis", r"(\!|"), ('⦈', r"\rrparenthesis", r"|\!)"),
    ('⌜', r"\ulcorner", r"\lceil"), ('⌝', r"\urcorner", r"\rceil"), ('⌞', r"\llcorner", r"\lfloor"), ('⌟', r"\lrcorner", r"\rfloor"),
    ('□', r"\square", BOX), ('◻', r"\square", BOX), ('☐', r"\square", BOX), ('■', r"\blacksquare", SLUG), ('∎', r"\blacksquare", SLUG),
    ('◇', r"\lozenge", r"\diamondsuit"), ('◊', r"\lozenge", r"\diamondsuit"), ('◆', r"\blacklozenge", r"\diamondsuit"),
    ('★', r"\bigstar", r"{\star}"), ('∄', r"\nexists", r"{\not\exists}"), ('⌀', r"\varnothing", r"\emptyset"),
    ('✓', r"\checkmark", r"\surd"), ('↯', r"\lightning", r"{\dagger}"), ('ϰ', r"\varkappa", r"\kappa"), ('ϝ', r"\digamma", "F"),
];
const BOX: &str = r"{\sqcap\mkern-12mu\sqcup}";
const SLUG: &str = r"\rule{1.2ex}{1.2ex}";

#[rustfmt::skip]
const INFIX_IN_PACKAGES: &[(char, &str, &str)] = &[
    ('↝', r"\rightsquigarrow", SQUIGGLE), ('⇝', r"\rightsquigarrow", SQUIGGLE), ('⤳', r"\rightsquigarrow", SQUIGGLE),
    ('⟿', r"\rightsquigarrow", SQUIGGLE), ('↭', r"\leftrightsquigarrow", r"\stackrel{\sim}{\leftrightarrow}"),
    ('↠', r"\twoheadrightarrow", r"\rightarrow\mkern-14mu\rightarrow"), ('↞', r"\twoheadleftarrow", r"\leftarrow\mkern-14mu\leftarrow"),
    ('↣', r"\rightarrowtail", r">\mkern-6mu\rightarrow"), ('⇉', r"\rightrightarrows", r"\stackrel{\textstyle\rightarrow}{\rightarrow}"),
    ('⇛', r"\Rrightarrow", r"\equiv\mkern-8mu>"), ('⤇', r"\Mapsto", r"\mid\joinrel\Rightarrow"),
    ('⟾', r"\Longmapsto", r"\mid\joinrel\Longrightarrow"), ('↤', r"\mapsfrom", r"\leftarrow\joinrel\mid"),
    ('⊸', r"\multimap", r"\relbar\joinrel\mathrel\circ"), ('↾', r"\upharpoonright", r"\mid"), ('⇊', r"\downdownarrows", r"\downarrow\downarrow"),
    ('⊩', r"\Vdash", r"\mid\joinrel\vdash"), ('≜', r"\triangleq", r"\stackrel{\triangle}{=}"), ('⩽', r"\leqslant", r"\leq"),
    ('⩾', r"\geqslant", r"\geq"), ('≼', r"\preccurlyeq", r"\preceq"), ('≽', r"\succcurlyeq", r"\succeq"),
    ('≲', r"\lesssim", r"\stackrel{<}{\sim}"), ('≳', r"\gtrsim", r"\stackrel{>}{\sim}"), ('⊊', r"\subsetneq", r"\subset"),
    ('⊋', r"\supsetneq", r"\supset"), ('⊲', r"\vartriangleleft", r"\triangleleft"), ('⊳', r"\vartriangleright", r"\triangleright"),
    ('⊴', r"\trianglelefteq", r"\mathrel{\underline{\triangleleft}}"), ('⊵', r"\trianglerighteq", r"\mathrel{\underline{\triangleright}}"),
    ('▶', r"\blacktriangleright", r"\triangleright"), ('▸', r"\blacktriangleright", r"\triangleright"),
    ('◀', r"\blacktriangleleft", r"\triangleleft"), ('∸', r"\dotminus", r"\mathbin{\dot{-}}"), ('⨾', r"\fatsemi", r"\mathbin{;}"),
    ('⨟', r"\fatsemi", r"\mathbin{;}"), ('⅋', r"\bindnasrepma", r"\mathbin{\wp}"), ('⊞', r"\boxplus", r"\oplus"),
    ('⊠', r"\boxtimes", r"\otimes"), ('⊛', r"\circledast", r"\ast"), ('∴', r"\therefore", r"\mathrel{.\dot{\ }.}"),
    ('∤', r"\nmid", r"\not\mid"), ('⫽', r"\sslash", r"\mathbin{/\!/}"), ('⫿', r"\talloblong", r"\mathbin{[\!]}"),
];
const SQUIGGLE: &str = r"\sim\joinrel\rightarrow";

/// Those that Unicode keeps apart from the rest of their alphabet.
const BLACKBOARD: &[(char, char)] =
    &[('ℂ', 'C'), ('ℍ', 'H'), ('ℕ', 'N'), ('ℙ', 'P'), ('ℚ', 'Q'), ('ℝ', 'R'), ('ℤ', 'Z')];

/// Each command for text, the letters that it makes, and those that it makes them from.
#[rustfmt::skip]
const ACCENTS: &[(&str, &str, &str)] = &[
    ("'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"), ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"), ("^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ("\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"), ("~", "ãñõÃÑÕ", "anoANO"), ("=", "āēīōūĀĒĪŌŪ", "aeiouAEIOU"),
    ("v", "čěňřšžČĚŇŘŠŽ", "cenrszCENRSZ"), ("c", "çşÇŞ", "csCS"), ("r", "åůÅŮ", "auAU"), ("u", "ăğĂĞ", "agAG"),
];
#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('ß', "ss"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"), ('ø', "o"), ('Ø', "O"), ('ı', "i"),
];

pub(super) fn symbol(character: char) -> Option<Symbol> {
    let in_latex = |table: &[(char, &'static str)], is_infix| {
        let &(_, command) = table.iter().find(|(own, _)| *own == character)?;
        Some(Symbol { command: command.into(), is_infix, fallback: None })
    };
    let in_packages = |table: &[(char, &'static str, &'static str)], is_infix| {
        let &(_, command, likeness) = table.iter().find(|(own, ..)| *own == character)?;
        Some(Symbol { command: command.into(), is_infix, fallback: Some((command, likeness)) })
    };
    in_latex(ORDINARY, false)
        .or_else(|| in_latex(INFIX, true))
        .or_else(|| in_packages(ORDINARY_IN_PACKAGES, false))
        .or_else(|| in_packages(INFIX_IN_PACKAGES, true))
        .or_else(|| styled_letter(character))
}

/// `ℕ`, `𝒟` or `𝑥`
fn styled_letter(character: char) -> Option<Symbol> {
    let counted_from = |styled_a: char, a: char| {
        (styled_a..).zip(a..).take(26).find(|(own, _)| *own == character).map(|(_, plain)| plain)
    };
    let apart = BLACKBOARD.iter().find(|(own, _)| *own == character).map(|(_, plain)| *plain);
    let (command, fallback) = if let Some(letter) = apart.or(counted_from('𝔸', 'A')) {
        (format!("\\mathbb{{{letter}}}"), Some((r"\mathbb", r"\mathbf")))
    } else if let Some(letter) = counted_from('𝒜', 'A') {
        (format!("\\mathcal{{{letter}}}"), None)
    } else {
        (counted_from('𝐴', 'A').or(counted_from('𝑎', 'a'))?.into(), None)
    };
    Some(Symbol { command: command.into(), is_infix: false, fallback })
}

/// A Latin letter that TeX's own fonts can set, for text.
pub(super) fn letter(character: char) -> Option<String> {
    let accented = ACCENTS.iter().find_map(|(accent, letters, plain)| {
        let (_, plain) = letters.chars().zip(plain.chars()).find(|(own, _)| *own == character)?;
        Some(format!("\\{accent}{{{plain}}}"))
    });
    let whole = LETTERS.iter().find(|(own, _)| *own == character);
    accented.or(whole.map(|(_, command)| format!("{{\\{command}}}")))
}
