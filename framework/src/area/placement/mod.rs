//! Who stands where.

mod set;

use smallvec::SmallVec;

use super::bits::bits;
use super::shape::Shape;
pub(super) use set::Placements;

/// A flight in the area, counted from 1 by queue and then by arrival. 0 is nobody.
pub(super) type Token = u8;

/// For each token, the stands that it may enter.
pub(super) type Allowed = [u64];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Placement {
    /// The token in each space of each stand.
    spaces: [Token; 64],
    /// The stands that hold anybody.
    pub occupied: u64,
    /// The stands that have no room.
    pub full: u64,
}

impl Placement {
    pub const EMPTY: Self = Self { spaces: [0; 64], occupied: 0, full: 0 };

    #[inline]
    pub fn of_spaces(spaces: &[Token], shape: &Shape) -> Self {
        let mut placement = Self::EMPTY;
        placement.spaces[..spaces.len()].copy_from_slice(spaces);
        for (&token, &(occupied, full)) in spaces.iter().zip(&shape.marks) {
            let is_taken = 0u64.wrapping_sub(u64::from(token != 0));
            placement.occupied |= occupied & is_taken;
            placement.full |= full & is_taken;
        }
        placement
    }

    #[inline]
    pub fn all_spaces(&self, shape: &Shape) -> &[Token] {
        &self.spaces[..shape.spaces()]
    }

    #[inline]
    pub fn head(&self, shape: &Shape, stand: usize) -> Token {
        self.spaces[shape.stands[stand].spaces.start % 64]
    }

    pub fn spaces(&self, shape: &Shape, stand: usize) -> &[Token] {
        &self.spaces[shape.stands[stand].spaces.clone()]
    }

    pub fn held(&self, shape: &Shape, stand: usize) -> usize {
        self.spaces(shape, stand).iter().take_while(|&&token| token != 0).count()
    }

    #[inline]
    pub fn has_room_for_two(&self, shape: &Shape, stand: usize) -> bool {
        matches!(self.spaces(shape, stand), [.., 0, _])
    }

    #[inline]
    pub fn stand_of(&self, shape: &Shape, token: Token) -> usize {
        // Eight spaces at a time: the lowest byte that is zero after the xor is the token's.
        const ONES: u64 = u64::MAX / 255;
        let words = self.spaces.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word) ^ (ONES * u64::from(token)));
        let mut zeros = words.map(|word| word.wrapping_sub(ONES) & !word & ONES << 7).enumerate();
        let (word, zeros) = zeros.find(|(_, zeros)| *zeros != 0).expect("the token is placed");
        shape.stand_of_space[8 * word + zeros.trailing_zeros() as usize / 8].into()
    }

    #[inline]
    pub fn push(&mut self, shape: &Shape, stand: usize, token: Token) {
        let spaces = &shape.stands[stand].spaces;
        let space = spaces.start + if self.occupied >> stand & 1 == 0 { 0 } else { self.held(shape, stand) };
        self.spaces[space % 64] = token;
        self.occupied |= 1 << stand;
        self.full |= u64::from(space + 1 == spaces.end) << stand;
    }

    #[inline]
    pub fn pop(&mut self, shape: &Shape, stand: usize) {
        let spaces = &shape.stands[stand].spaces;
        let mut moving_up = 0;
        for space in spaces.clone().rev() {
            std::mem::swap(&mut self.spaces[space % 64], &mut moving_up);
        }
        self.occupied &= !(u64::from(self.spaces[spaces.start % 64] == 0) << stand);
        self.full &= !(1 << stand);
    }

    /// Takes `token` away wherever it stands. Those behind it move up.
    pub fn remove(&mut self, shape: &Shape, token: Token) {
        let stand = self.stand_of(shape, token);
        let spaces = &mut self.spaces[shape.stands[stand].spaces.clone()];
        let place = spaces.iter().position(|&held| held == token).unwrap_or(0);
        spaces[..=place].rotate_right(1);
        self.pop(shape, stand);
        self.drop_number(token);
    }

    /// Frees the number `token` by counting those from it on one higher.
    pub fn make_number(&mut self, token: Token) {
        self.spaces.iter_mut().for_each(|held| *held += u8::from(*held >= token));
    }

    /// Closes the gap in the numbers that `token` has left.
    pub fn drop_number(&mut self, token: Token) {
        self.spaces.iter_mut().for_each(|held| *held -= u8::from(*held > token));
    }

    /// Of all its mirror images, the one whose twins are in order of their heads.
    #[inline]
    pub fn canonical(&self, shape: &Shape) -> Self {
        let mut image = *self;
        for group in &shape.twins {
            for (&to, &from) in group.iter().zip(&self.in_canonical_order(shape, group)) {
                image.spaces[shape.stands[to].spaces.clone()].copy_from_slice(self.spaces(shape, from));
                image.occupied = image.occupied & !(1 << to) | (self.occupied >> from & 1) << to;
                image.full = image.full & !(1 << to) | (self.full >> from & 1) << to;
            }
        }
        image
    }

    pub fn in_canonical_order(&self, shape: &Shape, twins: &[usize]) -> SmallVec<[usize; 8]> {
        let mut sorted = SmallVec::from_slice(twins);
        sorted.sort_by_key(|&stand| self.head(shape, stand).wrapping_sub(1));
        sorted
    }

    /// The stand `from`, and the empty stands among `within` that its head can get to over such stands.
    #[inline]
    pub fn clear_reach(&self, shape: &Shape, from: usize, within: u64) -> u64 {
        let (open, mut reach, mut pending) = (within & !self.occupied, 0, 1u64 << from);
        // Edges lead to later stands, so the lowest is never met again.
        while let Some(stand) = bits(pending).next() {
            reach |= 1 << stand;
            pending = (pending | shape.stands[stand].next & open) & !reach;
        }
        reach
    }

    /// Whether moves alone turn it into `goal`. It tries only the plain ways, so it may wrongly say no.
    pub fn leads_to(mut self, goal: &Self, shape: &Shape, allowed: &Allowed) -> bool {
        let mut pending = self.occupied;
        while let Some(stand) = pending.checked_ilog2().map(|stand| stand as usize) {
            pending &= !(1 << stand);
            let token = self.head(shape, stand);
            if token == goal.head(shape, stand) {
                continue;
            }
            let target = goal.stand_of(shape, token);
            if target <= stand {
                return false;
            }
            let is_next_in = goal.spaces(shape, target).get(self.held(shape, target)) == Some(&token);
            let beside_target = shape.stands[target].previous;
            if is_next_in && self.clear_reach(shape, stand, allowed[usize::from(token)]) & beside_target != 0 {
                self.pop(shape, stand);
                self.push(shape, target, token);
                pending = self.occupied;
            }
        }
        self.spaces == goal.spaces
    }
}
