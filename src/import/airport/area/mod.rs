//! The holding area on a ground.
//!
//! In: a `Ground`. Out: an `Area` of named queues, positions and entrances, without cycles. `traffic` finds where the
//! flights from the stands come in, and `routes` directs taxiways from there to the entrances. `places` cuts the routes
//! at their junctions, `names` names what is left, and `limits` says whom each place keeps out.

mod directed;
mod limits;
mod names;
mod places;
mod remarks;
mod routes;
mod traffic;
mod turns;

use holdshort_framework::{Error, Result};

use super::ground::Ground;
use super::options::Options;
pub use places::{Area, Job, Place};

/// A layout can hold no more aircraft than this, less its queues.
const MOST_SPACES: u32 = 60;

pub fn derive(ground: &Ground, options: &Options, warnings: &mut Vec<String>) -> Result<Area> {
    let mut turns = turns::Turns::of(ground);
    let traffic = traffic::Traffic::of(ground, &mut turns, options)?;
    let routes = routes::choose(ground, &turns, &traffic, options);
    let mut area = Area::of(ground, &traffic, &routes, options);
    if area.spaces() > MOST_SPACES {
        return Err(Error::new(format!(
            "the holding area would hold {} aircraft, and the most is {MOST_SPACES}",
            area.spaces()
        ))
        .with_remedy("lower `--depth` or `--reach`, or raise `--spacing`"));
    }
    names::give(&mut area, ground);
    let lifted = limits::set(&mut area, ground, options);
    warnings.extend(remarks::on(&area, ground, &traffic, options).into_iter().chain(lifted));
    Ok(area)
}
