//! The tests of the whole product, as one program so that they link once.

mod airports;
mod architecture;
mod blocks;
mod book;
mod browser;
mod cases;
mod checking;
mod commands;
mod contents;
mod criteria;
mod enumeration;
mod errors;
mod exactness;
mod experiments;
mod export;
mod faults;
mod fronts;
mod guesses;
mod limits;
mod order;
mod planning;
mod reading;
mod reports;
mod runways;
mod sandbox;
mod schemas;
mod simulation;

mod standing;
mod stored;
mod thresholds;
mod watching;
