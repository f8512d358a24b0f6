//! The departure route in a cell that holds a flight plan's whole route.

use std::collections::{BTreeSet, HashMap};

use crate::lists::columns::profile::is_route;
use crate::lists::text::is_digits;

/// Whether a text is a chain of routes, points and airways, such as `NORTH2 ALPHA L1 BRAVO`.
pub fn is_whole_route(text: &str) -> bool {
    let words: Vec<&str> = text.split([' ', '.']).filter(|word| !word.is_empty()).collect();
    let is_code = |word: &&str| !word.contains(char::is_lowercase);
    let is_way = |word: &&str| *word == "DCT" || (word.contains(|c: char| c.is_ascii_digit()) && !is_digits(word));
    words.len() >= 3 && words.iter().all(is_code) && words.iter().any(is_way)
}

/// Its routes, points and airways, after the airport, the runway, the speed and the level.
fn legs(route: &str) -> impl Iterator<Item = &str> {
    let is_speed_and_level =
        |word: &str| word.len() >= 7 && word.starts_with(['N', 'K', 'M']) && word.get(1..4).is_some_and(is_digits);
    let is_airport = |word: &str| word.len() == 4 && word.bytes().all(|letter| letter.is_ascii_uppercase());
    let is_runway = |word: &str| {
        let number = word.trim_start_matches(['R', 'W', 'Y']).trim_end_matches(['L', 'R', 'C']);
        number.is_empty() || (number.len() == 2 && is_digits(number))
    };
    let words = route.split([' ', '.']).filter_map(|word| word.trim_start_matches(['-', '+']).split('/').next());
    let words = words.filter(move |word| !["DCT", "SID"].contains(word) && !is_speed_and_level(word));
    let words: Vec<&str> = words.collect();
    // A point may have four letters too, but no airway starts at an airport.
    let is_airway = |word: &&str| word.contains(|c: char| c.is_ascii_digit()) && !is_route(word) && !is_runway(word);
    let is_before =
        |&at: &usize| is_runway(words[at]) || (is_airport(words[at]) && !words.get(at + 1).is_some_and(is_airway));
    let first = (0..words.len()).take_while(is_before).count();
    words.into_iter().skip(first)
}

/// The departure routes of a list's whole routes, of which some name the SID and some only the point where it ends.
pub struct Routes<'a>(HashMap<&'a str, BTreeSet<&'a str>>);

impl<'a> Routes<'a> {
    pub fn of(routes: impl Iterator<Item = &'a str>) -> Self {
        let mut by_point = HashMap::<&str, BTreeSet<&str>>::new();
        for mut legs in routes.map(legs) {
            let Some(sid) = legs.next().filter(|leg| is_route(leg)) else { continue };
            let name = sid.split(|c: char| c.is_ascii_digit()).next().unwrap_or(sid);
            for point in legs.next().into_iter().chain([name]) {
                by_point.entry(point).or_default().insert(sid);
            }
        }
        Self(by_point)
    }

    /// Empty where several routes lead to its first point, so that it gets the most cautious gaps.
    pub fn sid(&self, route: &'a str) -> &'a str {
        let first = legs(route).next().unwrap_or(route);
        self.0.get(first).map_or(first, |sids| sids.first().filter(|_| sids.len() == 1).copied().unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_leg_of_a_route() {
        let all = [
            "N0450F350 NORTH2 ALPHA L1 BRAVO",
            "DCT ALPHA/N0440F330 L1 BRAVO",
            "EGCC/23R WESTA1A WESTA L10",
            "KJFK.DEEZZ5.CANDR.J60",
            "EGCC RW23R WESTA2B WESTA L10",
            "WESTA L10 ALPHA",
            "DCT OSCAR L1",
            "KOKO UL9 ALPHA",
        ];
        let routes = Routes::of(all.into_iter());
        assert_eq!(
            all.map(|route| routes.sid(route)),
            ["NORTH2", "NORTH2", "WESTA1A", "DEEZZ5", "WESTA2B", "", "OSCAR", "KOKO"]
        );
        assert!(!is_whole_route("North by west") && !is_whole_route("LOS ANGELES CA") && !is_whole_route("ALPHA 2 B"));
    }
}
