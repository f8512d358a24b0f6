//! What a user may set about the derivation.

use std::ops::RangeInclusive;

/// How far a draft reaches, and how it is cut into places.
#[derive(clap::Args)]
pub struct Options {
    /// Entrances lie within so many metres of the runway's start [default: 750, or a third of a short runway]
    #[arg(long, value_name = "METRES", value_parser = within(0.0..=6000.0))]
    pub reach: Option<f64>,
    /// A heavy aircraft uses no entrance more than so many metres beyond the first, unless its queue reaches no other
    #[arg(long, value_name = "METRES", default_value_t = 300.0, value_parser = within(0.0..=6000.0))]
    pub heavy_reach: f64,
    /// The holding area starts so many metres of taxiing before the runway
    #[arg(long, value_name = "METRES", default_value_t = 450.0, value_parser = within(50.0..=3000.0))]
    pub depth: f64,
    /// The length of taxiway that one waiting aircraft takes
    #[arg(long, value_name = "METRES", default_value_t = 60.0, value_parser = within(10.0..=500.0))]
    pub spacing: f64,
    /// The speed from which each place's travel follows
    #[arg(long, value_name = "KNOTS", default_value_t = 15.0, value_parser = within(1.0..=60.0))]
    pub taxi_speed: f64,
    /// The map keeps the taxiways within so many metres of the holding area
    #[arg(long, value_name = "METRES", default_value_t = 120.0, value_parser = within(0.0..=10_000.0))]
    pub map_margin: f64,
}

fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync + 'static {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
    }
}

impl Options {
    pub(super) fn reach_on(&self, runway_length: f64) -> f64 {
        self.reach.unwrap_or((runway_length / 3.0).min(750.0).round())
    }

    pub(super) fn seconds_for(&self, metres: f64) -> f64 {
        const METRES_PER_MILE: f64 = 1852.0;
        metres * 3600.0 / (self.taxi_speed * METRES_PER_MILE)
    }
}
