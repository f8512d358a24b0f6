//! An airport as a file describes it, whatever the format.

use holdshort_framework::{Coordinates, Error, Result, WidthCode};

use crate::geo;

#[derive(Default)]
pub struct Airfield {
    /// Its ICAO code, or else what the file calls it.
    pub code: String,
    /// The name and the format of the file.
    pub source: String,
    pub credit: String,
    pub runways: Vec<Runway>,
    pub segments: Vec<Segment>,
    pub marks: Vec<Mark>,
    pub stands: Vec<Stand>,
    /// What the reader had to guess or leave out.
    pub doubts: Vec<String>,
}

/// From its first end to its second, displaced thresholds included.
#[derive(Clone)]
pub struct Runway {
    pub ends: [End; 2],
    pub width: f64,
}

#[derive(Clone)]
pub struct End {
    pub name: String,
    pub at: Coordinates,
}

/// A straight part of the taxi network. Segments join where they have a point in common.
pub struct Segment {
    pub from: Coordinates,
    pub to: Coordinates,
    pub way: Way,
}

#[derive(Clone, Default)]
pub struct Way {
    pub name: String,
    pub surface: Surface,
    pub is_one_way: bool,
    /// `None` if the file does not say.
    pub width: Option<WidthCode>,
}

pub struct Stand {
    /// It may be empty.
    pub name: String,
    pub at: Coordinates,
    /// It takes no jets.
    pub is_small: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Surface {
    #[default]
    Taxiway,
    /// It serves stands.
    Lane,
    /// A runway, or the pavement in line with one.
    Runway,
}

/// A holding point.
pub struct Mark {
    pub at: Coordinates,
    /// A runway end that it protects, if the file says.
    pub protects: Option<String>,
}

impl Runway {
    pub fn length(&self) -> f64 {
        geo::distance(self.ends[0].at, self.ends[1].at)
    }

    pub fn bearing(&self) -> f64 {
        geo::bearing(self.ends[0].at, self.ends[1].at)
    }

    pub fn name(&self) -> &str {
        &self.ends[0].name
    }

    pub fn has_end(&self, name: &str) -> bool {
        self.ends.iter().any(|end| end.name == name)
    }
}

impl Airfield {
    /// Each runway in both directions.
    pub fn runway_ends(&self) -> Vec<Runway> {
        let reversed = |it: &Runway| Runway { ends: [it.ends[1].clone(), it.ends[0].clone()], width: it.width };
        let mut all: Vec<Runway> = self.runways.iter().flat_map(|runway| [runway.clone(), reversed(runway)]).collect();
        all.sort_by(|a, b| a.name().cmp(b.name()));
        all
    }

    /// The runway that starts at this end.
    pub fn runway_from(&self, end: &str) -> Result<Runway> {
        let all = self.runway_ends();
        let names = || all.iter().map(Runway::name);
        match all.iter().filter(|runway| runway.name() == designator(end)).collect::<Vec<_>>()[..] {
            [only] => Ok(only.clone()),
            [] => Err(Error::new(format!("there is no runway end `{end}`"))
                .with_remedy(format!("give `--runway` one of {}", names().collect::<Vec<_>>().join(", ")))),
            _ => Err(Error::new(format!("several runways have an end `{end}`"))
                .with_remedy("cut the file down to one airport, or correct the runways' names in it")),
        }
    }
}

/// A runway end as charts write it: `rwy 9l` is `09L`.
pub fn designator(text: &str) -> String {
    let upper: String = text.to_uppercase().split_whitespace().collect();
    let bare = ["RUNWAY", "RWY", "RW"].iter().find_map(|word| upper.strip_prefix(word)).unwrap_or(&upper);
    let digits = bare.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 1 { format!("0{bare}") } else { bare.to_owned() }
}
