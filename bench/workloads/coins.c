#include "checked.h"
static int coin(int kind) { return kind == 1 ? 1 : kind == 2 ? 5 : kind == 3 ? 10 : kind == 4 ? 25 : 50; }
static int ways(int amount, int kinds) {
    if (amount == 0) return 1;
    if (amount < 0 || kinds == 0) return 0;
    return add(ways(amount, sub(kinds, 1)), ways(sub(amount, coin(kinds)), kinds));
}
int main(void) { printf("%d\n", ways(input(750), input(5))); }
