#!/usr/bin/env bash
# Runs a config on a Slurm cluster. Build with `make MPI=1`, adjust the lines below, and submit from
# the top of the tree:
#     sbatch scripts/slurm.sbatch configs/anchor_sweep.json --trials 200
# A job that reaches its time limit leaves partial results; submit it again and it goes on.
#SBATCH --job-name=dedup-simulate
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --signal=TERM@120
set -euo pipefail

exec mpirun --bind-to none "${SIMULATE:-./simulate}" "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
