//! No false claim, no lost file and no figure that misleads.

use crate::sandbox::Sandbox;

const WAKE: &str = "separation = [{ type = 'minimum', seconds = 60 }, { type = 'wake', scheme = 'uk' }]";
const LANE: &str = "queues.Q.next = ['P']\npositions.P = { capacity = 2, next = ['E'] }\nentrances.E = {}";

fn with(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("wake.toml", WAKE).write("lane.toml", LANE).write("two.csv", "id,ready,wake,sid\nA,0,H,n\nB,0,H,s\n");
    files.iter().for_each(|(name, content)| _ = sandbox.write(name, content));
    sandbox
}

#[test]
fn a_small_step_down_and_a_fall_before_the_window_mislead_no_bound() {
    let sandbox = with(&[
        ("rebate.csv", "id,ready,wake\nA,0,M\nB,40,H\nC,110,M\nD,140,M\n"),
        ("rebate.toml", "type = 'cost'\nrates = [{ per_second = 10 }]\nsteps = [{ over = 100, add = -10 }]"),
        ("worst.csv", "id,ready,earliest,target,wake\nA,0,1000,1000,H\nB,0,1000,1000,M\n"),
        ("worst.toml", "type = 'cost'\npast = 'target'\nearly = 1\nrates = [{ per_second = 1 }]\ncombine = 'greatest'"),
    ]);
    for (name, optimum) in [("rebate", 1890), ("worst", 60)] {
        let line = format!("solve {name}.csv --layout open --rules wake.toml --objective {name}.toml --format json");
        let answer = sandbox.run(&line).json();
        assert_eq!((&answer["status"], &answer["objective"][0]), (&"optimal".into(), &optimum.into()));
    }
}

#[test]
fn a_conflict_blames_neither_soft_slots_nor_the_windows_for_the_present_time() {
    let sandbox = with(&[
        ("lane.csv", "id,ready,sid,holding_at,ahead,latest\nA,0,x,P,1,\nB,10,x,P,0,\nC,500,y,,,510\nD,500,z,,,510\n"),
        (
            "order.toml",
            "separation = [{ type = 'minimum', seconds = 60 }]\nconstraint = [{ type = 'precedence', by = 'sid' }]",
        ),
        ("late.csv", "id,ready,latest,wake,sid\nA,0,100,M,n\n"),
    ]);
    let answer = sandbox.run("solve lane.csv --layout lane.toml --rules order.toml --slots soft --format json").json();
    assert_eq!(answer["conflict"]["flights"], serde_json::json!(["A", "B"]));
    sandbox.run("solve late.csv --now 200").exits(1).says("`--now` is a cause");
}

#[test]
fn an_order_is_timed_at_its_best_however_late_its_given_times() {
    let sandbox = with(&[
        (
            "late.csv",
            "id,ready,latest,wake,runway\nA,0,5000,L,\nB,0,5000,L,\nC,0,5000,L,R\nD,0,5000,J,\nE,0,5000,J,R\nF,0,5000,M,\n",
        ),
        ("plan.csv", "id,takeoff\nA,5000\nB,\nC,\nD,\nE,\nF,\n"),
        ("runways.toml", "open = true\nrunways = { L = {}, R = {} }\nentrances = { EL.runway = 'L', ER.runway = 'R' }"),
    ]);
    let line = "check late.csv plan.csv --layout runways.toml --rules wake.toml --objective lateness --format json";
    let verdict = sandbox.run(line).json();
    assert_eq!((&verdict["objective"][0], &verdict["timing"]), (&480.into(), &"best".into()));
}

