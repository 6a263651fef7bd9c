#include "checked.h"
static int moves;
static int hanoi(int n, int from, int to, int spare) {
    if (n == 0) return 0;
    hanoi(sub(n, 1), from, spare, to);
    if (to == 3) moves = add(moves, 1);
    return hanoi(sub(n, 1), spare, to, from);
}
int main(void) {
    hanoi(input(24), input(1), input(3), input(2));
    printf("%d\n", moves);
}
