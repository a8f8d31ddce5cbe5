fn main() -> std::process::ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    return_large_blocks_at_once();
    tarec::command_line(&std::env::args_os().collect::<Vec<_>>()).into()
}

/// Left to itself, glibc keeps freed charts and copies growing ones, which took the process half
/// again above `--max-memory`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn return_large_blocks_at_once() {
    // SAFETY: this sets a tuning parameter, and no other thread exists yet.
    unsafe { libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20) };
}
