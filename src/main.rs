//! The `chainage` command.

fn main() -> std::process::ExitCode {
    chainage::cli::main()
}