#[test]
fn no_command_writes_over_an_input() {
    let sandbox = with(&[
        ("cost.toml", "type = 'cost'\nrates = [{ per_second = 1 }]"),
        ("inner.toml", "neighbourhood = 'take-off'"),
        ("outer.toml", "start = 'inner.toml'\nneighbourhood = 'take-off'"),
    ]);
    let case = "two.csv --layout lane.toml --rules wake.toml --objective cost.toml";
    sandbox.run(&format!("solve {case} --output plan.json")).exits(0);
    std::fs::hard_link(sandbox.path("wake.toml"), sandbox.path("link")).unwrap();
    for command in [format!("solve {case} --solver outer.toml"), format!("simulate {case} --solver outer.toml")] {
        for input in ["two.csv", "./lane.toml", "link", "cost.toml", "outer.toml", "inner.toml"] {
            sandbox.run(&format!("{command} --output {input}")).exits(2).says("would be lost");
        }
        sandbox.run(&format!("{command} --start plan.json --output plan.json --format html")).exits(2);
        sandbox.run(&format!("{command} --start plan.json --output plan.json")).exits(0);
    }
    sandbox.run(&format!("advance {case} plan.json --to 10 --output lane.toml")).exits(2).says("would be lost");
    sandbox.shell("holdshort solve - --output two.csv < two.csv").exits(2).says("would be lost");
}

