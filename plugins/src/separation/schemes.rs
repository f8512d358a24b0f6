//! The wake schemes and their tables. The figures come from secondary sources, not from the regulations' own text.

use holdshort_framework::{Error, Movement, Result, WakeScheme};
use schemars::JsonSchema;
use serde::Deserialize;

/// A row for each leader, heaviest first; rows that are left out hold only zeros.
pub type Table<T> = &'static [&'static [T]];

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Scheme {
    Uk,
    Icao,
    RecatEu,
    IcaoGroups,
    Faa,
}

impl Scheme {
    pub fn categories(self) -> WakeScheme {
        match self {
            Self::Uk => WakeScheme::new("uk", &["J", "H", "U", "M", "S", "L"], 2),
            Self::Icao => WakeScheme::new("icao", &["J", "H", "M", "L"], 2),
            Self::RecatEu => WakeScheme::new("recat-eu", &["A", "B", "C", "D", "E", "F"], 3),
            Self::IcaoGroups => WakeScheme::new("icao-groups", &["A", "B", "C", "D", "E", "F", "G"], 3),
            Self::Faa => WakeScheme::new("faa", &["A", "B", "C", "D", "E", "F", "G", "H", "I"], 4),
        }
    }

    /// Seconds between departures from the same point.
    #[rustfmt::skip]
    pub fn departures(self) -> Table<u16> {
        match self {
            Self::Uk => &[
                &[0, 120, 180, 180, 180, 180],
                &[0,   0, 120, 120, 120, 120],
                &[0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0, 120],
            ],
            Self::Icao => &[
                &[0, 120, 180, 180],
                &[0,   0, 120, 120],
                &[0,   0,   0, 120],
            ],
            Self::RecatEu => &[
                &[0, 100, 120, 140, 160, 180],
                &[0,   0,   0, 100, 120, 140],
                &[0,   0,   0,  80, 100, 120],
                &[0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0, 100],
                &[0,   0,   0,   0,   0,  80],
            ],
            Self::IcaoGroups => &[
                &[0, 100, 120, 140, 160, 160, 180],
                &[0,   0,   0, 100, 120, 120, 140],
                &[0,   0,   0,  80, 100, 100, 120],
                &[0,   0,   0,   0,   0,   0, 120],
                &[0,   0,   0,   0,   0,   0, 100],
            ],
            Self::Faa => &[
                &[0, 180, 180, 180, 180, 180, 180, 180, 180],
                &[0, 120, 120, 120, 120, 120, 120, 120, 120],
                &[0,   0,   0,   0, 120, 120, 120, 120, 120],
                &[0, 120, 120, 120, 120, 120, 120, 120, 120],
                &[0,   0,   0,   0,   0,   0,   0,   0, 120],
            ],
        }
    }

    /// Nautical miles between arrivals.
    #[rustfmt::skip]
    pub fn arrivals(self) -> Table<f64> {
        match self {
            Self::Uk => &[
                &[0., 6., 7., 7., 7., 8.],
                &[4., 4., 5., 5., 6., 7.],
                &[0., 0., 3., 4., 4., 6.],
                &[0., 0., 0., 0., 3., 5.],
                &[0., 0., 0., 0., 3., 4.],
            ],
            Self::Icao => &[
                &[0., 6., 7., 8.],
                &[0., 4., 5., 6.],
                &[0., 0., 0., 5.],
            ],
            Self::RecatEu => &[
                &[3., 4., 5., 5., 6., 8.],
                &[0., 3., 4., 4., 5., 7.],
                &[0., 0., 3., 3., 4., 6.],
                &[0., 0., 0., 0., 0., 5.],
                &[0., 0., 0., 0., 0., 4.],
                &[0., 0., 0., 0., 0., 3.],
            ],
            Self::IcaoGroups => &[
                &[0., 4., 5., 5.,  6.,  6., 8.],
                &[0., 3., 4., 4.,  5.,  5., 7.],
                &[0., 0., 0., 3., 3.5, 3.5, 6.],
                &[0., 0., 0., 0.,  0.,  0., 4.],
                &[0., 0., 0., 0.,  0.,  0., 4.],
            ],
            Self::Faa => &[
                &[0., 5., 6., 6.,  7.,  7.,  7., 8., 8.],
                &[0., 3., 4., 4.,  5.,  5.,  5., 5., 6.],
                &[0., 0., 0., 0., 3.5, 3.5, 3.5, 5., 6.],
                &[0., 3., 4., 4.,  5.,  5.,  5., 6., 6.],
                &[0., 0., 0., 0.,  0.,  0.,  0., 0., 4.],
                &[0., 0., 0., 0.,  0.,  0.,  0., 0., 4.],
            ],
        }
    }

    pub fn cell<T: Copy + Default>(self, table: Table<T>, leader: &Movement, follower: &Movement) -> T {
        let cell = || table.get(self.index(leader)?)?.get(self.index(follower)?);
        cell().copied().unwrap_or_default()
    }

    fn index(self, flight: &Movement) -> Option<usize> {
        let wake = flight.get("wake");
        self.categories().categories().iter().position(|category| *category == wake)
    }

    pub fn check_flight(self, flight: &Movement) -> Result<()> {
        let scheme = self.categories();
        match (self.index(flight), flight.get("wake")) {
            (Some(_), _) => Ok(()),
            (None, "") => Err(Error::new("it has no wake category").with_remedy("fill the cell")),
            (None, wake) => {
                Err(Error::unknown(&format!("`{}` wake category", scheme.name()), wake, scheme.categories()))
            }
        }
    }
}
