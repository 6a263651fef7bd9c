#include "checked.h"
static int sigma(int m, int n) { return m > n ? 0 : add(m, sigma(add(m, 1), n)); }
int main(void) {
    int total = 0, limit = input(8000);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, mod(sigma(1, i), 1000));
    printf("%d\n", total);
}
