//! From logs whose gaps are known to a fitted model.

use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::sandbox::Sandbox;

/// By runway, then by leader and follower: heavy, medium, or a landing.
const GAPS: [[[i64; 3]; 3]; 2] =
    [[[96, 140, 70], [78, 84, 70], [65, 65, 105]], [[120, 165, 70], [110, 110, 70], [65, 65, 105]]];
const TAXI: [i64; 3] = [300, 540, 840];

#[derive(Clone, Copy)]
struct Airport {
    runways: usize,
    step: i64,
    landing_share: f64,
    has_off_blocks: bool,
}

const PLAIN: Airport = Airport { runways: 1, step: 1, landing_share: 0.0, has_off_blocks: true };

impl Airport {
    /// Twelve days of ten hours, busy and quiet in turn, first come, first served.
    fn log(self) -> String {
        let (mut random, mut rows) = (rand_pcg::Pcg64::seed_from_u64(5), Vec::new());
        for (runway, gaps) in GAPS.iter().enumerate().take(self.runways) {
            let (mut ready, mut last) = (0.0, (0, 1));
            while ready < 120.0 * 3600.0 {
                let load = if (ready / 3600.0) as i64 % 2 == 0 { 1.1 } else { 0.45 };
                ready -= (gaps[1][1] + 14) as f64 / load * (1.0 - random.random::<f64>()).ln();
                let kind = if random.random::<f64>() < self.landing_share {
                    2
                } else {
                    usize::from(random.random::<f64>() < 0.6)
                };
                let due = ready as i64 + 50_400 * (ready / 36_000.0) as i64 + 7200;
                last = (due.max(last.0 + gaps[last.1][kind]), kind);
                let stand = (3.0 * random.random::<f64>()) as usize;
                let off_block = due - TAXI[stand] + (80.0 * random.random::<f64>()) as i64 - 40;
                let [off_block, time] = [off_block, last.0].map(|time| (time / self.step * self.step).to_string());
                let off_block = if kind < 2 && self.has_off_blocks { off_block } else { String::new() };
                let (wake, movement) = (["H", "M", "M"][kind], ["departure", "departure", "arrival"][kind]);
                rows.push(format!("F{},{wake},{movement},R{runway},S{stand},{off_block},{time}\n", rows.len()));
            }
        }
        format!("id,wake,movement,runway,stand,aobt,takeoff\n{}", rows.concat())
    }

    fn fitted(self) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write("log.csv", self.log()).run("calibrate log.csv --rules icao --out f").exits(0);
        sandbox
    }
}

fn figures(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("f/calibration.json")).unwrap()
}

/// As `solve` keeps it under the fitted rules.
fn gap(sandbox: &Sandbox, runway: usize, kinds: [usize; 2]) -> i64 {
    let row = |kind: usize| format!("0,{},{},R{runway}\n", ["H", "M", "M"][kind], ["D", "D", "A"][kind]);
    sandbox.write("two.csv", format!("ready,wake,movement,runway\n{}{}", row(kinds[0]), row(kinds[1])));
    let plan =
        sandbox.run("solve two.csv --layout f/layout.toml --rules f/rules.toml --solver fcfs --format json").json();
    plan["objective"][0].as_i64().unwrap()
}

#[test]
fn known_gaps_come_back() {
    for airport in [
        PLAIN,
        Airport { step: 60, runways: 2, ..PLAIN },
        Airport { has_off_blocks: false, ..PLAIN },
        Airport { has_off_blocks: false, step: 60, ..PLAIN },
        Airport { landing_share: 0.3, ..PLAIN },
    ] {
        let (sandbox, kinds) = (airport.fitted(), if airport.landing_share > 0.0 { 3 } else { 2 });
        for (runway, gaps) in GAPS.iter().enumerate().take(airport.runways) {
            for [leader, follower] in (0..kinds * kinds).map(|cell| [cell / kinds, cell % kinds]) {
                let (found, known) = (gap(&sandbox, runway, [leader, follower]), gaps[leader][follower]);
                assert!(20 * (found - known).abs() <= known, "{found} for {known}:\n{}", sandbox.read("f/rules.toml"));
            }
        }
        let passed = figures(&sandbox)["passed"].as_bool();
        assert!(airport.landing_share > 0.0 || passed == airport.has_off_blocks.then_some(true));
        sandbox
            .run("solve f/flights.csv --layout f/layout.toml --rules f/rules.toml --solver fcfs --format csv")
            .exits(0);
    }
}

#[test]
fn taxi_times_hold_no_queueing() {
    let times = PLAIN.fitted().read("f/taxi-times.csv");
    let found: Vec<i64> = times.lines().skip(1).map(|row| row.split(',').nth(2).unwrap().parse().unwrap()).collect();
    assert!(found.len() == 3 && found.iter().zip(TAXI).all(|(found, known)| (found - known).abs() <= 10), "{times}");
}

