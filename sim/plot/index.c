#include "sim/plot/index.h"

#include "sim/base/embedded.h"
#include "sim/plot/gallery.h"

#include <ctype.h>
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

static void write_numbers(const Page *page, const cJSON *rows) {
    const cJSON *row = NULL, *cell = NULL;
    if (cJSON_GetArraySize(rows) == 0) {
        return;
    }
    fprintf(page->stream, "<details%s><summary>Numbers</summary><table>\n",
            cJSON_GetArraySize(rows) <= OPEN_TABLE_ROWS ? " open" : "");
    cJSON_ArrayForEach(row, rows) {
        const char *tag = row == rows->child ? "th" : "td";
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

static void write_figure(const Page *page, const cJSON *figure) {
    const char *const files[][2] = {
        {"svg", "SVG"}, {"pdf", "PDF"}, {"png", "PNG"}, {"gp", "script"}, {"dat", "data"}};
    const char *name = json_text(figure, "name");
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
    quote_html(json_text(figure, "caption"), page->stream);
    fputs("\n<span class=\"links\">\n", page->stream);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        write_link(page, text_format("%s.%s", name, files[i][0]).text, files[i][1]);
    }
    fputs("</span></figcaption>\n", page->stream);
    write_numbers(page, json_get(figure, "rows"));
    fputs("</figure>\n", page->stream);
}

static void write_section(const Page *page, const cJSON *gallery, size_t index) {
    const cJSON *item = NULL;
    fprintf(page->stream, "<section id=\"part%zu\">\n", index);
    quote_element("<h2>", json_text(gallery, "title"), "</h2>\n", page->stream);
    quote_element("<p>", json_text(gallery, "description"), "</p>\n", page->stream);
    quote_element("<pre>", json_text(gallery, "command"), "</pre>\n", page->stream);
    fputs("<p class=\"links\">\n", page->stream);
    cJSON_ArrayForEach(item, json_get(gallery, "links")) {
        write_link(page, json_text(item, "file"), json_text(item, "label"));
    }
    fputs("</p>\n", page->stream);
    cJSON_ArrayForEach(item, json_get(gallery, "figures")) {
        write_figure(page, item);
    }
    fputs("</section>\n", page->stream);
}

static void write_page(Page *page, const cJSON *galleries, const char *const *folders,
                       const char *note) {
    const cJSON *gallery = NULL;
    size_t index = 0;
    fputs(embedded_text("plots/index_head.html"), page->stream);
    quote_element("<p class=\"note\">", note != NULL ? note : "", "</p>\n", page->stream);
    fputs("<ol>\n", page->stream);
    cJSON_ArrayForEach(gallery, galleries) {
        quote_element(text_format("<li><a href=\"#part%zu\">", index++).text,
                      json_text(gallery, "title"), "</a></li>\n", page->stream);
    }
    fputs("</ol>\n", page->stream);
    index = 0;
    cJSON_ArrayForEach(gallery, galleries) {
        page->folder = folders[index];
        write_section(page, gallery, index++);
    }
    fputs("</body>\n</html>\n", page->stream);
}

Status index_write(const char *parent, const char *const *folders, size_t count, const char *note,
                   Error *error) {
    Status status = STATUS_OK;
    cJSON *galleries = cJSON_CreateArray();
    Output output;
    for (size_t i = 0; i < count; i++) {
        Path path;
        cJSON *gallery = NULL;
        TRY_OUT(path_join(&path, parent, folders[i], "/gallery.json", error));
        TRY_OUT(json_read(path.text, &gallery, error));
        json_add(galleries, NULL, gallery);
    }
    TRY_OUT(output_open_in(&output, parent, "index.html", error));
    write_page(&(Page){.stream = output.stream, .parent = parent}, galleries, folders, note);
    status = output_commit(&output, error);
out:
    cJSON_Delete(galleries);
    return status;
}
