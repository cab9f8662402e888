#include "sim/base/process/progress.h"
#include "sim/base/text.h"
#include "tests/support/support.h"

#include <unistd.h>

/* What is shown after that many seconds: of a share of the work or, if that is 0, of 3 MiB. */
static Text shown(double seconds, double share, bool quiet) {
    Text text = {""};
    int ends[2], kept = dup(STDERR_FILENO);
    require(pipe(ends) == 0 && dup2(ends[1], STDERR_FILENO) >= 0);
    Progress progress = progress_start("tune", quiet);
    progress.started -= seconds;
    progress.due -= seconds;
    if (share > 0) {
        progress_update(&progress, share);
    } else {
        progress_count(&progress, 3 << 20, true);
    }
    require(dup2(kept, STDERR_FILENO) >= 0 && close(kept) == 0 && close(ends[1]) == 0);
    require(read(ends[0], text.text, sizeof text.text - 1) >= 0 && close(ends[0]) == 0);
    return text;
}

static void long_work_shows_the_time_left_or_else_the_amount_done(void **state) {
    (void)state;
    assert_string_equal(shown(3600, 0.25, false).text, "tune: 25%, 3.0 h left\n");
    assert_string_equal(shown(3600, 0, false).text, "tune: 3.0 MiB so far\n");
    assert_string_equal(shown(3600, 0.25, true).text, "");
    assert_string_equal(shown(3600, 0, true).text, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_work_shows_the_time_left_or_else_the_amount_done),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
