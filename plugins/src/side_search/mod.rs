//! Searches that work beside the main one, as entries of a `portfolio`.

mod any_order;
mod backlog;
mod lns;
mod pieces;
mod polish;
mod uncapped;
