#include "sim/plot/index.h"

#include "sim/base/embedded.h"
#include "sim/base/files.h"
#include "sim/plot/manifest.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

enum { OPEN_TABLE_ROWS = 12 };

typedef struct {
    FILE *stream;
    const char *parent;
    const char *folder; /* of the section being written */
} Page;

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
    fprintf(page->stream, "<details%s><summary>Numbers</summary><table>\n",
            rows <= OPEN_TABLE_ROWS ? " open" : "");
    cJSON_ArrayForEach(row, figure->rows) {
        const char *tag = row == figure->rows->child ? "th" : "td";
        fputs("<tr>", page->stream);
        cJSON_ArrayForEach(cell, row) {
            fprintf(page->stream, "<%s>", tag);
            quote_html(cJSON_IsString(cell) ? cell->valuestring : "", page->stream);
            fprintf(page->stream, "</%s>", tag);
        }
        fputs("</tr>\n", page->stream);
    }
    fputs("</table></details>\n", page->stream);
}

static void write_figure(const Page *page, const ManifestFigure *figure) {
    const char *const files[][2] = {
        {"svg", "SVG"}, {"pdf", "PDF"}, {"png", "PNG"}, {"gp", "script"}, {"dat", "data"}};
    const char *name = figure->name;
    Text picture = text_format("%s.svg", name);
    fputs("<figure>\n", page->stream);
    if (has_file(page, picture.text)) {
        fputs("<img src=\"", page->stream);
        write_address(page, picture.text);
        quote_element("\" alt=\"", picture.text, "\">\n", page->stream);
    } else {
        fputs("<p class=\"note\">This figure was not drawn: gnuplot is needed.</p>\n",
              page->stream);
    }
    fputs("<figcaption>", page->stream);
    quote_html(figure->caption, page->stream);
    fputs("\n<span class=\"links\">\n", page->stream);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        write_link(page, text_format("%s.%s", name, files[i][0]).text, files[i][1]);
    }
    fputs("</span></figcaption>\n", page->stream);
    write_numbers(page, figure);
    fputs("</figure>\n", page->stream);
}

static void write_section(const Page *page, const Manifest *gallery, size_t index) {
    fprintf(page->stream, "<section id=\"part%zu\">\n", index);
    quote_element("<h2>", gallery->title, "</h2>\n", page->stream);
    quote_element("<p>", gallery->description, "</p>\n", page->stream);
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

static void write_page(Page *page, const Manifest *galleries, const char *const *folders,
                       size_t count, const char *note) {
    fputs(embedded_text("plots/index_head.html"), page->stream);
    quote_element("<p class=\"note\">", note != NULL ? note : "", "</p>\n", page->stream);
    fputs("<ol>\n", page->stream);
    for (size_t i = 0; i < count; i++) {
        quote_element(text_format("<li><a href=\"#part%zu\">", i).text, galleries[i].title,
                      "</a></li>\n", page->stream);
    }
    fputs("</ol>\n", page->stream);
    for (size_t i = 0; i < count; i++) {
        page->folder = folders[i];
        write_section(page, &galleries[i], i);
    }
    fputs("</body>\n</html>\n", page->stream);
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
