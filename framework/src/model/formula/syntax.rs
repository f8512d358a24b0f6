//! From a formula's text to its expression. MiniJinja parses it, and whatever goes beyond a formula is refused here.

use std::ops::Range;

use minijinja::machinery::ast::{self, BinOpKind, CallArg, CompareOpKind, Expr, UnaryOpKind};
use minijinja::machinery::{Span, Token, parse_expr, tokenize};

use super::expression::{Comparison, Expression, Fault, Operator, Side, Sign};
use super::value::Value;
use crate::settings::{Error, Result, Setting};

const MOST_LETTERS: usize = 5000;
const MOST_OPERATORS: usize = 200;
const DEEPEST_BRACKETS: usize = 20;

const ALLOWED: &str = "a formula has numbers, 'text', lists, columns, + - * / // %, comparisons, in, and, or, not, \
    A if TEST else B, min, max, abs, and TABLE[key]";

pub(super) fn constant(setting: &Setting) -> Result<Expression> {
    Ok(Expression { operator: Operator::Constant(Value::of_setting(setting, "")), operands: Vec::new(), span: 0..0 })
}

pub(super) fn parse(formula: &Setting) -> Result<Expression> {
    let text = formula.as_str().unwrap_or_default();
    if let Some(excess) = excess_of(text) {
        let error = Error::new(format!("this formula has more than {excess}"));
        return Err(error
            .with_remedy("use `in` with a list, or move its figures into `[tables]`")
            .at(formula.location()));
    }
    let unreadable = |error: minijinja::Error| {
        let cause = error.detail().unwrap_or("it is not complete").replace("end of input", "end");
        let place = error.range().filter(|span| text.get(span.clone()).is_some_and(|part| !part.is_empty()));
        let place = place.unwrap_or(0..text.len());
        let remedy = if &text[place.clone()] == "=" { "write `==` to compare" } else { ALLOWED };
        refusal(place, format!("this is no formula: {cause}"), remedy)
    };
    let tree = check_signs(text).and_then(|()| parse_expr(text).map_err(unreadable));
    let lowered = tree.and_then(|tree| Lowering { formula }.lower(&tree));
    lowered.map_err(|fault| fault.within(formula))
}

/// After quoted text, the parser takes a sign that it does not know for the formula's end.
fn check_signs(text: &str) -> Result<(), Fault> {
    let mut end = 0;
    for token in tokenize(text, true, Default::default()) {
        match token {
            Ok((Token::VariableEnd | Token::BlockEnd, _)) | Err(_) => break,
            Ok((_, span)) => end = range(span).end,
        }
    }
    let rest = text.get(end..).unwrap_or_default().trim_start();
    let remedy = match rest.chars().next() {
        None => return Ok(()),
        Some('&' | '!') => "write `and`, `or` and `not` as words",
        Some('#') => "put a comment outside the formula's quotes",
        Some('\'' | '"') => "close the quotes",
        Some(_) => ALLOWED,
    };
    Err(refusal(text.len() - rest.len()..text.len(), "this is no formula from here on", remedy))
}

/// The limit that a text passes, if any. It is asked first, since the parser recurses and could run out of stack.
fn excess_of(text: &str) -> Option<String> {
    if text.len() > MOST_LETTERS {
        return Some(format!("{MOST_LETTERS} letters"));
    }
    let (mut operators, mut depth, mut deepest) = (0, 0_usize, 0);
    for (token, _) in tokenize(text, true, Default::default()).map_while(Result::ok) {
        match token {
            Token::Ident("not" | "and" | "or" | "if" | "in" | "is") => operators += 1,
            Token::Ident(_) | Token::Str(_) | Token::String(_) | Token::Int(_) | Token::Float(_) | Token::Comma => {}
            Token::ParenOpen | Token::BracketOpen | Token::BraceOpen => (operators, depth) = (operators + 1, depth + 1),
            Token::ParenClose | Token::BracketClose | Token::BraceClose => depth = depth.saturating_sub(1),
            _ => operators += 1,
        }
        deepest = deepest.max(depth);
    }
    if deepest > DEEPEST_BRACKETS {
        return Some(format!("{DEEPEST_BRACKETS} brackets within each other"));
    }
    (operators > MOST_OPERATORS).then(|| format!("{MOST_OPERATORS} operators"))
}

