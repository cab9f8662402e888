/* A file beyond the 2 GiB at which cJSON's printer stops. It takes that much disk and memory. */
#include "sim/base/files.h"
#include "sim/base/json.h"
#include "sim/base/text.h"
#include "tests/support/support.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OBJECTS = 2100, PADDING = 1 << 20 };

static void fill(const void *padded, size_t index, cJSON *object) {
    cJSON_AddRawToObject(object, "padded", padded);
    json_add_counts(object, "bits", (uint64_t[]){index, UINT64_MAX - index}, 2);
}

static void a_file_above_2_GiB_is_written_and_read_back(void **state) {
    (void)state;
    char folder[] = "/tmp/dedup-json-XXXXXX", *padded = NULL;
    cJSON *root = cJSON_CreateObject(), *read = NULL;
    const cJSON *object = NULL;
    struct stat found;
    Error error;
    require(mkdtemp(folder) != NULL && asprintf(&padded, "%*d", PADDING, 7) > 0);
    Text path = text_format("%s/large.json", folder);
    JsonLongList list = {cJSON_AddArrayToObject(root, "points"), OBJECTS, fill, padded};
    assert_ok(json_write_long(root, list, folder, "large.json", &error));
    require(stat(path.text, &found) == 0);
    Status status = json_read_long(path.text, "bits", &read, &error);
    require(unlink(path.text) == 0 && rmdir(folder) == 0);
    assert_ok(status);
    assert_true(found.st_size > INT32_MAX);
    uint64_t index = 0;
    cJSON_ArrayForEach(object, json_get(read, "points")) {
        assert_string_equal(json_text(object, "bits"),
                            text_format("%" PRIu64 ", %" PRIu64, index, UINT64_MAX - index).text);
        index++;
    }
    assert_int_equal(index, OBJECTS);
    cJSON_Delete(root);
    cJSON_Delete(read);
    free(padded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_above_2_GiB_is_written_and_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
