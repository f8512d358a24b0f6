//! The plan of passes: how wide each is, how far it reaches, and how closely it follows the area.
//!
//! A pass is followed by another for one of three reasons, each of which is a line of [`Planning::end`]: a block has cut
//! nodes and can keep more; children were put off; or placements were lost, and the area must be followed more closely.

use std::sync::Arc;

use crate::area::Detail;
use crate::blocks::Blocks;
use crate::growing::Reach;
use crate::nodes::{LeftOut, Standing};
use crate::task::{Context, Property, Value};
use crate::tuning::Passes;

/// A width that has doubled so often is beyond any memory, so only a faulty block could ask for more.
const MOST_WIDENINGS: u32 = 64;

/// What one pass is to do.
#[derive(Clone, Copy)]
pub(crate) struct PassPlan {
    /// `None` unless a block widens.
    pub width: Option<usize>,
    /// How many children a round is to make, if that sets the width.
    pub most_children: Option<usize>,
    pub reach: Reach,
    pub detail: Detail,
    /// It follows a large layout in full detail, so each parent is slow to expand.
    pub has_costly_links: bool,
    /// The scout's allowance, if it has one.
    pub scout_work: Option<u64>,
}

impl Default for PassPlan {
    fn default() -> Self {
        let (width, most_children, has_costly_links, scout_work) = Default::default();
        Self { width, most_children, reach: Reach::ALL, detail: Detail::FULL, has_costly_links, scout_work }
    }
}

impl PassPlan {
    /// For a round in which so many parents have had so many children.
    pub fn width_after(&self, parents: usize, children: usize) -> usize {
        let by_children = self.most_children.map(|most| most.saturating_mul(parents) / children.max(1) + 1);
        by_children.or(self.width).unwrap_or(usize::MAX)
    }
}

/// What the passes so far have shown.
pub(super) struct Planning {
    settings: Option<Arc<Passes>>,
    has_one_order: bool,
    passes: u32,
    widenings: u32,
    last: PassPlan,
    /// What had to be beaten when the last pass began, if a valid schedule was known.
    to_beat_before: Option<Value>,
    /// How many passes in a row have found nothing better at the last width.
    tries: u32,
    is_past_narrow: bool,
    /// That of the passes that are not narrow.
    full_detail: Detail,
}

impl Planning {
    pub fn new(blocks: &Blocks) -> Self {
        let (settings, has_one_order) = (blocks.passes.clone(), blocks.neighbourhood.block.has_one_order());
        let (passes, widenings, last, to_beat_before, tries, is_past_narrow, full_detail) = Default::default();
        Self { settings, has_one_order, passes, widenings, last, to_beat_before, tries, is_past_narrow, full_detail }
    }

    /// `root` is the detail of the first node, which can change only `at_the_outset`.
    pub fn begin(&mut self, task: &Context, standing: &Standing, root: Detail, at_the_outset: bool) -> PassPlan {
        let starts_narrow = root == Detail::NARROW;
        let is_narrow = starts_narrow && (self.has_one_order || (self.settings.is_some() && !self.is_past_narrow));
        let detail = if is_narrow || !at_the_outset { root } else { self.full_detail };
        let mut plan = PassPlan { detail, ..PassPlan::default() };
        if let Some(settings) = &self.settings {
            let to_beat = standing.valid().map(|_| Value::from_slice(standing.to_beat()));
            let was_idle = to_beat.is_some() && to_beat == self.to_beat_before;
            self.tries = if to_beat == self.to_beat_before { self.tries + 1 } else { 0 };
            self.to_beat_before = to_beat;
            (plan.width, plan.reach) = (Some(self.width(settings, task, was_idle)), reach(settings, self.passes));
            if plan.width != self.last.width {
                self.tries = 0;
            } else {
                self.widenings = self.widenings.saturating_sub(1);
            }
            let past_the_leap = plan.width.filter(|&width| settings.leap.is_some_and(|leap| width >= leap.get()));
            plan.most_children =
                past_the_leap.zip(settings.branching).map(|(width, it)| width.saturating_mul(it.get()));
            plan.has_costly_links = starts_narrow && detail != Detail::NARROW;
            plan.scout_work = (plan.has_costly_links && suits_the_scout(settings, task)).then_some(settings.scout_work);
        }
        self.last = plan;
        plan
    }

