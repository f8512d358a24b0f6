//! Which seeds each solver of an experiment is run with.

use holdshort_framework::{Error, Result, Setting};

use super::own::Method;
use super::variants::Part;

const MOST_REPEATS: u64 = 10_000;

/// `[None]` for a solver that is run once, and has no use for a seed.
pub fn of(
    solver: &Part<Method>,
    repeats: Option<&Setting>,
    first: Option<u64>,
    draws_forecasts: bool,
) -> Result<Vec<Option<u64>>> {
    let (loaded, own) = (&solver.loaded, solver.variant.repeats.as_ref());
    let count = own.or(repeats).map(count_in).transpose()?;
    let is_asked = count.is_some() || first.is_some();
    let has_seeds = own.is_some()
        || (is_asked && draws_forecasts)
        || loaded.engine().is_some_and(|it| it.is_random() || (is_asked && it.may_be_random()));
    if !has_seeds {
        return Ok(vec![None]);
    }
    Ok((0..count.unwrap_or(1)).map(|repeat| Some(first.unwrap_or(1).wrapping_add(repeat))).collect())
}

fn count_in(repeats: &Setting) -> Result<u64> {
    let out_of_range = || {
        Error::new("`repeats` is out of range")
            .with_remedy(format!("it must be from 1 to {MOST_REPEATS}"))
            .at(repeats.location())
    };
    Some(repeats.parse()?).filter(|count| (1..=MOST_REPEATS).contains(count)).ok_or_else(out_of_range)
}
