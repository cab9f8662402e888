#include "sim/cli/options.h"
#include "sim/pipeline/publish.h"

#include <unistd.h>

static void warn_of_searches(const Point *point) {
    for (const Search *search = point->searches; search < point->searches + SCHEME_COUNT;
         search++) {
        if (search->scheme != NULL) {
            notice("warning: the best M for %s takes trials to find, so it is left out",
                   search->scheme->name);
        }
    }
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    const char *path = arguments->operands.data[0];
    Config config;
    Campaign campaign = {0};
    Path folder;
    int lock = -1;
    Destination destination = {folder.text, arguments->line, 0,
                               arguments_has(arguments, &option_quiet)};
    TRY_OUT(options_config(arguments, path, &config, error));
    TRY_OUT(config_require_sources(&config, error));
    TRY_OUT(options_formats(arguments, &destination.formats, error));
    TRY_OUT(options_folder(arguments, path, "_bounds", &folder, error));
    TRY_OUT(campaign_init(&campaign, &config));
    TRY_OUT(folder_lock(folder.text, &lock, error));
    warn_of_searches(&campaign.points.data[0]);
    status = publish_campaign(&campaign, &destination, error);
    close(lock);
out:
    campaign_free(&campaign);
    config_free(&config);
    return status;
}

const Command command_bounds = {
    .name = "bounds",
    .operands = "CONFIG",
    .summary = "Evaluate the entropy bracket and the theorems for a config, drawing no trials.",
    .example = "simulate bounds configs/running_example.json -M 6:20",
    .options =
        (const Option *const[]){&option_out, &option_schemes, &option_anchors, &option_lengths,
                                &option_format, &option_no_plots, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
