#include "sim/pipeline/source_outlook.h"

#include "sim/analysis/predicted.h"
#include "sim/base/process/machine.h"
#include "sim/base/terminal.h"
#include "sim/run/outlook.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* Estimating, writing and plotting, measured on one core. */
#define SECONDS_PER_ROW 1.5e-4
#define SECONDS_PER_ENCODING 1e-6

enum { TIMED_PREDICTIONS = 32 };

typedef struct {
    const Campaign *campaign;
    Outlook outlook;
} DryRun;

static bool fill_row(const void *context, size_t index, Text *cells) {
    const DryRun *dry = context;
    const PointOutlook *point = &dry->outlook.points.data[index];
    const Text line[] = {
        text_format("%zu", index),
        text_format("%s", point->engine != NULL ? point->engine : "done"),
        text_format("%" PRIu64, point->encodings),
        text_bytes(point->memory),
        text_seconds(point->seconds),
        source_describe(dry->campaign->points.data[index].subject.source),
    };
    memcpy(cells, line, sizeof line);
    return true;
}

/* What a prediction takes depends on the source, so some are timed. */
static double seconds_per_prediction(const Campaign *campaign) {
    double start = outlook_processor_seconds();
    for (size_t i = 0; i < TIMED_PREDICTIONS; i++) {
        const Point *point = &campaign->points.data[i * campaign->points.count / TIMED_PREDICTIONS];
        if (point->settings.count > 0) {
            (void)predicted_for(&point->subject, &point->settings.data[i % point->settings.count],
                                &(Prediction){0});
        }
    }
    return (outlook_processor_seconds() - start) / TIMED_PREDICTIONS;
}

/* From the last trial to the last plot. Only rank 0 works then, and its threads share the points.
 */
static double concluding_seconds(const Campaign *campaign, double threads) {
    CampaignSize size = campaign_size(campaign);
    return size.rows * SECONDS_PER_ROW +
           size.encodings * SECONDS_PER_ENCODING / fmin(threads, size.rows) +
           size.rows * seconds_per_prediction(campaign) / fmin(threads, size.points);
}

/* The program, the config, the points and what the checkpoint had. The peak that getrusage gives
 * would include whatever started the program. */
static double resident_bytes(void) {
    Bytes text = {0};
    const char *pages = file_read("/proc/self/statm", BUFSIZ, &text, &(Error){""}) == STATUS_OK
                            ? strchr(text.data, ' ')
                            : NULL;
    double bytes = pages != NULL ? strtod(pages, NULL) * (double)sysconf(_SC_PAGESIZE) : 0;
    free(text.data);
    return bytes;
}

static double peak_memory(const DryRun *dry) {
    CampaignSize size = campaign_size(dry->campaign);
    size.encodings = 0; /* for those that are yet to come, in strata and searches too */
    ARRAY_FOR_EACH(point, &dry->outlook.points) {
        size.encodings += (double)point->encodings;
    }
    return resident_bytes() + campaign_tally_memory(size) +
           fmax(dry->outlook.memory, campaign_result_memory(size));
}

static void print_total(const DryRun *dry, double seconds, FILE *stream) {
    const Outlook *outlook = &dry->outlook;
    double cores = outlook->threads * outlook->ranks;
    double memory = peak_memory(dry);
    Text most = text_seconds(seconds + outlook->further_seconds);
    terminal_line(
        stream, "In all, by rough estimate: %s on %.0f core%s, and %s of memory; %s is available.",
        text_seconds(seconds).text, cores, cores == 1 ? "" : "s", text_bytes(memory).text,
        memory_describe(machine_available()).text);
    if (strcmp(most.text, text_seconds(seconds).text) != 0) {
        terminal_line(
            stream,
            "Up to %s, if the first trials leave the best M in doubt or the precision short.",
            most.text);
    }
    terminal_line(
        stream,
        "An encoding is one trial under one setting. Those in the checkpoint are left out.");
}

Status source_outlook_print(Campaign *campaign, Queue *queue, FILE *stream) {
    static const TerminalColumn columns[] = {
        {"point", .flush_right = true, .names_row = true},
        {.heading = "engine"},
        {"encodings", .flush_right = true},
        {"memory", .flush_right = true},
        {"time", .flush_right = true},
        {"source", .wraps = true},
    };
    Status status = STATUS_OK;
    DryRun dry = {.campaign = campaign};
    double seconds = outlook_processor_seconds(); /* which a run would have spent too */
    TRY_OUT(outlook_make(&dry.outlook, campaign, queue));
    seconds += dry.outlook.seconds + concluding_seconds(campaign, dry.outlook.threads);
    terminal_table(
        &(TerminalTable){columns, COUNT_OF(columns), campaign->points.count, fill_row, &dry},
        stream);
    print_total(&dry, seconds, stream);
out:
    free(dry.outlook.points.data);
    return status;
}
