//! A layout's text while it is being drawn, when it is often no valid layout yet.

mod document;
mod edit;
mod lists;
mod places;
mod sketch;

pub use edit::{Edit, edited};
pub use sketch::sketch;
