//! Text in a formula that no cell matches, although one nearly does.

use super::super::flight::Flight;
use super::Formula;
use super::expression::{Expression, Operator};
use super::value::Value;

impl Formula {
    /// A warning for each such text.
    pub(crate) fn doubts(&self, flights: &[Flight]) -> Vec<String> {
        let parts = self.0.expression.iter().flat_map(Expression::parts);
        let doubt = |(column, text): (&str, &str)| {
            let mut cells = flights.iter().map(|flight| flight.get(column));
            if cells.clone().any(|cell| cell == text) {
                return None;
            }
            let hint = match cells.find(|cell| cell.trim().eq_ignore_ascii_case(text.trim())) {
                Some(cell) => format!("did you mean `{cell}`?"),
                None if column == "wake" && text.len() > 1 => "a category is one letter, such as `H`".to_owned(),
                None => return None,
            };
            Some(format!("no flight has the {column} `{text}` that `{}` names; {hint}", self.text()))
        };
        parts.flat_map(matched_texts).filter_map(doubt).collect()
    }
}

/// Each text that a comparison or a table holds a column against.
fn matched_texts(part: &Expression) -> Vec<(&str, &str)> {
    let operands =
        part.operands.iter().take(2).filter(|_| matches!(part.operator, Operator::Compare(_) | Operator::LookUp));
    let column =
        operands.clone().find_map(|it| if let Operator::Cell(_, name) = &it.operator { Some(name) } else { None });
    let items = operands
        .flat_map(|it| if let Operator::List = it.operator { &it.operands[..] } else { std::slice::from_ref(it) });
    let texts = items.flat_map(|item| match &item.operator {
        Operator::Constant(Value::Text(text)) => vec![&**text],
        Operator::Constant(Value::Table(table)) => table.entries.keys().map(String::as_str).collect(),
        _ => Vec::new(),
    });
    texts.filter_map(|text| Some((column?.as_str(), text))).collect()
}
