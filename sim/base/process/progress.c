#include "sim/base/process/progress.h"

#include "sim/base/process/machine.h"
#include "sim/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <unistd.h>

Progress progress_start(const char *label, bool quiet) {
    double now = machine_seconds();
    return (Progress){.label = label,
                      .quiet = quiet,
                      .on_terminal = isatty(STDERR_FILENO),
                      .started = now,
                      .due = now + 2};
}

static void show(Progress *progress, double now, Text state) {
    fprintf(stderr, progress->on_terminal ? "\r%s: %s\033[K" : "%s: %s\n", progress->label,
            state.text);
    /* A log gets a line now and then, ever more rarely. */
    double elapsed = now - progress->started;
    progress->due = now + (progress->on_terminal ? 0.25 : fmin(600, fmax(5, elapsed / 4)));
    progress->shown = true;
}

void progress_update(Progress *progress, double share) {
    double now = machine_seconds(), elapsed = now - progress->started;
    bool too_early = share < 0.05 && elapsed < 20; /* setting up would distort the time left */
    if (progress->quiet || now < progress->due || share <= 0 || too_early) {
        return;
    }
    share = fmin(share, 0.99);
    Text left = text_seconds(elapsed * (1 - share) / share);
    show(progress, now, text_format("%.0f%%, %s left", 100 * share, left.text));
}

void progress_count(Progress *progress, uint64_t count, bool of_bytes) {
    double now = machine_seconds();
    if (!progress->quiet && now >= progress->due) {
        Text done = of_bytes ? text_bytes((double)count) : text_format("%" PRIu64 " files", count);
        show(progress, now, text_format("%s so far", done.text));
    }
}

void progress_finish(Progress *progress) {
    if (progress->shown && progress->on_terminal) {
        fputs("\r\033[K", stderr);
    }
    progress->shown = false;
}
