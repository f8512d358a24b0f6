//! A wake category from a letter, a word, a flight plan's `H/B744/L`, or an aircraft type.

use holdshort_framework::{Error, Result, Rules};

use super::aircraft;
use super::clock::bad;
use super::fields::plain;

/// Words, with what they stand for in `icao`, `uk` and `recat-eu`; `-` where that scheme leaves it open.
const WORDS: &[(&str, [&str; 3])] = &[
    ("super superheavy jumbo", ["J", "J", "A"]),
    ("heavy", ["H", "H", "-"]),
    ("upperheavy", ["H", "H", "B"]),
    ("lowerheavy", ["H", "H", "C"]),
    ("uppermedium upper", ["M", "U", "D"]),
    ("medium", ["M", "M", "-"]),
    ("lowermedium", ["M", "M", "E"]),
    ("small", ["-", "S", "-"]),
    ("light", ["L", "L", "F"]),
];

pub struct WakeReader<'a> {
    rules: &'a Rules,
    scheme: &'static str,
    categories: &'static [&'static str],
}

impl<'a> WakeReader<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let any = ("icao", &["J", "H", "U", "M", "S", "L", "A", "B", "C", "D", "E", "F", "G"][..]);
        let (scheme, categories) = rules.wake_scheme().map_or(any, |scheme| (scheme.name(), scheme.categories()));
        Self { rules, scheme, categories }
    }

    /// The category that a cell of the column `wake` or `type` gives.
    pub fn read(&self, text: &str) -> Result<String> {
        let parts: Vec<&str> = text.split('/').map(str::trim).collect();
        let found = match parts[..] {
            [only] => self.letter(only).or_else(|| self.word(only)).or_else(|| self.of_type(only)),
            [letter, aircraft] | [letter, aircraft, _] if letter.len() == 1 => self.of_plan(aircraft, letter),
            [aircraft, letter] => self.of_plan(aircraft, letter),
            _ => None,
        };
        found.map(str::to_owned).ok_or_else(|| self.unknown(text))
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
        self.rules.wake_of_type(aircraft).or_else(|| aircraft::category(aircraft, self.scheme))
    }

    /// A flight plan's letter is ICAO's, which says less than the type; and a last letter may be an equipment code.
    fn of_plan(&self, aircraft: &str, letter: &str) -> Option<&'a str> {
        let letter = letter.to_ascii_uppercase();
        let stated = self.letter(&letter).filter(|_| ["icao", "uk"].contains(&self.scheme) && "JHML".contains(&letter));
        let weight = |letter: &str| "LMHJ".find(letter);
        let is_heavier = aircraft::category(aircraft, "icao").is_some_and(|known| weight(&letter) > weight(known));
        stated.filter(|_| is_heavier).or_else(|| self.of_type(aircraft)).or(stated)
    }

    fn unknown(&self, text: &str) -> Error {
        let (scheme, categories) = (self.scheme, self.categories.join(", "));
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
