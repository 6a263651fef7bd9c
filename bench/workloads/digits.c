#include "checked.h"
static int digit_sum(int n) { return n < 10 ? n : add(mod(n, 10), digit_sum(quo(n, 10))); }
int main(void) {
    int total = 0, limit = input(5000000);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, digit_sum(i));
    printf("%d\n", total);
}
