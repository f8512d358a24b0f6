//! Tells the header from the titles above it.

use std::collections::HashSet;

use super::row::Row;
use crate::lists::text::forms;

/// The headers that would mean something, in plain form. The header row, the separator and the sheet are found by them.
pub struct Vocabulary(HashSet<String>);

impl FromIterator<String> for Vocabulary {
    fn from_iter<I: IntoIterator<Item = String>>(words: I) -> Self {
        Self(words.into_iter().collect())
    }
}

impl Vocabulary {
    /// How many of the cells are such headers.
    pub fn known<'a>(&self, cells: impl IntoIterator<Item = &'a str>) -> usize {
        let could_be = |cell: &&str| cell.len() < 80 && cell.contains(char::is_alphabetic);
        let is_known = |cell: &&str| forms(cell.trim()).any(|form| self.0.contains(&form));
        cells.into_iter().take(200).filter(could_be).filter(is_known).count()
    }

    /// The row with the most known headers; without any, the first that is nearly as full as the fullest.
    pub fn find_header(&self, top: &[Row]) -> Option<usize> {
        let fullest = top.iter().map(|row| row.filled().count()).max()?;
        let merit = |row: &Row| match row.filled().count() {
            filled if filled * 2 >= fullest => (self.known(&row.cells), filled * 10 >= fullest * 7),
            _ => (self.known(&row.cells).saturating_sub(1), false),
        };
        (0..top.len()).rev().max_by_key(|&index| merit(&top[index]))
    }
}
