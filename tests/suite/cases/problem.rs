//! From a random case to the library's problem, by way of the files that a user would write.

use std::fmt::Write;

use holdshort::{Flight, Layout, Objectives, Problem, Rules, Setting};

use super::{Area, Case, Constraints, Field, WAKES};

const BENT: &str = r#"type = "cost", scale = "weight", steps = [{ over = 130, add = 70 }],
    rates = [{ after = 20, per_second = 3 }, { after = 90, per_second = 0 }, { after = 200, per_second = 2 }]"#;

const FAIR: &str = "type = 'cost', group = 'team', rates = [{ per_second = '1 + rank[sid]' }]";
const RANKS: &str = "tables.rank = { r0 = 0, r1 = 1, r2 = 2 }";
const BY_FORMULA: &str = "[[separation]]
type = 'formula'
seconds = '70 + 20.5 * rank[follower.sid] if leader.weight > follower.weight else 0'
when = 'leader.entrance != follower.entrance or leader.ready > 100'
";

impl Case {
    pub fn queue(&self, plane: usize) -> usize {
        self.planes[plane].queue % self.area.queues.max(1)
    }

    pub fn taxi(&self, queue: usize, entrance: usize) -> i64 {
        (self.field.taxi[entrance] + [1, -1, 0][entrance] * self.field.detours[queue]).max(0)
    }

    pub fn problem(&self) -> Problem {
        self.try_problem().unwrap()
    }

    pub(super) fn try_problem(&self) -> holdshort::Result<Problem> {
        let flights = self.planes.iter().enumerate().map(|(index, plane)| {
            let flight = Flight::new(index.to_string(), plane.ready)
                .with("wake", WAKES[plane.wake])
                .with("sid", format!("r{}", plane.sid));
            let flight = flight.with("queue", format!("S{}", self.queue(index))).with_weight(plane.weight);
            flight
                .with("holding_at", plane.stands.map(|(spot, _)| format!("S{spot}")).unwrap_or_default())
                .with("ahead", plane.stands.map(|(_, ahead)| ahead.to_string()).unwrap_or_default())
                .with("movement", if plane.lands { "ARR" } else { "D" })
                .with("runway", plane.runway.map(|runway| format!("rwy {}", runway + 1)).unwrap_or_default())
                .with("target", plane.target.map(|target| target.to_string()).unwrap_or_default())
                .with("team", ["", "a", "b", "a", "c"][plane.weight as usize % 5])
                .with("width_code", if plane.wake == 0 { "E" } else { "C" })
                .with("early", plane.weight.to_string())
                .with("late", (1 + plane.sid).to_string())
                .with_earliest(plane.earliest)
                .with_latest(plane.latest)
                .with_ctot(plane.ctot)
                .with_departed(plane.left)
        });
        let list = |names: &[&str]| -> holdshort::Result<Objectives> {
            let items: Vec<String> = names.iter().map(|name| self.objective(name)).collect();
            Objectives::from_setting(
                Setting::from_toml("objectives", &format!("list = [{}]", items.join(", ")))?.get("list").unwrap(),
            )
        };
        let mut objectives = list(&self.objectives)?;
        for (name, most) in &self.constraints.caps {
            objectives = objectives.with_cap(&list(&[name])?, *most as u64);
        }
        Problem::builder(flights)
            .layout(Layout::from_setting(&Setting::from_toml("layout", &self.layout_file())?)?)
            .rules(Rules::from_setting(&Setting::from_toml("rules", &self.rules_file())?)?)
            .objectives(objectives)
            .now(self.now)
            .build()
    }

    fn objective(&self, name: &str) -> String {
        if let Some(combine) = name.strip_prefix("bent-") {
            return format!("{{ name = \"{name}\", combine = \"{combine}\", {BENT} }}");
        } else if !name.contains("shaped") && !name.contains("fair") {
            return format!("\"{name}\"");
        }
        let term = |term: &str| match term.split_once('*').unwrap_or(("1", term)) {
            (factor, "shaped") => format!("{{ factor = {factor}, {} }}", self.shape.table()),
            (factor, name @ ("fair-sum" | "fair-mean")) => {
                format!("{{ factor = {factor}, name = '{name}', within = '{}', {FAIR} }}", &name[5..])
            }
            _ => format!("'{term}'"),
        };
        format!("{{ blend = [{}], {RANKS} }}", name.split('+').map(term).collect::<Vec<_>>().join(", "))
    }

