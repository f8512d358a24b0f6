//! One take-off of a schedule.

use super::pulls::Pulls;
use crate::area::Detail;
use crate::ground::{FlightIndex, Kind, Tick};

#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub pulls: Pulls,
    pub flight: FlightIndex,
    pub time: Tick,
    pub kind: Kind,
    /// Its moves must be traced on states of the detail that it was made in.
    pub detail: Detail,
}
