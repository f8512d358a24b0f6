# ANCHOR: names
holdshort solve flights.csv --objective fuel,total-delay
holdshort solve flights.csv --objective 'total-delay+30*total-shift'
# ANCHOR_END: names
# ANCHOR: cap
holdshort solve flights.csv --layout b --objective total-delay --at-most total-shift=6
# ANCHOR_END: cap
# ANCHOR: front
holdshort front flights.csv --layout b --objective passengers.toml,total-shift
# ANCHOR_END: front
# ANCHOR: export
holdshort export flights.csv --layout open --objective total-delay --output model.lp
# ANCHOR_END: export
