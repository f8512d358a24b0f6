//! Where a layout lies on the globe. Only drawings read it.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::settings::{Error, Result};

/// Latitude and longitude, in degrees north and east.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(try_from = "Vec<f64>")]
#[schemars(with = "[f64; 2]", inline)]
pub struct Coordinates {
    latitude: f64,
    longitude: f64,
}

impl Coordinates {
    /// Refuses what is not on the globe.
    pub fn new(latitude: f64, longitude: f64) -> Result<Self> {
        if latitude.abs() <= 90.0 && longitude.abs() <= 180.0 {
            return Ok(Self { latitude, longitude });
        }
        Err(Error::new(format!("latitude {latitude} and longitude {longitude} are not on the globe"))
            .with_remedy("give degrees: a latitude is from -90 to 90, and a longitude from -180 to 180"))
    }

    /// In degrees north.
    pub fn latitude(self) -> f64 {
        self.latitude
    }

    /// In degrees east.
    pub fn longitude(self) -> f64 {
        self.longitude
    }
}

impl TryFrom<Vec<f64>> for Coordinates {
    type Error = String;

    fn try_from(numbers: Vec<f64>) -> Result<Self, String> {
        match numbers[..] {
            [latitude, longitude] => Self::new(latitude, longitude).map_err(|error| error.cause().into()),
            _ => Err("a point is written as `[latitude, longitude]`".into()),
        }
    }
}

/// What is drawn around a layout whose spots all have a line.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Map {
    /// Whose data it is. Drawings show this.
    #[serde(default)]
    pub credit: String,
    /// The runways in view.
    #[serde(default)]
    pub runways: Vec<Strip>,
    /// The taxiways in view, each a list of `[latitude, longitude]`. Aircraft follow them from one line to the next.
    #[serde(default)]
    pub taxiways: Vec<Vec<Coordinates>>,
}

/// A runway on a map.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Strip {
    /// Its name in the direction of its line.
    pub name: String,
    /// Where it starts, as `[latitude, longitude]`.
    pub from: Coordinates,
    /// Where it ends.
    pub to: Coordinates,
    /// In metres.
    #[serde(default = "usual_width")]
    pub width: u16,
}

fn usual_width() -> u16 {
    45
}
