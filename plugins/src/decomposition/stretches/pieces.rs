//! The decomposition `pieces`: a search for the bound beside the search for a plan.

use std::num::NonZeroUsize;

use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Standing, Task};
use holdshort_framework::{Combine, register};
use schemars::JsonSchema;
use serde::Deserialize;

use super::day::Day;
use super::joining::Joining;
use super::{DEARER_ON_A_LARGE_LAYOUT, NEEDS, USUAL_LEAST};

/// After its head start, the whole gets one node of work for so many that the pieces get.
const PIECES_TO_WHOLE: u64 = 6;
const OPEN_PIECES_TO_WHOLE: u64 = 3;

/// Bounds a long, hard stretch by the optima of its pieces, which are joined two by two as they are solved. Exact.
///
/// The search of the whole goes on beside them, for good plans. On a large layout even small pieces are slow to prove,
/// so they are solved without it.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Pieces {
    /// The work per flight that the whole gets first, in nodes.
    after: u64,
    /// The fewest flights worth a piece of their own.
    least: NonZeroUsize,
}

impl Default for Pieces {
    fn default() -> Self {
        Self { after: 8000, least: USUAL_LEAST }
    }
}

impl Decomposition for Pieces {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let whole = inner.start(task.clone(), None);
        let open = if task.has_large_layout() { task.without_layout() } else { None };
        match Day::new(open.as_ref().unwrap_or(&task), &inner, self.least.get(), Joining::OnceSolved) {
            Some(pieces) if task.combine(0) == Combine::Sum => {
                let after = if open.is_some() { self.after / DEARER_ON_A_LARGE_LAYOUT } else { self.after };
                let head_start = after.saturating_mul(task.len() as u64);
                Box::new(Both { task, open, whole: Some(whole), pieces, head_start, whole_work: 0, pieces_work: 0 })
            }
            _ => whole,
        }
    }

    fn needs(&self) -> &[Property] {
        NEEDS
    }
}

struct Both {
    task: Task,
    /// The task without its layout, if the pieces are cut from that.
    open: Option<Task>,
    /// Until the pieces have grown into the whole, about which they know more.
    whole: Option<Box<dyn Search>>,
    pieces: Day,
    head_start: u64,
    whole_work: u64,
    pieces_work: u64,
}

impl Both {
    /// The work that the whole is owed, out of `work`. Pieces without the layout give no plans, so they get less.
    fn share_of_whole(&self, work: u64) -> u64 {
        let pieces_to_whole = if self.open.is_some() { OPEN_PIECES_TO_WHOLE } else { PIECES_TO_WHOLE };
        let owed = (self.head_start + (self.pieces_work + work) / pieces_to_whole).saturating_sub(self.whole_work);
        let is_early = self.whole_work + work <= self.head_start;
        match &self.whole {
            _ if is_early || !self.pieces.is_open() => work,
            Some(whole) if whole.is_proving() => work - work / 16,
            _ => owed.min(work),
        }
    }

    /// Works on the pieces, between which and the whole the best plan and bound pass.
    fn advance_pieces(&mut self, work: u64) -> u64 {
        let Some(whole) = self.whole.as_mut().map(|whole| whole.standing_mut()) else { return 0 };
        let Some(open) = &self.open else {
            self.pieces.standing_mut().learn_from(whole);
            let done = self.pieces.advance(work);
            whole.learn_from(self.pieces.standing());
            if self.pieces.is_whole() {
                std::mem::swap(self.pieces.standing_mut(), whole);
                self.whole = None;
            }
            return done;
        };
        self.pieces.standing_mut().offer(whole.valid().and_then(|best| open.follow(best)));
        let value = |pieces: &Day| pieces.standing().valid().map(|best| best.value().to_vec());
        let before = value(&self.pieces);
        let done = self.pieces.advance(work);
        whole.raise_bound(self.pieces.standing().bound());
        if !self.pieces.is_open() || value(&self.pieces) != before {
            whole.offer(self.pieces.standing().valid().and_then(|best| self.task.follow(best)));
        }
        done
    }
}

impl Search for Both {
    fn advance(&mut self, work: u64) -> u64 {
        let (for_whole, mut done) = (self.share_of_whole(work), 0);
        let Some(whole) = &mut self.whole else { return self.pieces.advance(work) };
        if for_whole > 0 || self.task.must_stop() {
            done = whole.advance(for_whole.max(1));
            self.whole_work += done;
        }
        if done < work && !whole.standing().is_settled() && !self.task.must_stop() {
            let on_pieces = self.advance_pieces(work - done);
            (done, self.pieces_work) = (done + on_pieces, self.pieces_work + on_pieces);
        }
        done
    }

    fn standing(&self) -> &Standing {
        self.whole.as_ref().map_or(self.pieces.standing(), |whole| whole.standing())
    }

    fn standing_mut(&mut self) -> &mut Standing {
        match &mut self.whole {
            Some(whole) => whole.standing_mut(),
            None => self.pieces.standing_mut(),
        }
    }

    fn is_proving(&self) -> bool {
        match &self.whole {
            Some(_) if self.open.is_some() => self.pieces.is_open(),
            Some(whole) => whole.is_proving(),
            None => self.pieces.is_proving(),
        }
    }

    fn is_exhausted(&self) -> bool {
        self.pieces.is_exhausted() && self.whole.as_ref().is_none_or(|whole| whole.is_exhausted())
    }
}

register!(Decomposition, "pieces", Pieces);
