//! An error with the place that the page underlines.

use holdshort::Error;
use serde_json::{Value, json};

use crate::case::file_of;

/// `text` is that of the `part`. The span counts as JavaScript does, in units of UTF-16.
pub fn in_part(part: &str, text: &str, error: &Error) -> Value {
    let units = |bytes: usize| text.get(..bytes).map(|before| before.encode_utf16().count());
    let span = error.span_in(&file_of(part)).and_then(|span| Some([units(span.start)?, units(span.end)?]));
    let brief = [error.cause()].into_iter().chain(error.remedy()).collect::<Vec<_>>().join("; ");
    json!({ "message": error.to_string(), "brief": brief, "span": span })
}
