#include "sim/base/process/progress.h"

#include "sim/base/process/machine.h"
#include "sim/base/text.h"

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

void progress_update(Progress *progress, double share) {
    double now = machine_seconds(), elapsed = now - progress->started;
    bool too_early = share < 0.05 && elapsed < 20; /* setting up would distort the time left */
    if (progress->quiet || now < progress->due || share <= 0 || too_early) {
        return;
    }
    share = fmin(share, 0.99);
    fprintf(stderr, progress->on_terminal ? "\r%s: %.0f%%, %s left\033[K" : "%s: %.0f%%, %s left\n",
            progress->label, 100 * share, text_seconds(elapsed * (1 - share) / share).text);
    /* A log gets a line now and then, ever more rarely. */
    progress->due = now + (progress->on_terminal ? 0.25 : fmin(600, fmax(5, elapsed / 4)));
    progress->shown = true;
}

void progress_finish(Progress *progress) {
    if (progress->shown && progress->on_terminal) {
        fputs("\r\033[K", stderr);
    }
    progress->shown = false;
}
