holdshort import airport apt.dat
holdshort import airport apt.dat --runway 09 --output layout.toml
holdshort layout show layout.toml --output layout.svg
