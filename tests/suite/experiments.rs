//! Experiments: results, resuming, shards and failures.

use insta::assert_snapshot;

use crate::sandbox::{Sandbox, root, untimed};

const SMALL: &str = "layouts = ['a', 'b']\nsolvers = ['dls', 'auto']\ntraffic.t = { type = 'poisson', flights = 10, instances = 3, slot_share = 0.2 }\n";

fn small() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", SMALL);
    sandbox
}

fn results(sandbox: &Sandbox, folder: &str) -> String {
    untimed(&sandbox.read(&format!("{folder}/results.csv")))
}

#[test]
fn small_versions_of_the_shipped_experiments() {
    let shrink = [
        ("instances = 10", "instances = 1"),
        ("instances = 20", "instances = 1"),
        ("instances = 30", "instances = 1"),
        ("instances = 15", "instances = 1"),
        ("flights = 30", "flights = 8"),
        ("flights = 24", "flights = 8"),
        ("1_000_000", "5000"),
        ("flights = 20", "flights = 9"),
        ("flights = 40", "flights = 12"),
        ("[80, 140, 200, 260, 320, 380]", "[2]"),
    ];
    let sandbox = Sandbox::copy_of("experiments");
    let of_order = ["one-more-place", "fairness", "uphill", "mixed-or-segregated"];
    for name in ["study-traffic", "study", "tuning", "one-more-position"].into_iter().chain(of_order) {
        let file = format!("{name}.toml");
        sandbox.write(&file, shrink.iter().fold(sandbox.read(&file), |text, (from, to)| text.replace(from, to)));
        if name != "study-traffic" {
            sandbox.run(&format!("run {file}")).exits(0);
            assert_snapshot!(name, results(&sandbox, &format!("results/{name}")));
        }
    }
}

#[test]
fn threads_shards_and_resuming_give_the_same_results() {
    let sandbox = small();
    sandbox.run("run e.toml --out whole --threads 1").exits(0);
    let whole = results(&sandbox, "whole");
    (1..=3).for_each(|shard| {
        drop(sandbox.run(&format!("run e.toml --shard {shard}/3 --out s{shard} --threads 3")).exits(0))
    });
    sandbox.run("merge s3 s1 s2 --out merged").exits(0);
    assert_eq!(results(&sandbox, "merged"), whole);
    assert_eq!(sandbox.read("merged/instances/t/2.csv"), sandbox.read("whole/instances/t/2.csv"));

    let kept = sandbox.read("whole/schedules/000003.json");
    std::fs::remove_file(sandbox.path("whole/schedules/000002.json")).unwrap();
    sandbox
        .write("whole/schedules/000005.json", "{\"half")
        .run("run e.toml --out whole")
        .exits(0)
        .says("16 of 18 runs are done already");
    assert_eq!((results(&sandbox, "whole"), sandbox.read("whole/schedules/000003.json")), (whole, kept));
    sandbox.run("check whole/instances/t/1.csv whole/schedules/000003.json").exits(0);
}

#[test]
fn a_killed_experiment_is_finished_by_the_same_command() {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", SMALL.replace("instances = 3", "instances = 60"));
    let mut child = sandbox.command("run e.toml --out killed").spawn().unwrap();
    while !sandbox.path("killed/schedules/000002.json").exists() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    sandbox.run("run e.toml --out killed").exits(0).says("are done already");
    sandbox.run("run e.toml --out calm").exits(0);
    assert_eq!(results(&sandbox, "killed"), results(&sandbox, "calm"));
}

