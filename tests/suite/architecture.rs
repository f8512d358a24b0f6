//! Rooms import only from earlier rooms, no files import each other in a circle, and no folder is crowded.

use std::path::{Path, PathBuf};

use petgraph::graph::DiGraph;

use crate::sandbox::{files_under, root};

/// The checker comes before all rooms of the search, so it can share no code with them.
const FRAMEWORK: &str = "settings model costs problem limits check export tuning area ground task taxiing nodes growing reordering blocks engine solve explain library simulate compat";
const LISTS: &str = "times aircraft formats columns flights";

const AIRPORT: &str = "formats ground area";

/// The paths that follow each `prefix` in the code, such as `area` in `crate::area::Link`, outside tests and comments.
fn named_after(prefix: &str, file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\n").next().unwrap().lines().filter(|line| !line.trim_start().starts_with("//"));
    let name = |rest: &str| rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    code.flat_map(|line| line.split(prefix).skip(1).map(name)).collect()
}

fn sources() -> Vec<PathBuf> {
    let files = ["framework/src", "plugins/src", "src"].iter().flat_map(|folder| files_under(&root().join(folder)));
    files.filter(|file| file.extension().is_some_and(|it| it == "rs")).collect()
}

#[test]
fn rooms_import_only_from_earlier_rooms() {
    for (house, prefix, rooms) in [
        ("framework/src", "crate::", FRAMEWORK),
        ("src/lists", "crate::lists::", LISTS),
        ("src/import/airport", "crate::import::airport::", AIRPORT),
    ] {
        let rooms: Vec<&str> = rooms.split(' ').collect();
        let mut imports = 0;
        for (index, room) in rooms.iter().enumerate() {
            for file in files_under(&root().join(house).join(room)) {
                for name in named_after(prefix, &file) {
                    assert!(!rooms[index..].contains(&name.as_str()), "{file:?} imports from `{name}`");
                    imports += 1;
                }
            }
        }
        assert!(imports > rooms.len(), "no imports were found in {house}");
    }
}

/// Methods that a later room added to an earlier room's type would let anyone reach it without an import.
#[test]
fn only_its_own_room_gives_a_type_methods() {
    let mut blocks = 0;
    for room in FRAMEWORK.split(' ').filter(|room| *room != "compat") {
        let files = files_under(&root().join("framework/src").join(room));
        let code: String = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
        for line in code.lines().filter(|line| line.starts_with("impl") && !line.contains(" for ")) {
            let subject = line.trim_end_matches(" {").rsplit("> ").next().unwrap().trim_start_matches("impl ");
            let name = subject.split('<').next().unwrap();
            assert!(
                ["struct", "enum"].iter().any(|sort| code.contains(&format!("{sort} {name}"))),
                "`{line}` in {room}"
            );
            blocks += 1;
        }
    }
    assert!(blocks > 100);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let sources = sources();
    let mut edges = Vec::new();
    for (from, file) in sources.iter().enumerate().filter(|(_, file)| !file.ends_with("mod.rs")) {
        for name in named_after("super::", file) {
            let sibling = file.with_file_name(format!("{name}.rs"));
            edges.extend(sources.iter().position(|source| *source == sibling).map(|to| (from as u32, to as u32)));
        }
    }
    assert!(edges.len() > 100);
    for circle in petgraph::algo::tarjan_scc(&DiGraph::<(), ()>::from_edges(edges)) {
        assert_eq!(circle.len(), 1, "{:?}", circle.iter().map(|file| &sources[file.index()]).collect::<Vec<_>>());
    }
}

#[test]
fn no_folder_is_crowded() {
    let sources = sources();
    for folder in sources.iter().map(|file| file.parent()) {
        let is_here =
            |file: &&PathBuf| file.parent() == folder && !file.ends_with("mod.rs") && !file.ends_with("fixture.rs");
        assert!(sources.iter().filter(is_here).count() <= 13, "{folder:?}");
    }
}
