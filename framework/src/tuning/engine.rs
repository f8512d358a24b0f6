//! A solver's table `tuning`.

use std::num::{NonZeroU8, NonZeroU32, NonZeroU64};

use schemars::JsonSchema;
use serde::Deserialize;

/// The thresholds of the engine. A solver's own hold for those that it starts from too.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Tuning {
    /// A layout with room for more flights than this is large: they can stand in so many ways that a search starts on narrow states.
    pub large_layout: usize,
    /// The same for a layout in which flights can move from one position to another.
    pub large_layout_with_moves: usize,
    /// How many placements a narrow state of the area keeps.
    pub narrow_placements: NonZeroU32,
    /// How many a full state keeps. Each finer level of detail keeps four times as many, here and in the next two.
    pub placements: NonZeroU32,
    /// How many placements are tried on the way from one placement to a take-off; a narrow state tries a 60th of these.
    pub shuffles: NonZeroU32,
    /// How many orders of letting flights in are tried for one take-off.
    pub detours: NonZeroU32,
    /// How many ways to fly a given order a walk keeps open; a rough walk on a large layout keeps an 8th of these.
    pub walk_choices: NonZeroU32,
    /// The same where flights may wait for their targets, and how many times it then tries for each; up to 255.
    pub walk_waits: NonZeroU8,
    /// How many flights a walk may let in only to get ahead of others; a rough one lets in a quarter of these.
    pub walk_extras: usize,
    /// Where narrow states lose an order, it is walked again in full detail until its states have stood for so many placements.
    pub second_look: u64,
    /// With more flights than this, trying every second of a wait costs less than finding the anchors.
    pub anchor_flights: usize,
    /// The same for the anchors of one flight.
    pub anchors: usize,
    /// How many flights ahead dominance looks for the next of each kind. More compares more nodes, and takes longer.
    pub look_ahead: usize,
    /// A first pass that has taken this much work has its best node finished in order of arrival, and again whenever the work has doubled.
    pub first_completion: NonZeroU64,
    /// The work in the first slice. Between two slices, progress is reported and searches take turns.
    pub first_slice: NonZeroU64,
    /// Slices double up to this.
    pub longest_slice: NonZeroU64,
    /// When planning again, the most places by which one flight is moved back towards the earlier order.
    pub restore_reach: usize,
    /// The take-offs that may be walked for that.
    pub restore_work: usize,
    /// Where moves take time: the widest beam that seeks them for the order that the search has found.
    pub taxiing_width: NonZeroU32,
    /// By how many places that beam may bring a flight forward; with 0 it keeps the order.
    pub taxiing_reach: u8,
    /// The per cent of the time and the work that are kept for it.
    pub taxiing_share: u8,
}

impl Default for Tuning {
    fn default() -> Self {
        let small = |count| NonZeroU32::new(count).unwrap_or(NonZeroU32::MIN);
        Self {
            large_layout: 10,
            large_layout_with_moves: 7,
            narrow_placements: small(12),
            placements: small(2048),
            shuffles: small(2000),
            detours: small(512),
            walk_choices: small(64),
            walk_waits: const { NonZeroU8::new(12).unwrap() },
            walk_extras: 4,
            second_look: 50_000,
            anchor_flights: 48,
            anchors: 256,
            look_ahead: 24,
            first_completion: small(50_000).into(),
            first_slice: small(1 << 12).into(),
            longest_slice: small(1 << 19).into(),
            restore_reach: 8,
            restore_work: 1_000_000,
            taxiing_width: small(4),
            taxiing_reach: 0,
            taxiing_share: 20,
        }
    }
}

/// What an automaton's states depend on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Caps {
    pub narrow_placements: usize,
    pub placements: usize,
    pub shuffles: usize,
    pub detours: usize,
}

impl Tuning {
    pub fn caps(&self) -> Caps {
        let [narrow_placements, placements, shuffles, detours] =
            [self.narrow_placements, self.placements, self.shuffles, self.detours].map(|count| count.get() as usize);
        Caps { narrow_placements, placements, shuffles, detours }
    }
}
