# ANCHOR: closed
holdshort solve flights.csv --layout b --rules closed.toml
# ANCHOR_END: closed
# ANCHOR: soft
holdshort solve flights.csv --layout b --rules closed.toml --slots soft --buffer 120
# ANCHOR_END: soft
# ANCHOR: keep
holdshort solve flights.csv --layout b --rules closed.toml --slots soft --output plan.json
holdshort solve flights.csv --layout b --rules closed.toml --slots soft --output plan.html
# ANCHOR_END: keep
# ANCHOR: again
holdshort solve later.csv --layout b --rules closed.toml --slots soft --start plan.json --now 08:10
# ANCHOR_END: again
# ANCHOR: advance
holdshort advance flights.csv plan.json --layout b --rules closed.toml --slots soft --to 08:15
# ANCHOR_END: advance
