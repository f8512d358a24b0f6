#!/bin/sh
# Usage: slurm.sh EXPERIMENT.toml FOLDER, on a file system that the nodes share
set -e
export EXPERIMENT="$1" FOLDER="$2"
job=$(sbatch --parsable --array=1-4 --cpus-per-task=1 --wrap \
    'holdshort run "$EXPERIMENT" --shard "$SLURM_ARRAY_TASK_ID/4" --threads 1 --out "$FOLDER-shards/$SLURM_ARRAY_TASK_ID"')
sbatch --dependency="afterany:$job" --wrap 'holdshort merge "$FOLDER"-shards/* --out "$FOLDER"'