#[test]
fn a_plan_is_replaced_only_by_a_plan() {
    let sandbox =
        with(&[("clash.csv", "id,ready,latest,wake,sid\nA,0,0,H,n\nB,0,0,H,s\n"), ("plan.csv", "id\nA\nB\n")]);
    sandbox.run("solve clash.csv --start plan.csv --output plan.csv").exits(1).says("stays as it was");
    assert_eq!(sandbox.read("plan.csv"), "id\nA\nB\n");
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_search() {
    for output in ["new/".to_owned(), "x".repeat(300)] {
        let ran = with(&[]).run(&format!("solve two.csv --start missing.json --output {output}"));
        ran.exits(2).says("cannot write");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_ignored_hang_up_stays_ignored() {
    let sandbox = with(&[(
        "long.toml",
        "solvers = 'dp'\nlayouts = 'open'\ntime_limit = 1.5\ntraffic.t = { type = 'poisson', flights = 200, mean_gap = 20 }",
    )]);
    let script = "trap '' HUP; holdshort run long.toml --out out & while [ ! -e out/schedules/000001.json ]; do sleep 0.05; done; kill -HUP $!; wait $!";
    sandbox.shell(script).exits(0).says("report.html");
}

#[test]
fn an_edited_record_is_made_anew_or_refused() {
    let sandbox = with(&[("one.toml", "traffic = 'two.csv'")]);
    sandbox.run("run one.toml --out out").exits(0);
    let (name, honest) = ("out/schedules/000002.json", sandbox.read("out/schedules/000002.json"));
    for (is_sealed, bound, cause) in
        [(true, 1, "it was edited"), (false, 60, "below its bound"), (false, 1, "not that of its schedule")]
    {
        let mut record: serde_json::Value = serde_json::from_str(&honest).unwrap();
        (record["objective"][0], record["bound"][0]) = (1.into(), bound.into());
        record.as_object_mut().unwrap().retain(|key, _| is_sealed || key != "seal");
        sandbox.write(name, record.to_string());
        if is_sealed || bound > 1 {
            sandbox.run("merge out --out merged").exits(2).says(cause);
        }
        sandbox.run("run one.toml --out out").exits(0).says(cause);
        assert!(sandbox.read(name).contains("\"objective\":[60,60]"));
    }
}

#[test]
fn an_idle_runway_is_not_booked_to_what_holds_the_next_flight() {
    let sandbox = with(&[
        ("apart.csv", "id,ready,earliest,wake,sid\nA,0,,M,n\nB,3600,,M,s\nC,7200,7300,M,s\n"),
        ("taxi.toml", "open = true\nentrances.E.taxi = 40"),
    ]);
    let shares = &sandbox.run("solve apart.csv --layout taxi.toml --format json").json()["runway_time"];
    assert_eq!(*shares, serde_json::json!({ "ready time": 7120, "earliest time": 100, "taxi time": 80 }));
}

/// Were A to wait for its target, it would hold up the two that cost more.
#[test]
fn fcfs_gets_the_best_timing_of_its_order() {
    let sandbox = with(&[("aims.csv", "id,ready,target,late,wake\nA,0,500,1,M\nB,1,100,5,M\nC,2,160,5,M\n")]);
    let answer =
        sandbox.run("solve aims.csv --layout open --rules wake.toml --objective deviation --format json").json();
    assert_eq!(answer["fcfs"]["objective"][0], 460);
}

#[test]
fn messages_name_the_true_cause() {
    let sandbox = with(&[
        ("far.csv", "id,ready,wake,sid,runway,queue\nA,0,M,n,R,West\n"),
        (
            "queues.toml",
            "runways = { L = {}, R = {} }\nqueues = { West.next = ['EL'], East.next = ['ER'] }\nentrances = { EL.runway = 'L', ER.runway = 'R' }",
        ),
        ("no-limit.toml", &format!("{WAKE}\nconstraint = [{{ type = 'position-shift' }}]")),
        ("tight.csv", "id,ready,latest,wake,sid\nA,0,,H,n\nB,1,1,M,s\n"),
    ]);
    sandbox.run("solve far.csv --layout queues.toml").exits(2).says("its queue `West`").says("such as `East`");
    sandbox.run("solve two.csv --rules no-limit.toml").exits(0).says("`position-shift` limits nothing");
    sandbox.run("solve two.csv --rules faa").exits(0).says("`H` in `wake` is a small aircraft");
    sandbox.run("solve tight.csv --work-limit 0").exits(1).says("Try a greater `--work-limit`");
    sandbox.run("solve tight.csv --solver fcfs").exits(1).says("Try `--solver auto`");
}

#[test]
fn under_uk_a_heavy_follows_a_heavy_after_80_seconds() {
    assert_eq!(with(&[]).run("solve two.csv --layout open --rules uk --format json").times(), "A@0 B@80");
}

#[test]
fn the_default_odds_follow_the_scheme_and_draw_the_same_flights() {
    let instance = |rules: &str| {
        let sandbox =
            with(&[("own.toml", &format!("rules = '{rules}'\ntraffic.t = {{ type = 'poisson', flights = 60 }}"))]);
        sandbox.run("generate own.toml").exits(0).out
    };
    assert_eq!(instance("icao"), instance("uk").replace(",U,", ",M,").replace(",S,", ",M,"));
    assert!(["recat-eu", "faa"].iter().all(|rules| instance(rules).contains(",B,")));
}

#[test]
fn two_costs_go_by_their_keys() {
    let costs = "objectives.flat = { type = 'cost', rates = [{ per_second = 1 }] }
objectives.steep = { type = 'cost', rates = [{ per_second = 5 }] }";
    let sandbox = with(&[("costs.toml", &format!("traffic = 'two.csv'\n{costs}"))]);
    sandbox.run("run costs.toml --out out").exits(0);
    assert!(sandbox.read("out/results.csv").contains(",flat,steep,"));
}

#[test]
fn odd_characters_in_names_stay_text() {
    let sandbox = with(&[("odd.toml", "open = true\nentrances.\"E\\r1\\uFFFF\" = {}")]);
    assert!(!sandbox.run("layout show odd.toml").exits(0).out.contains('\u{ffff}'));
    sandbox.run("solve two.csv --layout odd.toml --output plan.csv").exits(0);
    sandbox.run("check two.csv plan.csv --layout odd.toml").exits(0);
}

#[test]
fn the_share_that_is_proven_is_of_all_runs() {
    let sandbox = with(&[(
        "half.toml",
        "layouts = 'open'\nwork_limit = 300\n[traffic]\neasy = 'two.csv'\nhard = { type = 'poisson', flights = 60, mean_gap = 30 }",
    )]);
    sandbox.run("run half.toml --out out").exits(0);
    assert!(sandbox.read("out/tables/optima-1-open.md").contains("| auto | 2 | 50 | 1 | 100 |"));
}
