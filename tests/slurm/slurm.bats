#!/usr/bin/env bats
# A Slurm of one node, with its key, config and state in a temporary folder. `make test-slurm` runs
# this in a network namespace that has only the loopback interface.
load ../cli/common

if [[ ${MPI_PACKAGE:-} == mpich ]]; then
    PMI=pmi2 MPIRUN="mpiexec.mpich --bind-to none"
else
    PMI=pmix MPIRUN="mpirun.openmpi --bind-to none"
fi
unset OMP_NUM_THREADS

start_daemon() {
    "$@" &>"$STATE/$1.log" 3>&- &
    echo $! >>"$STATE/daemons"
}

node_is_idle() {
    [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]
}

queue_is_empty() {
    [[ -z $(squeue --noheader) ]]
}

setup_file() {
    if [[ $(ip -oneline link show up) != "1: lo:"* || $(ip -oneline link show up) == *$'\n'* ]]; then
        echo "expected the loopback interface and no other; use make test-slurm" >&2
        return 1
    fi
    export STATE=$BATS_FILE_TMPDIR SLURM_CONF=$BATS_FILE_TMPDIR/slurm.conf
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 \
        OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo UCX_TLS=self,sm
    mkdir "$STATE/controller" "$STATE/node"
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$STATE/munge.socket
StateSaveLocation=$STATE/controller
SlurmdSpoolDir=$STATE/node
SlurmctldPidFile=$STATE/slurmctld.pid
SlurmdPidFile=$STATE/slurmd.pid
TmpFS=$STATE
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
$(slurmd -C | head -n 1) NodeAddr=127.0.0.1
PartitionName=all Nodes=ALL Default=YES
END
    mungekey --keyfile "$STATE/munge.key"
    # --force lets it work in a temporary folder, which other users may not enter.
    start_daemon munged --foreground --force --key-file "$STATE/munge.key" \
        --socket "$STATE/munge.socket" --pid-file "$STATE/munged.pid" --seed-file "$STATE/munge.seed"
    wait_until test -S "$STATE/munge.socket"
    start_daemon slurmctld -D
    start_daemon slurmd -D
    wait_until node_is_idle || { tail "$STATE"/*.log && return 1; }
}

teardown() {
    scancel --me
    wait_until queue_is_empty
}

teardown_file() {
    [[ -e $STATE/daemons ]] || return 0
    mapfile -t daemons <"$STATE/daemons"
    kill "${daemons[@]}"
    wait "${daemons[@]}" || true
}

# submit SBATCH-OPTION... -- ARGUMENT...: the batch script on two ranks, until the job ends.
submit() {
    local options=()
    while [[ $1 != -- ]]; do options+=("$1") && shift; done
    sbatch --wait --nodes 1 --ntasks-per-node 2 --cpus-per-task 1 --mem 1G --output log \
        "${options[@]}" "$ROOT/scripts/slurm.sbatch" "${@:2}"
}

@test "srun starts ranks that work together, each on its own cores" {
    write_campaign
    quietly c.json --out alone
    srun --mpi "$PMI" --ntasks 2 "$SIMULATE" c.json --out out --quiet --no-plots </dev/null
    cmp alone/results.json out/results.json
    holds out/run.json '.ranks == 2 and .threads <= '"$(($(nproc) / 2))"
}

@test "one task needs no MPI plugin, and has the cores of its job" {
    write_campaign
    srun --mpi none --ntasks 1 --cpu-bind threads "$SIMULATE" c.json --out out --quiet </dev/null
    holds out/run.json '.ranks == 1 and .threads == 1'
}

@test "tasks that nothing connects do not run as rivals" {
    write_campaign
    run ! srun --mpi none --ntasks 2 "$SIMULATE" c.json --out out </dev/null
    run -2 srun --mpi "$PMI" --ntasks 2 "$PLAIN_SIMULATE" c.json --out out </dev/null
    [[ $output == *"this build has no MPI"* && ! -e out ]]
}

@test "a job near its time limit writes partial results, and the next one goes on" {
    write_long_campaign
    LAUNCHER=$MPIRUN run -1 submit --time 3 -- long.json --trials 1e5 --out out
    cat log
    grep -q "interrupted" log
    holds out/results.json '.partial and .points[0].trials > 0'
    holds out/run.json '.ranks == 2 and .encodings_by_other_ranks > 0'
    grep -q "</svg>" out/*.svg
    LAUNCHER=$MPIRUN submit -- long.json --trials 20 --out out
    holds out/run.json '.encodings_computed == 0'
    holds out/results.json '.partial == false'
}

@test "srun passes the warning on too" {
    write_long_campaign
    LAUNCHER="srun --mpi $PMI" submit -- long.json --trials 1e5 --out out 3>&- &
    wait_until larger_than out/checkpoint.bin 5000
    scancel --me --batch --signal USR1
    wait $! || status=$?
    cat log
    [ "$status" -gt 0 ]
    holds out/results.json '.partial and .points[0].trials > 0'
    holds out/run.json '.ranks == 2'
}
