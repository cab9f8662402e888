#!/usr/bin/env bats
load ../cli/common

# All ranks are on this machine, and talk through shared memory and the loopback interface. Each
# launcher goes by its own name, since `mpirun` is whichever the system prefers.
OPEN_MPI=(mpirun.openmpi --allow-run-as-root --oversubscribe --bind-to none --host localhost:4
    --mca btl "self,vader" --mca pml ob1 --mca oob_tcp_if_include lo)
MPICH=(mpiexec.mpich -launcher fork -iface lo -genv UCX_TLS "self,sm")
if [[ ${MPI_PACKAGE:-} == mpich ]]; then
    MPIRUN=("${MPICH[@]}") OTHER_MPIRUN=("${OPEN_MPI[@]}")
else
    MPIRUN=("${OPEN_MPI[@]}") OTHER_MPIRUN=("${MPICH[@]}")
fi
unset OMP_NUM_THREADS

# ranks_below PID: the ranks that a launcher started, itself or through a proxy.
ranks_below() {
    local child
    for child in $(pgrep -P "$1"); do
        if [[ /proc/$child/exe -ef $SIMULATE ]]; then echo "$child"; else ranks_below "$child"; fi
    done
}

ranks() {
    local count=$1
    shift
    "${MPIRUN[@]}" -n "$count" "$SIMULATE" "$@" </dev/null
}

@test "1, 2 and 3 ranks give the results of a single process" {
    write_campaign
    simulate c.json --out alone --quiet --no-plots
    for count in 1 2 3; do
        ranks "$count" c.json --out "out$count" --quiet --no-plots --threads 2
        cmp alone/results.json "out$count/results.json"
        holds "out$count/run.json" ".ranks == $count"
    done
}

@test "rank 0 computes, and so do the others" {
    write_long_campaign
    ranks 2 long.json --out out --quiet --no-plots
    holds out/run.json '.encodings_by_other_ranks > 0 and
        .encodings_by_other_ranks < .encodings_computed and .encodings_computed == 4500'
}

@test "other ranks are told of any chunker and coder" {
    write_long_campaign
    options=(long.json --chunker "gear:M=9,max_chunk=8000" --coder multi --trials 8 --quiet --no-plots)
    simulate "${options[@]}" --out alone
    ranks 2 "${options[@]}" --out out --threads 1
    cmp alone/results.json out/results.json
    holds out/run.json '.encodings_by_other_ranks > 0'
}

@test "a job carries popularity, edits and align to other ranks" {
    echo '{"source": {"A": 3, "B": 300, "length": {"type": "uniform", "min": 5e4, "max": 15e4}, "align": 8,
        "popularity": [{"type": "zipf", "exponent": 1}, {"type": "table", "weights": [1, 2, 4]}],
        "edits": {"flip": 1e-5, "splice": 1e-5, "insert": {"type": "uniform", "min": 0, "max": 99},
                  "delete": {"type": "table", "values": [8, 80]}}}, "trials": 30}' >c.json
    simulate c.json --out alone --quiet --no-plots
    ranks 2 c.json --out out --threads 1 --quiet --no-plots
    cmp alone/results.json out/results.json
    holds out/run.json '.encodings_by_other_ranks > 0'
}

@test "a killed job resumes on another number of ranks" {
    write_long_campaign
    simulate long.json --out alone --quiet --no-plots
    "${MPIRUN[@]}" -n 3 "$SIMULATE" long.json --out out --quiet </dev/null &>/dev/null 3>&- &
    wait_until larger_than out/checkpoint.bin 5000
    ranks_below $! | xargs kill -KILL
    wait $! || true
    [ ! -e out/results.json ]
    ranks 2 long.json --out out --quiet --no-plots
    cmp alone/results.json out/results.json
    holds out/run.json '.encodings_computed > 0 and .encodings_computed < 4500'
}

