//! The parts of an experiment that a program brings along, since no file can hold them.

use std::sync::{Arc, Mutex};

use holdshort_framework::{Entry, Error, Objective, Objectives, Plugin, Problem, Result, Setting, Solver, Traffic};
use indexmap::IndexMap;
use serde_json::Value;

use crate::lists::{Given, Keys};

type Order = dyn Fn(&Problem) -> Result<Vec<Entry>> + Send;

/// Lists, objectives and solvers for [`Experiment::with_parts`](crate::Experiment::with_parts).
///
/// The experiment names such an objective as it does any other, and a solver or traffic as `{ own = "NAME" }`.
/// A result folder cannot store functions. It keeps a `version` for each, and is refused if that changes. Its runs are
/// all made anew each time, since nothing else shows that a function is still the same.
#[derive(Clone, Default)]
#[must_use]
pub struct OwnParts {
    pub(super) objectives: Objectives,
    lists: IndexMap<String, Vec<(String, Vec<u8>)>>,
    solvers: IndexMap<String, Arc<Mutex<Box<Order>>>>,
    /// By the name of each function.
    pub(super) versions: IndexMap<String, String>,
}

/// What an experiment's part `solvers` holds.
pub enum Method {
    Engine(Solver),
    /// One call runs at a time, so that its seconds are its own even where calls would wait for each other.
    Own(Arc<Mutex<Box<Order>>>, Value),
}

impl OwnParts {
    /// Adds an instance to a traffic. `content` is what a file of flights would hold.
    pub fn list(mut self, traffic: &str, instance: &str, content: Vec<u8>) -> Self {
        self.lists.entry(traffic.into()).or_default().push((instance.into(), content));
        self
    }

    /// Adds an objective.
    pub fn objective(mut self, name: &str, version: &str, objective: impl Objective + 'static) -> Self {
        self.versions.insert(format!("objective `{name}`"), version.into());
        Self { objectives: self.objectives.with(name, objective), ..self }
    }

    /// Adds a function that gives an order. That gets its best timing, and the run fails if it cannot be flown.
    pub fn solver(
        mut self,
        name: &str,
        version: &str,
        order: impl Fn(&Problem) -> Result<Vec<Entry>> + Send + 'static,
    ) -> Self {
        self.versions.insert(format!("solver `{name}`"), version.into());
        self.solvers.insert(name.into(), Arc::new(Mutex::new(Box::new(order))));
        self
    }

    pub(super) fn traffic(&self, setting: &Setting) -> Result<Box<dyn Traffic>> {
        let mut keys = setting.clone();
        match keys.remove("own").filter(|_| !self.lists.is_empty()) {
            Some(name) => Ok(Box::new(Given { lists: find(&self.lists, &name)?.clone(), keys: Keys::new(keys) })),
            None => Plugin::build::<dyn Traffic>(setting),
        }
    }

    pub(super) fn method(&self, setting: &Setting) -> Result<Method> {
        match setting.get("own").filter(|_| !self.solvers.is_empty() && setting.entries().count() == 1) {
            Some(name) => Ok(Method::Own(find(&self.solvers, name)?.clone(), setting.to_json())),
            None => Solver::from_setting(setting).map(Method::Engine),
        }
    }

    /// What a reader of the results must know.
    pub(super) fn warning(&self) -> Option<String> {
        let names = Vec::from_iter(self.versions.keys().map(String::as_str)).join(", ");
        (!names.is_empty()).then(|| format!("a result folder cannot store functions ({names}), so only the program that has them can repeat these runs"))
    }
}

fn find<'a, T>(all: &'a IndexMap<String, T>, name: &Setting) -> Result<&'a T> {
    let text: String = name.parse()?;
    all.get(&text).ok_or_else(|| Error::unknown("own part", &text, all.keys()).at(name.location()))
}

impl Method {
    pub fn engine(&self) -> Option<&Solver> {
        if let Self::Engine(solver) = self { Some(solver) } else { None }
    }

    pub fn settings(&self) -> &Value {
        match self {
            Self::Engine(solver) => solver.settings(),
            Self::Own(_, settings) => settings,
        }
    }
}
