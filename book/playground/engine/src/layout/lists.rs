//! Changes a list that may have a comment on each line.
//!
//! The comment behind an entry's comma is stored before the next entry, or at the list's end.

use toml_edit::{Array, Value};

pub fn push(list: &mut Array, name: &str) {
    let end = list.trailing().as_str().unwrap_or_default().to_owned();
    let Some((of_the_last, rest)) = end.split_once('\n') else { return list.push(name) };
    list.push_formatted(Value::from(name).decorated(format!("{of_the_last}\n    "), ""));
    list.set_trailing(format!("\n{rest}"));
}

/// The entry's own comments go with it.
pub fn remove(list: &mut Array, index: usize) {
    let before = before(&list.remove(index));
    let after = list.get(index).map_or_else(|| list.trailing().as_str().unwrap_or_default().to_owned(), self::before);
    let joined = match (before.split_once('\n'), after.split_once('\n')) {
        (Some((of_the_earlier, _)), Some((_, of_the_later))) => format!("{of_the_earlier}\n{of_the_later}"),
        (None, Some((_, of_the_later))) => format!("\n{of_the_later}"),
        (None, None) if index == list.len() => after,
        (_, None) => before,
    };
    match list.get_mut(index) {
        Some(next) => next.decor_mut().set_prefix(joined),
        None => list.set_trailing(joined),
    }
}

fn before(entry: &Value) -> String {
    entry.decor().prefix().and_then(|it| it.as_str()).unwrap_or_default().to_owned()
}
