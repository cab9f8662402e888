#include "sim/plot/panel.h"

#include "sim/base/embedded.h"

#include <ctype.h>
#include <string.h>

enum {
    EDGE = 8,          /* around everything */
    HEADING_LINE = 24, /* the others are LINE_PIXELS */
    TICS_BELOW = 22,
    KEY_SAMPLE = 40, /* from an entry's start to its text */
    KEY_GAP = 14,
    LEAST_HEIGHT = 200,
    MOST_HEIGHT = 330
};

#define PARTIAL "PARTIAL: the run did not finish"

void panel_key(Panel *panel, bool drawn, const char *text) {
    if (panel->key_count < PANEL_MOST_KEYS) {
        panel->keys[panel->key_count++] = text_format("%s", drawn ? text : "");
    }
}

void panel_note(Panel *panel, const char *text) {
    if (*text != '\0') {
        text_append(&panel->notes, "%s\n", text);
    }
}

static void write_label(Figure *figure, const char *text, const char *place) {
    if (*text != '\0') {
        fputs("set label ", figure->script);
        lettering_quote(text, figure->script);
        fprintf(figure->script, " at %s noenhanced front\n", place);
    }
}

void panel_label(Panel *panel, const char *text, const char *place) {
    write_label(panel->figure, text, place);
}

/* From the panel's left edge to its axes. */
static int left_margin(const Panel *panel) {
    return EDGE + (*panel->y_label.text != '\0' ? LINE_PIXELS : 0) + panel->left;
}

int panel_inner_width(const Panel *panel) {
    return panel->width - left_margin(panel) - panel->right - EDGE;
}

typedef struct {
    int x, y, width; /* y moves down as things are added */
} Place;

/* `style` is in gnuplot's words, and `line` is the distance between lines. */
static void add_text(Figure *figure, Place *place, const char *text, int size, int line,
                     const char *style) {
    /* Bold type is up to a tenth wider. */
    Text lines = lettering_wrap(text, size, place->width * (size > TYPE_USUAL ? 9 : 10) / 10);
    write_label(figure, lines.text,
                text_format("screen across(%d), screen down(%d) left %s", place->x,
                            place->y + line / 2, style)
                    .text);
    place->y += line * lettering_lines(lines.text);
}

static int within(int value, int least, int most) {
    return value < least ? least : value > most ? most : value;
}

/* In as few rows as the widest entry allows, filled evenly. */
static void add_key(const Panel *panel, Place *place) {
    Figure *figure = panel->figure;
    int widest = 1, shown = 0, column = 0, lines = 0;
    for (size_t i = 0; i < panel->key_count; i++) {
        int width = KEY_SAMPLE + lettering_width(panel->keys[i].text, TYPE_USUAL) + KEY_GAP;
        widest = width > widest ? width : widest;
        shown += *panel->keys[i].text != '\0';
    }
    int columns = within((place->width + KEY_GAP) / widest, 1, PANEL_MOST_KEYS);
    int rows = within((shown + columns - 1) / columns, 1, PANEL_MOST_KEYS);
    columns = (shown + rows - 1) / rows;
    fprintf(figure->script, "keys = %zu\narray key[keys]; array key_x[keys]; array key_y[keys]\n",
            max_u64(panel->key_count, 1));
    for (size_t i = 0; i < panel->key_count; i++) {
        Text text = lettering_wrap(panel->keys[i].text, TYPE_USUAL, place->width - KEY_SAMPLE);
        if (*text.text != '\0' && column == columns) {
            place->y += LINE_PIXELS * lines;
            column = lines = 0;
        }
        figure_set_text(figure, text_format("key[%zu]", i + 1).text, text.text);
        fprintf(figure->script, "key_x[%zu] = across(%d); key_y[%zu] = down(%d)\n", i + 1,
                place->x + column * widest + KEY_SAMPLE, i + 1, place->y + LINE_PIXELS / 2);
        column += *text.text != '\0';
        lines = *text.text != '\0' ? lettering_lines(text.text) : lines;
    }
    place->y += LINE_PIXELS * lines;
}

