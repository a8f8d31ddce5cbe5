//! The files of other tools, each read as that tool means it.

pub mod course;
pub mod fcfg;
mod leaves;
pub mod mcfg;
pub mod nltk;
pub mod productions;
pub mod rustomata;
pub mod toolbox;
pub mod treebank;
pub mod tulipac;
mod unquoted;
pub mod xmg;
pub mod xtag;
