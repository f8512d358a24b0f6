//! Words as lists spell them, and as messages count them.

use holdshort_framework::Error;

pub const SECONDS: &[&str] = &["s", "sec", "secs", "second", "seconds"];
pub const MINUTES: &[&str] = &["min", "mins", "minute", "minutes"];

pub const CANCELLED: &[&str] =
    &["cancelled", "canceled", "cncl", "cnld", "cancelado", "cancellato", "annulliert", "annulé", "geannuleerd"];

/// A header without case, spacing, punctuation or a remark in brackets.
pub fn plain(header: &str) -> String {
    let name = header.split(['(', '[']).next().filter(|name| !name.trim().is_empty()).unwrap_or(header);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a header is one of `names`, which are [`plain`] and set apart by blanks, with or without a unit after it.
pub fn is_among(header: &str, names: &str) -> bool {
    forms(header).any(|form| names.split_whitespace().any(|name| name == form))
}

/// A header in [`plain`] form, and again without its unit if it ends in one.
pub fn forms(header: &str) -> impl Iterator<Item = String> {
    let last_word = header.rfind([' ', '_']).map(|at| header.split_at(at));
    let is_unit =
        |word: &str| has_word(word, SECONDS) || has_word(word, MINUTES) || has_word(word, &["utc", "z", "hhmm"]);
    let forms = [Some(header), last_word.filter(|(_, word)| is_unit(word)).map(|(name, _)| name)];
    forms.into_iter().flatten().map(plain)
}

/// Whether a text holds one of these words, as `taxi (min)` holds `min`.
pub fn has_word(text: &str, words: &[&str]) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|own| words.iter().any(|word| own.eq_ignore_ascii_case(word)))
}

/// Whether a cell says that it has no value.
pub fn is_no_value(cell: &str) -> bool {
    const NO_VALUE: &[&str] = &[
        "", "na", "n/a", "#n/a", "<na>", "null", "none", "nil", "nan", "nat", "\\n", "-", "--", "---", "----", "--:--",
        "–", "—",
    ];
    // In capitals, these are the airports of Nadi and Natal.
    const CODES: [&str; 2] = ["NAN", "NAT"];
    cell.len() <= 5 && !CODES.contains(&cell) && NO_VALUE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// What is wrong with a cell. The cause is worded to follow "this is".
pub fn bad(cause: &str, remedy: &str) -> Error {
    Error::new(cause).with_remedy(remedy)
}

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
