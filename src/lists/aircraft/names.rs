//! The other names of aircraft types: timetables' IATA codes, families, and makers' model names.

use super::types;

/// Names in capitals without punctuation, and the types that each may stand for.
const NAMES: &[(&str, &str)] = &[
    // Airbus
    ("221 A220100 CS100", "BCS1"),
    ("223 A220300 CS300", "BCS3"),
    ("220 A220", "BCS1 BCS3"),
    ("318 32C", "A318"),
    ("319 32D", "A319"),
    ("320 32A A32A A320200 A320CEO", "A320"),
    ("321 32B 32X A32B A321200", "A321"),
    ("31N A319NEO", "A19N"),
    ("32N A32N A320NEO", "A20N"),
    ("32Q A32Q A321NEO A321LR A321XLR", "A21N"),
    ("32S", "A318 A319 A320 A321"),
    ("AB3 AB4 AB6 ABY A300", "A306 A30B"),
    ("310 312 313 31F", "A310"),
    ("330 A330", "A332 A333 A338 A339"),
    ("33F 33X", "A332"),
    ("340 A340", "A342 A343 A345 A346"),
    ("350 A350", "A359 A35K"),
    ("351 A351 A3501000", "A35K"),
    ("380 388 A380", "A388"),
    // Boeing and McDonnell Douglas
    ("703 707 B707", "B703"),
    ("717 B717", "B712"),
    ("721 722 727 72F B727", "B721 B722"),
    ("732 733 734 735 73C 73E 73P 73Y B737200 B737300 B737400 B737500", "B732 B733 B734 B735"),
    ("736 73G 73W B73G B73W B737600 B737700", "B736 B737"),
    ("738 73H 73K 73U 7S8 B73H B737800", "B738"),
    ("739 73J B73J B737900", "B739"),
    ("7M7 7M8 7M9 7MJ B7M8 B737MAX B7378 B7379", "B37M B38M B39M B3XM"),
    ("737 73F", "B733 B738"),
    ("747 74F B747", "B742 B744 B748"),
    ("74E 74Y 74J", "B744"),
    ("74H 74N", "B748"),
    ("74L", "B74S"),
    ("74M 74X", "B742"),
    ("757 B757", "B752 B753"),
    ("75F 75W 75V", "B752"),
    ("75T", "B753"),
    ("767 76F B767", "B762 B763 B764"),
    ("76W 76Y 76V B76W", "B763"),
    ("76X", "B762"),
    ("777 B777", "B772 B77W"),
    ("77F 77L 77X B77F B777200LR", "B77L"),
    ("77W B777300ER", "B77W"),
    ("787 B787", "B788 B789 B78X"),
    ("781 78J 78X B781 B78710", "B78X"),
    ("D10 D1F", "DC10"),
    ("M11 M1F", "MD11"),
    ("M80 M81 M82 M83 M87 M88 M90 MD80", "MD82 MD90"),
    // Embraer and Bombardier
    ("ER3 ER4 ERD ERJ ERJ135 ERJ140 ERJ145 E140", "E135 E145"),
    ("E70 E75 E7W E175 ERJ170 ERJ175", "E170 E75L E75S"),
    ("E90 E95 ERJ190 ERJ195", "E190 E195"),
    ("290 295 E190E2 E195E2", "E290 E295"),
    ("EM2", "E120"),
    ("CR1 CR2 CR5 CR7 CR9 CRA CRJ100 CRJ200 CRJ550 CRJ700 CRJ900", "CRJ2 CRJ7 CRJ9"),
    ("CRK CRJ1000", "CRJX"),
    ("CRJ", "CRJ2 CRJ9 CRJX"),
    // Turboprops and others
    ("AT4 ATR42300", "AT43"),
    ("AT5 ATR42500 ATR42600", "AT45 AT46"),
    ("ATR42 AT42", "AT43 AT45 AT46"),
    ("AT7 ATR72", "AT72 AT75 AT76"),
    ("ATR", "AT43 AT72"),
    ("DH1 DH2 DASH8100 DASH8200 Q200", "DH8A DH8B"),
    ("DH3 DASH8300 Q300", "DH8C"),
    ("DH4 DASH8400 DASH8Q400 DHC8400 Q400", "DH8D"),
    ("DH8 DASH8 DHC8", "DH8A DH8C DH8D"),
    ("DHT", "DHC6"),
    ("SF3 SAAB340", "SF34"),
    ("S20 SAAB2000", "SB20"),
    ("100 FOKKER100", "F100"),
    ("FOKKER70 FOKKER50", "F70 F50"),
    ("141", "B461"),
    ("142 143 AR7 AR8 ARJ", "B462 RJ85 RJ1H"),
    ("146 BAE146", "B461 B462 B463"),
    ("SU9 SSJ100", "SU95"),
    ("919", "C919"),
    ("BEH BE1", "B190"),
    ("D38", "D328"),
    ("D28", "D228"),
    ("J32", "JS32"),
    ("J41", "JS41"),
    ("L4T", "L410"),
    ("BNI", "BN2P"),
    ("208 CN1 CARAVAN", "C208"),
    ("PL2", "PC12"),
    ("SWM", "SW4"),
    ("SH6", "SH36"),
    ("AN4", "AN24"),
    ("C27 909 ARJ21", "AJ27"),
    ("IL7", "IL76"),
    ("I93", "IL96"),
];