#[test]
fn merge_names_what_is_missing_or_does_not_match() {
    let sandbox = small();
    sandbox.write("other.toml", format!("name = 'e'\nrules = 'uk'\n{SMALL}"));
    for line in [
        "e.toml --shard 1/3 --out s1",
        "e.toml --shard 2/3 --out s2",
        "e.toml --shard 3/3 --out s3",
        "other.toml --shard 2/3 --out other",
    ] {
        sandbox.run(&format!("run {line}")).exits(0);
    }
    sandbox.run("merge s1 s3 --out m").exits(2).says("missing: 2/3");
    sandbox.run("merge s1 s1 s2 s3 --out m").exits(2).says("both hold shard 1/3");
    sandbox.run("merge s1 other s3 --out m").exits(2).says("`other` does not belong with `s1`: its rules changed");
    std::fs::remove_file(sandbox.path("s2/schedules/000002.json")).unwrap();
    sandbox.run("merge s1 s2 s3 --out m").exits(2).says("shard 2/3 in `s2` lacks 1 run");
    assert!(!sandbox.path("m").exists());
}

#[test]
fn other_results_are_never_mixed_in_or_overwritten() {
    let sandbox = Sandbox::copy_of("starter");
    sandbox.write("e.toml", "traffic = 'flights.csv'").run("run e.toml").exits(0);
    let before = sandbox.read("results/e/results.csv");
    sandbox.write("flights.csv", sandbox.read("flights.csv").replace("08:09", "08:19"));
    sandbox.run("run e.toml --out results/e").exits(2).says("its instances changed");
    sandbox.run("run e.toml").exits(0).says("results/e-2");
    assert_eq!(sandbox.read("results/e/results.csv"), before);
    sandbox.write("mine/thesis.txt", "precious").run("run e.toml --out mine").exits(2).says("not a result folder");
}

#[test]
fn a_run_that_fails_is_a_row_and_the_others_go_on() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.toml",
        "work_limit = 3000\ntraffic = 'f.csv'\nsolvers = { bare = { neighbourhood = 'take-off' }, auto = 'auto' }",
    );
    // FCFS misses the second flight's deadline.
    let later: String = (3..20).map(|number| format!("F{number},{number},M,{number},\n")).collect();
    sandbox.write("f.csv", format!("id,ready,wake,sid,latest\nA,0,H,1,\nB,1,M,2,70\n{later}"));
    sandbox.run("run e.toml --out r").exits(1).says("1 failed");
    let results = results(&sandbox, "r");
    assert!(
        results.contains("bare,unknown,,,,")
            && (results.contains("auto,feasible") || results.contains("auto,optimal"))
            && results.contains("stopped by the work limit"),
        "{results}"
    );
}

#[test]
fn an_instance_depends_only_on_its_own_settings() {
    let sandbox = small();
    sandbox.write(
        "more.toml",
        format!(
            "traffic.first = {{ type = 'poisson', flights = 10, slot_share = 0.6 }}\n{}",
            SMALL.replace("instances = 3", "instances = 5")
        ),
    );
    sandbox.run("run e.toml --out r").exits(0);
    sandbox.run("generate more.toml --out g").exits(0);
    assert_eq!(sandbox.read("g/t/3.csv"), sandbox.read("r/instances/t/3.csv"));
    let without_slots = |csv: String| {
        csv.lines()
            .map(|line| line.split(',').enumerate().filter(|it| it.0 != 2).map(|it| it.1).collect::<String>())
            .collect::<Vec<_>>()
    };
    assert_eq!(without_slots(sandbox.read("g/first/1.csv")), without_slots(sandbox.read("g/t/1.csv")));
    assert_ne!(sandbox.read("g/first/1.csv"), sandbox.read("g/t/1.csv"));
}

#[test]
fn the_rate_can_vary_over_the_day() {
    let csv = Sandbox::new().run("generate --set flights=400 --set rates=[1,0,3] --set period=3600").exits(0).out;
    let hours: Vec<i64> =
        csv.lines().skip(1).map(|line| line.split(',').nth(1).unwrap().parse::<i64>().unwrap() / 3600 % 3).collect();
    let count = |hour| hours.iter().filter(|&&it| it == hour).count();
    assert!(count(1) <= 1 && count(2) > 2 * count(0), "{:?}", [0, 1, 2].map(count));
}

