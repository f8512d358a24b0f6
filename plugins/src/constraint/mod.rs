//! Limits on the order.

mod position_shift;
mod precedence;
