//! The `chainage` command.

fn main() -> std::process::ExitCode {
    keep_freed_memory();
    chainage::cli::main()
}

/// glibc hands a large block back to the kernel when it is freed, so the next one takes its page
/// faults anew. Once it has seen a block freed, it keeps blocks up to that size for reuse, which
/// saves a third of all faults.
fn keep_freed_memory() {
    /// Just under the most that glibc will learn. It is never touched, so it costs nothing.
    const BLOCK: usize = 31 << 20;
    if cfg!(target_env = "gnu") {
        let mut block = Vec::<u8>::new();
        std::hint::black_box((block.try_reserve_exact(BLOCK).is_ok(), block));
    }
}
