//! Best parses, verdicts and explanations with the grammars of the Alpino Treebank.

use std::fs::{File, read_to_string};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::measure::{instructions, median, middle, once};

struct Corpus {
    name: &'static str,
    grammar: PathBuf,
    sentences: String,
}

impl Corpus {
    fn of_tags(data: &Path, name: &'static str) -> Self {
        let folder = data.join("real/alpino");
        let sentences = read_to_string(folder.join(name)).unwrap();
        Self { name, grammar: folder.join("alpino.rules"), sentences }
    }

    /// The first `count` sentences whose length is `wanted`.
    fn of_words(data: &Path, name: &'static str, count: usize, wanted: fn(usize) -> bool) -> Self {
        let folder = data.join("real/alpino-words");
        let all = read_to_string(folder.join("sentences.txt")).unwrap();
        let chosen = all.split_inclusive('\n').filter(|line| wanted(line.split(' ').count()));
        Self {
            name,
            grammar: folder.join("plcfrs.rules.gz"),
            sentences: chosen.take(count).collect(),
        }
    }

    fn of_143_sentences(data: &Path) -> Self {
        Self::of_words(data, "up to 40 words", 143, |length| length <= 40)
    }

    /// The settings take turns, so that a busy moment of the machine falls on all. Gives the seconds
    /// of the first.
    fn time(&self, settings: &[&[&str]]) -> f64 {
        let mut runs = vec![Vec::new(); settings.len()];
        for _ in 0..5 {
            for (flags, runs) in settings.iter().zip(&mut runs) {
                runs.push(once(&self.grammar, &self.sentences, flags));
            }
        }
        let runs: Vec<_> = runs.into_iter().map(middle).collect();
        for (flags, run) in settings.iter().zip(&runs) {
            println!("{} {flags:?}: {run}; the slowest took {:.2} s", self.name, run.slowest);
        }
        runs[0].seconds
    }
}

pub fn alpino(data: &Path) {
    for name in ["upto25.txt", "26to40.txt"] {
        let own = Corpus::of_tags(data, name).time(&[&["--best"], &["--best", "--jobs", "2"], &[]]);
        match discodop(data, &data.join("real/alpino").join(name)) {
            Some(peer) => {
                println!("disco-dop, pruned: {peer:.1} s, {:.1} times as long", peer / own)
            }
            None => println!("disco-dop: skipped, set TAREC_DISCODOP_PYTHON"),
        }
    }
    let Corpus { grammar, sentences, .. } = Corpus::of_tags(data, "26to40.txt");
    let longest = sentences.lines().max_by_key(|line| line.split(' ').count()).unwrap();
    // With an unknown token after it, the explanation is what `next` says of the input.
    let run = median(5, &grammar, &format!("{longest} unknown"), &["--explain"]);
    println!("--explain after 40 tags: {run}");
}

pub fn alpino_words(data: &Path) {
    Corpus::of_143_sentences(data).time(&[&["--best"], &[]]);
    let long = Corpus::of_words(data, "over 40 words", usize::MAX, |length| length > 40);
    long.time(&[&["--best"], &["--best", "--timeout", "1"], &["--best", "--timeout", "0.1"]]);
}

/// On every tenth sentence, since valgrind is slow.
pub fn in_instructions(data: &Path) {
    let of_tags = ["upto25.txt", "26to40.txt"].map(|name| Corpus::of_tags(data, name));
    for corpus in of_tags.into_iter().chain([Corpus::of_143_sentences(data)]) {
        let sample: String = corpus.sentences.split_inclusive('\n').step_by(10).collect();
        for flags in [&["--best"][..], &[]] {
            let Some(count) = instructions(&corpus.grammar, &sample, flags) else {
                return println!("skipped: install valgrind");
            };
            println!("{} {flags:?}: {:.0} million instructions", corpus.name, count / 1e6);
        }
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
