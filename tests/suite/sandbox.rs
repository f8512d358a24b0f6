//! Runs the program in an empty folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_holdshort");

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Sandbox(tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.err.contains(text) || self.out.contains(text), "no `{text}` in:\n{}\n{}", self.out, self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}", self.err))
    }

    /// The plan as `id@takeoff`, in order.
    pub fn times(&self) -> String {
        let plan = self.json();
        let times = plan["departures"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!("{}@{}", it["id"].as_str().unwrap(), it["takeoff"]));
        times.collect::<Vec<_>>().join(" ")
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of the files in one of the project's folders.
    pub fn copy_of(folder: &str) -> Self {
        let sandbox = Self::new();
        for path in files_under(&root().join(folder)) {
            sandbox.write(
                path.strip_prefix(root().join(folder)).unwrap().to_str().unwrap(),
                std::fs::read(&path).unwrap(),
            );
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .current_dir(self.0.path())
            .args(line.split_whitespace())
            .env("COLUMNS", "100")
            .env_remove("RUST_BACKTRACE");
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// A shell script, with the program on its path.
    pub fn shell(&self, script: &str) -> Ran {
        let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
        Ran::of(Command::new("sh").args(["-ec", script]).current_dir(self.0.path()).env("PATH", path))
    }
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = glob::glob(&format!("{}/**/*", glob::Pattern::escape(folder.to_str().unwrap()))).unwrap();
    paths.flatten().filter(|path| path.is_file()).collect()
}

/// Snapshots in this scope show no timings.
pub fn without_timings() -> impl Drop {
    let mut settings = insta::Settings::clone_current();
    settings.add_filter(r"in [\d.]+ m?s\.", "in [time].");
    settings.add_filter(r#""(seconds|work)": [\d.e-]+"#, r#""$1": 0"#);
    settings.bind_to_scope()
}

/// A `results.csv` without its columns of timings and work.
pub fn untimed(csv: &str) -> String {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
    let header: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
    let rows = reader.records().map(|row| {
        let row = row.unwrap();
        row.iter()
            .enumerate()
            .filter(|(column, _)| !["seconds", "work"].contains(&header[*column]))
            .map(|(_, cell)| cell)
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    });
    rows.collect()
}
