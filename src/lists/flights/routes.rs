//! The departure route in a cell that holds a flight plan's whole route.

use crate::lists::text::is_digits;

/// Whether a text is a chain of routes, points and airways, such as `NORTH2 ALPHA L1 BRAVO`.
pub fn is_whole_route(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_code = |word: &&str| !word.contains(char::is_lowercase);
    let is_way = |word: &&str| *word == "DCT" || (word.contains(|c: char| c.is_ascii_digit()) && !is_digits(word));
    words.len() >= 3 && words.iter().all(is_code) && words.iter().any(is_way)
}

/// Its first route or point, after the speed and level.
pub fn first_leg(route: &str) -> &str {
    let is_speed_and_level =
        |word: &str| word.len() >= 7 && word.starts_with(['N', 'K', 'M']) && word.get(1..4).is_some_and(is_digits);
    let mut legs = route.split_whitespace().map(|word| word.trim_start_matches('-'));
    let first = legs.find(|word| *word != "DCT" && !is_speed_and_level(word));
    first.and_then(|leg| leg.split('/').next()).unwrap_or(route)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_leg_of_a_route() {
        assert_eq!(first_leg("N0450F350 NORTH2 ALPHA L1 BRAVO"), "NORTH2");
        assert_eq!(first_leg("DCT ALPHA/N0440F330 L1 BRAVO"), "ALPHA");
        assert!(!is_whole_route("North by west") && !is_whole_route("LOS ANGELES CA") && !is_whole_route("ALPHA 2 B"));
    }
}
