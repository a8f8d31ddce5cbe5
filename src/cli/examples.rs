//! The example grammars, built into the binary.

use anyhow::{Result, bail};

use super::Status;
use super::output::Output;
use crate::base::text::closest;

macro_rules! examples {
    ($($name:literal,)+) => { &[$(($name, include_str!(concat!("../../grammars/", $name)))),+] };
}

const EXAMPLES: &[(&str, &str)] = examples![
    "abc.tig",
    "anbncn.srcg",
    "anbncn.ta",
    "anbncndn.tag",
    "anbnecndn.srcg",
    "ancbn.tag",
    "catalan.srcg",
    "garden-path.srcg",
    "copy.srcg",
    "copy.tag",
    "cross-serial.srcg",
    "eight.mctag",
    "english.ftag",
    "english.tag",
    "english.tig",
    "extraposition.mctag",
    "interleaved.srcg",
    "pseudoknot.srcg",
    "shift-reduce.ta",
    "swiss.srcg",
    "triple.srcg",
    "www.mctag",
];

pub fn find(name: &str) -> Option<&'static str> {
    EXAMPLES.iter().find(|&&(known, _)| known == name).map(|&(_, text)| text)
}

pub fn show(name: Option<&str>, output: &Output) -> Result<Status> {
    let Some(name) = name else {
        for (name, text) in EXAMPLES {
            let language = text.lines().next().unwrap_or_default().trim_start_matches("# ");
            output.write(format!("{name:21}{language}\n"))?;
        }
        return Ok(Status::Success);
    };
    let names = EXAMPLES.iter().map(|&(name, _)| name);
    let similar = names.clone().find(|known| known.starts_with(name)).or(closest(name, names));
    match (find(name), similar) {
        (Some(text), _) => output.write(text).map(|()| Status::Success),
        (None, Some(similar)) => bail!("there is no example `{name}`; did you mean `{similar}`?"),
        (None, None) => bail!("there is no example `{name}`; `tarec examples` lists them"),
    }
}
