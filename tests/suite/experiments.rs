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
        ("flights = 20", "flights = 9"),
        ("flights = 40", "flights = 12"),
        ("[80, 140, 200, 260, 320, 380]", "[2]"),
    ];
    let sandbox = Sandbox::copy_of("experiments");
    for name in ["study-traffic", "study", "tuning", "one-more-position"] {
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
    sandbox.write("e.toml", "work_limit = 0\ntraffic.t.type = 'poisson'\nsolvers = { bare = { neighbourhood = 'take-off' }, auto = 'auto' }");
    sandbox.run("run e.toml --out r").exits(1).says("1 failed");
    let results = results(&sandbox, "r");
    assert!(
        results.contains("bare,unknown,,,,")
            && results.contains("auto,feasible")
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
    for file in ["report.html", "plots/1-Layout-a-seconds.svg", "tables/means-1-a.md"] {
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
