//! The values and the mistakes of formulas over one flight.

use super::super::clock::{Clock, Seconds};
use super::*;

const TABLES: &str = "
    tables.seats = { A320 = 170, B77W = 360, 7 = 1 }
    tables.gap.H = { M = 120 }
    tables.north = ['N1', 'N2']";

/// Reads `HH:MM` on the day that is nearest.
struct Wall;

impl Clock for Wall {
    fn read(&self, text: &str, near: Seconds) -> Result<Seconds> {
        let (hours, minutes) = text.split_once(':').ok_or(Error::new("no time"))?;
        let time =
            hours.parse::<i64>().map_err(|_| Error::new("no time"))? * 3600 + minutes.parse::<i64>().unwrap() * 60;
        Ok(time + (near - time + 43_200).div_euclid(86_400) * 86_400)
    }

    fn write(&self, time: Seconds) -> String {
        time.to_string()
    }
}

fn value(formula: &str) -> Result<f64> {
    let cells = [("type", "A320"), ("wake", "H"), ("sid", "07"), ("load", "80"), ("bay", "07"), ("pax-count", "9")];
    let flight =
        cells.into_iter().fold(Flight::new("BAW12", 86_400 + 22 * 3600), |it, (name, cell)| it.with(name, cell));
    let flight = flight.with("note", "").with("off", "21:50").with("rnav", "FALSE").with("fare", "9,5");
    let file = Setting::from_toml("f.toml", &format!("it = \"{formula}\"\n{TABLES}"))?.sharing_tables()?;
    let formula = Formula::new(file.get("it").unwrap());
    let sheet = Sheet::new(std::slice::from_ref(&flight), Arc::new(Wall), "Q");
    formula.number(&formula.of_flight(&sheet, &flight)?)
}

#[test]
fn values_are_those_of_python() {
    for (formula, expected) in [
        ("seats[type] * load // 100", 136.0),
        ("-7 // 2", -4.0),
        ("7 // -2", -4.0),
        ("-7 % 3", 2.0),
        ("7 % -3", -2.0),
        ("1 // 0.1", 9.0),
        ("7 / 2 - -1", 4.5),
        ("1 < load <= 80 < 90", 1.0),
        ("90 > load > 85", 0.0),
        ("not load == 80", 0.0),
        ("(load > 50) * 3 + True", 4.0),
        ("note or 5", 5.0),
        ("load and 6", 6.0),
        ("1 if note else 2 if wake == 'M' else 3", 3.0),
        ("min(3, load, 2) + max([1, 8]) + abs(-2)", 12.0),
        ("gap[wake]['M']", 120.0),
        ("seats.get(wake, 4)", 4.0),
        ("type in seats and wake not in seats and 'N1' in north and wake in ('H', 'J')", 1.0),
        (
            "id.startswith(['EZY', 'BAW']) and id.endswith('12') and 'AW' in id and id[:3] == 'BAW' and id[-2:] == '12'",
            1.0,
        ),
        ("1 / load if load > 90 and 1 / 0 else 0", 0.0),
    ] {
        assert_eq!(value(formula).unwrap(), expected, "{formula}");
    }
}

#[test]
fn cells_are_numbers_times_or_text() {
    for (formula, expected) in [
        ("pax-count", 9.0),
        ("flight['pax-count'] + LOAD", 89.0),
        ("weight", 1.0),
        ("queue == 'Q' and movement == 'departure' and ctot == ''", 1.0),
        ("seats[bay] + seats[3 + 4]", 2.0),
        ("bay == 7 and bay == '07' and sid == '07' and sid != 7", 1.0),
        ("ready - off", 600.0),
        ("2 * fare", 19.0),
        ("not rnav and rnav == False and rnav == 'FALSE'", 1.0),
        ("'22:00' <= ready < '24:00'", 1.0),
        ("'08:00' <= ready < '22:01' and ready == '22:00' and ready > '00:00'", 1.0),
        ("ready - '21:00'", 3600.0),
    ] {
        assert_eq!(value(formula).unwrap(), expected, "{formula}");
    }
}

#[test]
fn a_mistake_is_underlined_and_has_a_remedy() {
    for (formula, underlined, words) in [
        ("1 + laod", "laod", "did you mean `load`?"),
        ("1 if load else laod", "laod", "unknown column"),
        ("2 * seat[type]", "seat", "did you mean `seats`?"),
        ("1 + seats['A321']", "'A321'", "did you mean `A320`?"),
        ("seats[note]", "note", "`note` is empty"),
        ("3 * note", "note", "`(note or 0)`"),
        ("'A' > note", "note", "is empty"),
        ("load < type", "type", "is the text `A320`"),
        ("1 + 4 / (load - 80)", "4 / (load - 80)", "division by zero"),
        ("wake == 'H' && load > 90", "&& load > 90", "write `and`"),
        ("wake == 'H' # heavy", "# heavy", "comment"),
        ("load = 3", "=", "`==`"),
        ("wake == 'H' or 'J'", "wake == 'H' or 'J'", "use a list"),
        ("wake == ['H']", "['H']", "write `in`"),
        ("2 + leader.load", "leader.load", "about one flight"),
        ("takeoff - ready", "takeoff", "never sees"),
        ("1 + mxa(1, 2)", "mxa(1, 2)", "did you mean `max`?"),
        ("2 ** load", "2 ** load", "multiply"),
        ("1 if load", "1 if load", "no `else`"),
        ("1e308 * load", "1e308 * load", "too large"),
    ] {
        let shown = value(formula).unwrap_err().to_string();
        let [line, marks] = ["it = ", "^"].map(|sign| shown.lines().find(|line| line.contains(sign)).unwrap());
        assert_eq!(&line[marks.find('^').unwrap()..=marks.rfind('^').unwrap()], underlined, "{shown}");
        assert!(shown.contains(words), "{shown}");
    }
}

#[test]
fn nothing_runs_long_or_reaches_outside() {
    let (deep, long) = ("(".repeat(2000) + "1" + &")".repeat(2000), "1+".repeat(2400) + "1");
    let others = [
        "range(9999999999)",
        "'a' * 999999999",
        "id | upper",
        "id is odd",
        "__import__('os')",
        "id.__class__",
        "{'a': 1}",
        "",
    ];
    for formula in
        others.into_iter().chain([&*deep, &*long, &"-".repeat(4000), &"not ".repeat(1200), &"9".repeat(9000)])
    {
        assert!(value(formula).is_err(), "{formula}");
    }
    let nested = "(".repeat(20) + &"-".repeat(180) + "1" + &")".repeat(20);
    for at_the_limit in [nested, "not ".repeat(200) + "1", "1*".repeat(200) + "1", "0 if 0 else ".repeat(200) + "1"] {
        assert_eq!(value(&at_the_limit).unwrap(), 1.0);
    }
}
