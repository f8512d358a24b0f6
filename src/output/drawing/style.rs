//! What all drawings of a layout share.

use holdshort_framework::Role;
use minijinja::HtmlEscape;

use crate::terminal::printable;

pub fn escaped(text: &str) -> String {
    HtmlEscape(&printable(text)).to_string()
}

/// Its fill and its outline.
pub fn colours(role: Role) -> (&'static str, &'static str) {
    match role {
        Role::Queue => ("#f1f1ee", "#77776f"),
        Role::Position => ("#e6f0f8", "#2d6a9a"),
        _ => ("#fdf3d0", "#a07d10"),
    }
}
