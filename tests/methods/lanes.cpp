// Reads pairs of rows. Writes the kind of lanes on a line, then for each pair a + b, and the
// kernel's running window over all the pairs so far, with its first lane.
#include <cstdio>

#include "spacy_ws/tables/lanes.h"

int main() {
    Row pair[2], result[2] = {};
    Lanes window = load(result);
    puts(LANES_KIND);
    while (fread(pair, sizeof pair, 1, stdin) == 1) {
        Lanes sum = add(load(pair), load(pair + 1));
        window = add(shift(window), sum);
        store(result, sum);
        store(result + 1, window);
        int16_t first = first_lane(window);
        fwrite(result, sizeof result, 1, stdout);
        fwrite(&first, sizeof first, 1, stdout);
    }
}
