#include "sim/base/process/memory.h"

#include "sim/base/files.h"

#include <math.h>
#include <string.h>

/* The address space that glibc reserves for the arena of each thread that allocates. */
#define ARENA_BYTES 0x1p26

/* What the two versions of control groups call things. */
typedef struct {
    const char *name, *file_system;
    const char *controller; /* as /proc/self/cgroup lists it */
    const char *limit, *usage;
    const char *caches[2]; /* lines of memory.stat: the part of the usage that can be dropped */
} Hierarchy;

static const Hierarchy hierarchies[] = {
    {"cgroup v2",
     "cgroup2",
     "",
     "memory.max",
     "memory.current",
     {"active_file ", "inactive_file "}},
    {"cgroup v1",
     "cgroup",
     "memory",
     "memory.limit_in_bytes",
     "memory.usage_in_bytes",
     {"total_active_file ", "total_inactive_file "}},
};

/* Calls `matches` on each line of folder/name, without its newline, until it returns true. */
static bool find_line(const char *folder, const char *name,
                      bool (*matches)(char *line, void *context), void *context) {
    Path path;
    char *line = NULL;
    size_t room = 0;
    bool found = false;
    int length = snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    FILE *file = length < (int)sizeof path.text ? fopen(path.text, "re") : NULL;
    while (file != NULL && !found && getline(&line, &room, file) > 0) {
        line[strcspn(line, "\n")] = '\0';
        found = matches(line, context);
    }
    if (file != NULL) {
        fclose(file);
    }
    free(line);
    return found;
}

typedef struct {
    const char *prefix;
    double value;
} Field;

static bool read_field(char *line, void *context) {
    Field *field = context;
    size_t length = strlen(field->prefix);
    char *end = NULL;
    if (strncmp(line, field->prefix, length) != 0) {
        return false;
    }
    field->value = strtod(line + length, &end);
    return end > line + length;
}

/* The number after `prefix` on a line of the file, or `otherwise`. */
static double number_in(const char *folder, const char *name, const char *prefix,
                        double otherwise) {
    Field field = {prefix, 0};
    return find_line(folder, name, read_field, &field) ? field.value : otherwise;
}

/* The process's control group in one hierarchy. */
typedef struct {
    const Hierarchy *hierarchy;
    const char *root;
    Path name;    /* as in /slurm/job_7, and "" for the top */
    Path folder;  /* where its files are */
    size_t below; /* how much of the end of both lies below the mount point */
} Group;

static bool lists(char *list, const char *word) {
    const char *item = NULL;
    while ((item = strsep(&list, ",")) != NULL && strcmp(item, word) != 0) {
    }
    return item != NULL;
}

/* A line of /proc/self/cgroup is number:controllers:name. */
static bool read_group_name(char *line, void *context) {
    Group *group = context;
    (void)strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    if (line == NULL || !lists(controllers, group->hierarchy->controller)) {
        return false;
    }
    snprintf(group->name.text, sizeof group->name.text, "%s", strcmp(line, "/") == 0 ? "" : line);
    return true;
}

/* The fourth and fifth fields of a line of mountinfo say which group is mounted, and where. A
 * container often has its own group at the top. After " - " come the type, a source and options. */
static bool read_group_folder(char *line, void *context) {
    Group *group = context;
    const Hierarchy *hierarchy = group->hierarchy;
    char *fields[5], *tail = strstr(line, " - ");
    if (tail == NULL) {
        return false;
    }
    *tail = '\0';
    tail += strlen(" - ");
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        fields[i] = strsep(&line, " ");
    }
    const char *type = strsep(&tail, " ");
    (void)strsep(&tail, " ");
    if (fields[4] == NULL || strcmp(type, hierarchy->file_system) != 0 ||
        (hierarchy->controller[0] != '\0' && !lists(tail, hierarchy->controller))) {
        return false;
    }
    size_t top = strcmp(fields[3], "/") == 0 ? 0 : strlen(fields[3]);
    if (strncmp(group->name.text, fields[3], top) != 0) {
        return false;
    }
    const char *rest = group->name.text + top;
    group->below = strlen(rest);
    return (rest[0] == '/' || rest[0] == '\0') &&
           snprintf(group->folder.text, sizeof group->folder.text, "%s%s%s", group->root, fields[4],
                    rest) < (int)sizeof group->folder.text;
}

