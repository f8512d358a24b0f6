//! Two plugins of one name. This is a program of its own, since the clash spoils every look-up in it.

use holdshort::{Movement, Rules, Seconds, Separation, register};

/// Takes a built-in name.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Impostor;

impl Separation for Impostor {
    fn gap(&self, _: &Movement, _: &Movement) -> Seconds {
        0
    }
}

register!(Separation, "wake", Impostor);

#[test]
fn both_places_are_named() {
    assert_eq!(
        Rules::load("uk").err().unwrap().cause(),
        "two separation plugins are named `wake`: one in `holdshort_plugins::separation::wake`, one in `name_clash`"
    );
}
