//! Works an expression out, as Python would. Beyond that, a number equals the text that is spelt like it, and text
//! with a colon beside a number is a clock time.

use std::cmp::Ordering;

use super::super::clock::{Clock, Seconds};
use super::expression::{Comparison, Expression, Fault, Operator, Side, Sign};
use super::value::Value;
use crate::settings::Error;

const DAY: f64 = 86_400.0;

type Outcome<T = Value> = Result<T, Fault>;

pub(super) struct Scope<'a> {
    /// Of the whole formula.
    pub text: &'a str,
    pub clock: &'a dyn Clock,
    pub cell: &'a dyn Fn(Side, &str) -> Value,
}

/// A value, with the expression to blame for it.
#[derive(Clone)]
struct Operand<'a> {
    value: Value,
    of: &'a Expression,
}

impl Scope<'_> {
    pub fn value(&self, expression: &Expression) -> Outcome {
        let Expression { operator, operands, .. } = expression;
        let operand = |place: usize| self.operand(&operands[place]);
        Ok(match operator {
            Operator::Constant(value) => value.clone(),
            Operator::Cell(side, column) => (self.cell)(*side, column),
            Operator::List => Value::List(operands.iter().map(|item| self.value(item)).collect::<Outcome<_>>()?),
            Operator::Not => (!operand(0)?.value.is_true()).into(),
            Operator::Negate => Value::Number(-self.number(&operand(0)?)?, None),
            Operator::Abs => Value::Number(self.number(&operand(0)?)?.abs(), None),
            Operator::Min => self.extreme(expression, Ordering::Less)?,
            Operator::Max => self.extreme(expression, Ordering::Greater)?,
            Operator::Arithmetic(sign) => self.arithmetic(expression, *sign, &operand(0)?, &operand(1)?)?,
            Operator::Compare(comparisons) => self.chain(comparisons, operands)?.into(),
            Operator::And | Operator::Or => match operand(0)?.value {
                first if first.is_true() == matches!(operator, Operator::Or) => first,
                _ => operand(1)?.value,
            },
            Operator::If => operand(if operand(0)?.value.is_true() { 1 } else { 2 })?.value,
            Operator::LookUp => self.look_up(&operand(0)?, &operand(1)?, operands.get(2))?,
            Operator::StartsWith => self.has_end(&operand(0)?, &operand(1)?, |all, end| all.starts_with(end))?.into(),
            Operator::EndsWith => self.has_end(&operand(0)?, &operand(1)?, |all, end| all.ends_with(end))?.into(),
            Operator::Slice(start, end) => slice(&self.text(&operand(0)?)?, *start, *end),
        })
    }

    fn operand<'a>(&self, of: &'a Expression) -> Outcome<Operand<'a>> {
        Ok(Operand { value: self.value(of)?, of })
    }

    fn source(&self, operand: &Operand<'_>) -> &str {
        self.text.get(operand.of.span.clone()).unwrap_or(self.text)
    }

    fn number(&self, operand: &Operand<'_>) -> Outcome<f64> {
        operand.value.number(self.source(operand)).map_err(|error| operand.of.fault(error))
    }

    fn text(&self, operand: &Operand<'_>) -> Outcome<String> {
        let error = || {
            Error::new(format!("`{}` is no text", self.source(operand))).with_remedy("name a column, or write 'text'")
        };
        operand.value.spellings().next().map(Into::into).ok_or_else(|| operand.of.fault(error()))
    }

    /// A time of day is that on the day of the number beside it, so that it holds on every day.
    fn number_beside(&self, operand: &Operand<'_>, other: &Operand<'_>) -> Outcome<f64> {
        match (&operand.value, &other.value) {
            (Value::Text(text), Value::Number(time, _)) if text.contains(':') => {
                // `24:00` is the day's end.
                let hours = text.split(':').next().and_then(|hours| hours.trim().parse::<u8>().ok()).unwrap_or(0);
                let midday = ((time.div_euclid(DAY) + f64::from(hours / 24)) * DAY + DAY / 2.0 - 1.0) as Seconds;
                self.clock.read(text, midday).map(|time| time as f64).map_err(|error| operand.of.fault(error))
            }
            _ => self.number(operand),
        }
    }

    fn numbers(&self, a: &Operand<'_>, b: &Operand<'_>) -> Outcome<(f64, f64)> {
        Ok((self.number_beside(a, b)?, self.number_beside(b, a)?))
    }

    fn arithmetic(&self, whole: &Expression, sign: Sign, left: &Operand<'_>, right: &Operand<'_>) -> Outcome {
        let (a, b) = self.numbers(left, right)?;
        if b == 0.0 && [Sign::Over, Sign::WholeOver, Sign::Remainder].contains(&sign) {
            let divisor = self.source(right);
            let error = Error::new(format!("this is a division by zero: `{divisor}` is 0"));
            return Err(whole.fault(error.with_remedy(format!("say what holds then, as in `… if {divisor} else 0`"))));
        }
        // It has the divisor's sign.
        let remainder = || if a % b != 0.0 && (a < 0.0) != (b < 0.0) { a % b + b } else { a % b };
        let number = match sign {
            Sign::Plus => a + b,
            Sign::Minus => a - b,
            Sign::Times => a * b,
            Sign::Over => a / b,
            Sign::WholeOver => ((a - remainder()) / b).round(),
            Sign::Remainder => remainder(),
        };
        Value::finite(number).map_err(|error| whole.fault(error))
    }

    fn chain(&self, comparisons: &[Comparison], operands: &[Expression]) -> Outcome<bool> {
        let mut left = self.operand(&operands[0])?;
        for (comparison, right) in comparisons.iter().zip(&operands[1..]) {
            let right = self.operand(right)?;
            let holds = match comparison {
                Comparison::Equal => self.are_equal(&left, &right)?,
                Comparison::Unequal => !self.are_equal(&left, &right)?,
                Comparison::Less => self.order(&left, &right)?.is_lt(),
                Comparison::AtMost => self.order(&left, &right)?.is_le(),
                Comparison::Greater => self.order(&left, &right)?.is_gt(),
                Comparison::AtLeast => self.order(&left, &right)?.is_ge(),
                Comparison::In => self.is_in(&left, &right)?,
                Comparison::NotIn => !self.is_in(&left, &right)?,
            };
            if !holds {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn are_equal(&self, a: &Operand<'_>, b: &Operand<'_>) -> Outcome<bool> {
        Ok(match (&a.value, &b.value) {
            (Value::Number(a, _), Value::Number(b, _)) => a == b,
            (Value::Text(a), Value::Text(b)) => a == b,
            (number @ Value::Number(..), Value::Text(text)) | (Value::Text(text), number @ Value::Number(..)) => {
                number.spellings().any(|it| *it == **text) || (text.contains(':') && self.order(a, b)?.is_eq())
            }
            (Value::List(own), Value::List(other)) => {
                let mut pairs = items(own, a.of).zip(items(other, b.of));
                pairs.try_fold(own.len() == other.len(), |all, (a, b)| Ok(all && self.are_equal(&a, &b)?))?
            }
            _ => {
                let error = Error::new("a list or a table is never equal to one value").with_remedy("write `in`");
                return Err(b.of.fault(error));
            }
        })
    }

    fn order(&self, a: &Operand<'_>, b: &Operand<'_>) -> Outcome<Ordering> {
        match (&a.value, &b.value) {
            (Value::Text(a), Value::Text(b)) if !a.is_empty() && !b.is_empty() && !a.contains(',') => Ok(a.cmp(b)),
            _ if b.value.is_empty() => self.number(b).map(|_| Ordering::Equal),
            _ => self.numbers(a, b).map(|(a, b)| a.partial_cmp(&b).unwrap_or(Ordering::Equal)),
        }
    }

    fn is_in(&self, part: &Operand<'_>, whole: &Operand<'_>) -> Outcome<bool> {
        match &whole.value {
            Value::List(all) => items(all, whole.of).try_fold(false, |any, it| Ok(any || self.are_equal(part, &it)?)),
            Value::Table(table) => Ok(part.value.spellings().any(|key| table.entries.contains_key(&*key))),
            _ => Ok(self.text(whole)?.contains(&self.text(part)?)),
        }
    }

    fn has_end(&self, whole: &Operand<'_>, ends: &Operand<'_>, test: fn(&str, &str) -> bool) -> Outcome<bool> {
        let whole = self.text(whole)?;
        let has = |end: &Operand<'_>| Ok(test(&whole, &self.text(end)?));
        match &ends.value {
            Value::List(all) => items(all, ends.of).try_fold(false, |any, end| Ok(any || has(&end)?)),
            _ => has(ends),
        }
    }

    fn extreme(&self, call: &Expression, wanted: Ordering) -> Outcome {
        let mut all: Vec<Operand<'_>> = call.operands.iter().map(|it| self.operand(it)).collect::<Outcome<_>>()?;
        if let [Operand { value: Value::List(only), of }] = &all[..] {
            all = items(only, of).collect();
        }
        let empty = || call.fault(Error::new("this list is empty").with_remedy("give it a value"));
        let mut best = all.first().ok_or_else(empty)?.clone();
        for next in &all[1..] {
            let (own, other) = self.numbers(&best, next)?;
            best.value = Value::Number(if other.partial_cmp(&own) == Some(wanted) { other } else { own }, None);
        }
        Ok(best.value)
    }

    fn look_up(&self, table: &Operand<'_>, key: &Operand<'_>, stand_in: Option<&Expression>) -> Outcome {
        let Value::Table(found) = &table.value else {
            let error = Error::new(format!("`{}` is no table", self.source(table)));
            return Err(table.of.fault(error.with_remedy("leave out the key; `id[:3]` gives the start of a text")));
        };
        match (key.value.spellings().find_map(|key| found.entries.get(&*key)), stand_in) {
            (Some(value), _) => Ok(value.clone()),
            (None, Some(stand_in)) => self.value(stand_in),
            (None, None) => {
                let (name, source, text) = (&found.name, self.source(key), self.text(key)?);
                let near = Error::nearest(&text, found.entries.keys()).map(|key| format!("did you mean `{key}`? Or "));
                let remedy = format!(
                    "add it to `[tables.{name}]`, or say what stands in, as in `{}.get({source}, 0)`",
                    self.source(table)
                );
                let cause = match &text[..] {
                    "" => format!("`{source}` is empty, and the table `{name}` has no key for that"),
                    _ => format!("the table `{name}` has no key `{text}`"),
                };
                Err(key.of.fault(Error::new(cause).with_remedy(near.unwrap_or_default() + &remedy)))
            }
        }
    }
}

fn items<'a>(values: &[Value], of: &'a Expression) -> impl Iterator<Item = Operand<'a>> {
    values.iter().map(move |value| Operand { value: value.clone(), of })
}

fn slice(text: &str, start: i64, end: i64) -> Value {
    let length = text.chars().count() as i64;
    let [start, end] =
        [start, end].map(|place| if place < 0 { place + length } else { place }.clamp(0, length) as usize);
    Value::Text(text.chars().take(end).skip(start).collect::<String>().into())
}
