/* index.html: one page for the galleries of several folders. */
#ifndef SIM_PLOT_PAGES_INDEX_H
#define SIM_PLOT_PAGES_INDEX_H

#include "model/base/status.h"

#include <stddef.h>

/* `folders` are in `parent`, and so is the page. `note` may be NULL. */
Status index_write(const char *parent, const char *const *folders, size_t count, const char *note,
                   Error *error);

#endif
