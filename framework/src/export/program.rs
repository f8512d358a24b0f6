//! Variables with bounds, and rows that keep a sum of them at 0 or above.

use std::ops::{Add, Mul, RangeInclusive, Sub};

/// A constant, and variables by their numbers with their factors.
#[derive(Clone, Default)]
pub(super) struct Sum {
    pub constant: i128,
    pub terms: Vec<(usize, i128)>,
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self { constant: constant.into(), terms: Vec::new() }
    }
}

impl<T: Into<Sum>> Add<T> for Sum {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other = other.into();
        self.terms.extend(other.terms);
        Self { constant: self.constant + other.constant, ..self }
    }
}

impl<T: Into<Sum>> Sub<T> for Sum {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + other.into() * -1
    }
}

impl Mul<i128> for Sum {
    type Output = Self;

    fn mul(self, factor: i128) -> Self {
        Self {
            constant: self.constant * factor,
            terms: self.terms.iter().map(|&(variable, own)| (variable, own * factor)).collect(),
        }
    }
}

impl From<&Sum> for Sum {
    fn from(sum: &Sum) -> Self {
        sum.clone()
    }
}

impl std::iter::Sum for Sum {
    fn sum<I: Iterator<Item = Self>>(sums: I) -> Self {
        sums.fold(Self::default(), Add::add)
    }
}

impl Sum {
    /// With each variable once at most.
    pub fn tidy(mut self) -> Self {
        self.terms.sort_unstable();
        let together = self.terms.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|it| it.1).sum()));
        Self { terms: together.filter(|&(_, factor)| factor != 0).collect(), ..self }
    }
}

pub(super) struct Variable {
    pub name: String,
    pub least: i128,
    /// `None` for no limit.
    pub most: Option<i128>,
    pub is_whole: bool,
}

#[derive(Default)]
pub(super) struct Program {
    pub variables: Vec<Variable>,
    /// Each is 0 or more; or exactly 0 if it is marked.
    pub rows: Vec<(Sum, bool)>,
}

impl Program {
    pub fn add(&mut self, variable: Variable) -> Sum {
        self.variables.push(variable);
        Sum { constant: 0, terms: vec![(self.variables.len() - 1, 1)] }
    }

    pub fn whole(&mut self, name: String, range: RangeInclusive<i64>) -> Sum {
        self.add(Variable { name, least: (*range.start()).into(), most: Some((*range.end()).into()), is_whole: true })
    }

    /// A variable from 0 up, whose name is its letter and its number.
    pub fn helper(&mut self, letter: char, most: Option<i128>, is_whole: bool) -> Sum {
        self.add(Variable { name: format!("{letter}{}", self.variables.len()), least: 0, most, is_whole })
    }

    pub fn zero(&mut self, sum: Sum) {
        self.rows.push((sum.tidy(), true));
    }

    pub fn not_negative(&mut self, sum: Sum) {
        self.rows.push((sum.tidy(), false));
    }

    /// The same only where all the conditions, which are 0 or 1, are 1: the usual "big M", as small as the bounds allow.
    pub fn not_negative_if(&mut self, conditions: &[&Sum], sum: Sum) {
        let (sum, is_off) = (sum.tidy(), |condition: &&Sum| condition.terms.is_empty() && condition.constant == 0);
        let least_of = |&(variable, factor): &(usize, i128)| {
            let Variable { least, most, .. } = self.variables[variable];
            factor * if factor > 0 { least } else { most.expect("only costs have no limit") }
        };
        let shortfall = -(sum.constant + sum.terms.iter().map(least_of).sum::<i128>());
        if shortfall > 0 && !conditions.iter().any(is_off) {
            self.not_negative(sum + conditions.iter().map(|&it| (Sum::from(1) - it) * shortfall).sum::<Sum>());
        }
    }
}
