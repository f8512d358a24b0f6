//! The rule `approach`.

use holdshort_framework::{Error, Movement, Operation, Result, Seconds, Separation, WakeScheme, register};
use schemars::JsonSchema;
use serde::Deserialize;

use super::schemes::Scheme;

/// Gaps between arrivals: a scheme's wake distances, or the radar minimum, flown at one speed and rounded up.
///
/// Unlike other rules, it binds arrivals unless its `between` says otherwise.
#[derive(Deserialize, JsonSchema)]
struct Approach {
    /// The scheme of the column `wake`.
    scheme: Scheme,
    /// The ground speed on final approach, in knots.
    #[serde(default = "usual_speed")]
    speed: f64,
    /// The least distance between any two, in nautical miles.
    #[serde(default = "usual_radar")]
    radar: f64,
}

fn usual_speed() -> f64 {
    140.0
}

fn usual_radar() -> f64 {
    3.0
}

impl Separation for Approach {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let miles = self.scheme.cell(self.scheme.arrivals(), leader, follower).max(self.radar);
        (miles * 3600.0 / self.speed).ceil() as Seconds
    }

    fn columns(&self) -> Vec<String> {
        vec!["wake".into()]
    }

    fn usually_binds(&self) -> Operation {
        Operation::Arrival
    }

    fn check_flight(&self, flight: &Movement) -> Result<()> {
        self.scheme.check_flight(flight)
    }

    fn check_settings(&self) -> Result<()> {
        if !(30.0..=400.0).contains(&self.speed) || !(0.0..=50.0).contains(&self.radar) {
            return Err(Error::new("this approach is out of range")
                .with_remedy("`speed` is from 30 to 400 kt, and `radar` from 0 to 50 NM"));
        }
        Ok(())
    }

    fn wake_scheme(&self) -> Option<WakeScheme> {
        Some(self.scheme.categories())
    }
}

register!(Separation, "approach", Approach);
