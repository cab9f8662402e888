#include "sim/cli/options.h"
#include "sim/diagram/chain.h"
#include "sim/diagram/paper.h"
#include "sim/diagram/picture.h"

#include <unistd.h>

static Status show(const Diagram *diagram, Gallery *gallery, bool quiet, Error *error) {
    if (!quiet) {
        diagram_print(diagram, stdout);
    }
    return picture_draw(diagram, gallery, error);
}

static Status show_chain(Gallery *gallery, bool quiet, Error *error) {
    Chain chain;
    TRY(chain_measure(&chain, PAPER_OFFSET_L, error));
    if (!quiet) {
        puts("\n== offset_b");
        chain_print(&chain, stdout);
    }
    return chain_draw(&chain, gallery, error);
}

static Status show_paper(Gallery *gallery, bool quiet, Error *error) {
    for (PaperDiagram which = 0; which < PAPER_DIAGRAMS; which++) {
        Diagram diagram;
        Status status = paper_diagram(which, &diagram, error);
        if (status == STATUS_OK && !quiet) {
            printf("%s== %s (%s)\n", which > 0 ? "\n" : "", diagram.name,
                   diagram_setting_text(&diagram.panels[0].strip.setting).text);
        }
        status = status == STATUS_OK ? show(&diagram, gallery, quiet, error) : status;
        diagram_free(&diagram);
        TRY(status);
        if (which == PAPER_OFFSET) {
            TRY(show_chain(gallery, quiet, error));
        }
    }
    return STATUS_OK;
}

/* Leaves the diagram without panels if neither blocks nor a scheme are given. */
static Status read_blocks(const Arguments *arguments, Diagram *diagram, Error *error) {
    if (arguments->operands.count == 0) {
        return arguments_has(arguments, &option_scheme) || arguments_has(arguments, &option_M) ||
                       arguments_has(arguments, &option_D)
                   ? FAIL(error, STATUS_BAD_INPUT,
                          "diagram: --scheme, -M and -D need blocks to cut, such as 10011 0100")
                   : STATUS_OK;
    }
    Setting setting;
    TRY(options_setting(arguments, ANCHOR_ZEROS, &setting, error));
    TRY(diagram_add_panel(diagram, setting, arguments->operands.data, arguments->operands.count,
                          error));
    Panel *panel = &diagram->panels[0];
    const Strip *strip = &panel->strip;
    panel->shows_offsets = setting.period != 0;
    panel->title = text_format("Blocks: %zu, bits: %zu, chunks: %zu, distinct chunks: %zu",
                               strip->block_ends.count, (size_t)strip->bits.length,
                               strip->chunks.count, strip_distinct(strip));
    return STATUS_OK;
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Diagram typed = {.name = "blocks", .caption = "The given blocks, and the chunks they make."};
    bool quiet = arguments_has(arguments, &option_quiet), of_paper = arguments->operands.count == 0;
    unsigned formats = 0;
    Path folder;
    int lock = -1;
    TRY_OUT(read_blocks(arguments, &typed, error));
    TRY_OUT(options_formats(arguments, &formats, error));
    TRY_OUT(options_folder(arguments, of_paper ? "diagrams" : "blocks", "", &folder, error));
    if (formats != 0) {
        TRY_OUT(folder_lock(folder.text, &lock, error));
    }
    Gallery gallery = gallery_start(
        folder.text, formats, of_paper ? "The paper's diagrams" : "Blocks and their chunks",
        "Every cut, offset and label is computed by the simulator's own chunkers.",
        arguments->line);
    status = of_paper ? show_paper(&gallery, quiet, error) : show(&typed, &gallery, quiet, error);
    if (formats == 0) {
        gallery_free(&gallery);
        goto out;
    }
    status = gallery_finish(&gallery, status, error);
    close(lock);
    if (status == STATUS_OK && !quiet) {
        notice("wrote %s", folder.text);
    }
out:
    diagram_free(&typed);
    return status;
}

const Command command_diagram = {
    .name = "diagram",
    .operands = "[BLOCK]...",
    .summary = "Draw the paper's diagrams, or how a scheme cuts the given 0/1 blocks (up to 400 "
               "bits in all).",
    .example = "simulate diagram --scheme variable -M 2 100110110001 01110010 010011\n"
               "simulate diagram --out results/diagrams --format pdf,png",
    .options = (const Option *const[]){&option_scheme, &option_M, &option_D, &option_out,
                                       &option_format, &option_no_plots, &option_quiet, NULL},
    .most_operands = SIZE_MAX,
    .run = run,
};
