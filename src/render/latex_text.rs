//! Any text as LaTeX that pdflatex sets with no package and in any font encoding.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use crate::base::text::{DOT_ABOVE, DOT_BELOW, subscript_digit, superscript_digit};

const GREEK: [&str; 25] = [
    r"\alpha",
    r"\beta",
    r"\gamma",
    r"\delta",
    r"\varepsilon",
    r"\zeta",
    r"\eta",
    r"\theta",
    r"\iota",
    r"\kappa",
    r"\lambda",
    r"\mu",
    r"\nu",
    r"\xi",
    "o",
    r"\pi",
    r"\rho",
    r"\varsigma",
    r"\sigma",
    r"\tau",
    r"\upsilon",
    r"\varphi",
    r"\chi",
    r"\psi",
    r"\omega",
];
const CAPITAL_GREEK: [&str; 25] = [
    "A",
    "B",
    r"\Gamma",
    r"\Delta",
    "E",
    "Z",
    "H",
    r"\Theta",
    "I",
    "K",
    r"\Lambda",
    "M",
    "N",
    r"\Xi",
    "O",
    r"\Pi",
    "P",
    "",
    r"\Sigma",
    "T",
    r"\Upsilon",
    r"\Phi",
    "X",
    r"\Psi",
    r"\Omega",
];

fn in_math(c: char) -> Option<&'static str> {
    Some(match c {
        'α'..='ω' => GREEK[c as usize - 'α' as usize],
        'Α'..='Ω' => CAPITAL_GREEK[c as usize - 'Α' as usize],
        DOT_ABOVE => r"{}^{\bullet}",
        DOT_BELOW => r"{}_{\bullet}",
        '•' => r"\bullet",
        '→' => r"\rightarrow",
        '↓' => r"\downarrow",
        '⊥' => r"\bot",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        'ϵ' => r"\epsilon",
        '′' => "{}'",
        '<' => "<",
        '>' => ">",
        '|' => "|",
        '*' | '∗' => "*",
        '\\' => r"\backslash",
        '{' => r"\{",
        '}' => r"\}",
        _ => return None,
    })
}

fn in_text(c: char) -> Option<&'static str> {
    Some(match c {
        '#' => r"\#",
        '$' => r"\$",
        '%' => r"\%",
        '&' => r"\&",
        '_' => r"\_",
        '^' => r"\^{}",
        '~' => r"\~{}",
        '"' => r#"\texttt{\char34}"#,
        // Braces keep these from forming ligatures, and from being read as an optional argument.
        '`' => "{`}{}",
        '\'' | '’' => "{'}{}",
        '-' => "-{}",
        '[' => "{[}",
        ']' => "{]}",
        '\t' => r"\quad{}",
        '…' => r"\dots{}",
        '‘' => "{`}{}",
        '“' => "{``}",
        '”' => "{''}",
        '–' => "{--}",
        '—' => "{---}",
        '¡' => "{!`}",
        '¿' => "{?`}",
        'ß' => r"\ss{}",
        'æ' => r"\ae{}",
        'Æ' => r"\AE{}",
        'œ' => r"\oe{}",
        'Œ' => r"\OE{}",
        'ø' => r"\o{}",
        'Ø' => r"\O{}",
        'ł' => r"\l{}",
        'Ł' => r"\L{}",
        'ı' => r"\i{}",
        _ => return None,
    })
}

/// A Latin letter with one accent that every font has.
fn accented(c: char) -> Option<String> {
    let [letter, mark] = *c.nfd().collect::<Vec<char>>() else { return None };
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30A}\u{30B}\u{30C}\u{323}\u{327}";
    let (_, command) =
        marks.chars().zip("`'^~=u.\"rHvdc".chars()).find(|&(known, _)| known == mark)?;
    letter.is_ascii_alphabetic().then(|| format!("\\{command}{{{letter}}}"))
}

/// A character that pdflatex has no glyph for is given by its code point.
pub fn escape(text: &str) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        let scripts =
            [('_', subscript_digit as fn(char) -> Option<char>), ('^', superscript_digit)];
        if let Some((mark, digit)) = scripts.into_iter().find(|(_, digit)| digit(c).is_some()) {
            // The comma of β₁,₀ is part of the subscript.
            let run = rest
                .split(|c| digit(c).is_none() && c != ',')
                .next()
                .unwrap_or(rest)
                .trim_end_matches(',');
            _ = write!(
                out,
                "${{}}{mark}{{{}}}$",
                run.chars().map(|c| digit(c).unwrap_or(c)).collect::<String>()
            );
            length = run.len();
        } else if let Some(symbol) = in_math(c) {
            _ = write!(out, "${{{symbol}}}$");
        } else if let Some(known) = in_text(c).map(str::to_owned).or_else(|| accented(c)) {
            out += &known;
        } else if c == ' ' || c.is_ascii_graphic() {
            out.push(c);
        } else {
            _ = write!(out, r"{{\tiny[U+{:04X}]}}", u32::from(c));
        }
        rest = &rest[length..];
    }
    out
}
