//! What the editor draws.

use holdshort::Layout;
use holdshort::playground::anchors;
use serde_json::{Value, json};

use super::places;
use crate::case::setting;
use crate::mistake;

/// It has `places` if the text is TOML, and a `drawing` if that is a valid layout.
pub fn sketch(text: &str) -> Value {
    let layout = setting("layout", text).and_then(|file| Layout::from_setting(&file));
    let drawing = layout.as_ref().ok().map(|layout| {
        let anchors = anchors(layout);
        let map = anchors.scale.map(|scale| json!({ "svg": holdshort::draw(layout), "scale": scale }));
        json!({ "size": anchors.size, "points": anchors.points, "map": map })
    });
    let mistake = layout.err().map(|error| mistake::in_part("layout", text, &error));
    json!({ "places": places::of(text).ok(), "drawing": drawing, "mistake": mistake })
}