    /// `is_wider` says whether a block would keep more. Returns whether another pass could bring anything.
    pub fn end(
        &mut self,
        task: &Context,
        left_out: &LeftOut,
        to_beat: &[i64],
        is_wider: bool,
        at_the_outset: bool,
    ) -> bool {
        (self.passes, self.widenings) = (self.passes + 1, self.widenings + u32::from(is_wider));
        let has_more_to_keep = is_wider && self.widenings < MOST_WIDENINGS;
        let has_put_off = self.settings.is_some() && left_out.is_put_off;
        let has_lost = left_out.lost.is_below(to_beat);
        let needs_more_detail = if self.last.detail == Detail::NARROW {
            task.run.note("narrow pass");
            let needs_proof = !task.roster.seeks_plans_only && !self.has_one_order && at_the_outset;
            self.is_past_narrow =
                needs_proof && (self.has_had_enough_narrow(task, is_wider) || !(is_wider || has_put_off));
            needs_proof && has_lost
        } else {
            // Finer states cost far more, so they come only once nothing else stands in the way of a proof.
            has_lost && !left_out.cut.is_below(to_beat) && at_the_outset && self.refine(task)
        };
        has_more_to_keep || has_put_off || needs_more_detail
    }

    fn has_had_enough_narrow(&self, task: &Context, is_wider: bool) -> bool {
        self.settings.as_ref().is_none_or(|it| self.passes >= it.narrow && (!is_wider || suits_the_scout(it, task)))
    }

    fn refine(&mut self, task: &Context) -> bool {
        task.run.note("finer detail");
        self.full_detail.finer().map(|finer| self.full_detail = finer).is_some()
    }

    fn width(&self, settings: &Passes, task: &Context, was_idle: bool) -> usize {
        if let Some(listed) = settings.widths.get(self.passes as usize) {
            return listed.get();
        }
        let before = self.last.width.unwrap_or(1);
        if settings.tries > 0 {
            return before.saturating_mul(if self.tries < settings.tries { 1 } else { settings.factor.max(2) });
        }
        // After a pass that found nothing better, only the proof is likely to be left, and narrow passes cannot give it.
        let wider = before.saturating_mul(settings.factor.max(2).saturating_pow(1 + u32::from(was_idle)));
        // A small layout leaves so few orders that dominance does most of the pruning, and a better plan helps little.
        let may_leap = !task.has_large_layout() && (was_idle || !task.offers.all(&[Property::AnyOrder]));
        match settings.leap.map(usize::from) {
            Some(leap) if before >= leap => before.saturating_mul(2),
            Some(leap) if may_leap => {
                task.run.note("leap");
                leap
            }
            Some(leap) => wider.min(leap),
            None => wider,
        }
    }
}

/// After so many passes.
fn reach(settings: &Passes, passes: u32) -> Reach {
    let grown = |first: usize, factor: usize| first.saturating_mul(factor.saturating_pow(passes)).min(Reach::ALL.waits);
    let waits = grown(settings.waits.get(), 8);
    Reach {
        parked: settings.parked.saturating_add((settings.parked / 2).max(1).saturating_mul(passes as usize)),
        children: grown(settings.children.get(), 4),
        waits,
        // Whatever the root puts off has no bound, so it puts off nothing for long.
        first_waits: if passes < 2 { waits } else { Reach::ALL.waits },
    }
}

fn suits_the_scout(settings: &Passes, task: &Context) -> bool {
    task.len() <= settings.scout_flights && task.offers.all(&[Property::EarlierIsNoWorse])
}
