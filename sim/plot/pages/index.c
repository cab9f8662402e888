#include "sim/plot/pages/index.h"

#include "sim/base/files.h"
#include "sim/plot/manifest.h"
#include "sim/plot/pages/html.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { OPEN_TABLE_ROWS = 12 };

typedef struct {
    FILE *stream;
    const char *parent;
    const char *folder; /* this and the gallery are of the section being written */
    const Manifest *gallery;
} Page;

static void write_prose(const Manifest *gallery, const char *text, FILE *stream) {
    html_prose_with_names(text, gallery->names.data, gallery->names.count, stream);
}

static void write_address(const Page *page, const char *file) {
    const char *const parts[] = {"./", page->folder, "/", file};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        for (const char *at = parts[i]; *at != '\0'; at++) {
            bool plain = isalnum((unsigned char)*at) || strchr("./_-", *at) != NULL;
            fprintf(page->stream, plain ? "%c" : "%%%02X", (unsigned char)*at);
        }
    }
}

static bool has_file(const Page *page, const char *file) {
    Path path;
    Error unused;
    return path_join(&path, page->parent, page->folder, text_format("/%s", file).text, &unused) ==
               STATUS_OK &&
           access(path.text, F_OK) == 0;
}

static void write_link(const Page *page, const char *file, const char *label) {
    if (has_file(page, file)) {
        fputs("<a href=\"", page->stream);
        write_address(page, file);
        quote_element("\">", *label != '\0' ? label : file, "</a>\n", page->stream);
    }
}

static void write_numbers(const Page *page, const ManifestFigure *figure) {
    const cJSON *row = NULL, *cell = NULL;
    int rows = cJSON_GetArraySize(figure->rows);
    if (rows == 0) {
        return;
    }
    fprintf(page->stream, "<details%s><summary>Numbers</summary><div class=\"scrolls\"><table>\n",
            rows <= OPEN_TABLE_ROWS ? " open" : "");
    cJSON_ArrayForEach(row, figure->rows) {
        const char *tag = row == figure->rows->child ? "th" : "td";
        fputs("<tr>", page->stream);
        cJSON_ArrayForEach(cell, row) {
            fprintf(page->stream, "<%s>", tag);
            write_prose(page->gallery, cJSON_IsString(cell) ? cell->valuestring : "", page->stream);
            fprintf(page->stream, "</%s>", tag);
        }
        fputs("</tr>\n", page->stream);
    }
    fputs("</table></div></details>\n", page->stream);
}

static void write_figure(const Page *page, const ManifestFigure *figure) {
    const char *const files[][2] = {
        {"svg", "SVG"}, {"pdf", "PDF"}, {"png", "PNG"}, {"gp", "script"}, {"dat", "data"}};
    const char *name = figure->name;
    Text picture = text_format("%s.svg", name);
    fputs("<figure>\n", page->stream);
    if (has_file(page, picture.text)) {
        fputs("<div class=\"scrolls\" tabindex=\"0\"><img src=\"", page->stream);
        write_address(page, picture.text);
        quote_element("\" alt=\"", picture.text, "\"></div>\n", page->stream);
    } else {
        fputs("<p class=\"note\">This figure was not drawn: gnuplot is needed.</p>\n",
              page->stream);
    }
    fputs("<figcaption>", page->stream);
    write_prose(page->gallery, figure->caption, page->stream);
    fputs("\n<span class=\"links\">\n", page->stream);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        write_link(page, text_format("%s.%s", name, files[i][0]).text, files[i][1]);
    }
    fputs("</span></figcaption>\n", page->stream);
    write_numbers(page, figure);
    fputs("</figure>\n", page->stream);
}

static void write_section(const Page *page, size_t index) {
    const Manifest *gallery = page->gallery;
    fprintf(page->stream, "<section id=\"part%zu\">\n", index);
    quote_element("<h2>", gallery->title, "</h2>\n", page->stream);
    if (*gallery->description != '\0') {
        fputs("<p>", page->stream);
        write_prose(gallery, gallery->description, page->stream);
        fputs("</p>\n", page->stream);
    }
    quote_element("<pre>", gallery->command, "</pre>\n", page->stream);
    fputs("<p class=\"links\">\n", page->stream);
    ARRAY_FOR_EACH(item, &gallery->links) {
        write_link(page, item->file, item->label);
    }
    fputs("</p>\n", page->stream);
    ARRAY_FOR_EACH(item, &gallery->figures) {
        write_figure(page, item);
    }
    fputs("</section>\n", page->stream);
}

