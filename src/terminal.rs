//! Messages on standard error. Users' text never reaches a terminal as control codes.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

/// One line of text, with control and direction codes spelt out, and the two characters that XML forbids.
pub fn printable(text: &str) -> String {
    let is_code = |c: char| {
        c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars().map(|c| if is_code(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

pub fn say(message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    // There is nobody left to tell if standard error is closed.
    let _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

pub fn warn(message: impl Display) {
    say(format_args!("warning: {}", printable(&message.to_string())));
}

/// Each as a line of its own, whatever it holds.
pub fn say_lines(lines: &[String]) {
    if !lines.is_empty() {
        say(lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n"));
    }
}

/// For what an experiment would otherwise repeat for each of its runs.
pub fn say_once(lines: Vec<String>) {
    static SAID: Mutex<BTreeSet<Vec<String>>> = Mutex::new(BTreeSet::new());
    if SAID.lock().unwrap_or_else(PoisonError::into_inner).insert(lines.clone()) {
        say_lines(&lines);
    }
}
