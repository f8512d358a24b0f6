//! More or fewer flights than a list has, of the same kinds and at the same times of day.

use std::collections::HashSet;

use holdshort_framework::{Clock, Flight, Seconds};
use rand::RngExt;
use rand_pcg::Pcg64;

/// A copy comes up to so long before or after its flight: near enough to keep the day's peaks, and far enough not to
/// come in pairs.
const REACH: Seconds = 1200;
/// Its multiples spread most evenly over the numbers from 0 to 1, however many are taken.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
/// Times that a list keeps as text.
const TIMES_IN_TEXT: [&str; 4] = ["tobt", "aobt", "target", "expected"];

/// With `factor` times as many flights that are still to come. A greater factor keeps the flights of a lesser one.
pub fn grown(mut flights: Vec<Flight>, factor: f64, random: &mut Pcg64, clock: &dyn Clock) -> Vec<Flight> {
    let is_to_come = |flight: &Flight| flight.departed().is_none() && flight.get("holding_at").is_empty();
    let mut by_time: Vec<usize> = (0..flights.len()).filter(|&index| is_to_come(&flights[index])).collect();
    by_time.sort_by_key(|&index| flights[index].ready());
    let (Some(&first), Some(&last)) = (by_time.first(), by_time.last()) else { return flights };
    let span = [first, last].map(|index| flights[index].ready());
    let (start, count) = (random.random::<f64>(), by_time.len());
    let mut turns: Vec<(f64, usize)> = by_time
        .iter()
        .enumerate()
        .map(|(place, &index)| ((start + place as f64 * GOLDEN_RATIO).fract(), index))
        .collect();
    turns.sort_by(|a, b| a.0.total_cmp(&b.0));
    let wanted = (factor * count as f64).round() as usize;
    if wanted <= count {
        let dropped: HashSet<usize> = turns[wanted..].iter().map(|(_, index)| *index).collect();
        return flights
            .into_iter()
            .enumerate()
            .filter(|(index, _)| !dropped.contains(index))
            .map(|(_, it)| it)
            .collect();
    }
    let mut ids: HashSet<String> = flights.iter().map(|flight| flight.id().to_owned()).collect();
    for &(_, index) in turns.iter().cycle().take(wanted - count) {
        let flight = &flights[index];
        let (from, to) = ((flight.ready() - REACH).max(span[0]), (flight.ready() + REACH).min(span[1]));
        let ready = from + (random.random::<f64>() * (to - from + 1) as f64) as Seconds;
        let id = (1..).map(|copy| format!("{}+{copy}", flight.id())).find(|id| ids.insert(id.clone()));
        flights.push(moved(flight, id.unwrap_or_default(), ready - flight.ready(), clock));
    }
    flights
}

fn moved(flight: &Flight, id: String, by: Seconds, clock: &dyn Clock) -> Flight {
    let later = |time: Option<Seconds>| time.map(|time| time.saturating_add(by));
    let copy = Flight::new(id, flight.ready() + by).with_weight(flight.weight()).with_ctot(later(flight.ctot()));
    let copy = copy.with_earliest(later(flight.earliest())).with_latest(later(flight.latest()));
    // The take-off in a log is the flight's and not its copy's.
    let kept = flight.columns().filter(|(column, _)| !["ready", "clock", "actual"].contains(column));
    kept.fold(copy, |copy, (column, cell)| {
        let is_time = TIMES_IN_TEXT.iter().any(|name| name.eq_ignore_ascii_case(column));
        match later(clock.read(cell, flight.ready()).ok().filter(|_| is_time)) {
            // As a duration of ISO 8601, since the list's own notation may have no seconds.
            Some(time) if time >= 0 => copy.with(column, format!("PT{time}S")),
            Some(time) => copy.with(column, clock.write(time)),
            None => copy.with(column, cell),
        }
    })
}
