//! What a report averages, and how sure it says that it is.

use rayon::prelude::*;

use crate::sandbox::{Sandbox, files_under};

const TRAFFIC: &str = "type = 'poisson', flights = 8, instances = 10";

fn report_of(experiment: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", format!("objective = 'total-delay'\n{experiment}")).run("run e.toml --out r").exits(0);
    sandbox
}

fn rows(sandbox: &Sandbox, table: &str) -> Vec<Vec<String>> {
    let text = sandbox.read(&format!("r/tables/{table}.md"));
    let cells = |line: &str| line.trim_matches(['|', ' ']).split(" | ").map(str::to_owned).collect();
    text.lines().skip(4).map(cells).collect()
}

/// The draws, the mean, and the ends of the interval.
fn paired(row: &[String]) -> Vec<f64> {
    let words = row[row.len() - 6..row.len() - 4].iter().flat_map(|cell| cell.split([' ', '(', ')']));
    words.filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn copies_add_no_draws() {
    let layouts = "layouts = ['single-file', 'open']";
    let once = paired(&rows(&report_of(&format!("{layouts}\ntraffic.t = {{ {TRAFFIC} }}")), "paired-layouts")[0]);
    assert_eq!(once[0], 10.0);
    for copies in [
        format!("traffic.t = {{ {TRAFFIC} }}\nrules = {{ a = 'study', b = 'study', c = 'study' }}"),
        format!("traffic.t = {{ {TRAFFIC} }}\ntraffic.u = {{ {TRAFFIC} }}"),
        format!("traffic.t = {{ {TRAFFIC}, sweep.slot_before = [1, 2, 3] }}"),
    ] {
        for row in rows(&report_of(&format!("{layouts}\n{copies}")), "paired-layouts") {
            assert_eq!(paired(&row), once, "{copies}");
        }
    }
    let draws = |traffic: String| paired(&rows(&report_of(&format!("{layouts}\n{traffic}")), "paired-layouts")[0])[0];
    assert_eq!(draws(format!("traffic.t = {{ {TRAFFIC}, sweep.mean_gap = [60, 90] }}")), 10.0);
    assert_eq!(draws(format!("traffic.t = {{ {TRAFFIC}, sweep.seed = [1, 2] }}")), 20.0);
}

#[test]
fn one_list_under_two_names_is_one_draw() {
    let sandbox = Sandbox::copy_of("starter");
    sandbox.write("copy.csv", sandbox.read("flights.csv")).write("other.csv", "ready,wake,sid\n0,M,1\n");
    sandbox
        .write("e.toml", "traffic = { a = 'flights.csv', b = 'copy.csv', c = 'other.csv' }")
        .run("run e.toml --out r")
        .exits(0);
    assert!(sandbox.read("r/report.html").contains("3 instances from 2 independent draws"));
}

/// Each experiment has 30 draws, and each draw three instances that are much alike. Taken as 90 draws, 3 in 4 would cover.
#[test]
fn nineteen_intervals_in_twenty_cover_the_true_mean() {
    let of_seed = |seed: usize| {
        let traffic =
            format!("type = 'poisson', flights = 6, instances = 30, seed = {seed}, sweep.mean_gap = [20, 25, 30]");
        paired(&rows(&report_of(&format!("layouts = 'open'\ntraffic.t = {{ {traffic} }}")), "paired-1-open")[0])
    };
    let intervals: Vec<Vec<f64>> = (0..120).into_par_iter().map(of_seed).collect();
    let truth = intervals.iter().map(|it| it[1]).sum::<f64>() / intervals.len() as f64;
    let covering = intervals.iter().filter(|it| (it[2]..=it[3]).contains(&truth)).count();
    assert!((107..=119).contains(&covering), "{covering} of 120");
}

#[test]
fn rule_sets_are_never_averaged() {
    let rules = "rules = { from = 'study', sweep.separation.minimum.seconds = [60, 600] }";
    let sandbox = report_of(&format!("layouts = ['a', 'open']\ntraffic.t = {{ {TRAFFIC} }}\n{rules}"));
    let on_a: Vec<String> = rows(&sandbox, "layouts-1-total-delay").into_iter().map(|row| row[2].clone()).collect();
    let tables = files_under(&sandbox.path("r/tables"));
    let means = tables.iter().filter_map(|path| path.file_name()?.to_str()?.strip_suffix(".md"));
    let means = means.filter(|name| name.starts_with("means") && name.contains("-a-rules"));
    let of_auto: Vec<String> =
        means.map(|name| rows(&sandbox, name)[1][3].split(' ').next().unwrap().to_owned()).collect();
    assert_eq!((on_a.len(), &on_a), (2, &of_auto));
}

#[test]
fn repeats_are_averaged_within_their_instance() {
    let sandbox = report_of(&format!("traffic.t = {{ {TRAFFIC} }}\nsolvers = {{ from = 'auto', repeats = 4 }}"));
    let once = report_of(&format!("traffic.t = {{ {TRAFFIC} }}"));
    assert_eq!(rows(&sandbox, "paired-1-a"), rows(&once, "paired-1-a"));
}

#[test]
fn fcfs_is_called_invalid_only_where_it_misses_a_slot() {
    let is_called_invalid = |sandbox: Sandbox| sandbox.read("r/report.html").contains("not a valid schedule");
    assert!(!is_called_invalid(report_of(&format!("traffic.t = {{ {TRAFFIC} }}"))));
    assert!(is_called_invalid(report_of(&format!("traffic.t = {{ {TRAFFIC}, slot_share = 0.5, backlog = 300 }}"))));
}

#[test]
#[ignore = "needs pdflatex; CI runs it"]
fn the_latex_tables_compile() {
    let solvers = "solvers.'[é*_%東' = { from = 'beam', sweep.pruning.beam.width = [1, 9] }";
    let sandbox = report_of(&format!("layouts = ['a', 'b']\ntraffic.t = {{ {TRAFFIC} }}\n{solvers}"));
    let tables = files_under(&sandbox.path("r/tables"));
    let tables = tables.iter().filter(|path| path.extension().is_some_and(|it| it == "tex"));
    let body: Vec<String> = tables.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(body.len() > 5);
    sandbox.write(
        "all.tex",
        format!(
            "\\documentclass{{article}}\\usepackage{{booktabs,graphicx}}\\begin{{document}}\n{}\\end{{document}}",
            body.join("\n")
        ),
    );
    sandbox.shell("pdflatex -halt-on-error all.tex").exits(0);
}

/// Three A320s come at once on each of two days. At 60 s apart they wait 3 minutes in all, and at 120 s they wait 6.
const TWO_GAPS: &str = "layouts = 'open'
traffic.t = { type = 'files', path = 'f.csv' }
rules.near.separation = [{ type = 'minimum', seconds = 60 }]
rules.far.separation = [{ type = 'minimum', seconds = 120 }]
";

fn on_two_days(keys: &str) -> (Sandbox, crate::sandbox::Ran) {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", format!("ready,Aircraft\n{}{}", "0,A320\n".repeat(3), "120000,A320\n".repeat(3)));
    let with_flow = TWO_GAPS.to_owned() + "rules.near.fuel.A320 = 0.25\nrules.far.fuel.A320 = 0.25\n";
    let ran =
        sandbox.write("e.toml", format!("objective = 'total-delay'\n{keys}\n{with_flow}")).run("run e.toml --out r");
    (sandbox, ran)
}

#[test]
fn savings_are_in_minutes_tonnes_and_money() {
    let keys = "compare_with = 'far'\nlabels = { far = 'Today', rules = 'gaps' }\ndays_a_year = 200";
    let (sandbox, _) = on_two_days(&format!("{keys}\nprices = {{ fuel = 2, co2 = 100, delay = 10 }}"));
    // A day saves 3 minutes and 45 kg: 9 t a year. That is 18,000 for fuel, 2,835 for CO₂ and 6,000 for time.
    assert_eq!(
        rows(&sandbox, "summary"),
        [["Today", "2.00", "–", "–", "–", "–"], ["near", "1.00", "1.00", "9.00", "28.4", "26,800"]]
    );
    assert!(
        sandbox
            .read("r/report.html")
            .contains("Against gaps “Today”, gaps “near” cuts delay from 2.00 to 1.00 minutes a flight")
    );
    assert!(sandbox.read("r/results.csv").contains(",far,"));
    // Other prices need no new runs.
    sandbox
        .write("e.toml", sandbox.read("e.toml").replace("fuel = 2, co2 = 100, ", ""))
        .run("run e.toml --out r")
        .says("done already");
    assert_eq!(rows(&sandbox, "summary")[1][5], "6,000");
}

#[test]
fn slips_in_how_to_speak_are_refused() {
    for (keys, said) in [
        ("compare_with = 'fat'", "far"),
        ("labels.neer = 'x'", "near"),
        ("labels.near = 'far'", "both be shown"),
        ("days_a_year = 0", "at most 366"),
        ("prices.fuel = -1", "0 or more"),
    ] {
        on_two_days(keys).1.exits(2).says(said).says("e.toml");
    }
}
