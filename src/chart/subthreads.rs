//! The live subthreads of an item, as a value of eight bytes that compares by identity.

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::{LineId, mix, table_bytes};
use crate::automaton::ThreadLabel;
use crate::base::id::{append, bytes};

/// Set where `rest` numbers a cell. Otherwise `rest` is the label of the only subthread, so the
/// usual cases of none and one need no table.
const CELL: u32 = 1 << 31;

/// A list of labels with closed lines, the highest label first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subthreads {
    line: LineId,
    rest: u32,
}

impl Subthreads {
    pub const NONE: Self = Self { line: LineId::NONE, rest: 0 };

    #[inline]
    pub fn bits(self) -> u64 {
        u64::from(self.line.0) << 32 | u64::from(self.rest)
    }
}

type Cell = (ThreadLabel, Subthreads);

fn hash((label, tail): Cell) -> u64 {
    mix(label.0, 0, tail.bits())
}

#[derive(Default)]
pub struct SubthreadTable {
    cells: Vec<Cell>,
    numbers: HashTable<u32>,
}

impl SubthreadTable {
    #[inline]
    fn split(&self, list: Subthreads) -> Option<(ThreadLabel, LineId, Subthreads)> {
        let line = list.line.get()?;
        let (label, tail) = match list.rest & CELL {
            0 => (ThreadLabel(list.rest), Subthreads::NONE),
            _ => self.cells[(list.rest & !CELL) as usize],
        };
        Some((label, line, tail))
    }

    pub fn iter(&self, mut list: Subthreads) -> impl Iterator<Item = (ThreadLabel, LineId)> {
        std::iter::from_fn(move || {
            let (label, line, tail) = self.split(list)?;
            list = tail;
            Some((label, line))
        })
    }

    /// The line of the subthread `label`, or `NONE`.
    #[inline]
    pub fn line(&self, list: Subthreads, label: ThreadLabel) -> LineId {
        self.iter(list).find(|&(found, _)| found == label).map_or(LineId::NONE, |(_, line)| line)
    }

    /// `list` with `line` for the subthread `label`, or without that subthread if it is `NONE`.
    #[inline]
    pub fn with(&mut self, list: Subthreads, label: ThreadLabel, line: LineId) -> Subthreads {
        if list == Subthreads::NONE || list.rest == label.0 {
            return self.join(label, line, Subthreads::NONE);
        }
        self.rebuild(list, label, line)
    }

    fn rebuild(&mut self, mut list: Subthreads, label: ThreadLabel, line: LineId) -> Subthreads {
        let mut higher = SmallVec::<[(ThreadLabel, LineId); 4]>::new();
        while let Some((found, its_line, tail)) = self.split(list).filter(|head| head.0 >= label) {
            higher.extend((found > label).then_some((found, its_line)));
            list = tail;
        }
        let list = self.join(label, line, list);
        higher.into_iter().rev().fold(list, |tail, (label, line)| self.join(label, line, tail))
    }

    #[inline]
    fn join(&mut self, label: ThreadLabel, line: LineId, tail: Subthreads) -> Subthreads {
        match (line, tail) {
            (LineId::NONE, _) => tail,
            (_, Subthreads::NONE) => Subthreads { line, rest: label.0 },
            _ => Subthreads { line, rest: CELL | self.intern((label, tail)) },
        }
    }

    fn intern(&mut self, cell: Cell) -> u32 {
        let cells = &mut self.cells;
        let same = |&n: &u32| cells[n as usize] == cell;
        let entry = self.numbers.entry(hash(cell), same, |&n| hash(cells[n as usize]));
        *entry.or_insert_with(|| append::<LineId, _>(cells, cell).0).get()
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn truncate(&mut self, len: usize) {
        if len == 0 {
            super::empty(&mut self.numbers);
            self.cells.clear();
        }
        for (cell, number) in self.cells.drain(len..).zip(len as u32..) {
            if let Ok(entry) = self.numbers.find_entry(hash(cell), |&n| n == number) {
                entry.remove();
            }
        }
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.cells) + table_bytes(&self.numbers)
    }
}
