//! The book's generated parts are current, its examples run, and its links lead somewhere.
//!
//! `UPDATE_BOOK=1 cargo test` writes the generated parts anew.

use std::path::Path;

use crate::sandbox::{Sandbox, files_under, root};

#[track_caller]
fn is_current(name: &str, content: &str) {
    let path = root().join("book/src/generated").join(name);
    if std::env::var_os("UPDATE_BOOK").is_some() {
        std::fs::write(&path, content).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).is_ok_and(|stored| stored == content),
        "{name} is out of date: run UPDATE_BOOK=1 cargo test"
    );
}

#[test]
fn the_reference_is_current() {
    let sandbox = Sandbox::new();
    is_current("plugins.txt", &sandbox.run("plugins --markdown").out);
    for kind in ["experiment", "layout", "rules", "solver"] {
        is_current(&format!("{kind}-keys.txt"), &sandbox.run(&format!("schema {kind} --markdown")).out);
    }
    let commands = "solve,read,check,front,export,advance,simulate,run,merge,generate,import airport,import airland,calibrate,capacity,init,layout show,layout table,layout check,layout list,plugins,schema,completions";
    let pages = commands.split(',').map(|command| {
        let help = sandbox.run(&format!("{command} -h")).says("Example").out;
        format!("## `{command}`\n\n```text\n{help}```\n\n")
    });
    is_current("commands.txt", &pages.collect::<String>());
}

#[test]
fn the_drawings_are_current() {
    let sandbox = Sandbox::copy_of("starter");
    for preset in holdshort::Preset::all("layout") {
        is_current(&format!("{}.svg", preset.name()), &sandbox.run(&format!("layout show {}", preset.name())).out);
    }
    is_current("my-airport.svg", &sandbox.run("layout show layout.toml").out);
    is_current("layout-check.txt", &sandbox.run("layout check layout.toml").exits(0).out);
}

#[test]
fn the_examples_run() {
    let lists = Sandbox::copy_of("examples/lists");
    lists.shell(". ./commands.sh").exits(0);
    is_current("read.txt", &lists.shell("holdshort read off-block.jsonl 2>&1").out);
    Sandbox::copy_of("examples").run("solve flights.csv --solver my-solver.toml").exits(0);
    let hour = Sandbox::copy_of("examples/mixed-hour").shell(". ./commands.sh").exits(0).out;
    is_current("mixed-hour.txt", &format!("{}Proven optimal.\n", hour.split_once("Proven optimal").unwrap().0));
    let stats = Sandbox::copy_of("examples").run("solve flights.csv --layout c --objective total-delay --stats").out;
    let untimed = |word: &str| if word.starts_with("0.") { "     … ".to_owned() } else { word.to_owned() };
    is_current(
        "stats.txt",
        &stats[stats.find("family").unwrap()..].split_inclusive(' ').map(untimed).collect::<String>(),
    );
    let day = Sandbox::copy_of("examples")
        .run("simulate flights.csv --layout b --objective total-delay --error 120")
        .exits(0)
        .out;
    let (before, after) = day[day.find("\nobjective").unwrap() + 1..].split_once("; the slowest took").unwrap();
    is_current("simulate.txt", &format!("{before}.\n{}", after.split_once('\n').unwrap().1));
    let examples = Sandbox::copy_of("examples");
    examples.run("solve flights.csv --layout b --objective total-delay --output plan.json").exits(0);
    is_current(
        "other-days.txt",
        &examples.run("check flights.csv plan.json --layout b --objective total-delay --error 120").exits(0).out,
    );
    let criteria = Sandbox::copy_of("examples/criteria").shell(". ./commands.sh").exits(0).out;
    let front = criteria[criteria.rfind("\n#  passengers").unwrap() + 1..].split_once(", in ").unwrap().0;
    is_current("criteria-front.txt", &format!("{front}.\n"));

    let morning = Sandbox::copy_of("examples/morning");
    for part in morning.read("commands.sh").split("# ANCHOR: ").skip(1) {
        let (name, script) = part.split_once('\n').unwrap();
        let out = morning.shell(script).exits(i32::from(name == "closed")).out;
        if !out.is_empty() {
            is_current(
                &format!("morning-{name}.txt"),
                &out.split_once("Proven optimal").map_or(out.clone(), |(plan, _)| format!("{plan}Proven optimal.\n")),
            );
        }
    }
}

