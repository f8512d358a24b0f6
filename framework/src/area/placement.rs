//! Who stands where.

use smallvec::SmallVec;

use super::{Shape, bits};

/// A flight in the area, counted from 1 by queue and then by arrival. 0 is nobody.
pub(super) type Token = u8;

/// For each token, the stands that it may enter.
pub(super) type Allowed = [u64];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Placement([Token; 64]);

impl Placement {
    pub const EMPTY: Self = Self([0; 64]);

    pub fn head(&self, shape: &Shape, stand: usize) -> Token {
        self.0[shape.stands[stand].slots.start]
    }

    pub fn slots(&self, shape: &Shape, stand: usize) -> &[Token] {
        &self.0[shape.stands[stand].slots.clone()]
    }

    pub fn held(&self, shape: &Shape, stand: usize) -> usize {
        self.slots(shape, stand).iter().take_while(|&&token| token != 0).count()
    }

    pub fn room(&self, shape: &Shape, stand: usize) -> usize {
        shape.stands[stand].slots.len() - self.held(shape, stand)
    }

    pub fn stand_of(&self, shape: &Shape, token: Token) -> usize {
        let slot = self.0.iter().position(|&held| held == token).expect("the token is placed");
        shape.stands.partition_point(|stand| stand.slots.end <= slot)
    }

    pub fn push(&mut self, shape: &Shape, stand: usize, token: Token) {
        self.0[shape.stands[stand].slots.start + self.held(shape, stand)] = token;
    }

    pub fn pop(&mut self, shape: &Shape, stand: usize) -> Token {
        let slots = &mut self.0[shape.stands[stand].slots.clone()];
        let mut moving_up = 0;
        for slot in slots.iter_mut().rev() {
            std::mem::swap(slot, &mut moving_up);
        }
        moving_up
    }

    /// Frees the number `token` by counting those from it on one higher.
    pub fn make_number(&mut self, token: Token) {
        self.0.iter_mut().for_each(|held| *held += u8::from(*held >= token));
    }

    /// Closes the gap in the numbers that `token` has left.
    pub fn drop_number(&mut self, token: Token) {
        self.0.iter_mut().for_each(|held| *held -= u8::from(*held > token));
    }

    /// Of all its mirror images, the one whose twins are in order of their heads.
    pub fn canonical(mut self, shape: &Shape) -> Self {
        let original = self;
        for group in &shape.twins {
            for (&to, &from) in group.iter().zip(&original.in_canonical_order(shape, group)) {
                self.0[shape.stands[to].slots.clone()].copy_from_slice(original.slots(shape, from));
            }
        }
        self
    }

    pub fn in_canonical_order(&self, shape: &Shape, twins: &[usize]) -> SmallVec<[usize; 8]> {
        let mut sorted = SmallVec::from_slice(twins);
        sorted.sort_by_key(|&stand| self.head(shape, stand).wrapping_sub(1));
        sorted
    }

    /// Grows with every move; among equals, with the flights that stand behind another.
    pub fn commitment(&self, shape: &Shape) -> u32 {
        let (mut progress, mut boxed_in) = (0, 0);
        for stand in shape.queues..shape.stands.len() {
            let held = self.held(shape, stand) as u32;
            progress += held * stand as u32;
            boxed_in += held.saturating_sub(1);
        }
        if shape.has_inner_moves() { progress << 8 | boxed_in } else { boxed_in }
    }

    /// A way from the stand `from` over empty stands among `within`, up to one that is `done`. Last stand first.
    pub fn clear_way(
        &self,
        shape: &Shape,
        from: usize,
        within: &mut u64,
        done: &impl Fn(usize) -> bool,
    ) -> Option<SmallVec<[u8; 16]>> {
        if done(from) {
            return Some(SmallVec::new());
        }
        for next in bits(shape.stands[from].next & *within) {
            *within &= !(1 << next);
            if self.head(shape, next) == 0
                && let Some(mut way) = self.clear_way(shape, next, within, done)
            {
                way.push(next as u8);
                return Some(way);
            }
        }
        None
    }

    /// Whether moves alone turn it into `goal`. It tries only the plain ways, so it may wrongly say no.
    pub fn leads_to(mut self, goal: &Self, shape: &Shape, allowed: &Allowed) -> bool {
        let mut stand = shape.stands.len();
        while stand > shape.queues {
            stand -= 1;
            let token = self.head(shape, stand);
            if token == 0 || token == goal.head(shape, stand) {
                continue;
            }
            let target = goal.stand_of(shape, token);
            if target <= stand {
                return false;
            }
            let is_next_in = goal.slots(shape, target).get(self.held(shape, target)) == Some(&token);
            let beside_target = |at: usize| shape.stands[at].next >> target & 1 == 1;
            if is_next_in && self.clear_way(shape, stand, &mut { allowed[usize::from(token)] }, &beside_target).is_some()
            {
                self.pop(shape, stand);
                self.push(shape, target, token);
                stand = shape.stands.len();
            }
        }
        self == *goal
    }
}
