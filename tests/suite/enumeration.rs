//! Plain enumeration of every order, entrance and move. It uses nothing of the product.

use std::collections::{BTreeMap, BTreeSet};

use crate::cases::{Case, Plane};

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Ground {
    /// Who is in each queue and position, head first.
    held: Vec<Vec<usize>>,
    /// Only where moves take time. By plane, when it may leave where it is; by spot, the times of all entries and exits.
    free: Vec<i64>,
    entered: Vec<Vec<i64>>,
    left: Vec<Vec<i64>>,
    /// The spot that a take-off has just come from, until that has its time.
    just_left: Option<usize>,
}

impl Ground {
    fn may_leave(&self, plane: usize, spot: usize) -> i64 {
        self.left[spot].iter().copied().fold(self.free[plane], i64::max)
    }
}

/// Plane, time and entrance, or the runway of a landing.
type Takeoff = (usize, i64, usize);

fn opens(plane: &Plane) -> i64 {
    plane.ready.max(plane.earliest.unwrap_or(i64::MIN)).max(plane.ctot.map_or(i64::MIN, |ctot| ctot - 300))
}

fn closes(plane: &Plane) -> i64 {
    plane.latest.unwrap_or(1 << 40).min(plane.ctot.map_or(1 << 40, |ctot| ctot + 600))
}

impl Case {
    /// The best value of all valid schedules, or of those whose waiting flights leave in `order`.
    pub fn enumerate(&self, order: Option<&[usize]>) -> Option<Vec<i64>> {
        let mut ground = vec![Vec::new(); self.area.next.len().max(1)];
        let mut gone = Vec::new();
        for (index, plane) in self.planes.iter().enumerate() {
            match plane.left {
                Some(time) => gone.push((index, time, 0)),
                None if plane.lands => {}
                None => ground[plane.stands.map_or(self.queue(index), |(spot, _)| spot)].push(index),
            }
        }
        ground.iter_mut().for_each(|held| held.sort_by_key(|&plane| self.planes[plane].stands));
        gone.sort_by_key(|&(_, time, _)| time);
        let mut ground = Ground { held: ground, ..Ground::default() };
        if self.field.travel.is_some() {
            ground.free = self.planes.iter().map(|it| it.ready.max(self.now.unwrap_or(0))).collect();
            ground.entered = ground
                .held
                .iter()
                .enumerate()
                .map(|(spot, held)| vec![0; if spot < self.area.queues { 0 } else { held.len() }])
                .collect();
            ground.left = vec![Vec::new(); ground.held.len()];
        }
        let mut best = None;
        self.extend(&mut gone, &BTreeSet::from([ground]), order, &mut best);
        best
    }

    fn extend(
        &self,
        gone: &mut Vec<Takeoff>,
        grounds: &BTreeSet<Ground>,
        order: Option<&[usize]>,
        best: &mut Option<Vec<i64>>,
    ) {
        let value: Vec<i64> = self.objectives.iter().map(|name| self.value(name, gone)).collect();
        let is_over_a_cap = self.constraints.caps.iter().any(|(name, most)| self.value(name, gone) > *most);
        if is_over_a_cap || best.as_ref().is_some_and(|best| value >= *best) {
            return;
        } else if gone.len() == self.planes.len() {
            *best = Some(value);
            return;
        }
        let capped = self.constraints.caps.iter().map(|(name, _)| name);
        let is_soft =
            self.objectives.iter().chain(capped).any(|name| name.contains("missed-slots") || name.contains("lateness"));
        let mut children: BTreeMap<(i64, usize, usize), BTreeSet<Ground>> = BTreeMap::new();
        let has_targets = self.objectives.iter().any(|name| name.contains("deviation") || name.contains("worst-miss"));
        for (plane, way, after) in self.take_offs(grounds).into_iter().chain(self.landings(grounds, gone)) {
            let (own, runway) = (&self.planes[plane], self.runway(way));
            if !self.may_go(plane, gone)
                || own.runway.is_some_and(|only| only != runway)
                || order.is_some_and(|order| order[0] != plane)
            {
                continue;
            }
            let behind = gone.iter().map(|&(leader, time, by)| time + self.gap((leader, by), (plane, way)));
            let positions = after.held.iter().enumerate().skip(self.area.queues.max(1));
            let parked =
                positions.flat_map(|(spot, held)| held.iter().map(move |&parked| (spot, &self.planes[parked])));
            let moved =
                parked.filter(|(spot, it)| it.stands.is_none_or(|(first, _)| first != *spot)).map(|(_, it)| it.ready);
            let taxied = own.ready + if own.lands { 0 } else { self.taxi(self.queue(plane), way) };
            let last_leg =
                self.field.travel.zip(after.just_left).map(|(travel, spot)| (travel[self.area.next.len() + way], spot));
            let rolled = last_leg.map(|(travel, spot)| after.may_leave(plane, spot) + travel);
            let first = behind.chain(moved).chain(self.now).chain(rolled).fold(opens(own).max(taxied), i64::max);
            let closures = &self.closures[usize::from(self.field.closes_one && runway > 0).min(self.closures.len())..];
            let has_shape = self.objectives.iter().any(|name| name.contains("shaped"));
            let last_fall = own.target.filter(|_| has_targets).max(self.shape.last_fall(own).filter(|_| has_shape));
            for mut time in first..=last_fall.map_or(first, |last| last.max(first)) {
                while let Some(&(_, to)) = closures.iter().find(|&&(from, to)| from <= time && time < to) {
                    time = to;
                }
                if is_soft || time <= closes(own) {
                    let mut after = Ground { just_left: None, ..after.clone() };
                    last_leg.into_iter().for_each(|(travel, spot)| after.left[spot].push(time - travel));
                    children.entry((time, plane, way)).or_default().insert(after);
                }
            }
        }
        for ((time, plane, entrance), grounds) in children {
            gone.push((plane, time, entrance));
            self.extend(gone, &grounds, order.map(|order| &order[1..]), best);
            gone.pop();
        }
    }

