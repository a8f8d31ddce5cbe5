//! Runs a pass with the widest vector instructions that the processor has.
//!
//! The benchmark includes this file, to report the choice.

use multiversion::multiversion;
use multiversion::target::match_target;

/// Gives `work` the name of the instructions. Only what is inlined into this function gets them, so
/// `work` and all that it calls must be `#[inline(always)]`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
pub fn vectorized<T, F: FnOnce(&'static str) -> T>(work: F) -> T {
    work(match_target! {
        "x86_64+avx512bw" => "AVX-512",
        "x86_64+avx2" => "AVX2",
        _ => "portable",
    })
}