@test "a stopped job leaves partial results" {
    write_long_campaign
    "${MPIRUN[@]}" -n 2 "$SIMULATE" long.json --trials 1e5 --out out --quiet --no-plots \
        </dev/null &>/dev/null 3>&- &
    wait_until larger_than out/checkpoint.bin 5000
    ranks_below $! | xargs kill -TERM
    wait $! || true
    holds out/results.json '.partial'
}

@test "an error on another rank ends the job with its message" {
    write_long_campaign
    options=(long.json --trials 1e5 --out out --quiet --no-plots)
    # shellcheck disable=SC2016
    "${MPIRUN[@]}" -n 1 "$SIMULATE" "${options[@]}" : \
        -n 1 sh -c 'echo $$ >second && exec "$0"' "$SIMULATE" </dev/null &>log 3>&- &
    wait_until larger_than out/checkpoint.bin 5000
    kill -TERM "$(<second)"
    wait $! || status=$?
    [ "$status" = 1 ]
    grep "rank 1: interrupted" log
}

@test "memory is checked for every rank, with the threads that it will run" {
    echo '{"source": {"A": 2, "B": 1e8, "length": 300}, "schemes": {"multi": {"M": 4}},
           "trials": 4}' >c.json
    # shellcheck disable=SC2016
    run -1 "${MPIRUN[@]}" -n 2 "$SIMULATE" c.json --out out --threads 3 : \
        -n 1 sh -c 'ulimit -d 300000 && exec "$0"' "$SIMULATE" </dev/null
    [[ $output == *"needs about"*"(ulimit -d, with 3 threads, on rank 2 at $(uname -n))"* ]]
    [ ! -e out ]
}

@test "ranks on one machine need their memory together" {
    echo '{"source": {"A": 1e9, "B": 1e9, "length": 1e5}, "schemes": {"multi": {"M": 3}}}' >c.json
    run -1 ranks 3 c.json --trials 2 --engine stream
    [[ $output == *"needs about"*"for 2 ranks together)"* ]]
}

@test "ranks share the cores of the job, and not those of the machine" {
    write_campaign
    cores=$(nproc)
    core=$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)
    options=(c.json --out out --trials 2 --quiet --no-plots)
    ranks 2 "${options[@]}"
    holds out/run.json ".threads == ([($cores / 2 | floor), 1] | max)"
    "${MPIRUN[@]}" -n 1 taskset -c "$core" "$SIMULATE" "${options[@]}" </dev/null
    holds out/run.json '.threads == 1'
}

@test "the launcher of another MPI starts no rival copies" {
    write_campaign
    run -2 "${OTHER_MPIRUN[@]}" -n 2 "$SIMULATE" c.json --out out </dev/null
    [[ $output == *"MPI does not connect them"* && ! -e out ]]
}

@test "a bad config is reported once" {
    echo '{"source": 3}' >c.json
    run ranks 3 c.json
    [[ $status == 2 && $(grep -c 'expected an object' <<<"$output") == 1 ]]
}

@test "the Slurm script passes its warning signal on, and partial results are written" {
    write_long_campaign
    signal=$(sed -n 's/^#SBATCH --signal=B:\(.*\)@.*/\1/p' "$ROOT/scripts/slurm.sbatch")
    LAUNCHER="${MPIRUN[*]} -n 2" SLURM_CPUS_PER_TASK=3 "$ROOT/scripts/slurm.sbatch" long.json \
        --trials 1e5 --out out --quiet </dev/null &>log 3>&- &
    wait_until larger_than out/checkpoint.bin 5000
    kill "-$signal" $!
    wait $! || status=$?
    [ "$status" = 1 ]
    holds out/results.json '.partial'
    holds out/run.json '.ranks == 2 and .threads == 3'
    grep -q "</svg>" out/*.svg
    grep interrupted log
}

@test "tune on several ranks gives the results of a single process, and says that one measures" {
    simulate tune "$ROOT/docs" --out alone --quiet --no-plots
    run -0 ranks 3 tune "$ROOT/docs" --out out --quiet --no-plots
    [[ $(grep -c "rank 0 alone" <<<"$output") == 1 ]]
    cmp alone/results.json out/results.json
    holds out/run.json '.ranks == 1'
}
