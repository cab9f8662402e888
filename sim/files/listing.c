#include "sim/files/listing.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <search.h>
#include <string.h>
#include <unistd.h>

/* The paths still to visit, the next one last. No folder is held open, so depth has no limit. */
typedef ARRAY(char *) Stack;

typedef struct {
    uint64_t device, inode;
} Identity;

static int compare_identities(const void *a, const void *b) {
    return memcmp(a, b, sizeof(Identity));
}

/* Sets `*is_new` unless that file has come before. */
static Status remember(Listing *listing, const struct stat *found, bool *is_new) {
    Identity *identity = malloc(sizeof *identity);
    if (identity == NULL) {
        return STATUS_NO_MEMORY;
    }
    *identity = (Identity){found->st_dev, found->st_ino};
    Identity **kept = tsearch(identity, &listing->seen, compare_identities);
    *is_new = kept != NULL && *kept == identity;
    if (!*is_new) {
        free(identity);
    }
    return kept != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

/* Whether the glob matches the whole path, or what follows one of its slashes. */
static bool matches_tail(const char *glob, const char *path) {
    while (fnmatch(glob, path, FNM_PATHNAME) != 0) {
        if ((path = strchr(path, '/')) == NULL) {
            return false;
        }
        path++;
    }
    return true;
}

/* A folder is matched both with and without a slash at its end, but its slash is never taken to be
 * followed by an empty name, which a star would match. */
static Status check_excluded(const Listing *listing, const char *path, bool is_folder,
                             bool *excluded) {
    int length = (int)strlen(path);
    while (length > 1 && path[length - 1] == '/') {
        length--;
    }
    for (size_t i = 0; i < listing->exclude_count && !*excluded; i++) {
        const char *glob = listing->excludes[i];
        const char *slash = is_folder && glob[strlen(glob) - 1] == '/' ? "/" : "";
        char *spelled = NULL;
        if (asprintf(&spelled, "%.*s%s", length, path, slash) < 0) {
            return STATUS_NO_MEMORY;
        }
        *excluded = matches_tail(glob, spelled);
        free(spelled);
    }
    return STATUS_OK;
}

static Status skip(Listing *listing, const char *path, int cause) {
    TRY(ARRAY_RESERVE(&listing->skipped, listing->skipped.count + 1));
    Skipped *skipped = &listing->skipped.data[listing->skipped.count];
    *skipped = (Skipped){strdup(path), cause};
    listing->skipped.count += skipped->path != NULL;
    return skipped->path != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status push(Stack *stack, const char *folder, const char *name) {
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    TRY(ARRAY_RESERVE(stack, stack->count + 1));
    if (asprintf(&stack->data[stack->count], "%s%s%s", folder, slash, name) < 0) {
        return STATUS_NO_MEMORY;
    }
    stack->count++;
    return STATUS_OK;
}

static int by_falling_name(const void *a, const void *b) {
    return strcmp(*(char *const *)b, *(char *const *)a);
}

static Status push_entries(Listing *listing, const char *path, Stack *stack) {
    Status status = STATUS_OK;
    size_t first = stack->count;
    int file = input_open(path);
    DIR *folder = file >= 0 ? fdopendir(file) : NULL;
    if (folder == NULL) {
        status = skip(listing, path, errno);
        if (file >= 0) {
            close(file);
        }
        return status;
    }
    for (const struct dirent *entry = NULL; errno = 0, (entry = readdir(folder)) != NULL;) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            TRY_OUT(push(stack, path, entry->d_name));
        }
    }
    if (errno != 0) {
        TRY_OUT(skip(listing, path, errno));
    }
    if (stack->count > first) {
        qsort(stack->data + first, stack->count - first, sizeof *stack->data, by_falling_name);
    }
out:
    closedir(folder);
    return status;
}

static bool is_results_folder(const Listing *listing, const struct stat *found) {
    struct stat results;
    return S_ISDIR(found->st_mode) && listing->results_folder != NULL &&
           stat(listing->results_folder, &results) == 0 && same_file(found, &results);
}

/* Takes one path, which the user has named or which was found in a folder. */
static Status visit(Listing *listing, const char *path, bool is_named, Stack *stack, Error *error) {
    struct stat found = {0};
    bool excluded = false, is_new = false;
    int cause = (is_named ? input_stat(path, &found) : input_stat_link(path, &found)) ? 0 : errno;
    TRY(check_excluded(listing, path, S_ISDIR(found.st_mode), &excluded));
    if (excluded) {
        listing->excluded++;
        return STATUS_OK;
    }
    if (cause != 0) {
        return is_named && input_has_vanished(cause) ? input_refuse(path, cause, error)
                                                     : skip(listing, path, cause);
    }
    if (is_results_folder(listing, &found)) {
        return is_named ? FAIL(error, STATUS_BAD_INPUT,
                               "%s: is also the folder for the results; choose another --out",
                               input_name(path).text)
                        : STATUS_OK;
    }
    if (!is_named && !S_ISDIR(found.st_mode) && !S_ISREG(found.st_mode)) {
        listing->passed_over++;
        return STATUS_OK;
    }
    TRY(remember(listing, &found, &is_new));
    if (!is_new) {
        listing->hard_links++;
        return STATUS_OK;
    }
    if (S_ISDIR(found.st_mode)) {
        return push_entries(listing, path, stack);
    }
    Error unused;
    Status status = inputs_add_file(&listing->inputs, path, &unused);
    return status == STATUS_BAD_INPUT ? skip(listing, path, errno) : status;
}

static Status add_standard_input(Listing *listing, Error *error) {
    if (listing->has_standard_input) {
        return FAIL(error, STATUS_BAD_INPUT, "standard input can be read only once");
    }
    listing->has_standard_input = true;
    return inputs_add_file(&listing->inputs, "-", error);
}

Status listing_add(Listing *listing, const char *path, Error *error) {
    if (strcmp(path, "-") == 0) {
        return add_standard_input(listing, error);
    }
    Stack stack = {0};
    Status status = visit(listing, path, true, &stack, error);
    while (stack.count > 0) {
        char *next = stack.data[--stack.count];
        if (status == STATUS_OK) {
            status = visit(listing, next, false, &stack, error);
        }
        if (listing->progress != NULL) {
            progress_count(listing->progress, listing->inputs.files.count, false);
        }
        free(next);
    }
    free(stack.data);
    return status;
}

void listing_free(Listing *listing) {
    ARRAY_FOR_EACH(skipped, &listing->skipped) {
        free(skipped->path);
    }
    free(listing->skipped.data);
    tdestroy(listing->seen, free);
    inputs_free(&listing->inputs);
    *listing = (Listing){0};
}
