//! Files as people save them give the same answers as clean ones.

use std::io::Write;

use crate::support::Sandbox;
use unicode_normalization::UnicodeNormalization;

const GRAMMARS: [(&str, &str); 3] = [
    ("g.srcg", "# café\nS(X Y) -> N(X) V(Y)\nN(Zoë) -> eps\nV(\"rêve\") -> eps [0.5]\n"),
    ("g.tag", "# café\ndreams: (S N!\n  (V \"rêve\")) [0.5]\n(N Zoë)\n"),
    ("g.cfg", "# café\nS -> 'Zoë' \"rêve\" [0.5]\n"),
];
const INPUTS: &str = "Zoë rêve\nrêve Zoë\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(text.as_bytes()).unwrap();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("non-breaking spaces", text.replace(' ', "\u{A0}").into()),
        ("blank lines at the end", format!("{text}\n \t\n\n").into()),
        ("decomposed accents", text.nfd().collect::<String>().into()),
        ("gzip", zipped.finish().unwrap()),
    ]
}

#[test]
fn encodings_and_line_ends_change_no_answer() {
    let sandbox = Sandbox::new();
    for (name, text) in GRAMMARS {
        let answer = |inputs: &[u8]| {
            String::from_utf8(sandbox.run(&["parse", name, "--json", "--best"], inputs).stdout)
                .unwrap()
        };
        sandbox.write(name, text);
        let clean = answer(INPUTS.as_bytes());
        assert!(clean.contains("-0.693") && clean.contains("rejected"), "{clean}");
        for (variant, inputs) in variants(INPUTS) {
            assert_eq!(answer(&inputs), clean, "inputs with {variant}");
        }
        for (variant, bytes) in variants(text) {
            sandbox.write(name, bytes);
            assert_eq!(answer(INPUTS.as_bytes()), clean, "{name} with {variant}");
        }
    }
}

#[test]
fn text_from_a_slide_reads_as_typed_text_does() {
    let sandbox = Sandbox::new();
    for (name, typed, pasted) in [
        (
            "g.srcg",
            "S(X1X2) -> A'(X1,X2)\nA'(aX1,\"b\"X') -> A'(X1,X')\nA'(eps,eps) -> eps",
            "S(X₁X₂) ⟶ A′(X₁,X₂)\nA’(aX₁,“b”X′) --> A'(X1,X’)\nA′(ϵ,ε) → ε",
        ),
        ("g.tag", "(S A!)\n(A eps)\n(A a A* \"b\")", "(S A↓)\n(A ε)\n(A\u{A0}a A∗ „b“)"),
    ] {
        let [typed, pasted] = [typed, pasted].map(|text| {
            sandbox.write(name, text);
            sandbox.stdout(&["parse", name, "aabb", "--trees", "1"], "")
        });
        assert!(typed.starts_with("accepted"), "{typed}");
        assert_eq!(typed, pasted);
    }
}
