//! Intervals and tests. Each figure that goes in is that of one independent draw.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use statrs::statistics::Statistics;

/// Up to so many differences, the signed-rank test counts all the ways of signing them.
const MOST_FOR_EXACT_TEST: usize = 50;

/// A mean with its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    /// Half the interval's width; `None` from a single draw.
    pub margin: Option<f64>,
    pub draws: usize,
}

impl Estimate {
    /// By Student's t.
    pub fn of(draws: &[f64]) -> Option<Self> {
        let count = draws.len() as f64;
        let margin = margin(draws.variance() / count, count - 1.0);
        (count > 0.0).then(|| Self { mean: draws.iter().sum::<f64>() / count, margin, draws: draws.len() })
    }

    /// The first mean less the second, where the two share no draws. By Welch's t.
    pub fn between(first: &[f64], second: &[f64]) -> Option<Self> {
        let sides = [first, second].map(|side| (side.variance() / side.len() as f64, side.len() as f64 - 1.0));
        let variance: f64 = sides.iter().map(|(variance, _)| variance).sum();
        let freedom =
            variance.powi(2) / sides.iter().map(|(variance, freedom)| variance.powi(2) / freedom).sum::<f64>();
        let mean = Self::of(first)?.mean - Self::of(second)?.mean;
        Some(Self { mean, margin: margin(variance, freedom), draws: first.len() + second.len() })
    }

    pub fn exact(value: f64) -> Self {
        Self { mean: value, margin: None, draws: 1 }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { mean: self.mean * factor, margin: self.margin.map(|margin| margin * factor.abs()), ..self }
    }

    pub fn ends(self) -> [f64; 2] {
        [-1.0, 1.0].map(|side| self.mean + side * self.margin.unwrap_or(0.0))
    }
}

fn margin(variance_of_mean: f64, freedom: f64) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(0.975) * variance_of_mean.sqrt())
}

pub fn are_equal(mut figures: impl Iterator<Item = f64>) -> bool {
    figures.next().is_none_or(|first| figures.all(|figure| rounded(figure - first) == 0.0))
}

/// Rounding in the means that they come from must not make a win of a tie.
fn rounded(difference: f64) -> f64 {
    (difference * 1e6).round()
}

/// How many of the differences are below zero, zero, and above.
pub fn signs(differences: &[f64]) -> [usize; 3] {
    let count = |test: fn(&f64) -> bool| differences.iter().copied().map(rounded).filter(test).count();
    [count(|it| *it < 0.0), count(|it| *it == 0.0), count(|it| *it > 0.0)]
}

/// The two-sided p of Wilcoxon's signed-rank test. Zeros are left out, and equal sizes share their ranks.
pub fn signed_rank(differences: &[f64]) -> f64 {
    let mut differences: Vec<f64> = differences.iter().copied().map(rounded).filter(|&it| it != 0.0).collect();
    differences.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Doubled, so that shared ranks stay whole.
    let mut ranks: Vec<usize> = Vec::new();
    for equal in differences.chunk_by(|a, b| a.abs() == b.abs()) {
        ranks.extend(vec![2 * ranks.len() + equal.len() + 1; equal.len()]);
    }
    let total: usize = ranks.iter().sum();
    let above: usize = ranks.iter().zip(&differences).filter(|(_, it)| **it > 0.0).map(|(rank, _)| rank).sum();
    let lesser = above.min(total - above);
    let tail = if ranks.len() <= MOST_FOR_EXACT_TEST {
        chance_of_sum_within(&ranks, lesser)
    } else {
        let spread = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>().sqrt() / 2.0;
        Normal::standard().cdf((lesser as f64 - total as f64 / 2.0) / spread)
    };
    (2.0 * tail).min(1.0)
}

/// If each rank counts with a chance of a half.
fn chance_of_sum_within(ranks: &[usize], most: usize) -> f64 {
    let mut chances = vec![0.0; most + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for sum in (0..=most).rev() {
            chances[sum] = (chances[sum] + sum.checked_sub(rank).map_or(0.0, |without| chances[without])) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Holm's correction of p values for their number.
pub fn holm(p: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut corrected, mut greatest) = (vec![0.0; p.len()], 0.0);
    for (lesser, index) in order.into_iter().enumerate() {
        greatest = f64::max(greatest, p[index] * (p.len() - lesser) as f64);
        corrected[index] = greatest.min(1.0);
    }
    corrected
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(found: f64, expected: f64) {
        assert!((found - expected).abs() < 1e-4, "{found} for {expected}");
    }

    #[test]
    fn intervals() {
        // The standard error is 1, and t for three degrees of freedom is 3.1824.
        let estimate = Estimate::of(&[1.0, 1.0, 1.0, 5.0]).unwrap();
        assert_eq!(estimate.mean, 2.0);
        assert_near(estimate.margin.unwrap(), 3.1824);
        assert_eq!((Estimate::of(&[7.0]), Estimate::of(&[])), (Some(Estimate::exact(7.0)), None));
        // Two such sides have six degrees of freedom, for which t is 2.4469.
        let between = Estimate::between(&[1.0, 1.0, 1.0, 5.0], &[0.0, 0.0, 0.0, 4.0]).unwrap();
        assert_near(between.margin.unwrap(), 2.446912 * 2f64.sqrt());
    }

    #[test]
    fn the_signed_rank_test() {
        assert_near(signed_rank(&[1.0, 2.0, 3.0, 4.0, 5.0, 0.0]), 2.0 / 32.0);
        // The lesser sum of ranks is 1.5. Of 16 signings, one gives 0 and two give 1.5.
        assert_near(signed_rank(&[-1.0, 1.0, 2.0, 3.0]), 6.0 / 16.0);
        assert_eq!(signed_rank(&[0.0, 1e-9]), 1.0);
        // 60 ranks of 30.5, of which 20 are negative: z is 10 / √15.
        assert_near(signed_rank(&[vec![-1.0; 20], vec![1.0; 40]].concat()), 0.009823);
    }

    #[test]
    fn the_correction_keeps_the_order() {
        let corrected = holm(&[0.04, 0.01, 0.03, 0.6]);
        corrected.into_iter().zip([0.09, 0.04, 0.09, 0.6]).for_each(|(found, expected)| assert_near(found, expected));
    }
}
