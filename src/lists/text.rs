//! Words as lists spell them, and as messages count them.

use holdshort_framework::Error;

pub const SECONDS: &[&str] = &["s", "sec", "secs", "second", "seconds"];
pub const MINUTES: &[&str] = &["min", "mins", "minute", "minutes"];

pub const UTC: &str = "utc z zulu gmt";
/// As [`says`] takes them.
pub const CANCELLED: &str = "cancel* cncl cnld annul* geannuleerd gestrichen storniert avlyst kansellert inställd aflyst peruttu \
    odwołan* zrušen* törölve anulat* iptal отмен* 取消 欠航 결항";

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

/// Whether a text has one of these words, which are in lower case. `depIata` and `dep_iata` both have `dep`. A word
/// with `*` stands for all that start so, and one in a script without blanks may stand anywhere.
pub fn says(text: &str, known: &str) -> bool {
    let own = words(text);
    known.split_whitespace().any(|known| match known.strip_suffix('*') {
        Some(start) => own.iter().any(|word| word.starts_with(start)),
        None if known.starts_with(|c: char| c >= '\u{3040}') => text.contains(known),
        None => own.iter().any(|word| word == known),
    })
}

/// In lower case.
pub fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut before) = (String::with_capacity(text.len() + 4), ' ');
    for letter in text.chars() {
        spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        before = letter;
    }
    spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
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
