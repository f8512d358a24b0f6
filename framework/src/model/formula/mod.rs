//! Formulas: expressions as in Python, over the cells of one flight or of two.
//!
//! They have no loops and no calls but `min`, `max`, `abs` and three methods, so none can run long or reach outside.

mod doubts;
mod evaluation;
mod expression;
mod sheet;
mod syntax;
mod value;

use std::borrow::Cow;
use std::sync::Arc;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};

use super::flight::Flight;
use crate::settings::{Error, Result, Setting};
use expression::{Expression, Fault, Operator, Side};
pub(crate) use sheet::{Sheet, Usage};
pub(crate) use value::Value;

/// A number, or an expression over a flight's columns such as `seats[type] * load / 100`.
///
/// As a field of a plugin's settings, it looks cells up in the `[tables]` of its file.
/// [`CostContext::work_out`](crate::CostContext::work_out) gives its value.
#[derive(Clone, Debug)]
pub struct Formula(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    setting: Setting,
    text: String,
    /// A mistake shows only once the list is known, since the whole text may be one of its headers.
    expression: Result<Expression>,
}

impl Formula {
    /// From a number, `true`, `false` or text.
    pub fn new(setting: &Setting) -> Self {
        let text = setting.as_str().map_or_else(|| setting.to_json().to_string(), str::to_owned);
        let expression = match setting.as_str() {
            Some(_) => syntax::parse(setting),
            None => syntax::constant(setting),
        };
        Self(Arc::new(Parsed { setting: setting.clone(), text, expression }))
    }

    /// As it was written.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Its value, if it was written as a whole number.
    pub fn as_whole(&self) -> Option<i64> {
        self.0.setting.to_json().as_i64()
    }

    /// The columns that it may read. Its whole text is among them, since that may be a header.
    pub fn columns(&self) -> Vec<String> {
        let whole = self.0.setting.as_str().filter(|text| text.parse::<f64>().is_err());
        let mut columns: Vec<String> =
            whole.into_iter().chain(self.cells().map(|(_, _, name)| name)).map(Into::into).collect();
        columns.dedup();
        columns
    }

    /// The same error, at the place where this was written.
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.0.setting.location())
    }

    fn cells(&self) -> impl Iterator<Item = (&Expression, Side, &str)> {
        let parts = self.0.expression.iter().flat_map(Expression::parts);
        parts.filter_map(|part| match &part.operator {
            Operator::Cell(side, column) => Some((part, *side, &column[..])),
            _ => None,
        })
    }

    fn expression(&self) -> Result<&Expression> {
        self.0.expression.as_ref().map_err(Error::clone)
    }

    fn located(&self, fault: Fault) -> Error {
        fault.within(&self.0.setting)
    }

    /// Refuses what no list can mend.
    pub(crate) fn check_for_one(&self) -> Result<()> {
        let may_be_a_header = self.0.setting.as_str().is_some_and(|text| !text.contains(['=', '<', '>', '\'', '"']));
        if may_be_a_header { Ok(()) } else { self.check_sides(false) }
    }

    pub(crate) fn check_for_pairs(&self) -> Result<()> {
        self.check_sides(true)
    }

    fn check_sides(&self, is_of_pairs: bool) -> Result<()> {
        self.expression()?;
        let Some((cell, _, name)) = self.cells().find(|(_, side, _)| (*side == Side::Own) == is_of_pairs) else {
            return Ok(());
        };
        let error = match is_of_pairs {
            true => Error::new(format!("`{name}` is of neither flight")).with_remedy(format!(
                "write `leader.{name}` or `follower.{name}`; text needs quotes, as in `'{name}'`"
            )),
            false => Error::new("this formula is about one flight").with_remedy(format!("write `{name}` alone")),
        };
        Err(self.located(cell.fault(error)))
    }

    /// Refuses a column that the list lacks, even where no flight's value rests on it.
    pub(crate) fn check_columns(&self, sheet: &Sheet) -> Result<()> {
        match self.cells().find(|(_, side, name)| !sheet.knows(name, *side != Side::Own)) {
            Some((cell, side, name)) => Err(self.located(cell.fault(sheet.unknown(name, side != Side::Own)))),
            None => Ok(()),
        }
    }

    pub(crate) fn of_flight(&self, sheet: &Sheet, flight: &Flight) -> Result<Value> {
        if self.0.setting.as_str().is_some_and(|header| sheet.has(header)) {
            return Ok(sheet.cell(flight, self.text()));
        }
        self.check_sides(false)?;
        self.check_columns(sheet)?;
        self.work_out(sheet, &|_, column| sheet.cell(flight, column))
    }

    pub(crate) fn of_pair(&self, leader: Usage<'_>, follower: Usage<'_>) -> Result<Value> {
        self.work_out(leader.sheet, &|side, column| if side == Side::Leader { leader } else { follower }.cell(column))
    }

    fn work_out(&self, sheet: &Sheet, cell: &dyn Fn(Side, &str) -> Value) -> Result<Value> {
        let scope = evaluation::Scope { text: self.text(), clock: &*sheet.clock, cell };
        scope.value(self.expression()?).map_err(|fault| self.located(fault))
    }

    pub(crate) fn number(&self, value: &Value) -> Result<f64> {
        value.number(self.text()).map_err(|error| self.blame(error))
    }

    /// The values of its greatest parts that read one flight alone; `None` where one fails. Flights that agree in all
    /// get the same gaps. So `leader.ready > 600` tells two sorts of flight apart, and not hundreds.
    pub(crate) fn traits(&self, usage: Usage<'_>, traits: &mut Vec<Option<Value>>) {
        let scope = evaluation::Scope { text: self.text(), clock: &*usage.sheet.clock, cell: &|_, it| usage.cell(it) };
        self.0.expression.iter().for_each(|it| it.for_one_sided_parts(&mut |part| traits.push(scope.value(part).ok())));
    }

    pub(crate) fn reads(&self, column: &str) -> bool {
        self.cells().any(|(_, _, name)| name.eq_ignore_ascii_case(column))
    }

    /// In operations.
    pub(crate) fn size(&self) -> usize {
        self.0.expression.iter().flat_map(Expression::parts).count()
    }
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let setting = Setting::deserialize(deserializer)?;
        if setting.is_table() || setting.to_json().is_array() {
            let found = if setting.is_table() { serde::de::Unexpected::Map } else { serde::de::Unexpected::Seq };
            return Err(serde::de::Error::invalid_type(found, &"a number, or a formula in quotes"));
        }
        Ok(Self::new(&setting))
    }
}

impl JsonSchema for Formula {
    fn schema_name() -> Cow<'static, str> {
        "Formula".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["string", "number", "boolean"], "format": "formula" })
    }
}

#[cfg(test)]
mod tests;
