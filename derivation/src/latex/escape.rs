//! Text to LaTeX. The output is all ASCII, and nothing that a user wrote becomes a command.

/// A run of code with no space in it may break after this many characters.
const LONGEST_WORD: usize = 40;

/// Program text, in typewriter type.
pub fn code(text: &str) -> String {
    let mut latex = String::from("\\impCode{");
    let (mut word, mut line) = (0, 0);
    for character in text.chars() {
        (word, line) = (if character == ' ' { 0 } else { word + 1 }, line + 1);
        match character {
            ' ' => latex += "\\ ",
            '\\' | '{' | '}' | '_' | '^' | '~' | '#' | '$' | '%' | '&' | '"' | '`' => {
                latex += &format!("{{\\char{}}}", character as u32)
            }
            '\'' => latex += "\\textquotesingle{}",
            // A font would join these to what follows, as it makes a dash of `--`.
            '-' | '<' | '>' | ',' | '!' | '?' if text.len() > 1 => {
                latex += &format!("{character}\\kern0pt ")
            }
            '!'..='~' => latex.push(character),
            _ if let Some(accented) = accented(character) => latex += &accented,
            _ => {
                latex += &symbol(character)
                    .map_or(format!("{{\\tiny U+{:04X}}}", character as u32), |name| {
                        format!("\\ensuremath{{{name}}}")
                    })
            }
        }
        // TeX reads a line at a time, into a buffer of fixed size.
        if word == LONGEST_WORD || line > 1000 {
            latex += "\\allowbreak%\n";
            (word, line) = (0, 0);
        }
    }
    latex + "}"
}

/// In small capitals, as far as it is letters.
pub fn rule_name(name: &str) -> String {
    let letter = |character: char| match character {
        _ if character.is_ascii_alphanumeric() || " -?".contains(character) => character.into(),
        _ => format!("\\ensuremath{{{{}}{}}}", schema(&character.to_string())),
    };
    format!("\\impRuleName{{{}}}", name.chars().map(letter).collect::<String>())
}

/// A letter with an accent that TeX's own fonts can set.
fn accented(character: char) -> Option<String> {
    const ACCENTS: &[(char, &str)] =
        &[('\'', "áéíóúÁÉÍÓÚ"), ('`', "àèìòùÀÈÌÒÙ"), ('^', "âêîôûÂÊÎÔÛ"), ('"', "äëïöüÄËÏÖÜ")];
    ACCENTS.iter().find_map(|(accent, letters)| {
        let (_, plain) =
            letters.chars().zip("aeiouAEIOU".chars()).find(|(letter, _)| *letter == character)?;
        Some(format!("\\{accent}{{{plain}}}"))
    })
}

/// A side condition, which mixes mathematics with the user's names.
pub(super) fn condition(text: &str) -> String {
    let is_notation =
        |character: char| symbol(character).or(subscript(character).map(|_| "")).is_some();
    let word = |word: &str| -> String {
        let characters: Vec<char> = word.chars().collect();
        let runs = characters
            .chunk_by(|one, next| is_notation(*one) == is_notation(*next))
            .map(String::from_iter);
        match word {
            "dom" => "\\mathop{\\mathrm{dom}}".into(),
            "=" | "<" | ">" => word.into(),
            _ => runs
                .map(|run| {
                    if run.starts_with(is_notation) {
                        format!("{{}}{}", schema(&run))
                    } else {
                        code(&run)
                    }
                })
                .collect(),
        }
    };
    let is_spaced =
        |word: &str| ["dom", "=", "<", ">", "≠", "≤", "≥", "∈", "∉", "×", "÷"].contains(&word);
    let words: Vec<&str> = text.split(' ').collect();
    let gap = |at: usize| {
        if at == 0 || is_spaced(words[at]) || is_spaced(words[at - 1]) { " " } else { "\\ " }
    };
    (0..words.len()).map(|at| gap(at).to_string() + &word(words[at])).collect()
}

