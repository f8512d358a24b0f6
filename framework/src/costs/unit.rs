//! What an objective's whole numbers stand for.

use serde::{Deserialize, Serialize};

use crate::settings::{Error, Result};

/// An objective's values are whole numbers of 10^−`decimals` of this.
///
/// ```
/// # use holdshort_framework::Unit;
/// let grams = Unit::new(3, "kg");
/// assert_eq!((grams.write(171_088), grams.read("0.5")?), ("171.088 kg".into(), 500));
/// # Ok::<(), holdshort_framework::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    decimals: u8,
    #[serde(rename = "unit")]
    name: String,
}

impl Unit {
    /// The most decimals.
    pub const MOST_DECIMALS: u8 = 9;

    /// With at most [`MOST_DECIMALS`](Self::MOST_DECIMALS). The name may be empty.
    pub fn new(decimals: u8, name: impl Into<String>) -> Self {
        Self { decimals: decimals.min(Self::MOST_DECIMALS), name: name.into() }
    }

    /// How many digits follow the point.
    pub fn decimals(&self) -> u8 {
        self.decimals.min(Self::MOST_DECIMALS)
    }

    /// What follows a value.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole number that stands for one of it.
    pub fn one(&self) -> i64 {
        10i64.pow(self.decimals().into())
    }

    /// A value with its point.
    pub fn number(&self, value: i64) -> String {
        let (sign, size, one) = (if value < 0 { "-" } else { "" }, value.unsigned_abs(), self.one() as u64);
        match usize::from(self.decimals()) {
            0 => value.to_string(),
            digits => format!("{sign}{}.{:0digits$}", size / one, size % one),
        }
    }

    /// A value with its point and the name.
    pub fn write(&self, value: i64) -> String {
        format!("{} {}", self.number(value), self.name).trim_end().to_owned()
    }

    /// The greatest value that is no more than what [`write`](Self::write) or [`number`](Self::number) gives as `text`.
    pub fn read(&self, text: &str) -> Result<i64> {
        let number = text.trim().strip_suffix(&self.name).unwrap_or(text).trim();
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = format!("{whole}{fraction:0<0$.0$}", usize::from(self.decimals()));
        let is_plain = !whole.is_empty() && whole.bytes().chain(fraction.bytes()).all(|digit| digit.is_ascii_digit());
        digits.parse().ok().filter(|_| is_plain).ok_or_else(|| {
            Error::new(format!("`{text}` is no value of this objective")).with_remedy(format!(
                "write a number from 0 on as tables show it, such as `{}`",
                self.number(12 * self.one())
            ))
        })
    }
}
