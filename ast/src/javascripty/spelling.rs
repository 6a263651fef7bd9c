//! Numbers and strings as JavaScript spells them.

use std::fmt::{self, Write};

/// `"" + number`, by which negative zero is `"0"`.
pub fn number_to_string(number: f64) -> String {
    ryu_js::Buffer::new().format(number).into()
}

/// UTF-16 code units as a string literal.
pub struct Quoted<I>(pub I);

impl<I: Iterator<Item = u16> + Clone> fmt::Display for Quoted<I> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('"')?;
        for decoded in char::decode_utf16(self.0.clone()) {
            match decoded {
                Ok(special @ ('"' | '\\')) => write!(out, "\\{special}")?,
                Ok('\n') => out.write_str("\\n")?,
                Ok('\t') => out.write_str("\\t")?,
                Ok(plain) if crate::text::picture(plain) == plain => out.write_char(plain)?,
                Ok(control) => write!(out, "\\u{:04x}", control as u32)?,
                Err(lone) => write!(out, "\\u{:04x}", lone.unpaired_surrogate())?,
            }
        }
        out.write_char('"')
    }
}

/// The value of a numeral with no sign: decimal, or after `0x`, `0o` or `0b`.
pub fn parse_unsigned(numeral: &str) -> Option<f64> {
    let radix = match numeral.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        // Rust would also take a sign, `inf` and `nan`.
        _ => {
            return numeral
                .starts_with(|first: char| first.is_ascii_digit() || first == '.')
                .then(|| numeral.parse().ok())?;
        }
    };
    // Digits past the first hundred bits can only break a tie, so the rounding is done once, at the end.
    let (mut leading, mut scale) = (0_u128, 1.0);
    for digit in numeral[2..].chars() {
        let digit = u128::from(digit.to_digit(radix)?);
        if leading < 1 << 100 {
            leading = leading * u128::from(radix) + digit;
        } else {
            (leading, scale) = (leading | digit.min(1), scale * f64::from(radix));
        }
    }
    (numeral.len() > 2).then_some(leading as f64 * scale)
}
