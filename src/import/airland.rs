//! The aircraft landing files of the OR-Library.
//!
//! They are numbers apart by blanks: the count of aircraft and a freeze time; then for each aircraft its appearance,
//! earliest, target and latest times, its costs per second early and late, and its gap before every aircraft.

use std::fmt::Write;

use holdshort_framework::{Error, Location, Result};

use crate::output::csv;

/// Beyond this, the rule's table over runways and classes would be refused.
const MOST_CLASSES: usize = 1024;

pub struct Landings {
    aircraft: Vec<Aircraft>,
    /// What the costs are multiplied by, to make them whole.
    pub scale: i64,
}

struct Aircraft {
    earliest: i64,
    target: i64,
    latest: i64,
    /// In hundredths.
    early: i64,
    late: i64,
    gaps: Vec<i64>,
}

struct Numbers<'a, I> {
    /// Each with its line.
    words: I,
    file: &'a Location,
}

impl<'t, I: Iterator<Item = (usize, &'t str)>> Numbers<'_, I> {
    /// The next number, times `scale`, which must be whole and from 0 to `most`.
    fn next(&mut self, what: &str, scale: f64, most: f64) -> Result<i64> {
        let Some((line, word)) = self.words.next() else {
            let error = Error::new(format!("the file ends before {what}"));
            return Err(error.with_remedy("check that it is a whole `airland` file of the OR-Library").at(self.file));
        };
        let scaled =
            word.parse::<f64>().ok().filter(|number| (0.0..=most).contains(number)).map(|number| number * scale);
        scaled.filter(|scaled| (scaled - scaled.round()).abs() < 1e-4).map(|scaled| scaled.round() as i64).ok_or_else(
            || {
                let form = if scale == 1.0 { "a whole number" } else { "a number with at most two decimals" };
                let word: String = word.chars().take(40).collect();
                Error::new(format!("`{word}` cannot be {what}"))
                    .with_remedy(format!("write {form} from 0 to {most}"))
                    .at(&self.file.line(line))
            },
        )
    }

    fn aircraft(&mut self, number: usize, count: usize) -> Result<Aircraft> {
        let mut time = |name: &str| self.next(&format!("the {name} time of aircraft {number}"), 1.0, 1e9);
        let (_, earliest, target, latest) = (time("appearance")?, time("earliest")?, time("target")?, time("latest")?);
        let mut cost = |name: &str| self.next(&format!("the cost of aircraft {number} being {name}"), 100.0, 1e6);
        let (early, late, what) = (cost("early")?, cost("late")?, format!("a gap behind aircraft {number}"));
        // Its gap before itself means nothing, and is mostly 99999.
        let gaps = (1..=count).map(|follower| self.next(&what, 1.0, if follower == number { 1e9 } else { 65_535.0 }));
        Ok(Aircraft { earliest, target, latest, early, late, gaps: gaps.collect::<Result<_>>()? })
    }
}

impl Landings {
    pub fn read(text: &str, file: &Location) -> Result<Self> {
        let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let words = lines.flat_map(|(line, number)| line.split_whitespace().map(move |word| (number, word)));
        let mut numbers = Numbers { words, file };
        let count = numbers.next("the count of aircraft", 1.0, 1e5)? as usize;
        numbers.next("the freeze time", 1.0, 1e9)?;
        let aircraft: Vec<Aircraft> =
            (1..=count).map(|number| numbers.aircraft(number, count)).collect::<Result<_>>()?;
        if let Some((line, _)) = numbers.words.next() {
            let error = Error::new(format!("the file goes on after its {count} aircraft"));
            return Err(error.with_remedy("correct the count at its start").at(&file.line(line)));
        }
        let has_decimals = aircraft.iter().any(|it| it.early % 100 != 0 || it.late % 100 != 0);
        Ok(Self { aircraft, scale: if has_decimals { 100 } else { 1 } })
    }

    /// The names and contents of its list, layout and rules.
    pub fn files(&self, runways: usize) -> Result<[(&'static str, String); 3]> {
        let classes = self.classes()?;
        let mut layout =
            format!("name = \"{runways} for landing\"\ndescription = \"Arrivals only, in any order.\"\nopen = true\n");
        (1..=runways).for_each(|runway| _ = write!(layout, "\n[runways.R{runway}]\n"));
        Ok([("flights.csv", self.flights(&classes)), ("layout.toml", layout), ("rules.toml", self.rules(&classes))])
    }

    /// The aircraft that no gap tells apart, in groups.
    fn classes(&self) -> Result<Vec<Vec<usize>>> {
        let gap = |leader: usize, follower: usize| self.aircraft[leader].gaps[follower];
        let are_alike = |a: usize, b: usize| {
            let mut others = (0..self.aircraft.len()).filter(|&other| other != a && other != b);
            gap(a, b) == gap(b, a)
                && others.all(|other| gap(a, other) == gap(b, other) && gap(other, a) == gap(other, b))
        };
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for aircraft in 0..self.aircraft.len() {
            match classes.iter_mut().find(|class| are_alike(class[0], aircraft)) {
                Some(class) => class.push(aircraft),
                None => classes.push(vec![aircraft]),
            }
        }
        if classes.len() > MOST_CLASSES {
            return Err(Error::new(format!("the gaps tell {} classes of aircraft apart", classes.len()))
                .with_remedy(format!("the most is {MOST_CLASSES}")));
        }
        Ok(classes)
    }

    fn flights(&self, classes: &[Vec<usize>]) -> String {
        let header = ["id", "movement", "ready", "target", "latest", "early", "late", "class"].map(str::to_owned);
        let rows = self.aircraft.iter().enumerate().map(|(index, it)| {
            let class = classes.iter().position(|class| class.contains(&index)).unwrap_or(0);
            let [ready, target, latest, early, late] =
                [it.earliest, it.target, it.latest, it.early * self.scale / 100, it.late * self.scale / 100]
                    .map(|number| number.to_string());
            [format!("P{}", index + 1), "arrival".into(), ready, target, latest, early, late, format!("K{}", class + 1)]
        });
        csv::write([header].into_iter().chain(rows))
    }

    fn rules(&self, classes: &[Vec<usize>]) -> String {
        let mut rules = "# The gaps hold between all pairs on one runway, and are 0 between runways.\n[[separation]]\ntype = \"matrix\"\n\
            by = \"class\"\nbetween = { leader = \"arrival\", follower = \"arrival\" }\n\n[separation.seconds]\n"
            .to_owned();
        for (leaders, row) in classes.iter().zip(1..) {
            let cells = classes.iter().zip(1..).map(|(followers, column): (_, usize)| {
                let follower = followers.iter().find(|&&follower| follower != leaders[0]);
                format!("K{column} = {}", follower.map_or(0, |&follower| self.aircraft[leaders[0]].gaps[follower]))
            });
            _ = writeln!(rules, "K{row} = {{ {} }}", cells.collect::<Vec<_>>().join(", "));
        }
        rules
    }
}
