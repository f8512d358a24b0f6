#!/bin/sh
# Usage: parallel.sh EXPERIMENT.toml FOLDER
set -e
seq 4 | parallel --quote holdshort run "$1" --shard {}/4 --threads 1 --out "$2-shards/{}"
holdshort merge "$2"-shards/* --out "$2"