fn refusal(span: Range<usize>, cause: impl Into<String>, remedy: impl Into<String>) -> Fault {
    Fault { span, error: Error::new(cause).with_remedy(remedy) }
}

fn range(span: Span) -> Range<usize> {
    span.start_offset as usize..span.end_offset as usize
}

/// The parser lets some spans start at the token before, or at their last part.
fn span_of(tree: &Expr<'_>) -> Range<usize> {
    let mut first = tree;
    while let Some(inner) = first_operand(first) {
        first = inner;
    }
    range(first.span()).start..range(tree.span()).end
}

fn first_operand<'a>(tree: &'a Expr<'a>) -> Option<&'a Expr<'a>> {
    match tree {
        Expr::BinOp(it) => Some(&it.left),
        Expr::UnaryOp(it) if matches!(it.op, UnaryOpKind::Not) => Some(&it.expr),
        Expr::Compare(it) => Some(&it.expr),
        Expr::IfExpr(it) => Some(&it.true_expr),
        Expr::GetAttr(it) => Some(&it.expr),
        Expr::GetItem(it) => Some(&it.expr),
        Expr::Slice(it) => Some(&it.expr),
        Expr::Call(it) => Some(&it.expr),
        _ => None,
    }
}

struct Lowering<'a> {
    formula: &'a Setting,
}

/// An operator with its operands, which are still to be lowered.
type Step<'a> = (Operator, Vec<&'a Expr<'a>>);