/* Writes what surrounds the axes and then the panel's script. Returns where the panel ends. */
static int add_panel(Panel *panel, int x, int top) {
    Figure *figure = panel->figure;
    int left = x + left_margin(panel), inner = panel_inner_width(panel);
    Place place = {left, top, x + panel->width - EDGE - left};
    add_text(figure, &place, panel->alone ? "" : panel->title.text, TYPE_PANEL, LINE_PIXELS + 2,
             text_format("font bold(%d) textcolor rgb %s", TYPE_PANEL,
                         panel->scheme == NO_SCHEME
                             ? "ink"
                             : text_format("scheme_colour(%d)", panel->scheme).text)
                 .text);
    place.y += EDGE;
    fprintf(figure->script,
            "set margins at screen across(%d), at screen across(%d), at screen down(%d), at "
            "screen down(%d)\n",
            left, left + inner, place.y + panel->height, place.y);
    write_label(figure, panel->y_label.text,
                text_format("screen across(%d), graph 0.5 center rotate by 90", x + EDGE + 6).text);
    place.y += panel->height + (panel->below > TICS_BELOW ? panel->below : TICS_BELOW);
    write_label(figure, panel->x_label.text,
                text_format("graph 0.5, screen down(%d) center", place.y + LINE_PIXELS / 2).text);
    place = (Place){x + EDGE, place.y + LINE_PIXELS + EDGE, panel->width - 2 * EDGE};
    add_key(panel, &place);
    for (char *rest = panel->notes.text; rest != NULL;) {
        add_text(figure, &place, strsep(&rest, "\n"), TYPE_USUAL, LINE_PIXELS, "");
    }
    fprintf(figure->script, "\n%s\n%s", embedded_text(panel->script),
            embedded_text("plots/panel_end.gp"));
    return place.y + EDGE;
}

static int add_headings(Figure *figure, const PanelFigure *panels, bool untitled) {
    Place place = {EDGE, untitled && !panels->partial ? 0 : EDGE, figure->width - 2 * EDGE};
    if (!untitled) {
        add_text(figure, &place, panels->title, TYPE_HEADING, HEADING_LINE,
                 text_format("font bold(%d)", TYPE_HEADING).text);
        add_text(figure, &place, panels->subtitle, TYPE_USUAL, LINE_PIXELS, "");
    }
    add_text(figure, &place, panels->partial ? PARTIAL : "", TYPE_USUAL, LINE_PIXELS, "");
    return place.y + (place.y > 0 ? EDGE : 0);
}

/* The panels from `first` to before `end`, as one figure. */
static Status draw(Gallery *gallery, const PanelFigure *panels, const char *name, size_t first,
                   size_t end, Error *error) {
    const Look *look = &gallery->look;
    int width = look->width > 0 ? look->width : panels->width;
    int columns = within(width / LEAST_PANEL_PIXELS, 1, look->panel != NULL ? 1 : panels->columns);
    Figure figure;
    TRY(figure_start(&figure, name, width, 0));
    figure_add_row(&figure, panels->table_heading);
    fprintf(figure.script, "%s\n", embedded_text("plots/panels.gp"));
    int top = figure.height = add_headings(&figure, panels, look->untitled);
    for (size_t index = first; index < end; index++) {
        int column = (int)((index - first) % (size_t)columns);
        Panel panel = {.figure = &figure,
                       .width = width / columns,
                       .alone = look->panel != NULL,
                       .scheme = NO_SCHEME,
                       .right = EDGE,
                       .height = within(width / columns / 2, LEAST_HEIGHT, MOST_HEIGHT)};
        fprintf(figure.script, "\n# Panel %zu\nblock = %d\n", index - first + 1, figure.blocks);
        Status status = panels->write(&panel, panels->subject, index);
        if (status != STATUS_OK) {
            (void)figure_close(&figure);
            figure_free(&figure);
            return status;
        }
        top = column == 0 && index > first ? figure.height + EDGE : top;
        int bottom = add_panel(&panel, column * panel.width, top);
        figure.height = bottom > figure.height ? bottom : figure.height;
    }
    return gallery_draw(gallery, &figure, "plots/panels_end.gp", panels->caption, error);
}

static Text plain_name(const PanelFigure *panels, size_t index) {
    Text name = text_format("%s", panels->name);
    if (panels->panel_name != NULL) {
        text_append(&name, "_%.100s", panels->panel_name(panels->subject, index).text);
    }
    for (char *at = name.text; *at != '\0'; at++) {
        *at = (char)(isascii(*at) && isalnum(*at) ? *at : '_');
    }
    return name;
}

/* With a number if an earlier panel has the same. */
static Text panel_name(const PanelFigure *panels, size_t index) {
    Text name = plain_name(panels, index);
    size_t number = 1;
    for (size_t other = 0; other < index; other++) {
        number += strcmp(plain_name(panels, other).text, name.text) == 0;
    }
    return number > 1 ? text_format("%s_%zu", name.text, number) : name;
}

Status panels_draw(Gallery *gallery, const PanelFigure *panels, Error *error) {
    const char *wanted = gallery->look.panel;
    if (wanted == NULL) {
        return panels->count > 0 ? draw(gallery, panels, panels->name, 0, panels->count, error)
                                 : STATUS_OK;
    }
    gallery->figure_count += panels->count > 0;
    for (size_t index = 0; index < panels->count; index++) {
        Text name = panel_name(panels, index);
        names_add(&gallery->panel_names, name.text);
        if (strcmp(wanted, name.text) == 0 || strcmp(wanted, panels->name) == 0 ||
            strcmp(wanted, ALL_PANELS) == 0) {
            TRY(draw(gallery, panels, name.text, index, index + 1, error));
        }
    }
    return STATUS_OK;
}
