//! One flight's cost as a function of its shift: its place in the order, less its place in the order of arrival.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::settings::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ShiftCost {
    /// Each with its factor.
    pub(super) summands: Vec<(i64, Summand)>,
}

#[derive(Clone)]
pub(super) enum Summand {
    /// The places lost beyond so many.
    Lost(i64),
    /// The places gained beyond so many.
    Gained(i64),
    Square,
    /// It has been checked at each shift of its flight.
    Function {
        cost: Arc<dyn Fn(i64) -> i64 + Send + Sync>,
        shifts: RangeInclusive<i64>,
        greatest: i64,
    },
}

impl Summand {
    pub fn function(shifts: RangeInclusive<i64>, cost: impl Fn(i64) -> i64 + Send + Sync + 'static) -> Result<Self> {
        let mut greatest = 0;
        for shift in shifts.clone() {
            match cost(shift) {
                ..0 => return Err(negative()),
                own => greatest = greatest.max(own),
            }
        }
        Ok(Self::Function { cost: Arc::new(cost), shifts, greatest })
    }

    #[inline]
    fn at(&self, shift: i64) -> i64 {
        match self {
            Self::Lost(free) => (shift - free).max(0),
            Self::Gained(free) => (-shift - free).max(0),
            Self::Square => shift * shift,
            Self::Function { cost, shifts, .. } => cost(shift.clamp(*shifts.start(), *shifts.end())),
        }
    }
}

/// Two functions are never known to be the same.
impl PartialEq for Summand {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Lost(a), Self::Lost(b)) | (Self::Gained(a), Self::Gained(b)) => a == b,
            (Self::Square, Self::Square) => true,
            _ => false,
        }
    }
}

impl std::fmt::Debug for Summand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a cost by shift")
    }
}

impl ShiftCost {
    pub fn is_zero(&self) -> bool {
        self.summands.is_empty()
    }

    /// Whether it is known to be 0 at a shift of 0, and to grow ever faster from there.
    pub fn is_convex(&self) -> bool {
        !self.summands.iter().any(|(_, summand)| matches!(summand, Summand::Function { .. }))
    }

    #[inline]
    pub fn at(&self, shift: i64) -> i64 {
        self.summands.iter().fold(0, |sum, (factor, it)| sum.saturating_add(factor.saturating_mul(it.at(shift))))
    }

    /// No shift of this range costs more.
    pub fn greatest(&self, shifts: RangeInclusive<i64>) -> i64 {
        let greatest = |summand: &Summand| match summand {
            Summand::Function { greatest, .. } => *greatest,
            convex => convex.at(*shifts.start()).max(convex.at(*shifts.end())),
        };
        self.summands.iter().fold(0, |sum, (factor, it)| sum.saturating_add(factor.saturating_mul(greatest(it))))
    }

    /// The shifts at which a convex cost is at most `most`.
    pub fn within(&self, most: i64) -> RangeInclusive<i64> {
        let furthest = |direction: i64| {
            let (mut within, mut beyond) = (-1, i64::from(u32::MAX >> 8));
            while beyond - within > 1 {
                let middle = (within + beyond) / 2;
                *if self.at(direction * middle) <= most { &mut within } else { &mut beyond } = middle;
            }
            direction * within
        };
        furthest(-1)..=furthest(1)
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.summands.iter().any(|(factor, _)| *factor < 0) { Err(negative()) } else { Ok(()) }
    }
}

fn negative() -> Error {
    Error::new("its cost by shift is negative").with_remedy("add a constant, so that no place costs less than 0")
}