fn column(csv: &str, name: &str) -> Vec<String> {
    let index = csv.lines().next().unwrap().split(',').position(|it| it == name).unwrap();
    csv.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().to_owned()).collect()
}

#[test]
fn further_columns_are_drawn_by_their_odds_and_change_no_other() {
    let generate = |settings: &str| Sandbox::new().run(&format!("generate --set flights=400 {settings}")).exits(0).out;
    let plain = generate("");
    let full =
        generate("--set queues={N=3,S=1} --set types={A320=1,B77W=1} --set columns={weight={1=1,5=1},dest={X=1}}");
    for name in ["ready", "sid"] {
        assert_eq!(column(&full, name), column(&plain, name));
    }
    let count = |csv: &str, name: &str, value: &str| column(csv, name).iter().filter(|it| *it == value).count();
    assert!((70..130).contains(&count(&full, "queue", "S")) && (160..240).contains(&count(&full, "weight", "5")));
    assert_eq!((count(&full, "wake", "H"), count(&full, "dest", "X")), (count(&full, "type", "B77W"), 400));

    let mixed = generate("--set arrival_share=0.25 --set slot_share=1");
    assert!((70..130).contains(&count(&mixed, "movement", "arrival")));
    assert_eq!([count(&mixed, "ctot", ""), count(&mixed, "sid", "")], [count(&mixed, "movement", "arrival"); 2]);
}

#[test]
fn one_traffic_of_types_serves_two_schemes() {
    let sandbox = Sandbox::new();
    sandbox
        .write("e.toml", "rules = ['uk', 'recat-eu']\ntraffic.t = { type = 'poisson', flights = 3, types.B77W = 1 }");
    sandbox.run("generate e.toml --out g").exits(0);
    assert_eq!(
        ["uk", "recat-eu"].map(|rules| column(&sandbox.read(&format!("g/t/1-{rules}.csv")), "wake").concat()),
        ["HHH", "BBB"]
    );
}

#[test]
fn a_queue_that_nobody_uses_gets_a_warning() {
    let sandbox = Sandbox::new();
    let layout = "layouts.two = { queues.N.next = ['E'], queues.S.next = ['E'], entrances.E = {} }";
    sandbox
        .write("e.toml", format!("{layout}\ntraffic.t.type = 'poisson'"))
        .run("run e.toml")
        .says("through the queue `S`");
    sandbox.write("e.toml", format!("{layout}\ntraffic.t = {{ type = 'poisson', queues = {{ N = 1, S = 1 }} }}"));
    assert_eq!(sandbox.run("run e.toml").exits(0).err, "");
}

#[test]
fn each_run_is_scored_on_every_objective() {
    let sandbox = Sandbox::new();
    let objectives = "objectives = { quick = ['makespan'], fair = { from = 'total-delay+30*total-shift', sweep.total-shift = [0, 9000] } }";
    sandbox
        .write("e.toml", format!("layouts = 'open'\ntraffic.t.type = 'poisson'\n{objectives}"))
        .run("run e.toml --out r")
        .exits(0);
    let csv = sandbox.read("r/results.csv");
    let of_auto = |name: &str| column(&csv, name).into_iter().skip(1).step_by(2).collect::<Vec<_>>();
    let numbers = |name: &str| of_auto(name).iter().map(|cell| cell.parse().unwrap()).collect::<Vec<i64>>();
    assert_eq!(of_auto("objectives"), ["quick", "fair (total-shift=0)", "fair (total-shift=9000)"]);
    let (makespans, delays, shifts) = (numbers("makespan"), numbers("total-delay"), numbers("total-shift"));
    assert!(makespans[0] <= makespans[1] && delays[1] <= delays[0] && delays[1] < delays[2] && shifts[2] == 0, "{csv}");
    assert_eq!(numbers("total-delay+9000*total-shift")[0], delays[0] + 9000 * shifts[0]);
    assert!(sandbox.read("r/report.html").contains("The trade-off between"));
}

