//! The side search `polish`.

use std::num::NonZeroU32;

use holdshort_framework::register;
use holdshort_framework::search::{Property, Search, Searcher, SideSearch, Standing, Task, Turns, join, near};
use schemars::JsonSchema;
use serde::Deserialize;

/// Finds the best of all orders in which no flight is more than a few places from where the best schedule has it, again
/// and again. That needs no good bound, so it mends a beam's mistakes.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Polish {
    /// How far flights may move at first. Each try that finds nothing allows one more, and its share falls with the square.
    places: NonZeroU32,
}

impl Default for Polish {
    fn default() -> Self {
        Self { places: const { NonZeroU32::new(2).unwrap() } }
    }
}

impl SideSearch for Polish {
    fn start(&self, task: &Task, inner: Searcher, _: &Standing) -> Option<Box<dyn Turns>> {
        let (task, fewest) = (task.clone(), self.places.get());
        Some(Box::new(Polishing { task, inner, fewest, places: fewest, around: 0, known: 0, search: None }))
    }

    /// Only schedules are taken from it. Where flights may wait, limits on places make the search slower.
    fn needs(&self) -> &[Property] {
        &[Property::EarlierIsNoWorse, Property::OnlyTimesMatter]
    }
}

struct Polishing {
    task: Task,
    inner: Searcher,
    fewest: u32,
    places: u32,
    /// The standing's count of improvements when this try began, and after its last turn.
    around: u64,
    known: u64,
    search: Option<Box<dyn Search>>,
}

impl Polishing {
    /// For the next turn.
    fn places(&self, standing: &Standing) -> u32 {
        match standing.improvements() {
            // The try goes on, unless a better schedule has come from elsewhere.
            count if count == self.known && self.search.is_some() => self.places,
            count if count == self.around => self.places.saturating_add(1),
            _ => self.fewest,
        }
    }
}

impl Turns for Polishing {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        let Some(best) = standing.valid() else { return 0 };
        self.places = self.places(standing);
        self.search.take_if(|_| standing.improvements() != self.known);
        let search = self.search.get_or_insert_with(|| {
            let task = near(&self.task, best, self.places);
            let mut search = self.inner.start(task.clone(), None);
            search.standing_mut().offer(join(&task, [best]));
            self.around = standing.improvements();
            search
        });
        let done = search.advance(work);
        standing.offer(search.standing().valid().cloned());
        self.known = standing.improvements();
        self.search.take_if(|search| !search.is_unfinished());
        done
    }

    fn is_over(&self) -> bool {
        false
    }

    fn promise(&self, standing: &Standing) -> f64 {
        let places = self.places(standing);
        let is_easier = standing.valid().is_some() && (places as usize) < self.task.len() / 2;
        if is_easier { (f64::from(self.fewest) / f64::from(places)).powi(2) } else { 0.0 }
    }
}

register!(SideSearch, "polish", Polish);
