//! The one rule for whose turn it is.

use std::sync::Arc;

use holdshort_framework::search::{Search, Searcher, Standing, Task, Turns};

use super::Team;

/// Past its head start, a side search that waits for a proof to fail looks again after this part of that head start.
const LOOKS_PER_HEAD_START: u64 = 4;

pub(super) struct Rota {
    team: Team,
    task: Task,
    inner: Searcher,
    standing: Standing,
    main: Box<dyn Search>,
    /// That of the side search whose successor is now the main search.
    main_account: Option<Searcher>,
    /// By their entries, with their head starts.
    waiting: Vec<(usize, u64)>,
    running: Vec<Running>,
    work: u64,
}

struct Running {
    entry: usize,
    turns: Box<dyn Turns>,
    account: Searcher,
    /// The work that it has earned and not yet done.
    credit: f64,
}

impl Rota {
    pub fn new(team: Team, entries: &[usize], task: Task, inner: Searcher) -> Self {
        let head_start = |&entry: &usize| {
            let terms = &team.entries[entry].terms;
            (entry, terms.head_start.max(terms.head_start_per_flight.saturating_mul(task.len() as u64)))
        };
        let (waiting, main) = (entries.iter().map(head_start).collect(), inner.start(task.clone(), None));
        let standing = main.standing().clone();
        Self { team, task, inner, standing, main, main_account: None, waiting, running: Vec::new(), work: 0 }
    }

    /// How much more work the others are to do before a waiting entry is looked at again.
    fn wait_of(&self, (entry, head_start): (usize, u64)) -> u64 {
        let longest = head_start.saturating_mul(self.team.entries[entry].terms.longer_while_proving);
        match head_start.saturating_sub(self.work) {
            0 if self.work < longest && self.main.is_proving() => head_start.div_ceil(LOOKS_PER_HEAD_START),
            wait => wait,
        }
    }

    fn start_those_due(&mut self) {
        while let Some(due) = self.waiting.iter().position(|&waiting| self.wait_of(waiting) == 0) {
            let (entry, _) = self.waiting.remove(due);
            let own = &self.team.entries[entry];
            let account = self.inner.clone().named(&own.name, &self.task);
            let mut inner = account.clone();
            if own.terms.helped {
                inner = inner.inside(Arc::new(self.team.after(entry)));
            }
            let (turns, credit) = (own.search.start(&self.task, inner, &self.standing), own.terms.first_turn as f64);
            self.running.extend(turns.map(|turns| Running { entry, turns, account, credit }));
        }
    }

    /// What a side search earns now for each node of the main one.
    fn rate_of(&self, running: &Running) -> f64 {
        let terms = &self.team.entries[running.entry].terms;
        let share = terms.share * running.turns.promise(&self.standing).clamp(0.0, 1e6);
        // `max` also makes 0 of a promise that is no number.
        share.max(0.0).min(terms.share_while_proving.filter(|_| self.main.is_proving()).unwrap_or(f64::MAX))
    }

    /// Gives one search a turn: the side search with most in hand, or else the main one. All together are to do `work`.
    fn take_turn(&mut self, work: u64) -> u64 {
        if self.task.must_stop() {
            return self.main_turn(1);
        }
        self.start_those_due();
        let rates: Vec<f64> = self.running.iter().map(|running| self.rate_of(running)).collect();
        let owed = (0..rates.len()).filter(|&it| rates[it] > 0.0 && self.running[it].credit >= 1.0);
        if let Some(richest) = owed.max_by(|&a, &b| self.running[a].credit.total_cmp(&self.running[b].credit)) {
            return self.side_turn(richest, work);
        }
        let all_rates: f64 = rates.iter().sum();
        let until_a_start = self.waiting.iter().map(|&waiting| self.wait_of(waiting)).min().unwrap_or(u64::MAX);
        let step = ((work as f64 / (1.0 + all_rates)) as u64).clamp(1, until_a_start);
        let main_rests = self.team.main_waits && all_rates.is_normal();
        let done = if main_rests { 0 } else { self.main_turn(step) };
        for (running, rate) in self.running.iter_mut().zip(rates) {
            running.credit += if main_rests { work as f64 * rate / all_rates } else { done as f64 * rate };
        }
        done
    }

    fn main_turn(&mut self, work: u64) -> u64 {
        let main = &mut self.main;
        let mut turn = |standing: &mut Standing| {
            main.standing_mut().learn_from(standing);
            let done = main.advance(work).max(1);
            standing.learn_from(main.standing());
            done
        };
        match &self.main_account {
            Some(account) => account.account_for(&self.task, &mut self.standing, turn),
            None => turn(&mut self.standing),
        }
    }

    fn side_turn(&mut self, index: usize, most: u64) -> u64 {
        let Running { turns, account, credit, .. } = &mut self.running[index];
        let work = most.min(*credit as u64);
        let done =
            account.account_for(&self.task, &mut self.standing, |standing| turns.take_turn(work, standing)).max(1);
        *credit -= done as f64;
        // A successor would start over, and throw away a proof that is under way.
        if !self.main.is_proving()
            && let Some(successor) = turns.successor()
        {
            // It has the help of the later entries already.
            let Running { entry, account, .. } = self.running.remove(index);
            self.running.retain(|other| other.entry < entry);
            self.waiting.retain(|&(other, _)| other < entry);
            (self.main, self.main_account) = (successor, Some(account));
            self.task.note("new main search");
        } else if turns.is_over() {
            self.running.remove(index);
        }
        done
    }
}

impl Search for Rota {
    fn advance(&mut self, work: u64) -> u64 {
        let (before, mut done) = (self.standing.improvements(), 0);
        loop {
            let turn = self.take_turn(work.max(1));
            (done, self.work) = (done + turn, self.work + turn);
            if done >= work || self.standing.improvements() != before || !self.is_unfinished() || self.task.must_stop()
            {
                return done;
            }
        }
    }

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn standing_mut(&mut self) -> &mut Standing {
        &mut self.standing
    }

    fn is_exhausted(&self) -> bool {
        self.main.is_exhausted()
    }

    fn is_proving(&self) -> bool {
        self.main.is_proving()
    }
}