/// A maker's name, and the letter that its models' names start with.
const MAKERS: [(&str, &str); 8] = [
    ("AIRBUS", "A"),
    ("BOEING", "B"),
    ("EMBRAER", "E"),
    ("CESSNA", "C"),
    ("BOMBARDIER", ""),
    ("CANADAIR", ""),
    ("DEHAVILLAND", ""),
    ("MCDONNELLDOUGLAS", ""),
];

/// The designators of the types that a name may stand for; none if it is not known.
pub fn types_of(name: &str) -> Vec<&'static str> {
    let words: Vec<String> = name.split(|c: char| !c.is_ascii_alphanumeric()).map(str::to_ascii_uppercase).collect();
    // The longest start that is known counts, so a variant or a registration after the name is passed over.
    let starts = (1..=words.len().min(5)).rev().map(|count| (words[..count].concat(), count == words.len()));
    for (start, is_whole) in starts {
        let model = without_maker(&start);
        // Alone it is the designator of the 737-700. With a maker or a variant it is the family, whose members differ.
        let model =
            if model == "B737" && (start != model || (!is_whole && !name.contains('('))) { "737" } else { &model };
        if let Some(types) = exactly(model).or_else(|| with_variant(model, is_whole)) {
            return types;
        }
    }
    Vec::new()
}

fn exactly(name: &str) -> Option<Vec<&'static str>> {
    let named = || NAMES.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
    types::designator(name).map(|one| vec![one]).or_else(|| Some(named()?.1.split(' ').collect()))
}

/// `737-800` without its letter, and the customer's codes in `B737-8AS` and `B737-36N`.
fn with_variant(name: &str, is_whole: bool) -> Option<Vec<&'static str>> {
    let digits = name.strip_prefix('B').unwrap_or(name);
    match digits.strip_prefix("737").and_then(|variant| variant.chars().next()) {
        Some('M') => exactly("B737MAX"),
        Some(series @ '2'..='9') => exactly(&format!("B737{series}00")),
        _ if is_whole && name.ends_with("NEO") => exactly(name.trim_end_matches("NEO")),
        // Timetables mark winglets so.
        _ if is_whole && name.len() == 4 && name.ends_with('W') => {
            exactly(&name[..3]).or_else(|| of_series(&name[..3]))
        }
        _ => exactly(&format!("B{name}")).filter(|_| name.len() >= 5).or_else(|| of_series(name)),
    }
}

/// The widebodies and the 757, whose designator is their family and their series: `333`, `A330-343` or `787-9`.
fn of_series(name: &str) -> Option<Vec<&'static str>> {
    let digits = name.strip_prefix(['A', 'B']).unwrap_or(name);
    let (family, rest) = digits.split_at_checked(2)?;
    let (letter, last) = match family {
        "33" | "34" | "35" if !name.starts_with('B') => ('A', '0'),
        "74" | "75" | "76" | "77" | "78" if !name.starts_with('A') => ('B', '7'),
        _ => return None,
    };
    let series = rest.strip_prefix(last).filter(|series| !series.is_empty()).or((name.len() == 3).then_some(rest))?;
    Some(vec![types::designator(&format!("{letter}{family}{}", series.chars().next()?))?])
}

fn without_maker(name: &str) -> String {
    let Some((model, letter)) = MAKERS.iter().find_map(|(maker, letter)| Some((name.strip_prefix(maker)?, letter)))
    else {
        return name.to_owned();
    };
    if model.starts_with(|c: char| c.is_ascii_digit()) { format!("{letter}{model}") } else { model.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_new_and_stands_for_known_types() {
        let mut seen = std::collections::HashSet::new();
        for (names, designators) in NAMES {
            assert!(names.split(' ').all(|name| seen.insert(name) && types::designator(name).is_none()), "{names}");
            assert!(designators.split(' ').all(|name| types::designator(name).is_some()), "{designators}");
        }
    }

    #[test]
    fn everyday_names() {
        for name in
            ["73H", "b738", "B737-800", "737-800", "Boeing 737-8AS", "B738 (X-AAA)", "Boeing 737-800 (winglets)"]
        {
            assert_eq!(types_of(name), ["B738"], "{name}");
        }
        assert_eq!(types_of("Airbus A320neo"), ["A20N"]);
        assert_eq!(types_of("Embraer E195-E2"), ["E290", "E295"]);
        assert_eq!(types_of("B737"), ["B737"]);
        assert_eq!(types_of("Boeing 737"), ["B733", "B738"]);
        assert!(types_of("777-300ER").contains(&"B77W") && types_of("A330-200").contains(&"A332"));
        let exact =
            ["789", "333", "743", "779", "A330-343", "Boeing 787-9", "787-10", "A350-900", "738W", "763W", "76V"];
        assert_eq!(
            exact.map(|name| types_of(name).concat()).join(" "),
            "B789 A333 B743 B779 A333 B789 B78X A359 B738 B763 B763"
        );
        assert!(types_of("A3").is_empty() && types_of("Airbus").is_empty() && types_of("TRS").is_empty());
    }
}
