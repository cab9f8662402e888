#include "schemes/stream/regenerator.h"

#include "model/page.h"

enum { MILESTONE_BLOCKS = 8 };

static uint64_t block_length(const Trial *trial, uint64_t block) {
    return trial->lengths[trial->blocks[block]];
}

Status regenerator_init(Regenerator *regenerator, const Trial *trial) {
    *regenerator = (Regenerator){.trial = trial};
    for (uint64_t b = 0, start = 0; b < trial->source->B; start += block_length(trial, b++)) {
        TRY(b % MILESTONE_BLOCKS == 0 ? ARRAY_PUSH(&regenerator->milestones, start) : STATUS_OK);
    }
    return bits_reserve(&regenerator->page, min_u64(trial->source->law.longest, PAGE_BITS));
}

/* Goes to the block that holds bit `at` of the sequence. */
static void seek(Regenerator *regenerator, uint64_t at) {
    const Trial *trial = regenerator->trial;
    if (at < regenerator->start ||
        at > regenerator->start + block_length(trial, regenerator->block)) {
        const uint64_t *milestones = regenerator->milestones.data;
        size_t low = 0;
        for (size_t left = regenerator->milestones.count; left > 1; left -= left / 2) {
            low += milestones[low + left / 2] <= at ? left / 2 : 0;
        }
        regenerator->block = low * MILESTONE_BLOCKS;
        regenerator->start = milestones[low];
    }
    while (at >= regenerator->start + block_length(trial, regenerator->block)) {
        regenerator->start += block_length(trial, regenerator->block++);
    }
}

static bool matches(void *context, uint64_t start, const uint64_t *words, uint64_t position,
                    uint64_t length) {
    Regenerator *regenerator = context;
    Bits *page = &regenerator->page;
    for (uint64_t done = 0, count = 0; done < length; done += count) {
        seek(regenerator, start + done);
        uint32_t symbol = regenerator->trial->blocks[regenerator->block];
        uint32_t offset = (uint32_t)(start + done - regenerator->start);
        if (page->length == 0 || symbol != regenerator->symbol ||
            offset / PAGE_BITS != regenerator->number) {
            regenerator->symbol = symbol;
            regenerator->number = offset / PAGE_BITS;
            page->length = trial_page(regenerator->trial, symbol, regenerator->number, page->words);
        }
        count = min_u64(length - done, page->length - offset % PAGE_BITS);
        if (!bits_match(page->words, offset % PAGE_BITS, words, position + done, count)) {
            return false;
        }
    }
    return true;
}

Recall regenerator_recall(Regenerator *regenerator) {
    return (Recall){.matches = matches, .context = regenerator, .from_bits = REGENERATOR_FROM_BITS};
}

void regenerator_free(Regenerator *regenerator) {
    free(regenerator->milestones.data);
    bits_free(&regenerator->page);
    *regenerator = (Regenerator){0};
}
