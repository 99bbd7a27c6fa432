/* ranks.inc: the kernel that sorts a few edges. Lanes run across them. */

KERNEL void rank(const ob_time *times, size_t count, int32_t *ranks) {
    enum { AT_ONCE = OB_RANK_GROUP / LANES };
    for (size_t first = 0; first < count; first += OB_RANK_GROUP) {
        ivec earlier[AT_ONCE];
        UNROLLED for (size_t i = 0; i < AT_ONCE; i++) {
            earlier[i] = (ivec){0};
        }
        for (size_t other = 0; other < count; other++) {
            UNROLLED for (size_t i = 0; i < AT_ONCE; i++) {
                earlier[i] -= MASK(load_whole(times + first + i * LANES) > times[other]);
            }
        }
        UNROLLED for (size_t i = 0; i < AT_ONCE; i++) {
            store_whole(ranks + first + i * LANES, earlier[i]);
        }
    }
}
