# A title, semicolons, other words for everything, and two runways.
holdshort solve tower.csv --column id=Indicativo --column ready=Hora --column wake=Estela --column sid=Salida \
    --map wake:Pesada=H --map wake:Media=M --map wake:Ligera=L --where Pista=24L

# Unpadded clock times, a cancelled flight, several days, and no wake category.
holdshort solve on-time.csv --column ready=dep_time --column sid=dest --default wake=M --where day=1

# Off-block and taxi times across midnight, and aircraft types: no flag is needed.
holdshort solve off-block.jsonl --rules recat-eu
