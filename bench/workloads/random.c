#include "checked.h"
static int seed;
static int next(void) { return seed = mod(add(mul(seed, 1103), 12345), 65521); }
static int square(int n) { return mul(n, n); }
int main(void) {
    int hits = 0, limit = input(8000000);
    seed = input(1);
    for (int tries = 0; tries < limit; tries = add(tries, 1)) {
        int first = square(quo(next(), 4));
        if (add(first, square(quo(next(), 4))) < 268304400) hits = add(hits, 1);
    }
    printf("%d\n", hits);
}
