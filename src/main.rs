//! The `holdshort` program.

fn main() -> std::process::ExitCode {
    holdshort::main()
}
