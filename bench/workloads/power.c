#include "checked.h"
static int square(int n) { return mul(n, n); }
static int power(int b, int e, int m) {
    if (e == 0) return 1;
    if (mod(e, 2) == 0) return mod(square(power(b, quo(e, 2), m)), m);
    return mod(mul(b, power(b, sub(e, 1), m)), m);
}
int main(void) {
    int total = 0, limit = input(600000);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, power(input(3), i, input(1009)));
    printf("%d\n", total);
}
