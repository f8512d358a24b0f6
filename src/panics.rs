//! Turns a panic in a plugin or a library into a message.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// What `work` returns, or what it panicked with.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        text.unwrap_or("no message").to_owned()
    })
}

/// Whoever catches a panic reports it, so the default report is shown only when a backtrace is asked for.
pub fn silence_default_report() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|setting| setting == "0") {
        std::panic::set_hook(Box::new(|_| {}));
    }
}