    fn runway(&self, way: usize) -> usize {
        way % self.field.runways.max(1)
    }

    fn landings(&self, grounds: &BTreeSet<Ground>, gone: &[Takeoff]) -> Vec<(usize, usize, Ground)> {
        let in_the_air =
            (0..self.planes.len()).filter(|&plane| self.planes[plane].lands && gone.iter().all(|it| it.0 != plane));
        let ways = in_the_air.flat_map(|plane| (0..self.field.runways).map(move |runway| (plane, runway)));
        ways.flat_map(|(plane, runway)| grounds.iter().map(move |ground| (plane, runway, ground.clone()))).collect()
    }

    fn shift(&self, plane: usize, gone: &[Takeoff]) -> i64 {
        let is_alike = |other: &usize| self.planes[*other].lands == self.planes[plane].lands;
        gone.iter().map(|it| it.0).filter(is_alike).count() as i64 - (0..plane).filter(is_alike).count() as i64
    }

    /// Planes are listed in order of arrival.
    fn may_go(&self, plane: usize, gone: &[Takeoff]) -> bool {
        let (limits, own, shift) = (&self.constraints, &self.planes[plane], self.shift(plane, gone));
        let is_gone = |other: usize| gone.iter().any(|it| it.0 == other);
        let is_odd = (own.weight == 0 && shift > 0) || (own.wake == 0 && plane >= 2 && !is_gone(plane - 2));
        let passes_own_route = (0..plane).any(|other| self.planes[other].sid == own.sid && !is_gone(other));
        (-limits.earlier.unwrap_or(99)..=limits.later.unwrap_or(99)).contains(&shift)
            && !(limits.by_route && passes_own_route)
            && !(limits.is_odd && is_odd)
    }

    fn take_offs(&self, grounds: &BTreeSet<Ground>) -> Vec<(usize, usize, Ground)> {
        let area = &self.area;
        let is_choosy =
            |spot: usize| self.constraints.has_formulas && area.entrances > 1 && spot == area.no_heavy.len() - 1;
        let admits = |spot: usize, plane: usize| {
            (!area.no_heavy[spot] || self.planes[plane].wake != 0)
                && (!is_choosy(spot) || self.planes[plane].weight > 1)
        };
        let (mut seen, mut todo, mut found) = (grounds.clone(), Vec::from_iter(grounds.clone()), Vec::new());
        while let Some(ground) = todo.pop() {
            for &plane in ground.held[0].iter().filter(|_| area.queues == 0) {
                let mut rest = ground.clone();
                rest.held[0].retain(|&other| other != plane);
                found.extend((0..area.entrances).filter(|&by| admits(by, plane)).map(|by| (plane, by, rest.clone())));
            }
            for (from, next) in area.next.iter().enumerate().filter(|(from, _)| !ground.held[*from].is_empty()) {
                for &to in next.iter().filter(|&&to| admits(to, ground.held[from][0])) {
                    let mut after = ground.clone();
                    let plane = after.held[from].remove(0);
                    if to >= area.next.len() {
                        found.push((plane, to - area.next.len(), Ground { just_left: Some(from), ..after }));
                    } else if after.held[to].len() < area.capacities[to - area.queues] {
                        if let Some(travel) = self.field.travel {
                            let ahead = after.entered[to].len().checked_sub(area.capacities[to - area.queues]);
                            let before = after.entered[to].iter().chain(ahead.map(|ahead| &after.left[to][ahead]));
                            let time = before.copied().fold(after.may_leave(plane, from), i64::max);
                            after.left[from].push(time);
                            after.entered[to].push(time);
                            after.free[plane] = time + travel[to];
                        }
                        after.held[to].push(plane);
                        todo.extend(seen.insert(after.clone()).then_some(after));
                    }
                }
            }
        }
        found
    }

