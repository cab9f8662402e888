#include "tests/support/feeding.h"

void note_cut(void *cuts, uint64_t start, uint64_t length, bool is_new) {
    (void)is_new;
    assert_ok(ARRAY_PUSH((Numbers *)cuts, start + length));
}

void feed_in_pieces(Encoder *encoder, const Bits *bits, Random *random) {
    for (uint64_t at = 0, size = 0; at < bits->length; at += size) {
        Bits piece = {0};
        size = min_u64(between(random, 1, 150000), bits->length - at);
        assert_ok(bits_append(&piece, bits->words, at, size));
        assert_ok(encoder_feed(encoder, piece.words, size));
        bits_free(&piece);
    }
}