#[test]
fn only_random_solvers_are_repeated_and_each_seed_repeats_exactly() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.toml",
        "traffic.t.type = 'poisson'\nsolvers = ['dls', 'annealing']\nrepeats = 3\nseed = 7\nwork_limit = 3000",
    );
    sandbox.run("run e.toml --out r").exits(0);
    let csv = sandbox.read("r/results.csv");
    assert_eq!(column(&csv, "seed"), ["", "", "7", "8", "9"]);
    let record: serde_json::Value = serde_json::from_str(&sandbox.read("r/schedules/000004.json")).unwrap();
    assert_eq!(record["improvements"].as_array().unwrap().last().unwrap()["objective"], record["objective"]);
    let alone = |seed| {
        sandbox
            .run(&format!("solve r/instances/t/1.csv --solver annealing --seed {seed} --work-limit 3000 --format json"))
            .json()
    };
    assert_eq!(alone(8)["objective"], record["objective"]);
    assert_ne!(alone(8)["departures"], alone(9)["departures"]);
}

#[test]
fn settings_that_cannot_be_meant_are_refused() {
    let poisson = |settings: &str| format!("traffic.t = {{ type = 'poisson', {settings} }}");
    let with = |line: &str| format!("traffic.t.type = 'poisson'\n{line}");
    for (file, words) in [
        (with("objective = 'makespan'\nobjectives = { a = 'makespan' }"), "both `objective` and `objectives`"),
        (with("objectives.a = { from = 'makespan+total-shift', sweep.total-shfit = [1, 2] }"), "total-shfit"),
        (
            with(
                "objectives.a = { type = 'cost', name = 'cost', early = 1 }\nobjectives.b = { type = 'cost', name = 'cost', early = 2 }",
            ),
            "both named `cost`",
        ),
        (with("repeats = 0"), "`repeats` is out of range"),
        (poisson("types.XXXX = 1"), "type `XXXX` is not known"),
        (poisson("types.A320 = 1, wake.M = 1"), "both `wake` and `types`"),
        (poisson("columns.ready.5 = 1"), "`ready` cannot be drawn"),
        (poisson("columns.weight.heavy = 1"), "`heavy` is no weight"),
        (poisson("queues.Nowhere = 1"), "Nowhere"),
        (poisson("arrival_share = 0.5"), "no layout has a runway"),
    ] {
        Sandbox::new().write("e.toml", file).run("run e.toml").exits(2).says(words).says("e.toml");
    }
}

#[test]
fn a_dry_run_lists_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.toml",
        "traffic.t.type = 'poisson'\nrules = { from = 'uk', sweep = { separation.route.same = [90, 120] } }",
    );
    assert_snapshot!(sandbox.run("run e.toml --dry-run").exits(0).out);
    assert!(!sandbox.path("results").exists());
}

#[test]
fn names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,wake,sid\n<script>x,0,H,1\n=1+1,0,M,1\n");
    sandbox
        .write("e.toml", "traffic.'../up' = 'f.csv'\nsolvers = { '<script>x' = 'auto', '=1+1' = 'dls' }")
        .run("run e.toml --out r")
        .exits(0);
    for file in ["report.html", "plots/1-performance-profile-of-the-times.svg", "tables/means-1-a.md"] {
        let content = sandbox.read(&format!("r/{file}"));
        assert!(content.contains("script") && !content.contains("<script>x"), "{file}");
    }
    assert!(
        sandbox.read("r/results.csv").contains(",'=1+1,") && sandbox.read("r/instances/up/f.csv").contains("\n'=1+1,")
    );
}

#[test]
#[ignore = "needs GNU parallel; CI runs it"]
fn the_gnu_parallel_recipe() {
    let sandbox = small();
    sandbox.write("parallel.sh", std::fs::read(root().join("examples/shards/parallel.sh")).unwrap());
    sandbox.shell("sh parallel.sh e.toml merged && holdshort run e.toml --out whole").exits(0);
    assert_eq!(results(&sandbox, "merged"), results(&sandbox, "whole"));
}
