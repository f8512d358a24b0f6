//! Ctrl-C and its kin end a search with the best so far.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

const SIGHUP: i32 = 1;
const INTERRUPTED: i32 = 130;

/// A flag that the first signal sets. The second ends the program.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    set_on_interrupt(&flag);
    flag
}

/// A signal that the caller has chosen to ignore, as `nohup` does, stays ignored.
pub fn set_on_interrupt(interrupt: &Arc<AtomicBool>) {
    let signals = match ignored_signals() {
        Some(ignored) => [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|it| ignored >> (it - 1) & 1 == 0).collect(),
        None => vec![SIGINT, SIGTERM],
    };
    for signal in signals {
        // Without a handler the signal ends the program, which loses no file.
        let _ = flag::register_conditional_shutdown(signal, INTERRUPTED, interrupt.clone())
            .and_then(|_| flag::register(signal, interrupt.clone()));
    }
}

/// A bit for each, where the system tells.
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}
