#!/usr/bin/env bash
# Runs a config on a Slurm cluster. Build with `make MPI=1` or `make MPI=mpich`, adjust the lines
# below, and submit from the top of the tree:
#     sbatch scripts/slurm.sbatch configs/anchor_sweep.json --trials 200
# A job that reaches its time limit leaves partial results; submit it again and it goes on.
# LAUNCHER names another way to start the ranks, such as "srun --mpi=pmix".
#SBATCH --job-name=dedup-simulate
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
set -euo pipefail

# B: sends the warning to this process, which exec turns into the launcher. Launchers pass SIGUSR1
# on to their ranks, where after SIGTERM mpirun would kill them within a second.
read -ra launcher <<<"${LAUNCHER:-mpirun --bind-to none}"
cores=${SLURM_CPUS_PER_TASK:-1}
if [[ ${launcher[0]} == *srun ]]; then
    launcher+=(--cpus-per-task "$cores") # which srun does not inherit in Slurm 22.05
fi
exec "${launcher[@]}" "${SIMULATE:-./simulate}" "$@" --threads "$cores"
