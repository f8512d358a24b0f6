//! Whole numbers as people and programs write them.

use std::borrow::Cow;

/// `60`, `+60`, `60.0`, `60,00` or `1e+05`. Three zeros after a short number could be thousands, and are refused.
pub fn whole(text: &str) -> Option<i64> {
    if let Ok(number) = without_zero_fraction(text).replace('−', "-").parse() {
        return Some(number);
    }
    // A long number in this form has lost its last digits.
    let number: f64 = text.parse().ok().filter(|_| text.contains(['e', 'E']))?;
    (number.fract() == 0.0 && number.abs() < 1e7).then_some(number as i64)
}

/// A whole number that was saved as a decimal, without that; any other text as it is.
pub fn without_zero_fraction(text: &str) -> &str {
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    match text.split_once(['.', ',']) {
        Some((whole, zeros))
            if is_number(whole.trim_start_matches('-'))
                && zeros.bytes().all(|byte| byte == b'0')
                && !is_grouped(text) =>
        {
            whole
        }
        _ => text,
    }
}

const GROUP_MARKS: [char; 7] = [',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}'];

fn is_grouped(text: &str) -> bool {
    let mut groups = text.trim_start_matches('-').split(GROUP_MARKS);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = groups
        .next()
        .is_some_and(|first| is_digits(first) && (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && text.contains(GROUP_MARKS) && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// What `1,000` and `1.000` mean in a set of cells, which only the other cells can show.
#[derive(Clone, Copy, PartialEq)]
pub enum Marks {
    Thousands,
    Decimals,
    Unclear,
}

impl Marks {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let numbers = cells
            .filter(|cell| !cell.is_empty() && cell.chars().all(|c| c.is_ascii_digit() || GROUP_MARKS.contains(&c)));
        let (mut grouped, others) =
            (numbers.clone().filter(|cell| is_grouped(cell)), numbers.filter(|cell| !is_grouped(cell)));
        let can_only_be_thousands = |cell: &str| cell.len() > 7 || !cell.contains([',', '.']);
        let is_short = |cell: &str| cell.len() <= 3 && !cell.contains(GROUP_MARKS);
        if grouped.any(can_only_be_thousands) || (others.clone().count() > 0 && others.clone().all(is_short)) {
            Self::Thousands
        } else if others.clone().any(|cell| cell.contains([',', '.'])) {
            Self::Decimals
        } else {
            Self::Unclear
        }
    }

    pub fn remove(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Thousands if is_grouped(text) => text.replace(GROUP_MARKS, "").into(),
            Self::Decimals if is_grouped(text) && text.ends_with("000") => text[..text.len() - 4].into(),
            _ => text.into(),
        }
    }
}
