//! A list of objectives, as flags and files state it.

use std::path::Path;
use std::sync::Arc;

use super::objective::Objective;
use crate::settings::{Error, Location, Plugin, Result, Setting};

/// Objectives in order: the second breaks the first one's ties. Each may be a blend of several.
#[derive(Clone, Default)]
pub struct Objectives {
    pub(crate) list: Vec<Ranked>,
}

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

impl Objectives {
    /// From a list such as `makespan,total-delay+30*total-shift`. A name that ends in `.toml` is a file with one objective.
    pub fn load(list: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(list, &Location::file("the list of objectives")))
    }

    /// From such a list, or a table, or a list of those. A table's `name` key names its column in results.
    ///
    /// A blend's table is `{ blend = { total-delay = 1, total-shift = 30 } }`, or has a list of tables with a `factor`.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let mut objectives = Self::default();
        for item in setting.items().iter().flat_map(|item| split(item, ',')) {
            let ranked = Ranked::read(&item)?;
            if objectives.names().any(|known| known == ranked.name) {
                return Err(Error::new(format!("the objective `{}` is listed twice", ranked.name))
                    .with_remedy("leave one out, or tell them apart with `name = \"…\"`")
                    .at(item.location()));
            }
            objectives.list.push(ranked);
        }
        if objectives.list.is_empty() {
            return Err(Error::new("the list of objectives is empty").with_remedy("name one").at(setting.location()));
        }
        Ok(objectives)
    }

    /// Appends an objective that need not be registered.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, objective: impl Objective + 'static) -> Self {
        let name = name.into();
        self.list
            .push(Ranked { terms: vec![Term { name: name.clone(), factor: 1, objective: Arc::new(objective) }], name });
        self
    }

    /// Blends `factor` times an objective that need not be registered into the last item, or starts the list with it.
    #[must_use]
    pub fn plus(mut self, factor: u32, name: impl Into<String>, objective: impl Objective + 'static) -> Self {
        let mut terms = self.list.pop().map(|last| last.terms).unwrap_or_default();
        terms.push(Term { name: name.into(), factor: factor.into(), objective: Arc::new(objective) });
        self.list.push(Ranked::of(terms));
        self
    }

    /// These, then those of `others` that are not among them.
    #[must_use]
    pub fn then(mut self, others: &Objectives) -> Self {
        for other in &others.list {
            if !self.names().any(|name| name == other.name) {
                self.list.push(other.clone());
            }
        }
        self
    }

    /// Each term of these once, as an objective of its own and without its factor.
    #[must_use]
    pub fn unblended(&self) -> Self {
        let alone = |term: &Term| Self { list: vec![Ranked::of(vec![Term { factor: 1, ..term.clone() }])] };
        self.all_terms().fold(Self::default(), |all, term| all.then(&alone(term)))
    }

    /// Their names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|ranked| ranked.name.as_str())
    }

    /// The factor and the name of each term of one objective. One that is no blend is its own only term.
    pub fn terms(&self, objective: usize) -> impl Iterator<Item = (i64, &str)> {
        self.list[objective].terms.iter().map(|term| (term.factor, term.name.as_str()))
    }

    /// The columns that a flight list must have for them.
    pub fn columns(&self) -> Vec<String> {
        self.all_terms().flat_map(|term| term.objective.columns()).collect()
    }

    /// Whether windows close softly under them.
    pub fn soften_windows(&self) -> bool {
        self.all_terms().any(|term| term.objective.softens_windows())
    }

    fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.list.iter().flat_map(|ranked| &ranked.terms)
    }
}

impl Ranked {
    fn of(terms: Vec<Term>) -> Self {
        let written = |it: &Term| if it.factor == 1 { it.name.clone() } else { format!("{}*{}", it.factor, it.name) };
        Self { name: terms.iter().map(written).collect::<Vec<_>>().join("+"), terms }
    }

    fn read(item: &Setting) -> Result<Self> {
        let mut table = if is_file(item) { item.resolve("objective")? } else { item.clone() };
        let Some(blend) = table.remove("blend") else {
            return Ok(Self::of(split(item, '+').iter().map(Term::read).collect::<Result<_>>()?));
        };
        let name = table.remove("name").map(|name| name.parse::<String>()).transpose()?.or_else(|| file_stem(item));
        if let Some((key, value)) = table.entries().next() {
            return Err(Error::unknown("key", key, ["blend", "name"]).at(value.location()));
        }
        let mut terms = Vec::new();
        for (name, factor) in blend.entries() {
            terms.push(Term::named(&Setting::text(name, factor.location()), factor.parse()?)?);
        }
        for term in blend.items().iter().filter(|_| !blend.is_table()).flat_map(|item| split(item, '+')) {
            terms.push(Term::read(&term)?);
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
    fn read(term: &Setting) -> Result<Self> {
        let mut table = term.clone();
        if let Some(factor) = table.remove("factor").filter(|_| !takes_factor(term)) {
            return Self::named(&table, factor.parse()?);
        }
        let words = split(term, '*');
        match (&words[..], words[0].as_str().map(str::parse)) {
            ([_], _) => Self::named(term, 1),
            ([_, name], Some(Ok(factor))) => Self::named(name, factor),
            _ => Err(Error::new(format!("`{}` is no term of a blend", term.as_str().unwrap_or_default()))
                .with_remedy("write a whole factor first, as in `2*total-delay+30*total-shift`")
                .at(term.location())),
        }
    }

    fn named(item: &Setting, factor: u32) -> Result<Self> {
        let mut setting = if is_file(item) { item.resolve("objective")? } else { item.clone() };
        let name = setting.remove("name").map(|name| name.parse::<String>()).transpose()?;
        let objective = Plugin::build::<dyn Objective>(&setting)?;
        objective.check_settings().map_err(|error| error.at(setting.location()))?;
        let name = name.or_else(|| file_stem(item)).unwrap_or_else(|| setting.block_type().unwrap_or_default().into());
        Ok(Self { name, factor: factor.into(), objective: objective.into() })
    }
}

/// A plugin's own setting of that name comes first.
fn takes_factor(table: &Setting) -> bool {
    let is_its = |plugin: &&Plugin| plugin.family() == "objective" && Some(plugin.name()) == table.block_type();
    Plugin::all()
        .unwrap_or_default()
        .into_iter()
        .filter(is_its)
        .any(|it| it.schema()["properties"].get("factor").is_some())
}

/// A path that exists is one, whatever signs it holds.
fn exists(item: &Setting) -> bool {
    item.as_str().is_some_and(|path| path.ends_with(".toml") && item.location().folder().join(path).is_file())
}

fn is_file(item: &Setting) -> bool {
    exists(item) || item.as_str().is_some_and(|name| name.ends_with(".toml") && !name.contains(['+', '*']))
}

fn file_stem(item: &Setting) -> Option<String> {
    Some(Path::new(item.as_str().filter(|_| is_file(item))?).file_stem()?.to_string_lossy().into_owned())
}

fn split(item: &Setting, sign: char) -> Vec<Setting> {
    match item.as_str() {
        Some(text) if !exists(item) => text.split(sign).map(|it| Setting::text(it.trim(), item.location())).collect(),
        _ => vec![item.clone()],
    }
}
