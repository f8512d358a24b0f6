//! Rules by which a search of complete orders moves on, uphill too.

mod annealing;
mod tabu;
