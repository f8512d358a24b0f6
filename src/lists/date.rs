//! Dates in their usual spellings, and whether the day or the month comes first.

use holdshort_framework::{Error, Result};
use jiff::civil::Date;

const EPOCH: Date = jiff::civil::date(1970, 1, 1);

/// `{}` stands for the year, which has four digits or two.
const CERTAIN: &[&str] = &[
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%Y%m%d",
    "%d.%m.{}",
    "%d %b {}",
    "%d-%b-{}",
    "%d/%b/{}",
    "%d%b{}",
    "%d %B {}",
    "%b %d, {}",
    "%B %d, {}",
    "%b %d {}",
    "%B %d {}",
    "%a, %d %b {}",
    "%a %d %b {}",
    "%A, %B %d, {}",
    "%A, %d %B {}",
];
const DAY_FIRST: &[&str] = &["%d/%m/{}", "%d-%m-{}"];
const MONTH_FIRST: &[&str] = &["%m/%d/{}", "%m-%d-{}"];

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    DayFirst,
    MonthFirst,
}

/// The days since 1970, and the pattern that writes a date the same way.
pub fn read(text: &str, order: Order) -> Option<(i64, String)> {
    let ordered = if order == Order::DayFirst { DAY_FIRST } else { MONTH_FIRST };
    let patterns =
        CERTAIN.iter().chain(ordered).flat_map(|pattern| ["%Y", "%y"].map(|year| pattern.replace("{}", year)));
    patterns.into_iter().find_map(|pattern| {
        // `%Y` takes a short year too, which would read 11/07/13 as a day in the year 11.
        let date = Date::strptime(&pattern, text).ok().filter(|date| date.year() >= 1899)?;
        let is_whole = pattern != "%Y%m%d" || text.len() == 8;
        is_whole.then(|| (day_of(date), pattern))
    })
}

pub fn day_of(date: Date) -> i64 {
    date.duration_since(EPOCH).as_hours() / 24
}

pub fn write(day: i64, pattern: &str) -> String {
    let date = EPOCH.checked_add(jiff::SignedDuration::from_hours(day * 24));
    date.map_or_else(|_| format!("day {day}"), |date| date.strftime(pattern).to_string())
}

/// The order that a header or a format spells out, as in `Date (MM/DD/YYYY)`.
pub fn stated_order(text: &str) -> Option<Order> {
    let letters: String = text.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
    let has = |forms: [&str; 2]| forms.iter().any(|form| letters.contains(form));
    has(["ddmmy", "dmy"]).then_some(Order::DayFirst).or(has(["mmddy", "mdy"]).then_some(Order::MonthFirst))
}

/// The order under which all of `dates` exist. Where both do, they must give the same days between the dates.
pub fn settle_order(dates: &[&str]) -> Result<Order> {
    let days = |order| dates.iter().filter_map(|date| Some(read(date, order)?.0)).collect::<Vec<i64>>();
    let (day_first, month_first) = (days(Order::DayFirst), days(Order::MonthFirst));
    let apart = |days: &[i64]| days.iter().map(|day| day - days[0]).collect::<Vec<i64>>();
    if day_first.len() == month_first.len() && apart(&day_first) != apart(&month_first) {
        let differs =
            |date: &&&str| read(date, Order::DayFirst).map(|it| it.0) != read(date, Order::MonthFirst).map(|it| it.0);
        let example = dates.iter().find(differs).unwrap_or(&"");
        return Err(Error::new(format!("in `{example}` either the day or the month could come first, and it matters"))
            .with_remedy("say which, with `--time-format dmy` or `--time-format mdy`"));
    }
    Ok(if month_first.len() > day_first.len() { Order::MonthFirst } else { Order::DayFirst })
}
