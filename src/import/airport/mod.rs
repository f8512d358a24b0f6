//! From an airport's geometry to the layout of some of its runway ends.
//!
//! `formats` reads a file into an `Airfield`. `ground` lays its taxiways out beside the runway, and finds the entrances
//! and holding points. `area` sends the traffic from the stands to the entrances, and cuts its routes into queues and
//! positions. `file` writes those down, on their `backdrop`. Each imports only from those named before it.

mod airfield;
mod area;
mod backdrop;
mod file;
mod formats;
mod ground;
mod options;
mod quoting;

use holdshort_framework::{Error, Layout, Result, Setting};

use airfield::Runway;
use file::Part;

pub use airfield::Airfield;
pub use formats::read;
#[cfg(feature = "playground")]
pub use formats::read_from;
pub use options::Options;

/// A layout for a person to check.
pub struct Draft {
    pub text: String,
    pub layout: Layout,
    /// What had to be guessed.
    pub warnings: Vec<String>,
}

/// Flights take off from the ends `departures`, of which there is one at least, and land on `arrivals`.
pub fn draft(airfield: &Airfield, departures: &[String], arrivals: &[String], options: &Options) -> Result<Draft> {
    let (departures, arrivals) = (runways(airfield, departures)?, runways(airfield, arrivals)?);
    let all = || departures.iter().chain(&arrivals);
    if let Some(runway) = all().find(|own| all().any(|other| other.name() == own.ends[1].name)) {
        let cause = format!("{} and {} are the two ends of one runway", runway.name(), runway.ends[1].name);
        return Err(Error::new(cause).with_remedy("use each runway in one direction"));
    }
    let (mut parts, mut warnings) = (Vec::new(), airfield.doubts.clone());
    for runway in &departures {
        let (ground, mut own) = (ground::Ground::of(airfield, runway)?, Vec::new());
        parts.push(Part { area: area::derive(&ground, options, &mut own)?, ground });
        let about = if departures.len() > 1 { format!("at {}, ", runway.name()) } else { String::new() };
        warnings.extend(own.iter().map(|warning| format!("{about}{warning}")));
    }
    let apart = "each runway is taken by itself: shared taxiways and crossings are not modelled, and only a rule with `between` joins two runways";
    warnings.extend(all().any(|runway| runway.name() != departures[0].name()).then(|| apart.to_owned()));
    tell_names_apart(&mut parts);
    let arrivals: Vec<String> = arrivals.iter().map(|runway| runway.name().to_owned()).collect();
    let text = file::write(airfield, &parts, &arrivals, options, &warnings);
    let layout = Layout::from_setting(&Setting::from_toml("the draft", &text)?)?;
    Ok(Draft { text, layout, warnings })
}

/// Each once.
fn runways(airfield: &Airfield, ends: &[String]) -> Result<Vec<Runway>> {
    let mut runways: Vec<Runway> = Vec::new();
    for end in ends {
        let runway = airfield.runway_from(end)?;
        runways.extend(runways.iter().all(|known| known.name() != runway.name()).then_some(runway));
    }
    Ok(runways)
}

/// A name that two areas have, or a runway, gets its own runway's behind it.
fn tell_names_apart(parts: &mut [Part]) {
    let of_part = |part: &Part| Vec::from_iter(part.area.graph.node_weights().map(|place| place.name.clone()));
    let names: Vec<String> =
        parts.iter().flat_map(of_part).chain(parts.iter().map(|it| it.ground.network.runway.name.clone())).collect();
    for Part { ground, area } in parts {
        for place in
            area.graph.node_weights_mut().filter(|place| names.iter().filter(|name| **name == place.name).count() > 1)
        {
            place.name += &format!("-{}", ground.network.runway.name);
        }
    }
}
