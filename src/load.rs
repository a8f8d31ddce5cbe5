//! From a path to what the file holds: gzip, the lexicon beside it, and the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::automaton::tape::Reading;
use crate::base::diagnostic::{Report, Source};
use crate::base::id::Id;
use crate::base::limits::{Limit, Limits, MAX_FILE_BYTES};
use crate::compile::Strategy;
use crate::engine::Engine;
use crate::grammar::Terminal;
use crate::read::decode::{GZIP_MAGIC, decode};
use crate::read::{self, Content, Notation};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub notation: Option<Notation>,
    pub start: Option<String>,
    pub lexicon: Option<PathBuf>,
    pub limits: Limits,
}

/// A file that could not be read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}", path.display())]
pub struct Unreadable {
    pub path: PathBuf,
    pub source: io::Error,
}

#[derive(Default)]
pub struct Loaded {
    /// `None` if the report has errors.
    pub content: Option<Content>,
    pub sources: Vec<Source>,
    pub report: Report,
}

/// Unpacks `reader` if it starts as gzip does, whatever its name.
pub fn unzipped<'a>(mut reader: impl Read + Send + 'a) -> io::Result<Box<dyn Read + Send + 'a>> {
    // One byte at a time, since an interactive reader may have no second one yet.
    let mut start = Vec::new();
    while start.len() < 2
        && GZIP_MAGIC.starts_with(&start)
        && reader.by_ref().take(1).read_to_end(&mut start)? > 0
    {}
    let is_gzip = start == GZIP_MAGIC;
    let whole = io::Cursor::new(start).chain(reader);
    Ok(if is_gzip { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) })
}

impl Options {
    pub fn load(&self, path: &Path) -> Result<Loaded, Unreadable> {
        let mut loaded = Loaded::default();
        self.add_file(path, &mut loaded)?;
        self.finish(Some(path), loaded)
    }

    /// As `load`, for a file called `name` that is already in memory.
    pub fn load_bytes(&self, name: &str, bytes: &[u8]) -> Result<Loaded, Unreadable> {
        let mut loaded = Loaded::default();
        let added = self.add(name, bytes, None, &mut loaded);
        added.map_err(|source| Unreadable { path: name.into(), source })?;
        self.finish(None, loaded)
    }

    fn add_file(&self, path: &Path, loaded: &mut Loaded) -> Result<(), Unreadable> {
        let mut add = || {
            // A file can be read twice, so one that is too large need never be held.
            let size = path
                .is_file()
                .then(|| size_of_content(unzipped(File::open(path)?)?, 0))
                .transpose()?;
            self.add(&path.display().to_string(), File::open(path)?, size, loaded)
        };
        add().map_err(|source| Unreadable { path: path.to_owned(), source })
    }

    /// `size` is that of the content, if it is known.
    fn add(
        &self,
        name: &str,
        file: impl Read + Send,
        size: Option<usize>,
        loaded: &mut Loaded,
    ) -> io::Result<()> {
        // Decoding holds up to three copies of the text.
        let (room, mut bytes) = (MAX_FILE_BYTES.min(self.limits.memory / 3), Vec::new());
        let size = match size.filter(|&size| size > room) {
            Some(size) => size,
            None => {
                let mut reader = unzipped(file)?;
                let kept = reader.by_ref().take(room as u64).read_to_end(&mut bytes)?;
                size_of_content(reader, kept)?
            }
        };
        if size > room {
            let memory = Limit::Memory(self.limits.memory);
            loaded.report.limit(None, if size > MAX_FILE_BYTES { Limit::FileSize } else { memory });
            bytes = Vec::new();
        }
        loaded.sources.push(decode(name, bytes, loaded.sources.len() as u8, &mut loaded.report));
        Ok(())
    }

    /// The readers can tell this of a grammar. An automaton has to be run, if it is small.
    fn accepts_nothing(&self, content: &Content) -> bool {
        let meter = self.limits.meter().at_most(2 << 20);
        let words: Vec<Reading> =
            Terminal::all(content.terminals().len()).map(Reading::plain).collect();
        let run = || {
            Engine::new(content, Strategy::Textbook, meter)
                .and_then(|engine| engine.shortest(&words, false, &meter))
        };
        content.grammar().is_none() && content.bytes() < 1 << 20 && matches!(run(), Ok(None))
    }

    fn finish(&self, path: Option<&Path>, mut loaded: Loaded) -> Result<Loaded, Unreadable> {
        if loaded.report.errors() > 0 {
            return Ok(loaded);
        }
        let Some(notation) =
            self.notation.or_else(|| read::detect(&loaded.sources[0], &mut loaded.report))
        else {
            return Ok(loaded);
        };
        if matches!(notation, Notation::Discodop | Notation::Rparse) {
            if let Some(lexicon) = self.lexicon.clone().or_else(|| lexicon_beside(path?)) {
                self.add_file(&lexicon, &mut loaded)?;
            }
        } else if self.lexicon.is_some() {
            let hint = "only the .rules of disco-dop and the .rcg of rparse and treetools have one";
            loaded.report.error(None, "this notation takes no lexicon").hint(hint);
        }
        if loaded.report.errors() == 0 {
            let Loaded { sources, report, .. } = &mut loaded;
            loaded.content =
                read::read(sources, notation, self.start.as_deref(), report, self.limits.meter());
        }
        if loaded.content.as_ref().is_some_and(|content| self.accepts_nothing(content)) {
            let hint = "a run accepts when thread ε is in the initial state and its only \
                subthread is in the final one, so it needs a PUSH such as `S -> [S]A`";
            loaded.report.warn(None, "the language is empty").hint(hint);
        }
        loaded.report.sort();
        Ok(loaded)
    }
}

/// The bytes already `read` and those that follow, counted no further than just past the limit.
fn size_of_content(rest: impl Read, read: usize) -> io::Result<usize> {
    let mut rest = rest.take((MAX_FILE_BYTES + 1 - read) as u64);
    Ok(read + io::copy(&mut rest, &mut io::sink())? as usize)
}

/// `NAME.lex` or `NAME.lex.gz` for `NAME.rules` or `NAME.rules.gz`.
fn lexicon_beside(rules: &Path) -> Option<PathBuf> {
    let is_zipped = rules.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let rules = if is_zipped { rules.with_extension("") } else { rules.to_owned() };
    let endings = if is_zipped { ["lex.gz", "lex"] } else { ["lex", "lex.gz"] };
    let endings = endings.into_iter().chain(["LEX", "LEX.GZ", "LEX.gz"]);
    endings.map(|ending| rules.with_extension(ending)).find(|path| path.exists())
}
