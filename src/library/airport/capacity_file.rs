//! The experiment that a study of capacity runs, as the file that it leaves for its user.

use holdshort_framework::Result;
use serde_json::{Value, json};

use crate::output::toml_text;

pub const MIX: &str = "mix.csv";

/// So many instances of so many flights.
#[derive(Clone, Copy)]
pub struct Size(pub u32, pub u32);

/// A source that is left out has no size.
#[derive(Clone)]
pub struct CapacityFile {
    /// Presets' names, or the paths of files beside it.
    pub layout: String,
    pub rules: String,
    pub title: String,
    pub delays: Vec<u32>,
    pub seed: u32,
    pub work: u32,
    pub saturated: Size,
    pub steady: Option<(Size, Vec<f64>)>,
    pub envelope: Option<(Size, Vec<f64>)>,
}

impl CapacityFile {
    pub fn text(&self) -> Result<String> {
        let value = |value: Value| toml_text::value(&value);
        let traffic = |name: &str, about: &str, Size(instances, flights): Size, rest: String| {
            let size = format!("instances = {instances}\nflights = {flights}\nseed = {}", self.seed);
            format!("\n# {about}\n[traffic.{name}]\ntype = \"poisson\"\nmix = \"{MIX}\"\n{size}\n{rest}\n")
        };
        let behind_a_queue: Vec<&str> =
            ["saturated"].into_iter().chain(self.envelope.as_ref().map(|_| "envelope")).collect();
        let mut text = format!(
            "name = \"Capacity\"\ndescription = {}\n\n# List further layouts or rules to compare them.\nlayouts = [{}]\nrules = [{}]\nbaseline = \"fcfs-by-runway\"\nwork_limit = {}\ncapacity.delays = {:?}\n\nobjectives.rate = {{ from = \"makespan\", only_on = {} }}\n",
            value(json!(self.title))?,
            value(json!(self.layout))?,
            value(json!(self.rules))?,
            self.work,
            self.delays,
            value(json!(behind_a_queue))?
        );
        text.extend(
            self.steady.as_ref().map(|_| "objectives.delay = { from = \"queue-delay\", only_on = [\"steady\"] }\n"),
        );
        text += &traffic("saturated", "A queue that never empties.", self.saturated, "saturated = true".into());
        if let Some((size, rates)) = &self.steady {
            let about = "Random demand. The rates lie around those that give the mean delays.";
            text += &traffic("steady", about, *size, format!("sweep.per_hour = {rates:?}"));
        }
        if let Some((size, shares)) = &self.envelope {
            let rest = format!("saturated = true\nsweep.arrival_share = {shares:?}");
            text += &traffic("envelope", "The same queue, with landings.", *size, rest);
        }
        Ok(text)
    }
}