/// The project's own notation, as mathematics: single letters are variables and words are not.
pub(super) fn schema(text: &str) -> String {
    let mut latex = String::new();
    let mut characters = text.chars().peekable();
    let mut after_word = false;
    while let Some(first) = characters.next() {
        // TeX refuses a second subscript or prime on one letter.
        let is_after_letter = latex.trim_end().ends_with(char::is_alphabetic);
        let next = characters.peek().copied();
        let is_before = |wanted| next == Some(wanted);
        let mut run = |belongs: fn(&char) -> bool| -> String {
            [first].into_iter().chain(std::iter::from_fn(|| characters.next_if(belongs))).collect()
        };
        let piece = match first {
            _ if first.is_ascii_alphabetic() => match run(char::is_ascii_alphabetic) {
                letter if letter.len() == 1 => letter,
                word if word == word.to_uppercase() => {
                    format!("\\textsc{{{}}}", word.to_lowercase())
                }
                word => format!("\\textrm{{{word}}}"),
            },
            _ if subscript(first).is_some() => format!(
                "{}_{{{}}}",
                if is_after_letter { "" } else { "{}" },
                run(|next| subscript(*next).is_some())
                    .chars()
                    .filter_map(subscript)
                    .collect::<String>()
            ),
            '|' if is_before('-') => characters.next().map_or(String::new(), |_| "\\vdash ".into()),
            '-' if is_before('>') => {
                characters.next().map_or(String::new(), |_| "\\rightarrow ".into())
            }
            '=' | '<' | '>' | '!' | '&' | '|' => match run(|next| "=>&|".contains(*next)) {
                relation if relation.len() == 1 && !"!&".contains(first) => relation,
                operator => format!("\\mathbin{{{}}}", code(&operator)),
            },
            ' ' if after_word
                || characters.peek().is_some_and(char::is_ascii_alphanumeric)
                    && latex
                        .ends_with(|last: char| last.is_alphanumeric() || "}'?".contains(last)) =>
            {
                "\\ ".into()
            }
            '{' | '}' => format!("\\{first}"),
            '′' | '″' | '‴' if latex.ends_with(' ') && !is_after_letter => {
                format!("{{}}{}", schema(&first.to_string()))
            }
            '′' => "'".into(),
            '″' => "''".into(),
            '‴' => "'''".into(),
            '⟶' if characters.next_if_eq(&'*').is_some() => "\\longrightarrow^{*} ".into(),
            '⇓' => "\\impEval ".into(),
            '0'..='9'
            | ' '
            | '('
            | ')'
            | '['
            | ']'
            | ','
            | ';'
            | ':'
            | '.'
            | '+'
            | '-'
            | '*'
            | '/'
            | '?' => first.into(),
            _ => symbol(first).map_or_else(|| code(&first.to_string()), |name| format!("{name} ")),
        };
        after_word = piece.starts_with("\\textrm");
        latex += &piece;
    }
    latex
}

fn subscript(character: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉ₙₘᵢ₋₊"
        .chars()
        .zip("0123456789nmi-+".chars())
        .find(|pair| pair.0 == character)
        .map(|pair| pair.1)
}

#[rustfmt::skip]
fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '⟨' => r"\langle", '⟩' => r"\rangle", '⇓' => r"\Downarrow", '→' => r"\rightarrow",
        '⟶' => r"\longrightarrow", '↦' => r"\mapsto", '⊢' => r"\vdash", '∈' => r"\in", '∉' => r"\notin",
        '≠' => r"\neq", '≤' => r"\leq", '≥' => r"\geq", '×' => r"\times", '÷' => r"\div", '¬' => r"\neg",
        '⊕' => r"\oplus", '…' => r"\ldots", '⋯' => r"\cdots", '⋮' => r"\vdots",
        '⇒' => r"\Rightarrow", '⟹' => r"\Longrightarrow", '←' => r"\leftarrow", '↔' => r"\leftrightarrow",
        '↓' => r"\downarrow", '↑' => r"\uparrow", '⇑' => r"\Uparrow", '↪' => r"\hookrightarrow", '⊨' => r"\models",
        '⊣' => r"\dashv", '∧' => r"\wedge", '∨' => r"\vee", '⊤' => r"\top", '⊥' => r"\bot", '∀' => r"\forall",
        '∃' => r"\exists", '∅' => r"\emptyset", '·' => r"\cdot", '•' => r"\bullet", '∘' => r"\circ", '⊗' => r"\otimes",
        '∪' => r"\cup", '∩' => r"\cap", '⊂' => r"\subset", '⊃' => r"\supset", '⊆' => r"\subseteq", '⊑' => r"\sqsubseteq",
        '≡' => r"\equiv", '≈' => r"\approx", '∼' => r"\sim", '▷' => r"\triangleright", '∗' => r"\ast", '−' => "-",
        '⟦' => r"{[\![}", '⟧' => r"{]\!]}", 'ℓ' => r"\ell", '∞' => r"\infty",
        'α' => r"\alpha", 'β' => r"\beta", 'γ' => r"\gamma", 'δ' => r"\delta", 'ε' => r"\varepsilon", 'η' => r"\eta",
        'θ' => r"\theta", 'κ' => r"\kappa", 'λ' => r"\lambda", 'μ' => r"\mu", 'ν' => r"\nu", 'ξ' => r"\xi", 'π' => r"\pi",
        'ρ' => r"\rho", 'σ' => r"\sigma", 'τ' => r"\tau", 'φ' => r"\phi", 'ψ' => r"\psi", 'ω' => r"\omega",
        'Γ' => r"\Gamma", 'Δ' => r"\Delta", 'Θ' => r"\Theta", 'Λ' => r"\Lambda", 'Π' => r"\Pi", 'Σ' => r"\Sigma",
        'Ψ' => r"\Psi", 'Ω' => r"\Omega",
        _ => return None,
    })
}
