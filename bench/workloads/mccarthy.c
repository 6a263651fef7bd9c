#include "checked.h"
static int m91(int n) { return n > 100 ? sub(n, 10) : m91(m91(add(n, 11))); }
int main(void) {
    int total = 0, limit = input(7000);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, m91(sub(100, i)));
    printf("%d\n", total);
}
