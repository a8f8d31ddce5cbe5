//! Totals, surprisal and entropy.

use std::fs::read_to_string;
use std::path::Path;

use serde_json::Value;

use crate::measure::{file, median};
use crate::real::inputs;

const WORD_BY_WORD: [&str; 3] = ["--surprisal", "--entropy", "--json"];

pub fn real(data: &Path) {
    let (mut seconds, mut sentences) = (0.0, 0);
    for line in read_to_string(data.join("conformance/totals/ccpc.jsonl")).unwrap().lines() {
        let suite: Value = serde_json::from_str(line).unwrap();
        let (grammar, cases) =
            (suite["path"].as_str().unwrap(), suite["cases"].as_array().unwrap());
        let inputs: String =
            cases.iter().map(|case| case["input"].as_str().unwrap().to_owned() + "\n").collect();
        let flags = [&WORD_BY_WORD[..], &["--words"]].concat();
        seconds += median(5, &data.join(grammar), &inputs, &flags).seconds;
        sentences += cases.len();
    }
    println!("CCPC's grammars, {sentences} sentences {WORD_BY_WORD:?}: {seconds:.3} s");
    let grammar = data.join("real/alpino-words/pcfg.rules.gz");
    let inputs = inputs(data, "totals/alpino-pcfg");
    for flags in [&["--count"][..], &["--total"], &WORD_BY_WORD] {
        println!("Alpino PCFG {flags:?}: {}", median(3, &grammar, &inputs, flags));
    }
}

pub fn deterministic() {
    let counting = "S(XeY) -> A(X,Y)\nA(aXb, cYd) -> A(X,Y) [0.5]\nA(ε, ε) -> ε [0.5]";
    let counting = file("counting.srcg", counting);
    let list = file("list.srcg", "S(aX) -> S(X) [0.5]\nS(ε) -> ε [0.5]");
    for n in [25_000, 250_000] {
        let [a, b, c, d] = ["a", "b", "c", "d"].map(|letter| letter.repeat(n));
        for (grammar, input) in [(&counting, format!("{a}{b}e{c}{d}")), (&list, a.repeat(4))] {
            for flags in [&["--total", "--json"][..], &WORD_BY_WORD] {
                let (name, run) = (grammar.file_name().unwrap(), median(3, grammar, &input, flags));
                println!("{}, {} tokens {flags:?}: {run}", name.display(), input.len());
            }
        }
    }
}