impl Lowering<'_> {
    fn lower<'a>(&self, tree: &'a Expr<'a>) -> Result<Expression, Fault> {
        let (operator, operands) = self.step(tree).map_err(|error| Fault { span: span_of(tree), error })?;
        let mut lowered = Vec::with_capacity(operands.len());
        for (place, operand) in operands.into_iter().enumerate() {
            lowered.push(match self.table(operand, &operator, place)? {
                Some(table) => {
                    Expression { operator: Operator::Constant(table), operands: Vec::new(), span: span_of(operand) }
                }
                None => self.lower(operand)?,
            });
        }
        Ok(Expression { operator, operands: lowered, span: span_of(tree) })
    }

    /// A name is a table's where something is looked up in it.
    fn table(&self, operand: &Expr<'_>, operator: &Operator, place: usize) -> Result<Option<Value>, Fault> {
        let Expr::Var(name) = operand else { return Ok(None) };
        let table = self.formula.tables().find(|(known, _)| *known == name.id);
        match (operator, place, table) {
            (Operator::LookUp, 0, None) => {
                let unknown = Error::unknown("table", name.id, self.formula.tables().map(|(known, _)| known));
                let error = match self.formula.tables().next() {
                    _ if name.id == "id" => unknown.with_remedy("for letters of a text, write `id[:3]` or `id[-1:]`"),
                    None => unknown.with_remedy(format!("add `[tables.{}]` to the same file", name.id)),
                    Some(_) => unknown,
                };
                Err(Fault { span: span_of(operand), error })
            }
            (Operator::LookUp, 0, Some((name, table))) => Ok(Some(Value::of_setting(table, name))),
            (Operator::Compare(all), 1.., Some((name, table)))
                if [Comparison::In, Comparison::NotIn].contains(&all[place - 1]) =>
            {
                Ok(Some(Value::of_setting(table, name)))
            }
            _ => Ok(None),
        }
    }

    fn step<'a>(&self, tree: &'a Expr<'a>) -> Result<Step<'a>> {
        Ok(match tree {
            Expr::Const(it) => (Operator::Constant(literal(&it.value)?), Vec::new()),
            Expr::Var(it) => (cell(Side::Own, it.id)?, Vec::new()),
            Expr::GetAttr(it) => {
                let unknown = || match &it.expr {
                    Expr::Var(name) => Error::unknown("flight", name.id, ["leader", "follower"]),
                    _ => beyond("a dot here"),
                };
                (cell(side_of(&it.expr).ok_or_else(unknown)?, it.name)?, Vec::new())
            }
            Expr::GetItem(it) => match (side_of(&it.expr), text_of(&it.subscript_expr)) {
                (Some(side), Some(header)) => (cell(side, header)?, Vec::new()),
                _ => (Operator::LookUp, vec![&it.expr, &it.subscript_expr]),
            },
            Expr::Slice(it) if it.step.is_none() => {
                let place = |end: &Option<Expr<'_>>, usual| end.as_ref().map_or(Ok(usual), place_of);
                (Operator::Slice(place(&it.start, 0)?, place(&it.stop, i64::MAX)?), vec![&it.expr])
            }
            Expr::List(it) => (Operator::List, it.items.iter().collect()),
            Expr::Tuple(it) => (Operator::List, it.items.iter().collect()),
            Expr::UnaryOp(it) => {
                (if matches!(it.op, UnaryOpKind::Not) { Operator::Not } else { Operator::Negate }, vec![&it.expr])
            }
            Expr::BinOp(it) => (binary(it)?, vec![&it.left, &it.right]),
            Expr::Compare(it) => {
                let operands = [&it.expr].into_iter().chain(it.ops.iter().map(|next| &next.expr));
                (Operator::Compare(it.ops.iter().map(|next| comparison(&next.op)).collect()), operands.collect())
            }
            Expr::IfExpr(it) => {
                let lacking = || Error::new("this `if` has no `else`").with_remedy("write `A if TEST else B`");
                (Operator::If, vec![&it.test_expr, &it.true_expr, it.false_expr.as_ref().ok_or_else(lacking)?])
            }
            Expr::Call(it) => call(it)?,
            _ => return Err(beyond("this")),
        })
    }
}

fn beyond(what: &str) -> Error {
    Error::new(format!("{what} is not part of a formula")).with_remedy(ALLOWED)
}

fn side_of(tree: &Expr<'_>) -> Option<Side> {
    let Expr::Var(name) = tree else { return None };
    let sides = [("flight", Side::Own), ("leader", Side::Leader), ("follower", Side::Follower)];
    sides.into_iter().find_map(|(known, side)| (known == name.id).then_some(side))
}

fn text_of<'a>(tree: &'a Expr<'_>) -> Option<&'a str> {
    if let Expr::Const(it) = tree { it.value.as_str() } else { None }
}

fn place_of(tree: &Expr<'_>) -> Result<i64> {
    let place = tree.as_const().and_then(|value| value.as_i64());
    place.ok_or_else(|| Error::new("this is no place in a text").with_remedy("write a whole number, as in `id[:3]`"))
}

fn cell(side: Side, column: &str) -> Result<Operator> {
    if column.eq_ignore_ascii_case("takeoff") {
        return Err(Error::new("a formula never sees a take-off time")
            .with_remedy("a `cost` goes by that time through its `rates` and `steps`"));
    }
    Ok(Operator::Cell(side, column.to_owned()))
}

fn literal(value: &minijinja::Value) -> Result<Value> {
    use minijinja::value::ValueKind;
    match (value.as_str(), value.kind()) {
        (Some(text), _) => Ok(Value::Text(text.into())),
        (_, ValueKind::Bool) => Ok(value.is_true().into()),
        (_, ValueKind::Number) => Value::finite(value.to_string().parse().unwrap_or(f64::NAN)),
        _ => Err(Error::new("there is no `None` in a formula").with_remedy("an empty cell is `''`")),
    }
}

