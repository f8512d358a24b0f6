//! Who stands where.

use smallvec::SmallVec;

use super::{Shape, bits};

/// A flight in the area, counted from 1 by queue and then by arrival. 0 is nobody.
pub(super) type Token = u8;

/// For each token, the stands that it may enter.
pub(super) type Allowed = [u64];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Placement([Token; 64]);

/// What sorts placements, and tells most of them apart at a glance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Profile {
    /// Grows with every move; among equals, with the flights that stand behind another.
    commitment: u32,
    /// For as many tokens as fit, a bit for the position that each is in.
    at: u64,
    /// Likewise, a bit for each position that it could still get to.
    beyond: u64,
}

impl Profile {
    pub fn may_lead_to(&self, goal: &Self) -> bool {
        goal.at & !self.beyond == 0
    }
}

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

    pub fn full_stands(&self, shape: &Shape) -> u64 {
        shape
            .stands
            .iter()
            .enumerate()
            .fold(0, |full, (index, stand)| full | u64::from(self.0[stand.slots.end - 1] != 0) << index)
    }

    pub fn stand_of(&self, shape: &Shape, token: Token) -> usize {
        // Eight slots at a time: the lowest byte that is zero after the xor is the token's.
        const ONES: u64 = u64::MAX / 255;
        let words = self.0.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word) ^ (ONES * u64::from(token)));
        let mut zeros = words.map(|word| word.wrapping_sub(ONES) & !word & ONES << 7).enumerate();
        let (word, zeros) = zeros.find(|(_, zeros)| *zeros != 0).expect("the token is placed");
        shape.stand_of_slot[8 * word + zeros.trailing_zeros() as usize / 8].into()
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

    pub fn profile(&self, shape: &Shape) -> Profile {
        let (mut progress, mut boxed_in, mut at, mut beyond) = (0, 0, 0u64, 0u64);
        let positions = (shape.stands.len() - shape.queues) as u32;
        let mut previous = 0;
        for (&token, &stand) in self.0.iter().zip(&shape.stand_of_slot).filter(|(token, _)| **token != 0) {
            progress += u32::from(stand);
            boxed_in += u32::from(std::mem::replace(&mut previous, stand) == stand);
            let field = |stands: u64| (stands >> shape.queues).unbounded_shl(u32::from(token - 1) * positions);
            at |= field(1 << stand);
            beyond |= field(shape.stands[usize::from(stand)].beyond);
        }
        Profile { commitment: if shape.has_inner_moves { progress << 8 | boxed_in } else { boxed_in }, at, beyond }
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
            if is_next_in
                && self.clear_way(shape, stand, &mut { allowed[usize::from(token)] }, &beside_target).is_some()
            {
                self.pop(shape, stand);
                self.push(shape, target, token);
                stand = shape.stands.len();
            }
        }
        self == *goal
    }
}