#[test]
fn the_readme_shows_real_input_output_and_code() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let block = |language: &str| readme.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap();
    let sandbox = Sandbox::copy_of("examples");
    assert_eq!(block("csv"), sandbox.read("four.csv"));
    let (command, shown) = block("console").split_once('\n').unwrap();
    let out = sandbox.run(&command.replace("$ cargo run --release --", "").replace("examples/", "")).exits(0).out;
    assert_eq!(out.split_once("optimal, in").unwrap().0, shown.split_once("optimal, in").unwrap().0);
    assert!(block("rust").lines().all(|line| sandbox.read("library.rs").contains(line)));
}

#[test]
fn the_figures_are_current() {
    let sandbox = Sandbox::copy_of("experiments");
    sandbox.run("run fairness.toml --out r").exits(0);
    is_current("fairness-summary.txt", &sandbox.read("r/tables/summary.md"));
    assert!(sandbox.read("r/report.html").contains("s of makespan; the change in total-shift may be chance."));
    let trade_off = sandbox.read("r/plots/1-the-trade-off-between-total-delay-and-total-shift.svg");
    is_current("fairness-trade-off.svg", &trade_off);
}

#[test]
fn the_example_airport() {
    let sandbox = Sandbox::copy_of("examples/airport");
    is_current("airport.txt", &sandbox.shell("sh -e commands.sh 2>&1").exits(0).out);
    is_current("airport.svg", &sandbox.read("layout.svg"));
    sandbox.run("layout show option.toml").exits(0).says("New").says("100 m");
    let draft = sandbox.read("layout.toml");
    is_current("airport-draft.txt", &draft.split_inclusive("\n\n").take(5).collect::<String>());
}

#[test]
fn the_business_case() {
    let sandbox = Sandbox::copy_of("examples/airport");
    let script = sandbox.read("business-case.sh");
    // The study of capacity takes too long in a test's build, and has tests of its own.
    let commands = script.lines().filter(|line| line.starts_with("holdshort") && !line.contains("capacity"));
    let said: Vec<String> = commands.map(|command| sandbox.shell(command).exits(0).out).collect();
    is_current("calibrate.txt", &said[0].replace("\nReport: fitted/report.html", "").replace('\n', "\n\n"));
    let rules = sandbox.read("fitted/rules.toml");
    is_current("fitted-rules.txt", &rules.split_inclusive("\n\n").skip(2).take(3).collect::<String>());
    is_current("calibration-test.svg", &sandbox.read("fitted/plots/1-taxi-out-time-against-congestion.svg"));
    is_current("business-case.txt", &sandbox.read("case/tables/summary.md"));
}

fn broken_links(page: &Path) -> Vec<String> {
    let html = std::fs::read_to_string(page).unwrap();
    let links = [" href=\"", " src=\""]
        .into_iter()
        .flat_map(|attribute| html.split(attribute).skip(1))
        .map(|rest| rest.split('"').next().unwrap());
    let is_broken = |link: &&str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { page.to_owned() } else { page.parent().unwrap().join(file) };
        if let Some(name) = anchor.strip_prefix("example=") {
            let examples = std::fs::read_to_string(root().join("book/playground/page/examples.ts")).unwrap();
            return !examples.contains(&format!("\"{name}\""));
        }
        !target.exists()
            || !(anchor.is_empty() || std::fs::read_to_string(target).unwrap().contains(&format!("id=\"{anchor}\"")))
    };
    links.filter(|link| !link.contains("://")).filter(is_broken).map(str::to_owned).collect()
}

#[test]
#[ignore = "needs mdbook; CI runs it"]
fn the_book_builds_and_its_links_lead_somewhere() {
    let sandbox = Sandbox::new();
    let built =
        sandbox.shell(&format!("mdbook build '{}' --dest-dir \"$PWD/html\"", root().join("book").display())).exits(0);
    assert!(!built.err.contains("ERROR") && !built.err.contains("WARN"), "{}", built.err);
    let pages = files_under(&sandbox.path("html"));
    let pages: Vec<_> = pages
        .iter()
        .filter(|page| page.extension().is_some_and(|it| it == "html") && !page.ends_with("404.html"))
        .collect();
    assert!(pages.len() > 10);
    pages.iter().for_each(|page| assert_eq!(broken_links(page), [""; 0], "{page:?}"));
    for link in std::fs::read_to_string(root().join("README.md")).unwrap().split("](").skip(1) {
        assert!(root().join(link.split([')', '#']).next().unwrap()).exists(), "{link}");
    }
}