#[test]
fn later_flights_shape_nothing_and_their_queue_is_no_gain() {
    let (sandbox, until) = (Sandbox::new(), 6 * 86_400);
    let slower = |row: &str| match row.rsplit_once(',').and_then(|(rest, time)| Some((rest, time.parse::<i64>().ok()?)))
    {
        Some((rest, time)) if time > until => format!("{rest},{}\n", time + 300),
        _ => format!("{row}\n"),
    };
    let fit = |log: String| {
        let said =
            sandbox.write("log.csv", log).run(&format!("calibrate log.csv --fit-until {until} --out f")).exits(0).out;
        (said, figures(&sandbox), sandbox.read("f/rules.toml") + &sandbox.read("f/taxi-times.csv"))
    };
    let ((said, right, model), (said_of_slower, wrong, same)) =
        (fit(PLAIN.log()), fit(PLAIN.log().lines().map(slower).collect()));
    assert_eq!((model, &right["gains"]), (same, &wrong["gains"]));
    assert_eq!((&right["passed"], &wrong["passed"]), (&true.into(), &false.into()));
    assert!(said.contains("saves") && !said_of_slower.contains("saves"));
}

#[test]
fn impossible_rows_are_named_and_left_out() {
    let (sandbox, log) = (Sandbox::new(), PLAIN.log());
    let bad = "EARLY,M,D,R0,S0,9000,8000\nSLOW,M,D,R0,S0,100,9000\nBLANK,M,D,R0,S0,,9100\nGONE,M,D,R0,S0,9000,\nWHERE,M,D,,S0,9000,9500\nTYPO,M,D,R0,S0,9000,9x00\n";
    let ran = sandbox
        .write("log.csv", format!("{log}{bad}{}\n", log.lines().nth(1).unwrap()))
        .run("calibrate log.csv --out f")
        .exits(0);
    let flights = sandbox.read("f/flights.csv");
    for name in ["EARLY", "SLOW", "BLANK", "GONE", "WHERE", "9x00", "duplicate"] {
        assert!(ran.err.contains(name) && !flights.contains(name), "{name}: {}", ran.err);
    }
    assert_eq!(flights.lines().count(), log.lines().count());
}

#[test]
fn what_cannot_be_known_is_said() {
    let sandbox = Airport { has_off_blocks: false, ..PLAIN }.fitted();
    assert!(sandbox.read("f/report.html").contains("can give no delay"));
    sandbox
        .write("log.csv", PLAIN.log())
        .run("calibrate log.csv --fit-until 99999999 --out f")
        .exits(0)
        .says("untested");
    sandbox.run("calibrate log.csv --fit-until 0 --out f").exits(2).says("--fit-until");
    sandbox.write("list.csv", "id,ready\nA,0\n").run("calibrate list.csv --out f").exits(2).says("takeoff=");
}

#[test]
fn an_arrival_counts_by_its_landing_and_a_blank_route_shapes_no_gap() {
    let (sandbox, airport) = (Sandbox::new(), Airport { landing_share: 0.3, ..PLAIN });
    let with_more_columns = |(number, row): (usize, &str)| {
        let (rest, time) = row.rsplit_once(',').unwrap();
        let route = if number % 5 == 0 { String::new() } else { number.to_string() };
        match number {
            0 => format!("{row},landing,sid\n"),
            _ if row.contains("arrival") => format!("{rest},1,{time},\n"),
            _ => format!("{row},9999999,{route}\n"),
        }
    };
    let log: String = airport.log().lines().enumerate().take(2000).map(with_more_columns).collect();
    sandbox.write("log.csv", log).run("calibrate log.csv --rules icao --out f").exits(0).says("lack a cell");
    let gaps = sandbox.read("f/tables/gaps.md");
    assert!(gaps.contains("| 78 | 106 | 106 |") && !gaps.contains("| route |"), "{gaps}");
}

#[test]
fn an_edited_file_is_not_replaced() {
    let sandbox = PLAIN.fitted();
    let edited = sandbox.read("f/rules.toml") + "# mine\n";
    sandbox.write("f/rules.toml", &edited).run("calibrate log.csv --out f").exits(2).says("would be lost");
    assert_eq!(sandbox.read("f/rules.toml"), edited);
}

#[test]
fn another_scheme_takes_the_margins() {
    let (sandbox, solve) = (Sandbox::new(), "solve two.csv --layout open --rules r.toml --solver fcfs --format json");
    let rules = "[[separation]]\ntype = 'wake'\nscheme = 'icao'\nmargin = { usual = 20, pairs.H.M = 5 }\n";
    sandbox.write("two.csv", "id,ready,type\nA,0,B77W\nB,0,A320\nC,0,A320\n").write("r.toml", rules);
    assert_eq!(sandbox.run(solve).times(), "A@0 B@125 C@125");
    assert_eq!(
        sandbox.write("r.toml", rules.replace("icao", "recat-eu")).run(solve).says("`usual`").times(),
        "A@0 B@120 C@120"
    );
    sandbox.write("two.csv", "id,ready,type,logged_wake\nA,0,B77W,H\nB,0,A320,M\n");
    assert_eq!(sandbox.run(solve).times(), "A@0 B@105");
}