fn binary(tree: &ast::BinOp<'_>) -> Result<Operator> {
    let compare = |comparison| Operator::Compare(vec![comparison]);
    let is_comparison = matches!(&tree.left, Expr::BinOp(left) if matches!(left.op, BinOpKind::Eq | BinOpKind::Ne));
    Ok(match tree.op {
        // As in Python this would always hold, which nobody means.
        BinOpKind::ScOr if is_comparison && matches!(tree.right, Expr::Const(_)) => {
            return Err(Error::new("what follows this `or` is compared with nothing")
                .with_remedy("use a list, as in `sid in ['N', 'W']`"));
        }
        BinOpKind::Pow => return Err(beyond("`**`").with_remedy("multiply, as in `load * load`")),
        BinOpKind::Concat => return Err(beyond("`~`")),
        BinOpKind::ScAnd => Operator::And,
        BinOpKind::ScOr => Operator::Or,
        BinOpKind::Add => Operator::Arithmetic(Sign::Plus),
        BinOpKind::Sub => Operator::Arithmetic(Sign::Minus),
        BinOpKind::Mul => Operator::Arithmetic(Sign::Times),
        BinOpKind::Div => Operator::Arithmetic(Sign::Over),
        BinOpKind::FloorDiv => Operator::Arithmetic(Sign::WholeOver),
        BinOpKind::Rem => Operator::Arithmetic(Sign::Remainder),
        BinOpKind::Eq => compare(Comparison::Equal),
        BinOpKind::Ne => compare(Comparison::Unequal),
        BinOpKind::Lt => compare(Comparison::Less),
        BinOpKind::Lte => compare(Comparison::AtMost),
        BinOpKind::Gt => compare(Comparison::Greater),
        BinOpKind::Gte => compare(Comparison::AtLeast),
        BinOpKind::In => compare(Comparison::In),
    })
}

fn comparison(kind: &CompareOpKind) -> Comparison {
    match kind {
        CompareOpKind::Eq => Comparison::Equal,
        CompareOpKind::Ne => Comparison::Unequal,
        CompareOpKind::Lt => Comparison::Less,
        CompareOpKind::Lte => Comparison::AtMost,
        CompareOpKind::Gt => Comparison::Greater,
        CompareOpKind::Gte => Comparison::AtLeast,
        CompareOpKind::In => Comparison::In,
        CompareOpKind::NotIn => Comparison::NotIn,
    }
}

fn call<'a>(tree: &'a ast::Call<'a>) -> Result<Step<'a>> {
    let plain = |argument: &'a CallArg<'a>| match argument {
        CallArg::Pos(it) => Ok(it),
        _ => Err(beyond("an argument with a name or a star")),
    };
    let mut operands: Vec<&Expr<'_>> = tree.args.iter().map(plain).collect::<Result<_>>()?;
    let (operator, counts, example) = match &tree.expr {
        Expr::Var(it) => match it.id {
            "min" => (Operator::Min, 1..=usize::MAX, "min(a, b)"),
            "max" => (Operator::Max, 1..=usize::MAX, "max(a, b)"),
            "abs" => (Operator::Abs, 1..=1, "abs(a)"),
            other => return Err(Error::unknown("function", other, ["min", "max", "abs"])),
        },
        Expr::GetAttr(it) => {
            operands.insert(0, &it.expr);
            match it.name {
                "startswith" => (Operator::StartsWith, 2..=2, "id.startswith('BAW')"),
                "endswith" => (Operator::EndsWith, 2..=2, "sid.endswith('2F')"),
                "get" => (Operator::LookUp, 3..=3, "seats.get(type, 150)"),
                other => return Err(Error::unknown("method", other, ["startswith", "endswith", "get"])),
            }
        }
        _ => return Err(beyond("this call")),
    };
    if !counts.contains(&operands.len()) {
        return Err(Error::new("this call has too many or too few arguments").with_remedy(format!("write `{example}`")));
    }
    Ok((operator, operands))
}
