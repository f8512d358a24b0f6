//! A wake category from a letter, a word, a flight plan's `H/B744/L`, or an aircraft type.

use holdshort_framework::{Error, Result, Rules};

use super::{names, types};
use crate::lists::text::{bad, plain};

const OF_ANY_SCHEME: &[&str] = &["J", "H", "U", "M", "S", "L", "A", "B", "C", "D", "E", "F", "G", "I"];

/// Words, with what they stand for in `icao`, `uk` and `recat-eu`; `-` where that scheme leaves it open.
const WORDS: &[(&str, [&str; 3])] = &[
    ("super superheavy jumbo", ["J", "J", "A"]),
    ("heavy", ["H", "H", "-"]),
    ("upperheavy", ["H", "H", "B"]),
    ("lowerheavy", ["H", "H", "C"]),
    ("uppermedium upper um", ["M", "U", "D"]),
    ("medium", ["M", "M", "-"]),
    ("lowermedium lm", ["M", "M", "E"]),
    ("small", ["-", "S", "-"]),
    ("light", ["L", "L", "F"]),
];

pub struct WakeReader<'a> {
    rules: &'a Rules,
    scheme: &'static str,
    categories: &'static [&'static str],
}

/// A type's category under the rules.
pub fn wake_of_type(rules: &Rules, aircraft: &str) -> Result<String> {
    let reader = WakeReader::new(rules);
    let unknown = || {
        Error::new(format!("the category of the type `{aircraft}` is not known"))
            .with_remedy("write an ICAO designator such as `A320`, or add the type under `[aircraft]` in the rules")
    };
    reader.of_type(aircraft).map(str::to_owned).ok_or_else(unknown)
}

impl<'a> WakeReader<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let of_rules = rules.wake_scheme().map(|scheme| (scheme.name(), scheme.categories()));
        let (scheme, categories) = of_rules.unwrap_or(("icao", OF_ANY_SCHEME));
        Self { rules, scheme, categories }
    }

    /// Takes the letters of the other schemes too, as they are.
    pub fn lenient(self) -> Self {
        Self { categories: OF_ANY_SCHEME, ..self }
    }

    /// The category that a cell of the column `wake` or `type` gives.
    pub fn read(&self, text: &str) -> Result<&'a str> {
        let found = match flight_plan(text) {
            Some((aircraft, letter)) => self.of_plan(aircraft, letter),
            None => self.letter(text).or_else(|| self.word(text)).or_else(|| self.of_type(text)),
        };
        found.ok_or_else(|| self.unknown(text))
    }

    /// Whether the cell names a type of aircraft that is known, whatever else it holds.
    pub fn knows_type(&self, text: &str) -> bool {
        let aircraft = flight_plan(text).map_or(text, |(aircraft, _)| aircraft);
        self.rules.wake_of_type(aircraft).is_some() || !names::types_of(aircraft).is_empty()
    }

    /// Whether the category rests on a letter after an unknown type, where it may as well stand for equipment.
    pub fn rests_on_suffix(&self, text: &str) -> bool {
        let is_suffix = |(aircraft, _): (&str, &str)| text.starts_with(aircraft) && !text.contains('-');
        flight_plan(text).is_some_and(is_suffix) && !self.knows_type(text)
    }

    fn letter(&self, text: &str) -> Option<&'a str> {
        let key = plain(text);
        let letter = ["category", "cat", "group"].iter().find_map(|word| key.strip_prefix(word)).unwrap_or(&key);
        self.categories.iter().copied().find(|category| category.eq_ignore_ascii_case(letter))
    }

    fn word(&self, text: &str) -> Option<&'a str> {
        let column = ["icao", "uk", "recat-eu"].iter().position(|scheme| *scheme == self.scheme)?;
        let row = WORDS.iter().find(|(words, _)| words.split(' ').any(|word| word == plain(text)))?;
        Some(row.1[column]).filter(|letter| *letter != "-")
    }

    fn of_type(&self, aircraft: &str) -> Option<&'a str> {
        self.rules.wake_of_type(aircraft).or_else(|| self.in_scheme(aircraft, self.scheme))
    }

    /// The category that all the types which a name may stand for have in common.
    fn in_scheme(&self, aircraft: &str, scheme: &str) -> Option<&'a str> {
        let own = |designator| self.rules.wake_of_type(designator).filter(|_| scheme == self.scheme);
        let of_types = names::types_of(aircraft).into_iter().map(|it| own(it).or(types::category(it, scheme)));
        of_types.reduce(|all, next| all.filter(|_| all == next))?
    }

    /// A flight plan's letter is ICAO's, which says less than the type; and a last letter may be an equipment code.
    fn of_plan(&self, aircraft: &str, letter: &str) -> Option<&'a str> {
        let letter = letter.to_ascii_uppercase();
        let stated = self.letter(&letter).filter(|_| ["icao", "uk"].contains(&self.scheme) && "JHML".contains(&letter));
        let weight = |letter: &str| "LMHJ".find(letter);
        let is_heavier = self.in_scheme(aircraft, "icao").is_some_and(|known| weight(&letter) > weight(known));
        stated.filter(|_| is_heavier).or_else(|| self.of_type(aircraft)).or(stated)
    }

    fn unknown(&self, text: &str) -> Error {
        let (scheme, categories) = (self.scheme, self.categories.join(", "));
        if self.knows_type(text) {
            let remedy =
                "name the type itself with `--map type:FROM=TO`, or add it under `[aircraft]` in the rules file";
            return bad(&format!("a family without one category in the scheme `{scheme}`"), remedy);
        }
        if text.contains(|c: char| c.is_ascii_digit()) || text.len() == 4 && text == text.to_uppercase() {
            let remedy = "add it under `[aircraft]` in the rules file, or give `--map type:FROM=TO` or `--default wake=CATEGORY`";
            return bad("an aircraft type that the table does not know", remedy);
        }
        let remedy = format!(
            "use {categories}; say what a value stands for with `--map wake:FROM=TO`, or choose other `--rules`"
        );
        bad(&format!("not a wake category of the scheme `{scheme}`"), &remedy)
    }
}

/// The type and the letter beside it, in `H/B744/L`, `B738/M` or a whole field such as `B738/M-SDFGIRWY/S`.
fn flight_plan(text: &str) -> Option<(&str, &str)> {
    let mut parts = text.trim_start_matches('-').split('/').map(str::trim);
    let (first, second) = (parts.next()?, parts.next()?);
    Some(if first.len() == 1 { (second, first) } else { (first, second.split('-').next().unwrap_or(second)) })
}
