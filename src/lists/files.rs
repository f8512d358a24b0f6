//! The traffic source `files`. It lives beside the reader of lists, which the plugins crate cannot see.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use holdshort_framework::{Error, Flight, Located, ProblemBuilder, Result, Setting, Traffic, TrafficContext, register};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{Deserializer, Error as _};

use super::days::Days;
use super::flights::{self, List, Needs};
use super::growth::grown;
use super::reading::Reading;
use super::saved::ReadingKeys;

/// Flight lists from files, one instance each, read as `solve` reads them.
#[derive(JsonSchema)]
struct Files {
    /// A path or a list of paths, relative to the experiment file. They may hold `*` and `?`.
    #[schemars(extend("type" = ["string", "array"]))]
    path: Setting,
    /// As `--reading`: a saved reading, on top of which the other keys come.
    #[schemars(rename = "reading", with = "Option<String>")]
    _reading: (),
    #[schemars(flatten, with = "Shape")]
    _shape: (),
    #[schemars(flatten, with = "ReadingKeys")]
    keys: Keys,
    #[schemars(skip)]
    found: OnceLock<Result<Vec<PathBuf>>>,
}

impl<'de> Deserialize<'de> for Files {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut keys = Setting::deserialize(deserializer)?;
        let path = keys.remove("path").ok_or_else(|| D::Error::missing_field("path"))?;
        Ok(Self { path, _reading: (), _shape: (), keys: Keys::new(keys), found: OnceLock::new() })
    }
}

impl Files {
    fn paths(&self) -> Result<&[PathBuf]> {
        let find = || {
            let patterns = self.path.items().iter().map(|pattern| matches(&pattern.parse()?));
            Ok(patterns.collect::<Result<Vec<_>>>()?.concat())
        };
        self.found.get_or_init(find).as_deref().map_err(Error::clone)
    }

    fn list(&self, index: usize, context: &TrafficContext) -> Result<List> {
        self.keys.read(&self.paths()?[index], None, context)
    }
}

/// What becomes of the lists once they are read.
#[derive(Deserialize, JsonSchema)]
struct Shape {
    /// So many times the list's flights, such as 1.2. Copies of its own are added near their times, or some left out.
    growth: Option<Located<f64>>,
    /// It decides which flights those are. Default: 1.
    seed: Option<u64>,
    /// Each day of a list, from one night to the next, is an instance of its own.
    by_day: Option<bool>,
}

/// An instance's list, and its day if it is one.
type Part = (usize, Option<usize>);

/// The keys of `files` beside its `path`.
pub struct Keys {
    all: Setting,
    instances: OnceLock<Result<Vec<Part>>>,
}

impl Keys {
    pub fn new(all: Setting) -> Self {
        Self { all, instances: OnceLock::new() }
    }

    /// With the keys that say how to read.
    fn shape(&self) -> Result<(Shape, Setting)> {
        let (mut rest, mut own) = (self.all.clone(), Setting::from_json(&serde_json::json!({}), self.all.location()));
        for key in ["growth", "seed", "by_day"] {
            rest.remove(key).iter().try_for_each(|value| own.set(key, value))?;
        }
        let shape: Shape = own.parse()?;
        match shape.growth.as_ref().filter(|growth| !(0.01..=10.0).contains(&***growth)) {
            Some(growth) => Err(Error::new("`growth` is out of range")
                .with_remedy("give a factor from 0.01 to 10: 1.2 is a fifth more")
                .at(growth.location())),
            None => Ok((shape, rest)),
        }
    }

    fn read(&self, path: &Path, content: Option<Vec<u8>>, context: &TrafficContext) -> Result<List> {
        let (_, mut keys) = self.shape()?;
        let saved = keys.remove("reading").as_ref().map(Setting::parse::<Located<String>>).transpose()?;
        let file = saved.map(|path| path.location().folder().join(&*path));
        let reading = Reading { file, ..keys.parse::<ReadingKeys>()?.to_reading()? };
        let needs = Needs::new(context.rules, context.columns, context.optional_columns);
        let list = match content {
            Some(content) => flights::read_bytes(path, content, &reading, &needs)?,
            None => flights::read(path, &reading, &needs)?,
        };
        let is_far = context.folder.is_absolute();
        crate::terminal::say_once(
            list.report(path.strip_prefix(context.folder).ok().filter(|_| is_far).unwrap_or(path), true),
        );
        Ok(list)
    }

