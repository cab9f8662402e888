#!/usr/bin/env bats
load common

@test "a run that is too large names the limit that it meets" {
    require_limits
    echo '{"source": {"A": 2, "B": 10, "length": 100}, "trials": 1e7}' >c.json
    under -v 1000000 fails 1 "available (ulimit -v, with 3 threads)" c.json --out out --threads 3
    under -d 1000000 fails 1 "available (ulimit -d)" c.json --out out --threads 1
    [ ! -e out ]
}

@test "threads' stacks are allowed for, and their arenas kept in bounds" {
    require_limits
    write_campaign
    OMP_STACKSIZE=100M under -v 1000000 fails 1 "(ulimit -v, with 16 threads)" c.json --out out --threads 16
    OMP_STACKSIZE=8M under -v 1000000 quietly c.json --out out --threads 16
    quietly c.json --out free
    cmp out/results.json free/results.json
}

@test "threads are as many as the cores of the affinity mask" {
    write_campaign
    core=$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)
    env -u OMP_NUM_THREADS taskset -c "$core" "$SIMULATE" c.json --out out --quiet --no-plots
    holds out/run.json '.threads == 1'
    cores=$(env -u OMP_NUM_THREADS nproc)
    env -u OMP_NUM_THREADS OMP_PROC_BIND=true "$SIMULATE" c.json --out out --quiet --no-plots
    holds out/run.json ".threads == $cores"
}

@test "a build without MPI does not run as rival copies" {
    [[ $(simulate --version) != *MPI* ]] || skip "this build has MPI"
    write_campaign
    for variable in OMPI_COMM_WORLD_SIZE=2 PMI_SIZE=2 PMI_ID=1 PMIX_RANK=1 SLURM_STEP_NUM_TASKS=4; do
        (export "${variable?}" && fails 2 "this build has no MPI" c.json --out out)
    done
    [ ! -e out ]
    options=(bounds c.json --out out --no-plots)
    SLURM_NTASKS=4 SLURM_PROCID=0 simulate "${options[@]}"
    SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1 simulate "${options[@]}"
    SLURM_STEP_NUM_TASKS=4 OMPI_COMM_WORLD_SIZE=1 simulate "${options[@]}"
    SLURM_STEP_NUM_TASKS=4 DEDUP_SIMULATE_ALONE=1 simulate "${options[@]}"
}
