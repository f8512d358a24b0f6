//! One item of a list of objectives, and the terms that it is the sum of.

use std::path::Path;
use std::sync::Arc;

use super::objective::Objective;
use super::unit::Unit;
use crate::settings::{Error, Plugin, Result, Setting};

/// One item of the list: the sum of its terms.
#[derive(Clone)]
pub(crate) struct Ranked {
    pub name: String,
    pub terms: Vec<Term>,
}

#[derive(Clone)]
pub(crate) struct Term {
    pub name: String,
    pub factor: i64,
    pub objective: Arc<dyn Objective>,
}

impl Ranked {
    /// That of its terms if they agree. The sum of grams and seconds has none.
    pub fn unit(&self) -> Unit {
        let mut units = self.terms.iter().map(|term| term.objective.unit());
        units.next().filter(|first| units.all(|other| other == *first)).unwrap_or_default()
    }

    pub(super) fn of(terms: Vec<Term>) -> Self {
        let written = |it: &Term| if it.factor == 1 { it.name.clone() } else { format!("{}*{}", it.factor, it.name) };
        Self { name: terms.iter().map(written).collect::<Vec<_>>().join("+"), terms }
    }

    /// A name among `own` means that one.
    pub(super) fn read(item: &Setting, own: &[Self]) -> Result<Self> {
        if let Some(known) = find(item, own) {
            return Ok(known.clone());
        }
        let terms_of =
            |item: &Setting| split(item, '+').iter().map(|it| Term::read(it, own)).collect::<Result<Vec<_>>>();
        let mut table = if is_file(item) { item.resolve("objective")? } else { item.clone() };
        if table.get("blend").is_some() {
            table = table.sharing_tables()?;
        }
        let Some(blend) = table.remove("blend") else {
            return Ok(Self::of(terms_of(item)?.concat()));
        };
        let name = table.remove("name").map(|name| name.parse::<String>()).transpose()?.or_else(|| file_stem(item));
        if let Some((key, value)) = table.entries().next() {
            return Err(Error::unknown("key", key, ["blend", "name", "tables"]).at(value.location()));
        }
        let mut terms = Vec::new();
        for (name, factor) in blend.entries() {
            terms.extend(Term::named(&Setting::text(name, factor.location()), factor.parse()?, own)?);
        }
        for term in blend.items().iter().filter(|_| !blend.is_table()) {
            terms.extend(terms_of(term)?.concat());
        }
        if terms.is_empty() {
            return Err(Error::new("this blend has no terms").with_remedy("name one").at(blend.location()));
        }
        let unnamed = Self::of(terms);
        Ok(Self { name: name.unwrap_or(unnamed.name), ..unnamed })
    }
}

impl Term {
    /// `30*total-shift`, or a table with or without a `factor`.
    fn read(term: &Setting, own: &[Ranked]) -> Result<Vec<Self>> {
        let mut table = term.clone();
        if let Some(factor) = Plugin::take_common::<dyn Objective>(&mut table, "factor") {
            return Self::named(&table, factor.parse()?, own);
        }
        let words = split(term, '*');
        match (&words[..], words[0].as_str().map(str::parse)) {
            ([_], _) => Self::named(term, 1, own),
            ([_, name], Some(Ok(factor))) => Self::named(name, factor, own),
            _ => Err(Error::new(format!("`{}` is no term of a blend", term.as_str().unwrap_or_default()))
                .with_remedy("write a whole factor first, as in `2*total-delay+30*total-shift`")
                .at(term.location())),
        }
    }

    /// Several, if it names a blend.
    fn named(item: &Setting, factor: u32, own: &[Ranked]) -> Result<Vec<Self>> {
        let is_a_blend_file =
            || is_file(item) && item.resolve("objective").is_ok_and(|file| file.get("blend").is_some());
        if let Some(known) = find(item, own) {
            let scaled = |term: &Self| Self { factor: term.factor.saturating_mul(factor.into()), ..term.clone() };
            return Ok(known.terms.iter().map(scaled).collect());
        } else if item.get("blend").is_some() || is_a_blend_file() {
            return Err(Error::new("a blend cannot be a term of another")
                .with_remedy("list all the terms in one")
                .at(item.location()));
        }
        let mut setting = if is_file(item) { item.resolve("objective")? } else { item.clone() };
        let name = setting.remove("name").map(|name| name.parse::<String>()).transpose()?;
        if setting.get("tables").is_some() && !Plugin::has_own::<dyn Objective>(&setting, "tables") {
            setting = setting.sharing_tables()?;
        }
        let objective = Plugin::build::<dyn Objective>(&setting)?;
        objective.check_settings().map_err(|error| error.at(setting.location()))?;
        let name = name.or_else(|| file_stem(item)).unwrap_or_else(|| setting.block_type().unwrap_or_default().into());
        Ok(vec![Self { name, factor: factor.into(), objective: objective.into() }])
    }
}

pub(super) fn find<'a>(item: &Setting, own: &'a [Ranked]) -> Option<&'a Ranked> {
    own.iter().find(|known| item.entries().count() <= 1 && item.block_type() == Some(&known.name))
}

fn is_toml(path: &str) -> bool {
    path.to_ascii_lowercase().ends_with(".toml")
}

/// A path that exists is one, whatever signs it holds.
fn exists(item: &Setting) -> bool {
    item.as_str().is_some_and(|path| is_toml(path) && item.location().folder().join(path).is_file())
}

fn is_file(item: &Setting) -> bool {
    exists(item) || item.as_str().is_some_and(|name| is_toml(name) && !name.contains(['+', '*']))
}

fn file_stem(item: &Setting) -> Option<String> {
    let path = Path::new(item.as_str().filter(|_| is_file(item))?);
    // Soft slots put objectives of these names in front, and a list has each name once.
    let is_taken = ["missed-slots", "lateness"].iter().any(|name| path.file_stem() == Some(name.as_ref()));
    Some(if is_taken { path.file_name() } else { path.file_stem() }?.to_string_lossy().into_owned())
}

pub(super) fn split(item: &Setting, sign: char) -> Vec<Setting> {
    match item.as_str() {
        Some(text) if !exists(item) => text.split(sign).map(|it| Setting::text(it.trim(), item.location())).collect(),
        _ => vec![item.clone()],
    }
}
