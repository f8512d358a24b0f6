//! The traffic source `files`. It lives beside the reader of lists, which the plugins crate cannot see.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use holdshort_framework::{Error, Flight, Located, ProblemBuilder, Result, Setting, Traffic, TrafficContext, register};
use schemars::JsonSchema;
use serde::de::{Deserialize, Deserializer, Error as _};

use super::flights::{self, List, Needs};
use super::reading::Reading;
use super::saved::ReadingKeys;

/// Flight lists from files, one instance each, read as `solve` reads them.
#[derive(JsonSchema)]
struct Files {
    /// A path or a list of paths, relative to the experiment file. They may hold `*` and `?`.
    #[schemars(extend("type" = ["string", "array"]))]
    path: Setting,
    /// As `--reading`: a saved reading, on top of which the other keys come.
    #[schemars(with = "Option<String>")]
    reading: Option<Setting>,
    #[schemars(flatten, with = "ReadingKeys")]
    keys: Setting,
    #[schemars(skip)]
    found: OnceLock<Result<Vec<PathBuf>>>,
}

impl<'de> Deserialize<'de> for Files {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut keys = Setting::deserialize(deserializer)?;
        let (path, reading) =
            (keys.remove("path").ok_or_else(|| D::Error::missing_field("path"))?, keys.remove("reading"));
        Ok(Self { path, reading, keys, found: OnceLock::new() })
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
        read(&self.paths()?[index], None, self.reading.as_ref(), &self.keys, context)
    }
}

fn read(
    path: &Path,
    content: Option<Vec<u8>>,
    saved: Option<&Setting>,
    keys: &Setting,
    context: &TrafficContext,
) -> Result<List> {
    let saved = saved.map(Setting::parse::<Located<String>>).transpose()?;
    let file = saved.map(|path| path.location().folder().join(&*path));
    let reading = Reading { file, ..keys.parse::<ReadingKeys>()?.to_reading()? };
    let needs = Needs::new(context.rules, context.columns, context.optional_columns);
    let list = match content {
        Some(content) => flights::read_bytes(path, content, &reading, &needs)?,
        None => flights::read(path, &reading, &needs)?,
    };
    crate::terminal::say_once(list.report(path, true));
    Ok(list)
}

/// Lists that a program holds, each with its name, under the other keys of `files`.
pub struct Given {
    pub lists: Vec<(String, Vec<u8>)>,
    pub keys: Setting,
}

impl Traffic for Given {
    fn instances(&self, _: &TrafficContext) -> Result<Vec<String>> {
        Ok(self.lists.iter().map(|(name, _)| name.clone()).collect())
    }

    fn flights(&self, index: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        Ok(self.problem(index, context)?.flights().to_vec())
    }

    fn problem(&self, index: usize, context: &TrafficContext) -> Result<ProblemBuilder> {
        let ((name, content), mut keys) = (self.lists[index].clone(), self.keys.clone());
        Ok(read(Path::new(&name), Some(content), keys.remove("reading").as_ref(), &keys, context)?.into_builder())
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
    fn instances(&self, _: &TrafficContext) -> Result<Vec<String>> {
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
        (0..16).map(names).find(differ).ok_or_else(|| {
            Error::new("a file is listed twice").with_remedy("let each match only one path").at(self.path.location())
        })
    }

    fn flights(&self, index: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        Ok(self.list(index, context)?.flights)
    }

    fn problem(&self, index: usize, context: &TrafficContext) -> Result<ProblemBuilder> {
        Ok(self.list(index, context)?.into_builder())
    }
}

register!(Traffic, "files", Files);
