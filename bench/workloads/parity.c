#include "checked.h"
static int odd(int n);
static int even(int n) { return n == 0 ? 1 : odd(sub(n, 1)); }
static int odd(int n) { return n == 0 ? 0 : even(sub(n, 1)); }
int main(void) {
    int total = 0, limit = input(11000);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, even(i));
    printf("%d\n", total);
}
