//! A list of objectives, as flags and files state it.

use std::sync::Arc;

use super::objective::Objective;
use super::term::{Ranked, Term, find, split};
use super::unit::Unit;
use crate::settings::{Error, Location, Result, Setting};

/// Objectives in order: the second breaks the first one's ties. Each may be a blend of several.
///
/// Beside them stand any caps, which a schedule must keep to be valid.
///
/// ```no_run
/// # use holdshort_framework::Objectives;
/// let fair = Objectives::load("total-delay")?.at_most("total-shift", "10")?;
/// # Ok::<(), holdshort_framework::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Objectives {
    pub(crate) list: Vec<Ranked>,
    pub(crate) caps: Vec<Cap>,
}

#[derive(Clone)]
pub(crate) struct Cap {
    pub capped: Ranked,
    /// It is not negative.
    pub most: i64,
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
        Self::from_setting_among(setting, &Self::default())
    }

    /// The same, where the names in the list `own` mean those, though they are not registered.
    pub fn from_setting_among(setting: &Setting, own: &Objectives) -> Result<Self> {
        let mut objectives = Self::default();
        let items =
            |item: &Setting| if find(item, &own.list).is_some() { vec![item.clone()] } else { split(item, ',') };
        for item in setting.items().iter().flat_map(items) {
            let ranked = Ranked::read(&item, &own.list)?;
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

    /// Adds a cap on one of the list by its name, or on any other objective or blend. `most` is written as tables show it.
    pub fn at_most(self, objective: &str, most: &str) -> Result<Self> {
        self.at_most_among(&Setting::text(objective, &Location::file("a cap")), most, &Self::default())
    }

    /// The same for a name or a table, which may also use the names in the list `own`.
    pub fn at_most_among(self, objective: &Setting, most: &str, own: &Objectives) -> Result<Self> {
        let capped = Self::from_setting_among(objective, &self.clone().then(own))?;
        let blame =
            |error: Error| error.after(format_args!("the cap on `{}`", capped.list[0].name)).at(objective.location());
        if capped.list.len() > 1 {
            return Err(blame(Error::new("it is on a list").with_remedy("give each objective a cap of its own")));
        }
        let most = capped.unit(0).read(most).map_err(blame)?;
        Ok(self.with_cap(&capped, most as u64))
    }

    /// Adds a cap on the first of `capped`, in its whole numbers.
    #[must_use]
    pub fn with_cap(mut self, capped: &Objectives, most: u64) -> Self {
        let most = most.min(i64::MAX as u64) as i64;
        self.caps.extend(capped.list.first().map(|first| Cap { capped: first.clone(), most }));
        self
    }

    /// Each cap: the objective that it is on, as a list of one, and its value.
    pub fn caps(&self) -> impl ExactSizeIterator<Item = (Self, i64)> {
        self.caps.iter().map(|cap| (Self { list: vec![cap.capped.clone()], caps: Vec::new() }, cap.most))
    }

    /// One of the list alone, without any cap.
    #[must_use]
    pub fn only(&self, objective: usize) -> Self {
        Self { list: vec![self.list[objective].clone()], caps: Vec::new() }
    }

    /// The list and then what the caps are on, without any cap.
    #[must_use]
    pub fn uncapped(&self) -> Self {
        self.caps().fold(Self { list: self.list.clone(), caps: Vec::new() }, |all, (capped, _)| all.then(&capped))
    }

    /// These, then those of `others` that are not among them, under the caps of both.
    #[must_use]
    pub fn then(mut self, others: &Objectives) -> Self {
        self.caps.extend(others.caps.iter().cloned());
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
        let alone =
            |term: &Term| Self { list: vec![Ranked::of(vec![Term { factor: 1, ..term.clone() }])], caps: Vec::new() };
        self.list.iter().flat_map(|ranked| &ranked.terms).fold(Self::default(), |all, term| all.then(&alone(term)))
    }

    /// Their names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|ranked| ranked.name.as_str())
    }

    /// The factor and the name of each term of one objective. One that is no blend is its own only term.
    pub fn terms(&self, objective: usize) -> impl Iterator<Item = (i64, &str)> {
        self.list[objective].terms.iter().map(|term| (term.factor, term.name.as_str()))
    }

    /// What one objective's values stand for. A blend has the unit of its terms if they agree, and else none.
    pub fn unit(&self, objective: usize) -> Unit {
        self.list[objective].unit()
    }

    /// The same for each of its terms.
    pub fn units_of_terms(&self, objective: usize) -> impl Iterator<Item = Unit> {
        self.list[objective].terms.iter().map(|term| term.objective.unit())
    }

    /// The columns that they read where a list has them.
    pub fn optional_columns(&self) -> Vec<String> {
        self.all_terms().flat_map(|term| term.objective.optional_columns()).collect()
    }

    /// The columns that a flight list must have for them.
    pub fn columns(&self) -> Vec<String> {
        let of_groups = self.all_terms().filter_map(|term| Some(term.objective.grouping()?.column));
        self.all_terms().flat_map(|term| term.objective.columns()).chain(of_groups).collect()
    }

    /// Whether windows close softly under them.
    pub fn soften_windows(&self) -> bool {
        self.all_terms().any(|term| term.objective.softens_windows())
    }

    /// The list, and then what the caps are on.
    pub(crate) fn items(&self) -> impl Iterator<Item = &Ranked> {
        self.list.iter().chain(self.caps.iter().map(|cap| &cap.capped))
    }

    pub(crate) fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.items().flat_map(|ranked| &ranked.terms)
    }
}
