//! How wide an aircraft is, and a taxiway.

use std::fmt;

use schemars::JsonSchema;
use serde::Deserialize;

use super::super::flight::Flight;
use crate::settings::{Error, Result};

/// ICAO's code letter. A taxiway takes aircraft up to its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[schemars(inline)]
#[non_exhaustive]
pub enum WidthCode {
    /// Wingspans under 15 m.
    A,
    /// Under 24 m.
    B,
    /// Under 36 m.
    C,
    /// Under 52 m.
    D,
    /// Under 65 m.
    E,
    /// Any.
    F,
}

impl WidthCode {
    /// The narrowest first.
    pub const ALL: [Self; 6] = [Self::A, Self::B, Self::C, Self::D, Self::E, Self::F];
    /// In metres: the wingspans from which the next code begins.
    pub const LIMITS: [f64; 5] = [15.0, 24.0, 36.0, 52.0, 65.0];

    /// By its `wingspan`, or else its `width_code`.
    pub(crate) fn of_flight(flight: &Flight) -> Result<Option<Self>> {
        let bad = |text, column, remedy| Error::new(format!("`{text}` is no `{column}`")).with_remedy(remedy);
        Ok(match (flight.get("wingspan"), flight.get("width_code")) {
            ("", "") => None,
            ("", letter) => {
                let code = Self::ALL.into_iter().find(|code| code.to_string().eq_ignore_ascii_case(letter));
                Some(code.ok_or_else(|| bad(letter, "width_code", "write a letter from A to F"))?)
            }
            (span, _) => {
                let metres = span.parse().ok().filter(|metres| (1.0..=90.0).contains(metres));
                let metres: f64 = metres.ok_or_else(|| bad(span, "wingspan", "write metres, such as 35.8"))?;
                Some(Self::ALL[Self::LIMITS.partition_point(|&limit| limit <= metres)])
            }
        })
    }
}

impl fmt::Display for WidthCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
