# ANCHOR: calibrate
holdshort calibrate log.csv --rules icao --out fitted
# ANCHOR_END: calibrate
# ANCHOR: capacity
holdshort import airport apt.dat --runway 09 --output layout.toml
holdshort capacity fitted/flights.csv --layout layout.toml --rules fitted/rules.toml --out capacity
# ANCHOR_END: capacity
# ANCHOR: run
holdshort run business-case.toml --out case
# ANCHOR_END: run
