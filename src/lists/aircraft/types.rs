//! Wake categories of common aircraft types, by ICAO designator.
//!
//! The table is model-labelled, from each type's mass and wingspan and the schemes' published class limits.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The schemes, in the order of each row's letters.
pub const SCHEMES: [&str; 4] = ["icao", "uk", "recat-eu", "icao-groups"];

const TYPES: &[([&str; 4], &str)] = &[
    (["J", "J", "A", "A"], "A388"),
    (["H", "J", "A", "B"], "A124"),
    (
        ["H", "H", "B", "B"],
        "A332 A333 A337 A338 A339 A342 A343 A345 A346 A359 A35K B741 B742 B743 B744 B748 B74R B74S BLCF \
        B772 B773 B778 B779 B77L B77W B788 B789 B78X C5M IL96",
    ),
    (["H", "H", "C", "C"], "A306 A30B A310 A3ST A400 B762 B763 B764 C17 DC10 DC87 E767 IL76 IL86 K35R L101 MD11"),
    (["H", "U", "C", "C"], "B703 IL62"),
    (["M", "U", "C", "D"], "B752 B753 T204"),
    (
        ["M", "M", "D", "D"],
        "A318 A319 A320 A321 A19N A20N A21N AN12 B721 B722 B736 B737 B738 B739 B37M B38M B39M B3XM BCS1 \
        BCS3 C130 C30J C919 E290 E295 MC23 MD81 MD82 MD83 MD87 MD88 MD90 P8 T154",
    ),
    (
        ["M", "M", "E", "E"],
        "A148 B712 B732 B733 B734 B735 DC91 DC92 DC93 DC94 DC95 E190 E195 E275 F100 GA6C GA7C GA8C GL5T GL7T GLEX GLF5 GLF6 SU95",
    ),
    (["M", "M", "E", "F"], "AJ27 B461 B462 B463 CRJX RJ1H RJ70 RJ85"),
    (["M", "S", "E", "E"], "AN24 AN26 AN72 ATP C27J C295 FA6X DH8D DHC7 F50 F70 GA5C MA60"),
    (
        ["M", "S", "E", "F"],
        "AT44 AT45 AT46 AT72 AT73 AT75 AT76 CL60 CN35 CRJ1 CRJ2 CRJ7 CRJ9 DH8C E135 E145 E170 E35L E45X E75L \
        E75S F900 FA7X FA8X GLF2 GLF3 GLF4 SB20",
    ),
    (["M", "S", "E", "G"], "C700 CL30 CL35 E550 F2TH FA50 G280"),
    (["M", "L", "E", "F"], "AT43 DH8A DH8B"),
    (["M", "L", "E", "G"], "C750 E545 J328"),
    (["M", "L", "F", "F"], "SF34"),
    (
        ["M", "L", "F", "G"],
        "ASTR B190 BE40 BE4W FA10 FA20 G150 GALX H25C HA4T LJ55 SH33 SH36 SW4 WW24 C25C C560 C56X C650 C680 C68A D328 E120 E55P H25B JS32 JS41 LJ31 LJ35 LJ40 LJ45 LJ60 \
        LJ70 LJ75 PC24",
    ),
    (
        ["L", "L", "F", "G"],
        "AA5 AC11 AC50 AC95 AEST B350 B36T BE18 BE24 BE60 BE65 BE9T BN2T C162 C170 C180 C185 C205 C207 C303 C337 C526 C551 C55B C72R C82R \
         DA20 DHC3 DV20 EPIC GA8 KODI M600 P28B P32R P210 PA23 PA24 PA30 PAY1 PAY2 PAY3 PC21 RV7 RV8 SW3 TB20 TOBA TRIS Y12 AC90 BE10 BE20 BE30 BE33 BE35 BE36 BE55 BE58 BE76 BE99 BE9L BN2P C150 C152 C172 C177 C182 C206 C208 C210 \
        C25A C25B C25M C310 C340 C402 C404 C414 C421 C425 C441 C500 C501 C510 C525 C550 D228 DA40 DA42 DA62 \
        DHC2 DHC6 DR40 E110 E50P EA50 F406 HDJT L410 M20P M20T MU2 P180 P28A P28R P46T P68 PA18 PA27 PA31 PA32 \
        PA34 PA38 PA44 PA46 PC12 PC6T PRM1 S22T SF50 SR20 SR22 TBM7 TBM8 TBM9",
    ),
];

static BY_DESIGNATOR: LazyLock<HashMap<&str, [&str; 4]>> = LazyLock::new(|| {
    TYPES.iter().flat_map(|(letters, types)| types.split(' ').map(move |designator| (designator, *letters))).collect()
});

/// The table's own spelling of a designator in capitals.
pub fn designator(name: &str) -> Option<&'static str> {
    BY_DESIGNATOR.get_key_value(name).map(|(designator, _)| *designator)
}

/// A type's category in a scheme.
pub fn category(designator: &str, scheme: &str) -> Option<&'static str> {
    let letters = BY_DESIGNATOR.get(designator)?;
    if scheme == "faa" {
        return Some(faa_category(designator, *letters));
    }
    Some(letters[SCHEMES.iter().position(|name| *name == scheme)?])
}

/// The FAA's classes follow from the other schemes', but for a few types, and the heavies that it has not assessed in pairs.
fn faa_category(designator: &str, letters: [&str; 4]) -> &'static str {
    const NOT_IN_PAIRS: &str = "A124 A337 A338 A339 A342 A35K A3ST A400 B703 B741 B743 B74R B74S B778 B779 B78X BLCF \
        IL62 IL76 IL86 IL96 L101";
    match letters {
        _ if ["DH8D", "F50", "F70", "ATP", "GA5C"].contains(&designator) => "F",
        _ if ["FA7X", "BE30", "B350", "PRM1"].contains(&designator) => "H",
        _ if designator == "C25C" => "I",
        _ if NOT_IN_PAIRS.split(' ').any(|own| own == designator) => "D",
        ["J", ..] => "A",
        ["H", _, "B", _] => "B",
        ["H", ..] => "C",
        ["M", "U", ..] if designator.starts_with("B75") => "E",
        [_, _, _, "D"] | [_, "M", _, "E"] => "F",
        ["M", _, "E", "E" | "F"] | ["M", _, "F", "F"] => "G",
        ["M", ..] => "H",
        _ => "I",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_type_is_listed_twice() {
        assert_eq!(BY_DESIGNATOR.len(), TYPES.iter().flat_map(|(_, types)| types.split(' ')).count());
    }

    #[test]
    fn the_757_differs_by_scheme() {
        assert_eq!(SCHEMES.map(|scheme| category("B752", scheme).unwrap()), ["M", "U", "C", "D"]);
        let types = ["A388", "B77W", "B763", "A35K", "B752", "B738", "CRJ9", "C560", "C172"];
        assert_eq!(types.map(|it| category(it, "faa").unwrap()).concat(), "ABCDEFGHI");
    }

    #[test]
    fn types_near_the_class_limits() {
        let groups = ["GL7T", "DH8C", "AT43", "SF34", "F2TH", "T204"].map(|it| category(it, "icao-groups").unwrap());
        assert_eq!(groups, ["E", "F", "F", "F", "G", "D"]);
        assert_eq!(["E290", "J328", "JS32", "T204"].map(|it| category(it, "recat-eu").unwrap()), ["D", "E", "F", "C"]);
    }
}
