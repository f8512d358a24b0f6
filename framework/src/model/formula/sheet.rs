//! A flight list as formulas see it.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::super::clock::{Clock, Seconds};
use super::super::flight::Flight;
use super::super::operation::Operation;
use super::value::Value;
use crate::settings::Error;

/// Every flight has these, whatever the list's headers.
const OF_ALL: [&str; 9] = ["id", "ready", "ctot", "earliest", "latest", "weight", "movement", "queue", "heavy"];
/// A separation is told these of the way that a flight uses.
const OF_WAYS: [&str; 3] = ["runway", "entrance", "offset"];

pub(crate) struct Sheet {
    pub clock: Arc<dyn Clock>,
    headers: IndexSet<String>,
    first_queue: String,
    /// By id: the queues that a stand or a runway has chosen in place of the first.
    pub chosen_queues: FxHashMap<String, String>,
    /// The scheme's heavy categories.
    pub heavy: &'static [&'static str],
}

impl Sheet {
    pub fn new(flights: &[Flight], clock: Arc<dyn Clock>, first_queue: &str) -> Self {
        let same_headers = |a: &Flight, b: &Flight| a.columns().map(|it| it.0).eq(b.columns().map(|it| it.0));
        let headers = flights.chunk_by(same_headers).flat_map(|alike| alike[0].columns()).map(|(name, _)| name.into());
        let (chosen_queues, heavy) = Default::default();
        Self { clock, headers: headers.collect(), first_queue: first_queue.into(), chosen_queues, heavy }
    }

    pub fn has(&self, header: &str) -> bool {
        self.headers.iter().any(|known| known.eq_ignore_ascii_case(header))
    }

    fn names(&self, has_ways: bool) -> impl Iterator<Item = &str> {
        let of_ways = OF_WAYS.into_iter().filter(move |_| has_ways);
        self.headers.iter().map(String::as_str).chain(OF_ALL).chain(of_ways)
    }

    pub(super) fn knows(&self, column: &str, has_ways: bool) -> bool {
        self.names(has_ways).any(|known| known.eq_ignore_ascii_case(column))
    }

    pub(super) fn unknown(&self, column: &str, has_ways: bool) -> Error {
        Error::unknown("column", column, self.names(has_ways).collect::<IndexSet<_>>())
    }

    pub(super) fn cell(&self, flight: &Flight, column: &str) -> Value {
        let seconds = |time: Option<Seconds>| time.map_or(Value::Text("".into()), |it| Value::Number(it as f64, None));
        let text = flight.get(column);
        let as_time = || self.clock.read(text, flight.ready()).ok().map(|time| time as f64);
        let number = match &*column.to_ascii_lowercase() {
            "id" => return Value::Text(flight.id().into()),
            "ready" => return seconds(Some(flight.ready())),
            "ctot" => return seconds(flight.ctot()),
            "earliest" => return seconds(flight.earliest()),
            "latest" => return seconds(flight.latest()),
            "weight" => return Value::Number(flight.weight().into(), None),
            "movement" => return Value::Text(Operation::read(text).map_or(text, |it| it.name()).into()),
            "queue" if text.is_empty() => {
                return Value::Text(self.chosen_queues.get(flight.id()).unwrap_or(&self.first_queue)[..].into());
            }
            "heavy" if text.is_empty() => return self.heavy.contains(&flight.get("wake")).into(),
            "early" | "late" if text.is_empty() => return Value::Number(1.0, None),
            "wake" | "type" | "sid" | "queue" | "runway" | "entrance" | "stand" => None,
            "target" | "expected" | "tobt" => as_time(),
            _ if ["true", "yes"].iter().any(|word| text.eq_ignore_ascii_case(word)) => Some(1.0),
            _ if ["false", "no"].iter().any(|word| text.eq_ignore_ascii_case(word)) => Some(0.0),
            _ if text.contains(':') || text.starts_with("PT") => as_time(),
            // With three digits behind it, a comma may as well mark thousands.
            _ if text.split_once(',').is_some_and(|(_, rest)| rest.len() != 3) => text.replace(',', ".").parse().ok(),
            _ => text.parse().ok().filter(|number: &f64| number.is_finite()),
        };
        number.map_or_else(|| Value::Text(text.into()), |number| Value::Number(number, Some(text.into())))
    }
}

/// How a flight uses a runway.
#[derive(Clone, Copy)]
pub(crate) struct Usage<'a> {
    pub sheet: &'a Sheet,
    pub flight: &'a Flight,
    pub operation: Operation,
    pub runway: &'a str,
    /// Empty for a landing.
    pub entrance: &'a str,
    pub offset: u32,
}

impl Usage<'_> {
    pub(super) fn cell(self, column: &str) -> Value {
        let is = |name: &str| column.eq_ignore_ascii_case(name);
        if is("runway") && !self.runway.is_empty() {
            Value::Text(self.runway.into())
        } else if is("entrance") {
            Value::Text(self.entrance.into())
        } else if is("offset") {
            Value::Number(self.offset.into(), None)
        } else {
            self.sheet.cell(self.flight, column)
        }
    }
}
