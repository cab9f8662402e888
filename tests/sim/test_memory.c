/* The memory that is available, on made-up trees of /proc and /sys. */
#include "sim/base/process/machine.h"

#include "tests/support/support.h"

#include <ftw.h>
#include <sched.h>
#include <sys/stat.h>

#define MIB 0x1p20
#define V1_MOUNTS                                                                                  \
    "33 32 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"                                  \
    "36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n"
#define V2_MOUNT "42 32 0:39 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw,nsdelegate\n"

static void put(const Process *process, const char *name, const char *contents) {
    Text path = text_format("%s/%s", process->root, name);
    for (char *slash = path.text; (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        (void)mkdir(path.text, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path.text, "w");
    require(file != NULL);
    fputs(contents, file);
    require(fclose(file) == 0);
}

static void put_mib(const Process *process, const char *name, double mib) {
    put(process, name, text_format("%.0f\n", mib * MIB).text);
}

static int make_machine(void **state) {
    static Text root;
    static Process process;
    root = text_format("%s/memory.XXXXXX", getenv("TMPDIR") != NULL ? getenv("TMPDIR") : "/tmp");
    require(mkdtemp(root.text) != NULL);
    process = (Process){root.text, INFINITY, INFINITY, 1, 8 * MIB};
    put(&process, "proc/meminfo", "MemTotal: 9999999 kB\nMemAvailable:    4194304 kB\n");
    put(&process, "proc/self/status", "VmSize:\t 20480 kB\nVmData:\t 4096 kB\nThreads:\t1\n");
    *state = &process;
    return 0;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts;
    (void)kind;
    (void)place;
    return remove(path);
}

static int remove_machine(void **state) {
    return nftw(((Process *)*state)->root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void expect(const Process *process, double mib, const char *limit) {
    MemoryLimits limits = memory_limits(process);
    Memory least = memory_least(limits.shared, limits.own);
    assert_string_equal(least.limit.text, limit);
    assert_near(least.bytes / MIB, mib, 0);
}

static void free_memory_is_the_limit_of_last_resort(void **state) {
    expect(*state, 4096, "free memory");
    put(*state, "proc/self/cgroup", "garbage\n\n4:memory\n0::/a\n");
    put(*state, "proc/self/mountinfo", "1 2 - cgroup2\n - \n" V2_MOUNT);
    put(*state, "sys/fs/cgroup/a/memory.max", "max\n");
    expect(*state, 4096, "free memory");
}

static void the_tightest_group_of_version_2_counts(void **state) {
    put(*state, "proc/self/cgroup", "0::/job/step/task\n");
    put(*state, "proc/self/mountinfo", V2_MOUNT);
    put(*state, "sys/fs/cgroup/job/step/task/memory.max", "max\n");
    put_mib(*state, "sys/fs/cgroup/job/step/memory.max", 900);
    put_mib(*state, "sys/fs/cgroup/job/memory.max", 1000);
    put_mib(*state, "sys/fs/cgroup/other/memory.max", 1);
    expect(*state, 900, "cgroup v2 limit of /job/step");
    put_mib(*state, "sys/fs/cgroup/job/memory.current", 300);
    expect(*state, 700, "cgroup v2 limit of /job");
    put(*state, "sys/fs/cgroup/job/memory.stat", "inactive_file 1048576\nactive_file 2097152\n");
    expect(*state, 703, "cgroup v2 limit of /job");
    put_mib(*state, "sys/fs/cgroup/memory.max", 0);
    expect(*state, 0, "cgroup v2 limit of /");
}

static void a_nested_group_of_version_1_counts(void **state) {
    put(*state, "proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/job:7/step\n0::/\n");
    put(*state, "proc/self/mountinfo", V1_MOUNTS);
    put(*state, "sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put_mib(*state, "sys/fs/cgroup/memory/other/memory.limit_in_bytes", 1);
    put_mib(*state, "sys/fs/cgroup/memory/slurm/job:7/memory.limit_in_bytes", 500);
    put_mib(*state, "sys/fs/cgroup/memory/slurm/job:7/memory.usage_in_bytes", 100);
    put(*state, "sys/fs/cgroup/memory/slurm/job:7/memory.stat",
        "inactive_file 7\ntotal_inactive_file 10485760\n");
    expect(*state, 410, "cgroup v1 limit of /slurm/job:7");
}

static void a_container_has_its_own_group_at_the_top(void **state) {
    put(*state, "proc/self/cgroup", "4:memory:/docker/abc/inner\n");
    put(*state, "proc/self/mountinfo",
        "35 32 0:33 /docker/ab /elsewhere rw - cgroup cgroup rw,memory\n"
        "36 32 0:33 /docker/abc /cg rw - cgroup cgroup rw,memory\n");
    put_mib(*state, "memory.limit_in_bytes", 1);
    put_mib(*state, "cg/memory.limit_in_bytes", 600);
    expect(*state, 600, "cgroup v1 limit of /docker/abc");
    put_mib(*state, "cg/inner/memory.limit_in_bytes", 200);
    expect(*state, 200, "cgroup v1 limit of /docker/abc/inner");
}

static void resource_limits_allow_for_threads_to_come(void **state) {
    Process *process = *state;
    process->address_limit = 1024 * MIB;
    expect(process, 1024 - 20, "ulimit -v");
    process->threads = 3;
    expect(process, 1024 - 20 - 2 * (8 + 64), "ulimit -v, with 3 threads");
    process->threads = 33;
    expect(process, 1024 - 20 - 32 * 8 - 4 * 64, "ulimit -v, with 33 threads");
    process->data_limit = 400 * MIB;
    expect(process, 400 - 4 - 32 * 8, "ulimit -d, with 33 threads");
    process->threads = 100;
    expect(process, 0, "ulimit -d, with 100 threads");
    put(process, "proc/self/status", "VmSize:\t 921600 kB\nVmData:\t 4096 kB\nThreads:\t100\n");
    expect(process, 1024 - 900, "ulimit -v, with 100 threads");
}

static void cores_are_those_of_the_affinity_mask(void **state) {
    (void)state;
    cpu_set_t all, one;
    size_t core = (size_t)sched_getcpu();
    require(sched_getaffinity(0, sizeof all, &all) == 0);
    assert_int_equal(machine_cores(), CPU_COUNT(&all));
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    require(sched_setaffinity(0, sizeof one, &one) == 0);
    assert_int_equal(machine_cores(), 1);
    assert_true(machine_affinity().has[core]);
    require(sched_setaffinity(0, sizeof all, &all) == 0);
}

#define ON_A_MACHINE(test) cmocka_unit_test_setup_teardown(test, make_machine, remove_machine)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_A_MACHINE(free_memory_is_the_limit_of_last_resort),
        ON_A_MACHINE(the_tightest_group_of_version_2_counts),
        ON_A_MACHINE(a_nested_group_of_version_1_counts),
        ON_A_MACHINE(a_container_has_its_own_group_at_the_top),
        ON_A_MACHINE(resource_limits_allow_for_threads_to_come),
        cmocka_unit_test(cores_are_those_of_the_affinity_mask),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
