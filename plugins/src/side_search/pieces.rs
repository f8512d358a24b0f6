//! The side search `pieces`: a search for the bound beside the search for a plan.

use std::num::{NonZeroU64, NonZeroUsize};

use holdshort_framework::search::{Property, Search, Searcher, SideSearch, Standing, Task, Term, Turns, follow};
use holdshort_framework::{Combine, register};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::decomposition::stretches::{Chain, Joining, NEEDS, Stretches};

/// Bounds a long, hard stretch by the optima of its pieces, which are joined two by two as they are solved.
///
/// Once they have grown into the whole, their search knows more than the main one, and takes its place.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Pieces {
    /// The fewest flights worth a piece of their own.
    least: NonZeroUsize,
    /// Solves them as if any order were possible. On a large layout even small pieces are slow to prove otherwise.
    without_layout: bool,
    /// A pair waits for an unsolved neighbour that may touch it more, until that has had so many times the pair's work.
    patience: u64,
    /// A pair takes its neighbours along if they were so many times easier, since it is solved again with each join.
    ease: NonZeroU64,
}

impl Default for Pieces {
    fn default() -> Self {
        let ease = const { NonZeroU64::new(2).unwrap() };
        Self { least: Stretches::default().least, without_layout: false, patience: 4, ease }
    }
}

impl SideSearch for Pieces {
    fn start(&self, task: &Task, inner: Searcher, _: &Standing) -> Option<Box<dyn Turns>> {
        let may_relax = self.without_layout && task.offers(&[Property::LayoutOnlyHinders]);
        let open = if may_relax { task.without_layout() } else { None };
        let joining = Joining::OnceSolved { patience: self.patience, ease: self.ease.get() };
        let settings = Stretches { least: self.least, ..Stretches::default() };
        let pieces = Chain::new(open.as_ref().unwrap_or(task), &inner, settings, joining);
        let pieces = pieces.filter(|_| task.combine(Term::FIRST) == Combine::Sum)?;
        Some(match open {
            Some(open) => Box::new(OpenPieces { task: task.clone(), open, pieces }),
            None => Box::new(OwnPieces(Some(pieces))),
        })
    }

    fn needs(&self) -> &[Property] {
        NEEDS
    }
}

/// `None` once they are the main search.
struct OwnPieces(Option<Chain>);

impl Turns for OwnPieces {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        let Some(pieces) = &mut self.0 else { return 0 };
        pieces.standing_mut().learn_from(standing);
        let done = pieces.advance(work);
        standing.learn_from(pieces.standing());
        done
    }

    fn is_over(&self) -> bool {
        self.0.as_ref().is_none_or(|pieces| !pieces.is_unfinished())
    }

    fn successor(&mut self) -> Option<Box<dyn Search>> {
        self.0.take_if(|pieces| pieces.is_whole()).map(|whole| Box::new(whole) as _)
    }
}

struct OpenPieces {
    task: Task,
    /// The task without its layout, from which they are cut.
    open: Task,
    pieces: Chain,
}

impl Turns for OpenPieces {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        self.pieces.standing_mut().offer(standing.valid().and_then(|best| follow(&self.open, best)));
        let before = self.pieces.standing().improvements();
        let (done, known) = (self.pieces.advance(work), self.pieces.standing());
        standing.learn_bound_from(known);
        if self.is_over() || known.improvements() != before {
            standing.offer(known.valid().and_then(|best| follow(&self.task, best)));
        }
        done
    }

    fn is_over(&self) -> bool {
        !self.pieces.is_unfinished()
    }
}

register!(SideSearch, "pieces", Pieces);
