//! Wake categories of common aircraft types, by ICAO designator.
//!
//! The table is model-labelled, from each type's mass and wingspan and the schemes' published class limits.

/// The schemes, in the order of each row's letters.
const SCHEMES: [&str; 4] = ["icao", "uk", "recat-eu", "icao-groups"];

const TYPES: &[([&str; 4], &str)] = &[
    (["J", "J", "A", "A"], "A388"),
    (["H", "J", "A", "B"], "A124"),
    (
        ["H", "H", "B", "B"],
        "A332 A333 A337 A338 A339 A342 A343 A345 A346 A359 A35K B741 B742 B743 B744 B748 B74S BLCF \
        B772 B773 B778 B779 B77L B77W B788 B789 B78X C5M IL96",
    ),
    (["H", "H", "C", "C"], "A306 A30B A310 A3ST A400 B762 B763 B764 C17 DC10 IL62 IL76 K35R L101 MD11"),
    (["M", "U", "C", "D"], "B752 B753"),
    (
        ["M", "M", "D", "D"],
        "A318 A319 A320 A321 A19N A20N A21N AN12 B722 B736 B737 B738 B739 B37M B38M B39M B3XM BCS1 \
        BCS3 C130 C30J C919 MD81 MD82 MD83 MD87 MD88 MD90",
    ),
    (["M", "M", "E", "D"], "E290 E295 GL7T"),
    (["M", "M", "E", "E"], "B712 B732 B733 B734 B735 E190 E195 F100 GL5T GLEX GLF5 GLF6 SU95"),
    (["M", "M", "E", "F"], "B462 B463 CRJX RJ1H RJ85"),
    (["M", "S", "E", "E"], "DH8C DH8D F50 F70 FA8X"),
    (
        ["M", "S", "E", "F"],
        "AT72 AT73 AT75 AT76 CL60 CRJ1 CRJ2 CRJ7 CRJ9 E135 E145 E170 E35L E45X E75L E75S F2TH F900 \
        FA7X GLF4 SB20",
    ),
    (["M", "S", "E", "G"], "AT45 AT46 CL30 CL35 G280"),
    (["M", "L", "E", "G"], "AT43 C750 DH8A DH8B"),
    (
        ["M", "L", "F", "G"],
        "B190 BE40 C25C C560 C56X C650 C680 C68A D328 E120 E55P H25B J328 JS41 LJ35 LJ45 LJ60 \
        LJ75 PC24 SF34",
    ),
    (
        ["L", "L", "F", "G"],
        "BE20 BE36 BE58 BE9L C152 C172 C182 C208 C25A C25B C310 C421 C510 C525 C550 D228 DA40 DA42 \
        DA62 DHC6 E50P EA50 HDJT L410 P180 P28A PA31 PA34 PA46 PC12 SF50 SR20 SR22 TBM9",
    ),
];

/// A type's category in a scheme.
pub fn category(aircraft: &str, scheme: &str) -> Option<&'static str> {
    let column = SCHEMES.iter().position(|name| *name == scheme)?;
    let row = TYPES.iter().find(|(_, types)| types.split(' ').any(|known| known.eq_ignore_ascii_case(aircraft)))?;
    Some(row.0[column])
}

/// Every type in the table.
#[cfg(test)]
pub fn all() -> impl Iterator<Item = &'static str> {
    TYPES.iter().flat_map(|(_, types)| types.split(' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_type_is_listed_twice() {
        let types: std::collections::HashSet<_> = all().collect();
        assert!(types.len() >= 150);
        assert_eq!(types.len(), all().count());
    }

    #[test]
    fn the_757_differs_by_scheme() {
        assert_eq!(SCHEMES.map(|scheme| category("b752", scheme).unwrap()), ["M", "U", "C", "D"]);
    }
}
