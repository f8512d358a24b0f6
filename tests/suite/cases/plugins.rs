//! Objectives and a constraint such as a user might write, which the random cases draw.

use holdshort::Flight;

/// The square of the seconds by which a flight misses its target, of which the greatest counts.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct WorstMiss;

impl holdshort::Objective for WorstMiss {
    fn cost(&self, flight: &Flight, context: &holdshort::CostContext) -> holdshort::Result<holdshort::Curve> {
        let Some(target) = context.time(flight, "target")? else { return Ok(holdshort::Curve::zero()) };
        context.curve_with_target(flight, target, move |time| (time - target).pow(2))
    }

    fn combine(&self) -> holdshort::Combine {
        holdshort::Combine::Greatest
    }
}

holdshort::register!(holdshort::Objective, "worst-miss", WorstMiss);

/// No flight of weight 0 loses a place, and no heavy goes while the flight that arrived two before it is still there.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Odd;

impl holdshort::Constraint for Odd {
    fn limit(&self, order: &mut holdshort::OrderLimits) -> holdshort::Result<()> {
        let is_heavy: Vec<bool> = order.flights().iter().map(|flight| flight.get("wake") == "H").collect();
        for (number, _) in order.flights().iter().enumerate().filter(|(_, flight)| flight.weight() == 0) {
            order.shift(number, i64::MIN..=0);
        }
        order.only_if(move |flight, gone| !is_heavy[flight] || flight < 2 || gone.contains(flight - 2));
        Ok(())
    }
}

holdshort::register!(holdshort::Constraint, "odd", Odd);

/// The weight for each odd shift, and the delay, of which the greatest counts.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Uneven;

impl holdshort::Objective for Uneven {
    fn cost(&self, flight: &Flight, context: &holdshort::CostContext) -> holdshort::Result<holdshort::Curve> {
        let weight = i64::from(flight.weight());
        Ok(context.by_shift(move |shift| 50 * weight * (shift & 1))?.ramp(flight.ready(), 1))
    }

    fn combine(&self) -> holdshort::Combine {
        holdshort::Combine::Greatest
    }
}

holdshort::register!(holdshort::Objective, "uneven", Uneven);

/// The weight times the delay to the power of 1.5.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Curved;

impl holdshort::Objective for Curved {
    fn cost(&self, flight: &Flight, context: &holdshort::CostContext) -> holdshort::Result<holdshort::Curve> {
        let (ready, weight) = (flight.ready(), i64::from(flight.weight()));
        context.curve(flight, move |time| weight * (time - ready).pow(3).isqrt())
    }
}

holdshort::register!(holdshort::Objective, "curved", Curved);
