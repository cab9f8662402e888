/* A source as bytes, for another process of the same program. */
#ifndef SIM_STORE_SOURCE_WIRE_H
#define SIM_STORE_SOURCE_WIRE_H

#include "model/source.h"
#include "sim/store/wire.h"

/* The bytes that source_wire_put needs reserved. */
size_t source_wire_room(const Source *source);

void source_wire_put(Bytes *bytes, const Source *source);

/* The source owns all that it points to. Call source_free whatever the status. */
Status source_wire_read(Wire *wire, Source *source);

#endif
