#include "schemes/engines/stream/regenerator.h"

#include "model/page.h"

enum { MILESTONE_BLOCKS = 8 };

static uint64_t block_length(const Trial *trial, uint64_t block) {
    return trial->lengths[trial->blocks[block]];
}

Status regenerator_init(Regenerator *regenerator, const Trial *trial) {
    *regenerator = (Regenerator){.trial = trial};
    for (uint64_t b = 0, start = 0; b < trial->source->B; start += block_length(trial, b++)) {
        if (b % MILESTONE_BLOCKS == 0) {
            TRY(ARRAY_PUSH(&regenerator->milestones, start));
        }
    }
    regenerator->pages = malloc((PAGES_TOGETHER * PAGE_WORDS + BITS_SLACK) * sizeof(uint64_t));
    return regenerator->pages != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

/* Goes to the block that holds bit `at` of the sequence. */
static void seek(const Regenerator *regenerator, BlockPlace *place, uint64_t at) {
    const Trial *trial = regenerator->trial;
    if (at < place->start || at > place->start + block_length(trial, place->block)) {
        const uint64_t *milestones = regenerator->milestones.data;
        size_t low = 0;
        for (size_t left = regenerator->milestones.count; left > 1; left -= left / 2) {
            low += milestones[low + left / 2] <= at ? left / 2 : 0;
        }
        place->block = low * MILESTONE_BLOCKS;
        place->start = milestones[low];
    }
    while (at >= place->start + block_length(trial, place->block)) {
        place->start += block_length(trial, place->block++);
    }
}

/* Has the next `wanted` bits of a symbol at hand, or at least the first of them, and returns where
 * they start in `pages`. */
static uint64_t fetch(Regenerator *regenerator, uint32_t symbol, uint32_t offset, uint64_t wanted) {
    if (symbol != regenerator->symbol || offset < regenerator->offset ||
        offset - regenerator->offset >= regenerator->length) {
        uint32_t most = offset % PAGE_BITS + wanted > PAGE_BITS ? PAGES_TOGETHER : 1;
        regenerator->symbol = symbol;
        regenerator->offset = offset - offset % PAGE_BITS;
        regenerator->length =
            trial_pages(regenerator->trial, symbol, offset / PAGE_BITS, most, regenerator->pages);
    }
    return offset - regenerator->offset;
}

/* Not inlined, so that the usual case in `matches` saves no registers. */
__attribute__((noinline)) static bool matches_by_block(Regenerator *regenerator, uint64_t start,
                                                       const uint64_t *words, uint64_t position,
                                                       uint64_t length) {
    const Trial *trial = regenerator->trial;
    BlockPlace *earlier = &regenerator->earlier, *later = &regenerator->later;
    for (uint64_t done = 0, count = 0; done < length; done += count) {
        seek(regenerator, earlier, start + done);
        uint32_t symbol = trial->blocks[earlier->block];
        uint32_t offset = (uint32_t)(start + done - earlier->start);
        if (words == regenerator->words) {
            uint64_t own = regenerator->words_start + position + done;
            seek(regenerator, later, own);
            if (trial->blocks[later->block] == symbol && own - later->start == offset) {
                count = trial->lengths[symbol] - offset;
                regenerator->copy = (KnownCopy){start + done, own, count};
                continue;
            }
        }
        uint64_t at = fetch(regenerator, symbol, offset, length - done);
        count = min_u64(length - done, regenerator->length - at);
        if (!bits_match(regenerator->pages, at, words, position + done, count)) {
            return false;
        }
    }
    return true;
}

static bool matches(void *context, uint64_t start, const uint64_t *words, uint64_t position,
                    uint64_t length) {
    Regenerator *regenerator = context;
    KnownCopy copy = regenerator->copy;
    return (words == regenerator->words && start >= copy.from &&
            start + length <= copy.from + copy.length &&
            regenerator->words_start + position == copy.to + (start - copy.from)) ||
           matches_by_block(regenerator, start, words, position, length);
}

Recall regenerator_recall(Regenerator *regenerator) {
    return (Recall){.matches = matches, .context = regenerator, .from_bits = REGENERATOR_FROM_BITS};
}

void regenerator_free(Regenerator *regenerator) {
    free(regenerator->milestones.data);
    free(regenerator->pages);
    *regenerator = (Regenerator){0};
}
