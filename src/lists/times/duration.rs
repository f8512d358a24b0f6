//! Lengths of time, as programs write them.

use holdshort_framework::Seconds;
use jiff::{Span, SpanRelativeTo};

/// `0 days 00:12:00` from pandas, `12m 30s` from polars, or `PT12M` from ISO 8601.
pub fn read(text: &str) -> Option<Seconds> {
    // `9h30` and `9h` are times of day.
    let has_a_unit = text.starts_with(['P', 'p']) || text.contains("day") || text.ends_with(['m', 's', 'd']);
    let span: Span = has_a_unit.then(|| text.parse().ok()).flatten()?;
    Some(span.to_duration(SpanRelativeTo::days_are_24_hours()).ok()?.as_secs_f64().round() as Seconds)
}

/// Where no time of day can be meant, `1h` is a length too.
pub fn read_any(text: &str) -> Option<Seconds> {
    read(text).or_else(|| text.strip_suffix('h')?.parse::<u16>().ok().map(|hours| Seconds::from(hours) * 3600))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_program_has_its_own_form() {
        let forms =
            ["0 days 00:12:30", "0 days 00:12:30.000000000", "12m 30s", "PT12M30S", "P0DT0H12M30S", "750000000µs"];
        assert_eq!(forms.map(super::read), [Some(750); 6]);
        assert_eq!(["1 day, 0:00:01", "9h30", "9:30 pm", "12"].map(super::read), [Some(86_401), None, None, None]);
    }
}
