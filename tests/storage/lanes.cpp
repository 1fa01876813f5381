// Reads pairs of rows. Writes the kind of lanes on a line, then for each pair a + b, and the
// kernel's running window over all the pairs so far, with its first lane. Then the wide
// sums of the bytes of all the first rows so far.
#include <cstdio>

#include "spacy_ws/storage/lanes.h"

int main() {
    Row pair[2], result[2] = {};
    Lanes window = load(result);
    WideLanes wide = no_lanes();
    puts(LANES_KIND);
    while (fread(pair, sizeof pair, 1, stdin) == 1) {
        Lanes sum = add(load(pair), load(pair + 1));
        window = add(shift(window), sum);
        store(result, sum);
        store(result + 1, window);
        int16_t first = first_lane(window);
        fwrite(result, sizeof result, 1, stdout);
        fwrite(&first, sizeof first, 1, stdout);
        int16_t sums[WIDE_LANES];
        store_wide(sums, wide = add_bytes(wide, (const int8_t*)pair));
        fwrite(sums, sizeof sums, 1, stdout);
    }
}