    fn gap(&self, (leader, by): (usize, usize), (follower, then_by): (usize, usize)) -> i64 {
        let (leader, follower) = (&self.planes[leader], &self.planes[follower]);
        let [after_landing, before_landing, step] = self.field.gaps;
        match (leader.lands, follower.lands) {
            _ if self.runway(by) != self.runway(then_by) => return self.field.across,
            (true, true) => return step * (1 + follower.wake.saturating_sub(leader.wake) as i64),
            (true, false) => return after_landing,
            (false, true) => return before_landing,
            (false, false) => {}
        }
        let wake =
            if leader.wake < follower.wake { 120 + 60 * i64::from(self.intermediate && then_by > by) } else { 0 };
        let margin = match (self.field.runways > 1 && self.runway(by) == 1, [leader.wake, follower.wake]) {
            _ if wake == 0 || !self.constraints.has_formulas => 0,
            (true, _) => 25,
            (false, [0, 1]) => -30,
            (false, _) => 10,
        };
        let is_bound =
            self.constraints.has_formulas && leader.weight > follower.weight && (by != then_by || leader.ready > 100);
        let by_formula = if is_bound { [70, 91, 111][follower.sid] } else { 0 };
        self.minimum.max(wake + margin).max(by_formula).max(self.matrix[leader.sid * 3 + follower.sid])
    }

    fn dearest_team(&self, gone: &[Takeoff], is_by_mean: bool) -> i64 {
        let of_team = |weights: &[u32]| {
            let is_in = |plane: &Plane| weights.contains(&(plane.weight % 5));
            let own =
                gone.iter().map(|&(plane, time, _)| (&self.planes[plane], time)).filter(|(plane, _)| is_in(plane));
            let sum: i64 = own.map(|(plane, time)| (1 + plane.sid as i64) * (time - plane.ready).max(0)).sum();
            let size = if is_by_mean { self.planes.iter().filter(|plane| is_in(plane)).count().max(1) } else { 1 };
            (sum as u64).div_ceil(size as u64) as i64
        };
        of_team(&[1, 3]).max(of_team(&[2])).max(of_team(&[4]))
    }

    fn value(&self, blend: &str, gone: &[Takeoff]) -> i64 {
        let origin = self.planes.iter().map(opens).min().unwrap_or(0);
        let cost = |name: &str, plane: &Plane, time: i64, shift: i64| {
            let (delay, weight) = (time - plane.ready, i64::from(plane.weight));
            match name {
                "makespan" => (time - origin).max(0),
                "total-delay" | "max-delay" => delay,
                "weighted-delay" => weight * delay,
                "curved" => weight * delay.pow(3).isqrt(),
                "deviation" => {
                    plane.target.map_or(0, |aim| (weight * (aim - time)).max((1 + plane.sid as i64) * (time - aim)))
                }
                "worst-miss" => plane.target.map_or(0, |aim| (time - aim).pow(2)),
                "shaped" => self.shape.cost(plane, time),
                "squared-delay" => delay * delay,
                "total-shift" | "max-shift" => shift.abs(),
                "squared-shift" => shift * shift,
                "uneven" => 50 * weight * (shift & 1) + delay,
                "missed-slots" => i64::from(time > closes(plane)),
                "lateness" => (time - closes(plane)).max(0),
                _ => {
                    weight
                        * (3 * (delay - 20).clamp(0, 70) + 2 * (delay - 200).max(0) + if delay > 130 { 70 } else { 0 })
                }
            }
        };
        let of_term = |term: &str| {
            let (factor, name) = term.split_once('*').unwrap_or(("1", term));
            if let Some(within) = name.strip_prefix("fair-") {
                return factor.parse::<i64>().unwrap() * self.dearest_team(gone, within == "mean");
            }
            let costs = gone.iter().zip(0..).map(|(&(plane, time, _), place)| {
                cost(name, &self.planes[plane], time, self.shift(plane, &gone[..place]))
            });
            let is_greatest = ["makespan", "max-delay", "bent-greatest", "max-shift", "uneven", "worst-miss"]
                .contains(&name)
                || (name == "shaped" && self.shape.is_greatest);
            factor.parse::<i64>().unwrap() * if is_greatest { costs.max().unwrap_or(0) } else { costs.sum() }
        };
        blend.split('+').map(of_term).sum()
    }
}
