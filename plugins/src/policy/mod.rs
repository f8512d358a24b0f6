//! How a planner treats forecasts.

mod cautious;
mod forecast;
