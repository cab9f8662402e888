/* How ranks share the cores and memory of a machine. */
#include "sim/cluster/share.h"

#include "tests/support/support.h"

/* The share of a rank that may run on cores first..end-1, each of which has that many users. */
static unsigned share_within(size_t first, size_t end, unsigned each, unsigned on_first) {
    static unsigned users[MACHINE_MAX_CORES];
    Cores mine = {0};
    for (size_t core = 0; core < MACHINE_MAX_CORES; core++) {
        mine.has[core] = core >= first && core < end;
        users[core] = core == first ? on_first : mine.has[core] ? each : 0;
    }
    return share_of_cores(&mine, users);
}

static void each_core_is_split_among_its_users(void **state) {
    (void)state;
    assert_int_equal(share_within(16, 32, 1, 1), 16); /* bound to cores of its own */
    assert_int_equal(share_within(16, 32, 4, 4), 4);  /* unbound within the job's cores */
    assert_int_equal(share_within(0, 16, 3, 3), 5);
    assert_int_equal(share_within(2000, 2070, 7, 7), 10);
    assert_int_equal(share_within(0, 4, 1, 2), 3);
    assert_int_equal(share_within(0, 2, 5, 5), 1);
}

static void expect(const Room *room, unsigned rank, Demand demand, const char *refusal) {
    Error error = {""};
    Status status = share_require(room, rank, demand, "c.json", "", &error);
    assert_int_equal(status, refusal != NULL ? STATUS_FAILED : STATUS_OK);
    require(refusal == NULL || strstr(error.message, refusal) != NULL);
}

static void only_shared_limits_count_the_neighbours(void **state) {
    (void)state;
    Room room = {"node7", 4, false, {{1000, {"free memory"}}, {400, {"ulimit -d"}}}};
    expect(&room, 5, (Demand){250, 100, 1e9}, NULL);
    expect(&room, 5, (Demand){251, 100, 0}, "(free memory, at node7, for 4 ranks together)");
    expect(&room, 5, (Demand){400, 2, 0}, NULL);
    expect(&room, 5, (Demand){401, 2, 0}, "(ulimit -d, on rank 5 at node7)");
    room.with_leader = true;
    expect(&room, 1, (Demand){100, 100, 600}, NULL);
    expect(&room, 1, (Demand){100, 100, 601}, "(free memory");
    expect(&room, 0, (Demand){100, 100, 301}, "(ulimit -d");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_core_is_split_among_its_users),
                                       cmocka_unit_test(only_shared_limits_count_the_neighbours)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
