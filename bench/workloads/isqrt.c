#include "checked.h"
static int search(int n, int low, int high);
static int try(int n, int low, int middle, int high) {
    return middle == low ? low : mul(middle, middle) > n ? search(n, low, middle) : search(n, middle, high);
}
static int search(int n, int low, int high) { return try(n, low, quo(add(low, high), 2), high); }
int main(void) {
    int total = 0, limit = input(1500000);
    for (int i = 1; i <= limit; i = add(i, 1)) total = add(total, search(i, 0, 46340));
    printf("%d\n", total);
}
