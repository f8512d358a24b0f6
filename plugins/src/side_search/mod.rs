//! Searches that work beside the main one, as entries of a `portfolio`.

mod any_order;
mod backlog;
mod fewer_rules;
mod lns;
mod pieces;
mod polish;
mod relaxed;
mod solver;
mod uncapped;
