//! The `holdshort` program.

/// A search makes many small tables, and is about a tenth quicker with this allocator than with the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    holdshort::main()
}
