//! The built-in plugins of holdshort, a file each. They use the framework's public API alone.
//!
//! No plugin is called by name: linking the crate registers them.

mod acceptance;
mod compat;
mod constraint;
mod decomposition;
#[cfg(test)]
mod fixture;
mod global;
mod groups;
mod local;
mod neighbourhood;
mod objective;
mod policy;
mod pruning;
mod separation;
mod side_search;
mod traffic;

pub use decomposition::portfolio::terms_schema;
