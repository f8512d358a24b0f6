//! The width code of each type, from A to F. It is model-labelled, from each type's wingspan.

use super::{names, types};

/// The types whose code is not the usual one of their RECAT-EU category. The 777X taxis with its tips folded.
const EXCEPTIONS: [(&str, &str); 5] = [
    ("F", "B748 C5M"),
    ("D", "AN12 C130 C30J P8 T154"),
    (
        "B",
        "C700 C750 CL30 CL35 CL60 CRJ1 CRJ2 CRJ7 E135 E145 E35L E45X E545 E550 F2TH F900 FA50 G280 GLF2 GLF3 GLF4 J328",
    ),
    (
        "B",
        "AC90 AC95 B350 BE18 BE20 BE30 BE9L C208 C25A C25B C441 C550 C551 C55B D228 DHC3 DHC6 E110 F406 L410 PC12 PC6T TRIS Y12",
    ),
    ("A", "BE40 BE4W FA10 LJ31 LJ35 LJ40 LJ45 LJ55 LJ60 WW24"),
];

/// For a cell that names a type, or a family, whose widest member counts.
pub fn width_code(cell: &str) -> Option<&'static str> {
    let members = cell.split('/').take(2).map(names::types_of).find(|types| !types.is_empty())?;
    members.into_iter().filter_map(of_designator).max()
}

fn of_designator(designator: &str) -> Option<&'static str> {
    let usual = match (types::category(designator, "recat-eu")?, types::category(designator, "icao")?) {
        ("A", _) => "F",
        ("B", _) => "E",
        ("C", _) => "D",
        ("D" | "E", _) => "C",
        (_, "M") => "B",
        _ => "A",
    };
    let exception = EXCEPTIONS.iter().find(|(_, types)| types.split(' ').any(|own| own == designator));
    Some(exception.map_or(usual, |(code, _)| code))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_of_each_code() {
        let codes = ["C172", "CRJ2", "A321", "B752", "B77W", "B748", "A388"].map(|it| width_code(it).unwrap());
        assert_eq!(codes.concat(), "ABCDEFF");
        assert!(EXCEPTIONS.iter().flat_map(|(_, all)| all.split(' ')).all(|it| types::designator(it).is_some()));
    }
}