/* The title, as a link to its section, and then its findings if they are wanted. */
static void write_entry(const Manifest *gallery, size_t index, bool with_findings, FILE *stream) {
    quote_element(text_format("<a href=\"#part%zu\">", index).text, gallery->title, "</a>", stream);
    for (size_t i = 0; with_findings && i < gallery->findings.count; i++) {
        fputs(i == 0 ? ": " : " ", stream);
        write_prose(gallery, gallery->findings.data[i], stream);
    }
    if (with_findings && gallery->checks.violated > 0) {
        fprintf(stream, " <b>Checks violated here: %" PRIu64 ".</b>", gallery->checks.violated);
    }
}

/* The page opens with the first folder, any audit, and any folder
 * with a violation. The findings of the others are in the list of contents. */
static bool is_headline(const Manifest *galleries, size_t index) {
    const Manifest *gallery = &galleries[index];
    bool is_audit =
        gallery->links.count > 0 && strcmp(gallery->links.data[0].file, AUDIT_PAGE) == 0;
    return gallery->checks.violated > 0 ||
           (gallery->findings.count > 0 && (index == 0 || is_audit));
}

static void write_found(const Manifest *galleries, size_t count, FILE *stream) {
    ManifestChecks all = {0};
    bool has_headline = false;
    for (size_t i = 0; i < count; i++) {
        all.held += galleries[i].checks.held;
        all.inconclusive += galleries[i].checks.inconclusive;
        all.violated += galleries[i].checks.violated;
        has_headline |= is_headline(galleries, i);
    }
    uint64_t checks = all.held + all.inconclusive + all.violated;
    if (!has_headline && checks == 0) {
        return;
    }
    fputs("<div id=\"found\">\n<h2>What was found</h2>\n", stream);
    for (size_t i = 0; i < count; i++) {
        if (is_headline(galleries, i)) {
            fputs("<p>", stream);
            write_entry(&galleries[i], i, true, stream);
            fputs("</p>\n", stream);
        }
    }
    if (checks > 0) {
        fprintf(stream,
                "<p>Checks of a measured ratio against a bound, over all the runs below: %" PRIu64
                " hold, %" PRIu64 " inconclusive, %" PRIu64 " violated.</p>\n",
                all.held, all.inconclusive, all.violated);
    }
    fputs("</div>\n", stream);
}

static void write_page(Page *page, const Manifest *galleries, const char *const *folders,
                       size_t count, const char *note) {
    html_start("Deduplication, measured", page->stream);
    fputs("<p>Exact code lengths for the source and the schemes of " PAPER_HTML ". ", page->stream);
    html_prose("",
               "R/R* is a scheme's expected code length over that of the optimal code, so 1 is "
               "the best possible. The source is B blocks, each one of A random symbols of L bits; "
               "chunks are cut every D bits, or at anchors of M zeros.",
               "</p>\n", page->stream);
    quote_element("<p class=\"note\">", note != NULL ? note : "", "</p>\n", page->stream);
    write_found(galleries, count, page->stream);
    fputs("<p>The command under each heading remakes its figures.</p>\n<ol>\n", page->stream);
    for (size_t i = 0; i < count; i++) {
        fputs("<li>", page->stream);
        write_entry(&galleries[i], i, !is_headline(galleries, i), page->stream);
        fputs("</li>\n", page->stream);
    }
    fputs("</ol>\n", page->stream);
    for (size_t i = 0; i < count; i++) {
        page->folder = folders[i];
        page->gallery = &galleries[i];
        write_section(page, i);
    }
    html_end(page->stream);
}

Status index_write(const char *parent, const char *const *folders, size_t count, const char *note,
                   Error *error) {
    Status status = STATUS_OK;
    Manifest *galleries = array_zeroed(count, sizeof *galleries);
    Output output;
    if (galleries == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        Path folder;
        TRY_OUT(path_join(&folder, parent, folders[i], "", error));
        TRY_OUT(manifest_read(&galleries[i], folder.text, error));
    }
    TRY_OUT(output_open_in(&output, parent, "index.html", error));
    write_page(&(Page){.stream = output.stream, .parent = parent}, galleries, folders, count, note);
    status = output_commit(&output, error);
out:
    for (size_t i = 0; i < count; i++) {
        manifest_free(&galleries[i]);
    }
    free(galleries);
    return status;
}
