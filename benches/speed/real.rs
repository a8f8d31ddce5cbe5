//! Other people's grammars, which are not part of this project. `data` has them under `real/`.

use std::fs::{File, read_to_string};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::measure::{file, median, middle, once};

/// The inputs of a conformance suite, one a line.
pub fn inputs(data: &Path, suite: &str) -> String {
    let suite: Value = serde_json::from_str(
        &read_to_string(data.join(format!("conformance/{suite}.jsonl"))).unwrap(),
    )
    .unwrap();
    suite["cases"]
        .as_array()
        .unwrap()
        .iter()
        .map(|case| case["input"].as_str().unwrap().to_owned() + "\n")
        .collect()
}

fn suite(grammar: &Path, inputs: &str) {
    for flags in [&[][..], &["--count"]] {
        println!(
            "{} sentences {flags:?}: {}",
            inputs.lines().count(),
            median(5, grammar, inputs, flags)
        );
    }
}

pub fn xtag(data: &Path) {
    let grammar = data.join("real/xtag/xtag.tag");
    suite(&grammar, &inputs(data, "xtag"));
    // Ten copies, each with words of its own, so that they share no more than a larger lexicon would.
    let text = read_to_string(&grammar).unwrap();
    let copy = |number: usize| text.replace(" \"", &format!(" \"{number}"));
    let larger = file("xtag-10.tag", &(0..10).map(copy).collect::<String>());
    println!("loading: {}", median(21, &grammar, "ε", &[]));
    println!("loading ten times as much: {}", median(5, &larger, "ε", &[]));
}

pub fn minimalist(data: &Path) {
    suite(&data.join("real/larsonian/larsonian.srcg"), &inputs(data, "larsonian"));
}

pub fn alpino(data: &Path) {
    let folder = data.join("real/alpino");
    let (grammar, short) =
        (folder.join("alpino.rules"), read_to_string(folder.join("upto25.txt")).unwrap());
    let settings: [&[&str]; 3] = [&["--best"], &["--best", "--jobs", "2"], &[]];
    let mut runs = settings.map(|_| Vec::new());
    let mut peer = None;
    for round in 0..5 {
        settings
            .iter()
            .zip(&mut runs)
            .for_each(|(flags, runs)| runs.push(once(&grammar, &short, flags)));
        if round == 2 {
            peer = discodop(data, &folder.join("upto25.txt"));
        }
    }
    let [one, two, verdicts] = runs.map(middle);
    println!("up to 25 tags, --best: {one}");
    println!(
        "up to 25 tags, --best, two jobs: {two}; {:.2} times as fast",
        one.seconds / two.seconds
    );
    println!("up to 25 tags, verdict only: {verdicts}");
    match peer {
        Some(seconds) => println!(
            "disco-dop, pruned: {seconds:.1} s; tarec is {:.1} times as fast",
            seconds / one.seconds
        ),
        None => println!("disco-dop: skipped, set TAREC_DISCODOP_PYTHON"),
    }
    let long = read_to_string(folder.join("26to40.txt")).unwrap();
    for flags in [&["--timeout", "10", "--best"][..], &["--timeout", "10"]] {
        let run = median(3, &grammar, &long, flags);
        println!("26 to 40 tags {flags:?}: {run}; the slowest took {:.2} s", run.slowest);
    }
}

/// The processor seconds that disco-dop's pruned search takes, without loading its grammars.
fn discodop(data: &Path, sentences: &Path) -> Option<f64> {
    let mut command = Command::new(std::env::var_os("TAREC_DISCODOP_PYTHON")?);
    command
        .arg(data.join("tools/time-discodop"))
        .arg("pruned")
        .stdin(File::open(sentences).unwrap())
        .stdout(Stdio::null());
    let summary = String::from_utf8(command.output().unwrap().stderr).unwrap();
    let seconds = summary.split_whitespace().nth_back(1).and_then(|word| word.parse().ok());
    Some(seconds.unwrap_or_else(|| panic!("disco-dop did not finish: {summary}")))
}
