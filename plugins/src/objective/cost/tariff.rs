//! The figures of a `cost` for one flight, in whole numbers, and the curve that they make.

use holdshort_framework::{CostContext, Curve, Error, Flight, Formula, Objective, Result, Seconds};

use super::Cost;

/// Rounding that changes a figure by more than this share of it gets a warning.
const NOTICEABLE: f64 = 0.01;

pub struct Tariff {
    early: i64,
    /// Where the rate changes, and by how much.
    bends: Vec<(i64, i64)>,
    /// The first second or place with each amount.
    steps: Vec<(i64, i64)>,
}

pub fn out_of_order() -> Error {
    Error::new("the rates are out of order").with_remedy("list them by growing `after`")
}

impl Tariff {
    pub fn of(cost: &Cost, flight: &Flight, context: &CostContext) -> Result<Self> {
        let is_empty_cell =
            |it: &&Formula| it.text() != "weight" && context.has_column(it.text()) && flight.get(it.text()).is_empty();
        let scale =
            cost.scale.as_ref().filter(|it| !is_empty_cell(it)).map_or(Ok(1.0), |it| context.work_out(it, flight))?;
        let figures = Figures { flight, context, factor: scale * cost.unit().one() as f64 };
        let early = cost.early.as_ref().map_or(Ok(0), |early| figures.amount(early))?;
        if let Some(formula) = cost.early.as_ref().filter(|_| early < 0) {
            return Err(
                formula.blame(Error::new("`early` is negative").with_remedy("write a cost per second, 0 or more"))
            );
        }
        let (mut bends, mut rate_before) = (Vec::new(), 0i64);
        for rate in &cost.rates {
            let after = rate.after.as_ref().map_or(Ok(0), |after| figures.point(after, f64::round))?;
            if bends.last().is_some_and(|&(before, _)| after < before) {
                return Err(rate.per_second.blame(out_of_order()));
            }
            let rate = figures.amount(&rate.per_second)?;
            bends.push((after, rate.saturating_sub(std::mem::replace(&mut rate_before, rate))));
        }
        let last_within = |over: f64| (over + 1e-9).floor();
        let steps =
            cost.steps.iter().map(|it| Ok((figures.point(&it.over, last_within)? + 1, figures.amount(&it.add)?)));
        Ok(Self { early, bends, steps: steps.collect::<Result<_>>()? })
    }

    /// The seconds count `from` a time. The flight cannot leave before `first`.
    pub fn by_time(&self, first: Seconds, from: Seconds) -> Curve {
        let curve = if self.early > 0 { Curve::zero().early(first, from, self.early) } else { Curve::zero() };
        let curve = self.bends.iter().fold(curve, |curve, &(after, change)| curve.ramp(from + after, change));
        self.steps.iter().fold(curve, |curve, &(at, amount)| curve.step(from + at, amount))
    }

    pub fn by_shift(&self, context: &CostContext) -> Result<Curve> {
        // The search knows more of a convex cost than of any function.
        if self.steps.is_empty() && self.bends.iter().all(|&(after, change)| after >= 0 && change >= 0) {
            let gained = Curve::zero().places_gained(0, self.early);
            return Ok(self
                .bends
                .iter()
                .fold(gained, |curve, &(after, change)| curve.places_lost(after as u32, change)));
        }
        let curve = self.by_time(*context.shifts().start(), 0);
        context.by_shift(move |shift| curve.at(shift))
    }
}

struct Figures<'a> {
    flight: &'a Flight,
    context: &'a CostContext<'a>,
    /// The flight's scale, in the whole numbers of the unit.
    factor: f64,
}

impl Figures<'_> {
    fn amount(&self, formula: &Formula) -> Result<i64> {
        if let Some(whole) = formula.as_whole().filter(|_| self.factor.fract() == 0.0) {
            return Ok(whole.saturating_mul(self.factor as i64));
        }
        let exact = self.context.work_out(formula, self.flight)? * self.factor;
        if (exact.round() - exact).abs() > NOTICEABLE * exact.abs() {
            let warning =
                format!("rounding changes `{}` times the `scale` by over 1%; raise `decimals`", formula.text());
            self.context.warn(&warning, self.flight.id());
        }
        Ok(exact.round() as i64)
    }

    fn point(&self, formula: &Formula, whole: impl Fn(f64) -> f64) -> Result<i64> {
        let point = whole(self.context.work_out(formula, self.flight)?);
        let too_far =
            || Error::new(format!("{point} is too far from 0")).with_remedy("count seconds from the time under `past`");
        (point.abs() <= f64::from(i32::MAX) + 1.0).then_some(point as i64).ok_or_else(|| formula.blame(too_far()))
    }
}
