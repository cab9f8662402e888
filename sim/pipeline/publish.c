#include "sim/pipeline/publish.h"

#include "sim/base/process/machine.h"
#include "sim/plot/figures.h"
#include "sim/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

Status publish_results(const Results *results, const Destination *destination, Error *error) {
    size_t violated = results_violations(results);
    TRY(results_write(results, destination->folder, error));
    TRY(table_write_csv(results, destination->folder, error));
    TRY(figures_draw(results, destination->folder, destination->formats, destination->command,
                     error));
    if (!destination->quiet) {
        table_print(results, stdout);
        putchar('\n');
        notice("results are in %s", destination->folder);
    }
    if (violated > 0) {
        return FAIL(error, STATUS_VIOLATED, "%zu check%s violated; see %s/results.json", violated,
                    violated == 1 ? " is" : "s are", destination->folder);
    }
    return STATUS_OK;
}

Status publish_campaign(const Campaign *campaign, const Destination *destination, Error *error) {
    Status status = STATUS_OK;
    Results results;
    TRY_OUT(results_of_campaign(&results, campaign));
    status = publish_results(&results, destination, error);
out:
    results_free(&results);
    return status;
}

Status publish_run(const Queue *queue, const Destination *destination, double seconds,
                   Error *error) {
    char host[256] = "", finished[32] = "";
    struct rusage usage = {0};
    struct tm now;
    (void)gethostname(host, sizeof host - 1);
    (void)getrusage(RUSAGE_SELF, &usage);
    strftime(finished, sizeof finished, "%FT%TZ", gmtime_r(&(time_t){time(NULL)}, &now));
    cJSON *root = cJSON_CreateObject();
    json_add_text(root, "version", VERSION);
    json_add_text(root, "command", destination->command);
    json_add_text(root, "host", host);
    json_add_text(root, "finished", finished);
    json_add_number(root, "seconds", round(1000 * seconds) / 1000);
    json_add_count(root, "peak_memory_bytes", 1024 * (uint64_t)usage.ru_maxrss);
    json_add_text(root, "engine",
                  queue->used_blocks   ? (queue->used_stream ? "blocks and stream" : "blocks")
                  : queue->used_stream ? "stream"
                                       : NULL);
    json_add_text(root, "simd", simd_name(queue->method.simd));
    json_add_count(root, "threads", queue->threads);
    json_add_count(root, "ranks", queue->ranks);
    json_add_count(root, "encodings_computed", queue->computed);
    json_add_count(root, "encodings_by_other_ranks", queue->computed - queue->computed_here);
    json_add_number(root, "wrong_count_probability", queue->computed > 0 ? queue->risk : NAN);
    Status status = json_write(root, destination->folder, "run.json", error);
    cJSON_Delete(root);
    return status;
}

Status publish_outlook(Campaign *campaign, Queue *queue) {
    const char *row = "%5s  %-6s  %10s  %9s  %9s  %s\n";
    double cores = (double)queue->threads * queue->ranks, seconds = 0, memory = 0;
    printf(row, "point", "engine", "encodings", "memory", "time", "source");
    for (size_t i = 0; i < campaign->points.count; i++) {
        Outlook outlook;
        TRY(campaign_outlook(campaign, queue, i, &outlook));
        printf(row, text_format("%zu", i).text, outlook.engine ? outlook.engine->name : "done",
               text_format("%" PRIu64, outlook.encodings).text, text_bytes(outlook.memory).text,
               text_seconds(outlook.seconds / cores).text,
               source_describe(campaign->points.data[i].source).text);
        seconds += outlook.seconds / cores;
        memory = fmax(memory, outlook.memory);
    }
    printf("In all, by rough estimate: %s on %.0f core%s, and %s of the %s available.\n",
           text_seconds(seconds).text, cores, cores == 1 ? "" : "s",
           text_bytes(memory + campaign_bookkeeping_memory(campaign)).text,
           text_bytes(machine_memory()).text);
    puts(
        "An encoding is one trial under one setting. Those in the checkpoint are left out, and so\n"
        "is what a search for the best M or a precision target may go on to need.");
    return STATUS_OK;
}
