holdshort solve flights.csv --layout mixed-mode --rules uk --objective weighted-delay