    fn instances(&self, lists: usize, read: impl Fn(usize) -> Result<List>) -> Result<&[(usize, Option<usize>)]> {
        let of_list = |index: usize| match self.shape()?.0.by_day {
            Some(true) => Ok((0..Days::of(&read(index)?.flights).count()).map(|day| (index, Some(day))).collect()),
            _ => Ok(vec![(index, None)]),
        };
        let all = || Ok((0..lists).map(of_list).collect::<Result<Vec<Vec<_>>>>()?.concat());
        self.instances.get_or_init(all).as_deref().map_err(Error::clone)
    }

    fn names(&self, lists: &[String], read: impl Fn(usize) -> Result<List>) -> Result<Vec<String>> {
        let instances = self.instances(lists.len(), read)?;
        let name = |&(list, day): &(usize, Option<usize>)| match day {
            Some(day) => format!("{} day {}", lists[list], day + 1),
            None => lists[list].clone(),
        };
        Ok(instances.iter().map(name).collect())
    }

    fn problem(&self, index: usize, lists: usize, read: impl Fn(usize) -> Result<List>) -> Result<ProblemBuilder> {
        let ((list, day), (shape, _)) = (self.instances(lists, &read)?[index], self.shape()?);
        let mut list = read(list)?;
        if let Some(day) = day {
            let days = Days::of(&list.flights);
            list.flights.retain(|flight| days.number_of(flight) == day);
        }
        if let Some(factor) = shape.growth {
            let mut random = Pcg64::seed_from_u64(shape.seed.unwrap_or(1).wrapping_add((index as u64) << 32));
            list.flights = grown(list.flights, *factor, &mut random, &*list.clock);
        }
        Ok(list.into_builder())
    }
}

/// Lists that a program holds, each with its name, under the other keys of `files`.
pub struct Given {
    pub lists: Vec<(String, Vec<u8>)>,
    pub keys: Keys,
}

impl Given {
    fn list(&self, index: usize, context: &TrafficContext) -> Result<List> {
        let (name, content) = self.lists[index].clone();
        self.keys.read(Path::new(&name), Some(content), context)
    }
}

impl Traffic for Given {
    fn instances(&self, context: &TrafficContext) -> Result<Vec<String>> {
        let names: Vec<String> = self.lists.iter().map(|(name, _)| name.clone()).collect();
        self.keys.names(&names, |list| self.list(list, context))
    }

    fn flights(&self, index: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        Ok(self.problem(index, context)?.flights().to_vec())
    }

    fn problem(&self, index: usize, context: &TrafficContext) -> Result<ProblemBuilder> {
        self.keys.problem(index, self.lists.len(), |list| self.list(list, context))
    }
}

fn matches(pattern: &Located<String>) -> Result<Vec<PathBuf>> {
    let folder = pattern.location().folder();
    if folder.join(&**pattern).is_file() {
        return Ok(vec![folder.join(&**pattern)]);
    }
    let whole = PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy())).join(&**pattern);
    let paths = glob::glob(&whole.to_string_lossy()).into_iter().flatten().flatten();
    let paths: Vec<PathBuf> = paths.filter(|path| path.is_file()).collect();
    if paths.is_empty() {
        let error = Error::new(format!("no file matches `{}`", **pattern));
        return Err(error.with_remedy("paths start from the experiment file's folder").at(pattern.location()));
    }
    Ok(paths)
}

impl Traffic for Files {
    /// A file's stem, with as many of its folders as it takes to tell it from the others.
    fn instances(&self, context: &TrafficContext) -> Result<Vec<String>> {
        let paths = self.paths()?;
        let name = |path: &PathBuf, depth: usize| match depth {
            0 => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            _ => {
                let skipped = path.iter().count().saturating_sub(depth);
                path.iter().skip(skipped).map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
            }
        };
        let names = |depth| paths.iter().map(|path| name(path, depth)).collect::<Vec<String>>();
        let differ = |names: &Vec<String>| names.iter().collect::<std::collections::HashSet<_>>().len() == names.len();
        let names = (0..16).map(names).find(differ).ok_or_else(|| {
            Error::new("a file is listed twice").with_remedy("let each match only one path").at(self.path.location())
        })?;
        self.keys.names(&names, |list| self.list(list, context))
    }

    fn flights(&self, index: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        Ok(self.problem(index, context)?.flights().to_vec())
    }

    fn problem(&self, index: usize, context: &TrafficContext) -> Result<ProblemBuilder> {
        self.keys.problem(index, self.paths()?.len(), |list| self.list(list, context))
    }
}

register!(Traffic, "files", Files);
