//! From the values on a ruler to pixels, and the ticks along it.

use super::chart::Ruler;

pub struct Scale {
    values: (f64, f64),
    pixels: (f64, f64),
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// It holds all `values`, with some room at the ends.
    pub fn new(ruler: &Ruler, values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let room = if high > low { (high - low) * 0.06 } else { 0.5f64.max(high.abs() * 0.05) };
        let (low, high) = (low - room, high + room);
        let (values, ticks) = match ruler {
            Ruler::Linear(_) => ((low, high), round_numbers(low, high)),
            Ruler::Logarithmic(_) => ((low, high), powers_of_ten(low, high)),
            Ruler::Levels(names) => {
                ((names.len() as f64 - 0.5, -0.5), (0..).map(f64::from).zip(names.clone()).collect())
            }
        };
        Self { values, pixels, ticks }
    }

    pub fn pixel(&self, value: f64) -> f64 {
        let ((low, high), (start, end)) = (self.values, self.pixels);
        (10.0 * (start + (value - low) / (high - low) * (end - start))).round() / 10.0
    }
}

/// From three to six, at steps of 1, 2 or 5 times a power of ten.
fn round_numbers(low: f64, high: f64) -> Vec<(f64, String)> {
    let power = 10f64.powf(((high - low) / 6.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|it| it * power)
        .find(|step| (high - low) / step <= 6.0)
        .unwrap_or(10.0 * power);
    let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
    multiples.map(|multiple| multiple as f64 * step).map(|value| (value, written(value, step))).collect()
}

fn powers_of_ten(low: f64, high: f64) -> Vec<(f64, String)> {
    let factors: &[f64] = if high - low < 2.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let powers = (low.floor() as i32..=high.ceil() as i32)
        .step_by(if high - low > 6.0 { 2 } else { 1 })
        .map(|it| 10f64.powi(it));
    let values = powers.flat_map(|power| factors.iter().map(move |factor| factor * power));
    values.map(|value| (value.log10(), written(value, value))).filter(|(at, _)| (low..=high).contains(at)).collect()
}

fn written(value: f64, step: f64) -> String {
    match step {
        _ if value == 0.0 => "0".into(),
        1e6.. => format!("{}M", value / 1e6),
        1e4.. => format!("{}k", value / 1e3),
        _ => format!("{value:.*}", (-(step * 1.001).log10().floor()).max(0.0) as usize),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<(f64, String)>) -> String {
        ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(round_numbers(-0.03, 0.52)), "0 0.1 0.2 0.3 0.4 0.5");
        assert_eq!(labels(round_numbers(9000.0, 47_000.0)), "10k 20k 30k 40k");
        assert_eq!(labels(powers_of_ten(-3.2, 0.1)), "0.001 0.01 0.1 1");
        assert_eq!(labels(powers_of_ten(-0.1, 1.1)), "1 2 5 10");
    }
}
