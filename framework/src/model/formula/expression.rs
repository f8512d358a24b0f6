//! A formula as a tree of the few operations that it may use.

use std::ops::Range;

use super::value::Value;
use crate::settings::{Error, Setting};

#[derive(Debug)]
pub(super) struct Expression {
    pub operator: Operator,
    pub operands: Vec<Expression>,
    /// In the formula's text.
    pub span: Range<usize>,
}

/// Whose cell a name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Own,
    Leader,
    Follower,
}

#[derive(Debug)]
pub(super) enum Operator {
    Constant(Value),
    Cell(Side, String),
    List,
    Not,
    Negate,
    Abs,
    Min,
    Max,
    Arithmetic(Sign),
    /// One between each two operands, as in `a < b <= c`.
    Compare(Vec<Comparison>),
    And,
    Or,
    /// The test, the value if it holds, and the other.
    If,
    /// A table, a key, and perhaps what stands in for a missing key.
    LookUp,
    StartsWith,
    EndsWith,
    /// The letters from one place up to another. Negative places count from the end.
    Slice(i64, i64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sign {
    Plus,
    Minus,
    Times,
    Over,
    WholeOver,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

/// An error, with the part of the formula's text that it is about.
pub(super) struct Fault {
    pub span: Range<usize>,
    pub error: Error,
}

impl Fault {
    pub fn within(self, formula: &Setting) -> Error {
        let text = formula.as_str().unwrap_or_default();
        match formula.location().of_part(text, self.span) {
            Some(location) => self.error.at(&location),
            None => self.error.after(format_args!("in the formula `{text}`")).at(formula.location()),
        }
    }
}

impl Expression {
    pub fn fault(&self, error: Error) -> Fault {
        Fault { span: self.span.clone(), error }
    }

    /// Itself and all that it is made of, in the order of the text.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = smallvec::SmallVec::<[&Self; 8]>::from_slice(&[self]);
        std::iter::from_fn(move || pending.pop().inspect(|part| pending.extend(part.operands.iter().rev())))
    }

    /// Visits each greatest part that reads the leader or the follower, but not both.
    pub fn for_one_sided_parts(&self, visit: &mut impl FnMut(&Self)) {
        let reads = |side| self.parts().any(|part| matches!(part.operator, Operator::Cell(own, _) if own == side));
        match (reads(Side::Leader), reads(Side::Follower)) {
            (true, true) => self.operands.iter().for_each(|operand| operand.for_one_sided_parts(visit)),
            (false, false) => {}
            _ => visit(self),
        }
    }
}
