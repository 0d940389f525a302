#!/bin/bash
# One error-rate curve, split over the tasks of a Slurm array. With tcc on the PATH:
#
#     sbatch slurm-array.sh
#     tcc merge shard-*.json -o curve.json --plot curve.svg
#
# The run ends by frames, so the sum has the counts of an unsplit run. Submit the script again to
# resume after a time limit, or with a larger FRAMES to extend it.
#
#SBATCH --job-name=tcc
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00

exec tcc simulate --pic -l 1/4 -K 1024 -L 50 --epsilon 0.66:0.01:0.70 \
    --frames "${FRAMES:-2000}" --frame-errors 0 --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard auto -o 'shard-{shard}.json'
