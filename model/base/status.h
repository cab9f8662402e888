/* Status codes and error messages, shared by every layer. */
#ifndef MODEL_BASE_STATUS_H
#define MODEL_BASE_STATUS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

/* The first four are the program's exit statuses. The last two need no message and exit with 1. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_VIOLATED = 3,
    STATUS_NO_MEMORY,
    STATUS_INTERRUPTED
} Status;

/* One line for the user, without a newline: the file, the place and the cause. */
typedef struct {
    char message[2048];
} Error;

/* Formats the message and evaluates to `status`. */
#define FAIL(error, status, ...)                                                                   \
    ((void)snprintf((error)->message, sizeof((error)->message), __VA_ARGS__), (Status)(status))

/* Returns the status of `call` unless it is STATUS_OK. For functions that own nothing yet. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status try_status = (call);                                                                \
        if (try_status != STATUS_OK) {                                                             \
            return try_status;                                                                     \
        }                                                                                          \
    } while (0)

/* Stores the result of `call` in the local `status` and jumps to `out` unless it is STATUS_OK. */
#define TRY_OUT(call)                                                                              \
    do {                                                                                           \
        status = (call);                                                                           \
        if (status != STATUS_OK) {                                                                 \
            goto out;                                                                              \
        }                                                                                          \
    } while (0)

/* For tasks that report to one status: the first failure stays. */
static inline void status_merge(_Atomic(Status) *shared, Status status) {
    Status expected = STATUS_OK;
    if (status != STATUS_OK) {
        atomic_compare_exchange_strong(shared, &expected, status);
    }
}

/* Long work polls a flag that another thread or a signal handler may raise. NULL is never raised.
 */
static inline bool stop_requested(const atomic_bool *stop) {
    return stop != NULL && atomic_load_explicit(stop, memory_order_relaxed);
}

static inline Status stop_status(const atomic_bool *stop) {
    return stop_requested(stop) ? STATUS_INTERRUPTED : STATUS_OK;
}

#endif
