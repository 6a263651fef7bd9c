#include "checked.h"
static int divisor_sum(int n, int d, int sum) {
    for (; d < n; d = add(d, 1)) if (mod(n, d) == 0) sum = add(sum, d);
    return sum;
}
int main(void) {
    int total = 0, limit = input(8500);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, divisor_sum(i, 1, 0) == i ? i : 0);
    printf("%d\n", total);
}
