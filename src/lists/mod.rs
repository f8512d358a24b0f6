//! The one reader of flight lists, in the forms that people have them.
//!
//! Bytes become rows (`container`), rows a table (`table`), headers fields (`fields`), and cells flights (`flights`).

mod aircraft;
mod bad_cells;
mod clock;
mod container;
mod date;
mod delimited;
mod expansion;
mod fields;
mod files;
mod flights;
mod json;
mod moment;
mod number;
mod plan;
mod reading;
mod sheet;
mod table;
mod taxi;
mod times;
mod wake;

pub use flights::{Needs, read};
pub use plan::{PLAN_FORMAT, read_plan};
pub use reading::Reading;

/// Up to a few of `items`, and how many more there are.
pub fn some_of<T: std::fmt::Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A count with its noun.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
