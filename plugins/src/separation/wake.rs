//! The rule `wake`.

use holdshort_framework::{Movement, Result, Seconds, Separation, WakeScheme, register};
use schemars::JsonSchema;
use serde::Deserialize;

use super::schemes::Scheme;

const FROM_INTERMEDIATE: Seconds = 60;
/// Under the FAA's rules, entrances within 500 ft count as one point.
const FAA_SAME_POINT: u32 = 152;
const FAA_SMALL_BEHIND_LARGE: Seconds = 180;

/// Wake turbulence gaps between departures by the column `wake`, from a scheme's table.
#[derive(Deserialize, JsonSchema)]
struct Wake {
    /// The scheme. The same letter means different things in different schemes.
    scheme: Scheme,
    /// Adds 60 s to a filled cell when the follower's entrance has a greater offset than the leader's. Under `faa`
    /// that must be over 152 m, and I then needs 180 s behind F, G and H.
    #[serde(default = "yes")]
    intermediate: bool,
}

fn yes() -> bool {
    true
}

impl Separation for Wake {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let is_faa = self.scheme == Scheme::Faa;
        let is_further_along =
            follower.offset().saturating_sub(leader.offset()) > if is_faa { FAA_SAME_POINT } else { 0 };
        match self.scheme.cell(self.scheme.departures(), leader, follower).into() {
            gap if !is_further_along => gap,
            0 if is_faa && ["F", "G", "H"].contains(&leader.get("wake")) && follower.get("wake") == "I" => {
                FAA_SMALL_BEHIND_LARGE
            }
            0 => 0,
            gap => gap + FROM_INTERMEDIATE,
        }
    }

    fn columns(&self) -> Vec<String> {
        vec!["wake".into()]
    }

    fn reads_offset(&self) -> bool {
        self.intermediate
    }

    fn check_flight(&self, flight: &Movement) -> Result<()> {
        self.scheme.check_flight(flight)
    }

    fn wake_scheme(&self) -> Option<WakeScheme> {
        Some(self.scheme.categories())
    }
}

register!(Separation, "wake", Wake);
