//! Deals out flights like those of another source, in its proportions.

use holdshort_framework::{Error, Flight, Operation, Plugin, Result, Setting, Traffic, TrafficContext};
use rand::RngExt;
use rand_pcg::Pcg64;

/// What a flight is, beside the columns that rules, layouts and objectives read.
const OF_ITS_KIND: [&str; 6] = ["movement", "runway", "wake", "type", "sid", "queue"];
/// These hold of one flight on one day.
const OF_ITS_DAY: [&str; 11] = [
    "id",
    "ready",
    "ctot",
    "earliest",
    "latest",
    "takeoff",
    "target",
    "expected",
    "holding_at",
    "ahead",
    "rolling_until",
];

/// The flights of all the source's instances, alike ones together.
pub struct Mix(Vec<Flight>);

impl Mix {
    /// `source` is the path of flight lists, or the table of a traffic source.
    pub fn load(source: &Setting, context: &TrafficContext) -> Result<Self> {
        let mut block = source.clone();
        if source.get("type").is_none() {
            block = if source.is_table() { block } else { Setting::text("files", source.location()).as_block() };
            block.set("type", &Setting::text("files", source.location()))?;
            (!source.is_table()).then(|| block.set("path", source)).transpose()?;
        }
        let traffic = Plugin::build::<dyn Traffic>(&block)?;
        let read = context.columns.iter().chain(context.optional_columns).map(String::as_str);
        let kept: Vec<&str> = OF_ITS_KIND.into_iter().chain(read.filter(|it| !OF_ITS_DAY.contains(it))).collect();
        let kind_of = |flight: &Flight| {
            let cells = kept.iter().map(|&column| (column, flight.get(column))).filter(|(_, cell)| !cell.is_empty());
            cells.fold(Flight::new("", 0).with_weight(flight.weight()), |kind, (column, cell)| kind.with(column, cell))
        };
        let mut kinds = Vec::new();
        for instance in 0..traffic.instances(context)?.len() {
            kinds.extend(traffic.flights(instance, context)?.iter().map(kind_of));
        }
        if kinds.is_empty() {
            return Err(Error::new("the `mix` has no flights")
                .with_remedy("name a list that has some")
                .at(source.location()));
        }
        kinds.sort_by_cached_key(|kind| kept.iter().map(|column| kind.get(column).to_owned()).collect::<Vec<_>>());
        Ok(Self(kinds))
    }

    /// So many kinds of flight in random order, with each share as near to the source's as their number allows.
    pub fn deal(&self, count: usize, arrival_share: Option<f64>, random: &mut Pcg64) -> Vec<Flight> {
        let mut hand = match arrival_share {
            None => evenly(&self.0, count, random),
            Some(share) => {
                let landings = (share * count as f64).round() as usize;
                let mut hand = evenly(&self.that(Operation::Arrival), landings, random);
                hand.extend(evenly(&self.that(Operation::Departure), count - landings, random));
                hand
            }
        };
        for last in (1..hand.len()).rev() {
            hand.swap(last, (random.random::<f64>() * (last + 1) as f64) as usize);
        }
        hand
    }

    /// Those that do this. If none does, the same aircraft as the others are taken to.
    fn that(&self, operation: Operation) -> Vec<Flight> {
        let does = |flight: &&Flight| Operation::read(flight.get("movement")).unwrap_or_default() == operation;
        let turned = |it: &Flight| it.clone().with("movement", operation.name()).with("runway", "").with("sid", "");
        let own: Vec<Flight> = self.0.iter().filter(does).cloned().collect();
        if own.is_empty() { self.0.iter().map(turned).collect() } else { own }
    }
}

/// At equal steps from a random start.
fn evenly(kinds: &[Flight], count: usize, random: &mut Pcg64) -> Vec<Flight> {
    let (start, step) = (random.random::<f64>(), kinds.len() as f64 / count as f64);
    (0..count).map(|index| kinds[(((index as f64 + start) * step) as usize).min(kinds.len() - 1)].clone()).collect()
}