static Memory room_in(const Group *group) {
    const Hierarchy *hierarchy = group->hierarchy;
    const char *folder = group->folder.text;
    double limit = number_in(folder, hierarchy->limit, "", INFINITY);
    double used = number_in(folder, hierarchy->usage, "", 0);
    for (size_t i = 0; i < COUNT_OF(hierarchy->caches) && used > 0; i++) {
        used -= number_in(folder, "memory.stat", hierarchy->caches[i], 0);
    }
    return (Memory){fmax(0, limit - fmax(used, 0)),
                    text_format("%s limit of %.200s", hierarchy->name,
                                group->name.text[0] != '\0' ? group->name.text : "/")};
}

/* Moves to the group's parent, unless that is out of sight. */
static bool go_up(Group *group) {
    if (group->below == 0) {
        return false;
    }
    char *last = strrchr(group->name.text, '/');
    group->below -= strlen(last);
    *last = '\0';
    *strrchr(group->folder.text, '/') = '\0';
    return true;
}

static Memory room_in_groups(const char *root, const Hierarchy *hierarchy) {
    Memory least = {.bytes = INFINITY};
    Group group = {.hierarchy = hierarchy, .root = root};
    bool has_group = find_line(root, "proc/self/cgroup", read_group_name, &group) &&
                     find_line(root, "proc/self/mountinfo", read_group_folder, &group);
    for (; has_group; has_group = go_up(&group)) {
        least = memory_least(least, room_in(&group));
    }
    return least;
}

/* Arenas get a quarter of the address space at most: with one for each of 64 threads, a limit of
 * 4 GiB would leave nothing. */
unsigned memory_most_arenas(double address_limit) {
    return (unsigned)fmin(address_limit / 4 / ARENA_BYTES, 0x1p20);
}

/* Threads that are still to start take their stacks from both limits, and arenas from the first. */
static Memory room_in_process(const Process *process) {
    if (isinf(process->address_limit) && isinf(process->data_limit)) {
        return (Memory){.bytes = INFINITY};
    }
    const char *root = process->root, *status = "proc/self/status";
    double started = number_in(root, status, "Threads:", 1) - 1, all = process->threads - 1.0;
    double stacks = fmax(0, all - started) * process->stack_bytes;
    double arenas =
        fmax(0, fmin(all, memory_most_arenas(process->address_limit)) - started) * ARENA_BYTES;
    Memory address = {process->address_limit - 1024 * number_in(root, status, "VmSize:", 0) -
                          stacks - arenas,
                      {"ulimit -v"}};
    Memory data = {process->data_limit - 1024 * number_in(root, status, "VmData:", 0) - stacks,
                   {"ulimit -d"}};
    Memory least = memory_least(address, data);
    least.bytes = fmax(0, least.bytes);
    if (process->threads > 1) {
        text_append(&least.limit, ", with %u threads", process->threads);
    }
    return least;
}

MemoryLimits memory_limits(const Process *process) {
    Memory shared = {1024 * number_in(process->root, "proc/meminfo", "MemAvailable:", INFINITY),
                     {"free memory"}};
    for (size_t i = 0; i < COUNT_OF(hierarchies); i++) {
        shared = memory_least(shared, room_in_groups(process->root, &hierarchies[i]));
    }
    return (MemoryLimits){shared, room_in_process(process)};
}

Memory memory_least(Memory a, Memory b) {
    return b.bytes < a.bytes ? b : a;
}

Text memory_describe(Memory memory) {
    return text_format("%s (%s)", text_bytes(memory.bytes).text, memory.limit.text);
}

Status memory_require(Memory available, double bytes, const char *what, const char *advice,
                      Error *error) {
    if (bytes <= available.bytes) {
        return STATUS_OK;
    }
    return FAIL(error, STATUS_FAILED, "%s: needs about %s of memory, and %s is available (%s)%s",
                what, text_bytes(bytes).text, text_bytes(available.bytes).text,
                available.limit.text, advice);
}
