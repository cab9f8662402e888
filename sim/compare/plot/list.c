#include "sim/compare/plot/kinds.h"

#include <math.h>

enum { FEW_ENTRIES = 24, MOST_ENTRIES = 48, WIDTH = 820, ROW_PIXELS = 22, GAP = 12 };

typedef struct {
    const Comparison *comparison;
    bool of_files, change;
    const Entry *entries[MOST_ENTRIES];
    size_t count; /* may be more than are kept */
} List;

static bool is_listed(const List *list, const Entry *entry) {
    return entry->place.from->results.of_files == list->of_files &&
           (!list->change || entry->base.row != NULL);
}

static Text label_of(const List *list, const Entry *entry, int width) {
    Text label =
        text_format("%s: %s", entry->place.from->name.text, entry_cells(entry).setting.text);
    if (list->comparison->sources.count > 1) {
        label = text_format("#%zu %s", entry->source + 1, label.text);
    }
    return lettering_wrap(label.text, TYPE_USUAL, width / 2);
}

static Text value_of(const List *list, const Entry *entry) {
    return list->change ? entry_cells(entry).change : entry_cells(entry).value;
}

/* Names a source above the first line that has it. */
static void add_source(Panel *panel, const List *list, const Entry *entry) {
    Text label = entry->place.point->label;
    if (list->comparison->sources.count > 1) {
        label = text_format("#%zu: %s", entry->source + 1, label.text);
    }
    label = lettering_wrap(label.text, TYPE_USUAL, panel->width * 7 / 8);
    panel_label(panel, label.text,
                text_format("screen across(8), first %d left font bold(13)",
                            panel->height + LINE_PIXELS / 2)
                    .text);
    panel->height += LINE_PIXELS * lettering_lines(label.text);
}

static void add_line(Panel *panel, const List *list, Quantity *quantity, const Entry *entry) {
    Text label = label_of(list, entry, panel->width);
    int y = panel->height + ROW_PIXELS / 2;
    panel->height += ROW_PIXELS + LINE_PIXELS * (lettering_lines(label.text) - 1);
    panel_label(panel, label.text, text_format("graph 0, first %d right offset -1, 0", y).text);
    panel_label(panel, value_of(list, entry).text,
                text_format("graph 1, first %d left offset 1, 0", y).text);
    fprintf(panel->figure->data, "%d\t%d", y, input_colour(list->comparison, entry->place.from));
    quantity_write_cells(quantity, panel, entry);
}

/* Each group of entries comes under the sources that it is the first to have. */
static void add_lines(Panel *panel, const List *list, Quantity *quantity) {
    const Entry *const *entries = list->entries;
    size_t count = min_u64(list->count, MOST_ENTRIES);
    for (size_t i = 0; i < count; i++) {
        bool starts_group = i == 0 || entries[i]->order[0] != entries[i - 1]->order[0];
        for (size_t j = i;
             starts_group && j < count && entries[j]->order[0] == entries[i]->order[0]; j++) {
            size_t earlier = 0;
            while (entries[earlier]->source != entries[j]->source) {
                earlier++;
            }
            if (earlier == j) {
                add_source(panel, list, entries[j]);
            }
        }
        add_line(panel, list, quantity, entries[i]);
    }
}

static Status write_panel(Panel *panel, const void *subject, size_t index) {
    const List *list = subject;
    Quantity quantity = quantity_make(list->of_files, list->change);
    (void)index;
    for (size_t i = 0; i < min_u64(list->count, MOST_ENTRIES); i++) {
        const Entry *entry = list->entries[i];
        int label = lettering_width(label_of(list, entry, panel->width).text, TYPE_USUAL);
        int value = lettering_width(value_of(list, entry).text, TYPE_USUAL);
        quantity_include(&quantity, entry);
        panel->left = (int)fmax(panel->left, GAP + fmin(label, panel->width / 2.0));
        panel->right = (int)fmax(panel->right, GAP + fmin(value, panel->width / 5.0));
    }
    quantity_write_axis(&quantity, panel, false);
    panel->script = "plots/compare/list.gp";
    panel->height = 0;
    fputs("# pixels from the top\tinput\tmean\tlow\thigh\t0 measured, 1 predicted, 2 bound\n",
          panel->figure->data);
    add_lines(panel, list, &quantity);
    figure_end_block(panel->figure);
    fprintf(panel->figure->script, "depth = %d\nlast_input = %zu\n", panel->height,
            list->comparison->inputs.count - 1);
    panel_note(panel, list->count > MOST_ENTRIES ? "These are the first rows only." : "");
    quantity_write_notes(&quantity, panel);
    return STATUS_OK;
}

Status compare_plot_list(Gallery *gallery, const Comparison *comparison, bool of_files,
                         bool has_other, Error *error) {
    static const char *const names[2][2] = {{"ratios", "ratio_changes"}, {"sizes", "size_changes"}};
    for (int change = 0; change < 2; change++) {
        List list = {.comparison = comparison, .of_files = of_files, .change = change};
        ARRAY_FOR_EACH(entry, &comparison->entries) {
            if (is_listed(&list, entry) && list.count++ < MOST_ENTRIES) {
                list.entries[list.count - 1] = entry;
            }
        }
        if (list.count == 0 || (has_other && list.count > FEW_ENTRIES)) {
            break;
        }
        TRY(comparison_panels(gallery, comparison, of_files,
                              (PanelFigure){.name = names[of_files][change],
                                            .subtitle = "",
                                            .width = WIDTH,
                                            .columns = 1,
                                            .count = 1,
                                            .subject = &list,
                                            .write = write_panel},
                              error));
    }
    return STATUS_OK;
}
