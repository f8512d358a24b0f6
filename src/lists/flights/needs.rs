//! What the rules, the objectives and the layout will ask of the flights.

use holdshort_framework::Rules;

pub struct Needs<'a> {
    pub rules: &'a Rules,
    pub columns: &'a [String],
    /// The list is only to be shown, so it may lack any of the columns, and use another scheme's letters.
    pub is_lenient: bool,
}