    fn layout_file(&self) -> String {
        let Area { queues, capacities, next, no_heavy, .. } = &self.area;
        let mut file = format!("open = {}\n", *queues == 0);
        for (spot, &no_heavy) in no_heavy.iter().enumerate() {
            file += &match spot.checked_sub(*queues).map(|position| capacities.get(position)) {
                None => format!("[queues.S{spot}]\n"),
                Some(Some(capacity)) => format!("[positions.S{spot}]\ncapacity = {capacity}\n"),
                Some(None) => format!("[entrances.S{spot}]\noffset = {}\n", 100 * (spot - next.len())),
            };
            if let Some(entrance) = spot.checked_sub(next.len()) {
                let by_queue = (0..*queues).map(|queue| format!("taxi.S{queue} = {}\n", self.taxi(queue, entrance)));
                file.extend(by_queue.chain((*queues == 0).then(|| format!("taxi = {}\n", self.taxi(0, entrance)))));
                file.extend(
                    entrance.checked_rem(self.field.runways).map(|runway| format!("runway = '0{}'\n", runway + 1)),
                );
            }
            file.extend(
                self.field.travel.filter(|_| spot >= *queues).map(|travel| format!("travel = {}\n", travel[spot])),
            );
            if let Some(next) = next.get(spot) {
                writeln!(file, "next = {:?}", next.iter().map(|to| format!("S{to}")).collect::<Vec<_>>()).unwrap();
            }
            let is_by_width = self.constraints.has_formulas;
            file.extend(no_heavy.then_some(if is_by_width {
                "width_code = 'C'\n"
            } else {
                "excludes = [\"heavy\"]\n"
            }));
        }
        file.extend((self.constraints.has_formulas && self.area.entrances > 1).then_some("admits = 'weight > 1'\n"));
        file.extend((1..=self.field.runways).map(|runway| format!("[runways.0{runway}]\n")));
        file
    }

    fn rules_file(&self) -> String {
        let mut file = format!("{RANKS}\n[[separation]]\ntype = \"minimum\"\nseconds = {}\n", self.minimum);
        file.extend(self.constraints.has_formulas.then_some(BY_FORMULA));
        writeln!(file, "[[separation]]\ntype = \"wake\"\nscheme = \"icao\"\nintermediate = {}", self.intermediate)
            .unwrap();
        file.extend(
            self.constraints.has_formulas.then_some("margin = { usual = 10, pairs.H.M = -30, runways.2.usual = 25 }\n"),
        );
        file += "[[separation]]\ntype = \"matrix\"\nby = \"sid\"\n";
        self.matrix
            .iter()
            .enumerate()
            .for_each(|(cell, gap)| writeln!(file, "seconds.r{}.r{} = {gap}", cell / 3, cell % 3).unwrap());
        let Field { gaps: [after_landing, before_landing, step], across, closes_one, .. } = self.field;
        for (seconds, between) in [
            (after_landing, "leader = 'arrival'"),
            (before_landing, "follower = 'arrival'"),
            (across, "leader = 'any', follower = 'any', runways = 'other'"),
        ] {
            writeln!(file, "[[separation]]\ntype = 'minimum'\nseconds = {seconds}\nbetween = {{ {between} }}").unwrap();
        }
        file +=
            "[[separation]]\ntype = 'matrix'\nby = 'wake'\nbetween = { leader = 'arrival', follower = 'arrival' }\n";
        for (leader, follower) in (0..9).map(|cell| (cell / 3, cell % 3)) {
            let gap = step * (1 + usize::saturating_sub(follower, leader) as i64);
            writeln!(file, "seconds.{}.{} = {gap}", WAKES[leader], WAKES[follower]).unwrap();
        }
        for (index, (from, to)) in self.closures.iter().enumerate() {
            let runway = if index == 0 && closes_one { "runway = '1'" } else { "" };
            writeln!(file, "[[closure]]\nfrom = {from}\nto = {to}\n{runway}").unwrap();
        }
        let Constraints { earlier, later, by_route, is_odd, .. } = self.constraints;
        file += "[[constraint]]\ntype = 'position-shift'\n";
        file.extend(earlier.map(|most| format!("earlier = {most}\n")));
        file.extend(later.map(|most| format!("later = {most}\n")));
        file.extend(by_route.then_some("[[constraint]]\ntype = 'precedence'\nby = 'sid'\n"));
        file.extend(is_odd.then_some("[[constraint]]\ntype = 'odd'\n"));
        file
    }
}
