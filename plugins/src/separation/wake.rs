//! The rule `wake`. The figures come from training material, not from the regulations' own text.

use holdshort_framework::{Error, Movement, Result, Seconds, Separation, WakeScheme, register};
use schemars::JsonSchema;
use serde::Deserialize;

const FROM_INTERMEDIATE: Seconds = 60;

/// Wake turbulence gaps by the column `wake`, from a scheme's table.
#[derive(Deserialize, JsonSchema)]
struct Wake {
    /// The scheme. The same letter means different things in different schemes.
    scheme: Scheme,
    /// Adds 60 s to a filled cell when the follower's entrance has a greater offset than the leader's.
    #[serde(default = "yes")]
    intermediate: bool,
}

fn yes() -> bool {
    true
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Scheme {
    Uk,
    Icao,
    RecatEu,
    IcaoGroups,
}

impl Scheme {
    /// Its categories, and a row of gaps for each leader; rows that are left out hold no gaps.
    #[rustfmt::skip]
    fn table(self) -> (WakeScheme, &'static [&'static [Seconds]]) {
        match self {
            Self::Uk => (WakeScheme::new("uk", &["J", "H", "U", "M", "S", "L"], 2), &[
                &[0, 120, 180, 180, 180, 180],
                &[0,   0, 120, 120, 120, 120],
                &[0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0, 120],
            ]),
            Self::Icao => (WakeScheme::new("icao", &["J", "H", "M", "L"], 2), &[
                &[0, 120, 180, 180],
                &[0,   0, 120, 120],
                &[0,   0,   0, 120],
            ]),
            Self::RecatEu => (WakeScheme::new("recat-eu", &["A", "B", "C", "D", "E", "F"], 3), &[
                &[0, 100, 120, 140, 160, 180],
                &[0,   0,   0, 100, 120, 140],
                &[0,   0,   0,  80, 100, 120],
                &[0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0, 100],
                &[0,   0,   0,   0,   0,  80],
            ]),
            Self::IcaoGroups => (WakeScheme::new("icao-groups", &["A", "B", "C", "D", "E", "F", "G"], 3), &[
                &[0, 100, 120, 140, 160, 160, 180],
                &[0,   0,   0, 100, 120, 120, 140],
                &[0,   0,   0,  80, 100, 100, 120],
                &[0,   0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0,   0, 100],
            ]),
        }
    }

    fn index(self, flight: &Movement) -> Option<usize> {
        let wake = flight.get("wake");
        self.table().0.categories().iter().position(|category| *category == wake)
    }
}

impl Separation for Wake {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let cell = || self.scheme.table().1.get(self.scheme.index(leader)?)?.get(self.scheme.index(follower)?);
        match cell().copied().unwrap_or(0) {
            gap if gap > 0 && follower.offset() > leader.offset() => gap + FROM_INTERMEDIATE,
            gap => gap,
        }
    }

    fn columns(&self) -> Vec<String> {
        vec!["wake".into()]
    }

    fn reads_offset(&self) -> bool {
        self.intermediate
    }

    fn check_flight(&self, flight: &Movement) -> Result<()> {
        let scheme = self.scheme.table().0;
        match (self.scheme.index(flight), flight.get("wake")) {
            (Some(_), _) => Ok(()),
            (None, "") => Err(Error::new("it has no wake category").with_remedy("fill the cell")),
            (None, wake) => {
                Err(Error::unknown(&format!("`{}` wake category", scheme.name()), wake, scheme.categories()))
            }
        }
    }

    fn wake_scheme(&self) -> Option<WakeScheme> {
        Some(self.scheme.table().0)
    }
}

register!(Separation, "wake", Wake);
